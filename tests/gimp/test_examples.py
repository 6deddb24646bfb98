"""Every Script-Fu and Python example in the docs, run as it is printed.

Each runs in an interpreter of its own, with nothing defined for it. The one
open image is a photo from a file, with a rough mask on its layer.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from gi.repository import Gio

from gimp.documents import (Gimp, add_mask, new_image, read, run_procedure, script_fu,
                            select, snapshot)
from gimp.filters import visible
from harness import Refused, pages, photos, run
from harness.examples import example
from reference import guided

CASE = example("refine-edge")
PHOTO, ROUGH = CASE.image, CASE.guide
EXAMPLES = pages.blocks("scheme", "python")


@pytest.fixture
def image(tmp_path):
    image, layer = new_image(PHOTO)
    add_mask(layer, ROUGH)
    layer.set_edit_mask(False)
    image.set_file(Gio.File.new_for_path(str(tmp_path / "photo.xcf")))
    return image


def paste(block):
    if block.language == "scheme":
        script_fu(block.code)
    else:
        run_procedure("python-fu-eval", run_mode=Gimp.RunMode.NONINTERACTIVE,
                      script=block.code)


def recipe(heading):
    [block] = [block for block in EXAMPLES
               if block.page == "scripting.md" and block.heading.startswith(heading)]
    return block


def assert_close(drawable, expected):
    assert np.abs(read(drawable) - expected).max() < 1e-4


@pytest.mark.parametrize("block", EXAMPLES, ids=str)
def test_it_runs_and_has_an_effect(block, image, tmp_path):
    select(image, ROUGH)
    before = snapshot(image), visible(image).tobytes()
    paste(block)

    after = snapshot(image), visible(image).tobytes()
    assert after != before or any(tmp_path.iterdir())
    assert Gimp.get_images() == [image]


def test_smoothing(image):
    paste(recipe("Smooth a layer"))
    [layer] = image.get_layers()
    assert_close(layer, guided(PHOTO, None, 6, 0.004))


def test_skin(image):
    paste(recipe("Smooth skin"))
    assert_close(image.get_layers()[0], run("skin", PHOTO, amount=0.5))


def test_guiding_by_a_mask(image):
    paste(recipe("Guide by a mask"))
    result, source = image.get_layers()
    assert_close(result, guided(PHOTO, ROUGH, 12, 0.002))
    assert_close(source, PHOTO)


def test_the_cutout_has_the_matte_as_its_alpha(image, tmp_path):
    select(image, ROUGH)
    before = snapshot(image)
    paste(recipe("Cut out from a box"))

    alpha = photos.load(tmp_path / "photo.xcf-cutout.png", "RGBA")[..., 3]
    assert np.abs(alpha - CASE.result()).max() < 1.5 / 255
    assert snapshot(image) == before


def test_the_cutout_needs_no_selection(image, tmp_path):
    paste(recipe("Cut out from a box"))
    alpha = photos.load(tmp_path / "photo.xcf-cutout.png", "RGBA")[..., 3]
    assert alpha[0, 0] == 0 and alpha[len(alpha) // 2, len(alpha[0]) // 2] == 1


def test_chaining(image):
    paste(recipe("Chain tools"))
    result, _ = image.get_layers()
    clear = run("dehaze", run("denoise", PHOTO), strength=0.5)
    assert_close(result, run("enhance", clear, amount=1.5))
    assert result.get_name() == "Developed"


def test_adding_a_live_filter(image):
    [layer] = image.get_layers()
    layer.remove_mask(Gimp.MaskApplyMode.DISCARD)
    paste(recipe("Add a live filter"))

    assert_close(layer, PHOTO)
    expected = run("enhance", PHOTO, radius=6, amount=2.5)
    assert np.abs(visible(image) - expected).max() < 1e-3


def test_python(image):
    paste(recipe("Call a tool from Python"))
    result = image.get_layer_by_name("Smooth")
    assert_close(result, guided(PHOTO, None, 5, 0.01, "gray"))


@pytest.mark.parametrize("arguments", [
    "#:drawables {layer}",
    "#:drawables (vector {layer}) #:radius 0",
    "#:drawables (vector {layer}) #:epsilon 0,004",
])
def test_the_pitfalls_that_are_errors(arguments, image):
    before = snapshot(image)
    with pytest.raises(Refused):
        script_fu(f"(plug-in-guided-filter #:image {image.get_id()} "
                  + arguments.format(layer=image.get_layers()[0].get_id()) + ")")
    assert snapshot(image) == before
