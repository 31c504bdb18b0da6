"""Every speed target as a ratio within one run, with the quality of each fit beside its time.

python -m benchmarks.speed [lambdas] [gldpy] [rankings] [growth] [window] [workbook] [--all-peers]

Times are CPU seconds on one core, the least of several runs for all that is quick. R's gld and GLDEX cannot
be installed from a package registry, so their times are earlier measurements in yardsticks (Y).
"""

import argparse
import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import special

import engine
from benchmarks import speed_growth, speed_peers
from benchmarks.speed_timing import gamma_values, timed

# Family, method, values, the fastest peer, its time in Y, and the target in Y.
_LAMBDA_FITS = (
    ("gld-fmkl", "mle", 1000, "gld", 0.80, 0.027),
    ("gld-fmkl", "mle", 100_000, "gld", 72.0, 0.72),
    ("gld-rs", "mle", 1000, "GLDEX", 7.6, 0.25),
    ("gld-fmkl", "starship", 1000, "gld", 1.1, 0.11),
)
_RANKINGS = ((1000, "phitter"), (100_000, "distfit"))


def show(work: str, ours: str, beside: str, met: bool | None = None, quality: str = "") -> None:
    verdict = {True: "met", False: "MISSED", None: ""}[met]
    print(f"{work:44}{ours:22}{beside:50}{verdict:8}{quality}".rstrip(), flush=True)


def yardstick() -> float:
    uniform = np.random.default_rng(1).random(1_000_000)
    return timed(lambda: special.gammaincinv(5, uniform), 3)[0]


def lambdas() -> None:
    unit = yardstick()
    show("Y: gammaincinv(5, u), a million values", f"{unit:.3f} s", "")

    def against(work: str, seconds: float, peer: str, theirs: float, target: float, quality: str) -> None:
        ours = seconds / unit
        beside = f"target {target} Y; {theirs / ours:.0f} times as fast as {peer}"
        show(work, f"{seconds:.3f} s, {ours:.3f} Y", beside, ours <= target, quality)

    for family, method, size, peer, theirs, target in _LAMBDA_FITS:
        values = gamma_values(size)
        seconds, fit = timed(partial(engine.fit, values, family, method), 5)
        against(
            f"{family} {method}, n = {size:,}",
            seconds,
            peer,
            theirs,
            target,
            _quality(fit.distribution, values),
        )
    model = engine.fit(gamma_values(1000), "gld-fmkl").distribution
    shares = np.random.default_rng(1).random(1_000_000)
    points = model.ppf(shares)
    seconds, back = timed(lambda: model.cdf(points), 5)
    error = np.abs(back - shares).max()
    against("gld-fmkl CDF, a million points", seconds, "GLDEX", 2.0, 0.4, f"largest error {error:.1e}")


def beside_gldpy(size: int) -> None:
    values = gamma_values(size)
    for method in ("mle", "starship"):
        seconds, fit = timed(partial(engine.fit, values, "gld-fmkl", method), 5)
        show(
            f"gld-fmkl {method}, n = {size:,}",
            f"{seconds:.3f} s",
            "",
            None,
            _quality(fit.distribution, values),
        )
        if found := speed_peers.gldpy(values, method):
            ratio = f"{found[0] / seconds:.0f} times as long"
            show("  gldpy", f"{found[0]:.1f} s", ratio, None, _quality(found[1], values))
        else:
            show("  gldpy", "not installed", "")


def rankings(all_peers: bool) -> None:
    for size, rival in _RANKINGS:
        values = gamma_values(size)
        seconds, ranking = timed(partial(engine.rank, values), 3)
        best = ranking.fits[0]
        quality = f"{len(ranking.fits)} families; first {best.family}, KS {best.ks:.4f}"
        show(f"Fit and rank, n = {size:,}", f"{seconds:.2f} s", f"target a quarter of {rival}", None, quality)
        for name, rank in speed_peers.RANKERS.items():
            if size > 1000 and name != rival and not all_peers:
                continue
            if (peer := rank(values)) is None:
                show(f"  {name}", "not installed", "")
                continue
            share = seconds / peer.seconds
            quality = f"{peer.families} families; first {peer.best}, KS {peer.ks:.4f}"
            met = share <= 0.25 if name == rival else None
            show(f"  {name}", f"{peer.seconds:.2f} s", f"ours takes {share:.2f} of this", met, quality)


def growth() -> None:
    before = None
    for size in (10_000, 100_000, 1_000_000):
        cost = speed_growth.in_fresh_process(size)
        met, beside = cost.megabytes < 1000, ""
        if before:
            allowed = 10 * math.log(size) / math.log(size / 10)
            times, memory = cost.seconds / before.seconds, cost.megabytes / before.megabytes
            met &= max(times, memory) <= allowed
            beside = f"time x{times:.1f}, memory x{memory:.1f}; n log n x{allowed:.1f}"
        show(f"Ranking, n = {size:,}", f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB", beside, met)
        show(
            "  longest wait for Cancel",
            f"{cost.deaf_seconds:.3f} s",
            "target 0.25 s",
            cost.deaf_seconds <= 0.25,
        )
        before = cost


def window() -> None:
    from benchmarks.window import measure

    for label, ours, bare, target in measure():
        beside = f"target {target * 1000:.1f} ms" + (
            f"; {ours / bare:.2f} times the bare window" if bare else ""
        )
        show(label, f"{ours * 1000:.1f} ms", beside, ours <= target)


def workbook() -> None:
    from benchmarks.reading import measure

    ours, theirs = measure()
    beside = f"target 1.5 times; {ours / theirs:.2f} times python-calamine"
    show("Open a 100,000 x 10 workbook", f"{ours:.2f} s", beside, ours <= 1.5 * theirs)


def _quality(model: engine.Distribution, values: np.ndarray) -> str:
    below = np.sort(model.cdf(values))
    with np.errstate(divide="ignore"):
        logs = np.log(below) + np.log1p(-below[::-1])
    statistic = -values.size - (2 * np.arange(values.size) + 1) @ logs / values.size
    return f"log-likelihood {model.logpdf(values).sum():.3f}, Anderson-Darling {statistic:.4f}"


def main() -> None:
    parts: dict[str, Callable[[], None]] = {
        "lambdas": lambdas,
        "gldpy": lambda: beside_gldpy(1000 if arguments.all_peers else 100),
        "rankings": lambda: rankings(arguments.all_peers),
        "growth": growth,
        "window": window,
        "workbook": workbook,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--all-peers", action="store_true", help="give the slow peers the large samples too")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for name in arguments.parts or parts:
        parts[name]()


if __name__ == "__main__":
    main()
