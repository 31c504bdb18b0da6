"""A report of one or two pages."""

from datetime import date
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from engine import words
from engine.export import findings
from engine.export.cells import Look, as_cell
from engine.export.pictures import report_charts
from engine.export.report import Report, Section
from engine.files import replacing
from engine.notices import Level, Notice
from engine.progress import Progress, silent
from engine.version import VERSION
from gui.exporting.pdf_pages import DOTS_PER_INCH, Pages

_MOST_MODELS = 5
_MOST_RANKED = 12
_MOST_ITEMS = 35


def write_pdf(path: Path, report: Report, progress: Progress = silent) -> None:
    with replacing(path, report.protected) as scratch:
        # Qt would not tell of a full disk, so the file is made in memory.
        content = QBuffer()
        content.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(content)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF())
        writer.setResolution(DOTS_PER_INCH)
        writer.setTitle(findings.title(report))
        writer.setCreator(f"Fractile {VERSION}")
        with QPainter(writer) as painter:
            _compose(Pages(writer, painter, f"Fractile {VERSION}, {date.today().isoformat()}"), report)
        progress(1, 1, "Saving")
        scratch.write_bytes(content.data().data())


def _compose(pages: Pages, report: Report) -> None:
    """Write the report in order of importance, as what does not fit on two pages is left for the workbook."""
    pages.paragraph(findings.title(report), Look.TITLE)
    pages.paragraph(findings.source(report), Look.MUTED)
    notices = list(dict.fromkeys(findings.notices(report)))
    if report.models:
        pages.paragraph(findings.answer(report), Look.ANSWER)
        if evidence := findings.evidence(report):
            pages.paragraph(evidence)
        _notices(pages, [notice for notice in notices if notice.level is not Level.NOTE])
        pages.charts(report_charts(report))
        if len(report.models) > 1:
            pages.table("The answer", *findings.answer_grid(report, _MOST_ITEMS))
        pages.table("Key figures", *findings.key_figures(report, _MOST_MODELS))
        pages.paragraph(findings.KEY_FIGURES_KEY, Look.MUTED)
        _model(pages, report)
    if report.inventory:
        if report.models:
            pages.heading("Inventory plan")
        _inventory(pages, report.inventory)
    if ranking := report.ranking:
        header, rows = findings.ranking_grid(ranking)
        shown = [row for index, row in enumerate(rows) if index < _MOST_RANKED or row[0].look is Look.STRONG]
        tried = words.counted(len(rows) + len(ranking.failures), "family", "families")
        pages.table(
            f"The best {len(shown)} of {tried}" if len(shown) < len(rows) else "How the families compare",
            header,
            shown,
        )
        pages.paragraph(findings.ranking_key(ranking), Look.MUTED)
    if notes := [notice for notice in notices if notice.level is Level.NOTE]:
        pages.heading("Worth knowing")
        _notices(pages, notes)


def _model(pages: Pages, report: Report) -> None:
    model, *others = report.models
    if len(report.sets) == 1:
        pages.heading(f"The model: {model.name}")
        pages.paragraph(f"{model.distribution.summary} {findings.provenance(model)}")
        pages.paragraph(findings.make_up(model.distribution))
    for other in others[: _MOST_MODELS - 1] if len(report.sets) == 1 else report.models[:_MOST_ITEMS]:
        if parameters := findings.make_up(other.distribution):
            family = "" if other.name == other.distribution.label else f" ({other.distribution.label})"
            pages.paragraph(f"{other.name}{family}: {parameters}")


def _inventory(pages: Pages, section: Section) -> None:
    pages.paragraph(section.headline, Look.ANSWER)
    _notices(pages, list(section.notices))
    pages.pairs([(label, as_cell(value)) for label, value in section.figures])
    if count := len(section.item_rows):
        title = "Today's orders" if "Order now" in section.item_header else "Every item"
        title += f": the first {_MOST_ITEMS} of {words.number(count)}" if count > _MOST_ITEMS else ""
        pages.table(title, section.item_header, section.item_rows[:_MOST_ITEMS])
        pages.paragraph("The Excel export has every item, with its models and warnings.", Look.MUTED)


def _notices(pages: Pages, notices: list[Notice]) -> None:
    for notice in notices:
        pages.paragraph(notice, Look.MUTED if notice.level is Level.NOTE else Look.WARNING)
