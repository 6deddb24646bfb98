"""Starting GIMP, and reading its reports.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import json
import os
import pkgutil
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from batch.protocol import MARK, Files, Options, Problem

# A GIMP in a sandbox may not see these files, so it is sent their text. Each comes
# after those that it imports.
SENT_MODULES = "protocol formats scratch headers loading tool exporting worker".split()

# Names reach GIMP as literals that ascii() has quoted.
PROGRAM = """
import sys, types
for name, source in {sources!a}.items():
    sys.modules[name] = types.ModuleType(name)
    exec(source, vars(sys.modules[name]))
sys.modules["batch.worker"].work(*{arguments!a})
"""


def find_gimp() -> str:
    """On Windows it is not on the PATH, but beside its own Python."""
    for folders in None, os.path.dirname(sys.executable):
        for ending in "-3", "-3.2", "-3.0", "":
            if program := shutil.which(f"gimp-console{ending}", path=folders):
                return program
    return "gimp"


def gimp_command(options: Options) -> list[str]:
    """A program's path is taken whole, with its spaces and backslashes."""
    line = (options.gimp or "").strip() or find_gimp()
    command = [line] if shutil.which(line) else shlex.split(line)
    if not shutil.which(command[0]):
        raise Problem(f"{line} was not found. Name GIMP 3 with --gimp.")
    return [*command, "--no-interface", "--new-instance", "--no-data", "--no-fonts",
            "--stack-trace-mode=never", "--quit",
            "--batch-interpreter=python-fu-eval", "--batch=-"]


def start_gimp(options: Options, files: Files) -> Iterator[str | None]:
    """Yields a problem or None for each file, or for fewer if GIMP dies."""
    arguments = options.tool, options.set, bool(options.guide), files
    sources = {f"batch.{name}": pkgutil.get_data("batch", f"{name}.py")
               for name in SENT_MODULES}

    with tempfile.TemporaryFile() as code, tempfile.TemporaryFile() as log:
        code.write(PROGRAM.format(sources=sources, arguments=arguments).encode())
        code.seek(0)
        with subprocess.Popen(gimp_command(options), stdin=code, stderr=log,
                              stdout=subprocess.PIPE, errors="replace") as gimp:
            assert gimp.stdout
            reports = (json.loads(line.removeprefix(MARK))
                       for line in gimp.stdout if line.startswith(MARK))
            try:
                problem = next(reports)
            except StopIteration:
                log.seek(0)
                problem = ("GIMP did not start. This takes GIMP 3 with Python.\n"
                           + log.read().decode(errors="replace"))
            if problem:
                gimp.stdout.read()
                raise Problem(problem)
            yield from reports


def outcomes(options: Options, files: Files) -> Iterator[str | None]:
    """A problem or None for each file. One that ends GIMP costs a new start."""
    done = 0
    while done < len(files):
        for problem in start_gimp(options, files[done:]):
            done += 1
            yield problem
        if done < len(files):
            done += 1
            yield "GIMP ended while it worked on this file."
