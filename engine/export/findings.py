"""What a report says, in sentences and tables that the workbook and the PDF share."""

import math
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from engine import words
from engine.assessment.confidence.query import Asked, Query, usual_ppk
from engine.assessment.fit import GIVEN, Fit
from engine.assessment.goodness.data_checks import data_notices
from engine.assessment.resampling.bootstrap import TESTS
from engine.assessment.selection.ranking import Ranking
from engine.data.censoring import is_life_data
from engine.data.sample import LEFT_OUT, Origin, Sample, Skipped
from engine.export.cells import CHANCE, WHOLE, Cell, Content, Look, as_cell, value_format
from engine.export.report import DataSet, NamedModel, Report
from engine.families import catalog
from engine.families.base import Distribution
from engine.families.derived.smoothed import Smoothed
from engine.families.derived.total import Total
from engine.fitting.estimation import methods
from engine.notices import Notice, note
from engine.project.scores import SHARES
from engine.project.sentences import best_formula, query_notices, question_title, statement

CRITERIA = {"aicc": "AICc", "aic": "AIC", "bic": "BIC", "ad": "Anderson-Darling", "ks": "Kolmogorov-Smirnov"}
KEY_FIGURES_KEY = "P95 is the value that 95% of values stay at or below; likewise P5 and P99."
_MOST_NAMED = 5


class Grid(NamedTuple):
    header: list[str]
    rows: list[list[Cell]]


def title(report: Report) -> str:
    if len(report.sets) > 1:
        quantities = {quantity(one.sample) for one in report.sets}
        return f"{quantities.pop()}, by group" if len(quantities) == 1 else f"{len(quantities)} columns"
    if sample := report.sample:
        return f"{quantity(sample)}: {sample.origin.group}" if sample.origin.group else quantity(sample)
    return report.models[0].name if report.models else "Inventory plan" if report.inventory else "Samples"


def quantity(sample: Sample | None) -> str:
    """The column's name with its unit, for an axis."""
    return (sample.origin if sample else Origin()).label


def source(report: Report) -> str:
    sample = report.sample
    if sample is None:
        return "Made from given figures, with no data to check it against." if report.models else ""
    origin = sample.origin
    samples = [one.sample for one in report.sets if one.sample]
    censored, skipped = sum(one.censored for one in samples), len(skipped_cells(report))
    text = words.counted(sum(one.size for one in samples), "value")
    text += f" in {words.number(len(samples))} sets" if len(samples) > 1 else ""
    text += f" from {PurePath(origin.file).name}" if origin.file else ""
    text += f", sheet {origin.sheet}" if origin.file and origin.sheet else ""
    text += f"; {words.number(censored)} known only by a limit" if censored else ""
    text += f"; {words.counted(skipped, 'cell')} skipped" if skipped else ""
    by_hand = [f"{cell.text} in {cell.cell}" for cell in skipped_cells(report) if cell.reason == LEFT_OUT]
    if by_hand:
        text += f", of which {words.number(len(by_hand))} left out by hand"
        text += f" ({words.listed(by_hand)})" if len(by_hand) <= _MOST_NAMED else ""
    return text + "."


def skipped_cells(report: Report) -> list[Skipped]:
    """Each once, although the groups of one column may all list it."""
    return list(
        dict.fromkeys(cell for one in report.sets if one.sample for cell in one.sample.origin.skipped)
    )


def answer(report: Report) -> str:
    """The sentences that a reader in a hurry needs."""
    if len(report.sets) > 1 and report.ranking is None and len(report.models) == len(report.sets):
        return _across_sets(report)
    model = report.models[0]
    said = statement(model.distribution, model.fit, report.query, report.answers[0])
    verdict = f" {model.fit.judgement.sentence}" if model.fit else ""
    if report.ranking and model.distribution == report.ranking.combined:
        verdict = f" {best_formula(report.ranking)}"
    return f"{model.name}: {said}{verdict}"


def _across_sets(report: Report) -> str:
    """The answers of the two groups or columns that lie furthest apart."""
    pairs = sorted(zip(report.models, report.answers, strict=True), key=lambda pair: pair[1].figure.value)
    ends = (
        f"{model.name}: {statement(model.distribution, model.fit, report.query, found)}"
        for model, found in (pairs[-1], pairs[0])
    )
    return f"Of the {len(pairs)}, these two lie furthest apart. {' '.join(ends)}"


def evidence(report: Report) -> str:
    """How sure the first model is, where that has been worked out."""
    fit, level, found = report.models[0].fit, report.query.level, report.uncertainty
    limits = fit and len(report.sets) == 1 and fit.direct_limits(level)
    if found:
        mean, basis = found.mean, found.basis
    elif limits:
        mean, basis = limits.mean(), limits.basis
    else:
        return ""
    sentences = [f"“Likely” is a {words.percent(level)} interval."] if level == Query.confidence else []
    if all(map(math.isfinite, mean)):
        low, high = (words.precise_to(end, mean[1] - mean[0]) for end in mean)
        sentences.append(f"With {words.percent(level)} confidence, the mean lies between {low} and {high}.")
    sentences.append(basis)
    if found and (
        tests := [f"{TESTS[name].label} {words.number(p, 2)}" for name, p in found.p_values.items()]
    ):
        sentences.append(
            f"The p-values are {words.listed(tests)}, from {found.draws} refitted samples with seed "
            f"{report.seed}; below 0.05 speaks against the model."
        )
    return " ".join([*sentences, *(found.notices if found else ())])


