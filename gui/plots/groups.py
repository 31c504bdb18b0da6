"""Groups side by side: their curves on one plot, and each one's answer with its interval."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QWidget

from engine import words
from engine.assessment.confidence.query import Asked, Query
from engine.charts.axis import common_axis
from engine.charts.curves import cumulative_curve
from engine.project.many import Reply
from engine.project.sentences import question_title
from gui.plots.plot import Plot
from gui.widgets.layout import row

_MOST = 12
_COLOURS = 7  # of the theme's series; later curves are dashed
_LONGEST_NAME = 22


class GroupPlots(QWidget):
    """The answers' plot is the curves' legend: each name stands beside its colour."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: object = None
        self.curves_plot, self.answers_plot = Plot("The groups' curves"), Plot("The groups' answers")
        looks = [{"colour": index % _COLOURS, "dashed": index >= _COLOURS} for index in range(_MOST)]
        self.curves = [self.curves_plot.curve(**look) for look in looks]  # type: ignore[arg-type]
        self.intervals = [self.answers_plot.curve(width=2.5, **look) for look in looks]  # type: ignore[arg-type]
        self.dots = [self.answers_plot.points(index % _COLOURS, size=9) for index in range(_MOST)]
        self.marks = [self.curves_plot.rule("error", height) for height in (0.9, 0.1)]
        self.answers_plot.readout = lambda x, y: words.number(x)
        self.setLayout(row(self.curves_plot, self.answers_plot))
        self.hide()

    def show_replies(self, replies: Sequence[Reply], chosen: Reply | None, query: Query) -> None:
        """Of more than a dozen, those with the outermost answers are drawn, and the chosen one."""
        rising = sorted(replies, key=lambda one: one.answer.figure.value)
        outermost = [chosen] if chosen else []
        outermost += [one for pair in zip(rising, rising[::-1], strict=True) for one in pair]
        kept = list(dict.fromkeys(map(id, outermost)))[:_MOST]
        drawn = [one for one in replies if id(one) in kept]
        self.setVisible(bool(drawn))
        state = [one.model for one in drawn], query
        if drawn and state != self._shown:
            self._shown = state
            for item in (*self.curves, *self.intervals, *self.dots):
                item.setData([], [])
            self._draw_curves(drawn, query)
            part = f" (the outer {len(drawn)} of {words.number(len(replies))})" if replies[_MOST:] else ""
            self._draw_answers(drawn, query, part)

    def _draw_curves(self, drawn: Sequence[Reply], query: Query) -> None:
        plot, samples = self.curves_plot, [one.model.fit.sample for one in drawn if one.model.fit]
        axis, labels = common_axis(samples).taking_in(query.marks), {one.origin.label for one in samples}
        plot.set_log_axes(x=axis.log)
        plot.set_labels(labels.pop() if len(labels) == 1 else "Value", "Share at or below")
        curves = [cumulative_curve(one.model.distribution, axis) for one in drawn]
        top = max(curve.y.max() for curve in curves) or 1.0
        plot.set_view(axis.span, (-0.03 * top, 1.03 * top))
        for item, curve in zip(self.curves, curves, strict=False):
            item.setData(*curve)
        marks = [mark for mark in query.marks if axis.low <= mark <= axis.high]
        for index, rule in enumerate(self.marks):
            rule.setVisible(index < len(marks))
        for rule, mark in zip(self.marks, marks, strict=False):
            rule.place(float(axis.place(mark)), words.number(mark, 12))

    def _draw_answers(self, drawn: Sequence[Reply], query: Query, part: str) -> None:
        plot, scale, title = self.answers_plot, 1.0, question_title(query)
        figures = [one.answer.capability.ppk if one.answer.capability else one.answer.figure for one in drawn]
        if query.asked is Asked.OUTSIDE:
            title = "Ppk"
        elif query.probability is None:
            scale, title = 100.0, f"% {title}"
        spans = scale * np.array([(one.value, *(one.limits or (one.value,) * 2)) for one in figures])
        known = spans[np.isfinite(spans)] if np.isfinite(spans).any() else np.zeros(1)
        log = known.min() > 0 and known.max() > 30 * known.min()
        spans, known = (np.log10(np.maximum(part, 1e-300)) if log else part for part in (spans, known))
        room = np.ptp(known) / 15 or 1.0
        plot.set_log_axes(x=bool(log))
        plot.set_labels(f"{title}, with its {words.percent(query.level)} interval{part}", "")
        plot.set_view((known.min() - room, known.max() + room), (0.4 - len(drawn), 0.6))
        names = (one.model.name for one in drawn)
        short = (name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…" for name in names)
        plot.getAxis("left").setTicks([[(-index, name) for index, name in enumerate(short)]])
        for index, (value, *ends) in enumerate(plot.within_reach(spans, 0)):
            self.intervals[index].setData(np.array(ends), np.full(2, -index))
            self.dots[index].setData([value], [-index])
