"""Which sign an issue has, and so which entries are demand, which undo it, and which are neither.

The evidence, strongest first: the user's choice, a type's name, and the entries themselves. Issues are many
and small. Receipts are few and large, and over time they make up for the issues. Returns are few and small.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine import words
from engine.inventory.table_inputs import DemandTable, Layout, Movement, TypeChoice
from engine.inventory.tables import groups
from engine.inventory.tables.ledger.entries import Entries
from engine.inventory.tables.ledger.movement_types import NamedTypes
from engine.inventory.tables.ledger.reversals import cancelling_pairs
from engine.notices import Notice, warning
from engine.numerics.arrays import Ints, Mask
from engine.reading import BLANK_LABEL
from engine.reading.questions import Choice, Question, ask
from engine.reading.vocabulary import says
from engine.reading.workbook import fold

MOVEMENTS = tuple(Movement)
_RECEIPT, _TRANSFER = MOVEMENTS.index(Movement.RECEIPT), MOVEMENTS.index(Movement.TRANSFER)
BULKY = 2.5  # times the item's usual issue
_MOST_RETURNED, _LEAST_RESTOCKED = 0.15, 0.4  # as shares of all that went out
_AS_SMALL = 1.5  # times the mean issue
_MOST_ASKED = 4
_MATTERS = 0.005  # a doubt about less of the demand than this is not worth a warning
_TAKEN_AS = {
    Movement.ISSUE: "demand",
    Movement.RETURN: "returns",
    Movement.RECEIPT: "receipts",
    Movement.COUNT: "stock counts",
}
_REMEDY = "Choose what each movement type is (--demand-types and --return-types)."


class MovementType(NamedTuple):
    """The entries of one type and sign, as the user sees them and can change them."""

    name: str
    rows: int
    movement: Movement


@dataclass(frozen=True, eq=False)
class Signs:
    movements: Ints  # each entry's index in MOVEMENTS
    undone: Mask  # an entry and its reversal, which never happened
    types: tuple[MovementType, ...]
    notices: tuple[Notice, ...]
    questions: tuple[Question, ...]

    def matching(self, movement: Movement) -> Mask:
        return (self.movements == MOVEMENTS.index(movement)) & ~self.undone


class _Group(NamedTuple):
    name: str
    rows: Ints
    outward: bool  # it has the sign of an issue
    named: Movement | None
    chosen: Movement | None
    other_way: int  # how many entries of its type have the other sign


def decide_signs(entries: Entries, types: NamedTypes, source: DemandTable, directed: bool) -> Signs:
    """The quantities are `directed` where a balance or a column of its own has made goods out negative."""
    found = list(_groups(entries, types, source))
    renamed = _by_their_company(entries, found) if source.asks else {}
    found = [group._replace(named=renamed.get(group.name, group.named)) for group in found]
    sign = -1 if directed else _sign_of_issues(found)
    found = [group._replace(outward=group.outward == (sign > 0)) for group in found]
    judge = _Judge(entries, found, sign, directed, source)
    movements = np.zeros(entries.rows.size, np.int64)
    barred = {Movement.ISSUE: source.only_chosen_issues, Movement.RETURN: source.only_chosen_returns}
    shown, doubtful, asked = [], [], []
    for group in found:
        movement, is_sure = judge.verdict(group)
        if not group.chosen and barred.get(movement):
            movement, is_sure = Movement.OTHER, True
        movements[group.rows] = MOVEMENTS.index(movement)
        if movement is Movement.RETURN and not (group.named or group.chosen):
            movements[group.rows[judge.beyond_any_issue(group.rows)]] = _RECEIPT
        shown.append(MovementType(group.name, group.rows.size, movement))
        if not is_sure and judge.share(group) > _MATTERS:
            doubtful.append(shown[-1])
        # Most of a ledger's rows are demand, so a large share of its sign that is not is worth a question.
        is_large = (
            group.outward and movement is not Movement.ISSUE and 3 * group.rows.size >= entries.rows.size
        )
        is_large &= not (group.named and any(other.named is Movement.ISSUE for other in found))
        if shown[-1] in doubtful or (not group.chosen and (is_large or group.name in renamed)):
            asked.append(_question(source, shown[-1], entries.sizes[group.rows].sum()))
    movements[judge.transferred] = _TRANSFER
    notices = (
        *_on_doubts(doubtful),
        *_on_few_issues(source, shown),
        *_on_absent(source, found),
        *judge.notices,
    )
    return Signs(movements, judge.undone, tuple(shown), notices, tuple(asked[:_MOST_ASKED]))


def _groups(entries: Entries, types: NamedTypes, source: DemandTable) -> Iterator[_Group]:
    """For now, positive is outward. Zeros go with the commoner sign of their type."""
    count = len(types.names)
    mostly_negative = np.bincount(types.codes, np.sign(entries.quantities), count) < 0
    negative = np.where(entries.quantities == 0, mostly_negative[types.codes], entries.quantities < 0)
    keys = 2 * types.codes + negative
    sizes = np.bincount(keys, minlength=2 * count)
    members = np.split(np.argsort(keys, kind="stable"), np.cumsum(sizes)[:-1])
    choices = {fold(choice.name): choice.movement for choice in source.types}
    for key in sorted(np.flatnonzero(sizes).tolist(), key=lambda key: -sizes[key]):
        label, is_negative = types.names[key // 2], bool(key % 2)
        label = label or BLANK_LABEL * (count > 1)
        signed = f"{label} ({'+-'[is_negative]})" if label else ("positive", "negative")[is_negative]
        name = label if label and not sizes[key ^ 1] else signed
        by_label = choices.get(fold(label)) if label else None
        if by_label is Movement.ISSUE and is_negative != mostly_negative[key // 2]:
            by_label = None
        chosen = choices.get(fold(signed), by_label)
        yield _Group(
            name, members[key], not is_negative, types.meanings[key // 2], chosen, int(sizes[key ^ 1])
        )


def _by_their_company(entries: Entries, found: list[_Group]) -> dict[str, Movement]:
    """The types whose names mean something else beside the others.

    An order, its shipment and its invoice are one sale. A receipt as small as a sale is a till's.
    """
    stages = [
        [
            group
            for group in found
            if says(group.name, stage) and (group.chosen or group.named) in (Movement.ISSUE, None)
        ]
        for stage in ("shipment", "invoiced/shipment", "sales_order/shipment/invoiced")
    ]
    stages = [stage for stage in stages if stage]
    volumes = [sum(entries.sizes[group.rows].sum() for group in stage) for stage in stages]
    again = (
        stage
        for stage, volume in zip(stages[1:], volumes[1:], strict=True)
        if 0.5 < volume / (volumes[0] or 1) < 2
    )
    renamed = {group.name: Movement.OTHER for stage in again for group in stage}
    issues = [group for group in found if (group.chosen or group.named) in (Movement.ISSUE, None)]
    for group in (g for g in found if g.named is Movement.RECEIPT and says(g.name, "=document/purchase")):
        alike = [other for other in issues if other.outward == group.outward]
        usual = max((entries.sizes[other.rows].mean() for other in alike), default=0)
        if not issues or entries.sizes[group.rows].mean() < _AS_SMALL * usual:
            renamed[group.name] = Movement.ISSUE
    return renamed


def _question(source: DemandTable, kind: MovementType, volume: float) -> Question:
    rows = {"positive": "with a positive quantity", "negative": "with a negative quantity"}.get(
        kind.name, f'of the type "{kind.name}"'
    )
    text = f"What are the {words.counted(kind.rows, 'row')} {rows}, with {words.number(volume)} units in all?"
    other = Movement.OTHER if kind.movement in (Movement.ISSUE, Movement.RETURN) else kind.movement
    meanings = {
        Movement.ISSUE: "Demand",
        Movement.RETURN: "Returns, which lessen it",
        other: "Neither: leave them out",
    }
    choices = (
        Choice(label, {"more_types": (TypeChoice(kind.name, meaning),)})
        for meaning, label in meanings.items()
    )
    return ask(source, f"types:{kind.name}", text, *choices, taken=list(meanings).index(kind.movement))


def _sign_of_issues(found: list[_Group]) -> int:
    """The sign of most of the entries which are said to be issues, or else of most that may be."""
    for issues in (
        [group for group in found if group.chosen is Movement.ISSUE],
        [group for group in found if group.named is Movement.ISSUE and not group.chosen],
        [group for group in found if not (group.named or group.chosen)],
        found,
    ):
        if issues:
            return 1 if sum(group.rows.size * (1 if group.outward else -1) for group in issues) > 0 else -1
    return 1


def _pairable(entries: Entries, found: list[_Group], source: DemandTable, typed: bool) -> Mask:
    """The entries that neither their type nor the user has ruled out as a half of a reversal."""
    pairable = np.zeros(entries.rows.size, bool)
    for group in found:
        is_open = not (typed and group.named) or (group.named is Movement.ISSUE and group.other_way > 0)
        is_barred = source.only_chosen_returns and not (group.outward or group.chosen)
        may_undo = group.chosen in (None, Movement.ISSUE, Movement.RETURN) and not is_barred
        pairable[group.rows] = is_open and may_undo
    return pairable


class _Judge:
    """Weighs each group of entries against the issues."""

    def __init__(
        self, entries: Entries, found: list[_Group], sign: int, directed: bool, source: DemandTable
    ) -> None:
        typed = bool(source.details and source.details.movement)
        self._entries, self._sign, self._directed, self._typed = entries, sign, directed, typed
        outward = [group for group in found if group.outward]
        known = [group for group in outward if (group.chosen or group.named) is Movement.ISSUE]
        unnamed = [group for group in outward if not (group.chosen or group.named)]
        self._main = known or unnamed[:1]
        inward = sum(g.rows.size for g in found if not g.outward and g.named is not Movement.COUNT)
        receipts = [group for group in found if group.named is Movement.RECEIPT]
        # In a list without signs, receipts and returns are as positive as issues.
        self._signed = directed or (not receipts[0].outward if receipts else sign < 0 or inward > 0)
        self._stands_out = sum(group.rows.size for group in outward) > 2 * inward
        pairable = _pairable(entries, found, source, typed)
        self.transferred, self.undone, self.notices = cancelling_pairs(entries, sign, pairable)
        self._left = ~(self.transferred | self.undone) & (entries.sizes > 0)
        issues = np.concatenate([np.zeros(0, np.int64), *(group.rows for group in self._main)])
        issues = issues[self._left[issues]]
        items, sizes = entries.items[issues], entries.sizes[issues]
        self._volume = sizes.sum()
        counts = np.bincount(items, minlength=entries.item_count)
        self._usual = np.bincount(items, sizes, entries.item_count) / counts.clip(1)
        self._largest = groups.maxima(items, sizes, entries.item_count)

    def share(self, group: _Group) -> float:
        """The group's quantities, as a share of the issues'."""
        volume = self._entries.sizes[group.rows[self._left[group.rows]]].sum()
        return float(volume / self._volume if self._volume else volume > 0)

    def beyond_any_issue(self, rows: Ints) -> Mask:
        return self._entries.sizes[rows] > 2 * self._largest[self._entries.items[rows]]

    def verdict(self, group: _Group) -> tuple[Movement, bool]:
        """What the entries are, and whether that is sure."""
        if group.chosen:
            return group.chosen, True
        if group.named is Movement.ISSUE and not group.outward:
            undoes = self.share(group) < _LEAST_RESTOCKED
            return (Movement.RETURN if undoes else Movement.RECEIPT), undoes
        if group.named is Movement.RETURN and group.outward and self._signed:
            return Movement.RECEIPT, self._sign < 0  # back to the supplier, or a receipt reversed
        if group.named:
            return group.named, group.named is not Movement.RETURN or self.share(group) <= _MOST_RETURNED
        is_paired = self.transferred | (self.undone & (self._typed and group.other_way == group.rows.size))
        if is_paired[group.rows].mean() > 0.8:
            self.undone[group.rows] = False
            return Movement.TRANSFER, True
        return self._outward(group) if group.outward else self._inward(group)

    def _outward(self, group: _Group) -> tuple[Movement, bool]:
        if any(group is main for main in self._main):
            return Movement.ISSUE, self._directed or self._stands_out
        if not self._signed and self._is_bulky(group) and self.share(group) > _LEAST_RESTOCKED:
            return Movement.RECEIPT, False
        if self._goes_both_ways(group):
            return Movement.COUNT, False
        return Movement.ISSUE, False

    def _inward(self, group: _Group) -> tuple[Movement, bool]:
        share, is_bulky = self.share(group), self._is_bulky(group)
        if is_bulky or share >= _LEAST_RESTOCKED:
            # Where sales are positive, large negative rows may as well be credits.
            return Movement.RECEIPT, self._sign < 0 or (is_bulky and share >= _LEAST_RESTOCKED)
        if self._typed and self._goes_both_ways(group):
            return Movement.COUNT, False
        if share > _MOST_RETURNED:
            return (Movement.RETURN if self._sign > 0 else Movement.RECEIPT), False
        return Movement.RETURN, self._sign > 0 and not self._typed

    def _is_bulky(self, group: _Group) -> bool:
        rows = group.rows[self._left[group.rows]]
        usual = self._usual[self._entries.items[rows]]
        return bool(rows.size and np.mean(self._entries.sizes[rows] >= BULKY * usual) > 0.5)

    def _goes_both_ways(self, group: _Group) -> bool:
        return 1 / 3 <= group.other_way / group.rows.size <= 3


def _on_doubts(doubtful: list[MovementType]) -> list[Notice]:
    if not doubtful:
        return []
    parts = [
        f'"{kind.name}" ({words.counted(kind.rows, "row")}) as {_TAKEN_AS[kind.movement]}'
        for kind in doubtful[:6]
    ]
    text = f"The table does not settle what some rows are. It is read with {words.listed(parts)}. {_REMEDY}"
    return [warning("movement-types", text)]


def _on_few_issues(source: DemandTable, types: list[MovementType]) -> list[Notice]:
    """Issues are most of a ledger's rows as a rule, so their being few casts doubt on the types."""
    issues = sum(kind.rows for kind in types if kind.movement is Movement.ISSUE)
    rows = sum(kind.rows for kind in types)
    if source.types or source.layout is not Layout.TRANSACTIONS or 3 * issues >= rows:
        return []
    text = f"Only {words.number(issues)} of {words.counted(rows, 'row')} count as demand. {_REMEDY}"
    return [warning("few-issues", text)]


def _on_absent(source: DemandTable, found: list[_Group]) -> list[Notice]:
    """A type that was asked for by name, and is perhaps mistyped."""
    present = {fold(name) for group in found for name in (group.name, re.sub(r" \([-+]\)$", "", group.name))}
    absent = [f'"{choice.name}"' for choice in source.types if fold(choice.name) not in present]
    if not absent or not (source.only_chosen_issues or source.only_chosen_returns):
        return []
    return [warning("absent-types", f"No movement has the type {words.listed(absent, 'or')}.")]
