"""What the command asks of GIMP, and how GIMP answers.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import argparse
from typing import Any

Options = argparse.Namespace
Settings = list[tuple[str, str]]

# For each result, the paths of its source, its guide if any, and its draft.
Files = list[list[Any]]

# Sets work()'s reports apart from whatever else GIMP prints.
MARK = "guided-batch:"


class Problem(Exception):
    """Something to tell the user, in words that name the cause."""
