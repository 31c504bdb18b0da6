"""Feasts that move through the calendar, for the items whose history bears them out.

Each week around a feast has a lift over the weeks just before and after. An item follows the feast if the
lifts of its other years, aligned by the feast, forecast each year better than the same dates of those years
do, and better than no lift. The prior is the share of the table's items that follow it, by the EM algorithm.
"""

from datetime import date
from typing import NamedTuple

import numpy as np

from engine.data.public_holidays import Feast, feast_days
from engine.inventory.models.forecasting.empirical_bayes import mixture_chances
from engine.inventory.models.forecasting.panel import Panel, coverage, in_blocks, ratio
from engine.inventory.units import Period
from engine.numerics.arrays import Floats

# How many weeks before its day is over, and how many after, a feast may move demand.
_WEEKS = {Feast.EASTER: (3, 1), Feast.CHINESE_NEW_YEAR: (3, 3), Feast.RAMADAN: (6, 1), Feast.DIWALI: (3, 1)}
_BESIDE_DAYS = 28  # on each side, from which the usual demand is taken
_PRIOR, _PRIOR_ITEMS = 0.01, 10  # one item in a hundred follows a feast, which counts as ten items' evidence
_SURE, _SURE_ALONE = 0.9, 0.999  # among many items and four feasts, one will fit by chance


class FeastEffects(NamedTuple):
    factors: Floats  # by item and period, past and ahead
    doubts: Floats  # of the factors ahead, as standard deviations
    followed: dict[int, list[Feast]]  # by item

    @classmethod
    def none(cls, panel: Panel, ahead: int) -> "FeastEffects":
        return cls(np.ones((panel.items, panel.length + ahead)), np.zeros((panel.items, ahead)), {})


def feast_effects(panel: Panel, ahead: int) -> FeastEffects:
    found = FeastEffects.none(panel, ahead)
    if panel.end is None or panel.length < panel.year or not 1 <= panel.period.days <= Period.MONTH.days:
        return found
    edges = panel.edges(ahead)
    if not date(1900, 1, 1).toordinal() < edges[0] < edges[-1] < date(2200, 1, 1).toordinal():
        return found
    years = range(date.fromordinal(int(edges[0])).year, date.fromordinal(int(edges[-1])).year + 1)
    for feast, (before, after) in _WEEKS.items():
        days = np.array([day.toordinal() for year in years for day in feast_days(year)[feast]], float)
        # A month cannot tell the weeks apart, and so has the two up to the feast's day as one.
        cuts = 1 + 7 * (np.arange(-before, after + 1) if panel.period.days <= 7 else np.array([-2, 0]))
        _add_feast(found, feast, panel, edges, days[:, None] + cuts)
    return found


