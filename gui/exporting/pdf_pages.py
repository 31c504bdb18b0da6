"""Laying blocks down the pages of a report."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPdfWriter

from engine.export.cells import Cell, Look, shown
from engine.export.chart import Chart
from engine.progress import checkpoint
from engine.words import without_flags
from gui.exporting.pdf_chart import draw_chart
from gui.exporting.pdf_pen import ACCENT, INK, LEFT, MUTED, RIGHT, RULE, TINT, Pen

DOTS_PER_INCH = 720
_LEFT, _WIDTH, _TOP, _BOTTOM = 48, 499, 48, 780  # in points, on A4
_MOST_PAGES = 2
_LONGEST_TEXT = 900
_ROW, _GAP, _CHART = 15, 5, 200
# Size, colour and whether it is bold.
_FONTS = {
    Look.TITLE: (20, ACCENT, True),
    Look.ANSWER: (11, INK, True),
    Look.HEADING: (11, ACCENT, True),
    Look.PLAIN: (9, INK, False),
    Look.MUTED: (8, MUTED, False),
    Look.WARNING: (9, "#A33A00", False),
    Look.HEADER: (8, "#FFFFFF", True),
    Look.ROW: (8, INK, False),
    Look.STRONG: (8, INK, True),
}


class Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, footer: str) -> None:
        painter.scale(DOTS_PER_INCH / 72, DOTS_PER_INCH / 72)
        self._writer, self._pen, self._footer = writer, Pen(painter), footer
        self._page, self._y, self._full = 1, float(_TOP), False
        self._write_footer()

    def heading(self, text: str, above: float = 50) -> None:
        """Write a heading, which stays on one page with the `above` points that follow it."""
        self._y += 2 * _GAP
        if self._has_room(above + _ROW + _GAP):
            self.paragraph(text, Look.HEADING)

    def paragraph(self, text: str, look: Look = Look.PLAIN) -> None:
        text, longest = without_flags(text), 120 if look is Look.TITLE else _LONGEST_TEXT
        text = text if len(text) <= longest else text[: longest - 1] + "…"
        padding = 8 if look is Look.ANSWER else 0
        self._pen.font(*_FONTS[look])
        height = self._pen.height(text, _WIDTH - 2 * padding) + 2 * padding
        if text and (box := self._take(height)):
            if padding:
                self._pen.fill(box, TINT)
            self._pen.font(*_FONTS[look])
            self._pen.wrapped(box.adjusted(padding, padding, -padding, 2), text)
            self._y += _GAP

    def charts(self, charts: Sequence[Chart]) -> None:
        self._y += _GAP
        if box := self._take(_CHART):
            width = (_WIDTH + 16) / len(charts)
            for index, chart in enumerate(charts):
                draw_chart(self._pen, QRectF(_LEFT + index * width, box.top(), width - 16, _CHART), chart)

    def table(self, title: str, header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
        self.heading(title, above=_ROW * (len(rows) + 1))
        texts = [header, *([shown(cell) for cell in cells] for cells in rows)]
        looks = [Look.HEADER, *(cells[0].look or Look.ROW for cells in rows)]
        right = [
            any(cell.right or not isinstance(cell.value, str) for cell in cells)
            for cells in zip(*rows, strict=True)
        ]
        widths, scale = self._column_widths(texts, right)
        for line, look in zip(texts, looks, strict=True):
            if box := self._take(_ROW):
                self._row(box, line, widths, right, look, scale)
        self._y += _GAP

    def pairs(self, pairs: Sequence[tuple[str, Cell]]) -> None:
        for label, cell in pairs:
            if box := self._take(_ROW):
                self._row(box, [label, shown(cell)], [_WIDTH * 0.45, _WIDTH * 0.55], [False, False], Look.ROW)

    def _column_widths(
        self, texts: Sequence[Sequence[str]], right: Sequence[bool]
    ) -> tuple[list[float], float]:
        """The widths, and how much the font must shrink. The widest text gives way, and no number is cut."""
        self._pen.font(*_FONTS[Look.STRONG])
        widths = [max(map(self._pen.width, column)) + 9 for column in zip(*texts, strict=True)]
        if sum(widths) > _WIDTH and not all(right):
            widest = max((index for index in range(len(widths)) if not right[index]), key=widths.__getitem__)
            widths[widest] = max(widths[widest] - (sum(widths) - _WIDTH), 60)
        scale = _WIDTH / sum(widths)
        return [width * scale for width in widths], min(scale, 1.0)

    def _row(
        self,
        box: QRectF,
        texts: Sequence[str],
        widths: Sequence[float],
        right: Sequence[bool],
        look: Look,
        scale: float = 1.0,
    ) -> None:
        if look is not Look.ROW:
            self._pen.fill(box, ACCENT if look is Look.HEADER else TINT)
        self._pen.line(QLineF(box.bottomLeft(), box.bottomRight()), RULE)
        size, colour, bold = _FONTS[look]
        self._pen.font(size * scale, colour, bold)
        left = box.left()
        for text, width, to_right in zip(texts, widths, right, strict=True):
            self._pen.label(
                QRectF(left + 3 * scale, box.top(), width - 6 * scale, _ROW),
                text,
                RIGHT if to_right else LEFT,
            )
            left += width

    def _take(self, height: float) -> QRectF | None:
        if not self._has_room(height):
            return None
        self._y += height
        return QRectF(_LEFT, self._y - height, _WIDTH, height)

    def _has_room(self, height: float) -> bool:
        """Turns the page if need be. The last page says that it left something out."""
        checkpoint()
        if self._y + height > _BOTTOM and not self._full:
            if self._page < _MOST_PAGES:
                self._writer.newPage()
                self._page, self._y = self._page + 1, _TOP
                self._write_footer()
            else:
                self._full = True
                self._pen.font(*_FONTS[Look.WARNING])
                self._pen.label(QRectF(_LEFT, _BOTTOM, _WIDTH, _ROW), "There is more in the Excel export.")
        return not self._full

    def _write_footer(self) -> None:
        box = QRectF(_LEFT, _BOTTOM + 20, _WIDTH, _ROW)
        self._pen.font(*_FONTS[Look.MUTED])
        self._pen.label(box, self._footer)
        self._pen.label(box, f"Page {self._page}", RIGHT)
