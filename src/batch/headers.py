"""What GIMP's loaders do not tell: whether a file is whole, and how it is stored.

Many of them fill in what is missing, and report success. Each reader here runs off
the end of such a file, or raises EOFError.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import re
import struct
import zlib
from collections.abc import Callable
from mmap import ACCESS_READ, mmap
from struct import unpack_from

from batch.formats import Header, format_of
from batch.jpeg import read_jpeg
from batch.lengths import LENGTHS, tga_length
from batch.protocol import Problem, check_is_single
from batch.tiff import read_tiff


def require(data: mmap, size: int) -> None:
    if len(data) < size:
        raise EOFError


def read_png(data: mmap) -> Header:
    place, kind = 8, b""
    while kind != b"IEND":
        size, kind = unpack_from(">I4s", data, place)
        end = place + 8 + size
        [checksum] = unpack_from(">I", data, end)
        if kind == b"IDAT" and checksum != zlib.crc32(data[place + 4:end]):
            raise EOFError
        if kind == b"acTL":
            check_is_single(unpack_from(">I", data, place + 8)[0])
        place = end + 4
    return Header("png", storage={"interlaced": data[28] == 1})


def read_webp(data: mmap) -> Header:
    require(data, 8 + unpack_from("<I", data, 4)[0])
    place, kind = 12, b""
    while kind not in (b"VP8 ", b"VP8L", b"ANMF"):
        kind, size = unpack_from("<4sI", data, place)
        place += 8 + size + size % 2
    return Header("webp", is_lossless=kind == b"VP8L")


def read_boxes(data: mmap) -> dict[bytes, slice]:
    """The outer ones of an ISO media file, in which a size of 0 is all the rest."""
    place, boxes = 0, {}
    while place + 8 <= len(data) and data[place + 4:place + 8].strip().isalnum():
        size, kind = unpack_from(">I4s", data, place)
        size = unpack_from(">Q", data, place + 8)[0] if size == 1 else size
        end = place + size if size else len(data)
        require(data, end)
        boxes[kind], place = slice(place, end), end
    return boxes


def read_heif(data: mmap) -> Header:
    if data[8:12] in (b"avis", b"msf1"):
        raise Problem("The file is an animation, and only single pictures are taken. "
                      "Save each frame as a file of its own.")
    properties = data[read_boxes(data).get(b"meta", slice(0))]
    if av1 := re.search(rb"av1C\x81.(.)", properties, re.S):
        flags = av1[1][0]
        depth = 8 + 2 * (flags >> 6 & 1) + 2 * (flags >> 5 & 1)
        is_full = not flags & 8
    elif hevc := re.search(rb"hvcC\x01.{15}(.)(.)", properties, re.S):
        depth, is_full = 8 + (hevc[2][0] & 7), hevc[1][0] & 3 == 3
    else:
        return Header()

    # Only a lossless file has reason to store RGB, which is matrix 0.
    return Header("avif" if av1 else "heic",
                  is_lossless=bool(re.search(rb"colrnclx....\0\0", properties, re.S)),
                  storage={"save-bit-depth": min(depth, 12),
                           "pixel-format": "yuv444" if is_full else "yuv420"})


def read_psd(data: mmap) -> Header:
    return Header("psd", is_cmyk=data[24:26] == b"\0\4")


READERS: dict[bytes, Callable[[mmap], Header]] = {
    rb"\x89PNG": read_png,
    rb"\xff\xd8": read_jpeg,
    rb"II[*+]\0|MM\0[*+]": read_tiff,
    rb"RIFF....WEBP": read_webp,
    rb"....ftyp": read_heif,
    rb"\xff\x0a|....JXL ": lambda data: Header("jxl"),
    rb"8BPS": read_psd,
    rb"#\?": lambda data: Header("hdr"),
}


def header_of(data: mmap, named_format: str) -> Header:
    """Goes by the file's first bytes, as GIMP does. A TGA has none of its own."""
    for start, length in LENGTHS.items():
        if re.match(start, data[:16]):
            require(data, length(data))
    for start, reader in READERS.items():
        if re.match(start, data[:16], re.S):
            return reader(data)
    if named_format == "tga" and re.match(rb".[\0\1][\1-\3\t-\v]", data[:3], re.S):
        require(data, tga_length(data))
    return Header()


def read_header(path: str) -> Header:
    try:
        with open(path, "rb") as file:
            with mmap(file.fileno(), 0, access=ACCESS_READ) as data:
                return header_of(data, format_of(path))
    except (EOFError, IndexError, OverflowError, ValueError, struct.error):
        raise Problem("The file is cut off or damaged.") from None
