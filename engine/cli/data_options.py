"""The options that say which data to read, shared by every command that takes a file."""

import argparse
import math
import re
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import date
from functools import reduce
from typing import Any

import numpy as np

from engine.cli import holidays
from engine.cli.output import show_progress
from engine.cli.questions import with_accepted, yes_or_no
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.reading import (
    Extraction,
    Filter,
    Match,
    Mode,
    Selection,
    Table,
    TimeUnit,
    Workbook,
    extract,
    open_table,
    open_workbook,
    suggest,
    suggest_columns,
)
from engine.reading.formats.encodings import CODE_PAGES
from engine.reading.samples.suggestion import in_pieces
from engine.reading.source import Source

Options = argparse._ActionsContainer  # a parser, or a group of its options
_ASSEMBLY = {"stacked": "stack", "joined": "join", "repeats_once": "repeats_once", "encoding": "encoding"}
_COMPANIONS = {"counts": "counts", "suspended": "suspensions", "caps": "cap_column", "floors": "floor_column"}
_MATCHES = {"!=": Match.IS_NOT, ">=": Match.AT_LEAST, "<=": Match.AT_MOST, "~": Match.CONTAINS, "=": Match.IS}


def add_data_options(parser: argparse.ArgumentParser) -> None:
    """Everything but the file itself, which the command adds as `file`."""
    group = parser.add_argument_group("data")
    add = group.add_argument
    add("--sheet", metavar="NAME")
    add("--column", metavar="HEADER_OR_LETTER", help="the column of values")
    add("--from", dest="start", metavar="COLUMN", help="the start dates, or with --grouped the lower ends")
    add("--to", dest="end", metavar="COLUMN", help="the end dates, or with --grouped the upper ends")
    add("--as-of", type=iso_date, metavar="2026-01-31", help="when orders with no end date were still open")
    add("--skip-open", action="store_true", help="leave out orders with no end date")
    add("--working-days", action="store_true", help="count Monday to Friday only")
    add("--holidays", type=holidays.holiday_list, default=(), metavar="DATES", help=holidays.HELP)
    add("--grouped", action="store_true", help="each value lies between --from and --to")
    add("--counts", metavar="COLUMN", help="how often each row was seen; '' for once")
    add("--pool", action="append", metavar="COLUMN", help="a further column of the same values; '' for none")
    add("--time-unit", choices=list(map(str, TimeUnit)), default="days", help="for times such as 3:45")
    add("--cut-at-midnight", action="store_true", help="never count 0:30 as 24:30")
    add_place_options(group)
    add_convention_options(group)
    add = parser.add_argument_group("values that are not plain").add_argument
    add("--status", metavar="COLUMN", help="the column that marks values as bounds; looked for if not given")
    add("--at-least", action="append", default=[], metavar="LABEL", help="its label for what had not ended")
    add("--at-most", action="append", default=[], metavar="LABEL", help="its label for what was too small")
    add("--no-status", action="store_true", help="look for no such column")
    add("--suspensions", metavar="COLUMN", help="a column of units that had not failed; '' for none")
    add("--cap-column", metavar="COLUMN", help="each row's own cap; '' for none")
    add("--floor-column", metavar="COLUMN", help="each row's own floor; '' for none")
    add("--cap", type=_finite, metavar="X", help="X means X or more")
    add("--floor", type=_finite, metavar="X", help="X means X or less")
    add("--missing", action="append", default=[], type=_finite, metavar="X", help="X means no value")


def add_place_options(group: Options, prefix: str = "") -> None:
    """Where one table is in its sheet. Several tables each take a prefix, such as "demand-"."""
    add = group.add_argument
    add(f"--{prefix}header-row", type=int, metavar="ROW", help="0 if there is none")
    add(f"--{prefix}range", default="", metavar="B2:D40", help="read these cells only")
    add(
        f"--{prefix}stack",
        type=yes_or_no,
        metavar="yes|no",
        help="read all sheets or files with its headings",
    )
    add(
        f"--{prefix}join", metavar="SHEET=COLUMN", help="the headers of its lines, and their key; '' for none"
    )
    add(f"--{prefix}repeats-once", type=yes_or_no, metavar="yes|no", help="for runs of rows that stand twice")
    add(
        f"--{prefix}encoding",
        choices=list(CODE_PAGES),
        metavar="cp1250",
        help="of a text file that does not say",
    )
    add(
        f"--{prefix}where",
        action="append",
        default=[],
        metavar="COLUMN=TEXT",
        help="keep rows; also != >= <= ~",
    )


