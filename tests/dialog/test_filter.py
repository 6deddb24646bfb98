"""The dialog's controls, on the filter.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from dialog.desktop import Gio, wait_for
from harness.examples import FACE
from reference import guided

DISC = np.float32(np.hypot(*(np.mgrid[:120, :140] - 60)) < 40)


def radius_and_epsilon(dialog):
    return tuple(dialog.find("spin button", name).value
                 for name in ("Radius", "Epsilon"))


def test_a_mask_as_guide_and_a_new_radius_give_the_new_layer(gimp):
    gimp.show(FACE, "float-non-linear")
    gimp.run("add_mask(layer, disc); layer.set_edit_mask(False)", disc=DISC)
    dialog = gimp.open_tool("filter")
    dialog.expect(guided(FACE))

    guides = dialog.find("combo box", "Guide")
    gimp.desktop.xdotool("mousemove", *guides.middle, "click", 1)
    entry = guides.children[0].children[guides.entries().index("Mask of Photo")]
    wait_for(lambda: entry.has("showing"), "the list to open")
    gimp.desktop.press("End", "Return")
    dialog.find("spin button", "Radius").value = 5
    dialog.expect(guided(FACE, DISC, radius=5))
    dialog.accept()

    new, old = gimp.run("[read(layer) for layer in image.get_layers()]")
    assert np.abs(new - guided(FACE, DISC, radius=5)).max() < 1e-4
    assert np.array_equal(old, FACE)

    dialog = gimp.open_tool("filter")
    assert dialog.find("combo box", "Guide").name == "Mask of Photo"
    assert radius_and_epsilon(dialog) == (5, 0.01)
    dialog.cancel()

    gimp.run("layer.remove_mask(Gimp.MaskApplyMode.DISCARD)")
    dialog = gimp.open_tool("filter")
    assert dialog.find("combo box", "Guide").name == "The layer itself"
    dialog.expect(guided(new, radius=5))


def test_the_keyboard_alone_is_enough(gimp):
    gimp.show(FACE, "float-non-linear")
    gimp.run("add_channel(image, disc); image.set_selected_layers([layer])", disc=DISC)
    dialog = gimp.open_tool("filter")
    keyboard = gimp.desktop

    keyboard.press("alt+g", "End", "alt+u", "Down", "alt+e")
    keyboard.type("2,5e-3")
    keyboard.press("alt+a")
    keyboard.type("6")
    keyboard.press("alt+o")
    dialog.wait_until_gone()

    [replaced] = gimp.run("[read(layer) for layer in image.get_layers()]")
    assert np.abs(replaced - guided(FACE, DISC, 6, 0.0025)).max() < 1e-4


def test_escape_leaves_the_document_alone(gimp):
    gimp.show(FACE)
    before = gimp.run("snapshot(image)")
    dialog = gimp.open_tool("filter")
    dialog.expect(guided(FACE))

    gimp.desktop.press("Escape")
    dialog.wait_until_gone()
    assert gimp.run("snapshot(image)") == before


@pytest.mark.parametrize("side, radius", [(500, 3), (2000, 13)])
def test_a_preset_suits_the_size_unless_it_is_a_papers(gimp, side, radius):
    gimp.show(FACE)
    gimp.run(f"image.resize({side}, {side}, 0, 0)")
    dialog = gimp.open_tool("filter")
    presets = dialog.find("combo box", "Preset")

    presets.choose("Soften fine texture")
    assert radius_and_epsilon(dialog)[0] == radius
    dialog.find("spin button", "Radius").value = radius + 1
    assert presets.name == "Custom"
    dialog.find("spin button", "Radius").value = radius
    assert presets.name == "Soften fine texture"

    assert presets.entries()[-7:-5] == ["From the papers", "Gray denoising"]
    presets.choose("Gray denoising")
    assert radius_and_epsilon(dialog)[0] == 21


def test_presets_saved_settings_and_reset(gimp):
    gimp.show(FACE)
    dialog = gimp.open_tool("filter")
    presets = dialog.find("combo box", "Preset")
    mode = dialog.find("combo box", "Guide mode")
    output = dialog.find("combo box", "Output")
    assert presets.name == "Default"

    output.choose(output.entries()[1])
    for name, *values in [
        ("Gray denoising", 21, 0.001, "Color"),
        ("Color denoising", 41, 0.0009, "Per channel"),
        ("Structure transfer", 41, 0.0045, "Color"),
        ("Flash/no-flash", 15, 0.003, "Color"),
        ("Enhancement", 61, 0.001, "Color"),
        ("Segmentation", 21, 0.08, "Color"),
    ]:
        presets.choose(name)
        assert [*radius_and_epsilon(dialog), mode.name] == values
    assert output.name == output.entries()[1]

    dialog.find("button", "Save Settings").click()
    dialog.find("spin button", "Radius").value = 3
    assert presets.name == "Custom"
    dialog.find("button", "Load Saved Settings").click()
    assert presets.name == "Segmentation"
    dialog.expect(guided(FACE, None, 21, 0.08))

    dialog.find("button", "Reset").click()
    dialog.find("button", "Reset to Factory Defaults").click()
    assert presets.name == "Default"
    dialog.expect(guided(FACE))


@pytest.mark.parametrize("ending, text", [
    ("last", "(radius wide)"), ("default", "(epsilon \0\xff")])
def test_damaged_settings_are_reported(gimp, ending, text):
    name = f"GimpProcedureConfigRun-plug-in-guided-filter.{ending}"
    (gimp.profile.folder / "plug-in-settings" / name).write_text(text)
    (gimp.profile.folder / "guided-filter-dialogrc").write_text(
        "[window]\nwidth=99999\nheight=x\n[filter]\nview=black\n")
    gimp.show(FACE)
    dialog = gimp.open_tool("filter")

    dialog.says("damaged")
    dialog.says(name)
    dialog.expect(guided(FACE, None, int(radius_and_epsilon(dialog)[0])))


def test_the_guide_list_and_its_notice(gimp):
    gimp.show(FACE)
    gimp.run("""
        group = Gimp.GroupLayer.new(image, "Group")
        image.insert_layer(group, None, 0)
        add_layer(image, pixels[:50], parent=group, name="<Strip> & more")
        add_layer(image, pixels, (500, 0), name="Far")
        add_channel(image, disc, "Disc")
        image.set_selected_layers([layer])
        other, elsewhere = new_image(disc)
        elsewhere.set_name("Elsewhere")
        add_mask(elsewhere, disc).get_id()""", disc=DISC)
    dialog = gimp.open_tool("filter")
    guides = dialog.find("combo box", "Guide")
    entries = guides.entries()

    assert entries[:6] == [
        "The layer itself", "Far", "Group", "<Strip> & more", "Photo", "Disc"]
    assert entries[7:] == ["Elsewhere", "Mask of Elsewhere"]

    guides.choose("<Strip> & more")
    dialog.says("covers only part")
    strip = np.full_like(FACE, 0.5)
    strip[:50] = FACE[:50]
    dialog.expect(guided(FACE, strip))

    guides.choose("Far")
    dialog.says("does not overlap")
    assert not dialog.find("button", "OK").has("sensitive")

    guides.choose("Elsewhere")
    dialog.expect(guided(FACE, DISC))
    assert dialog.find("button", "OK").has("sensitive")
    assert not any("covers" in text or "overlap" in text for text in dialog.texts())

    with gimp.in_main_window():
        gimp.run("other.delete()")
    dialog.expect(guided(FACE))
    assert guides.name == "The layer itself"
    assert guides.entries() == entries[:6]


def test_a_mask_is_shown_as_coverage_and_replaced(gimp):
    gimp.show(FACE, "float-linear")
    gimp.run("add_mask(layer, disc).get_id()", disc=DISC)
    dialog = gimp.open_tool("filter")

    assert dialog.find("combo box", "Guide").name == "Photo"
    dialog.find("combo box", "Show").choose("Mask alone")
    dialog.expect(guided(DISC, FACE))
    dialog.accept()
    mask = gimp.run("read(layer.get_mask())")
    assert np.abs(mask - guided(DISC, FACE).clip(0, 1)).max() < 1e-3


def test_live_filters_are_previewed_or_mentioned(gimp):
    gimp.show(FACE)
    gimp.run("layer.append_filter(Gimp.DrawableFilter.new("
             "layer, 'gegl:invert-gamma', 'Invert'))")
    dialog = gimp.open_tool("filter")
    dialog.expect(guided(1 - FACE))
    assert not any("live filters" in text for text in dialog.texts())

    output = dialog.find("combo box", "Output")
    output.choose(output.entries()[1])
    dialog.says("live filters")
    dialog.expect(guided(FACE))
    dialog.cancel()
    assert gimp.run("len(Gimp.get_images())") == 1


def test_help_opens_the_page_of_the_tool_or_says_why_not(gimp):
    folder, manual = gimp.profile.folder, gimp.profile.plug_in_folder / "manual"
    opened = folder / "opened"
    (folder / "data/applications").mkdir(parents=True)
    (folder / "data/applications/viewer.desktop").write_text(
        f"[Desktop Entry]\nType=Application\nName=Viewer\nExec=cp %f {opened}\n")
    (folder / "data/applications/mimeapps.list").write_text(
        "[Default Applications]\ntext/html=viewer.desktop\n")

    # The programs of this computer must not be offered the page.
    with open(folder / "data/applications/mimeapps.list", "a") as programs:
        others = ";".join(each.get_id() for each in Gio.AppInfo.get_all())
        print("[Removed Associations]", f"text/markdown={others}",
              f"text/plain={others}", sep="\n", file=programs)

    gimp.show(FACE)
    dialog = gimp.open_tool("filter")
    dialog.find("button", "Help").click()
    dialog.says("manual is missing")

    manual.mkdir()
    (manual / "smooth.md").write_text("# Smooth\n")
    # F1 by its code: with a newer keymap, xdotool adds a modifier to the name.
    gimp.desktop.press("67")
    dialog.says(f"Could not open “{manual}/smooth.md”")

    page = "<!DOCTYPE html><html><title>Smooth</title></html>"
    (manual / "smooth.html").write_text(page)
    dialog.find("button", "Help").click()
    wait_for(lambda: opened.exists() and opened.read_text() == page, "the page")
