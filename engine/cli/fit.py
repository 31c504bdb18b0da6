"""`fractile fit`: fit and rank distributions, and export a model."""

import argparse
import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from engine.assessment.selection.ranking import Ranking, Settings, rank_sample
from engine.assessment.selection.recommendation import Criterion
from engine.cli import questions
from engine.cli.data_options import add_data_options, data_record, read_data
from engine.cli.fit_output import print_groups, print_ranking, ranking_record, refusal_record
from engine.cli.fit_queries import Queries, add_query_options
from engine.cli.output import print_json, show_progress
from engine.cli.project_output import print_project, project_record
from engine.cli.projects import add_project_options, named_project
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.export.from_project import available_parts, report_of
from engine.export.report import NamedModel, Report
from engine.export.workbook import write_workbook
from engine.families import catalog
from engine.families.derived.truncated import Truncation
from engine.fitting.estimation import methods
from engine.fitting.problem import Bounds, Request
from engine.notices import Level, Notice
from engine.parallel.study import run_all
from engine.progress import Progress, silent
from engine.project.api import with_ranking
from engine.project.many import batch_samples
from engine.project.project import Project
from engine.project.revisions import reading_notices
from engine.reading import Extraction, Mode, extract
from engine.sampling.plan import SamplePlan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    add_project_options(parser)
    add_data_options(parser)
    add = parser.add_argument_group("fitting").add_argument
    add("--family", action="append", default=[], metavar="F", help="fit this family only; may be repeated")
    add("--method", choices=list(methods()), metavar="M", help=", ".join(methods()))
    add("--fix", action="append", default=[], type=_held, metavar="NAME=VALUE", help="hold a parameter")
    add("--free", action="append", default=[], metavar="NAME", help="also fit a parameter such as shift")
    add("--resolution", type=float, metavar="R", help="the rounding step; 0 for exact; detected if not given")
    add("--lower", type=float, default=-math.inf, metavar="X", help="values are never below this")
    add("--upper", type=float, default=math.inf, metavar="X", help="values are never above this")
    add("--truncated-below", type=float, metavar="X", help="values below this were never recorded")
    add("--truncated-above", type=float, metavar="X", help="values above this were never recorded")
    add("--criterion", choices=[each.value for each in Criterion], default=Criterion.AICC.value)
    many = parser.add_mutually_exclusive_group().add_argument
    many("--by", metavar="COLUMN", help="a ranking for each label in this column")
    many("--all-columns", action="store_true", help="a ranking for each column of numbers")
    add_query_options(parser)
    add = parser.add_argument_group("export").add_argument
    add("--export", metavar="OUT.xlsx", help="write a workbook about Combined and the best formula")
    add("--samples", type=int, metavar="N", help="random draws to put in it (1,000)")
    add("--seed", type=int, default=1, metavar="S")


@dataclass(frozen=True)
class _Wishes:
    settings: Settings
    method: str | None
    fixed: tuple[tuple[str, float], ...]
    freed: tuple[str, ...]

    def requests(self, sample: Sample) -> list[Request]:
        """A parameter is held or freed in each family that has it."""
        names = self.settings.families or catalog.suited_to(sample.with_resolution(self.settings.resolution))
        families = [catalog.family(name) for name in names]
        if self.method and not self.settings.families:
            candidates = [
                *families,
                *(f for f in catalog.families().values() if f.default_method == self.method),
            ]
            families = [f for f in dict.fromkeys(candidates) if methods()[self.method].suits(f)]
        known = {family: {parameter.name for parameter in family.spec} for family in families}
        for name in (*dict(self.fixed), *self.freed):
            if families and not any(name in names for names in known.values()):
                families[0].parameter(name)  # refuses, and lists what there is
        return [
            Request(
                family.name,
                self.method,
                tuple(pair for pair in self.fixed if pair[0] in own),
                tuple(name for name in self.freed if name in own),
                bounds=self.settings.bounds,
                truncation=self.settings.truncation,
            )
            for family, own in known.items()
        ]


