"""Values that are not plain: limits, statuses, caps and codes."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import engine
from engine.errors import FractileError
from engine.progress import silent
from engine.project.many import batch_samples
from engine.project.project import Project
from engine.project.storage import load_project, save_project
from engine.reading import extract, open_workbook, read_pasted, suggest
from engine.reading.questions import accepting
from tests.reading.helpers import codes, described, pasted, skipped, values

LOSSES = np.random.default_rng(3).lognormal(7, 1, 80).round(2)


def column(name, cells):
    return "\n".join([name, *map(str, cells)])


def bounds(extraction):
    sample = extraction.sample
    return sample.points[np.isinf(sample.lower)].tolist(), sample.points[np.isinf(sample.upper)].tolist()


@pytest.mark.parametrize(
    ("cell", "below", "above"),
    [
        *(
            (cell, [0.5], [])
            for cell in ("<0.5", "< 0.5", "≤0.5", "<=.5", "ND (0.5)", "0.5 U", "less than 0.5")
        ),
        *((cell, [], [2400]) for cell in (">2400", "≥ 2,400", "2400+", "＞2400")),
    ],
)
def test_written_limits(cell, below, above):
    found = pasted(f"Site\tResult\na\t1.5\nb\t{cell}\nc\t7")
    assert (values(found), bounds(found), skipped(found)) == ([1.5, 7], (below, above), {})


def test_a_fit_to_limits_agrees_with_scipy():
    cells = ["<400" if x < 400 else ">3000" if x > 3000 else x for x in LOSSES]
    fit = engine.fit(pasted(column("Loss", cells)).sample, "lognormal", resolution=0)
    logs, low, high = np.log(LOSSES), math.log(400), math.log(3000)
    inside = logs[(logs >= low) & (logs <= high)]
    data = stats.CensoredData(inside, left=[low] * sum(logs < low), right=[high] * sum(logs > high))
    found = fit.distribution.parameters
    assert (found["mu"], found["sigma"]) == pytest.approx(stats.norm.fit(data), rel=1e-3)


def test_a_limit_that_is_not_given_is_warned_of_and_age_classes_are_labels():
    assert codes(pasted("Result\n1.5\n<LOD\n2.5")) == {"limit-not-given"}
    assert values(pasted("Age,People\n<18,5\n18-64,9\n65+,4")) == [5, 9, 4]


@pytest.mark.parametrize(
    "text", ["f,Lead,g,Zinc\n<,1,,5\n,2,<,6\n,3,,7", "Lead,f,Zinc,g\n1,<,5,\n2,,6,<\n3,,7,"]
)
def test_each_column_of_flags_belongs_to_its_own_results(text):
    table = pasted(text).table
    assert bounds(pasted(text, column=table.find("Lead"))) == ([1], [])
    assert bounds(pasted(text, column=table.find("Zinc"))) == ([6], [])


@pytest.mark.parametrize(
    ("heading", "ended", "running"),
    [
        ("Status", "F", "S"),
        ("Zustand", "Ausfall", "zensiert"),
        ("Censored", "0", "1"),
        ("Event", "yes", "no"),
    ],
)
def test_a_status_column_is_used_with_a_warning_and_can_be_turned_off(heading, ended, running):
    text = f"Hours,{heading}\n120,{ended}\n300,{running}\n210,{ended}"
    assert (bounds(pasted(text)), codes(pasted(text))) == (([], [300]), {"status"})
    assert values(pasted(text, find_status=False)) == [120, 300, 210]


def test_the_same_letters_beside_other_values_are_left_alone():
    found = pasted("Weight,Size,Event\n120,S,0\n300,F,1\n210,S,0")
    assert (values(found), codes(found)) == ([120, 300, 210], set())


def test_status_options_are_checked(tmp_path):
    (path := tmp_path / "lives.csv").write_text("Hours,Kind\n120,a\n300,b\n210,a")
    assert bounds(described(path, "--status", "Kind", "--at-least", "B")) == ([], [300])
    for options, cause in (
        (("--status", "Kind", "--at-least", "c"), 'no label "c"'),
        (("--at-least", "b"), "--status"),
        (("--cap", "100", "--floor", "200"), "below the cap"),
    ):
        with pytest.raises(FractileError, match=cause):
            described(path, *options)


def test_a_cap_is_named_and_its_answer_makes_bounds():
    text = column("Loss", np.minimum(LOSSES, 2500))
    found = pasted(text)
    (question,) = found.questions
    assert codes(found) == {"cap"} and not found.sample.censored
    settled = pasted(text, **question.choices[0].changes)
    assert (settled.sample.censored, codes(settled)) == (sum(LOSSES >= 2500), set())


@pytest.mark.parametrize("code", [9999, -999, 999.9, -1, 99])
def test_a_code_for_missing_is_named_and_can_be_left_out(code):
    days = [12, 9, 15, 11, 20, 8, 14]
    text = column("Days", [code, *days, code])
    assert codes(pasted(text)) == {"missing-code"}
    assert values(pasted(text, missing=(code,))) == days


def test_plain_samples_raise_no_doubt():
    random = np.random.default_rng(5)
    for size in [10, 30, 100, 400] * 5:
        for draws in (
            random.gamma(3, 30, size).round(),
            random.poisson(9, size),
            random.normal(0, 2, size).round(1),
        ):
            assert codes(pasted(column("Value", draws))) == set()


def test_dashes_are_zeros_only_where_no_zero_is_written():
    text = "Month,Demand\n1,3\n2, - \n3,1"
    assert (values(pasted(text)), codes(pasted(text))) == ([3, 0, 1], {"dashes"})
    assert values(pasted(text, dash_is_zero=False)) == [3, 1]
    assert (values(found := pasted(f"{text}\n4,0")), codes(found)) == ([3, 1, 0], set())
    assert (values(found := pasted("Days\n30\n-\n41")), codes(found)) == ([30, 41], {"dashes"})


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Result,Unit\n1.5,mg/L\n900,µg/L\n2,mg/L", "mixed-kinds"),
        ("Analyte,Result\nLead,1.5\nZinc,90\nLead,2", "mixed-kinds"),
        ("Site,Days\na,3\nb,4\n\nSite,Cost\na,90\nb,70", "another-table"),
        ("Days\n3\n4\n5-7\n8-9\n10-14", "unread-numbers"),
        (column("Days", [3, 4, 8, 5, 9, 2, 7, 38 / 7]), "unlabelled-total"),
    ],
)
def test_a_sample_that_may_not_be_one_is_warned_of(text, code):
    assert codes(pasted(text)) == {code}


def test_fitting_all_columns_passes_over_identifiers():
    rows = (f"{n},{4500000100 + n * n},{20250106 + n},{77 - 3 * n},{5 + n % 4},{n * n / 4}" for n in range(9))
    book = read_pasted(column("A,Beleg,Tag,Customer ID,No. of items,Index", rows))
    members = batch_samples(book, suggest(book), silent)
    assert list(members) == ["No. of items", "Index"]
    assert '"A", "Beleg", "Tag" and "Customer ID"' in members["Index"].reading[-1]


def test_a_project_keeps_merged_cells_and_what_values_mean(tmp_path):
    book = open_workbook(Path(__file__).parents[1] / "formats" / "files" / "orders.xls")
    chosen = replace(suggest(book), split=0, status=4, at_least=("FALSE",), cap=10.0, missing=(-3.0,))
    save_project(Project(book, chosen), tmp_path / "work.fractile")
    project = load_project(tmp_path / "work.fractile")
    found = extract(project.workbook, project.selection)
    assert (project.selection, found.group_sizes, bounds(found)) == (chosen, {"Müller": 2}, ([], [7.25, 10]))


def test_censored_beside_failed_is_still_running_whatever_the_unit():
    rows = (f"{100 + 7 * n}\t{'Censored' if n % 3 else 'Failed'}" for n in range(30))
    below, above = bounds(pasted(column("Furlongs\tIndicator", rows)))
    assert not below and len(above) == 20


def test_headings_that_differ_in_lower_and_upper_are_the_ends_of_intervals():
    rows = ["0\t1\t4", "1\t2\t5", "2\t3\t2", "3\t\t95", "0\t1\t2", "1\t\t90"]
    sample = pasted(column("Years Lower\tYears Upper\tCount", rows)).sample
    assert (sample.size, sample.censored) == (198, 185)


def test_but_not_where_a_measurement_lies_between_them():
    rows = (f"{9 + n % 2}\t{12 + n % 2}\t{10.5 + n / 50}" for n in range(30))
    assert pasted(column("Spec Lower\tSpec Upper\tDiameter", rows)).sample.origin.column == "Diameter"


def test_what_is_said_of_a_group_counts_its_own_units():
    rows = ["90\tFailed\t2\tOld", "95\tCensored\t30\tOld", "120\tFailed\t3\tOld"]
    rows += ["80\tFailed\t4\tNew", "140\tCensored\t7\tNew"]
    read = pasted(column("Cycles\tStatus\tCount\tDesign", rows), split=3, group="Old")
    assert read.group_sizes == {"Old": 35, "New": 11}
    assert any('30 values marked "Censored"' in notice for notice in read.notices)


INSPECTIONS = [
    "Hours Lower\tHours Upper\tCensoring\tTruncation Hours\tCount\tLot\tPlant",
    "1\t1\tLeft\t0\t10\tA\tN",
    "1\t50\tInterval\t0\t6\tA\tN",
    "50\t900\tInterval\t0\t12\tA\tS",
    "900\t1000\tInterval\t800\t7\tB\tS",
    "1000\t1000\tSuspended\t0\t465\tB\tN",
]


def test_a_status_says_what_equal_ends_of_an_inspection_mean():
    found = pasted("\n".join(INSPECTIONS))
    assert bounds(found) == ([1], [1000]) and found.sample.size == 500 and "late-entries" in codes(found)


@pytest.mark.parametrize(
    "rows",
    [
        INSPECTIONS,
        [
            "Hours\tCost\tStatus\tCount",
            *(f"{9 + 7 * n}\t{n * n % 17}\t{n % 2}\t{1 + n % 4}" for n in range(20)),
        ],
    ],
)
def test_accepting_the_other_questions_undoes_no_answer(rows):
    first = pasted("\n".join(rows))
    assert len(first.questions) > 1
    for question in first.questions:
        for index in range(len(question.choices)):
            answered = extract(first.workbook, question.answered(first.selection, index))
            accepted = extract(first.workbook, accepting(answered.selection, answered.questions))
            assert (accepted.sample.size, bounds(accepted)) == (answered.sample.size, bounds(answered))


def test_a_unit_with_no_date_of_failure_has_not_failed():
    rows = (f"{f'2024-03-{n + 1:02}' if n % 5 else ''}\t{3000 + 170 * n}" for n in range(20))
    assert bounds(pasted(column("Failure date\tOperating hours", rows))) == ([], [3000, 3850, 4700, 5550])


def test_a_number_of_events_beside_a_status_counts_its_row():
    rows = (f"{1000 * n + 500}\t{n % 2}\t{1 + n % 3}" for n in range(12))
    assert pasted(column("time\tevent\tn_events", rows)).sample.size == 24


def test_flags_of_both_sides_stay_with_their_own_column():
    rows = (f"{2 + n / 7:.2f}\t{9 + n / 3:.2f}\t{['<', '', '', '>'][n % 4]}" for n in range(20))
    text = column("Lead\tZinc\tZinc flag", rows)
    assert (pasted(text, column=0).sample.censored, pasted(text, column=1).sample.censored) == (0, 10)
