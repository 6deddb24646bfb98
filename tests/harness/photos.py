"""Photos as float32 arrays, with black at 0 and white at 1.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import importlib.util
from pathlib import Path

import numpy as np
from PIL import Image


def load(path, mode="RGB"):
    """`mode` is Pillow's: "L" gives H×W."""
    return np.asarray(Image.open(path).convert(mode), np.float32) / 255


def to_bytes(image):
    return np.rint(np.clip(image, 0, 1) * 255).astype(np.uint8)


def save(path, image):
    Image.fromarray(to_bytes(image)).save(path, quality=88)


def sample(name, mode="RGB"):
    """One of scikit-image's freely licensed photos, such as "astronaut"."""
    folder = Path(importlib.util.find_spec("skimage").origin).parent / "data"
    return load(next(folder.glob(f"{name}.*")), mode)


def enlarged(image, width, height):
    """`image` mirrored again and again, so that it keeps its fine detail."""
    padding = [(0, max(0, height - len(image))), (0, max(0, width - len(image[0])))]
    padding += [(0, 0)] * (image.ndim - 2)
    return np.pad(image, padding, "symmetric")[:height, :width]
