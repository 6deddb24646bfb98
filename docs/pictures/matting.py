"""The astronaut's hair, cut out in both ways.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from harness import photos, run
from pictures.sheet import side_by_side

LASSO = [(60, 330), (120, 255), (180, 225), (184, 172), (178, 142), (150, 104),
         (152, 58), (195, 22), (245, 14), (285, 45), (304, 95), (282, 134),
         (262, 160), (258, 215), (330, 255), (340, 330)]
HEAD = np.s_[4:166, 135:315]
NEW_BACKGROUND = np.array([0.08, 0.16, 0.36])


def lasso(stroke: int = 0) -> np.ndarray:
    """Filled with white, and its outline painted gray if `stroke` is a width."""
    canvas = Image.new("L", (512, 512))
    pen = ImageDraw.Draw(canvas)
    pen.polygon(LASSO, 255)
    if stroke:
        pen.line(LASSO, 128, stroke, "curve")
    return np.asarray(canvas, np.float32) / 255


def on_blue(colors: np.ndarray, matte: np.ndarray) -> np.ndarray:
    share = matte[..., None]
    return (share * colors + (1 - share) * NEW_BACKGROUND)[HEAD]


def draw(folder: Path) -> None:
    photo = photos.sample("astronaut")
    colors, matte = run("refine-edge", photo, lasso(), want=("pixels", "matte"))
    side_by_side(folder / "refine-edge.jpg", {
        "Photo": photo[HEAD],
        "Rough selection": on_blue(photo, lasso()),
        "Refined": on_blue(photo, matte),
        "Refined and decontaminated": on_blue(colors, matte),
    }, columns=2, zoom=2)

    trimap = lasso(stroke=20)
    matte = run("matte", photo, trimap, want="matte")
    side_by_side(folder / "matte.jpg", {
        "Trimap": trimap[HEAD],
        "Matte": matte[HEAD],
    }, zoom=2)
