"""The charts of a report: its models over the data."""

import math
from dataclasses import replace

import numpy as np

from engine import words
from engine.assessment.confidence.query import Query, is_life_test
from engine.charts.axis import Axis, data_axis, model_axis
from engine.charts.curves import cumulative_curve, density_curve, peak_height
from engine.charts.data_picture import DataPicture, data_picture
from engine.charts.probability_paper import plotting_positions
from engine.data.sample import Sample
from engine.export.cells import WHOLE, number_format
from engine.export.chart import BAR_COLOUR, DATA_COLOUR, LIMIT_COLOUR, MODEL_COLOURS, Chart, Mark, Series
from engine.export.findings import quantity
from engine.export.report import NamedModel, Report
from engine.numerics.arrays import Floats

_MOST_TICKS = 7


def report_charts(report: Report) -> tuple[Chart, Chart]:
    """How often each value occurs, and the share at or below it. Of each group, or else the first set."""
    first = report.sets[0].models
    # A model from known facts is not drawn over data that it was never meant to follow.
    drawn = [model for model in first if model.fit] or first
    models = dict(zip(MODEL_COLOURS, drawn, strict=False))
    label = quantity(report.sample)
    groups = [one for one in report.sets if one.sample and one.models and quantity(one.sample) == label]
    if report.sample and len(groups) > 1:
        leads = dict(zip(MODEL_COLOURS, (one.models[0] for one in groups), strict=False))
        axes = [data_axis(one.sample) for one in groups[: len(leads)] if one.sample]
        axis = Axis(min(one.low for one in axes), max(one.high for one in axes))
        label += f"; the first {len(leads)} groups" if len(groups) > len(leads) else ""
        return _densities(axis, leads, label), _cumulative(axis, leads, label, report.query)
    if report.sample:
        picture = data_picture(report.sample)
        steps = Series("Data", *picture.staircase(), colour=DATA_COLOUR)
        # Half a rounding step below zero is no reason to show negative values.
        axis = Axis(max(picture.axis.low, 0), picture.axis.high) if picture.values[0] >= 0 else picture.axis
        first_chart = (
            _weibull_plot(report.sample, models, label) if is_life_test(report.sample, report.query) else None
        )
        first_chart = first_chart or replace(_histogram(picture, models, label), limits=report.query.marks)
        return first_chart, _cumulative(axis, models, label, report.query, steps)
    axes = [model_axis(model.distribution) for model in models.values()]
    axis = Axis(min(one.low for one in axes), max(one.high for one in axes))
    return _densities(axis, models, label), _cumulative(axis, models, label, report.query)


def round_ticks(low: float, high: float) -> Floats:
    step = _tick_step(low, high)
    return (np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1) * step).astype(float)


def _tick_step(low: float, high: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10((high - low) / _MOST_TICKS))
    return next(power * size for size in (1, 2, 5, 10) if (high - low) / (power * size) <= _MOST_TICKS)


def _round_ends(axis: Axis) -> tuple[float, float]:
    step = _tick_step(axis.low, axis.high)
    return math.floor(axis.low / step + 0.01) * step, math.ceil(axis.high / step - 0.01) * step


def _histogram(picture: DataPicture, models: dict[str, NamedModel], label: str) -> Chart:
    edges = np.r_[np.nextafter(picture.edges[0], -np.inf), picture.edges[1:]]
    centres, widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    lines = (
        Series(model.name, centres, np.diff(model.distribution.cdf(edges)), colour=colour)
        for colour, model in models.items()
    )
    series = (Series("Data", centres, picture.shares, Mark.BARS, BAR_COLOUR), *lines)
    title = (
        "How often each value occurs" if np.allclose(widths, widths[0], atol=0) else "The share in each class"
    )
    label += f"; {words.number(picture.hidden)} far out not shown" if picture.hidden else ""
    whole = np.allclose(centres, centres.round(), rtol=0, atol=1e-6) and widths.min() > 0.9
    x_format = WHOLE if whole else number_format(widths.min(), digits=2)
    return Chart(title, label, "Share of values", series, x_format=x_format, y_format="0%", edges=edges)


def _weibull_plot(sample: Sample, models: dict[str, NamedModel], label: str) -> Chart | None:
    """The cumulative hazard H = -ln(1 - F) on log axes, where a Weibull is a straight line."""
    lives, shares = plotting_positions(sample)
    lives, hazards = lives[lives > 0], -np.log1p(-shares[lives > 0])
    if lives.size < 2:
        return None
    across, up = _decades(lives[0], sample.points[-1]), _decades(hazards[0], hazards[-1])
    ages = np.geomspace(*across, 80)
    series = [Series("Data", lives, hazards, Mark.POINTS, DATA_COLOUR)]
    for colour, model in models.items():
        hazard = -np.log(np.maximum(model.distribution.sf(ages), 1e-300))
        series.append(Series(model.name, ages, np.where(hazard > 0, hazard, np.nan), colour=colour))
    return Chart("Weibull plot", label, "Cumulative hazard", tuple(series), across, up, log=True)


def _decades(low: float, high: float) -> tuple[float, float]:
    return 10.0 ** math.floor(math.log10(low)), 10.0 ** (math.floor(math.log10(high)) + 1)


def _densities(axis: Axis, models: dict[str, NamedModel], label: str) -> Chart:
    curves = {colour: density_curve(model.distribution, axis) for colour, model in models.items()}
    series = tuple(Series(models[colour].name, *curve, colour=colour) for colour, curve in curves.items())
    peak = max(peak_height(curve) for curve in curves.values())
    top = math.ceil(peak / _tick_step(0, peak)) * _tick_step(0, peak)
    return Chart("How likely each value is", label, "Density", series, _round_ends(axis), (0, top))


def _cumulative(axis: Axis, models: dict[str, NamedModel], label: str, query: Query, *data: Series) -> Chart:
    low, high = _round_ends(axis.taking_in(query.marks))
    limits = (
        Series(
            f"Limit {words.number(mark, 12)}",
            np.array([mark, mark]),
            np.array([0.0, 1.0]),
            colour=LIMIT_COLOUR,
        )
        for mark in query.marks
        if low <= mark <= high
    )
    curves = (
        Series(model.name, *cumulative_curve(model.distribution, Axis(low, high)), colour=colour)
        for colour, model in models.items()
    )
    series = (*data, *curves, *limits)
    return Chart(
        "The share at or below each value", label, "Share", series, (low, high), (0, 1), y_format="0%"
    )
