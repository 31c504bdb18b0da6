"""What the plan should achieve, with the costs and the rarer choices folded away."""

from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from engine.data.working_days import WorkingDays
from engine.inventory.explanation import sentences
from engine.inventory.inputs import Goal, PolicySettings, Setting
from engine.inventory.manual_inputs import slider_span, starting_policy, with_working_days
from engine.inventory.plan import Plan
from engine.inventory.policies.catalog import POLICIES, policy_class
from engine.inventory.presentation.figures import plan_figures
from engine.inventory.settings import SettingValues
from engine.project.holidays import holidays_of, with_holidays
from gui.pages.inventory.item.tabs import FigureTable
from gui.pages.inventory.scope import Scope
from gui.pages.inventory.view_bar import View
from gui.widgets.choice import Choice
from gui.widgets.holidays import HolidaysButton
from gui.widgets.layout import Fold, button, column, form, panel, row
from gui.widgets.number_box import NumberBox
from gui.widgets.slider import ValueSlider
from gui.widgets.text import Label, tooltip

_GOALS = {
    Goal.CYCLE_SERVICE: ("Seldom run out (cycle service)", sentences.CYCLE_SERVICE),
    Goal.FILL_RATE: ("Meet most demand (fill rate)", sentences.FILL_RATE),
    Goal.CHEAPEST: (
        "Lowest cost",
        "The cheapest order quantity and reorder point. Where an order costs 0, the cheapest level to top "
        "up to.",
    ),
    Goal.PRESENT: ("Check my present level", "What the reorder point that you use now achieves."),
    Goal.NEWSVENDOR: ("One order for a season", "The newsvendor: leftovers against lost sales."),
    Goal.SHORE_LOGISTIC: (
        "Lowest cost, Shore's logistic",
        "From partial moments alone, on the logistic base.",
    ),
    Goal.SHORE_SECOND: (
        "Lowest cost, Shore's second base",
        "From partial moments alone, by solving a cubic.",
    ),
}
_COSTS = {
    "order": "Cost of placing an order",
    "holding": "Cost of holding a unit for a year",
    "shortage": "Cost of each unit short (once, not per year)",
    "overage": "Cost of each unit left over",
    "underage": "Cost of each unit short",
}
_TO_GENERAL = (
    "What you change here is this item's alone. The settings of all items are under Stock and service."
)
_UNDERSHOOT = ((None, "Automatic"), (True, "Allow for it"), (False, "Ignore it"))


class _CostSlider(ValueSlider):
    """A slider whose box may be emptied."""

    cleared = Signal()

    def _type(self, value: float | None) -> None:
        if value is None:
            self.cleared.emit()
        else:
            super()._type(value)


