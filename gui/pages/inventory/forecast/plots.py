"""Demand and stock along the calendar."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent

from engine import words
from engine.inventory.evaluation.backtest import Backtest
from engine.inventory.presentation.backtest_tables import SIDES
from engine.inventory.presentation.outlook import BAND, Outlook
from engine.inventory.units import Period
from engine.numerics.arrays import Floats
from gui.plots.plot import Plot

_OURS, _FORMULA, _SMOOTHING = 0, 3, 2
_EVENT = 1
_MOST_TICKS = 6
_CLICK_PIXELS = 4


class TimePlot(Plot):
    """x is in days from `origin`. With no origin, the axis counts periods."""

    def set_time(self, origin: date | None, period: Period, days: tuple[float, float], undated: str) -> None:
        axis = self.getAxis("bottom")
        axis.setTicks(None if origin is None else [_calendar_ticks(origin, *days)])
        axis.setScale(1.0 if origin else 1 / period.days)
        self.set_labels("Date" if origin else f"{period.capitalize()}s {undated}", self._labels[1])


class ForecastPlot(TimePlot):
    dragged = Signal(float, float)  # from one day to a later, counted from the history's end
    clicked = Signal(float)

    def __init__(self) -> None:
        super().__init__("The history of demand, and the forecast with its band")
        self._events, self._drawn = self.bars(_EVENT, 50), self.bars(_EVENT, 90)
        self._band, self._past = self.band(_OURS, 55), self.curve("data", 1.2)
        self._borrowed = self.curve("data", 1.2, dashed=True, alpha=130)
        self._fitted, self._expected = self.curve(_OURS, 1, alpha=150), self.curve(_OURS)
        self._one_offs, self._begins = self.points("error", 11), self.rule("muted", 0.95)
        self._one_offs.setSymbol("x")
        self._pressed: QPointF | None = None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position() if event.button() == Qt.MouseButton.LeftButton else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self._pressed:
            self._shade(self._drawn, [sorted(map(self._day_at, (self._pressed, event.position())))])

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        self._shade(self._drawn, [])
        if pressed and abs(event.position().x() - pressed.x()) > _CLICK_PIXELS:
            self.dragged.emit(*sorted(map(self._day_at, (pressed, event.position()))))
        elif pressed:
            self.clicked.emit(self._day_at(pressed))

    def _day_at(self, position: QPointF) -> float:
        return self.plotItem.vb.mapSceneToView(self.mapToScene(position.toPoint())).x()

    def _shade(self, bars: Any, spans: Sequence[Sequence[float]]) -> None:
        first, last = self.within_reach(np.array(spans, float).reshape(-1, 2).T, 0)
        bars.setOpts(x0=first, x1=last, height=np.full(first.size, self.viewRange()[1][1]))

    def show_outlook(self, outlook: Outlook) -> None:
        length, coming = outlook.period.days, outlook.coming_days
        middles, ahead = outlook.past_days + length / 2, coming + length / 2
        is_own = np.arange(middles.size) >= outlook.borrowed
        self._past.setData(middles, np.where(is_own, outlook.past, np.nan))
        self._borrowed.setData(middles, np.where(is_own, np.nan, outlook.past))
        self._fitted.setData(middles, outlook.fitted)
        self._expected.setData(ahead, outlook.expected)
        self._band.setData(np.r_[ahead, ahead[::-1]], np.r_[outlook.low, outlook.high[::-1]])
        days = float(outlook.past_days[0]), float(coming[-1] + length)
        self.set_labels("Date", f"Demand {outlook.period.each}")
        self.set_time(outlook.history_ends, outlook.period, days, "from the history's end")
        top = 1.3 * max(np.nanmax(outlook.past, initial=0.0), outlook.high.max())
        self.set_view(days, (0, top))
        self._shade(self._events, [event[:2] for event in outlook.events])
        out = [
            (day + length / 2, min(one.quantity, 0.96 * top)) for day, one in outlook.one_offs if one.left_out
        ]
        self._one_offs.setData(*np.array(out).reshape(-1, 2).T)
        named = (
            (self._past, "Demand", True),
            (self._borrowed, "Standing in for its history", outlook.borrowed),
            (self._expected, f"Forecast, with its {BAND:.0%} band", True),
            (self._one_offs, "One-off, left out", out),
            (self._events, "Event", outlook.events),
        )
        self.set_legend([(item, name) for item, name, is_shown in named if is_shown], left=True)
        self._begins.place(outlook.plan_day, "plan")
        self.readout = lambda x, _: self._reading(outlook, x)

    def _reading(self, outlook: Outlook, day: float) -> str:
        days = outlook.past_days if day < 0 else outlook.coming_days
        at = max(int(np.searchsorted(days, day)) - 1, 0)
        during = "".join(f" ({name})" for first, last, name in outlook.events if name and first <= day < last)
        if day < 0:
            came = "not known" if np.isnan(outlook.past[at]) else words.number(outlook.past[at])
            out = (
                f"{words.number(one.quantity)} left out"
                for then, one in outlook.one_offs
                if one.left_out and then == days[at]
            )
            return f"{outlook.name_of(days[at])}: {next(out, came)}{during}"
        expected, low, high = (words.number(y[at], 3) for y in (outlook.expected, outlook.low, outlook.high))
        return f"{outlook.name_of(days[at])}: about {expected}, from {low} to {high}{during}"


class StockPlot(TimePlot):
    def __init__(self) -> None:
        super().__init__("Stock over time in the back-test", y_label="Stock less backorders")
        self._sides = [self.curve(colour, 1) for colour in (_SMOOTHING, _FORMULA, _OURS)][::-1]
        self._zero = self.curve("error", 1, dashed=True)
        self.set_legend(list(zip(self._sides, SIDES.values(), strict=True)), left=True)
        self.readout = lambda x, y: words.number(y, 3)

    def show_backtest(self, test: Backtest) -> None:
        shown: list[Floats] = [np.zeros(1)]
        for curve, side in zip(self._sides, test.sides, strict=True):
            curve.setVisible(side is not None)
            if side and side.run:
                curve.setData(side.run.days.repeat(2)[1:], side.run.stock.repeat(2)[:-1])
                shown.append(side.run.stock)
        days, stock = (0.0, test.tried_periods * test.period.days), np.concatenate(shown)
        self._zero.setData(list(days), [0, 0])
        self.set_time(test.first_date, test.period, days, "of the back-test")
        room = float(np.ptp(stock)) or 1.0
        self.set_view(days, (stock.min() - 0.05 * room, stock.max() + 0.5 * room))


def _moved(origin: date, days: float) -> date:
    return date.fromordinal(int(np.clip(origin.toordinal() + round(days), 1, date.max.toordinal())))


def _calendar_ticks(origin: date, low: float, high: float) -> list[tuple[float, str]]:
    """The firsts of every so many months, or of days where the time is short."""
    first, last = _moved(origin, low), _moved(origin, high)
    if high - low < 90:
        days = (
            first + timedelta(day)
            for day in range(0, (last - first).days, int(high - low) // _MOST_TICKS + 1)
        )
        return [((day - origin).days, f"{day.day} {day:%b}") for day in days]
    months = range(12 * first.year + first.month, 12 * last.year + last.month)
    step = next((step for step in (1, 2, 3, 6) if len(months) <= _MOST_TICKS * step), 0)
    step = step or 12 * (len(months) // (12 * _MOST_TICKS) + 1)
    firsts = (date(month // 12, month % 12 + 1, 1) for month in months if month % step == 0)
    return [((day - origin).days, f"{day:%Y}" if step >= 12 else f"{day:%b %Y}") for day in firsts]
