"""File formats, by their endings.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

from pathlib import Path

# The formats whose layers make one picture. In others, they are pages or frames.
LAYERED = set("bz2 gz ora psb psd psp pspimage xcf xcfbz2 xcfgz xcfxz xz".split())


def ending_of(path: str | Path) -> str:
    return Path(path).suffix[1:].lower()
