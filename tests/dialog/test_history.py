"""Undo, and Repeat last with a guide, which both need GIMP's own window.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from dialog.desktop import wait_for
from dialog.examples import show_example
from harness import Flags, tools
from harness.examples import FACE, example
from reference import guided

REPEAT = """
    try:
        outcome = read(call("filter", layer, Gimp.RunMode.WITH_LAST_VALS))
    except Refused as refusal:
        outcome = str(refusal)
    outcome"""


def assert_one_undo_step(gimp, code, **values):
    before = gimp.run("snapshot(image)")
    gimp.run(f"{code}; Gimp.displays_flush()", **values)
    assert gimp.run("snapshot(image)") != before

    gimp.choose(next(item for item in gimp.menu("Edit").children
                     if item.name.startswith("Undo")))
    wait_for(lambda: gimp.run("snapshot(image)") == before, "the document as it was")


@pytest.mark.parametrize("tool", tools())
def test_every_output_is_one_undo_step(gimp, tool):
    case = example(tool)
    show_example(gimp, case)
    outputs = gimp.run("from gimp.scenes import outputs_of; outputs_of(tool)",
                       tool=tool)
    guide = "guide=image.get_layers()[-1], " * case.has(Flags.NEEDS_GUIDE)

    for values in [{"output": output} for output in outputs] or [{}]:
        assert_one_undo_step(gimp, f"call(tool, layer, {guide}**chosen)",
                             tool=tool, chosen=values)


def test_several_layers_are_one_undo_step(gimp):
    gimp.show(FACE)
    gimp.run("add_layer(image, pixels).get_id()")
    assert_one_undo_step(gimp, "call('filter', image.get_layers())")


def test_repeating_keeps_the_guide_until_it_is_gone(gimp):
    gimp.show(FACE, "float-non-linear")
    gimp.run("""
        other, guide = new_image(pixels[::-1])
        guide.set_name("Upside down")""")
    dialog = gimp.open_tool("filter")
    dialog.find("combo box", "Guide").choose("Upside down")
    dialog.find("spin button", "Radius").value = 3
    dialog.accept()

    assert np.abs(gimp.run(REPEAT) - guided(FACE, FACE[::-1], 3)).max() < 1e-4
    gimp.run("other.delete()")
    assert "guide was deleted, or its image was closed" in gimp.run(REPEAT)
    gimp.show(FACE)
    assert "guide was chosen for another image" in gimp.run(REPEAT)


@pytest.mark.parametrize("for_photos", ["New layer", "Replace"])
def test_replacing_a_mask_does_not_stick(gimp, for_photos):
    gimp.show(FACE, "float-non-linear")
    dialog = gimp.open_tool("filter")
    dialog.find("combo box", "Output").choose(for_photos)
    dialog.accept()

    gimp.show(FACE, "float-non-linear")
    gimp.run("add_mask(layer, pixels[..., 1]).get_id()")
    dialog = gimp.open_tool("filter")
    assert dialog.find("combo box", "Output").name == "Replace"
    dialog.accept()

    # Repeating is in place on a mask, and on a photo as the user chose.
    once = gimp.run("read(layer.get_mask())")
    gimp.run("call('filter', layer.get_mask(), Gimp.RunMode.WITH_LAST_VALS).get_id()")
    twice = gimp.run("read(layer.get_mask())")
    assert np.abs(twice - guided(once, FACE)).max() < 1e-4
    gimp.show(FACE, "float-non-linear")
    gimp.run(REPEAT)
    assert gimp.run("len(image.get_layers())") == 1 + (for_photos == "New layer")

    assert gimp.open_tool("filter").find("combo box", "Output").name == for_photos


def test_saving_a_masks_settings_does_not_save_its_output(gimp):
    gimp.show(FACE)
    gimp.run("add_mask(layer, pixels[..., 1]).get_id()")
    dialog = gimp.open_tool("filter")
    dialog.find("spin button", "Radius").value = 3
    dialog.find("button", "Save Settings").click()
    assert dialog.find("combo box", "Output").name == "Replace"
    dialog.accept()
    assert gimp.run("len(image.get_channels())") == 0

    gimp.show(FACE)
    dialog = gimp.open_tool("filter")
    assert dialog.find("combo box", "Output").name == "New layer"
    dialog.find("spin button", "Radius").value = 5
    dialog.find("button", "Load Saved Settings").click()
    assert dialog.find("spin button", "Radius").value == 3
    assert dialog.find("combo box", "Output").name == "New layer"
