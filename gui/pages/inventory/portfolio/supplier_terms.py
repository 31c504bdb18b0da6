"""Each supplier's interval, order cost, minimum order value and closure: typed, or read from a file."""

from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from engine import words
from engine.errors import FractileError
from engine.inventory.portfolio.master.supplier_terms import terms_of, with_terms
from engine.inventory.portfolio.reports import summary
from engine.inventory.portfolio.reports.line_reasons import on_orders
from engine.inventory.portfolio_inputs import SupplierTable, SupplierTerms
from engine.inventory.tables.supplier_terms import HEADINGS, read_supplier_terms
from engine.progress import Progress
from engine.reading import code_key, open_workbook
from gui.pages.inventory.planner import Planner
from gui.widgets import file_dialogs
from gui.widgets.date_box import DateBox
from gui.widgets.layout import button, column, form, panel, row
from gui.widgets.notices import NoticeList
from gui.widgets.number_box import NumberBox
from gui.widgets.table import Column, Row, RowsView
from gui.widgets.text import Label

_FIGURES = dict(zip(("review_days", "order_cost", "minimum_value"), HEADINGS[1:4], strict=True))
_HINT = (
    "An empty box takes the general setting. The order cost counts for each item that has none of its own. "
    "An order under the minimum is filled up, or held back if it can wait. An order before a closure "
    "covers it."
)


class SupplierTermsView(QWidget):
    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner, self._names, self._rows = planner, list[str](), list[Row]()
        self.answer, self.notices = Label(look="answer", wrap=True), NoticeList(most=2)
        self.table = RowsView("Suppliers' terms", [*map(Column, (*HEADINGS[:4], "Closed"))], sortable=False)
        self.name, self.problem = Label(look="heading", wrap=True), Label(look="error", wrap=True)
        self.boxes = {key: NumberBox(label, " ") for key, label in _FIGURES.items()}
        self.closes, self.first, self.last = (
            QCheckBox("It closes for a time"),
            DateBox("Closed from"),
            DateBox("Closed to"),
        )
        self._closure = panel(form(("From", self.first), ("To", self.last)))
        self.read = button(
            "Read from a file…", self._ask_for_file, f"With the headings {words.listed(HEADINGS)}."
        )
        self.forget = button("Stop using the file", partial(self._use, None))
        boxes = form(*((_FIGURES[key], box) for key, box in self.boxes.items()))
        side = panel(
            column(
                self.name,
                boxes,
                self.closes,
                self._closure,
                self.problem,
                Label(_HINT, "muted", True),
                None,
                self.read,
                self.forget,
            )
        )
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 40))
        self.setLayout(column(self.answer, self.notices, (row((self.table, 1), side, spacing=12), 1)))
        self.table.chosen.connect(self._show_chosen)
        for key, box in self.boxes.items():
            box.entered.connect(lambda value, key=key: self._change(**{key: value}))
        self.closes.clicked.connect(self._choose_closure)
        self.first.chosen.connect(
            lambda day: self._change(closed_from=day, closed_to=max(day, self.last.value()))
        )
        self.last.chosen.connect(lambda day: self._change(closed_to=day))

    def refresh(self) -> None:
        planner, master = self._planner, self._planner.master
        self.forget.setVisible(planner.inputs.portfolio.supplier_table is not None)
        if master:
            self._names = sorted(
                {code_key(name): name for name in set(master.suppliers) if name}.values(), key=str.casefold
            )
            if (rows := [self._row(name) for name in self._names]) != self._rows:
                at, self._rows = self.table.current_row() or 0, rows
                self.table.set_rows(rows)
                self.table.select(min(at, len(rows) - 1))
            self._show_chosen()
        portfolio = planner.portfolio if planner.portfolio_is_current else None
        self.answer.setEnabled(portfolio is not None or bool(planner.portfolio_problem))
        if portfolio:
            said = (*portfolio.notices, *on_orders(portfolio))
            self.notices.set_notices(
                one for one in said if any(word in one.code for word in ("supplier", "closure", "minimum"))
            )
        if portfolio or planner.portfolio_problem:
            self.answer.setText(summary.order_sentence(portfolio) if portfolio else planner.portfolio_problem)

    def _terms(self, name: str) -> list[SupplierTerms]:
        master = self._planner.master
        every = terms_of(self._planner.inputs.portfolio, master) if master else ()
        return [one for one in every if code_key(one.supplier) == code_key(name)]

    def _row(self, name: str) -> Row:
        terms = self._terms(name)
        figures = (
            next((x for one in terms if (x := getattr(one, key)) is not None), None) for key in _FIGURES
        )
        return [
            name,
            *figures,
            "; ".join(f"{one.closed_from} to {one.closed_to}" for one in terms if one.closed_from),
        ]

    @property
    def _typed(self) -> SupplierTerms:
        name = self._names[self.table.current_row() or 0]
        typed = self._planner.inputs.portfolio.supplier_terms
        return next((one for one in typed if code_key(one.supplier) == code_key(name)), SupplierTerms(name))

    def _show_chosen(self) -> None:
        if not self._names:
            return
        terms = self._typed
        self.name.setText(terms.supplier)
        self.problem.say("")
        for (key, box), value in zip(
            self.boxes.items(), self._rows[self.table.current_row() or 0][1:], strict=False
        ):
            box.set_value(getattr(terms, key))
            box.setPlaceholderText(words.number(value) if isinstance(value, float) else " ")
        self.closes.setChecked(terms.closed_from is not None)
        self._closure.setVisible(terms.closed_from is not None)
        if terms.closed_from and terms.closed_to:
            self.first.set_value(terms.closed_from)
            self.last.set_value(terms.closed_to)

    def _choose_closure(self, closes: bool) -> None:
        portfolio = self._planner.portfolio
        first = ((portfolio and portfolio.today) or date.today()) + timedelta(7)
        self._change(
            closed_from=first if closes else None, closed_to=first + timedelta(13) if closes else None
        )

    def _change(self, **fields: Any) -> None:
        terms, inputs = replace(self._typed, **fields), self._planner.inputs
        try:
            terms.check()
        except FractileError as error:
            self._show_chosen()
            self.problem.say(str(error))
            return
        self._planner.change(
            f"Change the terms of {terms.supplier}",
            replace(inputs, portfolio=with_terms(inputs.portfolio, terms)),
        )

    def _ask_for_file(self) -> None:
        if path := file_dialogs.file_to_open(self, "Open a table of suppliers"):
            work = partial(_table_in, path)
            self._planner.session.tasks.run(
                "inventory supplier table", f"Opening {path.name}", work, self._use, self.problem.say
            )

    def _use(self, table: SupplierTable | None) -> None:
        inputs = self._planner.inputs
        choices = replace(inputs.portfolio, supplier_table=table)
        self._planner.session.change(
            "Change the supplier table", inventory=replace(inputs, portfolio=choices)
        )


def _table_in(path: Path, progress: Progress) -> SupplierTable:
    table = SupplierTable(workbook=open_workbook(path, progress))
    read_supplier_terms(table, None)  # so that another kind of table is refused at once
    return table
