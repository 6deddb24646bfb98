"""The segments of a JPEG file, as in ITU-T T.81.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from mmap import mmap
from struct import unpack_from

from batch.formats import Header

# Table K.1, for brightness, which most encoders scale by their quality.
STANDARD_STEPS = [
    16, 11, 10, 16, 24, 40, 51, 61, 12, 12, 14, 19, 26, 58, 60, 55,
    14, 13, 16, 24, 40, 57, 69, 56, 14, 17, 22, 29, 51, 87, 80, 62,
    18, 22, 37, 56, 68, 109, 103, 77, 24, 35, 55, 64, 81, 104, 113, 92,
    49, 64, 78, 87, 103, 121, 120, 101, 72, 92, 95, 98, 112, 100, 103, 99,
]

# A marker that has a segment, or that ends the picture.
MARKER = re.compile(rb"\xff[\xc0-\xcf\xd9-\xfe]")
END, TABLES, PROGRESSIVE_FRAME = 0xD9, 0xDB, 0xC2
FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}


def segments(data: mmap) -> Iterator[tuple[int, bytes]]:
    """Those of the first picture. Others, or a film, may follow it."""
    place = 2
    while found := MARKER.search(data, place):
        if found[0][1] == END:
            return
        place = found.end() + unpack_from(">H", data, found.end())[0]
        yield found[0][1], data[found.end() + 2:place]
    raise EOFError


def tables_in(segment: bytes) -> Iterator[tuple[int, tuple[int, ...]]]:
    while segment:
        is_wide, number = divmod(segment[0], 16)
        yield number, unpack_from(">64H" if is_wide else "64B", segment, 1)
        segment = segment[129 if is_wide else 65:]


def quality_of(steps: tuple[int, ...]) -> int:
    """The lowest on libjpeg's scale whose steps are no coarser, by their geometric
    mean. For a file of libjpeg's, it is the one that was asked for."""
    for quality in range(1, 100):
        percent = 5000 // quality if quality < 50 else 200 - 2 * quality
        if math.prod(min(max((step * percent + 50) // 100, 1), 255)
                     for step in STANDARD_STEPS) <= math.prod(steps):
            return quality
    return 100


def read_jpeg(data: mmap) -> Header:
    tables: dict[int, tuple[int, ...]] = {}
    frame, is_progressive = b"", False
    for marker, segment in segments(data):
        if marker == TABLES:
            tables.update(tables_in(segment))
        elif marker in FRAMES:
            frame, is_progressive = segment, marker == PROGRESSIVE_FRAME

    channels, sampling, table = unpack_from("5xBxBB", frame)
    chroma_sampling = frame[10] if channels == 3 else sampling
    across = 1 + (sampling // 16 > chroma_sampling // 16)
    down = 1 + (sampling % 16 > chroma_sampling % 16)
    return Header("jpg", is_cmyk=channels == 4,
                  quality=quality_of(tables[table]) if table in tables else None,
                  storage={"sub-sampling": f"sub-sampling-{across}x{down}",
                           "progressive": is_progressive})
