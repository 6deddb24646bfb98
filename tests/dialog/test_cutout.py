"""What comes before and after the dialog of a cut-out.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from scipy import ndimage

from dialog.desktop import wait_for
from dialog.examples import show_example
from harness.examples import FACE, example
from harness.hair import hairy_disc

CASE = example("refine-edge")
STATE = """([each.get_visible() for each in image.get_layers()],
            Gimp.Selection.is_empty(image), len(image.get_channels()))"""


def choices(dialog):
    return [dialog.reveal("combo box", name).name for name in ("Method", "Output")]


@pytest.mark.parametrize("tool", ["refine-edge", "matte"])
def test_a_new_layer_is_revealed_in_one_undo_step(gimp, tool):
    gimp.show(FACE)
    gimp.run("select(image, rough)" if tool == "refine-edge" else
             "add_channel(image, rough, 'Qmask'); image.set_selected_layers([layer])",
             rough=example(tool).guide)
    before = gimp.run(STATE), gimp.run("snapshot(image)")

    dialog = gimp.open_tool(tool)
    dialog.find("combo box", "Output").choose("New layer with mask")
    dialog.accept()
    assert gimp.run(STATE) == ([True, False], True, 0)

    gimp.choose(next(item for item in gimp.menu("Edit").children
                     if item.name.startswith("Undo")))
    wait_for(lambda: (gimp.run(STATE), gimp.run("snapshot(image)")) == before,
             "the document as it was")


def test_a_script_leaves_the_photo_and_the_selection(gimp):
    show_example(gimp, CASE)
    gimp.run("call('refine-edge', layer, output='new-layer').get_id()")
    assert gimp.run(STATE) == ([True, True], False, 0)


def test_a_layers_mask_is_refined_in_place_and_then_kept(gimp):
    gimp.show(FACE, "float-non-linear")
    gimp.run("add_mask(layer, rough).get_id()", rough=CASE.guide)
    dialog = gimp.open_tool("refine-edge")
    assert choices(dialog) == ["Matting", "Layer mask"]
    dialog.cancel()

    gimp.run("call('refine-edge', layer, output='mask').get_id()")
    dialog = gimp.open_tool("refine-edge")
    assert choices(dialog) == ["Keep the mask", "Layer mask"]
    dialog.says("looks finished")
    dialog.accept()
    assert np.abs(gimp.run("read(layer.get_mask())") - CASE.result()).max() < 1e-3

    show_example(gimp, CASE)
    assert choices(gimp.open_tool("refine-edge")) == ["Matting", "Selection"]


def test_a_refined_selection_is_finished_until_another_is_drawn(gimp):
    """It is of the background, so its bounds never change."""
    gimp.show(FACE)
    gimp.run("select(image, rough)", rough=1 - CASE.guide)
    gimp.open_tool("refine-edge").accept()
    dialog = gimp.open_tool("refine-edge")
    assert choices(dialog)[0] == "Keep the mask"
    dialog.cancel()

    gimp.run("select(image, rough)")
    assert choices(gimp.open_tool("refine-edge"))[0] == "Matting"


def test_a_finished_mask_from_elsewhere_stays_as_it_is(gimp):
    matte = ndimage.gaussian_filter(hairy_disc(300, 300, 90, 40), 0.5)
    gimp.show(np.dstack([matte] * 3), "float-non-linear")
    gimp.run("add_mask(layer, matte).get_id()", matte=matte)
    gimp.open_tool("refine-edge").accept()
    assert np.abs(gimp.run("read(layer.get_mask())") - matte).max() < 1e-3


def test_a_finished_selection_is_not_feathered_again(gimp):
    show_example(gimp, CASE)
    dialog = gimp.open_tool("refine-edge")
    dialog.find("spin button", "Feather").value = 3
    dialog.find("check box", "Invert subject").click()
    dialog.accept()

    gimp.open_tool("refine-edge").accept()
    result = gimp.run("read(image.get_selection())")
    assert np.abs(result - CASE.result(feather=3, invert=True)).max() < 1e-3


@pytest.mark.parametrize("tool, label", [("refine-edge", "Radius"),
                                         ("denoise", "Noise")])
def test_what_was_typed_for_auto_stays_with_its_photo(gimp, tool, label):
    def open_tool():
        dialog = gimp.open_tool(tool)
        dialog.settle()
        return dialog, dialog.reveal("spin button", label)

    show_example(gimp, example(tool))
    dialog, slider = open_tool()
    slider.value = 600
    dialog.accept()
    dialog, _ = open_tool()
    assert not dialog.find("check box", "Auto").has("checked")
    dialog.cancel()

    show_example(gimp, example(tool))
    assert open_tool()[0].find("check box", "Auto").has("checked")
