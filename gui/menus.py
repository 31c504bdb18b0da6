"""The menu bar and the toolbar."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QShortcut
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from gui import preferences, theme
from gui.examples import EXAMPLES, Example
from gui.pages.titles import PAGES
from gui.status import StatusBar
from gui.tasks import Tasks
from gui.widgets.layout import button, panel, row
from gui.widgets.text import menu_text

if TYPE_CHECKING:
    from gui.documents import Documents
    from gui.session import Session
    from gui.workspace import Workspace

Key = QKeySequence.StandardKey


class Target(Protocol):
    """What the menus act on."""

    tasks: Tasks
    status: StatusBar

    @property
    def session(self) -> "Session": ...
    @property
    def documents(self) -> "Documents": ...
    @property
    def workspace(self) -> "Workspace": ...
    @property
    def manual_page(self) -> str: ...
    def open(self, path: Path) -> None: ...
    def paste(self) -> None: ...
    def show_page(self, title: str) -> None: ...
    def show_log(self) -> None: ...


def _add(menu: QMenu, text: str, act: Callable[[], object], *keys: QKeySequence.StandardKey | str) -> QAction:
    action = menu.addAction(text)
    sequences = (
        QKeySequence.keyBindings(key) if isinstance(key, Key) else [QKeySequence(key)] for key in keys
    )
    action.setShortcuts(list({each.toString(): each for some in sequences for each in some}.values()))
    action.triggered.connect(lambda: act())
    return action


class Menus:
    """What these act on is imported on first use, to keep the start quick."""

    def __init__(self, window: QMainWindow, target: Target) -> None:
        self._window, self._target = window, target
        self._add_file_menu(window.menuBar().addMenu("&File"))
        self._add_edit_menu(window.menuBar().addMenu("&Edit"))
        self._add_view_menu(window.menuBar().addMenu("&View"))
        self._add_help_menu(window.menuBar().addMenu("&Help"))
        self._add_toolbar()
        QShortcut(QKeySequence(Qt.Key.Key_Escape), window).activated.connect(target.tasks.cancel)
        for action in (self.save, self.save_as, self.reload, self.export, self.report, self.undo, self.redo):
            action.setEnabled(False)
        self.ways_in = {
            "Open a spreadsheet…": self.open,
            "Paste numbers": self.paste,
            "I have no data…": self.no_data,
            "Set reorder points": self.pages["Inventory"],
        }

    def follow(self, session: "Session") -> None:
        history, project = session.history, session.project
        for action, verb, label in (
            (self.undo, "&Undo", history.undo_label),
            (self.redo, "&Redo", history.redo_label),
        ):
            action.setText(f"{verb} {menu_text(label or '')}".strip())
            action.setEnabled(label is not None)
        for action in (self.save, self.save_as):
            action.setEnabled(True)
        for action in (self.export, self.report):
            action.setEnabled(project.has_results)
        self.reload.setEnabled(bool(project.source_files))

    def open_example(self, example: Example) -> None:
        self._target.documents.open(example.path, example.page, example.prepare)

    def _add_file_menu(self, menu: QMenu) -> None:
        target = self._target
        self.open = _add(menu, "&Open…", lambda: target.documents.choose_and_open(), Key.Open)
        self.open_folder = _add(menu, "Open a &folder…", lambda: target.documents.choose_and_open_folder())
        self.recent = menu.addMenu("Open &recent")
        menu.aboutToShow.connect(self._list_recent_files)
        self.examples = menu.addMenu("E&xamples")
        for example in EXAMPLES:
            _add(self.examples, f"{example.title}: {example.about}", partial(self.open_example, example))
        self.no_data = _add(menu, "I have &no data…", self._ask_for_facts, "Ctrl+N")
        self.reload = _add(menu, "Re&load the source files", lambda: target.documents.reload(), "F5")
        self.remembered = _add(menu, "Re&membered answers…", lambda: target.documents.show_remembered())
        self.close = _add(menu, "&Close", lambda: target.documents.start_afresh(), "Ctrl+W")
        menu.addSeparator()
        self.save = _add(menu, "&Save project", lambda: target.documents.save(), Key.Save)
        self.save_as = _add(menu, "Save project &as…", lambda: target.documents.save_as(), "Ctrl+Shift+S")
        menu.addSeparator()
        self.export = _add(menu, "&Export to Excel…", self._export_workbook, "Ctrl+E")
        self.report = _add(menu, "Export a &PDF report…", self._export_report, "Ctrl+P")
        menu.addSeparator()
        _add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _add_edit_menu(self, menu: QMenu) -> None:
        target = self._target
        self.undo = _add(menu, "&Undo", lambda: target.session.undo(), Key.Undo)
        self.redo = _add(menu, "&Redo", lambda: target.session.redo(), Key.Redo, "Ctrl+Y")
        menu.addSeparator()
        self.paste = _add(menu, "&Paste as new data", target.paste, Key.Paste)

    def _add_view_menu(self, menu: QMenu) -> None:
        self.pages = {
            title: _add(menu, title, partial(self._target.show_page, title), f"Ctrl+{number}")
            for number, title in enumerate(PAGES, start=1)
        }
        menu.addSeparator()
        themes, group = menu.addMenu("&Theme"), QActionGroup(menu)
        for choice, label in theme.CHOICES.items():
            action = group.addAction(_add(themes, label, partial(theme.choose, choice)))
            action.setCheckable(True)
            action.setChecked(choice == theme.chosen())

    def _add_help_menu(self, menu: QMenu) -> None:
        self.manual = _add(menu, "&Manual", self._show_manual, "F1")
        self.diagnostics = _add(menu, "Copy &diagnostics", self._copy_diagnostics)
        _add(menu, "Show the &log", self._target.show_log)
        self.about = _add(menu, "&About Fractile", self._show_about)

    def _add_toolbar(self) -> None:
        bar = QToolBar("Main")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        for action, text in (
            (self.open, "Open"),
            (self.paste, "Paste"),
            (self.examples.menuAction(), "Examples"),
        ):
            action.setIconText(text)
            bar.addAction(action)
        examples = bar.widgetForAction(self.examples.menuAction())
        assert isinstance(examples, QToolButton)
        examples.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        for action, text in (
            (self.no_data, "I have no data"),
            (self.save, "Save"),
            (self.undo, "Undo"),
            (self.redo, "Redo"),
        ):
            if action in (self.save, self.undo):
                bar.addSeparator()
            action.setIconText(text)
            bar.addAction(action)
        self.export_button = button("Export to Excel", self.export.trigger, primary=True)
        self.export.enabledChanged.connect(self.export_button.setEnabled)
        bar.addWidget(panel(row(None, self.export_button)))
        self._window.addToolBar(bar)

    def _list_recent_files(self) -> None:
        self.recent.clear()
        for path in preferences.recent_files():
            _add(self.recent, menu_text(str(path)), partial(self._target.open, path))
        self.recent.setEnabled(not self.recent.isEmpty())

    def _ask_for_facts(self) -> None:
        from gui.dialogs.no_data import NoDataDialog

        dialog = NoDataDialog(self._target.session, self._window)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(partial(self._target.show_page, "Fit"))
        dialog.open()

    def _export_workbook(self) -> None:
        from gui.exporting import export_to_excel

        if rows := self._rows_on_show():
            rows.export_all()
            return
        export_to_excel(self._target.session, self._window, self._target.workspace.title == "Inventory")

    def _export_report(self) -> None:
        from gui.exporting import export_pdf

        if rows := self._rows_on_show():
            rows.export_all(as_pdf=True)
            return
        export_pdf(self._target.session, self._window, self._target.workspace.title == "Inventory")

    def _rows_on_show(self) -> Any:
        """The page of columns and groups, if it is in view and has them all."""
        workspace = self._target.workspace
        page: Any = workspace.page(workspace.title) if workspace.title == "Columns and groups" else None
        return page if page and page.export.isEnabled() else None

    def _show_manual(self) -> None:
        from gui.help.manual import show_manual

        show_manual(self._window, self._target.manual_page)

    def _copy_diagnostics(self) -> None:
        from gui.help.about import copy_diagnostics

        copy_diagnostics()
        self._target.status.announce("Diagnostics copied. They hold versions and recent errors.")

    def _show_about(self) -> None:
        from gui.help.about import show_about

        show_about(self._window)
