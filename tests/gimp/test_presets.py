"""Presets by name, as the reference lists them.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import re

import numpy as np
import pytest

import harness
from gimp.documents import Gimp, call, new_image, read, script_fu, snapshot
from harness import CHECKOUT, Refused, run
from harness.examples import FACE, example
from harness.scores import largest_difference

CLARITY = {"epsilon": 0.03, "amount": 1.7}


@pytest.mark.parametrize("tool", harness.tools())
def test_each_preset_has_a_name_of_its_own_in_the_reference(tool):
    procedure = Gimp.get_pdb().lookup_procedure(f"plug-in-guided-{tool}")
    spec = procedure.find_argument("preset")
    names = re.findall(r'"([a-z0-9-]+)"', spec.get_blurb()) if spec else []
    section = re.search(rf"### plug-in-guided-{tool}\n.*?\n##",
                        (CHECKOUT / "docs/reference.md").read_text(), re.S)[0]

    assert len(set(names)) == len(harness.presets(tool))
    assert names == re.findall(r'^\| `"(\S+)"` ', section, re.M)


@pytest.mark.parametrize("repeats, radius", [(1, 5), (4, 20)])
def test_the_radius_suits_the_picture(repeats, radius):
    """Clarity has a radius of 40 at one megapixel."""
    photo = np.tile(FACE, (repeats, repeats, 1))
    _, layer = new_image(photo)
    assert largest_difference(read(call("enhance", layer, preset="clarity")),
                              run("enhance", photo, radius=radius, **CLARITY)) < 1e-4


def test_it_sets_what_it_holds_and_leaves_the_rest():
    image, layer = new_image(FACE)
    script_fu(f"""(plug-in-guided-enhance #:image {image.get_id()} #:amount 9
                    #:preset "clarity" #:halo-free FALSE #:output "replace")""")
    expected = run("enhance", FACE, radius=5, halo_free=False, **CLARITY)
    assert largest_difference(read(layer), expected) < 1e-4


def test_a_distance_that_it_does_not_hold_is_not_scaled():
    case = example("refine-edge")
    (_, layer), (_, mask) = new_image(case.image), new_image(case.guide)
    plain, feathered, expected = (
        read(call("refine-edge", layer, mask=mask, output="channel", **arguments))
        for arguments in ({"preset": "guided-feathering"},
                          {"preset": "guided-feathering", "feather": 6},
                          {"method": "guided-filter", "radius": 7, "feather": 6}))
    assert np.array_equal(feathered, expected)
    assert largest_difference(feathered, plain) > 0.1


def test_a_misspelled_name_is_refused_with_the_right_ones():
    image, layer = new_image(FACE)
    before = snapshot(image)
    with pytest.raises(Refused, match='“Clarity”.*"clarity"'):
        call("enhance", layer, preset="Clarity")
    assert snapshot(image) == before


def test_it_is_neither_stored_nor_repeated():
    _, layer = new_image(FACE)
    call("enhance", layer, preset="clarity")
    repeated = call("enhance", layer, Gimp.RunMode.WITH_LAST_VALS, preset="dramatic")
    assert largest_difference(read(repeated), run("enhance", FACE)) < 1e-4
