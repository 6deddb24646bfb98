"""The brushes of Refine Edge and Matte, worked with the real pointer and keys.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import signal

import numpy as np
import pytest
from scipy import ndimage

from dialog.desktop import wait_for
from dialog.driver import Gimp
from dialog.examples import show_example
from dialog.painting import KEYS, Painter, covered, find_question
from harness import photos
from harness.examples import FACE, example

CASE = example("refine-edge")
BESIDE_HEAD, ON_FACE = [(12, 20), (20, 60)], [(66, 50)]


def open_matte(gimp, case=CASE):
    show_example(gimp, case)
    dialog = gimp.open_tool(case.tool)
    dialog.find("combo box", "Show").choose("Matte alone")
    return dialog, Painter(dialog, case.image.shape)


def check_result(gimp, painter, case=CASE):
    """OK gives what a script would get from the same hints, and obeys them."""
    painter.dialog.accept()
    result = gimp.run("read(image.get_selection())")
    value, alpha = np.moveaxis(painter.hints, 2, 0)
    pinned = (alpha == 1) & (value != 0.5)

    assert np.abs(case.result() - value)[pinned].max() > 0.9
    assert np.array_equal(result[pinned], value[pinned])
    assert np.abs(result - case.result(hints=painter.hints)).max() < 1e-3


@pytest.mark.parametrize("tool", ["refine-edge", "matte"])
def test_the_preview_follows_each_stroke(gimp, tool):
    case = example(tool)
    dialog, painter = open_matte(gimp, case)

    for stroke in [("keep", BESIDE_HEAD, 12), ("remove", ON_FACE, 16),
                   ("hair", [(40, 20), (70, 10), (100, 24)], 14),
                   ("eraser", [(2, 40), (30, 40)], 8)]:
        painter.paint(*stroke)
        dialog.expect(case.result(hints=painter.hints), steps=1.5)
    check_result(gimp, painter, case)


@pytest.mark.parametrize("seed", [1, 2])
def test_any_strokes_cover_what_they_should(gimp, seed):
    """They cross, and run off the photo."""
    random = np.random.default_rng(seed)
    _, painter = open_matte(gimp)

    for brush in [*random.choice(list(KEYS), 5), "keep"]:
        points = random.integers(-2, 16, (random.integers(1, 5), 2)) * 10 + 1
        painter.paint(brush, points.tolist(), 2 * int(random.integers(1, 12)))
    check_result(gimp, painter)


def test_a_quick_stroke_keeps_its_corners_while_the_dialog_is_busy(gimp):
    dialog, painter = open_matte(gimp)
    points = [(10, 10), (60, 12), (20, 60), (120, 100), (130, 20)]
    painter.choose("keep", 6)
    places = [painter.on_screen(point) for point in points]
    os.kill(dialog.process, signal.SIGSTOP)
    try:
        painter.drag(places)
        gimp.desktop.xdotool("mouseup", 1)
    finally:
        os.kill(dialog.process, signal.SIGCONT)
    painter.leave()
    painter.note("keep", points, 6)
    dialog.expect(CASE.result(hints=painter.hints), steps=1.5)


def test_a_matte_starts_from_a_plain_lasso(gimp):
    case = example("matte")
    case.guide = CASE.guide
    dialog, painter = open_matte(gimp, case)
    dialog.expect(case.guide)

    painter.paint("hair", [(44, 34), (66, 20), (92, 34)], 24)
    matte = case.result(hints=painter.hints)
    assert np.abs(matte - case.guide).sum() > 50
    dialog.expect(matte, steps=1.5)


def test_the_stroke_and_the_outline_show_at_once(gimp):
    dialog, painter = open_matte(gimp)
    before = CASE.result()
    dialog.expect(before, steps=1.5)

    def changed():
        return np.abs(dialog.picture(FACE) - before[..., None]).max(axis=2) > 0.3

    def is_outlined(size):
        ring = covered(FACE.shape, [(20, 96)], size + 1)
        ring &= ~covered(FACE.shape, [(20, 96)], size - 1)
        beyond = ~covered(FACE.shape, [(20, 96)], size + 16)
        return changed()[ring].mean() > 0.9 and not changed()[beyond].any()

    painter.choose("keep", 20)
    gimp.desktop.xdotool("mousemove", *painter.on_screen((20, 96)))
    wait_for(lambda: is_outlined(20), "the outline")
    gimp.desktop.press("bracketright", "bracketright")
    wait_for(lambda: is_outlined(29), "a larger outline")
    gimp.desktop.press("bracketleft")
    wait_for(lambda: painter.size.value == 24, "a smaller brush")

    line = [(20, 96), (14, 20)]
    painter.press_and_move(line)
    wait_for(lambda: changed()[covered(FACE.shape, line, 18)].mean() > 0.9,
             "the stroke, while the button is down")
    gimp.desktop.xdotool("mouseup", 1)
    painter.leave()
    painter.note("keep", line, 24)
    dialog.expect(CASE.result(hints=painter.hints), steps=1.5)

    def is_green():
        red, green, _ = dialog.picture(FACE)[60, 17]
        return green > red + 0.2

    for key, shows in ("s", True), ("s", False), ("e", True):
        gimp.desktop.press(key)
        wait_for(lambda: is_green() == shows, f"what {key} does to the strokes")


def test_undo_redo_and_clear(gimp):
    dialog, painter = open_matte(gimp)
    undo, redo, clear = (dialog.find("button", name)
                         for name in ("Undo", "Redo", "Clear"))
    assert not any(button.has("sensitive") for button in (undo, redo, clear))

    states = [painter.hints]
    for stroke in ("keep", BESIDE_HEAD, 12), ("remove", ON_FACE, 16):
        painter.paint(*stroke)
        states.append(painter.hints)

    def expect(step):
        dialog.expect(CASE.result(hints=states[step]), steps=1.5)

    for action, step in [("ctrl+z", 1), (undo, 0), ("ctrl+y", 1), ("ctrl+shift+z", 2),
                         (clear, 0), (undo, 2), (undo, 1), (redo, 2), (undo, 1)]:
        gimp.desktop.press(action) if isinstance(action, str) else action.click()
        expect(step)

    painter.hints = states[1]
    painter.paint("keep", [(125, 100)], 10)
    assert not redo.has("sensitive")
    check_result(gimp, painter)


def test_x_swaps_brushes_and_shift_draws_a_line(gimp):
    dialog, painter = open_matte(gimp)
    painter.paint("remove", ON_FACE, 10)
    painter.choose("remove")
    gimp.desktop.press("x")
    gimp.desktop.xdotool("mousemove", *painter.on_screen((10, 100)),
                         "keydown", "shift", "click", 1, "keyup", "shift")
    painter.leave()
    painter.note("keep", [*ON_FACE, (10, 100)], 10)
    dialog.expect(CASE.result(hints=painter.hints), steps=1.5)
    check_result(gimp, painter)


def test_panning_and_zooming_with_a_brush(gimp):
    case = example("refine-edge", photos.enlarged(FACE, 700, 600))
    dialog, painter = open_matte(gimp, case)
    xdotool = gimp.desktop.xdotool
    dialog.find("button", "1:1").click()
    painter.choose("keep")

    gimp.desktop.press("Tab")
    xdotool("mousemove", *dialog.canvas.middle, "keydown", "ctrl", "click", 4,
            "click", 4, "keyup", "ctrl")
    dialog.says("200%")

    # Pushed into the top left corner, the photo is in a place that is known.
    x, y, width, height = dialog.canvas.box
    start, end = (x + 5, y + 5), (x + width - 5, y + height - 5)
    for step in [("mousemove", *start), ("mousedown", 2), ("mousemove", *end),
                 ("mouseup", 2), ("keydown", "space"),
                 ("mousemove", end[0] - 40, end[1]), ("mousedown", 1),
                 ("mousemove", end[0] - 40, end[1] - 60), ("mouseup", 1),
                 ("keyup", "space")]:
        xdotool(*step)
        dialog.says("200%")

    painter.on_screen = lambda point: (x + 2 * point[0] - 40, y + 2 * point[1] - 60)
    painter.paint("keep", [(40, 50), (90, 120)], 20)
    check_result(gimp, painter, case)


def test_painting_on_a_dense_screen():
    """The photo opens at twice its size, and strokes lie between its pixels."""
    with Gimp(module=False, GDK_SCALE="2") as gimp:
        show_example(gimp, CASE)
        dialog = gimp.open_tool("refine-edge")
        gimp.desktop.xdotool("getactivewindow", "windowmove", "--sync", 0, 0)
        dialog.says("200%")
        dialog.find("combo box", "Show").choose("Matte alone")

        def find_corner():
            black = ndimage.minimum_filter(gimp.desktop.grab().max(axis=2) == 0, 31)
            labels, _ = ndimage.label(black)
            return next(((columns.start - 15, rows.start - 15)
                         for rows, columns in ndimage.find_objects(labels)
                         if columns.stop - columns.start + 30 == 280), None)

        # Widgets tell their places only to the nearest two pixels.
        corner = wait_for(find_corner, "the matte")
        painter = Painter(dialog, FACE.shape)
        painter.on_screen = lambda point: np.int32(2 * np.array(point) + corner)
        painter.paint("keep", [(12.5, 20), (20, 60.5)], 12)
        check_result(gimp, painter)
        assert gimp.complaints() == []


@pytest.mark.parametrize("way", ["button", "Escape", "alt+F4"])
def test_cancel_asks_before_it_discards_strokes(gimp, way):
    dialog, painter = open_matte(gimp)
    before = gimp.run("snapshot(image)")
    painter.paint("keep", BESIDE_HEAD, 12)

    def answer(label):
        wait_for(lambda: dialog.has("active"), "the dialog")
        if way == "button":
            gimp.desktop.xdotool("mousemove", *dialog.find("button", "Cancel").middle,
                                 "click", 1)
        else:
            gimp.desktop.press(way)
        wait_for(find_question, "the question").find("button", label).click()

    answer("Back to the Dialog")
    dialog.expect(CASE.result(hints=painter.hints), steps=1.5)
    answer("Discard Strokes")
    dialog.wait_until_gone()
    assert gimp.run("snapshot(image)") == before
