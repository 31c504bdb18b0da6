"""The export commands: ask, then write on a worker."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget

from engine import words
from engine.assessment.confidence.query import is_life_test
from engine.errors import FractileError
from engine.export.from_project import report_of
from engine.export.report import Part
from engine.export.workbook import write_workbook
from engine.notices import Level, Notice
from engine.project.project import Project
from gui.exporting.dialog import ExportDialog
from gui.exporting.pdf import write_pdf
from gui.session import Session
from gui.tasks import Job
from gui.widgets import file_dialogs, questions

if TYPE_CHECKING:
    from engine.inventory.portfolio.portfolio import Portfolio

_SENT_ALREADY = (
    "You have made purchase orders from this list already. Have you sent them?\n\n"
    "Yes counts them as on order, and shows what is left to order. No makes them again, in their place."
)


def export_to_excel(session: Session, parent: QWidget, plan_only: bool = False) -> None:
    project = _exportable(session, plan_only)
    dialog = ExportDialog(project, parent)
    accepted = dialog.exec()
    models, parts, count = dialog.models(), dialog.parts(), dialog.sample_count()
    together = dialog.together.isChecked()
    dialog.deleteLater()
    kinds = {".xlsx": "Excel workbook"}
    if accepted and (
        path := file_dialogs.file_to_save(parent, "Export to Excel", file_stem(project, "model"), kinds)
    ):
        project = replace(project, samples=replace(project.samples, count=count or 0, together=together))
        write_file(
            session,
            path,
            lambda job: write_workbook(path, report_of(project, models, parts, job, session.cache), job),
        )


def export_pdf(session: Session, parent: QWidget, plan_only: bool = False) -> None:
    """A report on the selected model, beside any that are drawn over it."""
    project = _exportable(session, plan_only)
    overlaid = [m for m in project.models if m.key in project.overlaid and m is not project.selected]
    models = [project.selected, *overlaid] if project.selected else []
    are_lives = project.ranking and is_life_test(project.ranking.sample, project.query)
    if (
        are_lives
        and project.selected is project.leading
        and project.recommended
        and project.recommended not in models
    ):
        models.append(project.recommended)  # a report on lives gives the Weibull's shape and scale
    if path := file_dialogs.file_to_save(
        parent, "Export a report", file_stem(project, "report"), {".pdf": "PDF"}
    ):
        write_file(
            session,
            path,
            lambda job: write_pdf(path, report_of(project, models, tuple(Part), job, session.cache), job),
        )


def export_for_erp(session: Session, parent: QWidget) -> None:
    project = _exportable(session, plan_only=True)

    def write(path: Path, job: Job) -> Sequence[Notice]:
        from engine.export.inventory.erp import write_for_erp

        portfolio = _planned(project, session, job)
        return write_for_erp(path, portfolio, project.sources, words.number_style().decimal)

    kinds = {".csv": "CSV", ".xlsx": "Excel workbook"}
    if path := file_dialogs.file_to_save(parent, "Save for the ERP", "Reorder points", kinds):
        write_file(session, path, partial(write, path))


def export_orders(session: Session, parent: QWidget) -> None:
    # Loaded only by those who have a plan, to keep the window's start quick.
    from engine.export.inventory.purchase_orders import write_purchase_orders
    from engine.inventory.portfolio.reports.purchase_orders import (
        PurchaseOrder,
        purchase_orders,
        with_list_sent,
        with_orders_sent,
    )
    from gui.exporting.order_pdf import draw_order

    inputs, answers = session.project.inventory, QMessageBox.StandardButton
    if any(line.is_on_the_list for line in inputs.portfolio.sent_lines):
        answer = questions.ask(parent, _SENT_ALREADY, answers.Yes | answers.No | answers.Cancel)
        if answer == answers.Yes:
            session.change(
                "Count the orders as sent",
                inventory=replace(inputs, portfolio=with_list_sent(inputs.portfolio)),
            )
            session.announced.emit(
                "They count as on order now. Check what is left on the list, and order that."
            )
        if answer != answers.No:
            return
    project, history = _exportable(session, plan_only=True), session.history

    def write(folder: Path, job: Job) -> tuple[Sequence[Notice], list[PurchaseOrder]]:
        portfolio, decimal = _planned(project, session, job), words.number_style().decimal
        notices = write_purchase_orders(folder, portfolio, project.sources, draw_order, decimal, job)
        return notices, purchase_orders(portfolio)

    def done(folder: Path, written: tuple[Sequence[Notice], list[PurchaseOrder]]) -> None:
        (notices, orders), inputs = written, session.project.inventory
        if session.history is history:  # and not another project by now
            session.change(
                "Make purchase orders",
                inventory=replace(inputs, portfolio=with_orders_sent(inputs.portfolio, orders)),
            )
        (session.cautioned if len(notices) > 1 else session.announced).emit(" ".join(notices))
        QDesktopServices.openUrl(QUrl.fromLocalFile(folder))

    if folder := file_dialogs.folder_to_open(parent, "Choose a folder for the purchase orders"):
        session.tasks.run(f"export {folder}", "Exporting", partial(write, folder), partial(done, folder))


def _planned(project: Project, session: Session, job: Job) -> "Portfolio":
    # Loaded only by those who have a plan, to keep the window's start quick.
    from engine.inventory.portfolio.master.planned_demand import read_master
    from engine.inventory.portfolio.planning import plan_portfolio

    master = read_master(project.inventory, project.workbook, job, session.cache)
    return plan_portfolio(project.inventory, master, job, session.cache)


def write_file(session: Session, path: Path, write: Callable[[Job], Sequence[Notice] | None]) -> None:
    """Each file has a channel of its own, so that a second export does not cancel the first."""

    def done(notices: Sequence[Notice] | None) -> None:
        weighty = [n for n in notices or () if n.level is not Level.NOTE or n.code == "continued"]
        session.announced.emit(" ".join([f"Exported {path.name}.", *weighty]))
        if warnings := [notice for notice in weighty if notice.level is not Level.NOTE]:
            session.cautioned.emit(" ".join([f"Exported {path.name}.", *warnings]))

    def cancelled() -> None:
        session.announced.emit(f"The export of {path.name} was cancelled.")

    session.tasks.run(f"export {path}", "Exporting", write, done, on_cancel=cancelled)


def file_stem(project: Project, kind: str) -> str:
    if project.inventory.is_set and not project.models:
        return "Order list" if project.inventory.portfolio.item_table else "Inventory plan"
    return f"{project.ranking.sample.origin.column if project.ranking else 'Fractile'} {kind}"


def _exportable(session: Session, plan_only: bool) -> Project:
    project = session.project
    if plan_only and project.inventory.is_set:
        # The Fit page chose its column by itself, and a planner may never have seen it.
        return replace(project, ranking=None, own_models=())
    if not project.has_results:
        raise FractileError("There is nothing to export yet. Open data and let the fitting finish.")
    return project
