"""The two source panes."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox

from engine import words
from engine.families.continuous.gamma import Gamma
from engine.inventory.inputs import Setting, Source
from engine.inventory.models.selection import Modelled
from engine.inventory.table_inputs import DemandTable, OrderTable
from engine.inventory.tables import guessing
from engine.inventory.units import Period
from engine.reading import Table
from gui.pages.inventory.scope import Scope
from gui.pages.inventory.sources.columns import DemandColumns, OrderColumns
from gui.pages.inventory.sources.source_pane import SourcePane
from gui.widgets.choice import Choice
from gui.widgets.layout import button, panel, row
from gui.widgets.text import Label, tooltip

WHOLE_LEAD_TIME = "lead time"


class DemandPane(SourcePane):
    title, setting, table_field, unit_label = "Demand", Setting.DEMAND, "demand_table", "Per"
    start = Source(Gamma(16.0, 6.25, 0.0), period=Period.WEEK)

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope, DemandColumns())

    def modelled(self) -> Modelled | None:
        item_model = self._planner.item_model
        return item_model.demand if item_model else None

    def _guess(self, table: Table) -> DemandTable:
        return guessing.guess_demand(table)

    def _units(self) -> tuple[list[tuple[Any, str]], Any]:
        table_source: DemandTable | None = self._table_source
        if self._scope.is_one_of_many:
            return [(period, period.value) for period in Period], self._source.period
        if table_source and table_source.is_dated:
            return [
                (period, period.value) for period in (Period.DAY, Period.WEEK, Period.MONTH, Period.QUARTER)
            ], table_source.period
        options = [*((period, period.value) for period in Period), (WHOLE_LEAD_TIME, "the whole lead time")]
        return options, WHOLE_LEAD_TIME if self._planner.inputs.combined else (
            table_source or self._source
        ).period

    def _choose_unit(self, unit: Any) -> None:
        if self._scope.is_one_of_many:
            self._use_source(replace(self._source, period=unit))
            return
        period = unit if isinstance(unit, Period) else (self._table_source or self._source).period
        inputs = self._edited(combined=unit == WHOLE_LEAD_TIME, demand=replace(self._source, period=period))
        if self._table_source:
            table_source = self._table_source.with_choices(period=period)
            inputs = replace(inputs, demand=Source(family=self._source.family), demand_table=table_source)
        self._change(inputs)


class LeadTimePane(SourcePane):
    title, setting, table_field, unit_label = "Lead time", Setting.LEAD_TIME, "order_table", "In"
    start = Source(Gamma(4.0, 3.5, 0.0))

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope, OrderColumns())
        self.supplier = Choice([("", "Each item's own, or all")], name="Whose lead times to use")
        self.supplier.chosen.connect(
            lambda name: self._use_table(replace(self._table_source, only_supplier=name))
        )
        self._form.insertRow(0, "Supplier", self.supplier)
        self.borrow = QCheckBox("Borrow the supplier's lead times")
        self.borrow.setToolTip(tooltip("For items that have had too few deliveries of their own."))
        self.borrow.clicked.connect(
            lambda borrow: scope.change("Change the borrowing of lead times", {Setting.BORROW: borrow})
        )
        self._form.addRow(self.borrow)
        self.ignore_orders = button("Ignore them", lambda: self._change(self._edited(order_table=None)))
        still = Label("The order table's open orders still count as stock on order.", "muted", wrap=True)
        self._open_orders = panel(row((still, 1), self.ignore_orders))
        self._form.addRow(self._open_orders)

    def refresh(self) -> None:
        super().refresh()
        records, table_source = self._planner.records, self._table_source
        if records or not table_source:
            deliveries = records.orders.deliveries if records and records.orders else {}
            named = (
                (name, f"All items: {name} ({words.number(count)})") for name, count in deliveries.items()
            )
            self.supplier.set_options([("", "Each item's own, or all"), *named])
        self.supplier.set_value(table_source.only_supplier if table_source else "")
        general, fitted = not self._scope.is_one_of_many, self._planner.inputs.tables.orders_give_lead_times
        several = bool(table_source and (self.supplier.count() > 2 or table_source.only_supplier))
        self._form.setRowVisible(self.supplier, general and fitted and several)
        self.borrow.setChecked(self._scope.settings.borrow)
        self._form.setRowVisible(self.borrow, bool(fitted and table_source.item and table_source.supplier))
        self._form.setRowVisible(self._open_orders, general and not fitted and self._keeps_table())

    @property
    def _is_quoted(self) -> bool:
        return self._scope.settings.quoted_days is not None

    def _keeps_table(self) -> bool:
        return bool(self._table_source and not self._table_source.duration)

    def _use_columns(self, table_source: Any) -> None:
        self._change(self._edited(order_table=table_source))

    def modelled(self) -> Modelled | None:
        item_model = self._planner.item_model
        return item_model.lead_time if item_model else None

    def _described(self, modelled: Modelled) -> str:
        return f"{super()._described(modelled)} {modelled.period}s"

    def _guess(self, table: Table) -> OrderTable:
        return guessing.guess_orders(table)

    def _units(self) -> tuple[list[tuple[Any, str]], Any]:
        table_source: OrderTable | None = None if self._source.distribution else self._table_source
        options = (
            []
            if table_source and not table_source.duration
            else [(period, f"{period}s") for period in Period]
        )
        return options, table_source.unit if table_source else self._source.period

    def _choose_unit(self, unit: Any) -> None:
        if self._table_source and not self._source.distribution:
            self._use_table(replace(self._table_source, unit=unit))
        else:
            self._use_source(replace(self._source, period=unit))
