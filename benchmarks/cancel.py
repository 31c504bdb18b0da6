"""The longest that each long job runs without a chance to cancel. Run as `python -m benchmarks.cancel`."""

import gc
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import engine
from benchmarks.inventory_items import write_tables
from benchmarks.reading import write_orders
from engine.assessment.method_study.study import MethodStudy, contenders_for, run_study
from engine.inventory.inputs import InventoryInputs
from engine.inventory.study import study
from engine.inventory.tables.guessing.sheets import first_demand, first_orders
from engine.parallel.study import run_all
from engine.progress import cancellable, silent
from engine.project.comparison import prepare
from engine.project.project import Project
from engine.project.storage import load_project, save_project
from engine.reading import extract, open_workbook, suggest

MILLION = 1_000_000


def longest_wait(work: Callable[[], object]) -> tuple[float, str]:
    """In seconds of this thread's time, with the function in which the wait ended."""
    last, longest, place = time.thread_time(), 0.0, ""

    def asked() -> bool:
        nonlocal last, longest, place
        if (wait := time.thread_time() - last) > longest:
            frames = [frame for frame in traceback.extract_stack() if "engine" in Path(frame.filename).parts]
            longest, place = wait, " > ".join(frame.name for frame in frames[-5:-1]) or "the end"
        last = time.thread_time()
        return False

    with cancellable(asked):
        work()
    asked()
    return longest, place


def plan_items(demand: Path, orders: Path) -> None:
    tables = first_demand(open_workbook(demand)), first_orders(open_workbook(orders))
    study(InventoryInputs(demand_table=tables[0], order_table=tables[1]), None)


def jobs(folder: Path) -> Iterator[tuple[str, Callable[[], object]]]:
    values, model = (
        np.random.default_rng(1).gamma(5, size=MILLION),
        engine.distribution("gamma", shape=5, scale=1),
    )
    engine.draw(model, 4, scheme="sobol")  # loading a library cannot be interrupted, and happens once
    engine.rank(values[:100])
    write_orders(folder / "orders.xlsx")
    np.savetxt(folder / "values.csv", values, fmt="%.6f")
    for name, file in (
        ("Read a 100,000 x 10 workbook", "orders.xlsx"),
        ("Read a million lines", "values.csv"),
    ):
        yield name, lambda file=file: extract(book := open_workbook(folder / file), suggest(book))
    sample = engine.Sample.from_values(values).with_resolution()
    yield (
        "Rank a million values",
        lambda: (prepare(sample), [fit.statistics for fit in engine.rank(sample).fits]),
    )
    yield "Bootstrap them", lambda: engine.fit(sample, "gld-fmkl").quantile_interval(0.95, draws=39)
    groups = {
        str(place): engine.Sample.from_values(part) for place, part in enumerate(values[:600].reshape(3, -1))
    }
    yield "Rank groups", lambda: run_all(engine.rank, list(groups.values()), silent, "")
    truth = engine.fit(values[:200], "gld-rs").distribution
    yield "Compare methods", partial(run_study, MethodStudy(truth, contenders_for(truth), 400, 3))
    yield "Plan 100 items", partial(plan_items, *write_tables(folder, 100))
    for scheme in ("latin-hypercube", "sobol"):
        yield (
            f"Draw 2 x 10 million, {scheme}",
            partial(engine.draw, [model] * 2, 10 * MILLION, scheme=scheme, correlation=0.5),
        )
    fit = engine.fit(values[:100_000], "gamma")
    yield "Export a million samples", partial(engine.write_excel, folder / "out.xlsx", fit, samples=MILLION)
    project = Project(open_workbook(folder / "values.csv"))
    yield "Save a million rows", partial(save_project, project, folder / "work.fractile")
    yield "Open them", partial(load_project, folder / "work.fractile")


def main() -> None:
    gc.disable()  # as on the window's worker threads
    with tempfile.TemporaryDirectory() as folder:
        for name, work in jobs(Path(folder)):
            print("{:<40} {:6.3f} s   {}".format(name, *longest_wait(work)), flush=True)


if __name__ == "__main__":
    main()
