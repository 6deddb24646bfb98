"""GEGL graphs on numpy arrays, with the module that was built.

Rectangles are (x, y, width, height).

SPDX-License-Identifier: GPL-3.0-or-later
"""

from pathlib import Path

import gi
import numpy as np
from numpy.testing import assert_allclose

from .gimp import MODULE

gi.require_version("Gegl", "0.4")
from gi.repository import Gegl  # noqa: E402

# The operations that can stay live on a layer, by their tools' names.
LIVE_TOOLS = ["filter", "enhance", "denoise", "dehaze", "tone-map", "skin"]

# Where these differ from a procedure's, so that stored filters keep their look.
LIVE_DEFAULTS = {"dehaze": {"spare_foreground": False}}

MODELS = {1: "Y'", 2: "Y'A", 3: "R'G'B'", 4: "R'G'B'A"}


def start():
    """Starts GEGL, outside GIMP."""
    Gegl.init(None)
    Gegl.load_module_directory(str(MODULE.parent))

    lines = Path("/proc/self/maps").read_text().splitlines()
    loaded = {line.split(maxsplit=5)[-1] for line in lines if MODULE.name in line}
    assert loaded == {str(MODULE.resolve())}, "Another copy is installed."


def assert_same(result, wanted, tool="filter"):
    assert_allclose(result, wanted, rtol=0, atol=1e-4 if tool == "filter" else 1e-3)


def format_of(image, linear=False):
    model = MODELS[np.atleast_3d(image).shape[2]]
    kind = {"uint8": "u8", "uint16": "u16", "float32": "float"}[image.dtype.name]
    return f"{model} {kind}".replace("'", "" if linear else "'")


def rect_of(image, origin=(0, 0)):
    return *origin, image.shape[1], image.shape[0]


def write(buffer, image, origin=(0, 0), linear=False):
    buffer.set(Gegl.Rectangle.new(*rect_of(image, origin)),
               format_of(image, linear), image.tobytes())


def buffer_of(image, origin=(0, 0), linear=False):
    buffer = Gegl.Buffer.new(format_of(image, linear), *rect_of(image, origin))
    write(buffer, image, origin, linear)
    return buffer


def set_values(node, **values):
    for name, value in values.items():
        node.set_property(name.replace("_", "-"), value)


class Graph:
    def __init__(self):
        self.root = Gegl.Node()

    def add(self, operation, source=None, aux=None, **values):
        assert Gegl.has_operation(operation)
        node = self.root.create_child(operation)
        set_values(node, **values)
        for pad, other in ("input", source), ("aux", aux):
            if other:
                other.connect_to("output", node, pad)
        return node

    def picture(self, image, origin=(0, 0), linear=False):
        return self.add("gegl:buffer-source", buffer=buffer_of(image, origin, linear))


def render(node, like, rect=None, linear=False, level=0):
    """One request, for floats with the channels of the image `like`."""
    rect = Gegl.Rectangle.new(*(rect or rect_of(like)))
    encoding = format_of(np.float32(like[:1, :1]), linear)
    buffer = Gegl.Buffer.new(encoding, rect.x, rect.y, rect.width, rect.height)
    node.blit_buffer(buffer, rect, level, Gegl.AbyssPolicy.NONE)
    pixels = buffer.get(rect, 1, encoding, Gegl.AbyssPolicy.NONE)
    return np.frombuffer(pixels, np.float32).reshape(
        rect.height, rect.width, *like.shape[2:])
