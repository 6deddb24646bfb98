"""Plain subjects, walls to put them before, and strokes to paint on them.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
from PIL import Image, ImageDraw

from . import photos
from .hair import Composite

RED = np.float32([0.55, 0.15, 0.1])


def drawn(width, height, draw, fine=4):
    """The coverage of what `draw` does with a pen. It scales its lists by `at`."""
    canvas = Image.new("L", (fine * width, fine * height))
    draw(ImageDraw.Draw(canvas), lambda *values: [round(fine * v) for v in values])
    return np.asarray(canvas.reduce(fine), np.float32) / 255


def oval(width=400, height=300):
    return drawn(width, height, lambda pen, at: pen.ellipse(
        at(0.2 * width, 0.25 * height, 0.8 * width, 0.85 * height), 255))


def noisy(photo, sigma=0.004):
    noise = np.random.default_rng(1).normal(0, sigma, photo.shape)
    return np.float32(photos.to_bytes(photo + noise)) / 255


def on_wall(alpha, color=RED, wall=(0.8, 0.8, 0.78)):
    """The wall grows darker to one side."""
    light = np.linspace(1, 0.85, alpha.shape[1])[None, :, None]
    return noisy(Composite(np.float32(color), alpha, light * wall).photo)


def disc(like, x, y, radius):
    rows, columns = np.indices(like.shape[:2])
    return np.hypot(columns - x, rows - y) <= radius


def box_around(alpha, margin):
    rows, columns = np.nonzero(alpha)
    box = np.zeros_like(alpha)
    box[max(rows.min() - margin, 0):rows.max() + margin,
        max(columns.min() - margin, 0):columns.max() + margin] = 1
    return box


def painted(*strokes):
    """Hints, from pairs of a brush and where it has been."""
    hints = np.zeros((*strokes[0][1].shape, 2), np.float32)
    for brush, region in strokes:
        hints[region > 0] = brush, 1
    return hints
