"""What GIMP's loaders do not tell: pages, frames, thumbnails and CMYK.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import os
import shutil
import struct
import tempfile
from typing import Any, BinaryIO, NamedTuple

from batch.formats import LAYERED, ending_of
from batch.protocol import Problem


class Header(NamedTuple):
    path: str  # The file to load.
    is_layered: bool = False
    is_cmyk: bool = False


def read(file: BinaryIO, layout: str) -> tuple[Any, ...]:
    return struct.unpack(layout, file.read(struct.calcsize(layout)))


def check_is_single(count: int) -> None:
    if count > 1:
        raise Problem(f"The file has {count} pages or frames, and only single pictures "
                      "are taken. Save each as a file of its own.")


def count_png_frames(file: BinaryIO) -> int:
    """An animation announces itself ahead of the pixels."""
    file.seek(8)
    while True:
        length, kind = read(file, ">I4s")
        if kind in (b"acTL", b"IDAT"):
            return read(file, ">I")[0] if kind == b"acTL" else 1
        file.seek(length + 4, os.SEEK_CUR)


def count_jpeg_channels(file: BinaryIO) -> int:
    """0 for a file that takes a more forgiving reader."""
    file.seek(2)
    while True:
        marker, length = read(file, ">HH")
        if not 0xFFC0 <= marker < 0xFFFF or length < 2:
            return 0
        if marker <= 0xFFCB and marker != 0xFFC4:  # A start of frame.
            return int(read(file, ">5xB")[0])
        file.seek(length - 2, os.SEEK_CUR)


def read_tiff_header(file: BinaryIO, path: str, folder: str) -> Header:
    """A TIFF is a chain of directories, one a picture. If it has thumbnails, it is
    copied to `folder`, with a chain that holds the one page alone."""
    subfile_type, width, compression, photometric = 254, 256, 259, 262
    old_jpeg, separated = 6, 5
    file.seek(0)
    order = "<" if file.read(2) == b"II" else ">"
    is_big = read(file, order + "H") == (43,)
    count, word, first_link = ("Q", "Q", 8) if is_big else ("H", "I", 4)
    links: dict[int, int] = {}  # From each directory's place to that of its link.
    pages: list[int] = []
    last_compression = None

    file.seek(first_link)
    while (place := read(file, order + word)[0]) and place not in links:
        file.seek(place)
        tags = {}
        for _ in range(read(file, order + count)[0]):
            tag, kind, _, value = read(file, f"{order}HH{word}{8 if is_big else 4}s")
            [tags[tag]] = struct.unpack_from(order + "IH"[kind == 3], value)
        links[place] = file.tell()

        # An Exif thumbnail is not marked as reduced, but has JPEG's old number.
        if not (tags.get(subfile_type, 0) & 1 or width not in tags
                or (pages and tags.get(compression) == old_jpeg != last_compression)):
            pages.append(place)
            is_cmyk = tags.get(photometric) == separated
        last_compression = tags.get(compression)

    if not pages:
        raise Problem("GIMP can read only a thumbnail in this file.")
    check_is_single(len(pages))
    if len(links) == 1:
        return Header(path, True, is_cmyk)

    handle, copy = tempfile.mkstemp(".tif", dir=folder)
    with open(handle, "wb") as target:
        file.seek(0)
        shutil.copyfileobj(file, target)
        for link, place in (first_link, pages[0]), (links[pages[0]], 0):
            target.seek(link)
            target.write(struct.pack(order + word, place))
    return Header(copy, True, is_cmyk)


def read_header(path: str, folder: str) -> Header:
    """Goes by the file's first bytes, as GIMP does."""
    with open(path, "rb") as file:
        start = file.read(26)
        try:
            if start.startswith(b"\x89PNG"):
                check_is_single(count_png_frames(file))
            elif start[4:12] in (b"ftypavis", b"ftypmsf1"):
                raise Problem("The file is an animation, and only single pictures "
                              "are taken. Save each frame as a file of its own.")
            elif start[:4] in (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"):
                return read_tiff_header(file, path, folder)
            elif start.startswith(b"\xff\xd8"):
                return Header(path, is_cmyk=count_jpeg_channels(file) == 4)
            elif start.startswith(b"8BPS"):
                return Header(path, True, is_cmyk=start[24:] == b"\0\4")
        except (struct.error, ValueError, OverflowError):
            raise Problem("The file is cut off or damaged.") from None
    return Header(path, ending_of(path) in LAYERED)
