"""Starting GIMP, and reading its reports.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import json
import os
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator

from batch.protocol import MARK, Job, Problem, Recipe

# A GIMP in a sandbox may not see these files, so it is sent their text. Each comes
# after those that it imports.
SENT_MODULES = """protocol formats jpeg tiff lengths headers loading tool fitting
                  checking exporting worker""".split()

# Names reach GIMP as literals that ascii() has quoted.
PROGRAM = """
import sys, types
for name, source in {sources!a}.items():
    sys.modules[name] = types.ModuleType(name)
    exec(source, vars(sys.modules[name]))
from batch.protocol import Job, Recipe, Step
from batch.worker import work
work({recipe!a}, {jobs!a})
"""

# libjpeg's words, in any language, for pixels that it has made up. GIMP only prints
# them.
DAMAGE = re.compile("Corrupt JPEG data: (premature end|bad .* code|found marker).*")

# GIMP's app on macOS: by the installer's link to it, or in its usual place.
APPS = ("~/Library/Application Support/GIMP/guided-filter-app",
        "/Applications/GIMP.app")


def find_gimp() -> str:
    """On Windows it is not on the PATH, but beside its own Python. The Store's is on
    the PATH, and only as the program with windows. On macOS it is inside the app,
    and must be started by its real path to find its own files."""
    in_apps = [os.path.realpath(os.path.expanduser(f"{app}/Contents/MacOS"))
               for app in APPS]
    for name in "gimp-console", "gimp":
        for folders in None, os.path.dirname(sys.executable), *in_apps:
            for ending in "-3", "-3.2", "-3.0", "":
                if program := shutil.which(name + ending, path=folders):
                    return program
    return "gimp"


def gimp_command(given: str | None) -> list[str]:
    """A program's path is taken whole, with its spaces and backslashes."""
    line = (given or "").strip() or find_gimp()
    command = [line] if shutil.which(line) else shlex.split(line)
    if not shutil.which(command[0]):
        raise Problem(f"{line} was not found. Name GIMP 3 with --gimp.")
    return [*command, "--no-interface", "--new-instance", "--no-data", "--no-fonts",
            "--stack-trace-mode=never", "--quit",
            "--batch-interpreter=python-fu-eval", "--batch=-"]


def reports_in(output: Iterable[str], log: list[str]) -> Iterator[str | None]:
    """`log` holds the other lines since the last report."""
    for line in output:
        if not line.startswith(MARK):
            log.append(line)
            continue
        damage = DAMAGE.search("".join(log))
        log.clear()
        yield json.loads(line.removeprefix(MARK)) or (
            damage and f"The file or its guide is damaged. {damage[0]}")


def start_gimp(command: str | None, recipe: Recipe,
               jobs: list[Job]) -> Iterator[str | None]:
    """Yields a problem or None for each job, or for fewer if GIMP dies."""
    sources = {f"batch.{name}": pkgutil.get_data("batch", f"{name}.py")
               for name in SENT_MODULES}
    log: list[str] = []

    with tempfile.TemporaryFile() as code:
        code.write(PROGRAM.format(sources=sources, recipe=recipe, jobs=jobs).encode())
        code.seek(0)
        with subprocess.Popen(gimp_command(command), stdin=code, errors="replace",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as gimp:
            assert gimp.stdout
            reports = reports_in(gimp.stdout, log)
            try:
                problem = next(reports)
            except StopIteration:
                problem = ("GIMP did not start. This takes GIMP 3 with Python.\n"
                           + "".join(log))
            if problem:
                gimp.stdout.read()
                raise Problem(problem)
            yield from reports


def outcomes(command: str | None, recipe: Recipe,
             jobs: list[Job]) -> Iterator[str | None]:
    """A problem or None for each job. One that ends GIMP costs a new start."""
    done = 0
    while done < len(jobs):
        for problem in start_gimp(command, recipe, jobs[done:]):
            done += 1
            yield problem
        if done < len(jobs):
            done += 1
            yield "GIMP ended while it worked on this file."