def add_convention_options(group: Options) -> None:
    """How numbers and dates are written, in all of a command's tables."""
    add = group.add_argument
    add(
        "--accept",
        action="append",
        default=[],
        metavar="TOPIC",
        help="take the guess on a question, or on 'all'",
    )
    add("--decimal", choices=("point", "comma"), help="the decimal mark")
    add("--day-first", action="store_const", const=True, help="03/04 is 3 April")
    add("--month-first", dest="day_first", action="store_const", const=False, help="03/04 is 4 March")
    add("--times", choices=("hours", "minutes"), help="what the 3 of 3:45 counts")
    add("--dash", choices=("zero", "missing"), help="what a lone dash means")


def with_options(
    source: Source, arguments: argparse.Namespace, workbook: Workbook | None = None, prefix: str = ""
) -> Source:
    """The source, placed and read as the options say."""
    header_row, area, filters = (
        getattr(arguments, prefix.replace("-", "_") + name) for name in ("header_row", "range", "where")
    )
    if (header_row or 0) < 0:
        raise FractileError(f"--{prefix}header-row must be a row number, or 0 for none.")
    decimal = {"point": ".", "comma": ","}.get(arguments.decimal)
    source = replace(source, header_row=header_row, area=area, decimal=decimal, day_first=arguments.day_first)
    source = replace(
        source,
        minutes_first=arguments.times and arguments.times == "minutes",
        dash_is_zero=arguments.dash and arguments.dash == "zero",
    )
    given = {field: getattr(arguments, prefix.replace("-", "_") + flag) for field, flag in _ASSEMBLY.items()}
    given = {field: value for field, value in given.items() if value is not None}
    if arguments.encoding:  # which serves every table that has none of its own
        given.setdefault("encoding", arguments.encoding)
    if "joined" in given:
        given["joined"], _, given["join_key"] = given["joined"].rpartition("=")
    if given.get("stacked"):
        source = replace(source, repeats_once=True)
    source = with_accepted(source.with_choices(**given), arguments)
    return replace(source, filters=tuple(_filter(open_table(source, workbook), text) for text in filters))


def read_data(arguments: argparse.Namespace, by: str | None = None) -> Extraction:
    """The data that the options name, split by the column `by`."""
    workbook = open_workbook(arguments.file, show_progress)
    return extract(workbook, choose(workbook, arguments, by), show_progress)


def choose(workbook: Workbook, arguments: argparse.Namespace, by: str | None = None) -> Selection:
    if (arguments.start is None) != (arguments.end is None):
        raise FractileError("Give --from and --to together.")
    if arguments.column and (arguments.start or arguments.grouped):
        raise FractileError("Give either --column, or --from and --to, but not both.")
    if arguments.holidays and not arguments.working_days:
        raise FractileError("--holidays needs --working-days.")
    selection = Selection(
        _sheet(workbook, arguments),
        count_open=not arguments.skip_open,
        as_of=arguments.as_of,
        working_days=arguments.working_days,
        holidays=arguments.holidays,
        time_unit=TimeUnit(arguments.time_unit),
        past_midnight=not arguments.cut_at_midnight,
    )
    selection = selection if arguments.sheet else in_pieces(selection, workbook)
    selection = with_options(replace(selection, asks=True), arguments, workbook)
    table = open_table(selection, workbook)
    if arguments.start is not None:
        mode = Mode.GROUPED if arguments.grouped else Mode.DATES
        selection = replace(
            selection, mode=mode, start=table.find(arguments.start), end=table.find(arguments.end)
        ).noting("column")
    elif arguments.column is not None:
        selection = suggest_columns(table, selection, table.find(arguments.column)).noting("column")
    elif arguments.grouped:
        raise FractileError("--grouped needs --from and --to.")
    else:
        selection = suggest_columns(table, selection)
    if selection.mode != Mode.DATES and (arguments.as_of or arguments.working_days or arguments.skip_open):
        raise FractileError("--as-of, --working-days and --skip-open need two date columns, --from and --to.")
    for field, flag in _COMPANIONS.items():
        if (name := getattr(arguments, flag)) is not None:
            selection = selection.with_choices(**{field: table.find(name) if name else None})
    if arguments.pool is not None:
        selection = replace(selection, pooled=tuple(map(table.find, filter(None, arguments.pool)))).noting(
            "column"
        )
    selection = replace(_with_bounds(selection, table, arguments), split=table.find(by) if by else None)
    settled = [
        name for name in ("status", "cap", "floor", "missing") if getattr(arguments, name) not in (None, [])
    ]
    settled += ["status"] * arguments.no_status + ["past_midnight"] * arguments.cut_at_midnight
    return with_accepted(reduce(Selection.noting, settled, selection), arguments)


