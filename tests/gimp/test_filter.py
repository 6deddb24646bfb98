"""The filter as a script calls it.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import pytest

from gimp.documents import add_layer, add_mask, new_image, read, script_fu
from harness import Refused, photos
from harness.scores import largest_difference
from reference import guided

FACE = photos.sample("astronaut")[40:240, 100:380]
FUR = photos.sample("chelsea")[50:250, 100:380]


def filtered_by_script(image, layer, arguments=""):
    script_fu(f"(plug-in-guided-filter #:image {image.get_id()} "
              f"#:drawables (vector {layer.get_id()}) {arguments})")
    return read(image.get_selected_layers()[0])


def test_the_defaults():
    result = filtered_by_script(*new_image(FACE))
    assert largest_difference(result, guided(FACE, None, 8, 0.01)) < 1e-4


def test_a_mask_guides_with_no_gamma():
    image, layer = new_image(FACE)
    mask = add_mask(layer, FUR[..., 1])
    result = filtered_by_script(
        image, layer, f"#:guide {mask.get_id()} #:radius 12 #:epsilon 0.002")
    assert largest_difference(result, guided(FACE, FUR[..., 1], 12, 0.002)) < 1e-4


@pytest.mark.parametrize("mode", ["color", "gray", "per-channel"])
def test_a_layer_guides(mode):
    image, layer = new_image(FACE)
    guide = add_layer(image, FUR)
    result = filtered_by_script(
        image, layer, f'#:guide {guide.get_id()} #:epsilon 1e-6 #:guide-mode "{mode}"')
    assert largest_difference(result, guided(FACE, FUR, 8, 1e-6, mode)) < 1e-4


@pytest.mark.parametrize("rest", ["", '0.01 "color" 1 "box" "replace"'])
def test_positional_arguments(rest):
    image, layer = new_image(FACE)
    script_fu(f"(plug-in-guided-filter RUN-NONINTERACTIVE {image.get_id()} "
              f"(vector {layer.get_id()}) -1 3 {rest})")
    assert len(image.get_layers()) == (1 if rest else 2)
    assert largest_difference(read(image.get_layers()[0]), guided(FACE, None, 3)) < 1e-4


def test_the_selected_layer_is_the_default():
    image, _ = new_image(FACE)
    script_fu(f"(plug-in-guided-filter #:image {image.get_id()})")
    assert largest_difference(read(image.get_layers()[0]), guided(FACE)) < 1e-4


@pytest.mark.parametrize("name, value", [
    ("radius", "0"), ("radius", "1501"), ("epsilon", "0"), ("subsample", "17"),
])
def test_an_argument_out_of_range_is_named(name, value):
    image, layer = new_image(FACE)
    with pytest.raises(Refused, match="range"):
        filtered_by_script(image, layer, f"#:{name} {value}")
    assert len(image.get_layers()) == 1
