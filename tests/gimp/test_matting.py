"""Refine Edge and Matte from Trimap, from every source to every output.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from gimp.documents import (Gegl, Gimp, add_channel, add_layer, add_mask, call,
                            new_image, read, select, snapshot)
from harness import Refused, run
from harness.examples import example
from harness.scores import largest_difference

ARGUMENTS = {"refine-edge": "mask", "matte": "trimap"}
both_tools = pytest.mark.parametrize("tool", ARGUMENTS)


def provide(source, tool, layer, rough):
    """Puts the rough mask there, and returns the arguments for call()."""
    image = layer.get_image()
    if source == "selection":
        select(image, rough)
        return {"drawables": layer}
    if source == "quick mask":
        return {"drawables": add_channel(image, rough, "Qmask")}
    if source == "mask being painted":
        return {"drawables": add_mask(layer, rough)}

    drawable = {"mask": lambda: add_mask(layer, rough),
                "channel": lambda: add_channel(image, rough),
                "layer": lambda: add_layer(image, np.dstack([rough] * 3), name="Rough")}
    return {"drawables": layer, ARGUMENTS[tool]: drawable[source]()}


def holder_of(output, result, layer):
    """Checks that `result` is what `output` names, and finds the matte in it."""
    image = layer.get_image()
    if output == "selection":
        return image.get_selection()
    if output == "new-layer":
        assert result != layer and result in image.get_layers()
        assert np.array_equal(read(result)[..., :3], read(layer))
        return result.get_mask()
    assert result in ([layer.get_mask()] if output == "mask" else image.get_channels())
    return result


@both_tools
@pytest.mark.parametrize("output", ["selection", "mask", "channel", "new-layer"])
@pytest.mark.parametrize("source", [
    "selection", "quick mask", "mask being painted", "mask", "channel", "layer"])
def test_every_source_to_every_output(tool, source, output):
    case = example(tool)
    _, layer = new_image(case.image)
    result = call(tool, output=output, **provide(source, tool, layer, case.guide))

    holder = holder_of(output, result, layer)
    assert largest_difference(read(holder), case.result()) < 1e-3
    assert np.array_equal(read(layer), case.image)


def test_the_layers_mask_stands_in_for_an_empty_selection():
    case = example("refine-edge")
    image, layer = new_image(case.image)
    add_mask(layer, case.guide)
    call("refine-edge", layer)
    assert largest_difference(read(image.get_selection()), case.result()) < 1e-3


def test_gray_painted_in_quick_mask_is_all_that_matte_needs():
    case = example("matte")
    image, layer = new_image(case.image, "u8-non-linear")
    quick_mask = add_channel(image, case.guide == 1, "Qmask")
    select(image, (case.guide > 0) & (case.guide < 1))
    Gimp.context_set_foreground(Gegl.Color.new("gray"))
    quick_mask.edit_fill(Gimp.FillType.FOREGROUND)
    Gimp.Selection.none(image)

    call("matte", quick_mask)
    assert largest_difference(read(image.get_selection()), case.result()) < 1 / 255


@both_tools
@pytest.mark.parametrize("output", ["selection", "mask"])
def test_decontaminating_gives_a_new_layer_and_spares_the_source(tool, output):
    case = example(tool)
    image, layer = new_image(case.image)
    select(image, case.guide)
    result = call(tool, layer, decontaminate=True, output=output)

    pixels, matte = run(tool, case.image, case.guide, want=("pixels", "matte"))
    assert largest_difference(pixels, case.image) > 0.1
    assert largest_difference(read(result)[..., :3], pixels) < 1e-3
    assert largest_difference(read(result.get_mask()), matte) < 1e-3
    assert np.array_equal(read(layer), case.image) and not layer.get_mask()


@both_tools
def test_a_layer_with_offsets_lines_up_with_the_selection(tool):
    case = example(tool)
    image, _ = new_image(np.zeros((150, 200, 3)))
    layer = add_layer(image, case.image, (40, 20))
    padding = ((20, 10), (40, 20))
    select(image, np.pad(case.guide, padding))
    call(tool, layer)
    expected = np.pad(case.result(), padding)
    assert largest_difference(read(image.get_selection()), expected) < 1e-3


@pytest.mark.parametrize("tool, selected", [
    ("refine-edge", "nothing"), ("refine-edge", "beside the layer"),
    ("matte", "nothing"), ("matte", "everything"), ("matte", "beside the layer")])
def test_with_no_edge_the_message_says_what_to_select(tool, selected):
    image, _ = new_image(np.zeros((130, 300, 3)))
    layer = add_layer(image, example(tool).image)
    if selected == "everything":
        Gimp.Selection.all(image)
    elif selected == "beside the layer":
        image.select_rectangle(Gimp.ChannelOps.REPLACE, 200, 10, 50, 50)

    before = snapshot(image)
    with pytest.raises(Refused, match="select"):
        call(tool, layer)
    assert snapshot(image) == before


@pytest.mark.parametrize("tool, values", [
    *((tool, values) for tool in ARGUMENTS for values in [
        {"feather": 2.0}, {"contrast": 60.0}, {"shift_edge": -40.0}]),
    ("refine-edge", {"method": "none"}),
], ids=str)
def test_an_adjustment_reaches_the_tool(tool, values):
    case = example(tool)
    image, layer = new_image(case.image)
    select(image, case.guide)
    expected = case.result(**values)
    assert largest_difference(expected, case.result()) > 0.05
    assert largest_difference(read(call(tool, layer, **values)), expected) < 1e-3


@pytest.mark.parametrize("tool, values", [
    ("matte", {}), ("refine-edge", {"method": "none"})])
def test_smoothing_takes_the_teeth_off_a_selection(tool, values):
    rows, columns = np.indices((90, 120))
    image, layer = new_image(np.zeros((90, 120, 3)))
    select(image, columns >= 58 + 4 * (rows // 5 % 2))
    result = read(call(tool, layer, smooth=100.0, **values))
    assert np.abs(result[20:70].sum(axis=1) - 60).max() < 0.5
