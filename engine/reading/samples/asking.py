"""The questions about which columns make a sample."""

from collections.abc import Iterator

import numpy as np

from engine.reading.guessing.description import Described, describe
from engine.reading.guessing.spans import guess_span, waits
from engine.reading.questions import Choice, Question, ask
from engine.reading.samples import evidence
from engine.reading.samples.selection import Mode, Selection
from engine.reading.samples.suggestion import COMPANIONS, guess_sample, suggest_columns
from engine.reading.table import Table
from engine.words import counted, number

# Each companion's question, what its column would mean, and what having none does.
_WORDING = {
    "counts": (
        "Does a row stand for several values?",
        'Yes, for as many as "{}" says',
        "No, each row is one",
    ),
    "suspended": ("Are there units that had not failed?", 'Yes, in "{}"', "No"),
    "caps": ("Is a value at its row's limit cut off there?", 'Yes, it is at least "{}"', "No, it is exact"),
    "floors": (
        "Is a value at its row's lower limit only a bound?",
        'Yes, it is at most "{}"',
        "No, it is exact",
    ),
}
_READ = (
    "mode",
    "column",
    "start",
    "end",
    "pooled",
    *COMPANIONS,
    "status",
    "at_least",
    "at_most",
    "cap",
    "floor",
)


def on_columns(table: Table, selection: Selection) -> Iterator[Question]:
    if not selection.asks:
        return
    readings = list(_readings(table, selection))
    if len(readings) > 1:
        taken = next((n for n, choice in enumerate(readings) if _is_in_force(choice, selection)), None)
        yield ask(selection, "column", "Which values are to be fitted?", *readings, taken=taken)
    values = {Mode.VALUES: selection.column, Mode.GROUPED: selection.start}.get(selection.mode)
    guess, every = guess_sample(table, values), describe(table).every
    for role in COMPANIONS if selection.mode is Mode.VALUES else ("counts",) if values is not None else ():
        text, with_one, without = _WORDING[role]
        found = (every.get(getattr(selection, role)), guess[role], *guess.rivals(role))
        if columns := [column for column in dict.fromkeys(found) if column and column.index != selection.end]:
            choices = (
                Choice(with_one.format(c.name) + _effect(table, role, c), {role: c.index}) for c in columns
            )
            yield ask(selection, role, text, *choices, Choice(without, {role: None}))


def _readings(table: Table, selection: Selection) -> Iterator[Choice]:
    """The reading that was guessed, and its close rivals."""
    guess, span = guess_sample(table), guess_span(describe(table))
    best, guessed = guess["values"], suggest_columns(table, selection)

    def choice(label: str, values: Described | None, **changes: object) -> Choice:
        made = (suggest_columns(table, selection, values.index) if values else guessed).changed(**changes)
        changes = {field: getattr(made, field) for field in _READ}
        is_free = selection.counts not in (made.column, made.start, made.end) or selection.counts is None
        if selection.has_settled("counts") and is_free and made.mode is not Mode.DATES:
            changes["counts"] = selection.counts
        # The reading in force keeps whatever else has been said about its values.
        is_in_force = _is_in_force(Choice(label, changes), selection)
        return Choice(
            label, {field: getattr(selection, field) for field in _READ} if is_in_force else changes
        )

    start, end = span["ordered"], span["received"]
    is_timed = guessed.mode is Mode.DATES
    if start and end and (is_timed or not guess.is_named("values")):
        rivals = [(start, other) for other in span.rivals("received")] + [
            (o, end) for o in span.rivals("ordered")
        ]
        for first, last in [(start, end), *(rivals if is_timed else ())]:
            if (
                first
                and last
                and first is not last
                and (waited := waits(first, last)[waits(first, last) > 0]).size
            ):
                label = (
                    f'The time from "{first.name}" to "{last.name}" (about '
                    f"{number(np.median(waited), 3)} days)"
                )
                ends = {"start": first.index, "end": last.index, **dict.fromkeys(COMPANIONS)}
                yield choice(label, None, mode=Mode.DATES, pooled=(), **ends)
    if best is None or is_timed:
        return
    uppers = list(filter(None, (guess["upper"], *guess.rivals("upper"))))
    for upper in uppers:
        label = f'Each lies between "{best.name}" and "{upper.name}"'
        yield choice(label, best, mode=Mode.GROUPED, start=best.index, end=upper.index, caps=None)
    if others := evidence.pool_of(best)[0]:
        label = f'"{best.name}" and the {counted(len(others), "column")} like it, as one measurement'
        yield choice(label, best, pooled=tuple(column.index for column in others))
    companions = {*(guess[role] for role in COMPANIONS), *(others if guessed.pooled else ()), guess["upper"]}
    times = (c for c in best.within.those("is_number") if best.says("time") and c.says("time+lifetime"))
    for column in dict.fromkeys((best, *guess.rivals("values"), *times)):
        if column and column.known.size and column not in companions:
            yield choice(f'"{column.name}" (about {number(np.median(column.known), 3)})', column)


def _is_in_force(choice: Choice, selection: Selection) -> bool:
    fields = ("mode", "column", "pooled") if selection.mode is Mode.VALUES else ("mode", "start", "end")
    return all(choice.changes[field] == getattr(selection, field) for field in fields)


def _effect(table: Table, role: str, column: Described) -> str:
    if role not in ("counts", "suspended"):
        return ""
    figures = table.numbers(column.index).values[table.kept]
    return f" ({number(np.nansum(figures) if role == 'counts' else np.isfinite(figures).sum())} in all)"
