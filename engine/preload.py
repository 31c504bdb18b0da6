"""Loading the workers' code ahead of need. This file itself loads nothing, so naming it costs no time."""

import gc


def collect_garbage_seldom() -> None:
    """Planning keeps many small objects, which each collection would go through again."""
    gc.freeze()
    gc.set_threshold(100_000, 20, 100)
    # Once it has freed a block this large, Linux's allocator reuses memory for arrays, and maps none afresh.
    bytes(30 * 2**20)


def load_fitting_code() -> None:
    from engine.assessment import api  # noqa: F401
    from engine.families.catalog import families
    from engine.fitting.estimation import methods

    families()
    methods()


def load_planning_code() -> None:
    from engine.families.catalog import families
    from engine.inventory.portfolio import item_plans  # noqa: F401

    families()
    collect_garbage_seldom()
