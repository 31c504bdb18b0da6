"""Where demand or lead time comes from: a table, a typed model, or a model from the Fit page."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from PySide6.QtWidgets import QWidget

from engine.errors import FractileError
from engine.families.base import Distribution
from engine.inventory import manual_inputs
from engine.inventory.explanation.steps import described
from engine.inventory.inputs import InventoryInputs, Setting, Source
from engine.inventory.models.selection import Modelled, as_given
from engine.inventory.tables import guessing
from engine.reading import Table, TableSource, Workbook, open_table, open_workbook
from gui.pages.inventory.scope import Scope
from gui.pages.inventory.sources.columns import ColumnsForm
from gui.pages.inventory.sources.model_editor import ModelEditor
from gui.widgets import file_dialogs
from gui.widgets.choice import Choice
from gui.widgets.layout import Fold, button, column, form, panel, row
from gui.widgets.text import Label

FILE, TYPED, FIT_PAGE, COPIED, GENERAL = "file", "typed", "fit page", "copied", "general"


class SourcePane(QWidget):
    """A subclass says which setting and table it edits, and how to guess the table.

    For one item of many it offers only that item's model, as the tables are those of all.
    """

    title: ClassVar[str]
    setting: ClassVar[Setting]
    table_field: ClassVar[str]
    unit_label: ClassVar[str]
    start: ClassVar[Source]  # the model that typing begins with

    def __init__(self, scope: Scope, columns: ColumnsForm) -> None:
        super().__init__()
        self._scope, self._planner = scope, scope.planner
        self.heading = Label(self.title, "heading")
        self.origin = Choice(name=f"Where {self.title.lower()} comes from")
        self.origin.setPlaceholderText("Choose a sheet or model")
        self.unit = Choice(name=f"{self.title}: {self.unit_label}")
        self.family = Choice(name=f"{self.title}: model")
        self.open_button = button("Open a file…", self._ask_for_file)
        self.type_button = button("Type a model", partial(self._choose_origin, TYPED))
        self.reset = button("Back to the fitted model", self._drop_model)
        self.summary, self.problem = Label(look="muted", wrap=True), Label(look="error", wrap=True)
        self.columns, self.editor = columns, ModelEditor(self.title)
        self.column_fold = Fold("Columns", column(columns))
        self.editor_fold = Fold("Adjust the model", column(self.editor, self.reset))
        self._ways_in = panel(row(self.open_button, self.type_button))
        self._form = form((self.unit_label, self.unit), ("Model", self.family))
        parts = (self.origin, self._ways_in, self.problem, self._form, self.summary, self.column_fold)
        self.setLayout(column(self.heading, *parts, self.editor_fold, spacing=4))
        self.problem.hide()
        self._typed_before = False
        self.origin.chosen.connect(self._choose_origin)
        self.unit.chosen.connect(self._choose_unit)
        self.family.chosen.connect(self._choose_family)
        self.columns.chosen.connect(self._use_columns)
        self.editor.moved.connect(lambda model: scope.preview({self.setting: self._adjusted(model)}))
        self.editor.settled.connect(lambda model: self._use_source(self._adjusted(model)))

    def modelled(self) -> Modelled | None:
        raise NotImplementedError

    def _guess(self, table: Table) -> Any:
        raise NotImplementedError

    def _described(self, modelled: Modelled) -> str:
        return described(modelled)

    def _units(self) -> tuple[list[tuple[Any, str]], Any]:
        """The options, which are none where there is no choice, and the one in force."""
        raise NotImplementedError

    def _choose_unit(self, unit: Any) -> None:
        raise NotImplementedError

    @property
    def _source(self) -> Source:
        source = self._scope.settings.value(self.setting)
        return Source(family=source.family) if self._is_quoted else source

    @property
    def _is_quoted(self) -> bool:
        """Whether the item table's figure stands in place of the general model."""
        return False

    @property
    def _table_source(self) -> Any:
        return getattr(self._planner.inputs, self.table_field)

    def refresh(self) -> None:
        scope, source, table_source = self._scope, self._source, self._table_source
        one, given = scope.is_one_of_many, source.distribution
        modelled = self._modelled_in_scope()
        is_set, typed = bool(table_source or given or (one and modelled)), given is not None
        whose = " of this item" if one else " of all items" if scope.is_all_of_many else ""
        self.heading.setText(self.title + whose)
        self._list_origins(source, table_source)
        self._ways_in.setVisible(not (is_set or one))
        units, unit = self._units()
        self.unit.set_options(units)
        self.unit.set_value(unit)
        self._form.setRowVisible(self.unit, is_set and bool(units) and (typed or not one))
        self.family.set_options(manual_inputs.typed_kinds() if typed else manual_inputs.fitted_kinds())
        self.family.set_value(manual_inputs.kind_of(given) if given else source.family)
        self._form.setRowVisible(self.family, bool(table_source or given) and not source.name)
        self._show_columns(None if one else table_source)
        if not self._planner.busy or given or scope.is_all_of_many:
            self.summary.say(f"{self._described(modelled)}." if modelled and is_set else "")
            self.editor.set_model(given or (modelled.distribution if modelled else None))
        self.reset.setVisible(bool(table_source and given) and not one)
        self.editor_fold.setVisible(is_set and self.editor.has_controls)
        if (typed and not source.name) != self._typed_before:
            self._typed_before = not self._typed_before
            self.editor_fold.set_open(self._typed_before)

    def _modelled_in_scope(self) -> Modelled | None:
        """Many items have no one fitted model."""
        if not self._scope.is_all_of_many:
            return self.modelled()
        return as_given(self._source, given) if (given := self._source.distribution) else None

    def _show_columns(self, table_source: Any) -> None:
        reading = self._planner.reading
        if table_source and reading.value is None and not reading.problem:
            return  # opening a large table here would hold the window up
        try:
            table = open_table(table_source, self._planner.session.project.workbook) if table_source else None
        except FractileError:
            table = None  # the page gives the reason
        self.column_fold.setVisible(table is not None)
        if table:
            self.columns.show_table(table_source, table)
        if table and reading.problem and not reading.stopped:
            self.column_fold.set_open(True)

    def _list_origins(self, source: Source, table_source: Any) -> None:
        project = self._planner.session.project
        options: list[tuple[Any, str]] = []
        for workbook in dict.fromkeys(filter(None, (project.workbook, *project.inventory.workbooks))):
            sheets = [sheet.name for sheet in workbook.sheets if sheet.columns]
            own = None if workbook is project.workbook else workbook
            suffix = f" in {workbook.name}" if own else ""
            options += [((own, name), name + suffix if len(sheets) > 1 else workbook.name) for name in sheets]
        options += [(FILE, "Another file…")]
        item = self._planner.item_on_show() if self._scope.is_one_of_many else None
        options = [(GENERAL, "As for all items")] if item else options
        options += [(TYPED, "A model or constant that I type")]
        options += [(COPIED, source.name)] if source.name else []
        options += [(FIT_PAGE, f"From the Fit page: {project.selected.name}")] if project.selected else []
        self.origin.set_options(options)
        modelled = (COPIED if source.name else TYPED) if source.distribution else None
        if item:
            self.origin.set_value(modelled if modelled and self.setting in item.overrides else GENERAL)
        else:
            self.origin.set_value(modelled or (table_source and (table_source.workbook, table_source.sheet)))

    def _choose_origin(self, origin: Any) -> None:
        project, current = self._planner.session.project, self._modelled_in_scope()
        self.problem.say("")
        if origin == FILE:
            self._ask_for_file()
        elif origin == GENERAL:
            self._drop_model()
        elif origin == TYPED:
            self._use_model(manual_inputs.typed_source(current) if current else self.start)
        elif origin == FIT_PAGE and (model := project.selected):
            period = current.period if current else self.start.period
            self._use_model(
                manual_inputs.borrowed_source(model.distribution, model.name, period, model.fit, model.fitted)
            )
        elif isinstance(origin, tuple):
            self._choose_sheet(*origin)

    def _choose_sheet(self, own: Workbook | None, sheet: str) -> None:
        workbook, table_source = own or self._planner.session.project.workbook, self._table_source
        if table_source and (table_source.workbook, table_source.sheet) == (own, sheet):
            self._drop_model()
        elif workbook:
            source = TableSource(sheet, workbook=own)
            self._start(
                "Reading the sheet", lambda _: self._guess(open_table(source, workbook)), self._use_table
            )

    def _ask_for_file(self) -> None:
        path = file_dialogs.file_to_open(self, f"Open a file with the {self.title.lower()}")
        self.refresh()
        if path:
            self._start(f"Opening {path.name}", partial(self._read_file, path), self._use_file)

    def _start(self, label: str, work: Callable[[Any], Any], done: Callable[[Any], None]) -> None:
        self._planner.session.tasks.run(f"inventory {self.title}", label, work, done, self.problem.say)

    def _read_file(self, path: Path, job: Any) -> tuple[Any, InventoryInputs]:
        workbook = open_workbook(path, job)
        found = guessing.guess_own_tables(workbook)
        own = getattr(found, self.table_field) or self._guess(open_table(TableSource(workbook=workbook)))
        return own, found

    def _use_file(self, opened: tuple[Any, InventoryInputs]) -> None:
        """The file's other table is taken too, if the plan still lacks one."""
        own, found = opened
        inputs = manual_inputs.with_table(self._planner.inputs, own)
        for table_source, has in (
            (found.demand_table, inputs.has_demand),
            (found.order_table, inputs.has_lead_time),
        ):
            inputs = manual_inputs.with_table(inputs, table_source) if table_source and not has else inputs
        if inputs.demand_table and inputs.order_table:
            tables = inputs.demand_table, inputs.order_table
            sold, bought = guessing.with_matching_items(*tables, self._planner.session.project.workbook)
            inputs = replace(inputs, demand_table=sold, order_table=bought)
        self.problem.say("")
        self._change(inputs)

    def _use_table(self, table_source: Any) -> None:
        self._change(manual_inputs.with_table(self._planner.inputs, table_source))

    def _use_columns(self, table_source: Any) -> None:
        self._use_table(table_source)

    def _keeps_table(self) -> bool:
        """Whether the table is still of use beside a model that is given."""
        return False

    def _use_model(self, source: Source) -> None:
        if self._scope.is_one_of_many or self._keeps_table():
            self._use_source(source)
        else:
            self._change(self._edited(**{self.setting.value: source, self.table_field: None}))

    def _use_source(self, source: Source) -> None:
        self._scope.change(f"Change the {self.title.lower()}", {self.setting: source})

    def _drop_model(self) -> None:
        item = self._planner.item_on_show()
        if item and self._scope.is_one_of_many:
            self._change(item.without(self.setting))
        else:
            self._use_source(Source(family=self._source.family))

    def _choose_family(self, kind: str) -> None:
        if (given := self._source.distribution) is None:
            self._use_source(Source(family=kind))
        elif kind != manual_inputs.kind_of(given):
            try:
                self._use_source(self._adjusted(manual_inputs.similar(kind, given)))
            except FractileError as error:
                self.problem.say(str(error))
                self.refresh()

    def _adjusted(self, model: Distribution) -> Source:
        modelled = self.modelled()
        period = modelled.period if modelled and not self._source.distribution else self._source.period
        return manual_inputs.adjusted(self._source, model, period)

    def _edited(self, **fields: Any) -> InventoryInputs:
        return replace(self._planner.inputs, **fields)

    def _change(self, inputs: InventoryInputs) -> None:
        self._planner.change(f"Change the {self.title.lower()}", inputs)
