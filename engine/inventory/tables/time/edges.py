"""Where periods begin in the calendar."""

import numpy as np

from engine.data.working_days import DAY_ZERO
from engine.inventory.units import Period
from engine.numerics.arrays import Floats, Ints


def period_edges(origin: float, period: Period, periods: Ints) -> Floats:
    """The day on which each period begins, where period 0 begins on `origin`. Days are ordinals."""
    day = np.datetime64(round(origin) - DAY_ZERO, "D")
    if period is Period.WORKING_DAY:
        return np.busday_offset(day, periods, "forward").astype(float) + DAY_ZERO
    month = day.astype("M8[M]")
    into = int((day - month).astype(np.int64))
    if period.months and into < 28:
        return (month + periods * period.months).astype("M8[D]").astype(float) + (DAY_ZERO + into)
    return origin + periods.astype(float) * period.days
