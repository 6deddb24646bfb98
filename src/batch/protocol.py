"""What the command asks of GIMP, and how GIMP answers.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

from typing import NamedTuple

# Sets work()'s reports apart from whatever else GIMP prints.
MARK = "guided-batch:"


class Step(NamedTuple):
    tool: str
    settings: list[tuple[str, str]]
    guide: str | None = None  # A file, or a folder of them.


class Recipe(NamedTuple):
    """What is done to every picture."""

    steps: list[Step]
    quality: int | None = None
    to_srgb: bool = False


class Job(NamedTuple):
    source: str
    guides: list[str | None]  # One for each step.
    draft: str  # In a folder of its own, which does not exist yet.


class Problem(Exception):
    """Something to tell the user, in words that name the cause."""


def check_is_single(count: int) -> None:
    if count > 1:
        raise Problem(f"The file has {count} pages or frames, and only single pictures "
                      "are taken. Save each as a file of its own.")
