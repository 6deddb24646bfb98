"""Runs the tools' own code on numpy arrays, without GIMP.

An image is H×W or H×W×C, and a C of 2 or 4 includes alpha. White is 1, but 255 in
an array of bytes, whose results are bytes too.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import contextlib
import ctypes
import enum
import functools
import itertools
import os
from pathlib import Path

import numpy as np

CHECKOUT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GUIDED_BUILD_DIR", CHECKOUT / "build"))


class Refused(Exception):
    """The tool gave a message and no result."""


class Flags(enum.IntFlag):
    """What tests tell tools apart by: GfToolFlags, and then the guide's role and
    the kind of result."""

    LINEAR = 1
    TAKES_LABELS = 2
    NEEDS_GUIDE = enum.auto()
    TAKES_ROUGH_MASK = enum.auto()
    STRETCHES = enum.auto()
    MAKES_MATTE = enum.auto()
    MAKES_DETAIL = enum.auto()


# In the order of GfGuideRole and of GfResultKind.
GUIDE_ROLES = [0, Flags.NEEDS_GUIDE, Flags.TAKES_ROUGH_MASK, 0,
               Flags.NEEDS_GUIDE | Flags.STRETCHES]
RESULT_KINDS = [0, Flags.MAKES_MATTE, Flags.MAKES_DETAIL]

Rect = ctypes.c_int * 4
Poll = ctypes.CFUNCTYPE(ctypes.c_bool, ctypes.c_void_p)


class Array(ctypes.Structure):
    _fields_ = [
        ("data", ctypes.c_void_p),
        ("rect", Rect),
        ("channels", ctypes.c_int),
        ("has_alpha", ctypes.c_int),
        ("in_bytes", ctypes.c_int),
    ]


class Request(ctypes.Structure):
    _fields_ = [
        ("tool", ctypes.c_char_p),
        ("values", ctypes.c_char_p),
        *((name, Array)
          for name in ("input", "guide", "hints", "pixels", "matte", "detail")),
        ("area", Rect),
        ("shrink", ctypes.c_int),
        ("threads", ctypes.c_int),
        ("steps", ctypes.c_double),
        ("poll", Poll),
        ("peak_memory", ctypes.c_size_t),
        ("message", ctypes.c_char * 1024),
    ]


@functools.cache
def library():
    loaded = ctypes.CDLL(str(BUILD / "tests/harness/harness.so"))
    for name in "isa_name", "tool_name", "preset", "argument":
        getattr(loaded, f"harness_{name}").restype = ctypes.c_char_p
    loaded.harness_work.restype = ctypes.c_size_t
    return loaded


def strings(function, *arguments):
    every = (function(*arguments, index) for index in itertools.count())
    return [text.decode() for text in itertools.takewhile(bool, every)]


def tools():
    return strings(library().harness_tool_name)


def flags(tool):
    kind = (ctypes.c_int * 3)()
    library().harness_tool_kind(tool.encode(), kind)
    return Flags(kind[0]) | GUIDE_ROLES[kind[1]] | RESULT_KINDS[kind[2]]


def presets(tool):
    """The values of each preset, as arguments for run()."""
    texts = strings(library().harness_preset, tool.encode())
    return [dict(word.split("=") for word in text.split()) for text in texts]


def ranges(tool):
    """The least and the greatest value of each numeric argument."""
    found, ends = {}, (ctypes.c_double * 2)()
    for index in itertools.count():
        name = library().harness_argument(tool.encode(), index, ends)
        if not name:
            return found
        if ends[0] < ends[1]:
            found[name.decode()] = tuple(ends)


def instruction_sets():
    """The names of those that this processor has, the best last."""
    found = [isa for isa in range(3) if library().harness_select_isa(isa)]
    return [library().harness_isa_name(isa).decode() for isa in found]


@contextlib.contextmanager
def instruction_set(name):
    library().harness_select_isa(instruction_sets().index(name))
    try:
        yield
    finally:
        library().harness_select_isa(2)


def pixels_of(image):
    pixels = np.atleast_3d(image)
    in_bytes = pixels.dtype == np.uint8
    return np.ascontiguousarray(pixels, np.uint8 if in_bytes else np.float32)


def array_of(pixels, x=0, y=0):
    height, width, count = pixels.shape
    has_alpha = count % 2 == 0
    rect = Rect(x, y, width, height)
    return Array(pixels.ctypes.data, rect, count - has_alpha, has_alpha,
                 pixels.dtype == np.uint8)


class Call:
    """One run of a tool, prepared so that calling it does nothing else.

    `area` is (x, y, width, height), and `want` is "pixels", "matte" or
    "detail", or a tuple of those. Other keywords are the tool's arguments.
    """

    def __init__(self, tool, image, guide=None, *, want="pixels", area=None,
                 shrink=1, threads=2, steps=0, hints=None, **values):
        if tool not in tools():
            raise KeyError(tool)

        self.want = want
        self.arrays = {"input": pixels_of(image)}
        if guide is not None:
            self.arrays["guide"] = pixels_of(guide)
        if hints is not None:
            self.arrays["hints"] = pixels_of(hints)

        shapes = {name: pixels.shape for name, pixels in self.arrays.items()}
        stretches = flags(tool) & Flags.STRETCHES
        if not stretches and len({shape[:2] for shape in shapes.values()}) > 1:
            raise ValueError("The guide must have the input's size.")

        height, width = shapes["guide" if stretches else "input"][:2]
        area = area or (0, 0, -(-width // shrink), -(-height // shrink))
        text = " ".join(
            f"{name.replace('_', '-')}={str(value).lower()}"
            for name, value in values.items()
        )
        self.request = Request(tool.encode(), text.encode(), area=Rect(*area),
                               shrink=shrink, threads=threads, steps=steps)
        for name, pixels in self.arrays.items():
            setattr(self.request, name, array_of(pixels))

        count = shapes["input"][2]
        counts = {"pixels": count, "matte": 1, "detail": count - 1 + count % 2}
        for name in [want] if isinstance(want, str) else want:
            # A pixel that the tool fails to write stands out.
            pixels = np.full((area[3], area[2], counts[name]), np.nan, np.float32)
            if self.arrays["input"].dtype == np.uint8:
                pixels = np.zeros(pixels.shape, np.uint8)
            self.arrays[name] = pixels
            setattr(self.request, name, array_of(pixels, *area[:2]))

    def result(self, name):
        pixels = self.arrays[name]
        return pixels[..., 0] if pixels.shape[2] == 1 else pixels

    def __call__(self):
        if library().harness_run(ctypes.byref(self.request)):
            raise Refused(self.request.message.decode())
        if isinstance(self.want, str):
            return self.result(self.want)
        return tuple(map(self.result, self.want))


def run(tool, image, guide=None, **options):
    """Measures and renders; see Call. One channel comes back as H×W."""
    return Call(tool, image, guide, **options)()
