"""The dialogs that GIMP makes for the live filters, and their preview.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import contextlib
import subprocess

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view

from dialog.desktop import wait_for
from dialog.driver import Gimp
from dialog.widgets import find_window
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
    yield gimp_with_module
    assert gimp_with_module.complaints() == []


def is_on_screen(picture, screen):
    """Anywhere, since the canvas moves while GIMP lays its window out."""
    wanted = 255 * picture[INSIDE].clip(0, 1)
    places = sliding_window_view(screen, wanted.shape)[:, :, 0]
    candidates = np.argwhere((np.abs(places[:, :, 0, 0] - wanted[0, 0]) < 1.5).all(2))
    return any(np.abs(places[y, x] - wanted).max() < 1.5 for y, x in candidates)


def open_filter(gimp, title, photo=FACE):
    """The dialog, and a function that waits for the canvas to show a picture."""
    gimp.show(photo)
    wait_for(lambda: is_on_screen(photo, gimp.desktop.grab()), "the photo")
    gimp.choose(gimp.menu("Filters", "Guided", "Live Filters", f"{title}..."))
    dialog = find_window(lambda name: name.startswith(title))

    def is_shown(picture):
        # GIMP may put the dialog back over the canvas, until it has settled.
        with contextlib.suppress(subprocess.CalledProcessError):
            gimp.desktop.xdotool("search", "--onlyvisible", "--name", "guided:",
                                 "windowmove", 700, 100)
        return is_on_screen(picture, gimp.desktop.grab())

    return dialog, lambda picture: wait_for(lambda: is_shown(picture),
                                            "the picture on the canvas")


def test_a_filter_previews_on_the_canvas_and_stays_live(gimp):
    dialog, expect = open_filter(gimp, "Guided Filter (Live)")
    expect(guided(FACE))

    dialog.find("spin button").value = 3
    expect(guided(FACE, radius=3))

    dialog.find("button", "OK").click()
    wait_for(lambda: gimp.run("""[
        (each.get_operation_name(), each.get_config().get_property("radius"))
        for each in layer.get_filters()]""") == [("guided:filter", 3)], "the filter")
    expect(guided(FACE, radius=3))
    assert np.allclose(gimp.run("read(layer)"), FACE, atol=1e-6)


@pytest.mark.parametrize("tool, title", [
    ("filter", "Guided Filter (On Canvas, with Guide)"),
    ("enhance", "Enhance Detail (Live)"),
    ("skin", "Smooth Skin (Live)"),
    ("denoise", "Denoise (Live)"),
    ("dehaze", "Dehaze (Live)"),
    ("tone-map", "Tone Map (Live)"),
])
def test_the_other_filters_preview_and_cancel(gimp, tool, title):
    case = example(tool)
    dialog, expect = open_filter(gimp, title, case.image)
    expect(case.result(steps=255))

    dialog.find("button", "Cancel").click()
    expect(case.image)
    wait_for(lambda: gimp.run("len(layer.get_filters())") == 0, "the filter to go")


def test_the_live_filters_have_one_submenu(gimp):
    def ours(*path):
        return [item.name for item in gimp.menu("Filters", *path).children
                if "Guided" in item.name or "Live" in item.name]

    assert len(ours("Guided", "Live Filters")) == 7
    assert ours("Guided") == ["Live Filters"]
    assert ours("Blur") == []
