"""The tabs under the answer."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from engine import words
from engine.inventory.evaluation.sensitivity import AS_FITTED
from engine.inventory.plan import Plan
from engine.inventory.presentation import figures
from gui.pages.inventory.item.plots import CostPlot, DemandPlot, ServicePlot
from gui.pages.inventory.planner import Planner
from gui.widgets.layout import column, row, scrolling
from gui.widgets.table import Cell, Column, RowsView
from gui.widgets.text import Label

_WORKING = "Working it out…"


def figure_cell(value: float | str | None, share: bool = False) -> Cell:
    return Cell(value, words.percent(value)) if share and isinstance(value, float) else Cell(value)


class FigureTable(RowsView):
    """A plan's figures beside the normal formula's."""

    def __init__(self, name: str) -> None:
        formula = Column(
            "Formula", "Mean + z × standard deviation, and what that level would really achieve."
        )
        super().__init__(name, [Column(""), Column(figures.SIDES[0]), formula], sortable=False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_figures(self, rows: Sequence[figures.Figure], resize: bool = True) -> None:
        cells = [
            [
                Cell(f.label, tip=f.tip),
                replace(figure_cell(f.ours, f.share), bold=True),
                figure_cell(f.formula, f.share),
            ]
            for f in rows
        ]
        self.set_rows(cells, resize=resize)
        self.fit_height()


class PlotsTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.demand, self.service, self.cost = DemandPlot(), ServicePlot(), CostPlot()
        self.setLayout(column((self.demand, 1), (row((self.service, 1), (self.cost, 1)), 1), margin=4))

    def present(self, planner: Planner, live: bool = False) -> None:
        if planner.plan:
            for plot in (self.demand, self.service, self.cost):
                plot.show_plan(planner.plan, hold_axes=live)


class StepsTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout()
        self._grid.setColumnStretch(1, 1)
        self._grid.setHorizontalSpacing(14)
        self.lines: list[tuple[Label, Label]] = []
        self.setLayout(column(scrolling(column(self._grid, None, margin=8))))

    def present(self, planner: Planner, live: bool = False) -> None:
        plan = planner.plan
        steps = [*plan.steps, ("It assumes", "\n".join(plan.assumptions))] if plan else []
        while len(self.lines) < len(steps):
            self.lines.append((Label(look="heading"), Label(wrap=True)))
            for index, label in enumerate(self.lines[-1]):
                label.setAlignment(Qt.AlignmentFlag.AlignTop)
                self._grid.addWidget(label, len(self.lines), index)
        for index, labels in enumerate(self.lines):
            for label, text in zip(labels, steps[index] if index < len(steps) else ("", ""), strict=True):
                label.say(text)


class SensitivityTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sentence = Label(wrap=True)
        self.table = RowsView("The answer under other plausible models")
        self.remark = Label(look="muted", wrap=True)
        self.setLayout(column(self.sentence, (self.table, 1), self.remark, margin=8))

    def present(self, planner: Planner, live: bool = False) -> None:
        plan, sensitivity = planner.plan, planner.sensitivity
        given = "The models were given, not fitted to data, so nothing here can say how sure they are."
        self.sentence.setText(
            (sensitivity.sentence or given) if sensitivity else planner.sensitivity_stage.problem or _WORKING
        )
        self.remark.say(AS_FITTED if sensitivity and sensitivity.rivals else "")
        if plan:
            rivals = [
                [Cell(r.name), Cell(r.level), figure_cell(r.service, True)]
                for r in (sensitivity.rivals if sensitivity else ())
            ]
            own = [
                Cell("This plan", bold=True),
                Cell(plan.reorder_point),
                figure_cell(plan.cycle_service, True),
            ]
            self.table.set_rows([own, *rivals], self._columns(plan))

    @staticmethod
    def _columns(plan: Plan) -> list[Column]:
        return [
            Column("Model", "Each other model that fits the data about as well, put in place of the plan's."),
            Column(plan.level_name, "What that model would call for."),
            Column(
                "This plan's cycle service",
                "What the plan's own level achieves, if that model is the true one.",
            ),
        ]
