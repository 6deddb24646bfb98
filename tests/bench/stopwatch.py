"""Timing filters inside GIMP, each on a fresh duplicate of an image.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np

from bench import timing
from gimp.documents import Gegl, Gimp
from gimp.filters import new_filter
from harness import photos

BLUR = "Gaussian Blur, σ = 8"


def add_large_layer(image, tile, width, height):
    """An 8-bit layer of `tile` and its mirror images, made a band at a time."""
    layer = Gimp.Layer.new(image, "Photo", width, height, Gimp.ImageType.RGB_IMAGE,
                           100, Gimp.LayerMode.NORMAL)
    tile = photos.to_bytes(np.broadcast_to(np.atleast_3d(tile), (*tile.shape[:2], 3)))
    band = photos.enlarged(tile, width, min(2 * len(tile), height))
    buffer = layer.get_buffer()
    for y in range(0, height, len(band)):
        rows = band[:height - y]
        buffer.set(Gegl.Rectangle.new(0, y, width, len(rows)), "R'G'B' u8",
                   rows.tobytes())
    buffer.flush()
    image.insert_layer(layer, None, 0)
    return layer


def large_photo(width=timing.WIDTH, height=timing.HEIGHT):
    image = Gimp.Image.new(width, height, Gimp.ImageBaseType.RGB)
    add_large_layer(image, photos.sample("astronaut"), width, height)
    return image


def timer(image, function):
    """A function that gives the seconds for function(top layer)."""
    def measure():
        duplicate = image.duplicate()
        seconds = timing.seconds(function, duplicate.get_layers()[0])
        duplicate.delete()
        return seconds

    return measure


def merged(operation, **values):
    return lambda layer: layer.merge_filter(new_filter(layer, operation, **values))


blur = merged("gegl:gaussian-blur", std_dev_x=8.0, std_dev_y=8.0)
