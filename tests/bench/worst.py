"""Inputs that would cost a careless cut-out far more than their pixels explain.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np

from harness import photos


def sky():
    """A piece of plain sky, with a little grain."""
    grain = np.random.default_rng(1).normal(0, 0.004, (512, 512, 3))
    return np.float32([0.4, 0.6, 0.85] + grain)


def spot_in_gray(width, height):
    """The color, x, y, width and height of a trimap's gray, which is a twentieth of
    the picture, and of the one white spot in that."""
    return [("gray", width // 4, height // 4, width // 4, height // 5),
            ("white", 3 * width // 8, 7 * height // 20, 12, 12)]


def islands():
    """What Select by Color makes of a click on the astronaut's suit. Repeated to
    fill 24 MP, it has tens of thousands of islands."""
    photo = photos.sample("astronaut")
    return np.float32(np.abs(photo - photo[350, 150]).max(axis=2) <= 15 / 255)
