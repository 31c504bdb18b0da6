"""From the histories of a table to a forecast for each of its items."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.inventory.forecast_inputs import DemandPattern
from engine.inventory.models.forecasting.causes import causes_of
from engine.inventory.models.forecasting.errors import forecast_errors, season_timing_doubt
from engine.inventory.models.forecasting.forecast import Forecast
from engine.inventory.models.forecasting.levels import smoothed_levels
from engine.inventory.models.forecasting.obsolescence import obsolescence_of
from engine.inventory.models.forecasting.panel import MOST_PERIODS, Panel
from engine.inventory.models.history_fits import LARGEST
from engine.inventory.tables.history import DemandHistory
from engine.progress import checkpoint

# A larger table is dealt into parts that learn by themselves, which bounds memory and loses next to nothing.
_MOST_CELLS, _LEAST_ITEMS = 150_000, 120
_IN_SAMPLE_WEIGHT = 0.1  # of the errors in a period whose index was made from that period itself
_LEAST_SURVIVAL = 1e-4


class Forecaster:
    """The forecasts of a table's items for lead times of about `horizon` periods, made when first needed."""

    def __init__(self, histories: Mapping[str, DemandHistory], horizon: int, pattern: DemandPattern) -> None:
        self.histories, self.horizon, self.pattern = histories, horizon, pattern
        self._found: dict[tuple[str, int], Forecast | None] = {}
        self._others: dict[DemandPattern, Forecaster] = {}
        calendars: dict[object, list[str]] = {}
        latest = max((history.end or 0.0 for history in histories.values()), default=0.0)
        for name, history in histories.items():
            if (pattern is not DemandPattern.STEADY or history.events) and 0 < history.amounts.max(
                initial=0.0
            ) <= LARGEST:
                lag = round((latest - (history.end or latest)) / history.period.days)
                calendars.setdefault((history.period, lag), []).append(name)
        self._parts: dict[str, list[str]] = {}
        for names in calendars.values():
            length = min(max(histories[name].amounts.size for name in names), MOST_PERIODS)
            count = math.ceil(len(names) / max(_MOST_CELLS // length, 2 * _LEAST_ITEMS))
            for part in (names[first::count] for first in range(count)):
                self._parts |= dict.fromkeys(part, part)

    def forecast(self, name: str, earlier: int = 0) -> Forecast | None:
        """The item's forecast, as made so many periods before the end. None where the steady model serves."""
        if (name, earlier) not in self._found and (part := self._parts.get(name)):
            known = {other: self._until(other, earlier) for other in part}
            known = {other: history for other, history in known.items() if history.amounts.any()}
            found = forecasts_of([*known.values()], self.horizon, self.pattern) if known else []
            forecasts = dict(zip(known, found, strict=True))
            self._found |= {(other, earlier): forecasts.get(other) for other in part}
        return self._found.get((name, earlier))

    def part_of(self, name: str) -> str:
        """The first of the items that are forecast along with this one. Empty where it needs no forecast."""
        return self._parts.get(name, [""])[0]

    def with_pattern(self, pattern: DemandPattern) -> "Forecaster":
        if pattern is self.pattern:
            return self
        if pattern not in self._others:
            self._others[pattern] = Forecaster(self.histories, self.horizon, pattern)
        return self._others[pattern]

    @cached_property
    def length(self) -> int:
        """The periods in the longest history."""
        return max((history.amounts.size for history in self.histories.values()), default=0)

    def _until(self, name: str, earlier: int) -> DemandHistory:
        history = self.histories[name]
        if not earlier:
            return history
        history = history.part(0, max(history.amounts.size - earlier, 0))
        known = (one for one in history.events if min(one.known_from, one.start) <= (history.end or 0.0))
        return replace(history, events=tuple(known))


def forecasts_of(
    histories: Sequence[DemandHistory], horizon: int, pattern: DemandPattern
) -> list[Forecast | None]:
    """The forecasts of histories that end together and have some demand. None is a steady item."""
    recorded = Panel.of(histories)
    past, rows = recorded.length, np.arange(recorded.items)
    if past < 3:
        return [None] * recorded.items
    horizon = max(min(horizon, past // 3), 1)
    year_ahead = 168 if recorded.period.days < 1 else recorded.year
    causes = causes_of(recorded, [history.events for history in histories], year_ahead, pattern)
    panel, options = causes.panel, causes.seasons
    checkpoint()
    levels, chosen, marked, steady, smoothing_weights = smoothed_levels(panel, options, horizon, pattern)
    checkpoint()
    indices = np.array([option.indices for option in options])[chosen, rows]
    trusted = np.array([np.where(option.out_of_sample, 1.0, _IN_SAMPLE_WEIGHT) for option in options])[chosen]
    silences, alive, unusual = obsolescence_of(
        panel, (indices * np.minimum(causes.events.factors[:, : indices.shape[1]], 1))[:, :past]
    )
    # Falling silent is no reason to hold more, as it would be if it counted among the errors.
    errors = forecast_errors(panel, levels, indices[:, :past], trusted * ~unusual, horizon)
    timing_doubts = season_timing_doubt(panel, levels, indices, trusted == 1, horizon)
    # A level has already sunk with the silence, so it is cut further only once the item is likelier dead.
    survival = np.clip(2 * alive, _LEAST_SURVIVAL, 1.0)
    steady &= (survival == 1) & ~unusual[:, -1] & ~errors.leaning & ~causes.any
    fitted = np.c_[levels[:, 0], levels[:, :-1]] * indices[:, :past] * causes.factors[:, :past]
    latest = np.maximum(levels[:, -1], 1e-9 * panel.amounts.max(axis=1))
    forecasts = [
        None
        if steady[row] or not latest[row]
        else Forecast(
            pattern=DemandPattern.SEASONAL if marked[row] else DemandPattern.LEVEL,
            period=panel.period,
            whole=history.whole,
            level=float(latest[row] * survival[row]),
            indices=indices[row, past:].copy() if chosen[row] else np.ones(1),
            horizons=errors.horizons,
            variances=errors.variances[row] * survival[row],
            growth=float(errors.growth[row]),
            year=panel.year,
            fitted=fitted[row, -history.amounts.size :],
            smoothing_weight=float(smoothing_weights[row]),
            index_noise=float(options[chosen[row]].noise[row]),
            timing_doubt=float(timing_doubts[row]),
            survival=float(survival[row]),
            silent_periods=int(silences[row]),
            leans_on_table=bool(errors.leaning[row]),
        )
        for row, history in enumerate(histories)
    ]
    return [
        causes.applied_to(forecast, row) if forecast and causes.any[row] else forecast
        for row, forecast in enumerate(forecasts)
    ]
