"""The astronaut, cut out from a box, from a careless lasso, and from a trimap.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from dialog.painting import HINTS, covered
from harness import photos, run
from pictures.sheet import side_by_side

Outline = list[tuple[int, int]]

# It cuts the collar on the left, and misses the neck on the right.
CARELESS = [(60, 330), (60, 250), (110, 208), (150, 190), (186, 160), (150, 112),
            (146, 62), (176, 22), (232, 8), (282, 30), (308, 86), (312, 150),
            (306, 208), (322, 238), (380, 330)]
STROKES = [("remove", [(288, 160)], 14), ("keep", [(150, 166), (166, 160)], 8),
           ("keep", [(129, 192), (131, 176), (141, 163), (157, 154), (176, 152)], 4),
           ("hair", [(156, 70), (172, 38), (204, 20)], 16)]
CLOSE = [(60, 330), (120, 255), (180, 225), (184, 172), (178, 142), (150, 104),
         (152, 58), (195, 22), (245, 14), (285, 45), (304, 95), (282, 134),
         (262, 160), (258, 215), (330, 255), (340, 330)]

PORTRAIT = np.s_[:232, 100:340]
HEAD = np.s_[4:166, 135:315]
NEW_BACKGROUND = np.array([0.08, 0.16, 0.36])
BRUSH_COLORS = {"keep": (0.15, 0.76, 0.42), "remove": (0.94, 0.25, 0.6),
                "hair": (0.91, 0.71, 0.06)}


def lasso(outline: Outline, stroke: int = 0) -> np.ndarray:
    """Filled with white, and its outline painted gray if `stroke` is a width."""
    canvas = Image.new("L", (512, 512))
    pen = ImageDraw.Draw(canvas)
    pen.polygon(outline, 255)
    if stroke:
        pen.line(outline, 128, stroke, "curve")
    return np.asarray(canvas, np.float32) / 255


def on_blue(colors: np.ndarray, matte: np.ndarray) -> np.ndarray:
    share = matte[..., None]
    return share * colors + (1 - share) * NEW_BACKGROUND


def draw_walk_through(photo: np.ndarray, path: Path) -> None:
    rough = lasso(CARELESS)
    outlined = Image.fromarray(photos.to_bytes(photo))
    ImageDraw.Draw(outlined).line(CARELESS, "blue")

    automatic = on_blue(photo, run("refine-edge", photo, rough, want="matte"))
    painted = automatic.copy()
    hints = np.zeros((*rough.shape, 2), np.float32)
    for brush, points, size in STROKES:
        stroke = covered(rough.shape, points, size)
        hints[stroke] = HINTS[brush]
        painted[stroke] += 0.6 * (BRUSH_COLORS[brush] - painted[stroke])

    corrected = on_blue(*run("refine-edge", photo, rough, hints=hints,
                             want=("pixels", "matte")))
    side_by_side(path, {
        "A careless lasso": np.asarray(outlined)[PORTRAIT] / 255,
        "Refined": automatic[PORTRAIT],
        "Keep (green), Remove (pink) and Hair (yellow)": painted[PORTRAIT],
        "Corrected and decontaminated": corrected[PORTRAIT],
    }, columns=2, zoom=2)


def draw_box(photo: np.ndarray, path: Path) -> None:
    box = np.zeros(photo.shape[:2], np.float32)
    box[5:215, 125:325] = 1
    cutout = on_blue(*run("refine-edge", photo, box, want=("pixels", "matte")))
    side_by_side(path, {
        "A box": (photo * (0.45 + 0.55 * box[..., None]))[PORTRAIT],
        "Refine Edge, on blue": cutout[PORTRAIT],
    }, zoom=2)


def draw(folder: Path) -> None:
    photo = photos.sample("astronaut")
    draw_box(photo, folder / "box.jpg")
    draw_walk_through(photo, folder / "refine-edge.jpg")

    trimap = lasso(CLOSE, stroke=20)
    matte = run("matte", photo, trimap, want="matte")
    side_by_side(folder / "matte.jpg", {
        "Trimap": trimap[HEAD],
        "Matte": matte[HEAD],
    }, zoom=2)
