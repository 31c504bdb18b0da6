"""Numbers that may not mean what they say: a code for missing, a cap, a time past midnight, a mixture."""

import re
from collections.abc import Sequence

import numpy as np

from engine.data.sample import Skipped
from engine.errors import FractileError
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats, Ints, Mask
from engine.reading.columns import BLANK_LABEL
from engine.reading.layout import Content, cell_content
from engine.reading.questions import Choice, ask, yes_or_no
from engine.reading.samples.observations import Observations
from engine.reading.samples.selection import Mode, Selection
from engine.reading.table import Table
from engine.reading.vocabulary import says
from engine.words import counted, listed, number

_MISSING_CODE = re.compile(r"-?9{2,}(\.9+)?|-?9{2,}[78]|-?(8{3,}|7{3,})|-?32767|-32768|65535|-1|-9")
# Such as ~5, 5-7 or "5 weeks", but not a code such as 12A or 1.2.3.
_NEARLY_A_NUMBER = re.compile(r"\W{0,2}\d+([.,]\d+)?( ?[-–] ?\d+([.,]\d+)?)?( \D+|[^\w.]*)")
_LEAST_DISTINCT = 10  # among fewer, many values at one end are no surprise


def apply_midnight(table: Table, selection: Selection, found: Observations) -> None:
    """Times of day such as 23:40 and 0:15 are neighbours, if the day is cut at its widest gap."""
    if not found.are_times:
        return
    times = np.sort(found.lower[table.kept & ~np.isnan(found.lower)])
    if times.size < 6 or times[0] < 0 or times[-1] > 1:
        return
    gaps, across = np.diff(times), times[0] + 1 - times[-1]
    widest = int(np.argmax(gaps))
    if gaps[widest] < max(3 * across, 4 / 24) or times.size - widest < 3:
        return
    text = "Are these times of day, which run on past midnight?"
    found.questions.append(
        yes_or_no(selection, "past_midnight", text, "Yes: 0:30 is 24:30", "No: lengths of time")
    )
    if selection.past_midnight:
        found.lower = found.upper = found.lower + (found.lower <= times[widest])
        text = (
            "The times lie on both sides of midnight, so those after it count on: 0:30 is 24:30. "
            "If they are lengths of time, turn that off (--cut-at-midnight)."
        )
        found.notices.append(warning("midnight", text))


def apply_codes_and_caps(table: Table, selection: Selection, found: Observations) -> None:
    if selection.cap is not None and selection.floor is not None and selection.floor >= selection.cap:
        raise FractileError("The floor must be below the cap.")
    index, single = found.columns[0][0], found.lower == found.upper
    missing = single & np.isin(found.lower, selection.missing)
    found.faults.append((missing, index, "the code for a missing value"))
    plain = single & ~missing & table.kept
    codes = () if selection.mode is not Mode.VALUES else _missing_codes(found, found.lower[plain])
    if every := (*selection.missing, *codes):
        text = f"Does {listed((number(code, 15) for code in every), 'or')} stand for a missing value?"
        choices = (
            Choice("Yes, leave it out", {"missing": every}),
            Choice("No, it is a value", {"missing": ()}),
        )
        found.questions.append(ask(selection, "missing", text, *choices))
    values, counts = np.unique(found.lower[plain & ~np.isin(found.lower, codes)], return_counts=True)
    if selection.mode is not Mode.VALUES or found.counts is not None:
        values, counts = values[:0], counts[:0]
    cap = selection.cap if selection.cap is not None else _heap(found, values[::-1], counts[::-1], "cap")
    floor = selection.floor
    # Counts and days often have their commonest value first, and so does anything with zeros.
    if floor is None and (values % 1 > 0).any() and values[0] > 0:
        floor = _heap(found, values, counts, "floor")
    for field, limit, words in (("cap", cap, "or more"), ("floor", floor, "or less")):
        if limit is not None:
            text = f"Does {number(limit, 15)} mean that much {words}?"
            choices = Choice("Yes, it is a limit", {field: limit}), Choice("No, it is exact", {field: None})
            found.questions.append(ask(selection, field, text, *choices))
    if selection.cap is not None:
        reached = single & (found.lower >= selection.cap)
        found.lower, found.upper = (
            np.where(reached, selection.cap, found.lower),
            np.where(reached, np.inf, found.upper),
        )
    if selection.floor is not None:
        reached = single & (found.upper <= selection.floor)
        found.lower = np.where(reached, -np.inf, found.lower)
        found.upper = np.where(reached, selection.floor, found.upper)


