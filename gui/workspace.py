"""The tabs, and under them the data pane beside the page in view."""

from importlib import import_module

from PySide6.QtWidgets import QSplitter, QTabBar, QWidget

from gui import preferences
from gui.pages.titles import PAGES
from gui.panes.data import DataPane
from gui.session import Session
from gui.widgets.layout import column, panel


class Workspace(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._pages: dict[str, QWidget] = {}
        self._holder = column()
        self.data_pane = DataPane(session)
        self.tabs = QTabBar()
        self.tabs.setAccessibleName("Pages")
        self.tabs.setExpanding(False)
        for title in PAGES:
            self.tabs.addTab(title)
        splitter = QSplitter()
        splitter.addWidget(self.data_pane)
        splitter.addWidget(panel(self._holder))
        splitter.setStretchFactor(1, 1)
        splitter.setChildrenCollapsible(False)
        splitter.setSizes([270, 1000])
        preferences.remember_splitter(splitter, "workspace")
        self.setLayout(column(self.tabs, (splitter, 1), spacing=0))
        self.tabs.currentChanged.connect(self._arrange)
        session.changed.connect(self._arrange)
        self._arrange()

    @property
    def title(self) -> str:
        return list(PAGES)[self.tabs.currentIndex()]

    def page(self, title: str) -> QWidget:
        if title not in self._pages:
            module, name = PAGES[title].path.split(".")
            self._pages[title] = getattr(import_module(f"gui.pages.{module}"), name)(self._session)
            self._pages[title].hide()
            self._holder.addWidget(self._pages[title])
        return self._pages[title]

    def show_page(self, title: str) -> None:
        self.tabs.setCurrentIndex(list(PAGES).index(title))

    def _arrange(self) -> None:
        wanted = self.page(self.title)
        for page in self._pages.values():
            if page is not wanted:
                page.hide()
        self.data_pane.setVisible(PAGES[self.title].shows_data and self._session.project.workbook is not None)
        wanted.show()
