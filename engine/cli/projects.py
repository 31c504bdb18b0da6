"""Running a saved project in place of a spreadsheet."""

import argparse
from collections.abc import Collection
from pathlib import Path

from engine import words
from engine.cli.output import show_progress
from engine.errors import FractileError
from engine.files import holds_project
from engine.inventory.cache import Cache
from engine.notices import Notice
from engine.project.api import saved_project
from engine.project.project import Project

_ALWAYS_ALLOWED = ("--reload", "--export", "--json")


def add_project_options(parser: argparse.ArgumentParser) -> None:
    about = "FILE may be a .fractile project, which holds its own data and choices. It is not changed."
    add = parser.add_argument_group("a saved project", about).add_argument
    add("--reload", action="store_true", help="read the project's files afresh")


def named_project(
    arguments: argparse.Namespace,
    allowed: Collection[str] = (),
    cache: Cache | None = None,
    for_plan: bool = True,
) -> tuple[Project, tuple[Notice, ...]] | None:
    """The project that FILE names, with what reloading had to say; None for any other file.

    Flags besides `allowed` are refused, since the project's own choices would silently overrule them.
    """
    if not (arguments.file and holds_project(Path(arguments.file))):
        if arguments.reload:
            raise FractileError("--reload is for a saved project. Any other file is always read afresh.")
        return None
    if others := [flag for flag in arguments.flags if flag not in (*_ALWAYS_ALLOWED, *allowed)]:
        raise FractileError(
            f"A project holds its own choices, so {words.listed(others)} cannot go with it. "
            "Change them in the window, or name the spreadsheet instead."
        )
    return saved_project(Path(arguments.file), arguments.reload, show_progress, cache or Cache(), for_plan)
