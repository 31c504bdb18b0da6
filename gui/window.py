"""The main window. It opens at once, and loads the fitting code and the pages behind the welcome screen."""

import gc
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QByteArray, QSize, QUrl
from PySide6.QtGui import QCloseEvent, QDesktopServices, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from engine.errors import FractileError
from engine.preload import load_fitting_code
from gui import faults, preferences, recovery, theme
from gui.menus import Menus
from gui.pages.titles import PAGES
from gui.status import StatusBar
from gui.tasks import Tasks
from gui.welcome import Welcome
from gui.widgets.banner import Banner
from gui.widgets.layout import column, panel

if TYPE_CHECKING:
    from gui.documents import Documents
    from gui.session import Session
    from gui.workspace import Workspace

# The title bar and borders come on top of a window's size, and must fit on a small screen too.
_FRAME = QSize(16, 48)


def _load_the_rest() -> None:
    for module in ("gui.workspace", "gui.documents", "gui.pages.fit"):
        import_module(module)
    load_fitting_code()
    # Otherwise each full collection of garbage goes through the libraries' objects, and stalls the window.
    gc.freeze()


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self._dress()
        theme.current.changed.connect(self._dress)
        self.tasks = Tasks(self)
        self.banner = Banner()
        self.status = StatusBar(self.tasks)
        self.menus = Menus(self, target=self)
        self.welcome = Welcome(self.menus.ways_in, self.menus.open_example, self.open)
        self._views = QStackedWidget()
        self._views.addWidget(self.welcome)
        self.setCentralWidget(panel(column(self.banner, (self._views, 1), margin=4)))
        self.setStatusBar(self.status)
        self.setWindowTitle("Fractile")
        self.setAcceptDrops(True)
        self.resize((self.screen().availableSize() - _FRAME).boundedTo(QSize(1360, 820)))
        self.restoreGeometry(cast(QByteArray, preferences.store().value("geometry", QByteArray())))
        self.tasks.refused.connect(self.banner.tell)
        self.tasks.crashed.connect(self.report_fault)

    def _dress(self) -> None:
        self.setStyleSheet(theme.style_sheet())

    @cached_property
    def session(self) -> "Session":
        from gui.session import Session

        session = Session(self.tasks, self)
        session.changed.connect(self._follow_session)
        session.announced.connect(self.status.announce)
        session.page_wanted.connect(self.show_page)
        return session

    @cached_property
    def documents(self) -> "Documents":
        from gui.documents import Documents

        documents = Documents(self.session, self.banner, self)
        documents.changed.connect(self._follow_session)
        return documents

    @cached_property
    def workspace(self) -> "Workspace":
        from gui.workspace import Workspace

        workspace = Workspace(self.session)
        self._views.addWidget(workspace)
        return workspace

    @property
    def manual_page(self) -> str:
        """The one about what is in view."""
        at_start = self._views.currentWidget() is self.welcome
        return "first-steps.md" if at_start else PAGES[self.workspace.title].manual_page

    def begin(self, file: Path | None) -> None:
        """What follows the first paint."""
        if left := recovery.left_behind():
            actions = {"Recover": lambda: self.documents.recover(left[0]), "Discard": left[0].discard}
            self.banner.tell("Fractile closed last time with work that was not saved.", "note", actions)
        if file:
            self.open(file)
        self.tasks.run("load", "", lambda job: _load_the_rest(), lambda _: None)

    def open(self, path: Path) -> None:
        self.documents.open(path)

    def show_page(self, title: str) -> None:
        self.workspace.show_page(title)
        self._views.setCurrentWidget(self.workspace)

    def report_fault(self, error: BaseException) -> None:
        """Anything that no pane caught. The project is never changed in place, so it can still be saved."""
        if isinstance(error, FractileError):
            self.banner.tell(str(error))
            return
        faults.log.error("Unexpected error", exc_info=error)
        self.banner.tell(
            "Something went wrong inside Fractile, and the last step did not finish. Your work is unharmed, "
            "and you can save it. The details are in the log.",
            actions={"Save": self.menus.save.trigger, "Show the log": self.show_log},
        )

    def show_log(self) -> None:
        self.status.announce(f"The log is {faults.log_file()}")
        QDesktopServices.openUrl(QUrl.fromLocalFile(faults.log_file().parent))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        content = event.mimeData()
        if any(url.isLocalFile() for url in content.urls()) or (content.hasText() and not content.hasUrls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.documents.receive(event.mimeData())

    def paste(self) -> None:
        self.documents.receive(QGuiApplication.clipboard().mimeData())

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._has("session") and not self.documents.may_discard(then=self.close):
            event.ignore()
            return
        self.tasks.close()
        if self._has("documents"):
            self.documents.close()
        preferences.store().setValue("geometry", self.saveGeometry())

    def _has(self, part: str) -> bool:
        return part in vars(self)

    def _follow_session(self) -> None:
        self.menus.follow(self.session)
        self.setWindowTitle(f"{self.documents.name.replace('[*]', '[*][*]')}[*] – Fractile")
        self.setWindowModified(self.session.history.unsaved)
        if self._views.currentWidget() is self.welcome and (
            self.session.project.workbook or self.session.project.models
        ):
            self._views.setCurrentWidget(self.workspace)
