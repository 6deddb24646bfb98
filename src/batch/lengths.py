"""How long a file must be, for the formats of which nothing else is needed.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import re
from mmap import mmap
from struct import unpack_from

# A later one may be laid out in another way.
LAST_XCF_VERSION = 25


def bmp_length(data: mmap) -> int:
    start, header_size = unpack_from("<II", data, 10)
    if header_size < 40:  # One of OS/2.
        return int(start)
    width, height, bits, compression, size = unpack_from("<ii2xHII", data, 18)
    if compression in (0, 3, 6):
        size = (width * bits + 31) // 32 * 4 * (abs(height) - 1) + width * bits // 8
    return int(start + size)


def gif_length(data: mmap) -> int:
    """To the end of its first picture."""
    def palette_size(flags: int) -> int:
        return 6 << (flags & 7) if flags & 128 else 0

    place, is_picture = 13 + palette_size(data[10]), False
    while not is_picture:
        is_picture = data[place] == ord(",")
        place += 11 + palette_size(data[place + 9]) if is_picture else 2
        while data[place]:
            place += 1 + data[place]
        place += 1
    return place


def pnm_length(data: mmap) -> int:
    kind = data[1:2]
    gap = rb"(?:\s|#.*\n)+"
    numbers = (gap + rb"([-+.\de]+)") * (2 if kind in b"14" else 3)
    if not (found := re.match(b"P." + numbers + rb"\s", data[:4096])):
        return 0
    width, height = int(found[1]), int(found[2])
    samples = width * height * (3 if kind in b"36F" else 1)
    if kind in b"123":  # Text, in which each sample that is missing needs a byte.
        word = re.compile(rb"\d" if kind == b"1" else rb"\d+")
        return len(data) + samples - sum(1 for _ in word.finditer(data, found.end()))
    if kind == b"4":
        return found.end() + (width + 7) // 8 * height
    return found.end() + samples * (4 if kind in b"Ff" else 1 + (int(found[3]) > 255))


def psd_length(data: mmap) -> int:
    version, channels, height, width, bits = unpack_from(">H6xHIIH", data, 4)
    place, rows = 26, channels * height
    for layout in ">I", ">I", ">I" if version == 1 else ">Q":
        place += unpack_from(layout, data, place)[0] + (4 if layout == ">I" else 8)
    if data[place:place + 2] == b"\0\0":
        return int(place + 2 + rows * ((width * bits + 7) // 8))
    if data[place:place + 2] == b"\0\1":
        sizes = unpack_from(f">{rows}{'H' if version == 1 else 'I'}", data, place + 2)
        return int(place + 2 + rows * 2 * version + sum(sizes))
    return place


def qoi_length(data: mmap) -> int:
    end = data.rfind(bytes(7) + b"\1")
    return (end if end >= 14 else len(data)) + 8


def tga_length(data: mmap) -> int:
    name_size, kind, colors, color_bits, width, height, bits = unpack_from(
        "<BxB2xHB4xHHB", data)
    place = 18 + name_size + (colors * ((color_bits + 7) // 8) if data[1] else 0)
    pixels, size = width * height, (bits + 7) // 8
    if kind < 8:
        return int(place + pixels * size)
    while pixels > 0:
        is_run, more = divmod(data[place], 128)
        pixels -= 1 + more
        place += 1 + size * (1 if is_run else 1 + more)
    return int(place)


def xcf_length(data: mmap) -> int:
    """To the end of its last layer, mask, live filter and channel."""
    version = int(data[10:13])
    pointer, size = (">Q", 8) if version >= 11 else (">I", 4)

    def pointers(place: int) -> list[int]:
        found: list[int] = []
        while target := unpack_from(pointer, data, place + size * len(found))[0]:
            found.append(target)
        return found

    def after_properties(place: int, names: int) -> int:
        for _ in range(names):
            place += 4 + unpack_from(">I", data, place)[0]
        while unpack_from(">I", data, place)[0]:
            place += 8 + unpack_from(">I", data, place + 4)[0]
        return place + 8

    def end_of_pixels(place: int) -> int:
        """Of the hierarchy to which `place` points, whose last level is empty."""
        return pointers(unpack_from(pointer, data, place)[0] + 12)[-1] + 12

    if version > LAST_XCF_VERSION:
        return 0
    place = after_properties(30 if version >= 4 else 26, 0)
    if not (layers := pointers(place)):
        return 0
    channels = pointers(place + size * (len(layers) + 1))
    place = after_properties(layers[-1] + 12, 1)
    channels += unpack_from(pointer, data, place + size)
    for effect in pointers(place + 2 * size) if version >= 20 else []:
        channels += unpack_from(pointer, data,
                                after_properties(effect, 4 if version >= 22 else 3))
    return max(map(end_of_pixels, [place, *(after_properties(channel + 8, 1)
                                            for channel in channels if channel)]))


# By a file's first bytes.
LENGTHS = {
    rb"BM": bmp_length,
    rb"GIF8": gif_length,
    rb"P[1-6Ff]\s": pnm_length,
    rb"8BPS": psd_length,
    rb"qoif": qoi_length,
    rb"gimp xcf v": xcf_length,
}
