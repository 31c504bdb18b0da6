"""A chart, described so that the workbook and the PDF can each draw it."""

from dataclasses import dataclass
from enum import Enum, auto

from engine.numerics.arrays import Floats

# Okabe and Ito's colours, which colour-blind readers can tell apart.
MODEL_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00")
DATA_COLOUR = "#8B96A3"
LIMIT_COLOUR = "#333333"
BAR_COLOUR = "#C9D1DA"


class Mark(Enum):
    LINE = auto()
    POINTS = auto()
    BARS = auto()  # only for a chart's first series, whose x the others then share


@dataclass(frozen=True)
class Span:
    """Part of a sheet's column, with rows and columns counted from 0."""

    sheet: str
    column: int
    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Series:
    """Give a Span to follow live cells, and an array for fixed numbers."""

    name: str
    x: Floats | Span
    y: Floats | Span
    mark: Mark = Mark.LINE
    colour: str = MODEL_COLOURS[0]


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    x_format: str = "General"
    y_format: str = "General"
    edges: Floats | None = None  # of the bars
    limits: tuple[float, ...] = ()  # to mark among the bars, which Excel cannot do
    log: bool = False  # both axes, whose ranges are then powers of ten
