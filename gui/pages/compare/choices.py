"""What to draw from, and which methods to compare."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from engine.assessment.method_study.presets import Preset, presets
from engine.assessment.method_study.study import Contender, MethodStudy, contenders_for
from engine.errors import FractileError
from engine.families.base import Distribution
from engine.project.model import Model
from engine.project.project import Project
from gui.widgets.choice import Choice
from gui.widgets.layout import column, form
from gui.widgets.number_box import NumberBox, parse_number
from gui.widgets.text import Label, menu_text, tooltip

_OWN = ""
_TICKED_AT_FIRST = 3
_USUAL_SIZE, _USUAL_REPEATS = 50, 100


class StudyChoices(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._project = Project()
        self._models: list[Model] = []
        self._contenders: tuple[Contender, ...] = ()
        self._source_was_chosen = False
        self.ticks: list[QCheckBox] = []
        self.source = Choice(name="Study")
        self.truth = Choice(name="True model")
        self.size_box = self._box("Values in each", "How many values each sample has.")
        self.repeats = self._box(
            "Samples", "How many samples to draw. More take longer, and are more telling."
        )
        self.percentile = self._box("Percentile", "The percentile, from 0 to 100, to judge the methods by.")
        self.about = Label(look="muted", wrap=True)
        self._tick_list = column(spacing=2)
        numbers = form(
            ("Samples", self.repeats), ("Values in each", self.size_box), ("Percentile", self.percentile)
        )
        self.setLayout(
            column(
                Label("Study", "heading"),
                self.source,
                self.about,
                Label("Draw from", "heading"),
                self.truth,
                numbers,
                Label("Refit by", "heading"),
                self._tick_list,
            )
        )
        self.source.chosen.connect(self._choose_source)
        self.truth.chosen.connect(self._show_contenders)

    def follow(self, project: Project) -> None:
        """Offer the project's models. Until the user picks a study, their own model is the one offered."""
        self._project = project
        models = [model for model in project.models if model.distribution.spec]
        if self.source.count() and [(m.key, m.distribution) for m in models] == [
            (m.key, m.distribution) for m in self._models
        ]:
            return
        self._models, source = models, self.source.value()
        own = [(_OWN, "One of my models")] if models else []
        self.source.set_options([*own, *((key, preset.title) for key, preset in presets().items())])
        if self._source_was_chosen and source:
            self.source.set_value(source)
        else:
            self.source.setCurrentIndex(0)
            self._show_source()

    def study(self) -> MethodStudy:
        contenders = tuple(
            c for c, tick in zip(self._contenders, self.ticks, strict=True) if tick.isChecked()
        )
        size, repeats, percentile = (_number(box) for box in (self.size_box, self.repeats, self.percentile))
        return MethodStudy(
            self._truth(), contenders, round(size), round(repeats), percentile / 100, self._project.seed
        )

    def _preset(self) -> Preset | None:
        return presets().get(self.source.value())

    def _truth(self) -> Distribution:
        preset, index = self._preset(), self.truth.currentIndex()
        return preset.truths[index][1] if preset else self._models[index].distribution

    def _choose_source(self) -> None:
        self._source_was_chosen = True
        self._show_source()

    def _show_source(self) -> None:
        project, preset = self._project, self._preset()
        if preset:
            self.truth.set_options(enumerate(label for label, _ in preset.truths))
            self.truth.setCurrentIndex(0)
            numbers = preset.sizes[0], min(preset.repeats, 2 * _USUAL_REPEATS), preset.probability
        else:
            self.truth.set_options(enumerate(model.name for model in self._models))
            self.truth.setCurrentIndex(
                self._models.index(project.selected) if project.selected in self._models else 0
            )
            size = min(max(round(project.ranking.sample.size), 5), 1000) if project.ranking else _USUAL_SIZE
            numbers = size, _USUAL_REPEATS, project.query.probability or project.markers[1]
        self.about.setText(preset.finding if preset else "Suppose that one of your models were the truth.")
        self.size_box.set_value(numbers[0])
        self.repeats.set_value(numbers[1])
        self.percentile.set_value(100 * numbers[2])
        self._show_contenders()

    def _show_contenders(self) -> None:
        preset = self._preset()
        contenders = preset.contenders if preset else contenders_for(self._truth())
        if contenders != self._contenders:
            for tick in self.ticks:
                tick.hide()
                tick.deleteLater()
            self._contenders = contenders
            self.ticks = [QCheckBox(menu_text(contender.label)) for contender in contenders]
            for index, tick in enumerate(self.ticks):
                tick.setChecked(preset is not None or index < _TICKED_AT_FIRST)
                tick.clicked.connect(self.changed)
                self._tick_list.addWidget(tick)
        self.changed.emit()

    def _box(self, name: str, tip: str) -> NumberBox:
        box = NumberBox(name)
        box.setToolTip(tooltip(tip))
        box.textEdited.connect(self.changed)
        return box


def _number(box: NumberBox) -> float:
    value = parse_number(box.text())
    if value is None:
        raise FractileError(f"'{box.accessibleName()}' must be a number.")
    return value
