"""Applies a tool of Guided Filter for GIMP to many files, in one start of GIMP.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import argparse
import io
import sys
from pathlib import Path

from batch.jobs import process
from batch.protocol import Options, Problem


def setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=VALUE")
    return name.strip(), value.strip()


def parse_options() -> Options:
    parser = argparse.ArgumentParser(
        prog="guided-batch", description=__doc__.splitlines()[0],
        epilog="Example: guided-batch enhance photos -o crisp -s amount=1.5")
    add = parser.add_argument
    add("tool", metavar="TOOL", help="filter, denoise, refine-edge and so on")
    add("inputs", metavar="INPUT", type=Path, nargs="+", help="a folder or a file")
    add("-o", "--output", metavar="FOLDER", type=Path, required=True,
        help="where the results go")
    add("-s", "--set", metavar="NAME=VALUE", type=setting, action="append", default=[],
        help="an argument of the tool; may be repeated")
    add("-g", "--guide", metavar="PATH", type=Path,
        help="the guide, mask or trimap: one file for all inputs, "
             "or a folder of files that are named like them")
    add("-f", "--format", metavar="ENDING", help="png, jpg, tif, xcf and so on")
    add("--existing", choices=["fail", "keep", "replace"], default="fail",
        help="what to do if a result is there already (default: fail)")
    add("--gimp", metavar="COMMAND", help="how to start GIMP 3")
    return parser.parse_intermixed_args()


def main() -> int:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        progress = process(parse_options())
    except (Problem, OSError) as problem:
        print(f"guided-batch: {problem}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130

    if progress.failed:
        print(f"{len(progress.failed)} of {progress.total} failed:", *progress.failed,
              sep="\n  ", file=sys.stderr)
    return 1 if progress.failed else 0
