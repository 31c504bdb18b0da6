"""Opening, saving and reloading, so that no work is lost on the way."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, QTimer, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from engine.project.analysis import same_data
from engine.project.opening import Opened, from_workbook, open_file
from engine.project.project import Project
from engine.project.reloading import Reloaded, reload_files
from engine.project.remembering import to_remember
from engine.project.revisions import SAVED_FITS
from engine.project.storage import load_project, save_project
from engine.reading import read_pasted
from engine.words import listed
from gui import faults, preferences
from gui.dialogs.remembered import RememberedAnswers
from gui.recovery import SafetyCopy
from gui.session import Session
from gui.tasks import Job
from gui.widgets import clipboard, file_dialogs, questions
from gui.widgets.banner import Banner

_SAFETY_COPY_MILLISECONDS = 2000
Answer = QMessageBox.StandardButton


def _first_page(opened: Opened) -> str:
    return "Inventory" if opened.for_planner or opened.project.inventory.is_set else "Fit"


class Documents(QObject):
    changed = Signal()  # the name, or whether the work is saved

    def __init__(self, session: Session, banner: Banner, window: QWidget) -> None:
        super().__init__(window)
        self.path: Path | None = None
        self._session, self._banner, self._window = session, banner, window
        self._copy = SafetyCopy()
        self._copied: object = None
        self._copy_timer = QTimer(self, singleShot=True, interval=_SAFETY_COPY_MILLISECONDS)
        self._copy_timer.timeout.connect(self._keep_safety_copy)
        session.changed.connect(self._plan_safety_copy)
        session.cautioned.connect(lambda text: banner.tell(text, "caution"))
        session.heeded.connect(banner.hide)
        self._answers: object = None
        self._remembered: dict[str, str] = {}
        session.changed.connect(self._remember_answers)
        session.reload_wanted.connect(self.reload)
        self._plan_safety_copy()

    @property
    def name(self) -> str:
        workbook = self._session.project.workbook
        return self.path.name if self.path else workbook.name if workbook else "Untitled"

    def choose_and_open(self) -> None:
        if paths := file_dialogs.files_to_open(
            self._window, "Open", f"{file_dialogs.SPREADSHEETS} *.fractile"
        ):
            self.open(paths[0], more=paths[1:])

    def choose_and_open_folder(self) -> None:
        if path := file_dialogs.folder_to_open(self._window, "Open a folder of exports"):
            self.open(path)

    def show_remembered(self) -> RememberedAnswers:
        dialog = RememberedAnswers(self._window)
        dialog.show()
        return dialog

    def open(
        self,
        path: Path,
        page: str | None = None,
        prepare: Callable[[Project], Project] | None = None,
        more: Sequence[Path] = (),
    ) -> None:
        """`page` and `prepare` are given for an example, which stays out of the recent files."""
        memory = {} if page else preferences.remembered_answers()

        def read(job: Job) -> Opened:
            opened = open_file(path, job, more, memory)
            return replace(opened, project=prepare(opened.project)) if prepare else opened

        def arrive(opened: Opened) -> None:
            if page is None and not more:
                preferences.remember_file(path)
            self._offer(opened, saved=True, page=page or _first_page(opened))

        self._load(f"Opening {path.name}", read, arrive)

    def receive(self, content: QMimeData) -> None:
        """Open what was dropped or pasted: files, a folder, or cells."""
        if local := [url.toLocalFile() for url in content.urls() if url.isLocalFile()] if content else []:
            self.open(Path(local[0]), more=list(map(Path, local[1:])))
        elif content and (text := content.text()).strip():
            arrive = partial(self._offer, saved=False, page="Fit")
            markups = clipboard.markups(content)
            self._load("Reading", lambda job: from_workbook(read_pasted(text, markups, job), job), arrive)
        else:
            self._banner.tell(
                "There is nothing to paste. Copy a column of numbers in your spreadsheet first."
            )

    def start_afresh(self) -> None:
        self._offer(Opened(Project()), saved=True, page="Fit")

    def recover(self, copy: SafetyCopy) -> None:
        def adopt(opened: Opened) -> None:
            self._adopt(opened, saved=False, page=_first_page(opened))
            # The old copy goes on as this window's own, so that there is no moment without one.
            self._copy.discard()
            self._copy = copy
            copy.claim()

        def arrive(opened: Opened) -> None:
            if self.may_discard(then=partial(adopt, opened)):
                adopt(opened)

        self._load("Recovering", lambda job: Opened(load_project(copy.path, job)), arrive)

    def reload(self) -> None:
        old = self._session.project
        if not old.source_files:
            return
        names = listed(dict.fromkeys(Path(file).name for file in old.source_files))

        def arrive(reloaded: Reloaded) -> None:
            project = self._session.project
            if project.workbook is not old.workbook:
                return
            if not (same_data(project, old) and project.inventory == old.inventory):
                self.reload()  # the choices changed while the files were read
                return
            if "Reload" in self._banner.buttons:
                self._banner.hide()
            self._session.commit("Reload", reloaded.into(project))
            self._session.announced.emit(f"Reloaded {names}.")
            if reloaded.notices:
                self._banner.tell(" ".join(reloaded.notices), "caution")

        self._session.tasks.run(
            "open", f"Reloading {names}", partial(reload_files, old, cache=self._session.cache), arrive
        )

    def save(self, then: Callable[[], object] = lambda: None) -> None:
        if self.path:
            self.save_to(self.path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Callable[[], object] = lambda: None) -> None:
        stem = Path(self.name).stem
        if path := file_dialogs.file_to_save(
            self._window, "Save project", stem, {".fractile": "Fractile project"}
        ):
            self.save_to(path, then)

    def save_to(self, path: Path, then: Callable[[], object] = lambda: None) -> None:
        history = self._session.history
        project, state = history.project, history.state

        def saved(_: None) -> None:
            history.mark_saved(state)
            preferences.remember_file(path)
            if history is self._session.history:
                self.path = path
            self._session.announced.emit(f"Saved {path.name}.")
            self._plan_safety_copy()
            self.changed.emit()
            then()

        self._session.tasks.run("save", "Saving", partial(save_project, project, path), saved)

    def may_discard(self, then: Callable[[], object]) -> bool:
        """Whether the open work may go now. If the user wants it saved first, `then` follows the save."""
        if not self._session.history.unsaved:
            return True
        question = f"Save your work on {self.name} as a project?"
        answer = questions.ask(self._window, question, Answer.Save | Answer.Discard | Answer.Cancel)
        if answer == Answer.Save:
            self.save(then)
        return answer == Answer.Discard

    def close(self) -> None:
        self._copy_timer.stop()
        self._copy.discard()

    def _load(self, label: str, work: Callable[[Job], Opened], arrive: Callable[[Opened], None]) -> None:
        self._session.tasks.run("open", label, work, arrive)

    def _offer(self, opened: Opened, saved: bool, page: str, insisted: bool = False) -> None:
        """Replace the open work with a file that has been read, after asking about anything unsaved."""
        again = partial(self._offer, opened, saved, page, insisted=True)
        current: Project = self._session.project
        if opened.problem and not insisted and (current.workbook or current.has_results):
            self._banner.tell(
                f"{opened.problem} Your open work is as it was.", actions={"Open it anyway": again}
            )
        elif self.may_discard(then=again):
            self._adopt(opened, saved, page)

    def _adopt(self, opened: Opened, saved: bool, page: str) -> None:
        if self._banner.property("look") != "note":
            self._banner.hide()
        self.path = opened.project_file
        self._session.start(opened.project, saved, opened.extraction, opened.cache)
        self._session.page_wanted.emit(page)
        actions: dict[str, Callable[[], object]] = {"Reload": self.reload} if opened.outdated else {}
        if any(notice.code == SAVED_FITS for notice in opened.revised):
            actions["Fit again"] = partial(self._session.change, "Fit again", ranking=None)
        if said := " ".join([opened.outdated, *opened.revised]).strip():
            self._banner.tell(said, "caution", actions)

    def _remember_answers(self) -> None:
        """What the user says is kept under the table's headings. Merely opening a project says nothing."""
        project, history = self._session.project, self._session.history
        inputs = project.inventory
        tables = (project.selection, inputs.demand_table, inputs.order_table, inputs.portfolio.item_table)
        answers = [(table.answers, table if table.answers else None) if table else () for table in tables]
        now = (history, answers, inputs.lead_time, inputs.policy.review_days)
        before, self._answers = self._answers, now
        if now == before:
            return
        known, self._remembered = (
            self._remembered,
            to_remember(project) if any(t and t.answers for t in tables) else {},
        )
        if isinstance(before, tuple) and before[0] is history:
            changed = {key: self._remembered.get(key, "") for key in (*known, *self._remembered)}
            if changed := {key: text for key, text in changed.items() if text != known.get(key, "")}:
                preferences.remember_answers(changed)

    def _plan_safety_copy(self) -> None:
        if not self._session.history.unsaved:
            self._session.tasks.drop("safety copy")
            self._copy.discard()
            self._copied = None
        elif not self._copy_timer.isActive():
            self._copy_timer.start()

    def _keep_safety_copy(self) -> None:
        tasks, history = self._session.tasks, self._session.history
        if tasks.busy("safety copy"):
            self._copy_timer.start()
        elif history.unsaved and history.state is not self._copied and self._copy.claim():
            self._copied = history.state
            write = partial(save_project, history.project, self._copy.path)
            tasks.run("safety copy", "", write, lambda _: None, on_error=faults.log.warning)
