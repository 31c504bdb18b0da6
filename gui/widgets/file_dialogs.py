"""Asking for a file. Every file dialog goes through here, and starts in the folder last used."""

from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from gui import preferences
from gui.widgets import questions

SPREADSHEETS = "*.xlsx *.xlsm *.xls *.xlsb *.ods *.csv *.tsv *.txt *.htm *.html *.mht *.xml"


def file_to_open(parent: QWidget, title: str, patterns: str = SPREADSHEETS) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(
        parent, title, str(_folder()), f"Usual files ({patterns});;All files (*)"
    )
    return _remembered(Path(name)) if name else None


def files_to_open(parent: QWidget, title: str, patterns: str = SPREADSHEETS) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(
        parent, title, str(_folder()), f"Usual files ({patterns});;All files (*)"
    )
    return [_remembered(Path(name)) for name in names]


def folder_to_open(parent: QWidget, title: str) -> Path | None:
    if name := QFileDialog.getExistingDirectory(parent, title, str(_folder())):
        preferences.store().setValue("folder", name)
    return Path(name) if name else None


def file_to_save(parent: QWidget, title: str, stem: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` maps each ending, such as ".xlsx", to its name. The answer always has one of those endings."""
    filters = {f"{label} (*{ending})": ending for ending, label in kinds.items()}
    legal = "".join(" " if letter in '<>:"/\\|?*' or letter < " " else letter for letter in stem)[:80].strip()
    proposal = _folder() / f"{legal or 'Fractile'}{next(iter(kinds))}"
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(proposal), ";;".join(filters))
    if not name:
        return None
    path = Path(name)
    if path.suffix.lower() not in kinds:
        path = path.with_name(path.name + filters.get(chosen, next(iter(kinds))))
        # The dialog has only asked about the name as it was typed.
        answers = QMessageBox.StandardButton
        if (
            path.exists()
            and questions.ask(parent, f"Replace {path.name}?", answers.Yes | answers.No) != answers.Yes
        ):
            return None
    return _remembered(path)


def _folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(str(preferences.store().value("folder", documents)))


def _remembered(path: Path) -> Path:
    preferences.store().setValue("folder", str(path.parent))
    return path
