"""The figures shown for a model. A worker thread works them out, and the window only looks them up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from engine.assessment.goodness.verdict import Grade, Verdict
from engine.assessment.selection.ranking import Ranking
from engine.assessment.selection.recommendation import Criterion
from engine.notices import Notice
from engine.project.model import Model

SHARES = (0.05, 0.5, 0.95, 0.99)


@dataclass(frozen=True)
class Scores:
    mean: float
    sd: float
    quantiles: dict[float, float]  # at SHARES
    notices: tuple[Notice, ...]
    # The rest need data.
    verdict: Verdict | None = None
    loglik: float | None = None
    criteria: dict[Criterion, float] | None = None

    @property
    def width(self) -> float:
        """From P5 to P95, which sets how many digits a value needs."""
        return self.quantiles[0.95] - self.quantiles[0.05]

    @property
    def trusted(self) -> bool:
        return self.verdict is not None and self.verdict.grade is not Grade.UNRELIABLE


_known: WeakKeyDictionary[Model, Scores] = WeakKeyDictionary()


def known_score(model: Model) -> Scores | None:
    return _known.get(model)


def score(model: Model) -> Scores:
    if model not in _known:
        distribution, fit = model.distribution, model.fit
        quantiles = dict(zip(SHARES, distribution.ppf(SHARES).tolist(), strict=True))
        figures = (distribution.mean(), distribution.sd(), quantiles)
        if fit is None:
            _known[model] = Scores(*figures, model.remarks)
        else:
            criteria = {criterion: getattr(fit, criterion) for criterion in Criterion}
            _known[model] = Scores(
                *figures, (*model.remarks, *fit.own_notices), fit.judgement, fit.loglik, criteria
            )
    return _known[model]


def provisional_rank(model: Model) -> tuple[bool, float]:
    """For ordering the fits that have arrived, until the whole ranking has."""
    scores = score(model)
    aicc = scores.criteria[Criterion.AICC] if scores.criteria else math.inf
    return not scores.trusted, aicc if math.isfinite(aicc) else math.inf


def gaps_to_best(
    models: Sequence[Model], ranking: Ranking | None, criterion: Criterion
) -> dict[Model, float]:
    """How far behind the best trustworthy ranked fit each is, among those scored and on its scale."""
    formulas = (fit for fit in (ranking.fits if ranking else ()) if fit.distribution.spec)
    leading = next((fit.basis for fit in formulas), 0)
    values = {
        model: scores.criteria[criterion]
        for model in models
        if (scores := known_score(model)) and scores.criteria and model.fit
        if leading is not None and model.fit.basis == leading
    }
    rivals = (value for model, value in values.items() if not model.own and score(model).trusted)
    best = min(filter(math.isfinite, rivals), default=math.nan)
    return {model: value - best for model, value in values.items()}
