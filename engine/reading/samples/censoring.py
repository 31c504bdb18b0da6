"""Values that are only bounds: written as "<0.5", or marked so in a column of flags or of statuses."""

import re
from dataclasses import replace

import numpy as np

from engine.errors import FractileError
from engine.notices import note, warning
from engine.numerics.arrays import Floats, Mask
from engine.reading.columns import BLANK_LABEL
from engine.reading.guessing.description import describe
from engine.reading.layout import Content
from engine.reading.number_text import is_missing
from engine.reading.patterns import plain_words
from engine.reading.questions import Choice, Question, ask
from engine.reading.samples.observations import Observations, Status
from engine.reading.samples.selection import Mode, Selection
from engine.reading.table import Table
from engine.reading.vocabulary import plain, says
from engine.reading.workbook import fold
from engine.words import counted, listed

_MOST_LABELS = 12
_MOST_SWAPPED = 4  # labels, among which each could be the mark
_MOST_COLUMNS = 100
# Labels that say so under any heading.
_BELOW = re.compile(
    r"(<=?|≤)[^\d<>]{0,12}|less than|b[dq]l|blo?[dq]|non.?detect(ed)?|(not|un) ?detected.*|left.?censored"
    r"|nicht nachweisbar|(present )?below .*(detect|quanti|report|\blo[dq]\b).*|detected.? not quantified"
    r"|[^<>]*<[^<>]*(seuil|limit|grenze).[^<>]*"
)
_ABOVE = re.compile(r"(>=?|≥)[^\d<>]{0,12}|greater than|(present )?above .*(quanti|operating|\bu?loq\b).*")
# Labels that say so only under a heading such as Qualifier.
_FLAG_BELOW = re.compile(r"uj?|nd|n\.[dn]\.|lt")
# And under a heading such as Censoring.
_LEFT, _RIGHT, _INTERVAL = (re.compile(f"{side}(.?censored)?") for side in ("left", "right", "interval"))
_STATUS_HEADINGS = "status censored_heading event_heading detected_heading undetected_heading"


def apply_written_limits(table: Table, found: Observations) -> None:
    index, read = found.columns[0]
    if read.limits is None:
        return
    sides, at = read.limits
    at = np.where(np.isnan(at) & (sides < 0), _detection_limits(table, index), at)
    known = (sides != 0) & ~np.isnan(at)
    _bound(found, known & (sides > 0), known & (sides < 0), at)
    found.columns[0] = index, replace(read, reasons=np.where(known, "", read.reasons))
    if count := int((known & table.kept).sum()):
        example = table.sheet.column(index).text(int(table.rows[known & table.kept][0]))
        text = (
            f'{counted(count, "value")} such as "{example}" {_are(count)} known only by a limit, and '
            f"fitted so."
        )
        found.notices.append(note("limits", text))
    unknown = (sides != 0) & ~known & table.kept
    if count := int(unknown.sum()):
        example = table.sheet.column(index).text(int(table.rows[unknown][0]))
        side, sign, way = ("below", "<", "high") if sides[unknown][0] < 0 else ("above", ">", "low")
        text = (
            f'{counted(count, "value")} such as "{example}" {_are(count)} {side} a limit that is '
            f"not given, and "
            f"left out, so the fit comes out too {way}. Type the limit into those cells, like {sign}0.5."
        )
        found.notices.append(warning("limit-not-given", text))


