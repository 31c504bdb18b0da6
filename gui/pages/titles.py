"""The tabs, in order. Each is imported and built when it is first shown."""

from typing import NamedTuple


class Tab(NamedTuple):
    path: str  # module under gui.pages, and class
    shows_data: bool
    manual_page: str


PAGES = {
    "Fit": Tab("fit.FitPage", True, "fitting.md"),
    "Data summary": Tab("summary.SummaryPage", True, "methods.md"),
    "Columns and groups": Tab("many.ManyPage", True, "judging.md"),
    "Inventory": Tab("inventory.InventoryPage", False, "planning-week.md"),
    "Samples": Tab("samples.SamplesPage", False, "export.md"),
    "Compare methods": Tab("compare.ComparePage", False, "methods.md"),
}
