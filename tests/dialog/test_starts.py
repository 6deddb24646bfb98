"""A cut-out from strokes alone, and from Select All.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np

from dialog.desktop import wait_for
from dialog.painting import Painter
from harness import run
from harness.examples import in_bytes

ROWS, COLUMNS = np.indices((120, 140))
BALL = np.hypot(COLUMNS - 70, ROWS - 60) < 36
PHOTO = in_bytes(np.where(BALL[..., None], [0.8, 0.4, 0.1], [0.2, 0.4, 0.7])
                 + np.random.default_rng(1).normal(0, 0.02, (120, 140, 3)))


def assert_is_the_ball(matte):
    assert np.abs(matte - BALL).sum() < 0.05 * BALL.sum()


def test_with_nothing_selected_the_subject_grows_from_keep(gimp):
    gimp.show(PHOTO, "float-non-linear")
    dialog = gimp.open_tool("refine-edge")
    ok = dialog.find("button", "OK")

    def expect_the_photo_and_advice():
        dialog.expect(PHOTO)
        dialog.says("Paint over the subject with Keep")
        assert not ok.has("sensitive")
        assert not any("Nothing is selected" in text for text in dialog.texts())

    expect_the_photo_and_advice()
    assert dialog.find("radio button", "Keep").has("checked")

    painter = Painter(dialog, PHOTO.shape)
    painter.paint("keep", [(56, 56), (84, 64)], 8)
    gimp.desktop.press("a")
    matte = run("refine-edge", PHOTO, 0 * np.float32(BALL), hints=painter.hints,
                want="matte")
    assert_is_the_ball(matte)
    dialog.expect(matte, steps=1.5)

    gimp.desktop.press("ctrl+z")
    expect_the_photo_and_advice()
    gimp.desktop.press("ctrl+y")
    wait_for(lambda: ok.has("sensitive"), "a subject")
    dialog.find("combo box", "Output").choose("Layer mask")
    dialog.accept()
    assert np.abs(gimp.run("read(layer.get_mask())") - matte).max() < 1e-3

    dialog = gimp.open_tool("refine-edge")
    dialog.says("are back")
    dialog.expect(matte, steps=1.5)


def test_a_script_needs_only_hints(gimp):
    hints = np.zeros((120, 140, 4))
    hints[56:64, 56:84] = 1
    gimp.show(PHOTO)
    assert_is_the_ball(gimp.run(
        "read(call('refine-edge', layer, hints=add_layer(image, hints)))", hints=hints))


def test_select_all_is_a_box(gimp):
    gimp.show(PHOTO)
    gimp.run("Gimp.Selection.all(image)")
    gimp.open_tool("refine-edge").accept()
    assert_is_the_ball(gimp.run("read(image.get_selection())"))
