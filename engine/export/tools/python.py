"""Python: a frozen scipy distribution called `model`, or else a function called `quantile`."""

import math

from engine.export.tools.programs import Templates, program
from engine.export.tools.spelling import Expression, Spellings, in_wider_family, whole_share
from engine.export.tools.translation import Language
from engine.families.base import Distribution
from engine.families.derived.truncated import Truncated, untruncated


def _frozen(name: str, *shapes: float, loc: float = 0.0, scale: float = 1.0) -> str:
    arguments = [
        *map(repr, shapes),
        *([f"loc={loc!r}"] if loc != 0 else []),
        *([f"scale={scale!r}"] if scale != 1 else []),
    ]
    return f"stats.{name}({', '.join(arguments)})"


_SCIPY: Spellings = {
    "normal": lambda mean, sd: _frozen("norm", loc=mean, scale=sd),
    "lognormal": lambda mu, sigma, shift: _frozen("lognorm", sigma, loc=shift, scale=math.exp(mu)),
    "gamma": lambda shape, scale, shift: _frozen("gamma", shape, loc=shift, scale=scale),
    "weibull": lambda shape, scale, shift: _frozen("weibull_min", shape, loc=shift, scale=scale),
    "exponential": lambda scale, shift: _frozen("expon", loc=shift, scale=scale),
    "loglogistic": lambda shape, scale, shift: _frozen("fisk", shape, loc=shift, scale=scale),
    "inverse-gaussian": lambda mean, shape, shift: _frozen("invgauss", mean / shape, loc=shift, scale=shape),
    "burr": lambda shape, tail_shape, scale, shift: _frozen(
        "burr12", shape, tail_shape, loc=shift, scale=scale
    ),
    "generalized-pareto": lambda shape, scale, shift: _frozen("genpareto", shape, loc=shift, scale=scale),
    "logistic": lambda location, scale: _frozen("logistic", loc=location, scale=scale),
    "laplace": lambda location, scale: _frozen("laplace", loc=location, scale=scale),
    "student-t": lambda location, scale, df: _frozen("t", df, loc=location, scale=scale),
    "gumbel": lambda location, scale: _frozen("gumbel_r", loc=location, scale=scale),
    "gev": lambda location, scale, shape: _frozen("genextreme", -shape, loc=location, scale=scale),
    "uniform": lambda lower, upper: _frozen("uniform", loc=lower, scale=upper - lower),
    "beta": lambda alpha, beta, lower, upper: _frozen("beta", alpha, beta, loc=lower, scale=upper - lower),
    "triangular": lambda lower, mode, upper: _frozen(
        "triang", (mode - lower) / (upper - lower), loc=lower, scale=upper - lower
    ),
    "johnson-su": lambda gamma, delta, location, scale: _frozen(
        "johnsonsu", gamma, delta, loc=location, scale=scale
    ),
    "johnson-sb": lambda gamma, delta, lower, upper: _frozen(
        "johnsonsb", gamma, delta, loc=lower, scale=upper - lower
    ),
    "poisson": lambda mean: _frozen("poisson", mean),
    "negative-binomial": lambda size, mean: _frozen("nbinom", size, size / (size + mean)),
    "binomial": lambda trials, probability: _frozen("binom", int(trials), probability),
}

_LANGUAGE = Language(
    {"^": "**", "=": "==", "<>": "!=", "AND": "and", "OR": "or"},
    {
        "IF": "({1} if {0} else {2})",
        "LN": "np.log({0})",
        "INT": "np.floor({0})",
        "PI": "np.pi",
        "MIN": "min({all})",
        "MAX": "max({all})",
        "ABS": "abs({0})",
        **{name: f"np.{name.lower()}({{0}})" for name in ("EXP", "SQRT", "SIGN", "SINH", "COSH", "TANH")},
        "NORM.S.INV": "special.ndtri({0})",
        "NORM.S.DIST": "special.ndtr({0})",
        "NORM.DIST": "special.ndtr((({0}) - ({1})) / ({2}))",
        "LOGNORM.INV": "np.exp({1} + ({2}) * special.ndtri({0}))",
        "LOGNORM.DIST": "special.ndtr((np.log({0}) - ({1})) / ({2}))",
        "GAMMA.INV": "(({2}) * special.gammaincinv({1}, {0}))",
    },
)

_HEAD = "@functools.partial(np.vectorize, otypes=[float])\ndef quantile(p):\n"
_IMPORTS = "import functools\n\nimport numpy as np\nfrom scipy import optimize, special\n\n\n"
_TABLE = "import numpy as np\n\nshares = [\n{shares}\n]\nvalues = [\n{values}\n]\n\n\ndef quantile(p):\n"
_DRAWS = "\n\n\nsamples = quantile(np.random.default_rng(1).random(1000))\n"
_TRUNCATED = (
    "import numpy as np\nfrom scipy import stats\n\nwhole = {frozen}\n\n\n"
    "def quantile(p):  # truncated {limits}\n    return whole.ppf({share})" + _DRAWS
)
_TEMPLATES = Templates(
    formula=_IMPORTS.replace("optimize, ", "") + _HEAD + "    return {formula}" + _DRAWS,
    inverse=_IMPORTS
    + "def cdf(x):\n    return {formula}\n\n\n"
    + _HEAD
    + "    return optimize.bisect(lambda x: 0.5 - (cdf(x) < p), {low}, {high}, xtol={tolerance}, maxiter=500)"
    + _DRAWS,
    lines=_TABLE + "    return np.interp(p, shares, values)" + _DRAWS,
    steps=_TABLE + "    return np.take(values, np.searchsorted(shares, p))" + _DRAWS,
)


def expression(distribution: Distribution) -> Expression:
    known = in_wider_family(untruncated(distribution))
    frozen = _SCIPY[known.name](**known.parameters) if known.name in _SCIPY else None
    if frozen and not isinstance(distribution, Truncated):
        return Expression(f"from scipy import stats\n\nmodel = {frozen}\n")
    if frozen and isinstance(distribution, Truncated) and (share := whole_share(distribution)):
        return Expression(_TRUNCATED.format(frozen=frozen, limits=distribution.truncation, share=share))
    return program(distribution, _LANGUAGE, _TEMPLATES)
