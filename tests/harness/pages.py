"""The examples that the README and the manual print.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import re
import textwrap
from typing import NamedTuple

from . import CHECKOUT

HEADING_OR_BLOCK = re.compile(r"^#+ (.*?)$|^ *```(\w*)\n(.*?)^ *```$", re.M | re.S)


class Block(NamedTuple):
    page: str
    heading: str
    language: str
    code: str

    def __str__(self):
        return f"{self.page}: {self.heading}"


def blocks(*languages):
    """Every fenced block of code in those languages."""
    found = []
    for page in [*CHECKOUT.glob("*.md"), *sorted(CHECKOUT.glob("docs/**/*.md"))]:
        heading = ""
        for title, language, code in HEADING_OR_BLOCK.findall(page.read_text()):
            heading = title or heading
            if language in languages:
                found.append(Block(page.name, heading, language, textwrap.dedent(code)))
    return found
