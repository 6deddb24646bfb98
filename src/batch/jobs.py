"""Deciding what goes where, and telling how it went.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import os
import sys
from fnmatch import fnmatch
from pathlib import Path
from typing import TextIO

from batch.formats import ending_of
from batch.launch import outcomes
from batch.protocol import Options, Problem
from batch.scratch import scratch_folder

# The files of a folder that are taken for pictures.
ENDINGS = set("""avif bmp exr gif hdr heic heif jp2 jpe jpeg jpg jxl ora pbm pfm pgm
                 png pnm ppm psd qoi tga tif tiff webp xcf""".split())

# A cut-out needs alpha, and a group needs layers.
FORMATS = {"refine-edge": "png", "matte": "png", "separate": "xcf"}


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


def guide_for(source: Path, guides: list[Path], options: Options) -> Path | None:
    if not options.guide or not options.guide.is_dir():
        return options.guide
    found = ([guide for guide in guides if guide.name == source.name]
             or [guide for guide in guides if guide.stem == source.stem])
    if len(found) != 1:
        raise Problem(f"{options.guide} has {len(found) or 'no'} guides "
                      f"named {source.stem}.*, and needs one.")
    return found[0]


def make_output_folder(folder: Path, inputs: list[Path]) -> None:
    """No input is ever replaced, because none may lie where the results go."""
    homes = {home for path in inputs for home in (path.parent, path.resolve().parent)}
    if folder.exists() and any(home.exists() and home.samefile(folder)
                               for home in homes):
        raise Problem(f"{folder} holds inputs. Name another folder for the results.")
    folder.mkdir(parents=True, exist_ok=True)


class Progress:
    def __init__(self, total: int) -> None:
        self.total, self.count = total, 0
        self.failed: list[Path] = []

    def tell(self, source: Path, text: str, stream: TextIO = sys.stdout) -> None:
        self.count += 1
        print(f"[{self.count}/{self.total}] {source}: {text}", file=stream, flush=True)

    def fail(self, source: Path, problem: Exception) -> None:
        self.failed.append(source)
        self.tell(source, f"FAILED: {' '.join(str(problem).split())}", sys.stderr)


def plan(sources: list[Path], guides: list[Path], options: Options,
         progress: Progress) -> dict[Path, tuple[Path, Path | None]]:
    """The source and the guide of each result that is to be made."""
    ending = options.format or FORMATS.get(options.tool)
    jobs = {}
    owners: dict[Path, Path] = {}

    for source in sources:
        target = options.output / (
            f"{source.stem}.{ending.lstrip('.')}" if ending else source.name)
        try:
            if not source.is_file():
                raise Problem("There is no such file.")
            if owners.setdefault(target, source) != source:
                raise Problem(f"{target} is already the result of {owners[target]}.")
            if not target.exists() or options.existing == "replace":
                jobs[target] = source, guide_for(source, guides, options)
            elif options.existing == "keep":
                progress.tell(source, f"kept {target}")
            else:
                raise Problem(f"{target} exists. Use --existing keep or replace.")
        except Problem as problem:
            progress.fail(source, problem)
    return jobs


def process(options: Options) -> Progress:
    """Returns the progress at the end."""
    sources = [*dict.fromkeys(file for path in options.inputs
                              for file in pictures_in(path))]
    guides = pictures_in(options.guide) if options.guide else []
    if not sources:
        raise Problem("There are no pictures in that folder. Subfolders do not count.")
    if options.guide and not options.guide.exists():
        raise Problem(f"The guide {options.guide} does not exist.")

    make_output_folder(options.output, sources + guides)
    progress = Progress(len(sources))
    jobs = plan(sources, guides, options, progress)

    # A result gets its place only once it is whole.
    with scratch_folder(options.output) as drafts:
        files = [[path and str(path.absolute())
                  for path in (source, guide, Path(drafts, target.name))]
                 for target, (source, guide) in jobs.items()]
        for problem, target in zip(outcomes(options, files), jobs):
            source, _ = jobs[target]
            try:
                if problem:
                    raise Problem(problem)
                if target.exists() and options.existing != "replace":
                    raise Problem(f"Another process has written {target}.")
                os.replace(Path(drafts, target.name), target)
                progress.tell(source, f"wrote {target}")
            except (Problem, OSError) as error:
                progress.fail(source, error)
    return progress