def mixtures(table: Table, selection: Selection, used: Mask) -> list[Notice]:
    """Rows in different units, or of different substances, do not belong in one sample."""
    if selection.mode is not Mode.VALUES or selection.column is None:
        return []
    notices = []
    for index in table.holding(Content.LABELS):
        is_unit = says(table.name(index), "=unit =currency unit+result unit+identifier")
        if index == selection.split or not (
            is_unit or says(table.name(index), "measured_thing/identifier/attribute")
        ):
            continue
        labels = table.labels(index)
        names = [
            labels.names[code] for code in np.unique(labels.codes[used]) if labels.names[code] != BLANK_LABEL
        ]
        # Beside lead times, a column of units is about the goods. Beside lifetimes it numbers the machines.
        about_other = says(table.name(selection.column), "lifetime") and not any(
            says(name, "lifetime") for name in names
        )
        numbered = len(names) > 8 or all(re.search(r"\d$", name) for name in names)
        if len(names) > 1 and not (is_unit and (about_other or numbered)):
            shown = listed([*(f'"{name}"' for name in names[:3]), *(["others"] if len(names) > 3 else [])])
            text = (
                f'The values are of different kinds: "{table.name(index)}" has {shown}. '
                "Split by that column (--by), or keep one kind with a filter (--where)."
            )
            notices.append(warning("mixed-kinds", text))
    return notices


def unlabelled_summaries(values: Floats, rows: Ints) -> list[Notice]:
    """The last values may be what formulas under the column made of it."""
    if values.size <= 4 or not np.abs(values).max() < 1e150:
        return []
    if (
        values.min() >= 0
        and np.isclose(values[-1], values[:-1].sum(), 1e-9, 0)
        and values[-1] > values[:-1].max()
    ):
        return [
            warning(
                "unlabelled-total",
                f"Row {rows[-1]} is the sum of those above it. If it is a total, leave it out.",
            )
        ]
    for size in range(max(values.size - 6, 5), values.size):
        above, below = values[:size], values[size:]
        mean, sd = above.mean(), above.std(ddof=1)
        exact = np.isclose(below, mean, 1e-12, 0).any() and f"{mean:.12g}" != f"{mean:.7g}"
        rounded = np.isclose(below, mean, 0, sd / 50).any() and np.isclose(below, sd, 0.02, 0).any()
        if exact or (rounded and sd < above.min() / 2):
            text = (
                f"From row {rows[size]} on, the values include the mean of those above. Leave out any "
                f"summary."
            )
            return [warning("unlabelled-total", text)]
    return []


def unread_numbers(skipped: Sequence[Skipped], used: int) -> list[Notice]:
    """Cells that are skipped for how they are written may well differ from the rest in size too."""
    written = ("not a number", '"')
    lost = [
        cell for cell in skipped if cell.reason.startswith(written) and _NEARLY_A_NUMBER.fullmatch(cell.text)
    ]
    if len(lost) < max(3, used / 10):
        return []
    text = (
        f'{counted(len(lost), "cell")} such as {lost[0].cell}, "{lost[0].text[:30]}", could not be '
        f"read as numbers. "
        "The fit is of the others alone, which may not be typical."
    )
    return [warning("unread-numbers", text)]


