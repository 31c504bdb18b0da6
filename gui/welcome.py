"""What the window shows before there is anything to work on."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QBoxLayout, QPushButton, QWidget

from gui import preferences
from gui.examples import EXAMPLES, Example
from gui.widgets.layout import button, column, panel, row
from gui.widgets.text import Label, menu_text

_MOST_RECENT_FILES = 4


class Welcome(QWidget):
    def __init__(
        self,
        ways_in: dict[str, QAction],
        open_example: Callable[[Example], None],
        open_file: Callable[[Path], None],
    ) -> None:
        super().__init__()
        self.buttons: dict[str, QPushButton] = {}
        ways = row(spacing=10)
        for index, (text, action) in enumerate(ways_in.items()):
            self.buttons[text] = button(text, action.trigger, primary=index == 0)
            self.buttons[text].setMinimumHeight(44)
            ways.addWidget(self.buttons[text], 1)
        examples = [self._link(each.title, each.about, partial(open_example, each)) for each in EXAMPLES]
        recent = [
            self._link(path.name, path.parent.name, partial(open_file, path))
            for path in preferences.recent_files()[:_MOST_RECENT_FILES]
        ]
        content = column(
            column(
                Label("Fractile", "title"),
                Label("Turn a column of numbers into a model, or a stock ledger into today's orders."),
            ),
            column(
                ways,
                Label("Or drop a spreadsheet anywhere on this window. Your file is never changed.", "muted"),
            ),
            column(Label("Try an example", "heading"), *examples, spacing=2),
            *([column(Label("Recent files", "heading"), *recent, spacing=2)] if recent else []),
            spacing=22,
        )
        self.setLayout(column(None, row(None, panel(content), None), None, margin=12))

    def _link(self, title: str, about: str, action: Callable[[], None]) -> QBoxLayout:
        def shortened(text: str, width: int) -> str:
            return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, width)

        link = self.buttons[title] = button(menu_text(shortened(title, width=300)), action, title)
        link.setProperty("look", "link")
        link.setCursor(Qt.CursorShape.PointingHandCursor)
        return row(link, Label(shortened(about, width=380), "muted"), None)
