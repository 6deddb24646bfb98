"""page.py OPENCP-FOLDER [MEGAPIXELS]: renews every table of docs/performance.md.

It needs a quiet machine. With a size, it only tries the benchmarks out, and writes
the page to build/performance.md.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import re
import subprocess
import sys
from pathlib import Path

from bench import timing
from bench.tools import WORST
from harness import BUILD, CHECKOUT

PAGE = CHECKOUT / "docs/performance.md"
TABLE = re.compile(r"(?:^\|.*\n)+", re.M)


def tables_of(name, *arguments):
    """Runs a benchmark, whose output is shown as it comes."""
    command = [sys.executable, Path(__file__).with_name(f"{name}.py"), *arguments]
    lines = []
    with subprocess.Popen(map(str, command), text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as benchmark:
        for line in benchmark.stdout:
            print(line, end="", flush=True)
            lines.append(line)
    if benchmark.returncode != 0:
        sys.exit(f"The benchmark {name} failed, and the page is as it was.")
    return TABLE.findall("".join(lines))


def provenance():
    processor = re.search(r"model name\s*: (.*)|$", Path("/proc/cpuinfo").read_text())
    gimp = subprocess.check_output(["pkg-config", "--modversion", "gimp-3.0"],
                                   text=True).strip()
    return (f"Measured in one run, on {timing.THREADS} cores of "
            f"{processor[1] or os.uname().machine}, with GIMP {gimp}.")


def with_tables(page, tables):
    if len(tables) != len(TABLE.findall(page)):
        sys.exit(f"The page has no places for {len(tables)} tables.")
    fresh = iter(tables)
    page = TABLE.sub(lambda _: next(fresh), page)
    return re.sub(r"^Measured .*", provenance(), page, count=1, flags=re.M)


def main(folder, megapixels=None):
    target = BUILD / PAGE.name if megapixels else PAGE
    size = float(megapixels or 24)
    os.environ["GUIDED_BENCH_MEGAPIXELS"] = str(size)
    tables = [
        *tables_of("tools", size),
        *tables_of("tools", 10 * size, "filter", *WORST),
        *tables_of("preview", "filter", "denoise", "strokes"),
        *tables_of("speed", folder),
        *tables_of("peers"),
    ]
    target.write_text(with_tables(PAGE.read_text(), tables))
    print(f"Wrote {target.relative_to(CHECKOUT)}.")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3) or not Path(sys.argv[1], "build").is_file():
        sys.exit("Name OpenCP's folder: ./run bench page FOLDER [MEGAPIXELS]")
    main(*sys.argv[1:])
