"""Before and after, for detail, skin, noise and tone mapping.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from pathlib import Path

import numpy as np
from harness import run
from harness.exposures import CANDLELIGHT, room, with_noise
from harness.faces import Face
from harness.photos import sample
from reference.guided_filter import encode
from scipy.ndimage import zoom

from .sheet import side_by_side


def draw_detail(folder: Path) -> None:
    cat = sample("chelsea")[20:280, 90:370]
    side_by_side(folder / "enhance.jpg", {
        "Before": cat,
        "The defaults": run("enhance", cat),
        "Amount 0.3": run("enhance", cat, amount=0.3),
    })

    face = sample("astronaut")[30:250, 120:330]
    base, detail = run("separate", face, want=("pixels", "detail"))
    side_by_side(folder / "separate.jpg",
                 {"Before": face, "Base": base, "Detail": detail})


def draw_skin(folder: Path) -> None:
    photo = zoom(sample("astronaut")[20:200, 145:305], (2, 2, 1), order=2)
    face = Face((117, 162), (203, 167))
    for place in (0, -0.4), (-0.58, 0.42), (0.62, 0.45), (0.15, 1.5), (-0.1, 0.3):
        photo += 1.5 * face.spot(photo, *place)
    side_by_side(folder / "skin.jpg", {
        "Before": photo,
        "After": run("skin", photo),
        "The skin mask": run("skin", photo, show_mask=True),
    })


def draw_noise(folder: Path) -> None:
    photo = sample("astronaut")
    face = np.s_[30:270, 100:360]
    noisy = with_noise(photo, 0.07, blur=0.6)
    side_by_side(folder / "denoise.jpg",
                 {"Before": noisy[face], "After": run("denoise", noisy)[face]})

    lamplight = np.linspace(2.4, 0.6, photo.shape[1])[:, None] * CANDLELIGHT
    ambient = with_noise(photo * lamplight, 0.08)
    side_by_side(folder / "flash.jpg", {
        "No flash": ambient[face],
        "Flash": photo[face],
        "After": run("flash", ambient, photo)[face],
    })


def draw_tone_map(folder: Path) -> None:
    scene = room()
    side_by_side(folder / "tone-map.jpg", {
        "Exposed for the room": encode(6 * scene),
        "Exposed for the window": encode(scene / 60),
        "Tone mapped": encode(run("tone-map", scene)),
        "Compression 0.6, detail 2": encode(
            run("tone-map", scene, compression=0.6, detail=2)),
    }, columns=2)


def draw(folder: Path) -> None:
    draw_detail(folder)
    draw_skin(folder)
    draw_noise(folder)
    draw_tone_map(folder)
