"""Draws the manual's pictures: every topic in pictures/, or the named ones.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import importlib
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parent


def main(wanted: list[str]) -> None:
    names = sorted(path.stem for path in (DOCS / "pictures").glob("*.py"))
    modules = {name: importlib.import_module(f"pictures.{name}") for name in names}
    topics = [name for name in names if hasattr(modules[name], "draw")]

    if unknown := set(wanted) - set(topics):
        sys.exit(f"No topic {', '.join(unknown)}. There are: {', '.join(topics)}")

    (DOCS / "images").mkdir(exist_ok=True)
    for topic in wanted or topics:
        print(f"Drawing {topic}.", file=sys.stderr)
        modules[topic].draw(DOCS / "images")


if __name__ == "__main__":
    main(sys.argv[1:])
