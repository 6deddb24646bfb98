"""Refine Edge.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from scipy import ndimage

from harness import run
from harness.hair import blurred_and_cut, fur_on_sky, grown, rough_masks, sad, shrunk
from harness.scores import largest_difference
from reference import guided

SCENE = fur_on_sky()
MASKS = rough_masks(SCENE.alpha)
ROUGH = blurred_and_cut(SCENE.alpha)
STEP = np.float32(np.indices((40, 120))[1] >= 60)


def refine(photo=SCENE.photo, mask=ROUGH, want="matte", **options):
    return run("refine-edge", photo, mask, want=want, **options)


@pytest.mark.parametrize("kind", MASKS)
def test_every_kind_of_rough_mask_improves(kind):
    before = sad(MASKS[kind], SCENE.alpha)
    assert sad(refine(mask=MASKS[kind], radius=20), SCENE.alpha) < 0.4 * before


def test_a_feathered_mask_is_refined_across_its_width():
    soft = ndimage.gaussian_filter(ROUGH, 8)
    assert sad(refine(mask=soft), SCENE.alpha) < 0.5 * sad(ROUGH, SCENE.alpha)


@pytest.mark.parametrize("radius", [1, 4, 15])
def test_nothing_changes_beyond_the_radius(radius):
    result = refine(radius=radius)
    far = grown(ROUGH, radius + 1) == shrunk(ROUGH, radius + 1)
    assert np.array_equal(result[far], ROUGH[far])
    assert not np.array_equal(result, ROUGH)


def test_no_texture_leaks_in_however_wide_the_radius():
    result = refine(radius=50)
    assert result[shrunk(SCENE.alpha == 1, 4) == 1].mean() > 0.998
    assert result[grown(SCENE.alpha, 4) == 0].mean() < 0.002


def test_the_automatic_radius_grows_with_the_picture():
    scene = fur_on_sky(1400, 1100, radius=400, length=20)
    mask = grown(blurred_and_cut(scene.alpha), 20)
    error = sad(refine(scene.photo, mask), scene.alpha)
    assert error < 0.15 * sad(mask, scene.alpha)


def test_a_small_subject_survives_the_automatic_radius():
    scene = fur_on_sky(700, 600, radius=10, length=2)
    assert sad(refine(scene.photo, blurred_and_cut(scene.alpha, 2)), scene.alpha) < 15


def test_with_nothing_to_see_the_edge_stays_where_it_was():
    result = refine(np.full_like(SCENE.photo, 0.5))
    assert sad(result > 0.5, ROUGH) < 0.03 * ROUGH.sum()


@pytest.mark.parametrize("border", [60, 128])
def test_an_edge_is_found_on_either_side_of_a_tile_border(border):
    columns = np.indices((128, 400))[1]
    photo = np.float32(columns >= border + 3)
    assert largest_difference(refine(photo, columns >= border), photo) < 0.02


def test_feather_is_a_gaussian_of_that_sigma():
    expected = ndimage.gaussian_filter1d(STEP, 4, axis=1)
    assert largest_difference(refine(STEP, STEP, feather=4), expected) < 0.01


def test_contrast_steepens_about_one_half():
    plain = refine()
    assert largest_difference(refine(contrast=50), (2 * plain - 0.5).clip(0, 1)) < 1e-6
    assert sad(refine(contrast=100), plain > 0.5) < 1


@pytest.mark.parametrize("shift", [-100, -30, 10, 100])
def test_shift_moves_a_hard_edge_by_up_to_four_pixels(shift):
    moved = (refine(STEP, STEP, shift_edge=shift) - STEP).sum(axis=1)
    assert np.abs(moved - 4 * shift / 100).max() < 0.02


def test_shift_moves_a_soft_edge_further_and_one_way_only():
    inward, plain, outward = (
        refine(STEP, STEP, feather=8, shift_edge=shift) for shift in (-50, 0, 50))
    assert (inward <= plain).all() and (plain <= outward).all()
    assert (plain - inward).sum(axis=1).min() > 5
    assert (outward - plain).sum(axis=1).min() > 5


def test_adjusted_regions_and_previews_match_the_whole():
    values = dict(feather=3, shift_edge=-40, contrast=20)
    whole = refine(**values)
    part = refine(area=(51, 37, 70, 45), **values)
    assert largest_difference(part, whole[37:82, 51:121]) < 1e-5

    final = whole.reshape(100, 2, 120, 2).mean(axis=(1, 3))
    assert largest_difference(refine(shrink=2, **values), final) < 0.1


def test_what_a_shift_uncovers_has_the_subjects_color():
    pixels, result = refine(want=("pixels", "matte"), shift_edge=100)
    uncovered = (result > 0.5) & (SCENE.alpha == 0)
    red, _, blue = pixels[uncovered].mean(axis=0)
    assert red > blue + 0.1


@pytest.mark.parametrize("margin", [0, 300])
def test_guided_feathering_is_one_pass_of_the_filter(margin):
    mask = np.pad(ROUGH, ((0, 0), (margin, 0)))
    photo = np.pad(SCENE.photo, ((0, 0), (margin, 0), (0, 0)), "reflect")
    expected = guided(mask, photo, radius=9, epsilon=1e-6).clip(0, 1)
    result = refine(photo, mask, method="guided-filter", radius=9)
    assert largest_difference(result, expected) < 1e-3


@pytest.mark.parametrize("radius", [0, 1500])
@pytest.mark.parametrize("inverted", [False, True])
def test_one_selected_pixel_gives_a_matte(inverted, radius):
    mask = np.zeros_like(ROUGH)
    mask[100, 120] = 1
    result = refine(mask=1 - mask if inverted else mask, radius=radius)
    assert np.abs(result - inverted).mean() < 0.1
