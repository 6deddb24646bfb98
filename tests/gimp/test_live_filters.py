"""The operations in GIMP: merged, live, and kept in XCF files.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from pathlib import Path

import numpy as np
import pytest
from gi.repository import Gio

from gimp.documents import Gimp, add_layer, call, new_image, read, script_fu, write
from gimp.filters import add_filter, new_filter, set_values, visible
from harness import pages, photos, run
from harness.graphs import LIVE_DEFAULTS, LIVE_TOOLS, assert_same
from reference import guided

PHOTO = photos.sample("astronaut")[40:190, 160:330]

# Saved by version 1.0 in GIMP 3.0.4, and never to be saved again. Each layer is
# named after the tool that is live on it, with these values.
KEPT = Path(__file__).with_name("live-filters-1.0.xcf")
KEPT_VALUES = {
    "filter": {"radius": 5, "epsilon": 0.002, "guide-mode": "per-channel"},
    "enhance": {"radius": 6, "epsilon": 0.02, "amount": 2.5, "halo-free": False},
    "denoise": {"noise": 0.03, "luma": 0.75, "chroma": 1.5},
    "dehaze": {"strength": 0.55},
    "tone-map": {"compression": 0.35, "detail": 1.25, "saturation": 0.85},
}

# The same in the second format, which has more properties. Beside each layer is a
# plain one with what that release made of it.
KEPT_2 = Path(__file__).with_name("live-filters-format-2.xcf")
KEPT_2_VALUES = {
    "filter": {"radius": 3, "epsilon": 0.008, "window": "gaussian", "passes": 3},
    "enhance": {"radius": 4, "epsilon": 0.005, "amount": 3},
    "denoise": {"luma": 1.25, "hot-pixels": False},
    "dehaze": {"strength": 0.9, "keep-brightness": 0.5},
    "tone-map": {"compression": 0.45, "detail": 1.5},
}
KEPT_SKIN = Path(__file__).with_name("live-filter-skin.xcf")

every_tool = pytest.mark.parametrize("tool", LIVE_TOOLS)


def by_procedure(tool, layer, **values):
    """What the plug-in makes of a copy of the layer, with no live filters."""
    _, copy = new_image(read(layer))
    return read(call(tool, copy, **values))


def load(path):
    return Gimp.file_load(Gimp.RunMode.NONINTERACTIVE, Gio.File.new_for_path(str(path)))


def save(image, path):
    assert Gimp.file_save(Gimp.RunMode.NONINTERACTIVE, image,
                          Gio.File.new_for_path(str(path)))


def values_of(effect):
    config = effect.get_config()
    return {spec.name: config.get_property(spec.name)
            for spec in config.list_properties()}


@every_tool
def test_an_operation_has_its_procedures_arguments(tool):
    _, layer = new_image(PHOTO)
    config = Gimp.get_pdb().lookup_procedure(f"plug-in-guided-{tool}").create_config()
    names = [spec.name for spec in config.get_procedure().get_arguments()[3:]]
    for name, value in LIVE_DEFAULTS.get(tool, {}).items():
        config.set_property(name, value)

    assert list(values_of(add_filter(layer, f"guided:{tool}")).items()) == [
        (name, config.get_property(name))
        for name in names if name not in ("guide", "output", "preset")]


@every_tool
@pytest.mark.parametrize("pixels, precision", [
    (PHOTO, "float-non-linear"), (PHOTO, "float-linear"), (PHOTO, "u16-non-linear"),
    (PHOTO[..., 1], "float-non-linear"),
], ids=["float", "linear", "16 bits", "gray"])
def test_live_and_merged_filters_give_the_procedures_pixels(tool, pixels, precision):
    image, layer = new_image(pixels, precision)
    before = read(layer)
    wanted = read(call(tool, image.duplicate().get_layers()[0],
                       **LIVE_DEFAULTS.get(tool, {})))

    effect = add_filter(layer, f"guided:{tool}")
    assert_same(visible(image), wanted, tool)
    assert (read(layer) == before).all()

    effect.delete()
    layer.merge_filter(new_filter(layer, f"guided:{tool}"))
    assert_same(read(layer), wanted, tool)


@every_tool
@pytest.mark.parametrize("profile", ["rgb_adobe", "rgb_srgb_linear"])
def test_a_layer_with_a_profile_alpha_and_offsets(tool, profile):
    image, _ = new_image(PHOTO)
    layer = add_layer(image, np.dstack([PHOTO, PHOTO[::-1, :, 0]]), (-20, 30))
    image.set_color_profile(getattr(Gimp.ColorProfile, f"new_{profile}")())
    wanted = read(call(tool, layer))

    layer.merge_filter(new_filter(layer, f"guided:{tool}"))
    shown = wanted[..., 3] > 0
    assert_same(read(layer)[shown], wanted[shown], tool)


def test_gimp_shows_a_filter_only_the_selections_bounding_box():
    image, layer = new_image(PHOTO)
    image.select_rectangle(Gimp.ChannelOps.REPLACE, 30, 20, 60, 50)
    wanted = PHOTO.copy()
    wanted[20:70, 30:90] = guided(PHOTO[20:70, 30:90])

    layer.merge_filter(new_filter(layer, "guided:filter"))
    assert_same(read(layer), wanted)


def test_the_strips_of_a_large_layer_leave_no_seam():
    pixels = photos.enlarged(PHOTO[..., 1], 4300, 600)
    _, layer = new_image(pixels)
    wanted = by_procedure("filter", layer, radius=20)

    layer.merge_filter(new_filter(layer, "guided:filter", radius=20))
    assert_same(read(layer), wanted)


@every_tool
def test_a_live_filter_follows_painting(tool):
    image, layer = new_image(PHOTO / 2)
    add_filter(layer, f"guided:{tool}")
    visible(image)

    image.select_rectangle(Gimp.ChannelOps.REPLACE, 0, 0, 60, 126)
    layer.edit_fill(Gimp.FillType.WHITE)
    Gimp.Selection.none(image)
    assert_same(visible(image), by_procedure(tool, layer), tool)


def test_a_live_filter_can_be_edited_hidden_and_stacked():
    image, layer = new_image(PHOTO)
    effect = add_filter(layer, "guided:filter")
    visible(image)

    set_values(effect, radius=3, guide_mode="gray")
    once = guided(PHOTO, radius=3, guide_mode="gray")
    assert_same(visible(image), once)

    effect.set_visible(False)
    write(layer, PHOTO[::-1])
    assert_same(visible(image), PHOTO[::-1])

    effect.set_visible(True)
    add_filter(layer, "guided:filter", radius=5)
    assert_same(visible(image), guided(once[::-1], radius=5))


def test_the_joint_filter_merges_with_a_guide():
    image, layer = new_image(PHOTO)
    guide = add_layer(image, PHOTO[::-1])
    layer.merge_filter(new_filter(layer, "guided:joint-filter", guide, radius=4))
    assert_same(read(layer), guided(PHOTO, PHOTO[::-1], radius=4))


@pytest.mark.parametrize("verb, left_live", [("merge", 0), ("append", 1)])
def test_the_manuals_script(verb, left_live):
    image, layer = new_image(PHOTO)
    [recipe] = [block for block in pages.blocks("scheme")
                if block.heading == "Add a live filter"]
    script_fu(recipe.code.replace("append", verb))

    assert_same(visible(image), run("enhance", PHOTO, radius=6, amount=2.5), "enhance")
    assert len(layer.get_filters()) == left_live


@every_tool
def test_a_saved_filter_reopens_live_with_the_same_pixels(tool, tmp_path):
    image, layer = new_image(PHOTO)
    effect = add_filter(layer, f"guided:{tool}", **KEPT_VALUES.get(tool, {"amount": 1}))
    save(image, tmp_path / "live.xcf")

    reopened = load(tmp_path / "live.xcf")
    [again] = reopened.get_layers()[0].get_filters()
    assert again.get_operation_name() == f"guided:{tool}"
    assert values_of(again) == pytest.approx(values_of(effect))
    assert_same(visible(reopened), visible(image))


def reopened_with_only(tool, path, values):
    image = load(path)
    for each in image.get_layers():
        each.set_visible(each.get_name() == tool)
    [effect] = image.get_layer_by_name(tool).get_filters()

    assert effect.get_operation_name() == f"guided:{tool}"
    assert {name: values_of(effect)[name] for name in values} == pytest.approx(values)
    return image


@pytest.mark.parametrize("tool, values", KEPT_VALUES.items())
def test_a_file_from_version_1_0_still_opens(tool, values):
    image = reopened_with_only(tool, KEPT, values)
    layer = image.get_layer_by_name(tool)
    assert_same(visible(image), by_procedure(tool, layer, **values), tool)


@pytest.mark.parametrize("tool, path, values", [
    *[(tool, KEPT_2, values) for tool, values in KEPT_2_VALUES.items()],
    ("skin", KEPT_SKIN, {"amount": 0.9, "keep-pores": 0.6})])
def test_a_file_in_the_second_format_keeps_its_look(tool, path, values):
    image = reopened_with_only(tool, path, values)
    before, look = (read(image.get_layer_by_name(name))
                    for name in (tool, f"{tool}, as it looked"))
    assert np.abs(look - before).max() > 0.05
    assert np.abs(visible(image)[..., :3] - look[..., :3]).max() < 1.5 / 255
