"""Everything that a planner chooses. It is saved with the project, and the plan follows from it."""

import math
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from engine import words
from engine.assessment.fit import Fit
from engine.data.working_days import WorkingDays
from engine.errors import FractileError
from engine.families.base import Distribution
from engine.inventory.events import Knowledge
from engine.inventory.forecast_inputs import DemandPattern, ForecastChoices
from engine.inventory.portfolio_inputs import ItemTable, PortfolioInputs, SentLine, SupplierTable
from engine.inventory.table_inputs import DemandTable, OrderTable
from engine.inventory.units import Period
from engine.reading import Workbook


class Goal(StrEnum):
    CYCLE_SERVICE = "cycle-service"
    FILL_RATE = "fill-rate"
    CHEAPEST = "cheapest"
    SHORE_LOGISTIC = "shore-logistic"
    SHORE_SECOND = "shore-second"
    PRESENT = "present"  # what a reorder point already in use achieves
    NEWSVENDOR = "newsvendor"

    @property
    def by_service(self) -> bool:
        return self in (Goal.CYCLE_SERVICE, Goal.FILL_RATE)

    @property
    def by_cost(self) -> bool:
        return self in (Goal.CHEAPEST, Goal.SHORE_LOGISTIC, Goal.SHORE_SECOND)


@dataclass(frozen=True)
class Costs:
    """The costs of ordering, holding and shortage. None is a figure that was not given."""

    order: float | None = None  # for placing one order
    holding: float | None = None  # for keeping one unit for a year
    shortage: float | None = None  # for each unit short, however long the wait
    annual_demand: float | None = None  # None follows from the demand per period
    overage: float | None = None  # the newsvendor's, for each unit left over
    underage: float | None = None  # the newsvendor's, for each unit short

    @property
    def yearly(self) -> bool:
        """Whether there is enough for a yearly cost, and for the economic order quantity."""
        return bool(self.order) and None not in (self.holding, self.annual_demand)


@dataclass(frozen=True)
class Coverage:
    """The time that stock has to last: a lead time and a review interval, or else a season."""

    lead_time: bool = True
    review_days: float = 0.0
    season: float = 1.0  # in demand periods, where no lead time is covered
    undershoot: bool | None = False  # None allows for it where a demand history comes in lumps


@dataclass(frozen=True)
class PolicySettings:
    """The planner's choices, from which `policies.catalog` tells the ordering policy."""

    goal: Goal = Goal.CYCLE_SERVICE
    target: float = 0.95
    order_quantity: float | None = None  # None follows from the costs, or else from the demand history
    present: float | None = None  # the reorder point or order-up-to level in use
    review_days: float | None = None  # None watches the stock all the time
    season: float = 1.0  # how many demand periods the newsvendor's one order must last
    undershoot: bool | None = None  # None allows for it where a demand history comes in lumps
    costs: Costs = field(default_factory=Costs)
    minimum_order: float | None = None
    pack_size: float | None = None
    lost_sales: bool = False  # demand that cannot be met goes elsewhere, rather than wait
    overtaking: bool = False  # each order's lead time is its own, so that it can pass an earlier order
    kind: str = ""  # the ordering policy's name; empty takes the one that the other choices call for
    large_orders: bool = False  # take it that no withdrawal exceeds the order quantity, as format 1 did

    @property
    def tops_up_at_lowest_cost(self) -> bool:
        is_free = self.costs.order == 0 and self.order_quantity is None
        return bool(self.goal is Goal.CHEAPEST and self.review_days and is_free)

    def in_packs(self, quantity: float) -> float:
        """The quantity, raised to the minimum order and rounded up to whole packs."""
        quantity = max(quantity, self.minimum_order or 0.0)
        return (
            self.pack_size * max(math.ceil(quantity / self.pack_size - 1e-9), 1)
            if self.pack_size
            else quantity
        )

    def check(self) -> None:
        """Refuse figures that cannot be, in a sentence that says what to change."""
        if (self.goal.by_service or self.goal is Goal.PRESENT) and not 0 < self.target < 1:
            hint = f" For {words.number(self.target)}%, write {self.target / 100:g}."
            raise FractileError(
                "The service target must be above 0% and below 100%: no stock can rule out every shortage. "
                f"Try 95% or 99%.{hint * (1 < self.target < 100)}"
            )
        costs = self.costs
        for name, value, may_be_nil in (
            ("The order quantity", self.order_quantity, False),
            ("The minimum order", self.minimum_order, True),
            ("The pack size", self.pack_size, False),
            ("The time between reviews", self.review_days, False),
            ("The length of the season", self.season, False),
            ("The yearly demand", costs.annual_demand, False),
            ("The cost of an order", costs.order, True),
            ("The holding cost", costs.holding, False),
            ("The shortage cost", costs.shortage, True),
            ("The cost of a unit left over", costs.overage, False),
            ("The cost of a unit short", costs.underage, False),
        ):
            if value is not None and not (1e-30 < value < 1e30 or (may_be_nil and value == 0)):
                limit = "zero or more" if may_be_nil else "above zero"
                raise FractileError(f"{name} must be an ordinary number {limit}, not {words.number(value)}.")
        if costs.order == 0 and self.goal.by_cost and not self.tops_up_at_lowest_cost:
            raise FractileError(
                "Where an order costs nothing, the cheapest policy is to top up at every review. Choose the "
                "lowest cost, and give the time between reviews and no order quantity."
            )
        if self.present is not None and not math.isfinite(self.present):
            raise FractileError("The present reorder point must be an ordinary number.")