def run(arguments: argparse.Namespace) -> None:
    if arguments.samples is not None and not arguments.export:
        raise FractileError("--samples needs --export, to say which workbook they go in.")
    if saved := named_project(arguments, allowed=("--samples",), for_plan=bool(arguments.export)):
        _run_project(arguments, *saved)
        return
    bounds, families = Bounds(arguments.lower, arguments.upper), tuple(dict.fromkeys(arguments.family))
    truncation = Truncation.of((arguments.truncated_below, arguments.truncated_above))
    settings = Settings(
        arguments.resolution, bounds, Criterion(arguments.criterion), families or None, truncation
    )
    wishes = _Wishes(settings, arguments.method, tuple(arguments.fix), tuple(arguments.free))
    extraction = read_data(arguments, arguments.by)
    queries = Queries.from_flags(arguments, extraction.sample)
    unsettled = extraction.questions, extraction.table
    if arguments.by or arguments.all_columns:
        wishes.requests(extraction.sample)  # a wrong name is one refusal, not one for each group
        samples, reading = (extraction.groups, extraction.notices) if arguments.by else _columns(extraction)
        found = run_all(partial(_ranking, wishes), list(samples.values()), show_progress, "Fitting")
        results = dict(zip(samples, found, strict=True))
        _export(arguments, settings, queries, results, None, reading)
        if arguments.json:
            groups = {
                name: refusal_record(samples[name], result)
                if isinstance(result, str)
                else ranking_record(result, queries)
                for name, result in results.items()
            }
            record = {"data": data_record(extraction.sample), "notices": reading, "groups": groups}
            print_json(record | questions.record(*unsettled))
        else:
            print_groups(samples, results, queries, reading)
            questions.show(*unsettled)
        return
    ranking = _ranking(wishes, extraction.sample, show_progress)
    _export(arguments, settings, queries, {"": ranking}, ranking, extraction.notices)
    if arguments.json:
        print_json(ranking_record(ranking, queries, extraction.notices) | questions.record(*unsettled))
    else:
        print_ranking(ranking, queries, extraction.notices)
        questions.show(*unsettled)


def _run_project(arguments: argparse.Namespace, project: Project, notices: tuple[Notice, ...]) -> None:
    workbook, selection = project.workbook, project.selection
    extraction = extract(workbook, selection, show_progress) if workbook and selection else None
    project = with_ranking(project, show_progress, extraction)
    if (selected := project.selected) is None:
        other = (
            " It has an inventory plan: run it with 'fractile inventory'." if project.inventory.is_set else ""
        )
        raise FractileError(f"This project holds no model.{other}")
    if arguments.samples is not None:
        project = replace(project, samples=replace(project.samples, count=arguments.samples))
    if arguments.export:
        _write(arguments.export, report_of(project, [selected], available_parts(project), show_progress))
    reading = tuple(dict.fromkeys((*notices, *(reading_notices(project, extraction) if extraction else ()))))
    # A project takes no flags, so its open questions can only be answered in the window.
    if arguments.json:
        print_json(project_record(project, reading) | questions.record(()))
    else:
        print_project(project, reading)


def _columns(extraction: Extraction) -> tuple[dict[str, Sample], tuple[Notice, ...]]:
    """Every column of numbers, and what is to be said about how each was read."""
    members = batch_samples(extraction.workbook, replace(extraction.selection, mode=Mode.VALUES), silent)
    notices = dict.fromkeys(notice for member in members.values() for notice in member.reading)
    return {name: member.sample for name, member in members.items()}, tuple(notices)


def _ranking(wishes: _Wishes, sample: Sample, progress: Progress = silent) -> Ranking:
    ranking = rank_sample(sample, wishes.settings, progress, requests=wishes.requests(sample))
    if not ranking.fits:
        raise FractileError(
            ranking.failures[0].reason if ranking.failures else "No family suits this method."
        )
    return ranking


def _export(
    arguments: argparse.Namespace,
    settings: Settings,
    queries: Queries,
    results: Mapping[str, Ranking | str],
    only: Ranking | None,
    reading: tuple[Notice, ...],
) -> None:
    if not arguments.export:
        return
    query = queries.asked[0]
    named = [(name, found.answering(query)) for name, found in results.items() if isinstance(found, Ranking)]
    if only:
        named = [("", fit) for fit in dict.fromkeys([only.answering(query), *only.leading])]
    report = Report(
        tuple(NamedModel.of(fit, name) for name, fit in named),
        only,
        SamplePlan(SamplePlan.count if arguments.samples is None else arguments.samples, arguments.seed),
        settings=settings,
        seed=arguments.seed,
        sources=(arguments.file,),
        reading=reading,
        own_query=query,
    )
    _write(arguments.export, report.with_uncertainty(show_progress))


def _write(path: str, report: Report) -> None:
    for notice in write_workbook(path, report, show_progress):
        if notice.level is not Level.NOTE:
            print(notice, file=sys.stderr)


def _held(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" is not written like shape=2.5') from None
