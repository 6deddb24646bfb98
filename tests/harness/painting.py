"""A cut-out that is measured once and revised after each stroke, as in a dialog.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import ctypes

import numpy as np

from . import Call, Rect, Refused, array_of, library


class Painting:
    """Starts with no hints at all, unless it is given some. Paint on `hints`, which
    is gray and alpha, and then call revise(). Options are those of Call."""

    def __init__(self, tool, photo, mask, hints=None, **options):
        self.call = Call(tool, photo, mask, want="matte", hints=hints, **options)
        self.hints = self.call.arrays.get(
            "hints", np.zeros((*mask.shape, 2), np.float32))
        library().harness_open.restype = ctypes.c_void_p
        self.session = ctypes.c_void_p(
            library().harness_open(ctypes.byref(self.call.request)))

    def __enter__(self):
        self.check(library().harness_revise(self.session, None, 2**30, False))
        return self

    def __exit__(self, *_):
        library().harness_close(self.session)

    def check(self, status):
        if status:
            raise Refused(self.call.request.message.decode())

    def revise(self, change, polls=2**30, quick=False):
        """Takes and returns (x, y, width, height). Gives up after `polls`."""
        rect = Rect(*change)
        self.call.request.hints = array_of(self.hints)
        self.check(library().harness_revise(self.session, rect, polls, quick))
        return tuple(rect)

    def matte(self):
        self.check(library().harness_render(self.session, False))
        return self.call.result("matte").copy()

    def band(self):
        self.check(library().harness_render(self.session, True))
        return self.call.result("matte").copy()
