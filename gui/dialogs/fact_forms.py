"""The ways in which an expert's knowledge can be entered."""

from dataclasses import dataclass

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from engine import words
from engine.errors import FractileError
from engine.fitting.expert.facts import Facts
from gui.widgets.layout import column, form
from gui.widgets.number_box import NumberBox, parse_number
from gui.widgets.text import Label, tooltip

_FIELDS = {
    "least": ("Least", "No value can be below this."),
    "likely": ("Most likely", "Where the curve peaks."),
    "greatest": ("Greatest", "No value can be above this."),
    "weight": (
        "Weight",
        "How many times as much the most likely value counts in the mean as each end. PERT uses 4.",
    ),
    "p_likely": ("% below most likely", "The share of values that fall below the most likely one."),
    "mean": ("Mean", "The long-run average."),
    "sd": ("Standard deviation", "The typical distance from the mean."),
    "median": ("Median", "Half of the values are below this."),
    "iqr": ("Interquartile range", "The width of the middle half of the values."),
    "skewness": ("Skewness", "0 is symmetric; above 0, the right tail is the longer."),
    "kurtosis": ("Kurtosis", "The weight of the tails. A normal curve has 3 (Excel's KURT gives 3 less)."),
    "q3": ("Q3 (skew)", "1 is symmetric; above 2 is skewed to the right, and below 0.5 to the left."),
    "q4": ("Q4 (tails)", "A normal curve has 2.6; 2 or less is light, and above 7 very heavy."),
}


@dataclass(frozen=True)
class Form:
    title: str
    advice: str
    needed: dict[str, float]  # the fields, each with an example
    optional: tuple[str, ...] = ()
    percentiles: tuple[tuple[float, float], ...] = ()  # examples, with the share in percent
    spare_rows: int = 0  # where there are any, two percentiles are enough


_SET = {"least": 2.0, "likely": 7.0}
FORMS = (
    Form(
        "Least, most likely and greatest",
        "The usual three-point estimate. The surer you are of the most likely value, the higher its weight.",
        {"least": 2, "likely": 5, "greatest": 12},
        ("weight",),
    ),
    Form(
        "Percentiles",
        "Values with a known share below them. Give two or more; up to four can often be matched exactly.",
        {},
        ("least", "greatest"),
        ((5, 10), (50, 14), (95, 25)),
        spare_rows=3,
    ),
    Form(
        "Mean, spread and shape",
        "Summary figures, as from a report. Each one that you add narrows the choice.",
        {"mean": 20, "sd": 5},
        ("skewness", "kurtosis", "least", "greatest"),
    ),
    Form(
        "Q3 and Q4, with the mean",
        "Measures of skew and tail weight that outliers disturb less than skewness and kurtosis.",
        {"mean": 24, "sd": 3.8, "q3": 1.6, "q4": 2.9},
    ),
    Form(
        "Q3 and Q4, with the median",
        "Measures of skew and tail weight that outliers disturb less than skewness and kurtosis.",
        {"median": 24, "iqr": 5, "q3": 1.6, "q4": 2.9},
    ),
    Form(
        "Least, peak and two percentiles",
        "Schmeiser and Lal's set I. Give one percentile on each side of the most likely value.",
        _SET | {"p_likely": 35},
        percentiles=((10, 5), (90, 12)),
    ),
    Form(
        "Both ends, peak share and a percentile",
        "Schmeiser and Lal's set II.",
        _SET | {"greatest": 20, "p_likely": 35},
        percentiles=((10, 5),),
    ),
    Form(
        "Both ends, peak share and the mean",
        "Schmeiser and Lal's set III.",
        _SET | {"greatest": 20, "p_likely": 35, "mean": 8.3},
    ),
    Form(
        "Least, peak, mean and spread",
        "Schmeiser and Lal's set IV.",
        _SET | {"p_likely": 35, "mean": 8.1, "sd": 2.4},
    ),
    Form(
        "Both ends, peak and a percentile",
        "Schmeiser and Lal's set V: a three-point estimate, sharpened by one percentile.",
        _SET | {"greatest": 20},
        percentiles=((99, 15),),
    ),
)


class FactsPanel(QWidget):
    """The boxes of one form. `edited` follows every keystroke."""

    edited = Signal()

    def __init__(self, layout: Form) -> None:
        super().__init__()
        self.form = layout
        self.boxes = {
            field: self._box(*_FIELDS[field], "needed" if field in layout.needed else "optional")
            for field in (*layout.needed, *layout.optional)
        }
        self.rows = [
            (
                self._box(f"Share {number} in percent", "The share of values below, in percent.", "share"),
                self._box(f"Percentile value {number}", "The value with that share below it.", "value"),
            )
            for number in range(1, len(layout.percentiles) + layout.spare_rows + 1)
        ]
        grid = QGridLayout()
        grid.setVerticalSpacing(4)
        for index, (share, value) in enumerate(self.rows):
            for position, widget in enumerate((share, Label("% are below"), value)):
                grid.addWidget(widget, index, position)
        for (share, _), (percent, _) in zip(self.rows, layout.percentiles, strict=False):
            share.set_value(percent)
        fields = form(*((_FIELDS[field][0], box) for field, box in self.boxes.items()))
        parts = (fields, grid) if layout.needed else (grid, fields)
        self.first_box = next(iter(self.boxes.values())) if layout.needed else self.rows[0][1]
        self.setLayout(column(Label(layout.advice, "muted", wrap=True), *parts, None, spacing=8))

    def fill_in_example(self) -> None:
        for field, box in self.boxes.items():
            box.setModified(False)
            box.set_value(self.form.needed.get(field))
        examples = [*self.form.percentiles, *[(None, None)] * self.form.spare_rows]
        for boxes, values in zip(self.rows, examples, strict=True):
            for box, value in zip(boxes, values, strict=True):
                box.setModified(False)
                box.set_value(value)
        self.edited.emit()

    def missing(self) -> str:
        """What must still be filled in, or nothing."""
        empty = [_FIELDS[field][0] for field in self.form.needed if not self.boxes[field].text().strip()]
        filled = sum(bool(value.text().strip()) for _, value in self.rows)
        if self.form.spare_rows:
            short = (filled == 0) or filled + sum(bool(box.text().strip()) for box in self.boxes.values()) < 2
        else:
            short = filled < len(self.rows)
        empty += ["the percentiles" if len(self.rows) > 1 else "the percentile"] * short
        return f"Fill in {words.listed(empty)}." if empty else ""

    def facts(self) -> Facts:
        known = {field: value for field, box in self.boxes.items() if (value := _typed(box)) is not None}
        if "p_likely" in known:
            known["p_likely"] /= 100
        percentiles = [(0.5, known.pop("median"))] if "median" in known else []
        for share_box, value_box in self.rows:
            share, value = _typed(share_box), _typed(value_box)
            if value is not None:
                if share is None:
                    raise FractileError(f"Say what share of values are below {words.number(value, 6)}.")
                percentiles.append((share / 100, value))
        return Facts(percentiles=tuple(percentiles), **known)

    def _box(self, name: str, tip: str, placeholder: str) -> NumberBox:
        box = NumberBox(name, placeholder, digits=12)
        box.setToolTip(tooltip(tip))
        box.textEdited.connect(self.edited)
        return box


def _typed(box: NumberBox) -> float | None:
    value = parse_number(box.text())
    if value is None and box.text().strip():
        raise FractileError(f"{box.accessibleName()} must be a number, such as {words.number(12.5)}.")
    return value
