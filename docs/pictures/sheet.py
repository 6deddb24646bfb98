"""Lays pictures side by side, each above its caption.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

GAP = 6
CAPTION_HEIGHT = 26
CHECK_SIZE = 8
LARGEST_FILE = 150_000


def _over_checks(pixels: np.ndarray) -> np.ndarray:
    rows, columns = np.indices(pixels.shape[:2]) // CHECK_SIZE
    checks = np.where((rows + columns) % 2, 0.4, 0.6)[..., None]
    alpha = pixels[..., -1:]
    return alpha * pixels[..., :-1] + (1 - alpha) * checks


def _panel(pixels: np.ndarray, zoom: int) -> Image.Image:
    pixels = np.atleast_3d(pixels).repeat(zoom, axis=0).repeat(zoom, axis=1)
    if pixels.shape[2] in (2, 4):
        pixels = _over_checks(pixels)
    colors = np.broadcast_to(pixels, (*pixels.shape[:2], 3))
    return Image.fromarray(np.rint(255 * colors.clip(0, 1)).astype(np.uint8))


def _save(sheet: Image.Image, path: Path) -> None:
    """A JPEG gets the best quality that fits; a PNG has only one."""
    for quality in (92, 88, 84, 80, 75, 70) if path.suffix == ".jpg" else (100,):
        sheet.save(path, quality=quality, subsampling=0, optimize=True)
        if path.stat().st_size <= LARGEST_FILE:
            return
    raise ValueError(f"{path} is over {LARGEST_FILE} bytes: crop its pictures")


def side_by_side(
    path: Path, pictures: Mapping[str, np.ndarray], columns: int = 0, zoom: int = 1
) -> None:
    """Writes a .jpg or .png of `pictures`, whose keys are their captions.

    Values run from 0 to 1, in gray or color, with or without alpha. They fill
    rows of `columns`, or one row, and each pixel becomes `zoom` pixels wide.
    """
    panels = [_panel(pixels, zoom) for pixels in pictures.values()]
    columns = columns or len(panels)
    rows = -(-len(panels) // columns)
    width = max(panel.width for panel in panels) + GAP
    height = max(panel.height for panel in panels) + CAPTION_HEIGHT
    sheet = Image.new("RGB", (columns * width - GAP, rows * height), "white")
    pen = ImageDraw.Draw(sheet)
    font = ImageFont.truetype("DejaVuSans.ttf", 14)

    for index, (caption, panel) in enumerate(zip(pictures, panels)):
        left, top = index % columns * width, index // columns * height
        middle = (left + panel.width / 2, top + height - CAPTION_HEIGHT / 2)
        sheet.paste(panel, (left, top))
        pen.text(middle, caption, fill="black", font=font, anchor="mm")
    _save(sheet, Path(path))
