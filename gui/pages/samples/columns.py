"""Which models are drawn from, with each one's limits, rounding and correlations."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QListWidget, QMenu, QPushButton, QWidget

from engine.project.model import Model
from engine.project.sampling import best_model_of, other_columns, resolved_plan, variable_of
from engine.project.scores import score
from engine.reading import Extraction
from engine.sampling.correlation import correlations_in_data
from engine.sampling.plan import TOTAL, SamplePlan, Variable
from gui.session import Session
from gui.tasks import Job
from gui.widgets.layout import Fold, button, column, form, panel, row
from gui.widgets.number_box import NumberBox
from gui.widgets.text import Label, menu_text, tooltip

_SHAPING = {
    "lower": ("Lowest", "no limit", "No draw is below this. The rest keep the model's shape."),
    "upper": ("Highest", "no limit", "No draw is above this. The rest keep the model's shape."),
    "step": ("Round to", "no rounding", "1 gives whole numbers, 0.1 one decimal, and 12 whole dozens."),
}
_ROWS_IN_VIEW = 5
_MOST_COLUMNS = 40  # in the menu; any other can be fitted and then kept
_LONGEST_LABEL = 24


class ColumnsPane(QWidget):
    picked = Signal()  # another column is now the current one

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._partners: list[tuple[int, str]] = []
        self._had_total = False
        self.list = QListWidget()
        self.list.setAccessibleName("Columns of samples")
        self.add = QPushButton("Add a model")
        self.add.setToolTip(
            tooltip(
                "Draw from several models at once. An added model stays when you go on to fit another column."
            )
        )
        self.menu = QMenu(self)
        self.add.setMenu(self.menu)
        self.remove = button(
            "Remove", lambda: self._set("Remove a column", self._plan.without_variable(self.current))
        )
        self.shaping = {field: self._shaping_box(field) for field in _SHAPING}
        self.correlations: dict[int, NumberBox] = {}
        self.from_data = button(
            "Take from the data",
            self._take_correlations,
            "Use the rank correlation of the columns, row by row.",
        )
        self.problem = Label(look="error", wrap=True)
        self._pairs = form()
        self._pairs.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self._related = panel(column(Label("Rank correlation with", "heading"), self._pairs, self.from_data))
        boxes = ((_SHAPING[field][0], box) for field, box in self.shaping.items())
        self.limits = Fold("Limits and rounding", form(*boxes))
        buttons = row(self.add, self.remove)
        self.setLayout(
            column(Label("Columns", "heading"), self.list, buttons, self.limits, self._related, self.problem)
        )
        self.problem.hide()
        self.menu.aboutToShow.connect(self.fill_menu)
        self.list.currentRowChanged.connect(self._pick)

    @property
    def current(self) -> int:
        return min(max(self.list.currentRow(), 0), len(self._plan.variables) - 1)

    @property
    def _plan(self) -> SamplePlan:
        return self._session.project.samples

    def refresh(self) -> None:
        plan, current = self._plan, self.current
        names = [variable.name for variable in resolved_plan(self._session.project).variables]
        labels = [
            name
            if variable.distribution
            else f"{name} (the selected model)"
            if name
            else "The selected model"
            for name, variable in zip(names, plan.variables, strict=True)
        ]
        labels += [TOTAL] if plan.has_total else []
        # A total that has just been asked for is what the user wants to see.
        chosen = len(names) if plan.has_total and not self._had_total else self.list.currentRow()
        on_total, self._had_total = plan.has_total and chosen >= len(names), plan.has_total
        self.list.blockSignals(True)
        if labels != [self.list.item(index).text() for index in range(self.list.count())]:
            self.list.clear()
            self.list.addItems(labels)
            self.list.setFixedHeight(
                self.list.sizeHintForRow(0) * max(min(len(labels), _ROWS_IN_VIEW), 2) + 22
            )
        self.list.setCurrentRow(len(names) if on_total else current)
        self.list.blockSignals(False)
        variable = plan.variables[current]
        for field, box in self.shaping.items():
            box.set_value(getattr(variable, field))
        if any(box.value() is not None for box in self.shaping.values()):
            self.limits.set_open(True)
        self.limits.setVisible(not on_total)
        self.remove.setEnabled(not on_total and (len(names) > 1 or variable.distribution is not None))
        self.add.setEnabled(bool(self._session.project.models))
        others = [(index, name) for index, name in enumerate(names) if index != current]
        self._show_correlations([] if on_total else others)

    def fill_menu(self) -> None:
        project = self._session.project
        self.menu.clear()
        extraction = self._session.extraction
        if extraction and (columns := other_columns(extraction)):
            self.menu.addSection("The best fit of another column")
            for index, name in list(columns.items())[:_MOST_COLUMNS]:
                action = self.menu.addAction(menu_text(name))
                action.triggered.connect(lambda _=False, index=index: self._fit(extraction, index))
        if len(known := [model for model in project.models if model.standalone]) > 1:
            action = self.menu.addAction(f"All {len(known)} models that you made without data")
            action.triggered.connect(lambda: self._add_all(known))
        self.menu.addSection("Keep this model as a column")
        for model in project.models:
            action = self.menu.addAction(menu_text(model.name))
            action.triggered.connect(lambda _=False, model=model: self._add(variable_of(model)))

    def _shaping_box(self, field: str) -> NumberBox:
        name, placeholder, tip = _SHAPING[field]
        box = NumberBox(name, placeholder, digits=12)
        box.setToolTip(tooltip(tip))
        box.entered.connect(partial(self._shape, field))
        return box

    def _shape(self, field: str, value: float | None) -> None:
        variable = replace(self._plan.variables[self.current], **{field: value})  # type: ignore[arg-type]
        self._set("Change the samples' limits", self._plan.with_variable(self.current, variable))

    def _show_correlations(self, partners: list[tuple[int, str]]) -> None:
        if partners != self._partners:
            self._partners, self.correlations = partners, {}
            while self._pairs.rowCount():
                self._pairs.removeRow(0)
            for index, name in partners:
                box = self.correlations[index] = NumberBox(f"Rank correlation with {name}", "0", digits=3)
                box.setToolTip(
                    tooltip("From -1 (one is high when the other is low) to 1 (both are high together).")
                )
                box.entered.connect(partial(self._correlate, index))
                short = name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…"
                self._pairs.addRow(Label(short), box)
        for index, box in self.correlations.items():
            box.set_value(self._plan.pairs()[self._pair(index)] or None)
        self._related.setVisible(bool(partners))

    def _pair(self, other: int) -> tuple[int, int]:
        return min(self.current, other), max(self.current, other)

    def _correlate(self, other: int, value: float | None) -> None:
        self._set("Change a correlation", self._plan.with_pairs({self._pair(other): value or 0.0}))

    def _take_correlations(self) -> None:
        asked, plan = self._plan, resolved_plan(self._session.project)

        def take(found: dict[tuple[int, int], float]) -> None:
            if self._plan is asked:
                self._set("Take correlations from the data", asked.with_pairs(found))

        self._session.tasks.run(
            "correlations", "", lambda job: correlations_in_data(plan), take, self.problem.say
        )

    def _fit(self, extraction: Extraction, index: int) -> None:
        def add(model: Model) -> None:
            if self._session.extraction is extraction and model.fit:
                self._add(variable_of(model))
                self._session.announced.emit(f"Added {model.name}. {model.fit.judgement.sentence}")

        def work(job: Job) -> Model:
            model = best_model_of(extraction, index, job)
            score(model)  # so that the verdict is ready
            return model

        self._session.tasks.run(f"fit column {index}", "Fitting", work, add, self.problem.say)

    def _add(self, variable: Variable) -> None:
        self._set("Add a column", self._plan.with_variable(len(self._plan.variables), variable))
        self.list.setCurrentRow(len(self._plan.variables) - 1)

    def _add_all(self, models: list[Model]) -> None:
        """In place of a lone column that only follows the selected model."""
        plan = self._plan
        kept = plan.variables if len(plan.variables) > 1 or plan.variables[0].distribution else ()
        held = [
            (one.name, one.distribution)
            for one in resolved_plan(self._session.project).variables[: len(kept)]
        ]
        added = (variable_of(model) for model in models if (model.name, model.distribution) not in held)
        self._set("Add columns", replace(plan, variables=(*kept, *added)))

    def _pick(self) -> None:
        self.refresh()
        self.picked.emit()

    def _set(self, label: str, plan: SamplePlan) -> None:
        self.problem.say("")
        self._session.change(label, samples=plan)