def apply_status(table: Table, selection: Selection, found: Observations) -> None:
    index = found.columns[0][0]
    status: Status | None
    if selection.mode is Mode.GROUPED and not (found.lower == found.upper).any():
        return  # each row has its own two ends
    if selection.status is not None:
        status = _chosen_status(table, selection, selection.status, index)
    elif selection.mode is Mode.DATES:
        return
    else:
        status = _likely_status(table, selection, found, index)
    if status is None:
        return
    in_force = status if selection.find_status or selection.status is not None else Status(status.column)
    found.questions.append(_question(table, selection, status, in_force))
    if selection.status is None and not (in_force.at_least or in_force.at_most):
        return
    if not (status.at_least or status.at_most):
        text = (
            f'Choose the label of "{table.name(status.column)}" that marks a bound (--at-least or --at-most).'
        )
        found.notices.append(warning("status-unused", text))
    found.status, labels = status, table.labels(status.column)
    above, below = (
        labels.where(lambda name, marks=marks: fold(name) in map(fold, marks))  # type: ignore[misc]
        for marks in (status.at_least, status.at_most)
    )
    at = np.where(found.lower == found.upper, found.lower, np.nan)
    if (filled_in := below & found.columns[0][1].blank).any():
        at = np.where(filled_in, _detection_limits(table, index), at)
        found.faults[0] = (found.faults[0][0] & np.isnan(at), *found.faults[0][1:])
        if count := int((filled_in & np.isnan(at) & table.kept).sum()):
            text = (
                f'{counted(count, "row")} that "{table.name(status.column)}" puts below a limit '
                f"{_are(count)} "
                "blank and left out, so the fit comes out too high. Type the limit into those cells."
            )
            found.notices.append(warning("limit-not-given", text))
    above, below = above & ~np.isnan(at), below & ~np.isnan(at)
    _bound(found, above, below, at)
    sides = ((above, status.at_least, "at least"), (below, status.at_most, "at most"))
    parts = [
        f"{counted(total, 'value')} marked {_quoted(marks)} {_are(total)} read as {words} that much"
        for rows, marks, words in sides
        if (total := _values_in(table, selection, rows))
    ]
    if parts:
        text = f'By "{table.name(status.column)}", {" and ".join(parts)}.'
        plain = all(_says_so(name) for name in (*status.at_least, *status.at_most))
        if selection.status is None and not plain:
            found.notices.append(
                warning("status", f"{text} If they are exact, choose no status (--no-status).")
            )
        else:
            found.notices.append(note("status", text))


def _values_in(table: Table, selection: Selection, rows: Mask) -> float:
    """How many of the sample's values these rows stand for."""
    rows, group = rows & table.kept & table.passed, fold(selection.group)
    if selection.split is not None and group:
        rows = rows & table.labels(selection.split).where(lambda name: fold(name) == group)
    return float(
        rows.sum() if selection.counts is None else np.nansum(table.numbers(selection.counts).values[rows])
    )


def _bound(found: Observations, above: Mask, below: Mask, at: Floats) -> None:
    found.lower = np.where(below, -np.inf, np.where(above, at, found.lower))
    found.upper = np.where(above, np.inf, np.where(below, at, found.upper))


def _chosen_status(table: Table, selection: Selection, column: int, index: int) -> Status:
    names = table.labels(column).names
    if not (selection.at_least or selection.at_most):
        return _meaning(table, column, index, insisted=True) or Status(column)
    for label in (*selection.at_least, *selection.at_most):
        if fold(label) not in map(fold, names):
            raise FractileError(
                f'"{table.name(column)}" has no label "{label}". It has {_quoted(names[:20], "and")}.'
            )
    return Status(column, selection.at_least, selection.at_most)


def _likely_status(table: Table, selection: Selection, found: Observations, index: int) -> Status | None:
    """The column that marks bounds or else, with no label chosen, one that may."""
    described = describe(table).every
    near = sorted((other for other in table.names if other != index), key=lambda other: abs(other - index))
    few = [other for other in near[:_MOST_COLUMNS] if len(table.head.labels(other).names) <= _MOST_LABELS]
    few = [other for other in few if other not in (selection.counts, selection.suspended, *selection.pooled)]
    few.sort(key=lambda other: not described[other].says("censored_heading event_heading"))
    for other in few:
        if described[other].is_text or described[other].says(_STATUS_HEADINGS):
            status = _meaning(table, other, index, boldly=selection.asks)
            # "<" and ">" belong to one column of results, and Left and Right to the whole row.
            is_of_row = status and status.at_least and described[other].says("censored_heading")
            is_own = status and (not status.at_most or is_of_row or selection.mode is Mode.GROUPED)
            if status and (is_own or flagged_column(table, other, index) == index):
                return status
    are_lives = says(found.name, "lifetime =week =month =day")
    for other in near[:_MOST_COLUMNS] if are_lives and selection.asks else ():
        # A unit that has not failed has no date or mode of failure.
        if described[other].says("event_heading+date event_heading+type event_heading+attribute") or (
            described[other].is_date and described[other].says("event_heading")
        ):
            labels = _labels_in_use(table, other)
            none = tuple(label for label in labels if label == BLANK_LABEL or is_missing(label))
            if 0 < len(none) < len(labels):
                return Status(other, none)
    for other in few if are_lives or described[index].is_unheard_of else ():
        labels, column = _labels_in_use(table, other), described[other]
        is_mark = column.is_flag or column.share(lambda label: says(label, "running failed")) == 1
        is_suspect = column.says(_STATUS_HEADINGS) or (column.is_unheard_of and is_mark)
        if is_suspect and 2 <= len(labels) <= 3 and not all(says(label, "failed") for label in labels):
            if are_lives and column.says(_STATUS_HEADINGS) and selection.find_status:
                text = (
                    f'"{column.name}" holds {_quoted(labels, "and")}, and is not used. If one marks '
                    "what had not "
                    "ended yet, the fit comes out too short: choose it as Status, under More "
                    "choices (--status "
                    "and --at-least)."
                )
                found.notices.append(warning("status-unused", text))
            return Status(other)
    return None