def answer_grid(report: Report, most: int | None = None) -> Grid:
    """What each model says to the question, with the limits that were asked for."""
    query = report.query
    ends = [0, 1] if not query.one_sided else [0] if query.fears_low else [1]
    titles = [f"{('Lower', 'Upper')[end]} {words.percent(query.confidence)}" for end in ends]
    scale = 1e6 if query.asked is Asked.OUTSIDE else 1
    name = "Name" if len(report.sets) > 1 else "Model"

    def scaled(value: float) -> float:
        return round(scale * value, 3) if scale > 1 else value

    rows = []
    for model, found in list(zip(report.models, report.answers, strict=True))[:most]:
        format = value_format(model.distribution) if query.probability else "" if scale > 1 else CHANCE
        value, limits = found.figure
        row = [Cell(model.name), figure(scaled(value), format)]
        row += [figure(scaled(limits[end]), format) if limits else Cell("") for end in ends]
        if found.capability:
            below, above, ppk = found.capability
            row += [figure(scaled(below.value)), figure(scaled(above.value)), figure(ppk.value, "0.00")]
            usual = usual_ppk(query, model.fit.sample) if model.fit else math.nan
            row.append(Cell("") if math.isnan(usual) else figure(usual, "0.00"))
        rows.append(row)
    if query.asked is Asked.OUTSIDE:
        return Grid([name, "ppm outside", *titles, "ppm below", "ppm above", "Ppk", "Usual Ppk"], rows)
    return Grid([name, question_title(query), *titles], rows)


def provenance(model: NamedModel) -> str:
    if model.distribution.name == "combined" and model.fit and is_life_data(model.fit.sample):
        return "With so many values still open, it averages the usual models of lives, led by the Weibull."
    if model.distribution.name == "combined":
        return "Each fit is weighted by how well it does, and no tail runs far beyond the data."
    if model.fit and model.distribution.name == Smoothed.name:
        return f"Made from {words.counted(model.fit.sample.size, 'value')}."
    if model.fit is None:
        return "" if model.distribution.name == Total.name else "Given, not fitted to data."
    if model.fit.method == GIVEN:
        return "Set by hand, and then compared with the data."
    held = [
        name for name, value in model.fit.request.fixed if not _is_default(model.distribution, name, value)
    ]
    holding = f", with {words.listed(held)} held fixed" if held else ""
    return f"Fitted to {words.counted(model.fit.sample.size, 'value')}{holding}. Method: {method(model.fit)}."


def method(fit: Fit) -> str:
    known = methods().get(fit.method)
    return known.label if known else fit.method.capitalize()


def notices(report: Report) -> list[Notice]:
    """About the data, and about each model, named where there are several."""
    # The ranking speaks of P95 and P99, which is beside the point of any other question.
    spoken = bool(report.ranking and report.query.probability in (0.95, 0.99))
    ranked = (
        n for n in (report.ranking.notices if report.ranking else ()) if spoken or n.code != "beyond-sample"
    )
    found = [*report.reading, *ranked]
    for one in report.sets[spoken:]:
        for lead in one.models[:1]:
            prefix = f"{one.name}: " if len(report.sets) > 1 else ""
            about = query_notices(lead.distribution.label, lead.fit, report.ranking, report.query)
            found += [Notice(prefix + notice, notice.code, notice.level) for notice in about]
    for one in report.sets[bool(report.ranking) :]:
        prefix = f"{one.name}: " if len(report.sets) > 1 else ""
        found += [
            Notice(prefix + n, n.code, n.level) for n in (data_notices(one.sample) if one.sample else ())
        ]
    leading = [fit.distribution for fit in report.ranking.leading] if report.ranking else []
    first = report.models[0].distribution if report.models else None
    if leading and first and first not in leading and first.name != "combined":
        text = f"This model was chosen by hand. Fractile's own recommendation is {leading[-1].label}."
        found.append(note("not-recommended", text))
    for model in report.models:
        prefix = f"{model.name}: " if len(report.models) > 1 else ""
        own = (n for n in model_notices(model) if n.code != "beyond-data" or report.query.probability == 0.95)
        found += [Notice(prefix + notice, notice.code, notice.level) for notice in own]
    return _without_repeats(found) if len(report.sets) > 1 else found


def _without_repeats(found: list[Notice]) -> list[Notice]:
    """Of a kind that many groups have, the first stands for all."""
    kinds: dict[str, list[Notice]] = {}
    for notice in found:
        kinds.setdefault(notice.code, []).append(notice)
    kept = []
    for first, *others in kinds.values():
        names = words.listed(dict.fromkeys(other.partition(": ")[0] for other in others))
        is_common = len(others) >= _MOST_NAMED and all(": " in other for other in others)
        kept += (
            [Notice(f"{first} Much the same holds for {names}.", first.code, first.level)]
            if is_common
            else [first, *others]
        )
    return kept


