"""Deciding what goes where, and telling how it went.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import os
import shutil
import sys
from argparse import Namespace
from pathlib import Path
from typing import TextIO

from batch.inputs import Guides, find_sources
from batch.launch import outcomes
from batch.protocol import Job, Problem
from batch.scratch import remove_abandoned, scratch_folder

# A cut-out needs alpha, and a group needs layers.
FORMATS = {"refine-edge": "png", "matte": "png", "separate": "xcf"}


def check_outputs(folders: set[Path], inputs: list[Path]) -> None:
    """No input is ever replaced, because none may lie where the results go."""
    def identity(folder: Path) -> tuple[int, int]:
        return folder.stat().st_dev, folder.stat().st_ino

    homes = {home for path in inputs for home in (path.parent, path.resolve().parent)}
    taken = {identity(home) for home in homes if home.exists()}
    for folder in sorted(folders):
        if folder.exists() and identity(folder) in taken:
            raise Problem(f"{folder} holds inputs. "
                          "Name another folder for the results.")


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


def plan(sources: dict[Path, Path], guides: list[Guides], options: Namespace,
         progress: Progress) -> dict[Path, tuple[Path, list[str | None]]]:
    """The source and the guides of each result that is to be made."""
    ending = None
    for step in options.recipe.steps:
        ending = options.format or FORMATS.get(step.tool, ending)
    jobs = {}
    owners: dict[Path, Path] = {}

    for source, subfolder in sources.items():
        target = options.output / subfolder / (
            f"{source.stem}.{ending.lstrip('.')}" if ending else source.name)
        try:
            if not source.is_file():
                raise Problem("There is no such file.")
            if owners.setdefault(target, source) != source:
                raise Problem(f"{target} is already the result of {owners[target]}.")
            if not target.exists() or options.existing == "replace":
                jobs[target] = source, [each.find(source, subfolder) for each in guides]
            elif options.existing == "keep":
                progress.tell(source, f"kept {target}")
            else:
                raise Problem(f"{target} exists. Use --existing keep or replace.")
        except Problem as problem:
            progress.fail(source, problem)
    return jobs


def deliver(draft: Path, target: Path, may_replace: bool) -> None:
    """A result gets its place only once it is whole."""
    if target.exists() and not may_replace:
        raise Problem(f"Another process has written {target}.")
    target.parent.mkdir(parents=True, exist_ok=True)
    os.replace(draft, target)


def process(options: Namespace) -> Progress:
    """Returns the progress at the end."""
    guides = [Guides(step.guide, options.recursive) for step in options.recipe.steps]
    others = [options.output, *(each.path for each in guides if each.path)]
    sources = find_sources(options.inputs, options.recursive, others)
    check_outputs({options.output / subfolder for subfolder in sources.values()},
                  [*sources, *(file for each in guides for file in each.files())])

    options.output.mkdir(parents=True, exist_ok=True)
    remove_abandoned(options.output)
    progress = Progress(len(sources))
    planned = plan(sources, guides, options, progress)

    with scratch_folder(options.output) as drafts:
        jobs = [Job(str(source.absolute()), paths,
                    str(drafts.absolute() / str(number) / target.name))
                for number, (target, (source, paths)) in enumerate(planned.items())]
        for problem, job, target in zip(outcomes(options.gimp, options.recipe, jobs),
                                        jobs, planned):
            source, _ = planned[target]
            try:
                if problem:
                    raise Problem(problem)
                deliver(Path(job.draft), target, options.existing == "replace")
                progress.tell(source, f"wrote {target}")
            except (Problem, OSError) as error:
                progress.fail(source, error)
            shutil.rmtree(Path(job.draft).parent, ignore_errors=True)
    return progress
