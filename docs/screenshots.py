"""Make the manual's pictures: `python -m docs.screenshots [NAME...]`, on a screen or under Xvfb."""

import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtWidgets import QApplication, QDialog, QPushButton, QWidget

from engine.assessment.confidence.query import Asked, Query
from engine.families.continuous.beta import Pert
from engine.families.discrete.table import ProbabilityTable
from engine.inventory.inputs import Source
from engine.inventory.portfolio_inputs import SupplierTerms
from engine.project.edits import add_given
from engine.project.sampling import variable_of
from engine.sampling.plan import SamplePlan
from gui import preferences, theme
from gui.app import prepare_application
from gui.examples import EXAMPLES
from gui.pages.inventory.view_bar import View
from gui.window import MainWindow

IMAGES = Path(__file__).resolve().parent / "images"
EXPORTS = IMAGES.parents[1] / "tests" / "exports" / "files"


def settle(window: MainWindow) -> None:
    """Until nothing has run for a second, because some jobs start after a pause."""
    quiet_since = time.monotonic()
    while time.monotonic() - quiet_since < 1:
        QApplication.processEvents()
        time.sleep(0.01)
        if window.tasks.busy():
            quiet_since = time.monotonic()


def _opened(window: MainWindow, source: str | Path, page: str = "") -> Any:
    """Open an example by its title, or a file. Returns the page in view."""
    if isinstance(source, Path):
        window.open(source)
    else:
        window.menus.open_example(next(example for example in EXAMPLES if example.title == source))
    settle(window)
    if page:
        window.show_page(page)
        settle(window)
    return window.workspace.page(window.workspace.title)


def fit(window: MainWindow) -> None:
    _opened(window, "Chemical yields")


def reading(window: MainWindow) -> None:
    _opened(window, EXPORTS / "capped.csv")


def fitting(window: MainWindow) -> None:
    _opened(window, "Chemical yields")
    window.session.select("loglogistic")


def judging(window: MainWindow) -> None:
    _opened(window, "Activity hours")


def capability(window: MainWindow) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "bores.csv")
        np.savetxt(
            path, np.random.default_rng(3).normal(25, 0.01, 125), "%.3f", header="Bore (mm)", comments=""
        )
        _opened(window, path)
    window.session.change("Ask", own_query=Query(Asked.OUTSIDE, lower=24.96, upper=25.05))


def life_test(window: MainWindow) -> None:
    lives = 1000 * np.random.default_rng(4).weibull(2.5, 80)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "lives.csv")
        path.write_text("\n".join(["Hours", *(f"{life:.0f}" if life < 650 else ">650" for life in lives)]))
        _opened(window, path)


def total(window: MainWindow) -> None:
    tasks = {"Design": (4, 6, 14), "Build": (10, 15, 30), "Test": (5, 8, 20)}
    project = add_given(window.session.project, [(name, Pert(*days)) for name, days in tasks.items()])
    plan = SamplePlan(variables=tuple(map(variable_of, project.models)), total=True)
    window.session.commit("Add tasks", replace(project, samples=plan))
    window.show_page("Samples")


def no_data(window: MainWindow) -> QWidget | None:
    window.menus.no_data.trigger()
    dialog = window.findChild(QDialog)
    assert dialog
    next(each for each in dialog.findChildren(QPushButton) if each.text() == "Fill in an example").click()
    return dialog


def samples(window: MainWindow) -> None:
    _opened(window, "Chemical yields", "Samples")


def methods(window: MainWindow) -> None:
    _opened(window, "Chemical yields")
    window.session.select("gamma")
    window.show_page("Compare methods")
    settle(window)
    page: Any = window.workspace.page("Compare methods")
    page.run.click()


def overview(window: MainWindow) -> None:
    _opened(window, EXPORTS.with_name("traps") / "pos_receipt.csv")


def ledger(window: MainWindow) -> None:
    page = _opened(window, EXPORTS / "sap_mb51_ledger.csv")
    inputs = replace(window.session.project.inventory, lead_time=Source(ProbabilityTable.constant(14)))
    window.session.change("Lead time", inventory=inputs)
    settle(window)
    page.show_view(View.TABLES)


def inventory(window: MainWindow) -> None:
    _opened(window, "Reorder points").show_view(View.ITEM)


def forecast(window: MainWindow) -> None:
    page = _opened(window, "A planner's week")
    seasonal = max(page.planner.portfolio.plans, key=lambda plan: plan.mean_demand / plan.annual_demand)
    page.planner.item_wanted.emit(seasonal.item)
    settle(window)
    page.item_view.tabs.setCurrentWidget(page.item_view.forecast)


def order_list(window: MainWindow) -> None:
    table = _opened(window, "A planner's week").order_list.table
    table.setCurrentIndex(table.cell(table.rows[0], "order_now"))


def stock_and_service(window: MainWindow) -> None:
    _opened(window, "A planner's week").show_view(View.SERVICE)


def stock_ahead(window: MainWindow) -> None:
    _opened(window, "A planner's week").show_view(View.STOCK_AHEAD)


def supplier_terms(window: MainWindow) -> None:
    page = _opened(window, "A planner's week")
    terms = SupplierTerms("Alder Plastics", minimum_value=5000), SupplierTerms("Harbour Imports", 14)
    page.planner.change_portfolio("Terms", supplier_terms=terms)
    page.show_view(View.TERMS)


def events(window: MainWindow) -> QWidget:
    page = _opened(window, "A planner's week")
    page.show_view(View.EVENTS)
    page.events.add.click()
    page.events.dialog.items.setCurrentText("Valley Works")
    return page.events.dialog


# Each sets a new window up, and may return another widget to picture in its place.
SCENES: tuple[Callable[[MainWindow], QWidget | None], ...] = (
    *(fit, reading, fitting, judging, capability, life_test, total, no_data, samples, methods),
    *(
        overview,
        ledger,
        inventory,
        forecast,
        order_list,
        stock_and_service,
        stock_ahead,
        supplier_terms,
        events,
    ),
)


def main(names: list[str]) -> None:
    prepare_application()
    for scene in SCENES:
        name = scene.__name__.replace("_", "-")
        if names and name not in names:
            continue
        with tempfile.TemporaryDirectory() as folder:
            preferences.keep_in(Path(folder))
            theme.choose("light")
            window = MainWindow()
            window.resize(1280, 720)
            window.show()
            shown = scene(window) or window
            settle(window)
            shown.grab().save(str(IMAGES / f"{name}.png"))
            window.tasks.close()
            window.hide()


if __name__ == "__main__":
    main(sys.argv[1:])
