"""What the preview shows, read back from the screen.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms

from dialog.desktop import wait_for
from dialog.driver import Gimp
from harness import photos, run
from harness.examples import FACE
from reference import guided
from reference.guided_filter import decode, encode

PROFILES = Path("/usr/share/color/icc/colord")


def test_split_and_original(gimp):
    gimp.show(FACE)
    dialog = gimp.open_tool("filter")
    x, y = dialog.canvas.middle
    after = guided(FACE)

    def split_at(column):
        expected = np.hstack([FACE[:, :column], after[:, column:]])
        expected[:, column - 14:column + 15] = np.nan
        return expected

    dialog.find("check box", "Split view").click()
    dialog.expect(split_at(70))
    gimp.desktop.drag((x, y), (x + 40, y))
    dialog.expect(split_at(110))

    gimp.desktop.xdotool("mousedown", 3)
    dialog.expect(FACE)
    gimp.desktop.xdotool("mouseup", 3, "mousemove", 0, 0)
    gimp.desktop.press("shift+Left")
    dialog.expect(split_at(62))

    dialog.find("combo box", "Show").choose("Original")
    dialog.expect(np.where(np.isnan(split_at(62)), np.nan, FACE))
    dialog.cancel()

    gimp.open_tool("filter").expect(split_at(70))


def test_fit_pan_and_zoom(gimp):
    photo = photos.enlarged(FACE, 1800, 1400)
    gimp.show(photo)
    dialog = gimp.open_tool("filter")
    _, _, width, height = dialog.canvas.box
    middle = dialog.canvas.middle

    def final_pixels(left, top, size=100):
        around = photo[top - 16:top + size + 16, left - 16:left + size + 16]
        return guided(around)[16:-16, 16:-16]

    dialog.settle()
    dialog.says(f"{100 * height / 1400:.0f}%")
    dialog.says("exact result")
    wait_for(lambda: np.allclose(
        dialog.picture(np.empty((height, round(1800 * height / 1400)))).mean((0, 1)),
        photo.mean((0, 1)), atol=0.005), "the whole photo")

    # In a window of odd size, the middle is half a pixel off.
    left, top = 850 + width % 2, 650 + height % 2
    dialog.find("button", "1:1").click()
    dialog.expect(final_pixels(left, top))

    gimp.desktop.drag(middle, (middle[0] + 200, middle[1] - 150))
    gimp.desktop.press("Right")
    dialog.expect(final_pixels(left - 200 + 48, top + 150))

    gimp.desktop.xdotool("click", 4)
    dialog.says("150%")
    gimp.desktop.press("minus", "minus")
    dialog.says("67%")
    gimp.desktop.xdotool("mousemove", 0, 0, "key", "0")
    dialog.says("exact result")

    # A key zooms around the pointer, here into the photo's top left corner.
    x, y, _, _ = dialog.canvas.box
    gimp.desktop.xdotool("mousemove", x + 1, y, "key", "1")
    dialog.expect(final_pixels((width - 99) // 2, (height - 99) // 2))
    gimp.desktop.xdotool("mousemove", 0, 0, "key", "0")
    dialog.says("exact result")


def test_fit_enlarges_a_small_photo(gimp):
    gimp.show(FACE)
    dialog = gimp.open_tool("filter")
    height = dialog.canvas.box[3]
    large = np.asarray(Image.fromarray(photos.to_bytes(guided(FACE))).resize(
        (round(140 * height / 120), height), Image.BILINEAR)) / 255
    dialog.says("100%")

    dialog.find("button", "Fit").click()
    dialog.says(f"{100 * height / 120:.0f}%")
    wait_for(lambda: np.abs(dialog.picture(large) - large).mean() < 0.01,
             "the enlarged photo")
    dialog.find("button", "1:1").click()
    dialog.expect(guided(FACE))


def feather(gimp):
    """Selects more and more towards the right, and returns that share."""
    ramp = np.tile(np.float32(np.linspace(-1, 2, 140)).clip(0, 1), (120, 1))
    gimp.run("select(image, ramp)", ramp=ramp)
    return ramp


def test_a_mask_under_a_feathered_selection_is_previewed_as_it_will_be(gimp):
    gray = FACE[..., 1]
    gimp.show(FACE, "float-non-linear")
    share = feather(gimp)
    gimp.run("add_mask(layer, gray); layer.set_edit_mask(True)", gray=gray)
    expected = share * guided(gray) + (1 - share) * gray
    assert np.abs(expected - gray).max() > 0.1

    dialog = gimp.open_tool("filter")
    dialog.find("combo box", "Guide").choose("The layer itself")
    dialog.find("combo box", "Show").choose("Mask alone")
    dialog.expect(expected)
    dialog.accept()
    assert np.abs(gimp.run("read(layer.get_mask())") - expected).max() < 1e-3


def test_frequencies_under_a_feathered_selection_are_previewed_as_they_will_be(gimp):
    gimp.show(FACE, "float-non-linear")
    share = feather(gimp)[..., None]
    base = share * run("separate", FACE) + (1 - share) * FACE
    detail = FACE - base + 0.5
    assert np.abs(base - FACE).max() > 0.1

    dialog = gimp.open_tool("separate")
    dialog.expect(base)
    dialog.find("combo box", "Show").choose("Detail")
    dialog.expect(detail)
    dialog.accept()
    layers = gimp.run("[read(each) for each in image.get_layers()[0].get_children()]")
    assert np.abs(np.array(layers) - [detail, base]).max() < 1e-3


def test_a_feathered_selection_on_a_layer_with_offsets(gimp):
    ramp = np.tile(np.float32(np.linspace(-1, 2, 140)).clip(0, 1), (120, 1))
    share = ramp[..., None]
    gimp.show(np.zeros((150, 200, 3)), "float-non-linear")
    gimp.run("""
        moved = add_layer(image, face, (60, 30))
        image.set_selected_layers([moved])
        select(image, ramp)""", face=FACE, ramp=np.pad(ramp, ((30, 0), (60, 0))))

    gimp.open_tool("filter").expect(
        encode(share * decode(guided(FACE)) + (1 - share) * decode(FACE)))


@pytest.mark.parametrize("channels", [1, 2, 4])
def test_gray_and_transparent_layers(gimp, channels):
    colors = FACE if channels == 4 else FACE[..., 1]
    alpha = np.ones(FACE.shape[:2]) if channels == 1 else np.float32(FACE[..., 0] > 0.3)
    gimp.show(colors if channels == 1 else np.dstack([colors, alpha]))
    dialog = gimp.open_tool("filter")

    expected = np.atleast_3d(guided(colors, weight=alpha))
    dialog.expect(np.where(alpha[..., None] > 0, expected, np.nan))
    checks = np.unique(np.rint(255 * dialog.picture(alpha)[alpha == 0]))
    assert list(checks) == ([] if channels == 1 else [102, 153])


def test_a_wide_gamut_image_keeps_its_colors(gimp):
    gimp.show(FACE, "u16-non-linear")
    gimp.run("""
        profile = Gimp.ColorProfile.new_from_icc_profile(icc)
        intent = Gimp.ColorRenderingIntent.RELATIVE_COLORIMETRIC
        assert image.convert_color_profile(profile, intent, False)
        """, icc=(PROFILES / "ProPhotoRGB.icc").read_bytes())
    dialog = gimp.open_tool("filter")
    dialog.find("combo box", "Show").choose("Original")
    dialog.expect(FACE, steps=2)

    dialog.find("combo box", "Show").choose("Result")
    dialog.settle()
    shown = wait_for(lambda: [picture for picture in [dialog.picture(FACE)]
                              if np.abs(picture - FACE).max() > 0.05], "the result")
    dialog.accept()
    result = gimp.run("read(image.get_layers()[0])")
    assert np.abs(shown[0] - result.clip(0, 1)).max() < 2 / 255


def test_the_monitor_profile_is_applied():
    path = str(PROFILES / "AdobeRGB1998.icc")
    expected = ImageCms.profileToProfile(
        Image.fromarray(photos.to_bytes(FACE)), ImageCms.createProfile("sRGB"),
        path, ImageCms.Intent.RELATIVE_COLORIMETRIC)

    with Gimp(module=False,
              gimprc=f'(color-management (display-profile "{path}"))') as gimp:
        gimp.show(FACE)
        dialog = gimp.open_tool("filter")
        dialog.find("combo box", "Show").choose("Original")
        dialog.expect(np.asarray(expected) / 255, steps=2.01)
        gimp.close_dialog()
        assert gimp.complaints() == []


@pytest.mark.parametrize("while_reading", [True, False])
def test_closing_while_the_preview_computes(gimp, while_reading):
    gimp.show(FACE)
    gimp.run("Gimp.context_set_interpolation(Gimp.InterpolationType.NONE)\n"
             "image.scale(4000, 3000)")
    dialog = gimp.open_tool("filter")
    cancel = dialog.find("button", "Cancel")

    if not while_reading:
        dialog.settle()
        dialog.find("button", "1:1").click()
        dialog.find("spin button", "Radius").value = 1500
    cancel.click()
    dialog.wait_until_gone()
    assert gimp.run("len(image.get_layers())") == 1
    assert "crashed" not in gimp.log()


def test_only_the_last_of_many_changes_stays(gimp):
    gimp.show(FACE)
    dialog = gimp.open_tool("filter")
    radius = dialog.find("spin button", "Radius")
    guides = dialog.find("combo box", "Guide")

    for step in range(40, 2, -1):
        radius.value = step
        guides.node.select_child(step % 2)
    dialog.expect(guided(FACE, radius=3))


def test_edits_in_gimp_reach_the_preview(gimp):
    gimp.show(FACE)
    dialog = gimp.open_tool("filter")
    dialog.expect(guided(FACE))

    with gimp.in_main_window():
        gimp.run("write(layer, pixels[::-1]).get_id()")
    dialog.expect(guided(FACE[::-1]))

    with gimp.in_main_window():
        gimp.run("add_layer(image, pixels); image.remove_layer(layer)")
    dialog.wait_until_gone()