def later_tables(table: Table, index: int, used: Mask) -> list[Notice]:
    """Under an empty row, words in every column of numbers head another table."""
    numeric = [table.sheet.column(other) for other in table.holding(Content.NUMBERS)[:20]]
    gaps = np.diff(table.rows, prepend=table.rows[:1]) > 1
    between = np.logical_or.accumulate(used) & np.logical_or.accumulate(used[::-1])[::-1]
    for row in table.rows[(gaps | np.roll(gaps, 1)) & between & table.kept & ~used][:100].tolist():
        contents = {cell_content(column, row) for column in numeric}
        if cell_content(table.sheet.column(index), row) == Content.LABELS and Content.NUMBERS not in contents:
            text = (
                f"Row {row} looks like the header of another table, whose values are read with the rest. "
                "To read one table, set the Range, under More choices (--range)."
            )
            return [warning("another-table", text)]
    return []


def late_entries(table: Table, found: Observations) -> list[Notice]:
    """A warning where a column gives the age from which each unit was watched."""
    used = [index for index, _ in found.columns]
    for index in table.holding(Content.NUMBERS):
        if (
            index not in used
            and says(table.name(index), "truncation")
            and (table.numbers(index).values > 0).any()
        ):
            text = (
                f'"{table.name(index)}" is not used. If some units were watched only from that age on, the '
                "fit lacks their early failures. Fit those of one such age by themselves, and give it as "
                '"Not recorded below" (--truncated-below).'
            )
            return [warning("late-entries", text)]
    return []


def uncalculated_columns(table: Table) -> list[Notice]:
    """The column that the user came for may be one that could not be offered."""
    names = [f'"{table.name(column.index)}"' for column in table.sheet.columns if column.is_uncalculated]
    text = (
        f"The formulas in {listed(names[:5])} have no stored values. To use them, open and save the "
        f"file in Excel."
    )
    return [note("uncalculated", text)] if names else []


def _missing_codes(found: Observations, values: Floats) -> tuple[float, ...]:
    """Numbers such as 9999 or -999 that stand well apart from all the others."""
    distinct, counts = np.unique(values, return_counts=True)
    ends = {*range(min(2, distinct.size)), *range(max(distinct.size - 3, 0), distinct.size)}
    suspects = [place for place in sorted(ends) if _MISSING_CODE.fullmatch(f"{distinct[place]:.15g}")]
    codes = []
    for place in suspects:
        code, count = float(distinct[place]), int(counts[place])
        rest = np.delete(
            distinct, [other for other in suspects if other == place or abs(distinct[other]) > 9]
        )
        if rest.size < 4:
            continue
        gap, width = max(code - rest[-1], rest[0] - code), rest[-1] - rest[0]
        short = abs(code) < 100  # could as well be real
        if code < 0 <= rest[0]:
            apart = not short or (count > 1 and rest[0] > 0 and gap > 3 * np.median(np.diff(rest)))
        else:
            apart = gap > width / 2 if count > 1 else gap > 3 * width and not short
        if apart or (count > 2 and gap > 0 and not short and count > 2 * np.delete(counts, place).max()):
            codes.append(code)
            text = (
                f"{number(code, 15)} stands in {counted(count, 'row')}, apart from the rest, and "
                f"may be a code for "
                f"a missing value. It is used as a number until you say so (--missing={code:.15g})."
            )
            found.notices.append(warning("missing-code", text))
    return tuple(codes)


def _heap(found: Observations, values: Floats, counts: np.ndarray, kind: str) -> float | None:
    """The first of these distinct values, if far more rows have it than have its neighbours."""
    if values.size < _LEAST_DISTINCT or counts[0] < max(4, 0.02 * counts.sum(), 4 * counts[1:6].max()):
        return None
    if counts[0] < counts[1 : values.size // 2].max():
        return None  # one heap among several, as in a column of codes
    end, side = ("largest", "higher") if kind == "cap" else ("smallest", "lower")
    text = (
        f"{counted(counts[0], 'value')} equal the {end}, {number(values[0], 15)}, which looks like "
        f"a limit or "
        f"{kind}. They are fitted as exact until you say that they may be {side} (--{kind} {values[0]:.15g})."
    )
    found.notices.append(warning(kind, text))
    return float(values[0])
