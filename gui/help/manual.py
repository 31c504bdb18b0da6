"""The manual, read offline."""

import re
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from gui import theme
from gui.widgets.layout import row
from resources import FOLDER

_CONTENTS = "README.md"
_PICTURE_WIDTH = 740


def manual_folder() -> Path:
    """An installed program carries the manual among its resources; a checkout has it in docs."""
    return FOLDER / "manual" if (FOLDER / "manual").is_dir() else FOLDER.parent / "docs"


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class _Reader(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        picture = QImage(str(manual_folder() / QUrl(name).path()))
        width = round(min(picture.width(), _PICTURE_WIDTH) * self.devicePixelRatio())
        picture = (
            picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation) if width else picture
        )
        picture.setDevicePixelRatio(self.devicePixelRatio())
        return picture


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        contents = (manual_folder() / _CONTENTS).read_text(encoding="utf-8")
        self.pages = {file: title for title, file in re.findall(r"\[([^]]+)\]\(([\w/-]+\.md)\)", contents)}
        self.contents = QListWidget()
        self.contents.setAccessibleName("Contents")
        self.contents.addItems(list(self.pages.values()))
        self.contents.setSpacing(2)
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.reader = _Reader()
        self.reader.setAccessibleName("Manual")
        self.reader.setOpenLinks(False)
        self.reader.document().setDocumentMargin(16)
        self.setLayout(row(self.contents, (self.reader, 1), margin=6))
        self.setWindowTitle("Fractile manual")
        self.resize(1040, 660)
        self.contents.currentRowChanged.connect(self._show_page)
        self.reader.anchorClicked.connect(self.go_to)

    def go_to(self, link: QUrl) -> None:
        # A link is relative to its own page's folder, and no two pages share a name.
        names = [Path(page).name for page in self.pages]
        if Path(link.path()).name in names:
            self.contents.setCurrentRow(names.index(Path(link.path()).name))
        block = self.reader.document().begin()
        while link.fragment() and block.isValid():
            if block.blockFormat().headingLevel() and _anchor(block.text()) == link.fragment():
                top = self.reader.document().documentLayout().blockBoundingRect(block).top()
                self.reader.verticalScrollBar().setValue(round(top))
            block = block.next()

    def _show_page(self, index: int) -> None:
        self.reader.setMarkdown((manual_folder() / list(self.pages)[index]).read_text(encoding="utf-8"))
        self._space_out()

    def _space_out(self) -> None:
        """Qt sets Markdown tightly, and lets code run off the page."""
        document = self.reader.document()
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(4)
                look.setBorderBrush(theme.colour("line"))
                frame.setFormat(look)
        block = document.begin()
        while block.isValid():
            look_of_block = block.blockFormat()
            if look_of_block.headingLevel():
                look_of_block.setTopMargin(16)
                look_of_block.setBottomMargin(6)
            if look_of_block.nonBreakableLines():
                look_of_block.setNonBreakableLines(False)
                look_of_block.setBackground(theme.colour("window"))
            QTextCursor(block).setBlockFormat(look_of_block)
            block = block.next()


def show_manual(window: QWidget, page: str = "first-steps.md") -> Manual:
    manual = window.findChild(Manual) or Manual(window)
    manual.go_to(QUrl(page))
    manual.show()
    manual.raise_()
    return manual
