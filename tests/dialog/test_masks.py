"""Snapping a mask to its photo, and picking the skin's color.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np

from dialog.desktop import wait_for
from harness import run
from harness.examples import FACE
from reference import guided
from reference.guided_filter import decode, encode

ROWS, COLUMNS = np.indices(FACE.shape[:2])
PAINT = np.float32(0.4 * (np.hypot(COLUMNS - 68, ROWS - 52) < 34))
SNAPPED = guided(PAINT, FACE).clip(0, 1)[..., None]


def test_the_mask_of_a_fill_follows_the_photo_below_and_is_seen_at_work(gimp):
    gimp.show(FACE, "float-linear")
    gimp.run("fill = add_layer(image, white); add_mask(fill, paint); "
             "image.set_selected_layers([fill]); fill.set_edit_mask(True)",
             white=np.ones_like(FACE), paint=PAINT)
    dialog = gimp.open_tool("filter")

    assert dialog.find("combo box", "Guide").name == "Photo"
    dialog.expect(encode(SNAPPED + (1 - SNAPPED) * decode(FACE)), steps=1.5)

    dialog.find("combo box", "Show").choose("Overlay")
    veiled = 0.7 * (1 - SNAPPED)
    red = decode(np.array([0.8, 0, 0.1]))
    dialog.expect(encode((1 - veiled) * decode(FACE) + veiled * red), steps=1.5)
    dialog.cancel()


def test_a_click_picks_the_skins_color(gimp):
    gimp.show(FACE)
    dialog = gimp.open_tool("skin")
    dialog.find("check box", "Show skin mask").click()
    found = run("skin", FACE, show_mask=True)
    dialog.expect(found, steps=2)

    box = np.array(dialog.canvas.box)
    origin = box[:2] + np.floor((box[2:] - FACE.shape[1::-1]) / 2 + 0.5)
    dialog.find("toggle button", "Pick skin color").click()
    gimp.desktop.xdotool("mousemove", *np.int32(origin + (125, 30)), "click", 1)
    gimp.desktop.xdotool("mousemove", 0, 0)
    forget = dialog.find("button", "Find the skin")
    wait_for(lambda: forget.has("sensitive"), "the color to be picked")

    wall = dict(zip(("skin_red", "skin_green", "skin_blue"),
                    FACE[27:34, 122:129].mean(axis=(0, 1))))
    picked = run("skin", FACE, show_mask=True, **wall)
    assert np.abs(picked - found).max() > 0.2
    dialog.expect(picked, steps=2)
    forget.click()
    dialog.expect(found, steps=2)
    dialog.cancel()


def test_ok_retouches_while_the_mask_shows_and_the_next_photo_starts_anew(gimp):
    gimp.show(FACE, "float-non-linear")
    dialog = gimp.open_tool("skin")
    dialog.find("check box", "Show skin mask").click()
    color = {"skin_red": 0.85, "skin_green": 0.7, "skin_blue": 0.6}
    for name, value in color.items():
        dialog.reveal("spin button", name.replace("_", " ").capitalize()).value = value
    dialog.accept()
    result = gimp.run("read(image.get_layers()[0])")[..., :3]
    assert np.abs(result - run("skin", FACE, **color)).max() < 1 / 255
    assert np.abs(result - FACE).max() > 0.02

    gimp.show(FACE)
    dialog = gimp.open_tool("skin")
    assert not dialog.find("check box", "Show skin mask").has("checked")
    assert not dialog.find("button", "Find the skin").has("sensitive")
    dialog.cancel()