class GoalPane(QWidget):
    def __init__(self, scope: Scope) -> None:
        super().__init__()
        self._scope, self._planner = scope, scope.planner
        self.heading = Label("Aim", "heading")
        self.to_general = button(
            "Settings for all items…", partial(self._planner.view_wanted.emit, View.SERVICE), _TO_GENERAL
        )
        self._goal_shown: Goal | None = None
        self.goal = Choice(name="Aim")
        self.goal.chosen.connect(self._choose_goal)
        self.target = self._slider("target", ValueSlider("Service, %", 50, 99.9, 0.1))
        self.present = self._slider("present", ValueSlider("Present level"))
        self.costs = {name: _CostSlider(label) for name, label in _COSTS.items()}
        for name, slider in self.costs.items():
            self._slider(name, slider)
            slider.cleared.connect(partial(self._settle, name, None))
            slider.box.setPlaceholderText("not given")
        self.quantity = self._box("order_quantity", "Order quantity", "automatic")
        self.annual = self._box("annual_demand", "Yearly demand", "from the demand")
        self.review = self._box("review_days", "Days between reviews", "all the time")
        self.season = self._box("season", "Periods in the season", "")
        self.review.setToolTip(
            tooltip(
                "Give the calendar days from one check of the stock to the next. With an order quantity you "
                "get a reorder point for each check, and without one a level to top up to."
            )
        )
        self.minimum = self._box("minimum_order", "Minimum order", "none")
        self.pack = self._box("pack_size", "Pack size", "none")
        repeating = [policy for policy in reversed(POLICIES) if policy.repeats]
        self.kind = Choice([("", "Automatic"), *((each.name, each.label) for each in repeating)], "Policy")
        self.kind.set_tips(["Follows from the other choices.", *(each.summary for each in repeating)])
        self.kind.chosen.connect(self._choose_kind)
        self.lost_sales = QCheckBox("Sales are lost when out of stock")
        self.lost_sales.setToolTip(
            tooltip("Otherwise customers wait, and are supplied from the next delivery.")
        )
        self.lost_sales.clicked.connect(lambda ticked: self._settle("lost_sales", ticked))
        self.overtaking = QCheckBox("Orders can overtake one another")
        self.overtaking.setToolTip(
            tooltip("Leave this clear where a delay holds up all the orders behind it.")
        )
        self.overtaking.clicked.connect(lambda ticked: self._settle("overtaking", ticked))
        self.working_days, self.holidays = QCheckBox("Working days"), HolidaysButton()
        self.working_days.setToolTip(
            tooltip("Count demand and lead times from Monday to Friday, less holidays.")
        )
        self.working_days.clicked.connect(self._choose_working_days)
        self.holidays.chosen.connect(self._choose_holidays)
        self.undershoot = Choice(_UNDERSHOOT, "Undershoot")
        self.undershoot.setToolTip(
            tooltip(
                "A large withdrawal takes stock below the reorder point before you order. "
                "Automatic allows for that where the history comes in lumps."
            )
        )
        self.undershoot.chosen.connect(partial(self._settle, "undershoot"))
        self.figures = FigureTable("The plan's figures")
        self._lay_out()

    def _lay_out(self) -> None:
        yearly = [self.costs[name] for name in ("order", "holding", "shortage")]
        self._seasonal = panel(
            column(
                self.costs["overage"], self.costs["underage"], form(("Periods in the season", self.season))
            )
        )
        self._quantity_row = panel(
            form(("Days between reviews", self.review), ("Order quantity", self.quantity))
        )
        self._annual_row = panel(form(("Yearly demand", self.annual)))
        self.cost_fold = Fold("Costs", column(*yearly, self._annual_row))
        choices = form(
            ("Policy", self.kind),
            ("Minimum order", self.minimum),
            ("Pack size", self.pack),
            ("Undershoot", self.undershoot),
        )
        self._calendar = panel(row(self.working_days, self.holidays))
        self.more_fold = Fold("", column(choices, self.lost_sales, self.overtaking, self._calendar))
        self._with_target = column(self.target)
        self.setLayout(
            column(
                self.heading,
                *(
                    self.goal,
                    self._with_target,
                    self.present,
                    self._seasonal,
                    self._quantity_row,
                    self.figures,
                ),
                *(self.cost_fold, self.more_fold, self.to_general, None),
            )
        )

    def add_under_target(self, widget: QWidget) -> None:
        self._with_target.addWidget(widget)

    def refresh(self) -> None:
        policy, one, every = (
            self._scope.settings.policy,
            self._scope.is_one_of_many,
            self._scope.is_all_of_many,
        )
        goal, kind = policy.goal, policy_class(policy)
        single = not kind.repeats
        self.heading.setText("Aim for this item" if one else "Aim for all items" if every else "Aim")
        self.more_fold.heading.setText("Packs and lost sales" if one else "Packs, lost sales, working days")
        goals = {goal: words for goal, words in _GOALS.items() if not (every and goal is Goal.PRESENT)}
        self.goal.set_options((goal, label) for goal, (label, _) in goals.items())
        self.goal.set_tips(tip for _, tip in goals.values())
        self.goal.set_value(goal)
        self.goal.setToolTip(tooltip(_GOALS[goal][1]))
        self.target.set_name("Fill rate, %" if goal is Goal.FILL_RATE else "Deliveries in time, %")
        self.target.set_value(100 * policy.target)
        self.present.set_name(f"Present {kind.level_name.lower()}")
        plan = self._plan
        self.present.set_step(1 if plan and plan.exposure.whole else None)
        _show(self.present, policy.present)
        for name, slider in self.costs.items():
            _show(slider, getattr(policy.costs, name))
        self.quantity.set_value(policy.order_quantity)
        self.annual.set_value(policy.costs.annual_demand)
        self.review.set_value(policy.review_days)
        self.season.set_value(policy.season)
        self.quantity.setPlaceholderText("automatic" if kind.takes_quantity else "top up")
        self.minimum.set_value(policy.minimum_order)
        self.pack.set_value(policy.pack_size)
        self.kind.set_value(policy.kind)
        self.undershoot.set_value(policy.undershoot)
        self.undershoot.setEnabled(not kind.periodic)
        self.lost_sales.setChecked(policy.lost_sales)
        self.overtaking.setChecked(policy.overtaking)
        calendar = self._planner.inputs.working_days
        self.working_days.setChecked(calendar is not None)
        self.holidays.set_holidays(
            calendar.holidays if calendar else holidays_of(self._planner.session.project)
        )
        for part, shown in (
            (self.target, goal.by_service),
            (self.present, goal is Goal.PRESENT),
            (self._seasonal, single),
            (self._quantity_row, not single),
            (self.cost_fold, not single),
            (self.more_fold, not single),
            (self._annual_row, not every),
            (self._calendar, not one),
            (self.to_general, one),
        ):
            part.setVisible(shown)
        if goal.by_cost and goal is not self._goal_shown:
            self.cost_fold.set_open(True)
        self._goal_shown = goal
        if not (self._planner.busy and self._scope.of_item):
            self.figures.setVisible(plan is not None)
        self.preview(resize=True)

    @property
    def _plan(self) -> Plan | None:
        return self._planner.plan if self._scope.of_item else None

    def preview(self, resize: bool = False) -> None:
        plan = self._plan
        self.figures.setEnabled(plan is not None)
        if plan:
            self.figures.show_figures(plan_figures(plan), resize)

    def _slider(self, field: str, slider: ValueSlider) -> ValueSlider:
        slider.moved.connect(partial(self._preview, field))
        slider.settled.connect(partial(self._settle, field))
        return slider

    def _box(self, field: str, name: str, placeholder: str) -> NumberBox:
        box = NumberBox(name, placeholder)
        box.entered.connect(partial(self._settle, field))
        return box

    def _preview(self, field: str, value: float) -> None:
        if self._scope.of_item:
            self._scope.preview(_values(field, value))

    def _settle(self, field: str, value: float | bool | None) -> None:
        self._scope.change("Change the policy", _values(field, value))

    def _use_policy(self, label: str, policy: PolicySettings) -> None:
        settings = self._scope.settings
        self._scope.change(label, settings.changes_to(replace(settings, policy=policy)))

    def _choose_kind(self, name: str) -> None:
        """A policy that checks the stock now and then starts with a weekly check."""
        policy = replace(self._scope.settings.policy, kind=name)
        if name:
            kind = policy_class(policy)
            days = (policy.review_days or 7.0) if kind.periodic else None
            quantity = policy.order_quantity if kind.takes_quantity else None
            policy = replace(policy, review_days=days, order_quantity=quantity)
        self._use_policy("Change the policy", policy)

    def _choose_working_days(self, counted: bool) -> None:
        calendar = WorkingDays() if counted else None
        self._planner.change("Change the working days", with_working_days(self._planner.inputs, calendar))

    def _choose_holidays(self, holidays: tuple[date, ...]) -> None:
        """To give holidays here is to count working days."""
        session = self._planner.session
        project = replace(session.project, inventory=with_working_days(self._planner.inputs, WorkingDays()))
        session.commit("Change the holidays", with_holidays(project, holidays))

    def _choose_goal(self, goal: Goal) -> None:
        self._use_policy("Change the aim", starting_policy(self._scope.settings.policy, goal, self._plan))


def _values(field: str, value: float | bool | None) -> SettingValues:
    """The target is typed as a percentage."""
    return {Setting(field): round(value / 100, 12) if field == "target" and value is not None else value}


def _show(slider: ValueSlider, value: float | None) -> None:
    """The slider keeps its range while the value lies well within it."""
    low, high = slider.range()
    slider.track.setEnabled(value is not None)
    if value is not None and not low + (high - low) / 20 < value < high:
        slider.set_range(*slider_span(value))
    slider.set_value(value or 0.0)
    slider.box.set_value(value)
