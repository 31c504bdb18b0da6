"""Finding a table's header among titles and notes, and what each column holds."""

import re
from collections import Counter
from enum import StrEnum
from functools import lru_cache
from itertools import pairwise

import numpy as np

from engine.numerics.arrays import Ints
from engine.progress import checkpoint
from engine.reading.date_text import is_empty_date, read_date
from engine.reading.number_text import is_dash, is_missing, take_apart, take_limit
from engine.reading.time_text import duration_days
from engine.reading.workbook import Column, Kind


class Content(StrEnum):
    NUMBERS = "numbers"
    DATES = "dates"
    LABELS = "labels"


_STORED_CONTENT = {Kind.NUMBER: Content.NUMBERS, Kind.DURATION: Content.NUMBERS, Kind.DATE: Content.DATES}


def cell_content(column: Column, row: int) -> Content | None:
    """None for a cell that says nothing either way, such as a blank or "n/a"."""
    kind, value = column.cell(row)
    return _text_content(str(value)) if kind == Kind.TEXT else _STORED_CONTENT.get(kind)


@lru_cache(maxsize=4096)  # the cells of a wide table repeat from column to column
def _text_content(text: str) -> Content | None:
    if len(text) < 5 and text.isdecimal():
        return Content.NUMBERS
    if (
        is_missing(text)
        or is_dash(text)
        or (is_empty_date(text) and len(text) > 5)
        or re.match(r"#[A-Z/0]+[!?]|#N/A", text)
    ):
        return None
    if not text.isdecimal() and read_date(text):
        return Content.DATES
    typed = take_apart(text)
    if limit := not typed and take_limit(text):
        return Content.NUMBERS if limit[1] else None
    is_number = (typed and " " not in typed.unit) or duration_days(text) is not None
    return Content.NUMBERS if is_number else Content.LABELS


