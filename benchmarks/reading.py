"""Opening a 100,000 x 10 workbook, beside python-calamine alone. Run as `python -m benchmarks.reading`."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import xlsxwriter
from python_calamine import CalamineWorkbook

from engine.reading import extract, open_workbook, suggest


def write_orders(path: Path) -> None:
    """Seven columns of numbers, two of dates and one of labels."""
    random = np.random.default_rng(1)
    with xlsxwriter.Workbook(path) as book:
        sheet, dated = book.add_worksheet(), book.add_format({"num_format": "yyyy-mm-dd"})
        sheet.write_row(0, 0, ["Supplier", "Ordered", "Received", *(f"Measure {n}" for n in range(7))])
        sheet.write_column(1, 0, [f"Supplier {n}" for n in random.integers(50, size=100_000)])
        for column in (1, 2):
            sheet.write_column(1, column, random.integers(45_000, 46_000, 100_000).tolist(), dated)
        for column in range(3, 10):
            sheet.write_column(1, column, random.gamma(4, 3, 100_000).round(3).tolist())


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def measure() -> tuple[float, float]:
    """Our least CPU time, and python-calamine's, of seven runs in turn, as the machine's speed wanders."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "orders.xlsx"
        write_orders(path)
        works = (
            lambda: extract(book := open_workbook(path), suggest(book)),
            lambda: CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python(),
        )
        ours, theirs = np.min([[seconds(work) for work in works] for _ in range(7)], axis=0).tolist()
    return ours, theirs


def main() -> None:
    ours, theirs = measure()
    print(f"python-calamine {theirs:.2f} s; file to sample {ours:.2f} s ({ours / theirs:.2f} times)")


if __name__ == "__main__":
    main()
