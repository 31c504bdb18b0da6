"""Run the papers' simulation studies, and print each method's figures.

python -m benchmarks.method_studies [PRESET]... [--repeats N]
"""

import argparse
import time

from engine import parallel
from engine.assessment.method_study.presets import presets
from engine.assessment.method_study.results import Score
from engine.assessment.method_study.study import MethodStudy, run_study


def line(score: Score) -> str:
    errors = score.quantile
    figures = (score.failed, errors.bias, errors.sd, errors.rmse, score.nearest, score.curve_error)
    spreads = " ".join(f"{each.sd:.3g}" for each in score.parameters.values())
    biases = " ".join(f"{each.bias:.3g}" for each in score.parameters.values())
    return "\t".join([score.outcome.label, *(f"{figure:.4g}" for figure in figures), spreads, biases])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="PRESET", help=", ".join(presets()))
    parser.add_argument("--repeats", type=int, help="in place of each preset's own number")
    parser.add_argument("--workers", action="store_true", help="use every core")
    arguments = parser.parse_args()
    if arguments.workers:
        parallel.start_workers()
    print(
        "study\ttruth\tsize\trepeats\tmethod\tfailed\tbias\tsd\trmse\tnearest\tcurve error\tspreads\tbiases"
    )
    for name in arguments.names or presets():
        preset, began = presets()[name], time.process_time()
        repeats = arguments.repeats or preset.repeats
        for label, truth in preset.truths:
            for size in preset.sizes:
                result = run_study(MethodStudy(truth, preset.contenders, size, repeats, preset.probability))
                for score in result.scores:
                    print(f"{name}\t{label}\t{size}\t{repeats}\t{line(score)}", flush=True)
        print(f"# {name} took {time.process_time() - began:.0f} s of CPU in this process")
    parallel.stop_workers()


if __name__ == "__main__":
    main()