def column_content(column: Column, rows: Ints) -> Content:
    """What a column mostly holds, judged from cells spread over its length."""
    checkpoint()
    filled = rows[column.at(rows)[0] != Kind.BLANK]
    spread = filled[:: filled.size // 60 + 1].tolist()
    tally = Counter(cell_content(column, row) for row in spread)
    if tally[Content.LABELS] and tally[Content.NUMBERS] == sum(
        bool(take_limit(column.text(r))) for r in spread
    ):
        tally[Content.NUMBERS] = 0  # classes such as "<18", "18-64" and "65+"
    best = max((Content.NUMBERS, Content.DATES), key=tally.__getitem__)
    return best if tally[best] and 3 * tally[best] >= tally[Content.LABELS] else Content.LABELS


def find_header(columns: tuple[Column, ...], rows: Ints) -> tuple[int, int]:
    """The header's row, or 0 for none, and the first row with data."""
    columns, top = columns[:60], rows[:100].tolist()
    wanted = [column_content(column, rows) for column in columns]
    grid = [[cell_content(column, row) for column in columns] for row in top]
    pairs = [list(zip(line, wanted, strict=True)) for line in grid]
    hits = [sum(seen == want != Content.LABELS for seen, want in line) for line in pairs]
    misses = [
        sum(want != Content.LABELS and seen not in (want, None) for seen, want in line) for line in pairs
    ]
    if not any(hits):
        return (top[0], top[0] + 1) if top else (0, 1)
    widths = [sum(seen is not None for seen in line) for line in grid]
    first = next(
        (i for i, hit in enumerate(hits) if hit > misses[i] and not _is_preamble(i, hits, misses)), 0
    )
    if (periods := _period_row(columns, top[: first + 2], widths)) is not None:
        return top[periods], top[periods] + 1
    # Above names and units, a line far wider than the data is about the instrument.
    if first > 2 and widths[0] > 2 * max(widths[1:]):
        widths[0] = misses[0] = 0
    widest = max(widths[:first], default=0)
    titled = [i for i in range(first) if misses[i] and widths[i] >= 0.75 * widest]
    titled = titled or [i for i in range(first) if misses[i]]
    if not titled or (2 * widest < widths[first] and top[titled[-1]] + 1 < top[first]):
        return 0, top[first]
    header = titled[-1]
    # A full row of words under a full header is its units, or else a row of data with no numbers.
    while (
        header - 1 in titled
        and top[header - 1] + 1 == top[header]
        and widths[header - 1] >= widths[header] > 1
    ):
        header -= 1
    return top[header], top[first]


def _is_preamble(place: int, hits: list[int], misses: list[int]) -> bool:
    """Whether a row such as "Year, 2025" stands above a header that is wider than it."""
    later = range(place + 1, min(place + 6, len(hits) - 1))
    return place < 6 and any(not hits[i] and hits[place] < misses[i] <= hits[i + 1] for i in later)


def _period_row(columns: tuple[Column, ...], top: list[int], widths: list[int]) -> int | None:
    """The place among `top` of a header of periods, with only titles or a row of years above it."""
    lines = [[column.text(row) for column in columns] for row in top]
    for place, texts in enumerate(lines):
        if max(widths[:place], default=0) >= widths[place] / 2:
            continue
        years = sum(bool(re.fullmatch(r"(19|20)\d\d", text)) for text in texts)
        if years >= max(widths[place] - 1, 1) and place + 1 < len(lines):
            named = sum(cell_content(column, top[place + 1]) == Content.LABELS for column in columns)
            # Under years that each have a column, 1, 2, 3, 4 are data.
            spanning = len(set(filter(str.isdecimal, texts))) < widths[place + 1] - 1
            if spanning and (_counts_periods(lines[place + 1]) or named == widths[place + 1] > 3):
                return place + 1
        if _counts_periods(texts):
            return place
    return None


def _counts_periods(texts: list[str]) -> bool:
    """Whether a row runs like "Item, 2021, 2022", "Item, -2, -1, 0", "51, 52, 1, 2" or "202412, 202501"."""
    whole = [bool(re.fullmatch(r"-?\d{1,6}", text)) for text in texts]
    numbers = [int(text) for text, is_whole in zip(texts, whole, strict=True) if is_whole]
    if len(numbers) < 2 or whole[0] or not any(whole[-2:]):
        return False
    gaps = {abs(after - before) for before, after in pairwise(numbers)}
    if len(numbers) >= 6 and 35_000 < min(numbers) < 55_000 and (gaps == {7} or gaps <= {28, 29, 30, 31}):
        return True  # Excel's numbers for the days that begin weeks or months
    if numbers[0] - numbers[1] == 1:
        numbers.reverse()
    steps = [after - before == 1 for before, after in pairwise(numbers)]
    turns = [
        before % 100 in (12, 13, 52, 53) and after in (1, before // 100 * 100 + 101)
        for before, after in pairwise(numbers)
    ]
    counting = all(step or turn for step, turn in zip(steps, turns, strict=True))
    return counting and (len(numbers) >= 4 or 1950 < numbers[0] < 2100 or 195000 < numbers[0] < 210000)


def second_header_rows(columns: tuple[Column, ...], rows: Ints, first_data_row: int) -> Ints:
    """Rows between the header and the data that go on with the header: units, or weeks under years."""
    near = rows[:2][rows[:2] < first_data_row]
    held = [(column, column_content(column, rows)) for column in columns[:60]] if near.size else []
    wanted = [(column, content) for column, content in held if content != Content.LABELS]

    def is_heading(row: int) -> bool:
        words = sum(cell_content(column, row) == Content.LABELS for column, _ in wanted)
        # A dash stands for "no unit" as well as for 0, but a row of data would have its date.
        dashed = any(is_dash(column.text(row)) for column, _ in wanted)
        undated = any(want == Content.DATES != cell_content(column, row) for column, want in wanted)
        return (dashed and undated) or words >= max(2, len(wanted) / 2)

    return near[np.array(list(map(is_heading, near.tolist())), bool)]
