"""A supplier's quoted lead time, which stands until there are deliveries and gives way as they grow."""

from dataclasses import replace

from engine import words
from engine.families.continuous.gamma import Gamma
from engine.families.discrete.table import ProbabilityTable
from engine.inventory.models.history_fits import HistoryFit
from engine.inventory.models.selection import Modelled, model_lead_time
from engine.inventory.tables.history import FEW_ORDERS, OrderHistory
from engine.inventory.units import Period
from engine.notices import note


def with_quote(
    days: float, orders: OrderHistory | None, family: str = "", fitted: HistoryFit | None = None
) -> Modelled:
    """A gamma with the mean and variance of a mixture of the quote and the deliveries' own model.

    With n deliveries the quote has the weight (1 - n/10)², and from 10 on none. Where the two disagree, that
    widens the model.
    """
    count = orders.received.size if orders else 0
    if orders is None or not count:
        text = f"The lead time is the quoted {Period.DAY.counted(days)}, taken as never late."
        return Modelled(
            ProbabilityTable.constant(days), "Quoted", Period.DAY, notices=(note("quoted", text),)
        )
    if count >= FEW_ORDERS:
        return model_lead_time(orders, family, fitted)
    delivered = model_lead_time(orders, "", fitted)
    weight, quoted, seen = (1 - count / FEW_ORDERS) ** 2, days / orders.unit.days, delivered.distribution
    mean = weight * quoted + (1 - weight) * seen.mean()
    variance = (1 - weight) * (seen.var() + weight * (quoted - seen.mean()) ** 2)
    blend = (
        Gamma(mean**2 / variance, variance / mean, 0.0)
        if variance > 1e-9 * mean**2
        else ProbabilityTable.constant(mean)
    )
    text = (
        f"The quoted {Period.DAY.counted(days)} count for {words.percent(weight, 2)} of the lead time, and "
        f"{words.counted(count, 'delivery', 'deliveries')} for the rest."
    )
    remark = note("quote-and-deliveries", text)
    return replace(
        delivered, distribution=blend, name="Quote and deliveries", fit=None, observed=None, notices=(remark,)
    )
