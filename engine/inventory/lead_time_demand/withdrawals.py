"""The sizes of single withdrawals, which take the stock below its reorder point."""

import numpy as np

from engine.data.sample import Sample
from engine.families.base import Distribution
from engine.families.derived.empirical import Empirical, empirical
from engine.families.discrete.table import ProbabilityTable
from engine.inventory.lead_time_demand.tabulated import StepCdf
from engine.inventory.models.forecasting.forecast import Forecast
from engine.inventory.tables.history import DemandHistory
from engine.numerics.arrays import Floats


def withdrawal_sizes(demand: DemandHistory | None, lumpy: bool = False) -> Distribution | None:
    """The sizes of withdrawals. None where the history shows no lumps and is not known to be `lumpy`."""
    if demand is None or not demand.amounts.any():
        return None
    if demand.withdrawals is not None and demand.withdrawals.sizes.size:
        return _as_seen(demand.withdrawals.sizes)
    amounts = demand.known
    if not lumpy and np.count_nonzero(amounts) > 0.9 * amounts.size:
        return None
    # As `is_lumpy` judges a model.
    mean = amounts.sum() / amounts.size
    scattered = (amounts - mean) @ (amounts - mean) > 1.5 * mean * amounts.size
    if lumpy or (amounts.min() >= 0 and (scattered or (amounts % 1).any() or not (amounts == 1).any())):
        return _as_seen(amounts[amounts > 0])
    return None


def _as_seen(sizes: Floats) -> Distribution:
    """The empirical distribution of the sizes."""
    if not sizes.size or (sizes % 1).any():
        return empirical(Sample.from_values(sizes))
    ordered = np.sort(sizes)
    lasts = np.concatenate((ordered[1:] > ordered[:-1], (True,))).nonzero()[0]
    return StepCdf.through(ordered[lasts], (lasts + 1) / sizes.size)


def coming_sizes(
    sizes: Distribution, history: DemandHistory, forecast: Forecast, covered: float
) -> Distribution:
    """The sizes ahead. As demand rises, a daily seller sells more at a time, and a rare one more often."""
    if not isinstance(sizes, ProbabilityTable | Empirical):
        return sizes
    taken, periods = history.withdrawals, max(covered, 1.0)
    busy = taken.sizes.size / history.days if taken else np.mean(history.known > 0)
    rise = float(forecast.mean(periods)) / forecast.survival / periods / history.known.mean()
    points = sizes.points * rise ** min(float(busy), 1.0)
    if isinstance(sizes, Empirical):
        return Empirical(points, sizes.cumulative)
    return ProbabilityTable(
        np.maximum(np.round(points), 1.0) if forecast.whole else points, sizes.probabilities
    )