def _question(table: Table, selection: Selection, status: Status, in_force: Status) -> Question:
    """What the marks mean: as they were taken, the other way round, as the other bound, or nothing."""
    labels, column = _labels_in_use(table, status.column), status.column
    marks = status.at_least or status.at_most
    rest = tuple(label for label in labels if fold(label) not in map(fold, marks))
    is_plain = bool(marks) and all(map(_says_so, (*status.at_least, *status.at_most)))
    values = selection.start if selection.mode is Mode.GROUPED else selection.column
    are_lives = values is None or says(table.name(values), "lifetime")
    meanings = [status] if marks else []
    if not is_plain and len(labels) <= _MOST_SWAPPED:
        sides = sorted((marks, rest)) if marks else [(label,) for label in labels]
        meanings += [Status(column, side) for side in sides if side]
        meanings += [
            Status(column, at_most=side) for side in sides if side and len(labels) == 2 and not are_lives
        ]

    def choice(meaning: Status) -> Choice:
        bounds = (
            (meaning.at_least, "not ended, so at least" if are_lives else "at least"),
            (meaning.at_most, "at most"),
        )
        rows = table.labels(column).where(lambda name: name in (*meaning.at_least, *meaning.at_most))
        label = ", and ".join(f"{_quoted(names)}: {words} that much" for names, words in bounds if names)
        fields = {"status": column, "at_least": meaning.at_least, "at_most": meaning.at_most}
        return Choice(f"{label} ({counted(int((rows & table.kept).sum()), 'row')})", fields)

    meanings = list(dict.fromkeys(meanings))
    exact = Choice("No, all are exact", {"status": None, "find_status": False, "at_least": (), "at_most": ()})
    text = f'Does "{table.name(column)}" mark values that are only bounds?'
    taken = meanings.index(in_force) if in_force in meanings else len(meanings)
    question = ask(selection, "status", text, *map(choice, meanings), exact, taken=taken)
    spelt_out = all(says(label, "censored running/no failed/no") and len(label) > 2 for label in labels)
    return replace(question, is_open=question.is_open and not (is_plain or (marks and spelt_out)))


def apply_row_limits(table: Table, selection: Selection, found: Observations) -> None:
    """A value that has reached its own row's cap or floor is known only to have done so."""
    for column, sign, words in ((selection.caps, 1, "least"), (selection.floors, -1, "most")):
        if column is not None:
            limits = table.numbers(column).values
            reached = (found.lower == found.upper) & (sign * found.lower >= sign * limits)
            _bound(found, reached & (sign > 0), reached & (sign < 0), limits)
            count = int((reached & table.kept).sum())
            text = (
                f'{counted(count, "value")} at "{table.name(column)}" {_are(count)} read as at {words} '
                "that much."
            )
            found.notices.append(note("row-limits", text))


def _labels_in_use(table: Table, column: int) -> tuple[str, ...]:
    labels = table.labels(column)
    return tuple(labels.names[code] for code in np.flatnonzero(np.bincount(labels.codes[table.kept])))


