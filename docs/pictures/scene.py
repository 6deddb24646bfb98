"""Dehaze, Upsample, Refine Labels and the bilateral filter, before and after.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from pathlib import Path

import numpy as np
from harness import run
from harness.photos import sample
from harness.scenes import averaged, hazed, resized
from scipy import ndimage

from pictures.sheet import side_by_side


def horse_on_grass() -> tuple[np.ndarray, np.ndarray]:
    """A collage, and the horse's true mask."""
    mask = 1 - sample("horse", "L")
    height, width = mask.shape
    coat = sample("gravel")[:height, :width] * [0.35, 0.25, 0.2] + [0.3, 0.14, 0.05]
    grass = sample("grass")[:height, :width] * [0.4, 0.45, 0.3] + [0.25, 0.4, 0.2]
    return grass + mask[..., None] * (coat - grass), mask


def draw_dehaze(path: Path) -> None:
    scene = averaged(sample("coffee"), 360, 240)
    hazy = hazed(scene, np.linspace(0.3, 0.65, 240)[:, None], (0.82, 0.83, 0.85))
    side_by_side(path, {"Before": hazy, "After": run("dehaze", hazy)})


def draw_upsample(path: Path) -> None:
    photo, mask = horse_on_grass()
    small_mask = averaged(mask, 50, 41)
    face = sample("astronaut")[:328, 32:432]
    small_edit = averaged(face, 50, 41) ** np.array([0.6, 0.85, 1.3], np.float32)
    pictures = {
        "The guide": photo,
        "A small mask, enlarged 8 times": resized(small_mask, 400, 328),
        "Upsampled": run("upsample", small_mask, photo),
        "Another guide": face,
        "A small edit, enlarged 8 times": resized(small_edit, 400, 328),
        "Upsampled as an edit": run("upsample", small_edit, face, mode="edit"),
    }
    side_by_side(path, {caption: averaged(pixels, 300, 246)
                        for caption, pixels in pictures.items()}, columns=3)


def draw_labels(path: Path) -> None:
    photo, mask = horse_on_grass()
    rough = np.float32(ndimage.gaussian_filter(mask, 7) > 0.35)
    maps = {"Before": rough, "After": run("labels", rough, photo)}
    side_by_side(path, {
        caption: photo + 0.5 * labels[..., None] * ([0.9, 0.2, 1] - photo)
        for caption, labels in maps.items()
    })


def draw_bilateral(path: Path) -> None:
    photo = sample("chelsea")[:, 50:410]
    side_by_side(path, {"Before": photo, "After": run("bilateral", photo)})


def draw(folder: Path) -> None:
    draw_dehaze(folder / "dehaze.jpg")
    draw_upsample(folder / "upsample.jpg")
    draw_labels(folder / "labels.jpg")
    draw_bilateral(folder / "bilateral.jpg")
