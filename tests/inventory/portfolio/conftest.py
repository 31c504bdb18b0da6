import json
from datetime import date, timedelta

import numpy as np
import pytest

from engine import parallel
from main import main

WEEKS = [date(2025, 1, 6) + timedelta(weeks=week) for week in range(52)]


@pytest.fixture(autouse=True)
def in_process(monkeypatch):
    monkeypatch.setattr(parallel, "start_workers", lambda **_: None)


@pytest.fixture
def demand_file(write_csv):
    """demand_file(Bolt=100) has a year of weekly Poisson demand with that mean."""

    def write(name="demand.csv", **means):
        rows = (
            [item, *np.random.default_rng(at).poisson(mean, 52)]
            for at, (item, mean) in enumerate(means.items())
        )
        return write_csv(name, [["Item", *WEEKS], *rows])

    return write


@pytest.fixture
def plan(capsys):
    """plan(arguments) is the command's JSON, with its items by name."""

    def run(*arguments):
        status = main(["inventory", *map(str, arguments), "--json"])
        output = capsys.readouterr()
        assert status == 0, output.err
        found = json.loads(output.out)
        return found | {"items": {row["item"]: row for row in found.get("items", ())}}

    return run


def daily_sales(write_csv, days, size=3):
    rows = ([WEEKS[0] + timedelta(n), item, size + n % 3] for n in range(days) for item in "AB")
    return write_csv("sales.csv", [["Date", "Item", "Quantity"], *rows])


@pytest.fixture
def empty_shelves(write_csv):
    return "--items", write_csv("items.csv", [["Item", "On hand"], ["A", 0], ["B", 0]]), "--lead-time", 14
