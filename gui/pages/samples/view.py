"""The draws against the model: plots, figures and the first rows."""

import numpy as np
from PySide6.QtWidgets import QHeaderView, QWidget

from engine import words
from engine.sampling.preview import FIGURES, Preview
from gui.plots.plot import Plot
from gui.widgets.layout import column, row
from gui.widgets.table import Column, RowsView
from gui.widgets.text import Label

_MOST_POINTS = 1500
_FIRST_ROWS = 100


class PreviewPane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.histogram = Plot("Samples against the model")
        self.bars, self.outline = self.histogram.bars(), self.histogram.curve()
        self.histogram.set_legend([(self.bars, "Samples"), (self.outline, "Model")])
        self.scatter = Plot("Two columns against each other")
        self.points = self.scatter.points(0, size=4)
        self.achieved = Label(look="muted", wrap=True)
        columns = [Column(""), Column("Samples"), Column("Model", "Before any limits and rounding.")]
        self.figures = RowsView("Figures", columns, sortable=False)
        self.figures.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.first_rows = RowsView("The first samples", sortable=False)
        self.first_rows.horizontalHeader().setStretchLastSection(False)
        self.caption = Label(look="heading")
        plots = row((self.histogram, 3), (self.scatter, 2))
        tables = row(
            (column(Label("Against the model", "heading"), self.figures, spacing=2), 2),
            (column(self.caption, self.first_rows, spacing=2), 3),
        )
        self.setLayout(column((plots, 1), self.achieved, tables))

    def show_preview(self, preview: Preview, current: int) -> None:
        draws, one = preview.draws, preview.columns[current]
        self.bars.setOpts(x0=one.edges[:-1], x1=one.edges[1:], height=100 * one.drawn)
        self.outline.setData(np.repeat(one.edges, 2), 100 * np.r_[0, np.repeat(one.expected, 2), 0])
        hidden = f" ({words.number(one.hidden)} far out not shown)" if one.hidden else ""
        self.histogram.set_labels(
            draws.names[current][:22] + hidden if hidden else draws.names[current], "% of values"
        )
        self.histogram.set_view(one.axis.span, (0, 125 * max(one.drawn.max(), one.expected.max())))
        self.figures.set_rows(
            list(zip(FIGURES, one.drawn_figures, one.model_figures, strict=True)), resize=False
        )
        self.figures.fit_height()
        self.first_rows.setFixedHeight(self.figures.height())
        rows = draws.columns[:, :_FIRST_ROWS].T.tolist()
        self.first_rows.set_rows(rows, [*map(Column, draws.names)])
        self.caption.setText(
            f"The first {words.counted(len(rows), 'row')}" if preview.whole else "Example rows"
        )
        self._show_pair(preview, current)

    def _show_pair(self, preview: Preview, current: int) -> None:
        draws = preview.draws
        paired = any(current in correlated for correlated in draws.achieved)  # a total is in no pair
        self.scatter.setVisible(paired)
        if not paired:
            self.achieved.say("")
            return
        pair = (0, current or 1)
        self.points.setData(*(draws.columns[index, :_MOST_POINTS] for index in pair))
        self.scatter.set_labels(*(draws.names[index] for index in pair))
        self.scatter.set_view(*(preview.columns[index].axis.span for index in pair))
        reached = (
            f"{words.number(round(value, 3))} with {draws.names[sum(correlated) - current]}"
            for correlated, value in draws.achieved.items()
            if current in correlated
        )
        self.achieved.say(f"{draws.names[current]} has a rank correlation of {words.listed(reached)}.")
