"""One year of history cannot tell a season from chance. Where items peak together, the planner is asked."""

from collections.abc import Collection
from datetime import date

import numpy as np

from engine import words
from engine.inventory.tables.history import DemandHistory, Records
from engine.inventory.units import DAYS_IN_YEAR
from engine.reading import Question
from engine.reading.questions import yes_or_no

# From thirteen months on, the forecasts find seasons by themselves.
_YEARS = (0.99, 13 / 12)
_MONTHS, _FEWEST_ITEMS = 12, 3
_LEAST_PEAK = 1.3  # the busiest month over the usual one
# Standard errors, taken across items: chance gives so many in under one table in a hundred.
_EVIDENCE = 4.0


def has_one_year(histories: Collection[DemandHistory]) -> bool:
    return _YEARS[0] <= max((one.days for one in histories), default=0.0) / DAYS_IN_YEAR < _YEARS[1]


def season_questions(records: Records) -> tuple[Question, ...]:
    histories = records.demand.values()
    if records.demand_reading is None or not has_one_year(histories):
        return ()
    whole = [one for one in histories if one.days >= _YEARS[0] * DAYS_IN_YEAR and one.amounts.sum() > 0]
    if len(whole) < _FEWEST_ITEMS or whole[0].amounts.size < _MONTHS:
        return ()
    months = np.array([[part.mean() for part in np.array_split(one.amounts, _MONTHS)] for one in whole])
    shares = months / months.mean(axis=1, keepdims=True)
    mean, usual = shares.mean(axis=0), float(np.median(shares.mean(axis=0)))
    peak, error = int(mean.argmax()), np.sqrt(shares.var(axis=0, ddof=1).mean() / len(whole))
    if mean[peak] < max(_LEAST_PEAK * usual, usual + _EVIDENCE * error):
        return ()
    start, days = whole[0].start, whole[0].days
    when = f" in {date.fromordinal(round(start + (peak + 0.5) * days / _MONTHS)):%B}" if start else ""
    size = f", at {words.number(mean[peak] / usual, 2)} times their usual demand" if usual else ""
    text = f"There is one year of history, and the items peak together{when}{size}. Is that a season?"
    source = records.demand_reading.source
    return (yes_or_no(source, "year_is_season", text, "Yes, it comes every year", "No, it happened once"),)
