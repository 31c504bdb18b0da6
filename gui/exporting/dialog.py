"""Choosing what goes into a workbook."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QListWidget, QListWidgetItem, QWidget

from engine import words
from engine.export.from_project import available_parts
from engine.export.report import Part
from engine.project.model import Model
from engine.project.project import Project
from engine.sampling.draws import MOST_VALUES
from gui.widgets.layout import Fold, column, form, panel
from gui.widgets.number_box import NumberBox, parse_number
from gui.widgets.text import Label, set_look, tooltip

_PARTS = {
    Part.SUMMARY: "Summary, with the verdict and charts",
    Part.RANKING: "Ranking of all the families",
    Part.MODELS: "A sheet of live formulas for each model",
    Part.INVENTORY: "Inventory plan",
    Part.DATA: "The data used and skipped",
    Part.ABOUT: "Source, settings and version",
}
_ROWS_IN_VIEW = 6


class ExportDialog(QDialog):
    def __init__(self, project: Project, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export to Excel")
        self._project = project
        # The selected model comes first, because the summary is about the first.
        self._models = sorted(project.models, key=lambda model: model is not project.selected)
        self.list = self._model_list()
        self.count = NumberBox("Random samples", placeholder="none", digits=12)
        self.count.setToolTip(tooltip("How many random values to draw from each model. 0 gives none."))
        self.count.set_value(project.samples.count)
        self.together = QCheckBox("Draw the models from the same random numbers")
        self.together.setToolTip(
            tooltip(
                "To compare alternatives row by row. Leave it off for inputs that are added up or combined."
            )
        )
        self.together.setChecked(project.samples.together)
        self.boxes = {part: QCheckBox(_PARTS[part]) for part in available_parts(project) if part in _PARTS}
        if project.inventory.portfolio.item_table and Part.INVENTORY in self.boxes:
            self.boxes[Part.INVENTORY].setText("Order list, items, suppliers and a sheet for the ERP")
        if not self._models and Part.SUMMARY in self.boxes:
            self.boxes[Part.SUMMARY].setText("Summary, with the answer and its warnings")
        self.remark = Label(look="muted", wrap=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export = self.buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.export.setProperty("look", "primary")
        self.export.setDefault(True)
        self._arrange()
        for box in self.boxes.values():
            box.setChecked(True)
            box.toggled.connect(self._check)
        self.list.itemChanged.connect(self._check)
        self.count.textChanged.connect(self._check)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._check()

    def models(self) -> list[Model]:
        ticks = (self.list.item(row).checkState() for row in range(self.list.count()))
        return [
            model for model, tick in zip(self._models, ticks, strict=True) if tick == Qt.CheckState.Checked
        ]

    def sample_count(self) -> int | None:
        """The number of samples, or None where the box holds something else."""
        count = parse_number(self.count.text().strip() or "0")
        return int(count) if count is not None and count >= 0 and count.is_integer() else None

    def parts(self) -> list[Part]:
        ticked = [part for part, box in self.boxes.items() if box.isChecked()]
        return ticked + ([Part.SAMPLES] if self.sample_count() and self._models else [])

    def _model_list(self) -> QListWidget:
        made, project = QListWidget(), self._project
        made.setAccessibleName("Models to export")
        made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for model in self._models:
            starred = model is project.recommended
            item = QListWidgetItem(
                model.name + ("  (best simple formula)" if starred and bool(model.distribution.spec) else ""),
                made,
            )
            # Combined has no formula to take away, so the starred one goes with it.
            companion = starred and model.refittable and project.selected is project.leading
            ticked = model is project.selected or model.key in project.overlaid or companion
            item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        made.setFixedHeight(max(made.sizeHintForRow(0), 0) * min(made.count(), _ROWS_IN_VIEW) + 8)
        return made

    def _arrange(self) -> None:
        about_models = panel(
            column(Label("Models", "heading"), self.list, form(("Random samples", self.count)), self.together)
        )
        self.sheets = Fold("Sheets", column(*self.boxes.values(), margin=4), opened=not self._models)
        self.remark.setFixedWidth(380)
        self.setLayout(column(about_models, self.remark, self.sheets, self.buttons, margin=12, spacing=8))
        about_models.setVisible(bool(self._models))
        if layout := self.layout():
            layout.setSizeConstraint(layout.SizeConstraint.SetFixedSize)

    def _check(self) -> None:
        problem = self._problem()
        self.export.setEnabled(not problem)
        first, *others = self._project.samples.variables
        self.together.setEnabled(len(self.models()) > 1 and not (others or first.distribution))
        set_look(self.remark, "error" if problem else "muted")
        self.remark.setText(problem or self._description())

    def _problem(self) -> str:
        count, parts = self.sample_count(), self.parts()
        columns = len(self._project.samples.variables)
        most = MOST_VALUES // max(columns if columns > 1 else len(self.models()), 1)
        if count is None or count > most:
            return f"The number of samples must be a whole number from 0 to {words.number(most)}."
        if not self.models() and not {Part.INVENTORY, Part.RANKING, Part.DATA} & set(parts):
            return "Tick at least one model." if self._models else "Tick the inventory plan."
        return "" if set(parts) - {Part.ABOUT} else "Tick at least one sheet."

    def _description(self) -> str:
        plain = "The workbook uses ordinary formulas, and needs no add-in."
        if Part.SAMPLES not in self.parts():
            return plain
        return f"{plain} Samples: {self._project.samples.description}, as set on the Samples tab."