def _meaning(
    table: Table, column: int, index: int, insisted: bool = False, boldly: bool = False
) -> Status | None:
    """What the column's labels would say of the values in column `index`, if anything.

    Mere customs, such as 0 for a unit still running, are followed only `boldly`: where a question is asked.
    """
    labels, heading = _labels_in_use(table, column), table.name(column)
    if len(labels) > 4 * _MOST_LABELS:
        return None

    def matching(*patterns: re.Pattern[str]) -> tuple[str, ...]:
        return tuple(label for label in labels if any(p.fullmatch(plain_words(label)) for p in patterns))

    def saying(wording: str) -> tuple[str, ...]:
        return tuple(label for label in labels if label != BLANK_LABEL and says(label, wording))

    flags = (_FLAG_BELOW,) if insisted or says(heading, "flag_heading") else ()
    above, below = matching(_ABOVE), matching(_BELOW, *flags)
    if says(heading, "censored_heading/truncation") and matching(_LEFT, _RIGHT, _INTERVAL):
        below, sides = matching(_LEFT), matching(_LEFT, _INTERVAL)
        above = tuple(
            dict.fromkeys((*matching(_RIGHT), *(x for x in saying("censored running") if x not in sides)))
        )
    if above or below:
        return Status(column, above, below)
    tells_of_failures = saying("censored") and (saying("failed") or says(heading, "event_heading"))
    lifetimes = insisted or says(table.name(index), "lifetime") or bool(tells_of_failures)
    yes, no = saying("yes"), saying("no")
    if len(labels) > 1 and {*yes, *no, BLANK_LABEL}.issuperset(labels):
        if says(heading, "undetected_heading") and yes:
            return Status(column, at_most=yes)
        if (says(heading, "detected_heading") or plain(heading).startswith("d ")) and no and not lifetimes:
            return Status(column, at_most=no)
        if says(heading, "censored_heading") and yes and (lifetimes or "cen" in plain(heading)):
            # Beside concentrations, censored means too small to measure.
            return Status(column, yes) if lifetimes else Status(column, at_most=yes)
        is_event = says(heading, "event_heading status" if boldly else "event_heading")
        return Status(column, no) if lifetimes and no and is_event else None
    if boldly and lifetimes and set(labels) == {"1", "2"} and says(heading, "status event_heading"):
        return Status(column, ("1",))  # as R's survival package has it
    if censored := saying("censored"):
        return Status(column, saying("censored running")) if lifetimes else Status(column, at_most=censored)
    running, failed = saying("running"), saying("failed")
    understood = {*running, *failed, BLANK_LABEL}.issuperset(labels) and bool(failed)
    return Status(column, running) if running and (insisted or (lifetimes and understood)) else None


def _says_so(label: str) -> bool:
    return bool(_BELOW.fullmatch(plain_words(label)) or _ABOVE.fullmatch(plain_words(label)))


def flagged_column(table: Table, flags: int, chosen: int) -> int | None:
    """The column of results that a column of flags is about."""
    results = [
        index
        for index in table.holding(Content.NUMBERS)
        if index != flags
        and (index == chosen or len(table.head.labels(index).names) > 2)
        and not says(table.name(index), "detection_limit identifier")
    ]
    words = set(re.findall(r"\w+", plain_words(table.name(flags))))
    shared = {
        index: len(words & set(re.findall(r"\w+", plain_words(table.name(index))))) for index in results
    }
    # A sign is written before its number, unless the table ends with a column of flags and starts with none.
    follows = bool(results) and results[-1] + 1 in table.names and _is_like(table, results[-1] + 1, flags)
    return min(results, key=lambda i: (-shared[i], abs(i - flags), (i > flags) == follows), default=None)


def _is_like(table: Table, one: int, other: int) -> bool:
    return table.contents[one] == Content.LABELS and (
        fold(table.name(one))[:4] == fold(table.name(other))[:4]
        or any(map(_says_so, table.head.labels(one).names))
    )


def _detection_limits(table: Table, index: int) -> Floats:
    named = [
        i for i in table.holding(Content.NUMBERS) if i != index and says(table.name(i), "detection_limit")
    ]
    if not named:
        return np.full(table.rows.size, np.nan)
    # Of a detection and a reporting limit, only the higher is sure to be above the value.
    return np.fmax.reduce([table.numbers(i).values for i in sorted(named, key=lambda i: abs(i - index))[:2]])


def _are(count: float) -> str:
    return "is" if count == 1 else "are"


def _quoted(labels: tuple[str, ...], conjunction: str = "or") -> str:
    return listed((f'"{label}"' for label in labels), conjunction)
