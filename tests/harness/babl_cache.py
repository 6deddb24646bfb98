"""Fills babl's cache.

babl takes some 30 ms to choose a conversion. GIMP asks for dozens as it starts, and
each plug-in for a few. They read the cache but never write it.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import ctypes
import fcntl
import itertools
import os
import subprocess
import sys
from pathlib import Path

# Within each group, any format may be converted to any other.
GROUPS = [
    ["R'G'B' u8", "R'G'B'A u8", "R'G'B' float", "R'G'B'A float", "RGB float",
     "RGBA float", "RaGaBaA float", "R'G'B'A double", "RGBA double", "Y' u8", "Y u8",
     "Y' float", "Y float", "cairo-ARGB32", "cairo-RGB24"],
    ["Y u16", "Y' u8"],
    ["RGBA float", "R'G'B'A float", "R~G~B~A float", "CIE Lab alpha float"],
    ["R'G'B' u8", "R'G'B'A u8", "R'aG'aB'aA u8"],
    ["R'G'B'A float", "R'G'B' u8", "CIE LCH(ab) float"],
    ["R'G'B'A u8", "Y'A float", "R'G'B'A u16"],
    ["R'G'B' double", "CIE Lab float"],
]


def fill(home):
    """`home` is for XDG_CACHE_HOME. Several suites may ask at once."""
    fishes = home / "babl/babl-fishes"
    home.mkdir(parents=True, exist_ok=True)
    with open(home / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if (not fishes.exists()
                or fishes.stat().st_mtime < Path(__file__).stat().st_mtime):
            subprocess.run([sys.executable, "-I", __file__], check=True,
                           env={**os.environ, "XDG_CACHE_HOME": str(home)})


def copy_for_a_decimal_comma(home, other):
    """babl ignores a cache whose first line has its tolerance in another notation."""
    header, rest = (home / "babl/babl-fishes").read_text().split("\n", 1)
    (other / "babl").mkdir(parents=True, exist_ok=True)
    (other / "babl/babl-fishes").write_text(f"{header.replace('.', ',')}\n{rest}")


if __name__ == "__main__":
    babl = ctypes.CDLL("libbabl-0.1.so.0")
    babl.babl_init()
    for group in GROUPS:
        for source, target in itertools.permutations(group, 2):
            babl.babl_fish(source.encode(), target.encode())
    babl.babl_exit()
