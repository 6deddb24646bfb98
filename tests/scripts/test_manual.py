"""The manual as it is installed, for the Help button.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import re
import subprocess
import sys

from harness import BUILD, CHECKOUT

MANUAL = (BUILD / "docs/manual").resolve()


def test_every_tool_has_its_page():
    named = {page for path in CHECKOUT.glob("src/tools/*.c")
             for page in re.findall(r'\.manual = "(.*)"', path.read_text())}
    assert {path.stem for path in MANUAL.glob("*.html")} >= {"index", "smooth", *named}


def test_no_link_is_broken():
    """In the sources, since the installed pages lose links that lead nowhere."""
    broken = []
    for page in [*CHECKOUT.glob("*.md"), *CHECKOUT.glob("docs/**/*.md")]:
        prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(), flags=re.S)
        broken += [(page.name, path) for path in re.findall(r"]\(([^):#]+)[#)]", prose)
                   if not (page.parent / path).exists()]
    assert broken == []


def test_installed_links_find_their_files_and_headings():
    pages = {path: path.read_text() for path in MANUAL.rglob("*.html")}
    assert 'href="install.html"' in pages[MANUAL / "live-filters.html"]

    for page, text in pages.items():
        for path, anchor in re.findall(r'(?:href|src)="([^":#]*)#?([^":]*)"', text):
            target = (page.parent / path).resolve() if path else page
            assert target.exists(), f"{page.name} links to {path}"
            assert not anchor or f'id="{anchor}"' in pages[target], page.name


def test_without_markdown_it_the_manual_stays_markdown(tmp_path):
    subprocess.run([sys.executable, "-S", CHECKOUT / "docs/manual.py", "manual",
                    "manual.d"], cwd=tmp_path, check=True)
    assert (tmp_path / "manual/install.md").read_bytes() == (
        CHECKOUT / "docs/install.md").read_bytes()
