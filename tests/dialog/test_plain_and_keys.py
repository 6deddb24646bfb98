"""The plain brush, Invert, and the keys of the cut-out's dialog.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import contextlib
import ctypes
import os
import subprocess

import numpy as np

from dialog.desktop import wait_for
from dialog.painting import covered, distances
from dialog.test_brushes import BESIDE_HEAD, CASE, ON_FACE, open_matte
from harness import photos
from harness.examples import FACE, example


def off_the_rim(matte, strokes):
    """`matte` with plain strokes, and NaN on their rims."""
    matte = matte.copy()
    for brush, points, size in strokes:
        matte[covered(matte.shape, points, size + 1)] = np.nan
        matte[covered(matte.shape, points, size - 3)] = brush == "keep"
    return matte


def test_a_plain_stroke_changes_only_what_is_under_it(gimp):
    dialog, painter = open_matte(gimp)
    gimp.desktop.press("p")
    line = [ON_FACE[0], (10, 100)]
    painter.paint("remove", ON_FACE, 16)
    painter.choose("keep", 10)
    gimp.desktop.xdotool("mousemove", *painter.on_screen(line[1]),
                         "keydown", "shift", "click", 1, "keyup", "shift")
    painter.leave()
    expected = off_the_rim(CASE.result(), [("remove", ON_FACE, 16), ("keep", line, 10)])
    dialog.expect(expected, steps=1.5)

    dialog.accept()
    result = gimp.run("read(image.get_selection())")
    assert np.nanmax(np.abs(result - expected)) < 1e-3

    # Over the background, the rim falls evenly with the distance.
    distance = distances(FACE.shape, line)
    rim = (CASE.result() == 0) & (distance > 3) & (distance < 6)
    steps = np.diff(result[rim][np.argsort(distance[rim])])
    assert -0.15 < steps.min() and steps.max() < 1e-3 and steps.sum() < -0.99


def test_other_strokes_rub_out_plain_ones(gimp):
    dialog, painter = open_matte(gimp)
    plain = dialog.find("check box", "Plain")
    for brush in "eraser", "remove":
        hints = painter.hints
        plain.click()
        painter.paint("keep", BESIDE_HEAD, 12)
        dialog.expect(off_the_rim(CASE.result(), [("keep", BESIDE_HEAD, 12)]), 1.5)
        plain.click()
        painter.hints = hints
        painter.paint(brush, BESIDE_HEAD, 12)
        dialog.expect(CASE.result(hints=painter.hints), steps=1.5)


def test_plain_paint_is_in_its_place_when_zoomed_out(gimp):
    case = example("refine-edge", photos.enlarged(FACE, 1400, 1200))
    dialog, painter = open_matte(gimp, case)
    dialog.says("Zoom in for the exact result")

    # In the screen's pixels, around the middle of the preview.
    painter.shape, painter.hints = (480, 560), np.zeros((480, 560, 2))
    line = [(30, 420), (60, 450)]
    gimp.desktop.press("p")
    painter.paint("keep", line, 60)

    expected = np.full(painter.shape, np.nan)
    expected[covered(painter.shape, line, 60)] = 0
    expected[covered(painter.shape, line, 34)] = np.nan
    expected[covered(painter.shape, line, 22)] = 1
    dialog.expect(expected)


def test_the_brushes_go_by_the_inverted_matte(gimp):
    dialog, painter = open_matte(gimp)
    dialog.find("check box", "Invert subject").click()
    for preset in "Crisp outline", "Default":
        dialog.find("combo box", "Preset").choose(preset)
    painter.paint("keep", ON_FACE, 16)
    painter.note("remove", ON_FACE, 16)
    expected = 1 - CASE.result(hints=painter.hints)
    assert expected[ON_FACE[0][::-1]] == 1
    dialog.expect(expected, steps=1.5)

    gimp.desktop.xdotool("mousemove", *painter.on_screen((-40, 0)), "mousedown", 3)
    dialog.expect(1 - CASE.guide)
    gimp.desktop.xdotool("mouseup", 3)


def test_keys_choose_views_and_zoom_wherever_the_focus_is(gimp):
    dialog, _ = open_matte(gimp)
    views = dialog.find("combo box", "Show")
    gimp.desktop.press("alt+w")
    for key, view in [("b", "On black"), ("w", "On white"), ("c", "On checkerboard"),
                      ("v", "On layers below"), ("d", "Edge band"), ("o", "Overlay"),
                      ("l", "On layers below"), ("a", "Matte alone")]:
        gimp.desktop.press(key)
        wait_for(lambda: views.name == view, view)
    gimp.desktop.press("plus", "plus")
    dialog.says("200%")
    gimp.desktop.press("1")
    dialog.says("100%")

    gimp.desktop.press("alt+f", "ctrl+a", "1", "0", "Tab")
    wait_for(lambda: dialog.find("spin button", "Feather").value == 10, "a number")


def test_keys_on_other_keyboards(gimp):
    """Windows and macOS report AltGr and Option as Alt, with or without Ctrl."""
    dialog, painter = open_matte(gimp)
    painter.choose("keep", 20)
    for keys, size in ("alt+bracketright", 24), ("ctrl+alt+bracketleft", 20):
        gimp.desktop.press(keys)
        wait_for(lambda: painter.size.value == size, f"the size {size}")

    def set_layout(name):
        subprocess.run(["setxkbmap", name], check=True,
                       env={**os.environ, **gimp.desktop.environment})

    set_layout("ru")
    try:
        gimp.desktop.press("Cyrillic_ka", "Cyrillic_hardsign")
        remove = dialog.find("radio button", "Remove")
        wait_for(lambda: remove.has("checked") and painter.size.value == 24, "R and ]")
    finally:
        set_layout("us")


@contextlib.contextmanager
def pens_eraser(display_name):
    """Adds a pointer that GTK takes for one by its name, and gives a function
    that clicks with it."""
    x11, xi, xtest = map(ctypes.CDLL, ["libX11.so.6", "libXi.so.6", "libXtst.so.6"])
    x11.XOpenDisplay.restype = ctypes.c_void_p
    display = ctypes.c_void_p(x11.XOpenDisplay(display_name.encode()))
    add_master, remove_master, floating = 1, 2, 2

    class NewMaster(ctypes.Structure):
        _fields_ = [("type", ctypes.c_int), ("name", ctypes.c_char_p),
                    ("send_core", ctypes.c_int), ("enable", ctypes.c_int)]

    def click(x, y):
        xtest.XTestFakeMotionEvent(display, 0, int(x), int(y), 0)
        for is_press in 1, 0:
            xtest.XTestFakeButtonEvent(display, 1, is_press, 0)
        x11.XSync(display, 0)

    change = NewMaster(add_master, b"eraser", 1, 1)
    xi.XIChangeHierarchy(display, ctypes.byref(change), 1)
    x11.XSync(display, 0)
    master = 8  # Xvfb's own devices end at 7.
    xi.XISetClientPointer(display, ctypes.c_ulong(0), master)
    try:
        yield click
    finally:
        change = (ctypes.c_int * 8)(remove_master, master, floating)
        xi.XIChangeHierarchy(display, change, 1)
        x11.XCloseDisplay(display)


def test_the_other_end_of_a_pen_erases(gimp):
    dialog, painter = open_matte(gimp)
    painter.paint("remove", ON_FACE, 16)
    dialog.expect(CASE.result(hints=painter.hints), steps=1.5)
    painter.choose("remove", 24)
    with pens_eraser(gimp.desktop.environment["DISPLAY"]) as click:
        click(*painter.on_screen(ON_FACE[0]))
        gimp.desktop.press("m")
        dialog.expect(CASE.result(), steps=1.5)
