"""Light and dark colours. The series follow Okabe and Ito's palette for colour-blind readers."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from gui import preferences


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    stripe: str
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    data: str  # histograms and the data's own points
    good: str
    warning: str
    error: str
    warning_fill: str
    error_fill: str
    series: tuple[str, ...]

    def of(self, role: str | int) -> QColor:
        """A colour by its name here, or by its index in the series."""
        return QColor(self.series[role % len(self.series)] if isinstance(role, int) else getattr(self, role))


LIGHT = Colours(
    window="#f3f4f6",
    base="#ffffff",
    stripe="#f7f8fa",
    line="#d0d4da",
    text="#1c2128",
    muted="#59636e",
    accent="#0067a5",
    on_accent="#ffffff",
    selection="#d3e6f5",
    data="#8b96a3",
    good="#00704f",
    warning="#8a5a00",
    error="#b3390a",
    warning_fill="#fff4d6",
    error_fill="#fde5dc",
    series=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"),
)
DARK = Colours(
    window="#22262c",
    base="#181b20",
    stripe="#1e2228",
    line="#414852",
    text="#e6e9ed",
    muted="#a0a9b4",
    accent="#56b4e9",
    on_accent="#10151a",
    selection="#27465e",
    data="#8791a0",
    good="#4fd1a5",
    warning="#f0c060",
    error="#ff9270",
    warning_fill="#3b321a",
    error_fill="#43261e",
    series=("#56b4e9", "#ff8a3d", "#2fc79a", "#e09cc2", "#f0e442", "#8f9bff", "#dddddd"),
)
CHOICES = {"system": "Follow the system", "light": "Light", "dark": "Dark"}


ANSWER_POINTS = 11


class _Theme(QObject):
    changed = Signal()
    colours = LIGHT
    is_applied = False


current = _Theme()


def colour(role: str | int) -> QColor:
    return current.colours.of(role)


def chosen() -> str:
    return str(preferences.store().value("theme", "system"))


def choose(choice: str) -> None:
    preferences.store().setValue("theme", choice)
    apply()


def apply() -> None:
    choice = chosen()
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    colours = DARK if choice == "dark" or (choice == "system" and system_is_dark) else LIGHT
    if current.is_applied and current.colours == colours:
        return
    if not current.is_applied:
        application.setStyle("Fusion")
    current.colours, current.is_applied = colours, True
    application.setPalette(_palette(colours))
    current.changed.emit()


def _palette(colours: Colours) -> QPalette:
    palette = QPalette(QColor(colours.window), QColor(colours.window))
    role = QPalette.ColorRole
    for name, roles in {
        "base": (role.Base, role.ToolTipBase),
        "stripe": (role.AlternateBase,),
        "text": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        "muted": (role.PlaceholderText,),
        "accent": (role.Highlight, role.Link, role.LinkVisited, role.Accent),
        "on_accent": (role.HighlightedText,),
    }.items():
        for each in roles:
            palette.setColor(each, colours.of(name))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, colours.of("data"))
    return palette


def style_sheet() -> str:
    """Widgets choose a look with `widgets.text.set_look`.

    It is for the window. On the application, it would restyle each widget at every step of putting a page
    together, which takes four times as long.
    """
    c = current.colours
    return f"""
        QLabel[look="title"] {{ font-size: 24pt; font-weight: 600; }}
        QLabel[look="answer"] {{ font-size: {ANSWER_POINTS}pt; font-weight: 600; }}
        QLabel[look="heading"] {{ font-weight: 600; }}
        QLabel[look="muted"] {{ color: {c.muted}; }}
        QLabel[look="warning"] {{ color: {c.warning}; }}
        QLabel[look="error"] {{ color: {c.error}; }}
        QLineEdit {{ border: 1px solid {c.line}; border-radius: 2px; padding: 1px; background: {c.base}; }}
        QLineEdit:focus {{ border-color: {c.accent}; }}
        QAbstractSpinBox QLineEdit {{ border: none; padding: 0; }}
        QLineEdit[look="error"] {{ background: {c.error_fill}; }}
        QFrame[look="note"] {{ background: {c.selection}; border-radius: 4px; }}
        QFrame[look="caution"] {{ background: {c.warning_fill}; border-radius: 4px; }}
        QFrame[look="problem"] {{ background: {c.error_fill}; border-radius: 4px; }}
        QPushButton[look="primary"] {{
            background: {c.accent}; color: {c.on_accent}; font-weight: 600;
            border: 2px solid {c.accent}; border-radius: 4px; padding: 3px 12px;
        }}
        QPushButton[look="primary"]:focus, QPushButton[look="primary"]:hover {{ border-color: {c.text}; }}
        QPushButton[look="primary"]:disabled {{
            background: {c.line}; border-color: {c.line}; color: {c.muted};
        }}
        QPushButton[look="link"] {{ border: none; color: {c.accent}; padding: 3px 0; text-align: left; }}
        QPushButton[look="link"]:focus, QPushButton[look="link"]:hover {{ text-decoration: underline; }}
        QCheckBox::indicator:unchecked, QAbstractItemView::indicator:unchecked {{
            width: 12px; height: 12px; border: 1px solid {c.data}; border-radius: 2px; background: {c.base};
        }}
        QToolBar {{ border: none; padding: 1px 6px; spacing: 2px; }}
        QTableView {{
            gridline-color: {c.line}; selection-background-color: {c.selection}; selection-color: {c.text};
        }}
        QToolTip {{ background: {c.base}; color: {c.text}; border: 1px solid {c.line}; padding: 3px; }}
    """
