"""A cut-out remembers how it was made, and can be opened again.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import struct
import zlib
from pathlib import Path

import numpy as np
import pytest

from dialog.desktop import wait_for
from dialog.examples import show_example
from dialog.painting import HINTS, Painter, covered
from harness import run
from harness.examples import FACE, example

CASE = example("refine-edge")
GO_ON = "Go On with the Last Mask and Strokes"

# Saved with record format 1 in GIMP 3.0.4, and never to be saved again: CASE with
# STROKES and SETTINGS, as a layer above its photo.
KEPT = Path(__file__).with_name("saved-cutout-1.xcf")
STROKES = [("keep", [(12, 20), (20, 60)], 12), ("remove", [(66, 50)], 16)]
SETTINGS = {"feather": 1.5, "shift_edge": -20}

FIND = """
    cutout, layer = image.get_layers()
    image.set_selected_layers([cutout])"""
MASK = "read(cutout.get_mask())"


def hints_of(strokes):
    hints = np.zeros((*FACE.shape[:2], 2), np.float32)
    for brush, points, size in strokes:
        hints[covered(FACE.shape, points, size)] = HINTS[brush]
    return hints


def result(strokes=STROKES, turn=lambda array: array):
    """The pixels and the matte, as one sitting would give them."""
    return run("refine-edge", turn(FACE), turn(CASE.guide), want=("pixels", "matte"),
               hints=turn(hints_of(strokes)), **SETTINGS)


def load(gimp, path):
    gimp.run("""
        from gi.repository import Gio
        image = Gimp.file_load(Gimp.RunMode.NONINTERACTIVE, Gio.File.new_for_path(path))
        shown, display = globals().get("display"), Gimp.Display.new(image)
        if shown:
            shown.delete()""", path=str(path))


def save(gimp, path):
    gimp.run("""
        from gi.repository import Gio
        Gimp.file_save(Gimp.RunMode.NONINTERACTIVE, image, Gio.File.new_for_path(path))
        """, path=str(path))


def open_matte(gimp, tool="refine-edge"):
    dialog = gimp.open_tool(tool)
    dialog.find("combo box", "Show").choose("Matte alone")
    return dialog


def has_offer(dialog):
    dialog.settle()
    return any(widget.name == GO_ON for widget in dialog.walk())


def cut_out(gimp, output=None):
    """With no output it decontaminates."""
    show_example(gimp, CASE)
    dialog = gimp.open_tool("refine-edge")
    dialog.find("spin button", "Feather").value = SETTINGS["feather"]
    dialog.find("spin button", "Shift edge").value = SETTINGS["shift_edge"]
    if output:
        dialog.find("combo box", "Output").choose(output)
    else:
        dialog.find("check box", "Decontaminate colors").click()
    painter = Painter(dialog, FACE.shape)
    for stroke in STROKES:
        painter.paint(*stroke)
    dialog.accept()


@pytest.fixture
def kept(gimp):
    """Its layers are `cutout` and `layer`."""
    load(gimp, KEPT)
    gimp.run(FIND)
    return gimp


def test_a_file_of_the_first_format_opens_where_it_was_left(kept):
    dialog = open_matte(kept)
    dialog.says("strokes and settings are back")
    dialog.expect(result()[1], steps=1.5)
    assert not has_offer(dialog)
    dialog.find("button", "Undo").click()
    dialog.expect(result(STROKES[:1])[1], steps=1.5)
    Painter(dialog, FACE.shape)


def test_it_is_updated_where_it_is_from_its_photo_in_one_undo_step(gimp, tmp_path):
    cut_out(gimp)
    gimp.run(FIND)
    gimp.run("""
        image.reorder_item(add_layer(image, pixels[::-1], name="Wall"), None, 1)
        image.set_selected_layers([cutout])
        cutout.set_offsets(30, -10)
        layer.set_name("Renamed")""")
    save(gimp, tmp_path / "cutout.xcf")
    load(gimp, tmp_path / "cutout.xcf")
    before = gimp.run("cutout = image.get_layers()[0]; snapshot(image)")

    dialog = gimp.open_tool("refine-edge")
    dialog.says("updates this cut-out")
    wait_for(lambda: dialog.find("combo box", "Output").name == "This cut-out", "it")
    hair = ("hair", [(40, 20), (70, 10), (100, 24)], 14)
    Painter(dialog, FACE.shape).paint(*hair)
    dialog.accept()

    pixels, matte = result([*STROKES, hair])
    after = gimp.run("snapshot(image)")
    assert after[0][:3] == before[0][:3]
    assert after[2:] == before[2:] and after[0] != before[0]
    assert gimp.run("[each.get_visible() for each in image.get_layers()]") == [1, 1, 0]
    assert np.abs(gimp.run(MASK) - matte).max() < 1e-3
    assert np.abs(gimp.run("read(cutout)")[..., :3] - pixels).max() < 2e-3

    gimp.choose(next(item for item in gimp.menu("Edit").children
                     if item.name.startswith("Undo")))
    wait_for(lambda: gimp.run("snapshot(image)") == before, "the document as it was")
    dialog = open_matte(gimp)
    dialog.expect(result()[1], steps=1.5)
    dialog.find("button", GO_ON).click()
    dialog.expect(matte, steps=1.5)


def test_without_decontaminating_the_photos_colors_come_back(kept):
    assert np.abs(kept.run("read(cutout)")[..., :3] - FACE).max() > 0.1
    dialog = kept.open_tool("refine-edge")
    dialog.find("check box", "Decontaminate colors").click()
    dialog.accept()
    assert np.abs(kept.run("read(cutout)")[..., :3] - FACE).max() < 1e-6
    assert kept.run("len(image.get_layers())") == 2


@pytest.mark.parametrize("pixels, change", [
    (FACE[..., 1], "None"),
    (np.dstack([FACE, np.tile(np.linspace(0.5, 1, 140), (120, 1))]), "None"),
    (FACE, "add_mask(layer, 1 - rough); layer.set_edit_mask(False)"),
    (FACE, """group = Gimp.GroupLayer.new(image, "Group")
