"""Choices for the whole ranking, folded away under a line that says what they are."""

import math
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QGridLayout

from engine import words
from engine.assessment.fit import Fit, fit_request
from engine.errors import FractileError
from engine.families import catalog
from engine.families.derived.truncated import Truncation
from engine.fitting.problem import Bounds, Request
from engine.project import edits
from gui.pages.fit.terms import CRITERIA
from gui.session import Session
from gui.widgets.choice import Choice
from gui.widgets.layout import Fold
from gui.widgets.number_box import NumberBox
from gui.widgets.text import Label, tooltip

_TRUNCATION = (
    "Truncation. {} values happen but never reach your data, like {}. "
    "The fits allow for them. A value on the limit counts as recorded."
)


class RankingOptions(Fold):
    def __init__(self, session: Session) -> None:
        grid = QGridLayout()
        super().__init__("Options", grid)
        self._session = session
        # A long list of choices is cut short, rather than widen the window.
        self.heading.setMinimumWidth(self.fontMetrics().horizontalAdvance("Options: …") + 30)
        self.resolution = NumberBox("Rounding step", "detect")
        self.least = NumberBox("Least possible value", "no limit")
        self.greatest = NumberBox("Greatest possible value", "no limit")
        self.cut_below = NumberBox("Not recorded below", "all recorded", digits=15)
        self.cut_above = NumberBox("Not recorded above", "all recorded", digits=15)
        self.criterion = Choice([(each, term.title) for each, term in CRITERIA.items()], "Rank by")
        self.criterion.set_tips(term.tip for term in CRITERIA.values())
        self.seed = NumberBox("Seed", digits=15)
        self.family = Choice(name="Fit another family")
        self.family.setPlaceholderText("choose…")
        fields = (
            (
                "Rounded to",
                self.resolution,
                "1 for whole days, 0.1 for tenths, 0 for exact values. Empty detects it.",
            ),
            (
                "Never below",
                self.least,
                "A limit that you know values cannot pass. Fits that pass it are passed over.",
            ),
            (
                "Never above",
                self.greatest,
                "A limit that you know values cannot pass. Fits that pass it are passed over.",
            ),
            ("Rank by", self.criterion, "What puts the fits in order."),
            (
                "Not recorded below",
                self.cut_below,
                _TRUNCATION.format("Smaller", "losses under a deductible"),
            ),
            ("Not recorded above", self.cut_above, _TRUNCATION.format("Larger", "parts too big for a gauge")),
            (
                "Seed",
                self.seed,
                "Sets the random draws behind p-values and intervals. The same seed repeats them.",
            ),
            ("Also fit", self.family, "Add a family that is not in the ranking."),
        )
        grid.setContentsMargins(0, 0, 0, 2)
        grid.setVerticalSpacing(3)
        for index, (label, field, tip) in enumerate(fields):
            field.setToolTip(tooltip(tip))
            grid.addWidget(Label(label), index // 3, 2 * (index % 3))
            grid.addWidget(field, index // 3, 2 * (index % 3) + 1)
        self.problem = Label(look="error", wrap=True)
        self.problem.hide()
        grid.addWidget(self.problem, 3, 0, 1, 6)
        self.resolution.entered.connect(lambda step: self._set("Change rounding", resolution=step))
        self.least.entered.connect(self._set_bounds)
        self.greatest.entered.connect(self._set_bounds)
        self.cut_below.entered.connect(self._set_truncation)
        self.cut_above.entered.connect(self._set_truncation)
        self.criterion.chosen.connect(lambda criterion: self._set("Change ranking", criterion=criterion))
        self.seed.entered.connect(lambda seed: session.change("Change seed", seed=abs(round(seed))))
        self.family.chosen.connect(self._add_family)

    def refresh(self) -> None:
        project, sample = self._session.project, self._session.sample
        settings = project.settings
        self.resolution.set_value(settings.resolution)
        for box, limit in (
            (self.least, settings.bounds.lower),
            (self.greatest, settings.bounds.upper),
            (self.cut_below, settings.truncation.lower),
            (self.cut_above, settings.truncation.upper),
        ):
            box.set_value(limit if math.isfinite(limit) else None)
        self.criterion.set_value(settings.criterion)
        self.seed.set_value(project.seed)
        others = [family for family in catalog.offered() if not project.model(family.name)]
        self.family.set_options((family.name, family.label) for family in others)
        self.family.set_value(None)
        self.family.setEnabled(project.ranking is not None)
        facts = []
        if sample and sample.single.any():
            facts.append(
                f"values rounded to {words.number(sample.resolution)}"
                if sample.resolution
                else "exact values"
            )
        limits = (("never below", self.least.value()), ("never above", self.greatest.value()))
        facts += [f"{side} {words.number(limit)}" for side, limit in limits if limit is not None]
        if settings.truncation:
            facts.append(f"truncated {settings.truncation}")
        self.heading.setText(
            f"Options: {'; '.join([*facts, f'ranked by {CRITERIA[settings.criterion].title}'])}"
        )

    def _set(self, label: str, **changes: Any) -> None:
        self.problem.say("")
        self._session.change(label, settings=replace(self._session.project.settings, **changes))

    def _set_bounds(self) -> None:
        lower, upper = self.least.value(), self.greatest.value()
        self._set(
            "Change limits",
            bounds=Bounds(-math.inf if lower is None else lower, math.inf if upper is None else upper),
        )

    def _set_truncation(self) -> None:
        try:
            truncation = Truncation.of((self.cut_below.value(), self.cut_above.value()))
        except FractileError as error:
            self.problem.say(str(error))
        else:
            self._set("Change truncation", truncation=truncation)

    def _add_family(self, name: str) -> None:
        session = self._session
        if ranking := session.project.ranking:
            request = session.project.settings.applied_to(Request(name))

            def add(fit: Fit) -> None:
                if session.project.ranking and session.project.ranking.sample is fit.sample:
                    session.commit(f"Fit {fit.distribution.label}", edits.add_fit(session.project, fit))

            self.problem.say("")
            session.tasks.run(
                "add family",
                "Fitting",
                lambda job: fit_request(ranking.sample, request),
                add,
                self.problem.say,
            )
