"""Everything that an export is to hold."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple, Self

from engine.assessment.confidence.query import Answer, Query, first_query
from engine.assessment.fit import Fit
from engine.assessment.selection.ranking import Ranking, Settings
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.export.book import Book
from engine.export.cells import Cell
from engine.families.base import Distribution
from engine.notices import Notice
from engine.progress import Progress
from engine.project.uncertainty import Uncertainty, has_intervals, measure_uncertainty, quick_answer
from engine.sampling.plan import SamplePlan


class Part(StrEnum):
    """The sheets that can be asked for, in their order. One with nothing to say is left out."""

    SUMMARY = "summary"
    RANKING = "ranking"
    MODELS = "models"
    INVENTORY = "inventory"
    DATA = "data"
    SAMPLES = "samples"
    ABOUT = "about"


@dataclass(frozen=True, eq=False)
class NamedModel:
    name: str
    distribution: Distribution
    fit: Fit | None = None  # None where there are no data
    remarks: tuple[Notice, ...] = ()

    @classmethod
    def of(cls, model: Fit | Distribution, name: str = "") -> "NamedModel":
        if isinstance(model, Fit):
            return cls(name or model.distribution.label, model.distribution, model)
        return cls(name or model.label, model)


class DataSet(NamedTuple):
    sample: Sample | None
    models: list[NamedModel]

    @property
    def name(self) -> str:
        """What tells it from the others."""
        group = self.sample.origin.group if self.sample else ""
        return group or (self.models[0].name if self.models else "Ranked")


@dataclass(frozen=True, eq=False)
class Section:
    """A part that another module words and writes. The summary and the PDF show all but its sheets."""

    headline: str
    figures: tuple[tuple[str, float | str], ...]
    notices: tuple[Notice, ...]
    write: Callable[[Book], None]
    # A few figures for each of many items, for the PDF, which has no sheet of them.
    item_header: tuple[str, ...] = ()
    item_rows: tuple[list[Cell], ...] = ()


@dataclass(frozen=True, eq=False)
class Report:
    models: tuple[NamedModel, ...] = ()  # the summary is about the first
    ranking: Ranking | None = None
    samples: SamplePlan | None = None
    parts: tuple[Part, ...] = tuple(Part)
    inventory: Section | None = None
    settings: Settings | None = None
    seed: int = 1  # of any resampling; the samples have their own
    sources: tuple[str, ...] = ()  # files, besides the data's own, that must never be written over
    uncertainty: Uncertainty | None = None  # of the first model
    reading: tuple[Notice, ...] = ()  # about how the data's cells were read
    own_query: Query | None = None  # None asks the first question that suits the data
    known_answers: tuple[Answer, ...] = ()  # of all the models, where they have been worked out

    def with_uncertainty(self, progress: Progress) -> Self:
        fit = self.models[0].fit if self.models and Part.SUMMARY in self.parts else None
        if fit and has_intervals(fit):
            # Too few values for intervals are no reason not to export.
            with suppress(FractileError):
                return replace(self, uncertainty=measure_uncertainty(fit, self.query, self.seed, progress))
        return self

    @cached_property
    def query(self) -> Query:
        return self.own_query or first_query(self.sample)

    @cached_property
    def answers(self) -> tuple[Answer, ...]:
        """Each model's. The first has its interval, and so has any other whose interval is quick to find."""
        if self.known_answers:
            return self.known_answers
        found = [quick_answer(model.distribution, model.fit, self.query) for model in self.models]
        return (self.uncertainty.answer, *found[1:]) if self.uncertainty else tuple(found)

    @cached_property
    def sets(self) -> tuple[DataSet, ...]:
        """The models by the data that they describe. As a rule there is one set; groups give one each."""
        first = (
            self.ranking.sample if self.ranking else next((m.fit.sample for m in self.models if m.fit), None)
        )
        found: dict[object, DataSet] = {_identity(first): DataSet(first, [])}
        for model in self.models:
            sample = model.fit.sample if model.fit else first
            found.setdefault(_identity(sample), DataSet(sample, [])).models.append(model)
        return tuple(found.values())

    @property
    def sample(self) -> Sample | None:
        """The data that the summary's charts show."""
        return self.sets[0].sample

    @property
    def protected(self) -> tuple[str, ...]:
        """Every file that something here was read from."""
        samples = [
            *(one.sample for one in self.sets),
            *(variable.data for variable in (self.samples.variables if self.samples else ())),
        ]
        return (*self.sources, *(sample.origin.file for sample in samples if sample))


def _identity(sample: Sample | None) -> object:
    """Equal for two fits to the same values, although each made a Sample of its own."""
    if sample is None:
        return None
    return sample.origin.column, sample.origin.group, sample.points.tobytes(), sample.counts.tobytes()