image.insert_layer(group, None, 0); image.reorder_item(layer, group, 0)
image.set_selected_layers([group])"""),
], ids=["gray", "alpha", "mask", "group"])
def test_any_kind_of_photo_can_be_updated_again_and_again(gimp, pixels, change):
    gimp.show(pixels)
    gimp.run(f"{change}; select(image, rough)", rough=CASE.guide)
    dialog = gimp.open_tool("refine-edge")
    dialog.find("check box", "Decontaminate colors").click()
    dialog.accept()
    first = gimp.run("""
        image, shown = image.duplicate(), display
        display = Gimp.Display.new(image)
        shown.delete()
        snapshot(image)""")

    for _ in range(2):
        dialog = gimp.open_tool("refine-edge")
        dialog.says("are back. OK updates")
        dialog.accept()
    assert [item[2:] for item in gimp.run("snapshot(image)")] == [
        item[2:] for item in first]


def test_a_layers_own_mask_is_not_feathered_again(gimp):
    cut_out(gimp, "Layer mask")
    dialog = gimp.open_tool("refine-edge")
    dialog.says("are back")
    dialog.accept()
    assert np.abs(gimp.run("read(layer.get_mask())") - result()[1]).max() < 1e-3
    assert gimp.run("len(image.get_layers())") == 1


@pytest.mark.parametrize("change, turn", [
    ("image.flip(Gimp.OrientationType.HORIZONTAL)", np.fliplr),
    ("image.rotate(Gimp.RotationType.DEGREES270)", np.rot90),
    ("image.resize(90, 70, -20, -30)", np.asarray),
    ("write(layer, read(layer)); image.convert_precision(Gimp.Precision.U16_LINEAR)",
     np.asarray)], ids=["flip", "turn", "canvas", "precision"])
def test_the_strokes_follow_the_image(kept, change, turn):
    kept.run(change)
    dialog = open_matte(kept)
    dialog.says("are back")
    matte = result(turn=turn)[1]
    dialog.settle()
    wait_for(lambda: np.abs(dialog.picture(matte)[..., 0] - matte).mean() < 0.002,
             "the matte in its new place")


def test_the_last_run_follows_a_flipped_photo(gimp):
    cut_out(gimp, "Selection")
    gimp.run("image.flip(Gimp.OrientationType.VERTICAL)")
    dialog = open_matte(gimp)
    dialog.find("button", GO_ON).click()
    dialog.expect(result(turn=np.flipud)[1], steps=1.5)


def test_the_strokes_are_offered_for_a_scaled_image(kept):
    kept.run("image.scale(280, 240)")
    dialog = kept.open_tool("refine-edge")
    dialog.find("button", GO_ON).click()
    dialog.says("are back")
    dialog.find("spin button", "Feather").value = 0
    dialog.find("spin button", "Shift edge").value = 0
    dialog.accept()

    mask = kept.run("read(image.get_layers()[0].get_mask())")
    for brush, points, size in STROKES:
        under = covered(mask.shape, 2 * np.array(points), 2 * size - 1)
        assert (mask[under] == (brush == "keep")).all()


@pytest.mark.parametrize("change, words, is_offered, is_in_place", [
    ("write(cutout.get_mask(), np.maximum(read(cutout.get_mask()), np.eye(120, 140)))",
     "mask has changed", True, True),
    ("image.crop(126, 108, 4, 5)", "cropped", False, True),
    ("image.remove_layer(layer)", "photo is gone", False, False),
    ("cutout.transform_flip_simple(Gimp.OrientationType.HORIZONTAL, True, 0)",
     "lines up", False, False),
    ("cutout.scale(100, 90, True)", "lines up", False, False),
], ids=["touched up", "cropped", "deleted", "flipped alone", "scaled alone"])
def test_else_it_says_why_and_keeps_the_mask(kept, change, words, is_offered,
                                             is_in_place):
    kept.run(f"{change}; image.set_selected_layers([cutout])")
    mask = kept.run(MASK)
    dialog = open_matte(kept)
    dialog.says(words)
    dialog.expect(mask, steps=1.5)
    assert has_offer(dialog) == is_offered
    assert any("decontaminating" in text or "updates" in text
               for text in dialog.texts()) == is_in_place


def test_edited_colors_are_never_replaced(kept):
    kept.run("cutout.set_offsets(5, 7)")
    graded = kept.run("read(write(cutout, read(cutout)**1.3))")
    dialog = kept.open_tool("refine-edge")
    dialog.says("pixels have changed")
    dialog.accept()
    assert np.array_equal(kept.run("read(cutout)"), graded)
    places = kept.run("""[(each.get_visible(), *each.get_offsets()[1:])
                          for each in image.get_layers()]""")
    assert places == [(1, 5, 7), (0, 5, 7), (0, 0, 0)]
    assert np.abs(kept.run("read(image.get_layers()[0].get_mask())")
                  - result()[1]).max() < 1e-3


def test_a_new_selection_starts_anew_and_a_lock_is_honored(kept):
    kept.run("select(image, rough); cutout.set_lock_content(True)", rough=CASE.guide)
    dialog = kept.open_tool("refine-edge")
    dialog.find("button", GO_ON).click()
    dialog.says("cut-out is locked")
    assert not dialog.find("button", "OK").has("sensitive")


def test_a_scripts_copy_has_no_stale_strokes(kept):
    kept.run("copy = call('refine-edge', cutout, output='new-layer')")
    assert "guided-filter-cutout" not in kept.run("copy.get_mask().get_parasite_list()")


def with_body(data, change):
    body = change(zlib.decompress(data[8:]))
    return struct.pack("<II", 1, len(body)) + zlib.compress(body)


@pytest.mark.parametrize("damage, words", [
    (lambda data: struct.pack("<I", 2) + data[4:], "newer version"),
    (lambda data: data[:5], "damaged"),
    (lambda data: data[:-3], "damaged"),
    (lambda data: data[:900] + bytes([data[900] ^ 1]) + data[901:], "damaged"),
    (lambda data: with_body(data, lambda body: body.replace(
        struct.pack("<d", 66), struct.pack("<d", np.nan))), "damaged"),
    (lambda data: with_body(data, lambda body: body.replace(
        struct.pack("<d", 1.5), struct.pack("<d", -1))), "damaged"),
], ids=["newer", "header", "cut off", "a bit", "a point", "a setting"])
def test_damaged_or_newer_data_gets_a_message_and_changes_nothing(kept, damage, words):
    stored = """bytes(value & 255 for value in cutout.get_mask().get_parasite(
        "guided-filter-cutout").get_data())"""
    data = damage(kept.run(stored))
    kept.run("""cutout.get_mask().attach_parasite(
        Gimp.Parasite.new("guided-filter-cutout", 3, signed))""",
             signed=np.frombuffer(data, np.int8).tolist())
    before = kept.run("snapshot(image)")

    dialog = open_matte(kept)
    dialog.says(words)
    dialog.expect(kept.run(MASK), steps=1.5)
    dialog.cancel()
    assert (kept.run("snapshot(image)"), kept.run(stored)) == (before, data)


def test_a_trimap_of_a_photo_that_juts_out_of_the_canvas(gimp):
    case = example("matte")
    gimp.show(np.zeros((150, 130, 3)), "float-linear")
    gimp.run("""
        layer = add_layer(image, face, (-10, 20))
        image.set_selected_layers([layer])
        select(image, rough)""",
             face=FACE, rough=np.pad(case.guide, ((20, 10), (0, 0)))[:, 10:])
    dialog = gimp.open_tool("matte")
    dialog.find("combo box", "Output").choose("New layer with mask")
    painter = Painter(dialog, FACE.shape)
    painter.paint("keep", [(4, 20), (20, 60)], 12)
    dialog.accept()

    dialog = open_matte(gimp, "matte")
    dialog.says("are back")
    dialog.expect(case.result(hints=painter.hints), steps=2)
