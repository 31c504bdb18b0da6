"""The open project, and the one route by which it changes."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtCore import QObject, Signal

from engine.assessment.fit import Fit
from engine.assessment.selection.ranking import Failure
from engine.data.sample import Sample
from engine.inventory.cache import Cache
from engine.notices import Notice
from engine.project.analysis import Results, analyse, same_data, without_stale_results
from engine.project.comparison import prepare
from engine.project.history import History
from engine.project.holidays import following_holidays, with_holidays
from engine.project.model import Model, ranked_model
from engine.project.project import Project
from engine.project.revisions import reading_notices
from engine.project.scores import provisional_rank, score
from engine.reading import Extraction, extract
from gui.tasks import Job, Result, Tasks


class Session(QObject):
    """Panes show `project` and what follows from it, call `change` or `commit`, and redraw on `changed`.

    Whenever the data or the settings change, the session reads and fits again by itself.
    """

    changed = Signal()
    arrived = Signal()  # one more of `early_models` while a ranking runs
    announced = Signal(str)  # good news, such as "Saved", for the status bar
    cautioned = Signal(str)  # a warning that must stay until it is dismissed
    heeded = Signal()  # the user has acted on it
    page_wanted = Signal(str)
    reload_wanted = Signal()

    def __init__(self, tasks: Tasks, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.tasks = tasks
        self.history = History(Project())
        self.cache = Cache()
        self.extraction: Extraction | None = None  # None while it is being read, or if that failed
        self.problem = ""  # why there is no ranking, where none is on its way
        self.stopped = False
        self.early_models: list[Model] = []
        self._early_sample: Sample | None = None
        self._channels_on_sample = {"extract", "rank"}

    @property
    def project(self) -> Project:
        return self.history.project

    @property
    def sample(self) -> Sample | None:
        """The data being fitted, with their rounding settled."""
        return self.project.ranking.sample if self.project.ranking else self._early_sample

    @property
    def shown_model(self) -> Model | None:
        """The selected model, or while a ranking runs, the best so far."""
        project = self.project
        early = next((model for model in self.early_models if model.key == project.selected_key), None)
        return project.model(project.selected_key) or early or next(iter(self.early_models), project.selected)

    @property
    def working(self) -> bool:
        return self.tasks.busy("extract") or self.tasks.busy("rank")

    @property
    def reading_notices(self) -> tuple[Notice, ...]:
        return reading_notices(self.project, self.extraction) if self.extraction else ()

    def start(
        self,
        project: Project,
        saved: bool = True,
        extraction: Extraction | None = None,
        cache: Cache | None = None,
    ) -> None:
        """Begin on another project, with nothing to undo."""
        self.history, self.cache = History(project, saved), cache or Cache()
        self.extraction = extraction
        self.resume()

    def change(self, label: str, **fields: Any) -> None:
        """Set some of the project's fields, as one step that Undo names by `label`."""
        if any(getattr(self.project, name) != value for name, value in fields.items()):
            self.commit(label, replace(self.project, **fields))

    def commit(self, label: str, project: Project) -> None:
        """Move to a project made by `engine.project.edits`, as one step."""
        old = self.project
        self.history.push(label, without_stale_results(old, following_holidays(old, project)))
        self._follow(old)

    def set_holidays(self, holidays: tuple[date, ...]) -> None:
        self.commit("Change the holidays", with_holidays(self.project, holidays))

    def select(self, key: str) -> None:
        """Looking at another model is saved with the project, but is no step to undo."""
        self.history.amend(replace(self.project, selected_key=key))
        self.changed.emit()

    def show_item(self, name: str) -> None:
        """Show another item of the plan. That is no step to undo, and nothing to save."""
        self.history.amend(replace(self.project, shown_item=name))
        self.changed.emit()

    def run_on_sample(
        self,
        channel: str,
        label: str,
        work: Callable[[Job], Result],
        on_done: Callable[[Result], None],
        on_error: Callable[[str], None] | None = None,
    ) -> None:
        """Run work that is void once the data or the settings change, and drop it then."""
        self._channels_on_sample.add(channel)
        self.tasks.run(channel, label, work, on_done, on_error)

    def undo(self) -> None:
        old = self.project
        self.history.undo()
        self._follow(old)

    def redo(self) -> None:
        old = self.project
        self.history.redo()
        self._follow(old)

    def resume(self) -> None:
        """Work out whatever the project still lacks, as after Cancel."""
        for channel in self._channels_on_sample:
            self.tasks.drop(channel)
        self.problem, self.stopped, self.early_models, self._early_sample = "", False, [], None
        project = self.project
        workbook, selection = project.workbook, project.selection
        if workbook and selection and self.extraction is None:
            self._run("extract", "Reading", lambda job: extract(workbook, selection, job), self._extracted)
        elif self.extraction and project.ranking is None:
            sample = self.extraction.sample
            self._run("rank", "Fitting", lambda job: self._analyse(project, sample, job), self._ranked)
        self.changed.emit()

    def _follow(self, old: Project) -> None:
        new = self.project
        if not same_data(old, new):
            self.extraction = None
        inputs_changed = not same_data(old, new) or old.settings != new.settings
        if inputs_changed or (old.ranking is None) != (new.ranking is None):
            self.resume()
        else:
            self.changed.emit()

    def _run(self, channel: str, label: str, work: Any, on_done: Any) -> None:
        self.tasks.run(channel, label, work, on_done, on_error=self._failed, on_cancel=self._cancelled)

    def _analyse(self, project: Project, sample: Sample, job: Job) -> Results:
        def report(result: Fit | Failure) -> None:
            if isinstance(result, Fit):
                model = ranked_model(result)
                score(model)
                job.post(self._add_early, model)

        sample = sample.with_resolution(project.settings.resolution)
        prepare(sample)
        job.post(self._show_early, sample)
        results = analyse(project, sample, job, report)
        for model in results.into(project).models:
            score(model)
        return results

    def _show_early(self, sample: Sample) -> None:
        self._early_sample = sample
        self.changed.emit()

    def _add_early(self, model: Model) -> None:
        self.early_models = sorted([*self.early_models, model], key=provisional_rank)
        self.arrived.emit()

    def _extracted(self, extraction: Extraction) -> None:
        self.extraction = extraction
        self.resume()

    def _ranked(self, results: Results) -> None:
        self.early_models = []
        self.history.amend(results.into(self.project))
        self.changed.emit()

    def _failed(self, reason: str) -> None:
        self.problem = reason
        self.changed.emit()

    def _cancelled(self) -> None:
        self.stopped = True
        self.changed.emit()
