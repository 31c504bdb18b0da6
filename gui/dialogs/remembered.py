"""The answers that are kept for files with certain headings, to look at and to forget."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QPlainTextEdit, QWidget

from engine.project.remembering import recalled_entry
from gui import preferences
from gui.widgets.layout import button, column, row
from gui.widgets.text import Label

_SUBJECTS = {"data": "Data to fit", "demand": "Demand", "orders": "Orders", "items": "Items"}


class RememberedAnswers(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Remembered answers")
        self.layouts, self.answers = QListWidget(), QPlainTextEdit()
        self.layouts.setAccessibleName("Kinds of file")
        self.layouts.setWordWrap(True)
        self.layouts.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.answers.setAccessibleName("The answers for that kind")
        self.answers.setReadOnly(True)
        self.forget = button("Forget these", self._forget, "The next such file is asked about afresh.")
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        about = Label(
            "A file with the same headings as one of these is read with the same answers.", wrap=True
        )
        lists = row((self.layouts, 2), (self.answers, 3))
        self.setLayout(column(about, (lists, 1), row(self.forget, None, close), margin=10))
        self.resize(720, 380)
        self.finished.connect(self.deleteLater)
        self.layouts.currentRowChanged.connect(self._show)
        self._fill()

    def _fill(self) -> None:
        found = ((key, recalled_entry(text)) for key, text in preferences.remembered_answers().items())
        self._entries = [(key, entry) for key, entry in found if entry][::-1]
        self.layouts.clear()
        self.layouts.addItems(
            [f"{_SUBJECTS[entry.source.SUBJECT]}: {entry.file}" for _, entry in self._entries]
        )
        self.layouts.setCurrentRow(0)
        self._show(self.layouts.currentRow())

    def _show(self, index: int) -> None:
        self.forget.setEnabled(is_chosen := 0 <= index < len(self._entries))
        if not is_chosen:
            self.answers.setPlainText("No answers are kept.")
            return
        key, entry = self._entries[index]
        self.answers.setPlainText("\n\n".join([f"Headings: {key.partition(': ')[2]}", *entry.lines]))

    def _forget(self) -> None:
        preferences.remember_answers({self._entries[self.layouts.currentRow()][0]: ""})
        self._fill()
