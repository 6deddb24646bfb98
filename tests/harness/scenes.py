"""Scenes with a known answer, for tests, scores and the manual.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
from PIL import Image

from . import run

GAMMAS = np.float32([0.6, 0.8, 1.2])


def resized(image, width, height, method=Image.Resampling.BICUBIC):
    planes = np.atleast_3d(np.float32(image)).transpose(2, 0, 1)
    planes = [Image.fromarray(each).resize((width, height), method) for each in planes]
    return np.dstack(planes).reshape(height, width, *image.shape[2:])


def averaged(image, width, height):
    """Each new pixel is the exact mean over its area."""
    for size in height, width:
        sums = np.cumsum(np.insert(image, 0, 0, axis=0), axis=0, dtype=np.float64)
        cuts = np.linspace(0, len(image), size + 1)
        whole = np.minimum(cuts.astype(int), len(image) - 1)
        parts = (cuts - whole).reshape(-1, *[1] * (image.ndim - 1))
        means = np.diff(sums[whole] + parts * image[whole], axis=0) / cuts[1]
        image = means.swapaxes(0, 1)
    return np.float32(image)


def hazed(scene, transmission, airlight):
    transmission = np.atleast_3d(transmission)
    return np.float32(transmission * scene + (1 - transmission) * np.array(airlight))


def landscape(ground, airlight=(0.8, 0.82, 0.86)):
    """`ground` below a sky, clear and hazy, and the transmission."""
    height, width = ground.shape[:2]
    clear = np.concatenate([np.full((height // 4, width, 3), airlight), ground])
    rows = np.r_[np.zeros(height // 4), np.linspace(0.35, 0.7, height)]
    transmission = np.repeat(rows[:, None], width, axis=1)
    return np.float32(clear), hazed(clear, transmission, airlight), transmission


def discs(width, height, count=3, error=0):
    """A textured photo of colored discs in a row, and their labels from 1 up.

    With an `error`, the labels are that many pixels off, in waves.
    """
    y, x = np.mgrid[:height, :width] + 0.5
    pitch = width / count
    offset = x % pitch - pitch / 2, y - height / 2
    beyond = np.hypot(*offset) - 0.36 * min(pitch, height)
    wave = error * np.sin(5 * np.arctan2(*offset))
    number = (x // pitch).astype(int) + 1

    random = np.random.default_rng(count)
    colors = np.vstack([[0.15, 0.2, 0.15], random.uniform(0.4, 0.9, (count, 3))])
    photo = colors[number * (beyond < 0)] + random.normal(0, 0.01, (height, width, 3))
    return np.float32(photo), number * (beyond < wave)


def boosted_details(image):
    """Five times the detail, by name, with the guided filter paper's settings."""
    base = run("bilateral", image, sigma_space=16, sigma_range=0.1)
    settings = {"radius": 16, "epsilon": 0.01, "amount": 5}
    return {
        "Bilateral": base + 5 * (image - base),
        "Guided filter": run("enhance", image, halo_free=False, **settings),
        "Guided filter, halo-free": run("enhance", image, **settings),
    }
