"""The dialogs that GIMP makes for the live filters, and their preview.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from dialog.desktop import wait_for
from dialog.driver import Gimp
from dialog.widgets import find_window
from harness import photos
from harness.examples import FACE, example
from reference import guided

# GIMP draws the layer's boundary over its outermost pixels.
INSIDE = np.s_[2:-2, 2:-2]


@pytest.fixture(scope="module")
def gimp_with_module():
    with Gimp(plug_in=False) as gimp:
        yield gimp


@pytest.fixture
def gimp(gimp_with_module):
    gimp_with_module.show(FACE)
    yield gimp_with_module
    assert gimp_with_module.complaints() == []


def place_of(picture, screen):
    """The box in which the screen shows exactly that picture, or None."""
    wanted = photos.to_bytes(picture)
    height, width = wanted.shape[:2]
    for y, x in np.argwhere((screen == wanted[0, 0]).all(axis=2)).tolist():
        if np.array_equal(screen[y:y + height, x:x + width], wanted):
            return x, y, width, height


def open_filter(gimp, submenu, title):
    """The dialog, and a function that waits for the canvas to show a picture."""
    box = wait_for(lambda: place_of(FACE[INSIDE], gimp.desktop.grab()), "the photo")
    gimp.choose(gimp.menu("Filters", submenu, f"{title}..."))
    dialog = find_window(lambda name: name.startswith(title))

    def expect(picture):
        def is_shown():
            difference = gimp.desktop.grab(*box) / 255 - picture[INSIDE].clip(0, 1)
            return np.abs(difference).max() < 1.5 / 255

        wait_for(is_shown, "the picture on the canvas")

    gimp.desktop.xdotool("search", "--sync", "--onlyvisible", "--name", "guided:",
                         "windowmove", 700, 100)
    return dialog, expect


def test_a_filter_previews_on_the_canvas_and_stays_live(gimp):
    dialog, expect = open_filter(gimp, "Blur", "Guided Filter (Live)")
    expect(guided(FACE))

    dialog.find("spin button").value = 3
    expect(guided(FACE, radius=3))

    dialog.find("button", "OK").click()
    wait_for(lambda: gimp.run("""[
        (each.get_operation_name(), each.get_config().get_property("radius"))
        for each in layer.get_filters()]""") == [("guided:filter", 3)], "the filter")
    expect(guided(FACE, radius=3))
    assert np.allclose(gimp.run("read(layer)"), FACE, atol=1e-6)


@pytest.mark.parametrize("tool, submenu, title", [
    ("filter", "Blur", "Guided Filter (On Canvas, with Guide)"),
    ("enhance", "Guided", "Enhance Detail (Live)"),
    ("denoise", "Guided", "Denoise (Live)"),
    ("dehaze", "Guided", "Dehaze (Live)"),
    ("tone-map", "Guided", "Tone Map (Live)"),
])
def test_the_other_filters_preview_and_cancel(gimp, tool, submenu, title):
    dialog, expect = open_filter(gimp, submenu, title)
    expect(example(tool).result(steps=255))

    dialog.find("button", "Cancel").click()
    expect(FACE)
    assert gimp.run("len(layer.get_filters())") == 0
