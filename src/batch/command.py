"""Applies tools of Guided Filter for GIMP to many files, in one start of GIMP.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import argparse
import io
import signal
import sys
from pathlib import Path
from typing import Any

from batch.jobs import process
from batch.protocol import Problem, Recipe, Step


class AddToStep(argparse.Action):
    """--then begins a step, and other options belong to the last that was begun."""

    def __call__(self, parser: argparse.ArgumentParser, options: argparse.Namespace,
                 value: Any, option: str | None = None) -> None:
        steps = options.steps
        if self.dest == "then":
            steps.append(Step(value, []))
        elif self.dest == "guide":
            steps[-1] = steps[-1]._replace(guide=value or ".")
        else:
            steps[-1].settings.append(value)


def setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=VALUE")
    return name.strip(), value.strip()


def quality(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 100):
        raise argparse.ArgumentTypeError(f"{text!r} is no whole number from 1 to 100")
    return int(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="guided-batch", description=__doc__.splitlines()[0],
        epilog="Example: guided-batch denoise photos -o crisp "
               "--then enhance -s amount=1.5")
    add = parser.add_argument
    add("tool", metavar="TOOL", help="filter, denoise, refine-edge and so on")
    add("inputs", metavar="INPUT", type=Path, nargs="+", help="a folder or a file")
    add("-o", "--output", metavar="FOLDER", type=Path, required=True,
        help="where the results go")
    add("-s", "--set", metavar="NAME=VALUE", type=setting, action=AddToStep,
        help="an argument of the tool; may be repeated")
    add("-p", "--preset", metavar="NAME", action=AddToStep,
        type=lambda name: ("preset", name),
        help="a preset of the tool, which suits its radii to each picture")
    add("-g", "--guide", metavar="PATH", action=AddToStep,
        help="the guide, mask or trimap: one file for all inputs, "
             "or a folder of files that are named like them")
    add("--then", metavar="TOOL", action=AddToStep,
        help="a further tool, which gets the -s, -p and -g after it")
    add("-r", "--recursive", action="store_true",
        help="take subfolders too, and mirror them in the output")
    add("-f", "--format", metavar="ENDING", help="png, jpg, tif, xcf and so on")
    add("-q", "--quality", metavar="1-100", type=quality,
        help="for JPEG, WebP, AVIF, HEIF and JPEG XL (default: as the input, or 90)")
    add("--to-srgb", action="store_true", help="convert the results to sRGB")
    add("--existing", choices=["fail", "keep", "replace"], default="fail",
        help="what to do if a result is there already (default: fail)")
    add("--gimp", metavar="COMMAND", help="how to start GIMP 3")

    options = parser.parse_intermixed_args(
        namespace=argparse.Namespace(steps=[Step("", [])]))
    first, *others = options.steps
    options.recipe = Recipe([first._replace(tool=options.tool), *others],
                            options.quality, options.to_srgb)
    return options


def main() -> int:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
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