def _add_feast(found: FeastEffects, feast: Feast, panel: Panel, edges: Floats, cuts: Floats) -> None:
    """`cuts` has, for each time that the feast comes, the days that part its weeks."""
    past, week = panel.length, panel.week
    seen = cuts[(cuts[:, 0] >= edges[0]) & (cuts[:, -1] <= edges[past])]
    if len(seen) < 2:
        return
    blocks = edges[past % week : past + 1 : week]
    amounts = in_blocks(panel.amounts, week)
    exposure = in_blocks(panel.weights * found.factors[:, :past], week)
    covered = coverage(blocks, seen[:, :-1], seen[:, 1:])  # by time, week and block
    usual = _usual(amounts, exposure, blocks, seen)
    swings = np.where(usual > 0, ratio(amounts, usual * exposure, 1.0) - 1, 0.0)  # by time, item and block
    inside = (covered.sum(axis=1) > 0)[:, None] * (usual * exposure > 0)
    # The least squares of the swings on the shares covered. A block barely touched counts for little.
    moments = (swings * inside) @ covered.transpose(0, 2, 1)
    squares = np.einsum("owt,ovt->owv", covered, covered) + 0.05 * np.eye(covered.shape[1]) * (
        1 - _whole(covered)
    )
    others = np.linalg.solve(
        squares.sum(axis=0) - squares, (moments.sum(axis=0) - moments).transpose(0, 2, 1)
    )
    forecasts = (
        others.transpose(0, 2, 1) @ covered,
        _on_same_dates(swings * (usual > 0), panel.year // week, usual > 0),
        np.zeros((1, 1, swings.shape[2])),
    )
    near = covered.any(axis=(0, 1))  # the only blocks that are judged
    steadied, judged = _steadied(swings[..., near]), inside[..., near]
    by_feast, by_date, by_nothing = (
        ((steadied - _steadied(one[..., near])) ** 2 * judged).sum(axis=(0, 2)) for one in forecasts
    )
    # Spells make distant weeks differ more than neighbours do, and a feast must stand out from those too.
    apart = _noise(amounts, exposure, max(round(_BESIDE_DAYS / (week * panel.period.days)), 1))
    scatter = np.maximum(apart, ratio(by_feast, inside.sum(axis=(0, 2))))
    # Each pair of years is counted twice, once from either side.
    chances = _chances((np.minimum(by_date, by_nothing) - by_feast) / (4 * scatter))
    follows = chances > (_SURE if np.count_nonzero(chances > _SURE) > 1 else _SURE_ALONE)
    if not follows.any():
        return
    lifts = np.linalg.solve(squares.sum(axis=0), moments.sum(axis=0)[follows].T).T
    noise = _noise(amounts, exposure, 1)[follows, None] * np.maximum(1 + lifts, 1.0) ** 1.5 / len(seen)
    # Each lift is drawn towards the mean of the feast's items, as far as noise explains the gap.
    between = np.maximum(lifts.var(axis=0) - noise.mean(axis=0), noise.mean(axis=0) / follows.sum())
    kept = between / (between + noise) if follows.sum() > 2 else np.ones_like(noise)
    lifts = lifts.mean(axis=0) + kept * (lifts - lifts.mean(axis=0))
    shares = coverage(edges, cuts[:, :-1], cuts[:, 1:]).sum(axis=0)
    found.factors[follows] *= np.maximum(1 + lifts @ shares, 0.05)
    found.doubts[follows] += np.sqrt(kept * noise) @ shares[:, past:]
    for row in np.flatnonzero(follows).tolist():
        found.followed.setdefault(row, []).append(feast)


def _whole(covered: Floats) -> Floats:
    """1 where every block lies in one week alone, so that the least squares need no steadying."""
    return np.all((covered == 0) | (covered == 1), axis=(1, 2))[:, None, None].astype(float)


def _usual(amounts: Floats, exposure: Floats, blocks: Floats, seen: Floats) -> Floats:
    """The mean just before and after each feast, for the blocks within two months of it, and 0 elsewhere."""
    middles = (blocks[:-1] + blocks[1:]) / 2
    reach = _BESIDE_DAYS + np.diff(blocks).mean()
    first, last = seen[:, :1], seen[:, -1:]
    beside = (
        ((blocks[1:] <= first) | (blocks[:-1] >= last)) & (middles > first - reach) & (middles < last + reach)
    )
    usual = ratio(beside @ amounts.T, beside @ exposure.T)
    return usual[:, :, None] * ((middles > first - 61) & (middles < last + 61))[:, None]


def _on_same_dates(swings: Floats, year: int, known: np.ndarray) -> Floats:
    """The mean swing of the other years at the same time of year."""
    flat, counted = swings.sum(axis=0), known.any(axis=0).astype(float)
    phases = np.arange(flat.shape[1]) % year
    same = (phases[:, None] == phases) - np.eye(phases.size)
    return np.broadcast_to(ratio(flat @ same, counted @ same), swings.shape)


def _steadied(swings: Floats) -> Floats:
    """The variance-stabilising transform for a variance that grows as the mean to the power 1.5."""
    return 4 * np.sqrt(np.sqrt(np.maximum(1 + swings, 0.0) + 0.1))


def _noise(amounts: Floats, exposure: Floats, lag: int) -> Floats:
    """A block's variance on that scale, from the differences between blocks so far apart."""
    mean = ratio(amounts.sum(axis=1), exposure.sum(axis=1))[:, None]
    pairs = (exposure[:, lag:] > 0) & (exposure[:, :-lag] > 0)
    values = _steadied(ratio(amounts, exposure * mean, 1.0) - 1)
    return (
        ratio(((values[:, lag:] - values[:, :-lag]) ** 2 * pairs).sum(axis=1), 2 * pairs.sum(axis=1), 1.0)
        + 1e-4
    )


def _chances(log_factors: Floats) -> Floats:
    return mixture_chances(
        np.array([log_factors, 0 * log_factors]), np.array([_PRIOR, 1 - _PRIOR]), _PRIOR_ITEMS
    )[0]
