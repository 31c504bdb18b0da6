"""The policies. To add one, write its file beside this one and add its line here."""

from importlib import import_module

from engine import words
from engine.errors import FractileError
from engine.inventory.inputs import Goal, PolicySettings
from engine.inventory.item_model import ItemModel
from engine.inventory.policies.base import OrderingPolicy

# Unless the planner names one, the first that suits his choices is taken.
_POLICIES = (
    "newsvendor.Newsvendor",
    "periodic_reorder_point.PeriodicReorderPoint",
    "order_up_to.OrderUpTo",
    "continuous_review.ContinuousReview",
)
POLICIES: tuple[type[OrderingPolicy], ...] = tuple(
    getattr(import_module(f"{__package__}.{module}"), name)
    for module, name in (path.rsplit(".", 1) for path in _POLICIES)
)


def policy_class(choices: PolicySettings) -> type[OrderingPolicy]:
    for policy in POLICIES:
        if policy.name == choices.kind if choices.kind else policy.suits(choices):
            return policy
    names = words.listed((policy.name for policy in POLICIES), "or")
    raise FractileError(f"There is no policy called '{choices.kind}'. Choose from {names}.")


def ordering_policy(choices: PolicySettings, model: ItemModel) -> OrderingPolicy:
    policy = policy_class(choices)
    if policy.repeats == (choices.goal is Goal.NEWSVENDOR):
        need = "does not go with" if policy.repeats else "needs"
        raise FractileError(
            f"The policy '{policy.name}' {need} the costs of a unit left over and a unit short."
        )
    return policy(choices, model, policy.demand_to_cover(choices, model))