@dataclass(frozen=True)
class Source:
    """A model that was given, or else how to model a table's data."""

    distribution: Distribution | None = None
    name: str = ""
    period: Period = Period.DAY  # of a given model: what demand is counted per, or lead time measured in
    fit: Fit | None = None  # where the given model was fitted to data
    family: str = ""  # for a table's data; empty takes the recommended one


class Setting(StrEnum):
    """What an item can have of its own. Each value is the name of a field of `ItemSettings` or its parts."""

    GOAL = "goal"
    TARGET = "target"
    ORDER_QUANTITY = "order_quantity"
    PRESENT = "present"
    REVIEW_DAYS = "review_days"
    SEASON = "season"
    UNDERSHOOT = "undershoot"
    MINIMUM_ORDER = "minimum_order"
    PACK_SIZE = "pack_size"
    LOST_SALES = "lost_sales"
    OVERTAKING = "overtaking"
    KIND = "kind"
    ORDER_COST = "order"
    HOLDING_COST = "holding"
    SHORTAGE_COST = "shortage"
    ANNUAL_DEMAND = "annual_demand"
    OVERAGE_COST = "overage"
    UNDERAGE_COST = "underage"
    DEMAND = "demand"
    LEAD_TIME = "lead_time"
    BORROW = "borrow"
    PATTERN = "pattern"


@dataclass(frozen=True)
class Override:
    """A setting that the planner has given one item, in place of the item table's and the general one."""

    item: str  # empty is the table's first
    setting: Setting
    value: float | str | bool | Source | None


class Tables(NamedTuple):
    """All that reading depends on."""

    demand: DemandTable | None
    orders: OrderTable | None
    items: ItemTable | None
    working_days: WorkingDays | None
    orders_give_lead_times: bool  # and not only what is on order
    knowledge: Knowledge
    finds_one_offs: bool
    suppliers: SupplierTable | None
    sent_lines: tuple[SentLine, ...]  # of earlier lists
    sent_until: date | None  # the day that was chosen as today, if there are any


@dataclass(frozen=True)
class InventoryInputs:
    """The tables, the general settings, and each item's overrides.

    A source's own distribution is used where it has one, and otherwise the table beside it. An order table
    beside a given lead time still tells what is on order.
    """

    demand: Source = field(default_factory=Source)
    demand_table: DemandTable | None = None
    lead_time: Source = field(default_factory=Source)
    order_table: OrderTable | None = None
    combined: bool = False  # `demand` is the whole lead-time demand, and no lead time is needed
    borrow: bool = True  # an item with few orders takes its supplier's lead times
    policy: PolicySettings = field(default_factory=PolicySettings)
    working_days: WorkingDays | None = None  # None counts the tables' time in calendar days
    portfolio: PortfolioInputs = field(default_factory=PortfolioInputs)
    forecast: ForecastChoices = field(default_factory=ForecastChoices)
    overrides: tuple[Override, ...] = ()
    knowledge: Knowledge = field(default_factory=Knowledge)

    @property
    def has_demand(self) -> bool:
        return self.demand.distribution is not None or self.demand_table is not None

    @property
    def needs_lead_time(self) -> bool:
        return not self.combined and self.policy.goal is not Goal.NEWSVENDOR

    @property
    def has_lead_time(self) -> bool:
        given = self.lead_time.distribution is not None or self.order_table is not None
        return given or self.portfolio.quotes_lead_times

    @property
    def is_set(self) -> bool:
        """Whether there is enough for a plan."""
        return self.has_demand and (self.has_lead_time or not self.needs_lead_time)

    @property
    def is_steady(self) -> bool:
        """Whether the planner has chosen to take the history as it is, with every period alike."""
        pattern = self.forecast.pattern
        return (
            self.combined
            or pattern is DemandPattern.STEADY
            or bool(self.demand.family and pattern is DemandPattern.AUTO)
        )

    @property
    def tables(self) -> Tables:
        give = self.needs_lead_time and self.lead_time.distribution is None
        items = self.portfolio.item_table
        sent = tuple(line for line in self.portfolio.sent_lines if not line.is_on_the_list)
        return Tables(
            self.demand_table,
            self.order_table,
            items,
            self.working_days,
            bool(self.order_table and give),
            self.knowledge,
            not self.is_steady,
            self.portfolio.supplier_table,
            sent,
            self.forecast.plan_from if sent else None,
        )

    @property
    def workbooks(self) -> tuple[Workbook, ...]:
        """The files that were opened for the plan alone."""
        tables = (
            self.demand_table,
            self.order_table,
            self.portfolio.item_table,
            self.knowledge.event_table,
            self.portfolio.supplier_table,
        )
        return tuple(book for table in tables if table for book in table.workbooks)

    @property
    def fits(self) -> tuple[Fit, ...]:
        """The fits behind the models that were copied from the Fit page."""
        given = (self.demand, self.lead_time, *(override.value for override in self.overrides))
        return tuple(source.fit for source in given if isinstance(source, Source) and source.fit)


Policy = PolicySettings  # its name up to 1.2
