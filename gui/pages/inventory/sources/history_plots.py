"""An item's demand and lead times, as they were read, against time."""

from datetime import date

import numpy as np

from engine import words
from engine.inventory.tables.history import DemandHistory, OrderHistory
from gui.plots.plot import Plot

_TICKS = 5


class _TimePlot(Plot):
    def _set_time(self, first: float, last: float, top: float, dated: bool) -> None:
        """Dates are ordinals. They are marked at the starts of some months, or on some days."""
        ticks = None
        if dated:
            start, end = date.fromordinal(int(first)), date.fromordinal(int(last))
            months = range(12 * start.year + start.month - (start.day == 1), 12 * end.year + end.month)
            step = next(
                (step for step in (1, 2, 3, 6, 12) if len(months) <= step * (_TICKS + 2)),
                12 * (len(months) // 60),
            )
            days = [date(month // 12, month % 12 + 1, 1) for month in months if month % step == 0]
            marks = [(day.toordinal(), f"{day:%Y-%m}") for day in days]
            if len(marks) < 2:
                spread = np.unique(np.linspace(first, last, _TICKS).astype(int)).tolist()
                marks = [(day, date.fromordinal(day).isoformat()) for day in spread]
            ticks = [marks]
        self.getAxis("bottom").setTicks(ticks)
        margin = 0.01 * (last - first) + 0.5
        self.set_view((first - margin, last + margin), (0, 1.08 * top or 1))


class DemandPlot(_TimePlot):
    def __init__(self) -> None:
        super().__init__("The item's demand over time")
        self.shape, self.gaps = self.band(0, 130), self.band("warning", 50)

    def show_history(self, history: DemandHistory) -> None:
        amounts, period, start = history.amounts, history.period, history.start
        edges = np.arange(amounts.size + 1) + 0.5
        if start is not None and history.end is not None:
            edges = np.linspace(start, history.end, amounts.size + 1)
        top = float(amounts.max(initial=0))
        unobserved = np.zeros(amounts.size) if history.observed is None else ~history.observed * 1.08 * top
        for item, heights in ((self.shape, amounts), (self.gaps, unobserved)):
            item.setData(edges.repeat(2), np.concatenate([[0], heights.repeat(2), [0]]))
        self.set_labels("Date" if start else f"{period.capitalize()}s, oldest first", f"Per {period}")
        self._set_time(edges[0], edges[-1], top, start is not None)

        def readout(x: float, _: float) -> str:
            index = int(np.clip(edges.searchsorted(x) - 1, 0, amounts.size - 1))
            when = history.part(index).first_date or f"{period.capitalize()} {index + 1}"
            return f"{when}: {'left out' if unobserved[index] else words.number(amounts[index])}"

        self.readout = readout


class LeadTimePlot(_TimePlot):
    def __init__(self) -> None:
        super().__init__("Lead times, by the day of the order")
        self.delivered, self.waiting = self.points(0), self.points("warning")

    def show_history(self, history: OrderHistory) -> None:
        dated = history.placed is not None
        times = np.arange(history.open.size) + 1.0 if history.placed is None else history.placed
        every = slice(None, None, times.size // 3000 + 1)
        for item, rows in ((self.delivered, ~history.open), (self.waiting, history.open)):
            item.setData(times[rows][every], history.lead_times[rows][every])
        self.set_labels("Ordered" if dated else "Orders", f"{history.unit.capitalize()}s")
        self._set_time(times.min(), times.max(), float(history.lead_times.max()), dated)

        def readout(x: float, y: float) -> str:
            when = date.fromordinal(max(round(x), 1)) if dated else round(x)
            return f"{when}: {history.unit.counted(round(y, 1))}"

        self.readout = readout
