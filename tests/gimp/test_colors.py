"""Every tool on every precision, base type and kind of profile.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from gi.repository import Gio

from gimp.documents import Gegl, Gimp, new_image, read
from gimp.scenes import Scene, every_tool, guided_tools, tools_that, tools_without
from harness import Flags, flags
from harness.examples import FACE
from harness.scores import largest_difference, psnr

# Half a step, as seen in R′G′B′ where steps are widest, and the tool's share.
PRECISIONS = {
    "u8-non-linear": (255, 0.003), "u8-linear": (255, 0.027),
    "u16-non-linear": (65535, 0.001), "u16-linear": (65535, 0.001),
    "u32-linear": (2**32 - 1, 0.001),
    "half-non-linear": (0, 0.002), "half-linear": (0, 0.002),
    "float-linear": (0, 0.001), "float-perceptual": (0, 0.001),
    "double-non-linear": (0, 0.001),
}


def profile_named(name):
    if name == "ProPhoto":
        return Gimp.ColorProfile.new_from_file(
            Gio.File.new_for_path("/usr/share/color/icc/colord/ProPhotoRGB.icc"))
    return getattr(Gimp.ColorProfile, f"new_{name}")()


def stored_floats(drawable):
    """Unlike read(), this does not convert to sRGB."""
    buffer = drawable.get_buffer()
    data = buffer.get(buffer.get_extent(), 1.0, None, Gegl.AbyssPolicy.NONE)
    return np.frombuffer(data, np.float32).reshape(read(drawable).shape)


@every_tool
@pytest.mark.parametrize("precision", PRECISIONS)
def test_precisions(tool, precision):
    scene = Scene(tool, precision=precision)
    case = scene.case
    steps, tolerance = PRECISIONS[precision]
    case.image = read(scene.layer)
    if scene.guide:
        stored = read(scene.guide)
        case.guide = stored[..., 0] if case.guide.ndim == 2 else stored

    expected = case.result(steps=steps)
    expected = np.clip(expected, 0, 1) if steps else expected
    assert largest_difference(read(scene.holder(scene.run())), expected) < tolerance


@every_tool
@pytest.mark.parametrize("kind", ["gray", "gray with alpha", "RGBA"])
def test_base_types(tool, kind):
    scene = Scene(tool, FACE if kind == "RGBA" else FACE[..., 1], alpha=kind != "gray")
    scene.assert_result(scene.run())


profiles = pytest.mark.parametrize("name",
                                   ["rgb_adobe", "ProPhoto", "d50_gray_lab_trc"])


@tools_without(Flags.LINEAR)
@profiles
def test_values_are_read_in_the_image_s_own_space(tool, name):
    scene = Scene(tool, FACE[..., 1] if "gray" in name else FACE)
    scene.image.set_color_profile(profile_named(name))
    assert psnr(stored_floats(scene.holder(scene.run())), scene.case.result()) > 60


@tools_that(lambda tool: flags(tool) & Flags.LINEAR)
@profiles
def test_the_same_light_gives_the_same_look_in_any_space(tool, name):
    scene = Scene(tool, FACE[..., 1] if "gray" in name else FACE)
    scene.image.convert_color_profile(
        profile_named(name), Gimp.ColorRenderingIntent.RELATIVE_COLORIMETRIC, False)
    assert psnr(read(scene.run()), scene.case.result()) > 40


@every_tool
def test_a_linear_profile_gives_the_same_look(tool):
    scene = Scene(tool, precision="float-linear")
    scene.image.set_color_profile(profile_named("rgb_srgb_linear"))
    assert psnr(read(scene.holder(scene.run())), scene.case.result()) > 55


@guided_tools
@pytest.mark.parametrize("kind", ["profile", "precision", "gray", "indexed"])
def test_a_guide_in_another_kind_of_image(tool, kind):
    scene = Scene(tool)
    case = scene.case
    if kind == "gray" and case.guide.ndim == 3:
        case.guide = case.guide[..., 1]
    colors = case.guide if kind == "gray" else read(scene.guide)
    other, scene.guide = new_image(
        colors, "u8-non-linear" if kind == "indexed" else "u16-linear")

    if kind == "profile":
        other.convert_precision(Gimp.Precision.FLOAT_NON_LINEAR)
        other.convert_color_profile(profile_named("rgb_adobe"),
                                    Gimp.ColorRenderingIntent.RELATIVE_COLORIMETRIC, 0)
    if kind == "indexed":
        other.convert_indexed(0, Gimp.ConvertPaletteType.GENERATE, 200, 0, 0, "")
        if case.has(Flags.STRETCHES):
            return scene.assert_refused("indexed")
        case.guide = read(scene.guide)[..., 0 if case.guide.ndim == 2 else slice(3)]

    result = scene.holder(scene.run())
    assert result.get_image() == (other if case.has(Flags.STRETCHES) else scene.image)
    if case.has(Flags.STRETCHES) and kind == "gray":
        assert psnr(read(result), case.result()[..., 1]) > 25
    else:
        assert psnr(read(result), case.result()) > 38


@tools_without(Flags.TAKES_LABELS)
def test_an_indexed_image_is_refused_with_the_way_out(tool):
    scene = Scene(tool, precision="u8-non-linear")
    scene.image.convert_indexed(0, Gimp.ConvertPaletteType.GENERATE, 64, 0, 0, "")
    scene.assert_refused("indexed.*Mode > RGB")
