"""The directories of a TIFF file, one a picture, which form a chain.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

from mmap import mmap
from struct import calcsize, pack, unpack_from

from batch.formats import Header
from batch.protocol import Problem, check_is_single

SUBFILE_TYPE, WIDTH, COMPRESSION, PHOTOMETRIC = 254, 256, 259, 262
STRIPS, STRIP_SIZES, TILES, TILE_SIZES = 273, 279, 324, 325
TAGS = SUBFILE_TYPE, WIDTH, COMPRESSION, PHOTOMETRIC
LISTS = STRIPS, STRIP_SIZES, TILES, TILE_SIZES
INTEGERS = {1: "B", 3: "H", 4: "I", 16: "Q"}
OLD_JPEG, SEPARATED = 6, 5

# Any other becomes Deflate. GIMP could not keep the quality of JPEG in a TIFF.
COMPRESSIONS = {1: "none", 5: "lzw", 32773: "packbits"}

Tags = dict[int, tuple[int, ...]]


class Tiff:
    def __init__(self, data: mmap) -> None:
        self.data = data
        self.order = "<" if data[:2] == b"II" else ">"
        self.is_big = self.read("H", 2) == (43,)
        self.word, self.first_link = ("Q", 8) if self.is_big else ("I", 4)

    def read(self, layout: str, place: int) -> tuple[int, ...]:
        return unpack_from(self.order + layout, self.data, place)

    def directory(self, place: int) -> tuple[Tags, int]:
        """The tags that matter here, and the place of the link to the next."""
        size = calcsize(self.word)
        [entries] = self.read("Q" if self.is_big else "H", place)
        place += 8 if self.is_big else 2
        tags = {}
        for _ in range(entries):
            tag, kind, count, far = self.read(f"HH2{self.word}", place)
            if tag in TAGS + LISTS and kind in INTEGERS and count > 0:
                layout = f"{count}{INTEGERS[kind]}"
                tags[tag] = self.read(
                    layout, far if calcsize(layout) > size else place + 4 + size)
            place += 4 + 2 * size
        return tags, place


def read_tiff(data: mmap) -> Header:
    """If it has thumbnails, it is patched to a chain of the one page alone."""
    tiff = Tiff(data)
    links: dict[int, int] = {}  # From each directory's place to that of its link.
    pages: dict[int, Tags] = {}
    link, last_compression = tiff.first_link, None

    while (place := tiff.read(tiff.word, link)[0]) and place not in links:
        tags, link = tiff.directory(place)
        links[place] = link

        # An Exif thumbnail is not marked as reduced, but has JPEG's old number.
        compression = tags.get(COMPRESSION)
        if not (tags.get(SUBFILE_TYPE, (0,))[0] & 1 or WIDTH not in tags
                or (pages and compression == (OLD_JPEG,) != last_compression)):
            pages[place] = tags
        last_compression = compression

    if not pages:
        if not links:
            raise EOFError
        raise Problem("GIMP can read only a thumbnail in this file.")
    check_is_single(len(pages))
    [(place, tags)] = pages.items()
    for starts, sizes in (STRIPS, STRIP_SIZES), (TILES, TILE_SIZES):
        if any(start + size > len(data)
               for start, size in zip(tags.get(starts, ()), tags.get(sizes, ()))):
            raise EOFError

    word = tiff.order + tiff.word
    chain = {tiff.first_link: pack(word, place), links[place]: pack(word, 0)}
    method = COMPRESSIONS.get(tags.get(COMPRESSION, (1,))[0], "adobe_deflate")
    return Header("tif", is_cmyk=tags.get(PHOTOMETRIC) == (SEPARATED,),
                  storage={"compression": method, "bigtiff": tiff.is_big},
                  patches=chain if len(links) > 1 else {})
