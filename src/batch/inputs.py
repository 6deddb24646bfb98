"""Finding the pictures, and the guide of each.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path

from batch.formats import ending_of
from batch.protocol import Problem

# The files of a folder that are taken for pictures.
ENDINGS = set("""avif bmp exr gif hdr heic heif jp2 jpe jpeg jpg jxl ora pbm pfm pgm
                 png pnm ppm psd qoi tga tif tiff webp xcf""".split())


def pictures_in(path: Path) -> list[Path]:
    """A file stands for itself, whatever its name. No shell of Windows expands *."""
    if "*" in path.name and not os.path.exists(path) and path.parent.is_dir():
        return [file for file in pictures_in(path.parent)
                if fnmatch(file.name, path.name.replace("[", "[[]"))] or [path]
    if not path.is_dir():
        return [path]
    return sorted(file for file in path.iterdir()
                  if ending_of(file) in ENDINGS
                  and not file.name.startswith(".") and not file.is_dir())


def tree_of(folder: Path, passed_over: list[Path]) -> Iterator[Path]:
    """The folder and those below it. A link is followed, but not in a circle."""
    yield folder
    passed_over = [*passed_over, folder.resolve()]
    for child in sorted(folder.iterdir()):
        if (child.is_dir() and not child.name.startswith(".")
                and child.resolve() not in passed_over):
            yield from tree_of(child, passed_over)


def find_sources(inputs: list[Path], is_recursive: bool,
                 others: list[Path]) -> dict[Path, Path]:
    """Each picture, with its subfolder. `others` are not taken as subfolders."""
    sources: dict[Path, Path] = {}
    for path in inputs:
        for place in (tree_of(path, [other.resolve() for other in others])
                      if is_recursive and path.is_dir() else [path]):
            for file in pictures_in(place):
                sources.setdefault(file, place.relative_to(path))
    if not sources:
        raise Problem("There are no pictures in that folder."
                      + ("" if is_recursive else " Subfolders take --recursive."))
    return sources


class Guides:
    """Those of one tool: none, one file, or a folder that mirrors the inputs."""

    def __init__(self, path: str | None, is_recursive: bool) -> None:
        self.path = Path(path) if path else None
        self.folders: dict[Path, list[Path]] = {}
        if self.path and not self.path.exists():
            raise Problem(f"The guide {path} does not exist.")
        if self.path and self.path.is_dir():
            for folder in tree_of(self.path, []) if is_recursive else [self.path]:
                self.folders[folder] = pictures_in(folder)

    def files(self) -> list[Path]:
        if self.path and not self.folders:
            return [self.path]
        return [file for files in self.folders.values() for file in files]

    def find(self, source: Path, subfolder: Path) -> str | None:
        if not self.path or not self.folders:
            return str(self.path.absolute()) if self.path else None
        files = self.folders.get(self.path / subfolder, [])
        found = ([file for file in files if file.name == source.name]
                 or [file for file in files if file.stem == source.stem])
        if len(found) != 1:
            raise Problem(f"{self.path / subfolder} has {len(found) or 'no'} guides "
                          f"named {source.stem}.*, and needs one.")
        return str(found[0].absolute())