def _with_bounds(selection: Selection, table: Table, arguments: argparse.Namespace) -> Selection:
    if (arguments.at_least or arguments.at_most) and not arguments.status:
        raise FractileError("--at-least and --at-most name labels of the column that --status gives.")
    if arguments.status and arguments.no_status:
        raise FractileError("Give either --status or --no-status, but not both.")
    return replace(
        selection,
        find_status=not arguments.no_status,
        status=table.find(arguments.status) if arguments.status else None,
        at_least=tuple(arguments.at_least),
        at_most=tuple(arguments.at_most),
        cap=arguments.cap,
        floor=arguments.floor,
        missing=tuple(arguments.missing),
    )


def data_record(sample: Sample) -> dict[str, Any]:
    """The JSON account of a sample. The summaries are of the uncensored values."""
    values, counts = sample.points[~sample.open_ended], sample.counts[~sample.open_ended]
    count, nothing = float(counts.sum()), float("nan")
    with np.errstate(over="ignore", invalid="ignore"):
        total = float(counts @ values)
        mean = total / count if count else nothing
        sd = float(np.sqrt(counts @ (values - mean) ** 2 / (count - 1))) if count > 1 else nothing
    return {
        "sheet": sample.origin.sheet,
        "column": sample.origin.column,
        "unit": sample.origin.unit,
        "count": _whole(count),
        "censored": _whole(sample.censored),
        "sum": total,
        "mean": mean,
        "sd": sd,
        "min": float(values.min()) if count else nothing,
        "max": float(values.max()) if count else nothing,
        "skipped": [asdict(item) for item in sample.origin.skipped],
    }


def _sheet(workbook: Workbook, arguments: argparse.Namespace) -> str:
    """The sheet that was named, or else the likeliest that has the column asked for."""
    if arguments.sheet:
        return workbook.sheet(arguments.sheet).name
    if len(workbook.sheets) == 1:
        return workbook.sheets[0].name
    likeliest = suggest(workbook).sheet
    if wanted := arguments.column or arguments.start:
        for name in (likeliest, *(sheet.name for sheet in workbook.sheets)):
            try:
                open_table(
                    Selection(name, header_row=arguments.header_row, area=arguments.range), workbook
                ).find(wanted)
            except FractileError:
                continue
            return name
    return likeliest


def _filter(table: Table, text: str) -> Filter:
    parts = re.fullmatch(rf"(.+?)({'|'.join(_MATCHES)})(.*)", text)
    if not parts:
        raise FractileError(f'"{text}" is not a filter. Write it like "Supplier=Acme" or "Quantity>=10".')
    return Filter(table.find(parts[1].strip()), _MATCHES[parts[2]], parts[3].strip())


def _whole(count: float) -> float:
    return int(count) if count.is_integer() else count


def _finite(text: str) -> float:
    with suppress(ValueError):
        if math.isfinite(number := float(text)):
            return number
    raise argparse.ArgumentTypeError(f'"{text}" is not a number written like 2.5')


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" is not a date written like 2026-01-31') from None
