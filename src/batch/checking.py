"""Inside GIMP: whether a written file holds the picture.

Many exporters report success after they have lost a part of it.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import os

from gi.repository import Gegl, Gimp

from batch.formats import ending_of
from batch.loading import is_opaque, load
from batch.protocol import Problem

# How far a picture that is read back may be from the one written, on average.
# A palette of 256 colors stays well within that.
TOLERANCE = 0.03


def check_room(path: str) -> None:
    """An exporter may not notice that its last bytes found no room. Then more will
    find none either, in any format."""
    try:
        with open(path, "ab", buffering=0) as file:
            size = file.tell()
            for _ in range(2):  # The first may fill the last block.
                file.write(bytes(4096))
            os.fsync(file.fileno())
            file.truncate(size)
    except OSError as error:
        raise Problem(f"The result cannot be stored: {error.strerror}.") from None


def thumbnail_of(layer: Gimp.Layer) -> bytes:
    """In sRGB, with the colors weighted by alpha. It is too small to show what lossy
    compression does to fine detail."""
    width, height = layer.get_width(), layer.get_height()
    scale = max(min(1 / 4, 64 / max(width, height)), 1 / min(width, height))
    rect = Gegl.Rectangle.new(0, 0, int(width * scale) or 1, int(height * scale) or 1)
    return bytes(layer.get_buffer().get(rect, scale, "R'aG'aB'aA u8",
                                        Gegl.AbyssPolicy.CLAMP))


def have_same_values(*layers: Gimp.Layer) -> bool:
    for layer in layers:
        layer.get_image().set_color_profile(None)
    buffers = [layer.get_buffer() for layer in layers]
    strips = (Gegl.Rectangle.new(0, y, layers[0].get_width(), 128)
              for y in range(0, layers[0].get_height(), 128))
    return all(len({bytes(buffer.get(strip, 1, "R'aG'aB'aA u16", Gegl.AbyssPolicy.NONE))
                    for buffer in buffers}) == 1 for strip in strips)


def loss_in(written: Gimp.Layer, layer: Gimp.Layer, tolerance: float) -> str | None:
    if (written.get_width(), written.get_height()) != (layer.get_width(),
                                                       layer.get_height()):
        return "changes the picture's size"
    if is_opaque(written) and not is_opaque(layer):
        return "loses the transparency"
    if tolerance == 0:
        return None if have_same_values(written, layer) else "changes the labels"
    wanted, found = thumbnail_of(layer), thumbnail_of(written)
    if sum(abs(a - b) for a, b in zip(wanted, found)) > tolerance * 255 * len(wanted):
        return "changes the picture's colors"
    return None


def check_written(layer: Gimp.Layer, path: str, tolerance: float) -> None:
    """With a tolerance of 0, every value must be exact."""
    try:
        written, _ = load(path, os.path.dirname(path))
    except Problem:
        loss: str | None = "cannot read back what it writes"
    else:
        loss = loss_in(written, layer, tolerance)
    if loss:
        raise Problem(f"GIMP {loss} in the format {ending_of(path)!r}. "
                      "Choose another with --format.")
