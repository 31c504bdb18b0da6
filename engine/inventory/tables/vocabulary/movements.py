"""What the label of a stock movement means, by its words or by the codes of an ERP system."""

from collections.abc import Sequence

from engine.inventory.table_inputs import Movement
from engine.reading.vocabulary import VOCABULARY, plain, says

# A column of two letters that gives the direction: the one for goods out, then the one for goods in.
_DIRECTIONS = ("hs", "oi", "ir", "se", "ue", "sc", "az", "ae", "ui", "rp", "sp", "cd", "cg", "-+")
# The first that a label says is its meaning: "Transfer out" is no issue, and "Purchase return" undoes none.
_MEANINGS = (
    ("scrap no_movement price value+sales money_row", Movement.OTHER),
    ("transfer", Movement.TRANSFER),
    ("purchase/sales/demand supplier/sales/demand bought/sales/demand", Movement.RECEIPT),
    ("returned", Movement.RETURN),
    ("paid_by/cancelled/receipt/inflow", Movement.ISSUE),
    ("reversal+receipt/sales/demand reversal+inflow/sales/demand", Movement.RECEIPT),
    ("cancelled+receipt/sales/demand cancelled+inflow/sales/demand", Movement.RECEIPT),
    ("reversal cancelled", Movement.RETURN),
    ("stock_count", Movement.COUNT),
    ("sales demand outflow", Movement.ISSUE),
    ("receipt inflow", Movement.RECEIPT),
    ("issue =quantity", Movement.ISSUE),
)


def movements_named(labels: Sequence[str]) -> list[Movement | None]:
    """What each label of one column means, or None where no word or code tells."""
    bare = [plain(label) for label in labels]
    codes = max(VOCABULARY.movement_codes, key=lambda system: sum(label in system for label in bare))
    if 2 * sum(label in codes for label in bare) <= len(bare):
        codes = {}
    letters = {label.casefold() for label in labels}
    out = next((pair[0] for pair in _DIRECTIONS if set(pair) == letters), None)
    if out:
        return [Movement.ISSUE if label.casefold() == out else Movement.RECEIPT for label in labels]
    if any(says(label, "paid_by") for label in labels):  # "Credit" beside "Cash" is a way to pay
        codes = {plain(label): Movement.ISSUE.value for label in labels if says(label, "on_credit")}
    return [
        Movement(codes[code]) if code in codes else movement_named(label)
        for code, label in zip(bare, labels, strict=True)
    ]


def movement_named(label: str) -> Movement | None:
    is_inward = says(label, "bare_inflow") and len(plain(label).split()) < 3
    named = (movement for wording, movement in _MEANINGS if says(label, wording))
    return next(named, Movement.RECEIPT if is_inward else None)


def is_direction(label: str) -> bool:
    """Whether a label says no more than in or out."""
    return len(label) == 1 or says(label, "=outflow =inflow =bare_inflow")


def movement_between(source: str, destination: str) -> Movement:
    """The kind of a movement between two places, of which customers and suppliers are some."""
    both = f"{source} {destination}"
    if says(both, "stock_count"):
        return Movement.COUNT
    if says(both, "scrap"):
        return Movement.OTHER
    if says(both, "supplier") or says(source, "production") or not source:
        return Movement.RECEIPT
    if says(destination, "customer production") or not destination:
        return Movement.ISSUE
    return Movement.RETURN if says(source, "customer") else Movement.TRANSFER
