"""Painting in a dialog with the real pointer, and what the strokes should mean.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np

from .desktop import the_desktop, wait_for
from .widgets import windows

KEYS = {"keep": "k", "remove": "r", "hair": "h", "eraser": "e"}
HINTS = {"keep": (1, 1), "remove": (0, 1), "hair": (0.5, 1), "eraser": (0, 0)}


def distances(shape, points):
    """From the middle of each pixel to the lines between points."""
    y, x = np.mgrid[:shape[0], :shape[1]] + 0.5
    pixels, corners = x + 1j * y, [complex(*point) for point in points]
    least = np.full(shape[:2], np.inf)
    for a, b in zip(corners[:1] + corners, corners):
        along = ((pixels - a) / (b - a)).real.clip(0, 1) if a != b else 0
        least = np.minimum(least, np.abs(pixels - a - along * (b - a)))
    return least


def covered(shape, points, size):
    return distances(shape, points) <= size / 2


def find_question():
    """The window that asks about discarding strokes, or None."""
    return next((window for window in windows() if window.role == "alert"), None)


def discard(dialog):
    """Cancels the dialog, with or without strokes."""
    if not find_question():
        the_desktop().xdotool("mouseup", 1, "mousemove", *dialog.actions()[-2].middle,
                              "click", 1)
    wait_for(lambda: dialog.is_gone() or find_question(), "the end or a question")
    if not dialog.is_gone():
        find_question().find("button", "Discard Strokes").click()
    dialog.wait_until_gone()


class Painter:
    """For a photo of that shape, which is at 100% in the middle of the preview."""

    def __init__(self, dialog, shape):
        self.dialog, self.shape = dialog, shape[:2]
        self.desktop = the_desktop()
        self.hints = np.zeros((*self.shape, 2), np.float32)
        dialog.settle()
        dialog.cancel = lambda: discard(dialog)
        self.size = dialog.find("spin button", "Brush size")

    def on_screen(self, point):
        box = np.array(self.dialog.canvas.box)
        origin = np.floor((box[2:] - self.shape[::-1]) / 2 + 0.5)
        return np.int32(box[:2] + origin + point)

    def choose(self, brush, size=None):
        self.desktop.press(KEYS[brush])
        button = self.dialog.find("radio button", brush.title())
        wait_for(lambda: button.has("checked"), f"the brush {brush}")
        if size:
            self.size.value = size

    def drag(self, places, between=lambda: None):
        """Each move is sent by itself, or the X server might merge them."""
        self.desktop.xdotool("mousemove", *places[0], "mousedown", 1)
        for place in places[1:]:
            between()
            self.desktop.xdotool("mousemove", *place)

    def press_and_move(self, points):
        """The dialog answers a question only after the moves that came before."""
        self.drag([self.on_screen(point) for point in points],
                  between=lambda: self.dialog.canvas.box)

    def leave(self):
        """Takes the brush's outline out of the picture."""
        self.desktop.xdotool("mousemove", 0, 0)

    def note(self, brush, points, size):
        self.hints = self.hints.copy()
        self.hints[covered(self.shape, points, size)] = HINTS[brush]

    def paint(self, brush, points, size):
        """Returns when the dialog has taken the stroke, which it does before it
        takes a later key."""
        self.choose(brush, size)
        self.press_and_move(points)
        self.desktop.xdotool("mouseup", 1)
        self.leave()
        self.note(brush, points, size)
        self.desktop.press("m")
        move = self.dialog.find("radio button", "Move the view")
        wait_for(lambda: move.has("checked"), "the end of the stroke")
