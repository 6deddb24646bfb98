"""Fills babl's cache, when it is run as a program.

babl takes some 30 ms to choose a conversion, and GIMP asks for dozens as it starts.
It reads the cache but never writes it.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import ctypes
import itertools

FORMATS = [
    "R'G'B' u8", "R'G'B'A u8", "R'G'B' float", "R'G'B'A float", "RGB float",
    "RGBA float", "RaGaBaA float", "R'G'B'A double", "RGBA double", "Y' u8", "Y u8",
    "Y' float", "Y float", "cairo-ARGB32", "cairo-RGB24",
]

if __name__ == "__main__":
    babl = ctypes.CDLL("libbabl-0.1.so.0")
    babl.babl_init()
    for source, target in itertools.permutations(FORMATS, 2):
        babl.babl_fish(source.encode(), target.encode())
    babl.babl_exit()
