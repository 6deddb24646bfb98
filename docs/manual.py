#!/usr/bin/env python3
"""manual.py FOLDER DEPFILE: lays out the manual that the Help button opens.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import html
import os
import re
import shutil
import sys
from pathlib import Path
from typing import Any

DOCS = Path(__file__).resolve().parent
README = DOCS.parent / "README.md"

PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="stylesheet" href="{style}">
<nav><a href="{index}">Guided Filter for GIMP</a></nav>
<main>
{body}</main>
</html>
"""


def place_of(source: Path) -> Path:
    """Where a page or an image goes in the manual."""
    if source == README:
        return Path("index.html")
    place = source.relative_to(DOCS)
    return place.with_suffix(".html") if place.suffix == ".md" else place


def address(target: Path, page: Path) -> str:
    return Path(os.path.relpath(place_of(target), place_of(page).parent)).as_posix()


def relink(inline: Any, page: Path, sources: list[Path]) -> None:
    """Points links at the manual's files. One to any other file becomes text."""
    for token in inline.children:
        for key in {"href", "src"} & token.attrs.keys():
            path, mark, anchor = token.attrs[key].partition("#")
            if not path or ":" in path:
                continue
            target = (page.parent / path).resolve()
            if target in sources:
                token.attrs[key] = address(target, page) + mark + anchor
            else:
                del token.attrs[key]


def anchor_of(heading: str) -> str:
    """The one that GitHub gives a heading, so that links work in both places."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def to_html(markdown: Any, page: Path, sources: list[Path]) -> str:
    tokens = markdown.parse(page.read_text(encoding="utf-8"))
    headings = []

    for before, token in zip(tokens, tokens[1:]):
        if token.type == "inline":
            relink(token, page, sources)
        if before.type == "heading_open":
            headings.append("".join(child.content for child in token.children))
            before.attrs["id"] = anchor_of(headings[-1])

    return PAGE.format(
        title=html.escape(headings[0] if headings else page.stem),
        style=address(DOCS / "manual.css", page),
        index=address(README, page),
        body=markdown.renderer.render(tokens, markdown.options, {}),
    )


def markdown_parser() -> Any:
    """None if it is not installed."""
    try:
        from markdown_it import MarkdownIt
    except ImportError:
        return None
    return MarkdownIt("commonmark").enable("table")


def main(folder: Path, depfile: Path) -> None:
    markdown = markdown_parser()
    sources = [DOCS / "manual.css", *DOCS.rglob("*.md"), *DOCS.glob("images/*")]
    if markdown:
        sources += DOCS.parent.glob(README.name)

    shutil.rmtree(folder, ignore_errors=True)
    for source in sources:
        target = folder / place_of(source)
        target.parent.mkdir(parents=True, exist_ok=True)
        if markdown and source.suffix == ".md":
            target.write_text(to_html(markdown, source, sources), encoding="utf-8")
        else:
            shutil.copyfile(source, target.with_suffix(source.suffix))

    # A folder changes when it gains or loses a page.
    watched = {*sources, *(source.parent for source in sources)} - {DOCS.parent}
    paths = (path.as_posix().replace(" ", "\\ ") for path in sorted(watched))
    depfile.write_text(f"{folder.as_posix()}: {' '.join(paths)}\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
