"""Upsample, on small pictures whose large originals are known.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter

from harness import Refused, photos, run
from harness.scenes import GAMMAS, averaged, discs, resized
from harness.scores import largest_difference, psnr

PHOTO = photos.sample("astronaut")[:320, 50:450]
DISCS, LABELS = discs(480, 200)
DEPTH = np.float32([0.1, 0.9, 0.4, 0.6])[LABELS]


@pytest.mark.parametrize("width, height", [(240, 100), (60, 25), (89, 37), (24, 10)])
def test_a_map_gets_the_guides_edges_at_any_scale(width, height):
    small = averaged(DEPTH, width, height)
    result = run("upsample", small, DISCS)
    assert psnr(result, DEPTH) > psnr(resized(small, 480, 200), DEPTH) + 5
    assert small.min() - 1e-6 < result.min() and result.max() < small.max() + 1e-6


def test_a_map_takes_no_texture_where_it_is_flat():
    small = np.zeros((40, 50))
    small[:, 25:] = 1
    result = run("upsample", small, PHOTO)
    assert (result[:, :184] == 0).all() and np.abs(result[:, 216:] - 1).max() < 1e-6


@pytest.mark.parametrize("mode", ["map", "edit"])
@pytest.mark.parametrize("width, height", [(50, 40), (73, 58), (15, 12)])
def test_a_ramp_is_not_shifted(mode, width, height):
    ramp = np.float32(np.indices((320, 400)).sum(axis=0) / 720)
    result = run("upsample", averaged(ramp, width, height), 0 * ramp + 0.5, mode=mode)
    assert np.abs(result - ramp)[100:-100, 100:-100].max() < 1e-3


@pytest.mark.parametrize("edit, least", [
    (lambda photo: photo, 70),
    (lambda photo: 1 - photo, 70),
    (lambda photo: photo @ np.float32([0.5, 0.4, 0.1]), 70),
    (lambda photo: photo**GAMMAS, 50),
    (lambda photo: photo**2 * (3 - 2 * photo), 50),
    (lambda photo: photo * np.linspace(0.4, 1, len(photo))[:, None, None], 38),
], ids=["none", "inverted", "gray", "gammas", "contrast", "gradient"])
@pytest.mark.parametrize("width, height", [(50, 40), (73, 58)])
def test_an_edit_comes_back(edit, least, width, height):
    small = edit(averaged(PHOTO, width, height))
    assert psnr(run("upsample", small, PHOTO, mode="edit"), edit(PHOTO)) > least


def test_an_edit_can_tint_a_gray_photo():
    gray = PHOTO[..., 1]
    small = averaged(gray, 50, 40)[..., None] ** GAMMAS
    result = run("upsample", small, gray, mode="edit")
    assert psnr(result, gray[..., None] ** GAMMAS) > 50


@pytest.mark.parametrize("mode", ["map", "edit"])
def test_alpha_is_stretched_and_hides_its_colors(mode):
    small = np.full((40, 50, 2), (0.7, 1))
    small[:, 30:] = 0.1, 0
    result = run("upsample", small, PHOTO, mode=mode)
    assert (result[:, :236, 1] == 1).all() and (result[:, 244:, 1] == 0).all()
    assert np.abs(result[:, :244, 0] - 0.7).max() < 1e-3


def test_a_map_enlarged_in_two_steps_has_no_seams_and_previews_alike():
    small = averaged(DEPTH, 24, 10)
    whole = run("upsample", small, DISCS)
    part = run("upsample", small, DISCS, area=(101, 33, 200, 90))
    assert largest_difference(part, whole[33:123, 101:301]) < 1e-4
    assert psnr(run("upsample", small, DISCS, shrink=4), averaged(whole, 120, 50)) > 30


@pytest.mark.parametrize("mode", ["map", "edit"])
def test_zooming_out_does_not_blur_the_small_picture(mode):
    small = averaged(DEPTH, 60, 25)
    final = averaged(run("upsample", small, DISCS, mode=mode), 120, 50)
    assert psnr(run("upsample", small, DISCS, mode=mode, shrink=4), final) > 32


def holes_in(shape, seed, share=0.25):
    blobs = gaussian_filter(np.random.default_rng(seed).standard_normal(shape), 3)
    return blobs > np.quantile(blobs, 1 - share)


@pytest.mark.parametrize("scale", [1, 4, 20])
@pytest.mark.parametrize("seed", range(3))
def test_holes_are_filled_up_to_the_guides_edges(scale, seed):
    whole = averaged(DEPTH, 480 // scale, 200 // scale)
    holed = whole * ~holes_in(whole.shape, seed, 0.25 if scale < 20 else 0.08)
    result = run("upsample", holed, DISCS, fill_holes=True)

    assert np.abs(result - run("upsample", whole, DISCS)).mean() < 0.012
    assert 0.1 - 1e-5 < result.min() and result.max() < 0.9 + 1e-5
    assert run("upsample", holed, DISCS).min() == 0


@pytest.mark.parametrize("seed", range(8))
def test_any_holes_get_known_values_and_leave_the_rest_alone(seed):
    random = np.random.default_rng(seed)
    height, width = random.integers(1, 70, 2)
    known = random.random((height, width)) < random.choice([0, 0.02, 0.5, 0.95])
    known[random.integers(height), random.integers(width)] = True
    depth = np.float32(random.uniform(0.2, 0.9, (height, width, 3))) * known[..., None]
    guide = PHOTO[:height, :width]
    result = run("upsample", depth, guide, fill_holes=True)

    assert largest_difference(result[known], depth[known]) < 1e-5
    assert (result >= depth[known].min(axis=0) - 1e-5).all()
    assert (result <= depth[known].max(axis=0) + 1e-5).all()
    turned = run("upsample", np.rot90(depth), np.rot90(guide), fill_holes=True)
    assert largest_difference(turned, np.rot90(result)) < 1e-4


def test_a_slanted_plane_goes_on_through_a_wide_hole():
    y, x = np.indices((90, 120))
    plane = 0.1 + x / 200 + y / 400
    holed = plane * (np.hypot(x - 50, y - 45) > 35)
    result = run("upsample", holed, np.full((90, 120), 0.5), fill_holes=True)
    assert largest_difference(result, plane) < 1e-4


@pytest.mark.parametrize("hole", [(0.7, 0), (np.nan, 1), (0, 1), (1, 1)],
                         ids=["transparent", "not a number", "black", "far white"])
def test_every_kind_of_hole_is_filled(hole):
    small = np.full((40, 50, 2), (0.05, 1))
    small[10:20, 30:] = hole
    result = run("upsample", small, PHOTO, fill_holes=True)
    assert largest_difference(result, np.full((320, 400, 2), (0.05, 1))) < 1e-5


def test_white_is_a_value_in_a_map_that_reaches_it():
    small = averaged(DEPTH, 60, 25)
    small /= small.max()
    assert np.array_equal(run("upsample", small, DISCS, fill_holes=True),
                          run("upsample", small, DISCS))


def test_a_map_that_is_all_holes_is_refused():
    with pytest.raises(Refused, match="all black or transparent"):
        run("upsample", np.zeros((40, 50)), PHOTO, fill_holes=True)


@pytest.mark.parametrize("width, height", [(49, 40), (50, 41), (1, 1), (400, 320)])
def test_a_rounded_size_is_taken(width, height):
    result = run("upsample", np.full((height, width), 0.3), PHOTO)
    assert largest_difference(result, np.full((320, 400), 0.3)) < 1e-5


@pytest.mark.parametrize("width, height, cause", [
    (40, 50, "shapes"), (50, 50, "shapes"), (50, 33, "shapes"), (800, 640, "larger"),
])
def test_other_sizes_are_refused(width, height, cause):
    with pytest.raises(Refused, match=f"{width} × {height}.*{cause}"):
        run("upsample", np.zeros((height, width)), PHOTO)


@pytest.mark.parametrize("scale", [3, 6, 20])
def test_a_map_that_was_drawn_hard_gets_no_teeth(scale):
    def disc(side):
        y, x = (np.indices((side, side)) + 0.5) / side
        return np.float32(np.hypot(x - 0.5, y - 0.5) < 0.37)

    large = disc(30 * scale)
    result = run("upsample", disc(30), large)
    outline = 2 * np.pi * 0.37 * len(large)
    assert np.sum((result > 0.5) != large) < 0.08 * outline
    assert np.abs(result - large).sum() < 0.06 * scale * outline


def test_a_gray_map_in_a_color_image_gives_what_it_does_alone():
    photo = photos.sample("astronaut")[:120, 100:260]
    small = photo[1::4, 1::4, 0]
    alone = run("upsample", small, photo)
    for other in small, small[::-1]:
        result = run("upsample", np.dstack([small, other, small]), photo)
        assert largest_difference(result[..., ::2], np.dstack([alone] * 2)) < 1e-3
