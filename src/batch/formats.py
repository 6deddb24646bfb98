"""What each file format holds, and how one file was stored.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

SYNONYMS = {"heif": "heic", "jpe": "jpg", "jpeg": "jpg", "tiff": "tif"}

# The formats whose layers make one picture. In others, they are pages or frames.
LAYERED = set("bz2 gz ora psb psd psp pspimage xcf xcfbz2 xcfgz xcfxz xz".split())

# Those that have no transparency.
OPAQUE = set("eps hdr jpg pbm pcc pcx pfm pgm pnm ppm ps".split())

# Those that GIMP writes at any precision, and those that it writes with up to 16
# bits. The rest have 8.
FLOATING = LAYERED - {"ora"} | set("exr fit fits hdr pfm tif".split())
DEEP = set("avif heic j2c j2k jp2 jxl ora pam pgm png pnm ppm".split())


class Header(NamedTuple):
    """What a file says of itself, and GIMP's loaders do not pass on."""

    format: str | None = None
    is_cmyk: bool = False
    is_lossless: bool = False
    quality: int | None = None

    # Further arguments by which GIMP's exporter stores a picture in the same way.
    storage: dict[str, object] = {}

    # Bytes to write over a copy of the file, by their place, before it is loaded.
    patches: dict[int, bytes] = {}


def ending_of(path: str | Path) -> str:
    return Path(path).suffix[1:].lower()


def format_of(path: str | Path) -> str:
    return SYNONYMS.get(ending_of(path), ending_of(path))
