"""What the planner knows of demand, past and to come. Events are saved with the project."""

import math
import re
from dataclasses import dataclass, replace
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from engine.errors import FractileError
from engine.reading import TableSource

CHANGES = "+40% or -25%, +500 in all, =120 a period, ignore, replaces OLD-ITEM, or like OTHER-ITEM"
_NUMBER = r"(\d+(?:[.,]\d{1,2})?|\d{1,3}(?:[, ]\d{3})+)"


class Effect(Enum):
    LEARNT = auto()  # from past events of the same name
    FACTOR = auto()  # demand is multiplied
    ADDED = auto()  # so many units in all
    RATE = auto()  # so many units a period
    IGNORED = auto()  # the time says nothing of the future
    REPLACES = auto()  # the item takes over another's history and stock
    LIKE = auto()  # a new item sells as another does, times a factor


class Change(NamedTuple):
    effect: Effect
    amount: float = 0.0
    other: str = ""  # the item that is replaced or resembled


@dataclass(frozen=True)
class Event:
    """One row of the table of events."""

    items: str = ""  # an item, a supplier or a class; empty is all
    first: date | None = None
    last: date | None = None  # None lasts
    name: str = ""
    change: str = ""  # as `parse_change` reads it
    known_from: date | None = None  # None is always, so that a back-test may plan for it

    def check(self) -> None:
        effect = parse_change(self.change).effect
        if effect in (Effect.REPLACES, Effect.LIKE) and not self.items:
            raise FractileError("Name the new item.")
        if self.first is None and effect not in (Effect.REPLACES, Effect.LIKE, Effect.RATE):
            raise FractileError("An event needs the date on which it begins.")
        if self.first and self.last and self.last < self.first:
            raise FractileError(f"The event ends on {self.last}, before it begins on {self.first}.")
        if effect is Effect.LEARNT and not self.name:
            raise FractileError(
                "Give the event a name, so that past ones can teach its effect, or else a change."
            )


@dataclass(frozen=True, kw_only=True)
class EventTable(TableSource):
    """Events in a file, which a reload reads afresh."""


@dataclass(frozen=True)
class OneOffChoice:
    """The planner's word on whether an item's demand on a day, or in its period, is a one-off."""

    item: str
    day: date | int  # where the history has no dates, the period's index from 0
    left_out: bool


@dataclass(frozen=True)
class Knowledge:
    """All that the planner has said of demand."""

    events: tuple[Event, ...] = ()  # those that he typed
    event_table: EventTable | None = None
    one_offs: tuple[OneOffChoice, ...] = ()

    def with_one_off(self, item: str, day: date | int, left_out: bool) -> "Knowledge":
        others = (one for one in self.one_offs if (one.item, one.day) != (item, day))
        return replace(self, one_offs=(*others, OneOffChoice(item, day, left_out)))


class ItemEvent(NamedTuple):
    """An event as it bears on one item. Days are counted as `date.toordinal` does."""

    name: str
    start: float
    stop: float  # the day after its last; infinite where it lasts
    effect: Effect = Effect.LEARNT
    amount: float = 0.0
    known_from: float = -math.inf


class OneOff(NamedTuple):
    day: date | int  # as in `OneOffChoice`
    period: int  # its index in the history
    quantity: float
    left_out: bool = True  # False where the planner has put it back


def parse_change(text: str) -> Change:
    text = " ".join(text.replace("−", "-").split())
    if not text:
        return Change(Effect.LEARNT)
    if text.casefold() == "ignore":
        return Change(Effect.IGNORED)
    if found := re.fullmatch(r"replaces (.+)", text, re.IGNORECASE):
        return Change(Effect.REPLACES, 1.0, found[1])
    if found := re.fullmatch(rf"like (.+?)(?: {_NUMBER} ?%)?", text, re.IGNORECASE):
        return Change(Effect.LIKE, _amount(found[2] or "100") / 100, found[1])
    if found := re.fullmatch(rf"= ?{_NUMBER}(?: a period)?|{_NUMBER} a period", text):
        return Change(Effect.RATE, _amount(found[1] or found[2]))
    if found := re.fullmatch(rf"([-+]?) ?{_NUMBER} ?%", text):
        factor = 1 + _amount(found[2]) * (-0.01 if found[1] == "-" else 0.01)
        if factor >= 0:
            return Change(Effect.FACTOR, factor)
    if found := re.fullmatch(rf"([-+]) ?{_NUMBER}(?: in all)?", text):
        return Change(Effect.ADDED, _amount(found[2]) * (-1 if found[1] == "-" else 1))
    raise FractileError(f'"{text}" is not a change that Fractile knows. Write {CHANGES}.')


def change_text(change: Change) -> str:
    """What `parse_change` reads as this change."""
    effect, amount, other = change

    def figure(value: float, sign: str = "") -> str:
        return f"{value:{sign}.2f}".rstrip("0").rstrip(".")

    return {
        Effect.LEARNT: "",
        Effect.FACTOR: f"{figure(100 * (amount - 1), '+')}%",
        Effect.ADDED: f"{figure(amount, '+')} in all",
        Effect.RATE: f"={figure(amount)} a period",
        Effect.IGNORED: "ignore",
        Effect.REPLACES: f"replaces {other}",
        Effect.LIKE: f"like {other} {figure(100 * amount)}%",
    }[effect]


def _amount(text: str) -> float:
    is_decimal = re.fullmatch(r"\d+[.,]\d{1,2}", text)
    return float(text.replace(",", ".") if is_decimal else re.sub("[, ]", "", text))