def model_notices(model: NamedModel) -> tuple[Notice, ...]:
    return (*model.remarks, *(model.fit.own_notices if model.fit else ()))


def key_figures(report: Report, most: int | None = None) -> Grid:
    """Each model, with its data below it for comparison."""
    rows = []
    for one in report.sets[:most]:
        rows += _figures_of(one, f"The data: {one.name}" if len(report.sets) > 1 else "The data", most)
    rows[0] = _strong(rows[0])
    return Grid(["Model", "Fit", "Mean", "Std. dev.", "P5", "Median", "P95", "P99"], rows)


def _figures_of(one: DataSet, data_name: str, most: int | None) -> list[list[Cell]]:
    rows, sample = [], one.sample
    # Models without data may be of quite different things, and so need different digits.
    formats = [value_format(model.distribution) for model in one.models] or [""]
    for model, format in zip(one.models[:most], formats, strict=False):
        d, verdict = model.distribution, model.fit.verdict.capitalize() if model.fit else "No data"
        rows.append(_row(model.name, verdict, [d.mean(), d.sd(), *d.ppf(SHARES)], format))
    # Averages of limits and class midpoints would only mislead.
    if sample and sample.single.all() and sample.size > 1:
        figures = [sample.mean, sample.sd, *sample.percentile(SHARES)]
        rows.append(_row(data_name, "", figures, formats[0]))
    return rows


def _row(name: str, verdict: str, figures: list[float], format: str) -> list[Cell]:
    """A count's mean and sd need decimals, although its percentiles have none."""
    formats = ["" if format == WHOLE else format] * 2 + [format] * len(SHARES)
    return [Cell(name), Cell(verdict), *map(figure, figures, formats)]


def figure(value: float, format: str = "") -> Cell:
    return (
        Cell(float(value), format=format) if math.isfinite(value) else Cell(words.number(value), right=True)
    )


def statistics(model: NamedModel) -> list[tuple[str, Content]]:
    d, fit = model.distribution, model.fit
    figures = {"Mean": d.mean(), "Standard deviation": d.sd()} | d.derived()
    figures |= {"Skewness": d.skewness(), "Kurtosis (3 for the normal)": d.kurtosis()}
    rows: list[tuple[str, Content]] = [(label, figure(value)) for label, value in figures.items()]
    if fit:
        scores = {"Log-likelihood": fit.loglik, "AIC": fit.aic, "BIC": fit.bic}
        rows += [(label, figure(value, "#,##0.00")) for label, value in scores.items()]
        rows += [(CRITERIA[name], figure(getattr(fit, name), "0.0000")) for name in ("ks", "ad")]
    return rows


def make_up(distribution: Distribution) -> str:
    """The parameters in words, with any more familiar figures that say the same."""
    figures = {
        p.label: v for p, v in zip(distribution.spec, distribution.values, strict=True) if v != p.default
    }
    return ";   ".join(
        f"{label} = {words.number(value, 6)}" for label, value in (figures | distribution.derived()).items()
    )


def parameter_text(distribution: Distribution) -> str:
    given = distribution.parameters.items()
    return ";  ".join(
        f"{name} {words.number(value, 5)}"
        for name, value in given
        if not _is_default(distribution, name, value)
    )


def ranking_grid(ranking: Ranking) -> Grid:
    rows = []
    for place, fit in enumerate(ranking.fits, start=1):
        cells: list[Content] = [place, fit.distribution.label, fit.verdict.capitalize()]
        cells += [figure(value, "#,##0.0") for value in (fit.loglik, fit.aic, fit.aicc, fit.bic)]
        cells += [figure(fit.ks, "0.000"), figure(fit.ad, "0.000")]
        cells += [figure(fit.distribution.ppf(0.95), value_format(ranking.fits[0].distribution))]
        row = [as_cell(cell) for cell in cells]
        rows.append(_strong(row) if fit is ranking.recommended else row)
    return Grid(["Rank", "Family", "Fit", "Log-lik.", "AIC", "AICc", "BIC", "KS", "AD", "P95"], rows)


def ranking_key(ranking: Ranking) -> str:
    return (
        f"The recommended fit is in bold, and the rest are ordered by {CRITERIA[ranking.criterion]}. "
        "AIC, AICc and BIC weigh closeness against the number of parameters. KS (Kolmogorov-Smirnov) and "
        "AD (Anderson-Darling) measure the distance from the data. Lower is better for all five. "
        "P95 is the value that 95% stay at or below."
    )


def failures(ranking: Ranking) -> list[tuple[str, str]]:
    return [(catalog.family(failure.family).label, failure.reason) for failure in ranking.failures]


def _strong(row: list[Cell]) -> list[Cell]:
    return [replace(cell, look=Look.STRONG) for cell in row]


def _is_default(distribution: Distribution, name: str, value: float) -> bool:
    return any(p.name == name and p.default == value for p in distribution.spec)
