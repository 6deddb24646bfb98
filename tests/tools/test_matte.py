"""Matte from Trimap, and decontamination.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from harness import Call, Refused, run
from harness.hair import Composite, blurred_and_cut, fur_on_sky, sad, trimap_of
from harness.scores import largest_difference

SCENE = fur_on_sky()
TRIMAP = trimap_of(SCENE.alpha)
BOTH = ("pixels", "matte")


def matte(photo=SCENE.photo, trimap=TRIMAP, want="matte", **options):
    return run("matte", photo, trimap, want=want, **options)


def assert_keeps_the_known(result, trimap):
    assert (result[trimap == 0] == 0).all() and (result[trimap == 1] == 1).all()
    assert 0 <= result.min() and result.max() <= 1


def test_it_finds_the_hair():
    """No hard mask can be truer than the true matte cut at one half."""
    result = matte()
    assert_keeps_the_known(result, TRIMAP)
    assert sad(result, SCENE.alpha) < sad(SCENE.alpha > 0.5, SCENE.alpha)


@pytest.mark.parametrize("front, back", [((0.9, 0.3, 0.1), (0.1, 0.4, 0.8)), (1, 0)])
@pytest.mark.parametrize("gray", [False, True], ids=["color", "gray"])
def test_a_ramp_between_two_colors_is_recovered(front, back, gray):
    alpha = np.tile(np.linspace(-1, 2, 90).clip(0, 1), (30, 1))
    photo = Composite(np.full(3, front), alpha, np.full(3, back)).photo
    result = matte(photo[..., 0] if gray else photo, trimap_of(alpha))
    assert largest_difference(result, alpha) < (0.1 if gray or front == 1 else 0.04)


@pytest.mark.parametrize("level", [0.01, 0.21, 0.99])
def test_every_gray_means_unknown(level):
    assert np.array_equal(matte(trimap=np.where(TRIMAP == 0.5, level, TRIMAP)), matte())


def test_a_trimap_with_no_unknown_is_the_matte():
    hard = blurred_and_cut(SCENE.alpha)
    assert np.array_equal(matte(trimap=hard), hard)


def test_two_dabs_of_paint_are_enough():
    trimap = np.full_like(TRIMAP, 0.5)
    trimap[70:130, 110:130], trimap[:, :20] = 1, 0
    assert np.abs(matte(trimap=trimap) - SCENE.alpha).mean() < 0.1


@pytest.mark.parametrize("trimap, missing", [
    (0 * TRIMAP, "subject"), (TRIMAP.clip(0, 0.5), "subject"),
    (0 * TRIMAP + 0.5, "subject"), (np.nan * TRIMAP, "subject"),
    (TRIMAP.clip(0.5, 1), "background"), (0 * TRIMAP + 1, "background"),
])
def test_a_missing_side_is_named(trimap, missing):
    with pytest.raises(Refused, match=f"no {missing}.*[Ss]elect.*paint"):
        matte(trimap=trimap)


@pytest.mark.parametrize("seed", range(12))
def test_any_trimap_on_any_photo_gives_a_matte(seed):
    random = np.random.default_rng(seed)
    height, width = random.integers(2, 150, 2)
    block = int(random.integers(1, 40))
    trimap = random.choice([0, 0.5, 1], (height, width))
    trimap = trimap.repeat(block, 0)[:height].repeat(block, 1)[:, :width]
    trimap[0, 0], trimap[-1, -1] = 0, 1
    photo = random.normal(0.5, 10 ** random.uniform(-4, 2),
                          (height, width, random.integers(1, 5)))

    pixels, result = matte(photo, trimap, BOTH)
    assert_keeps_the_known(result, trimap)
    assert np.isfinite(pixels).all()


def test_a_large_picture_keeps_strands_thinner_than_the_overviews_pixels():
    scene = fur_on_sky(1500, 1300, radius=600, length=20)
    trimap = trimap_of(scene.alpha)
    pixels, result = matte(scene.photo, trimap, BOTH)
    assert_keeps_the_known(result, trimap)
    assert sad(result, scene.alpha) < 0.6 * sad(scene.alpha > 0.5, scene.alpha)
    assert scene.color_error(pixels) < 0.5 * scene.color_error(scene.photo)


@pytest.mark.parametrize("tool, values", [
    ("matte", {}), ("refine-edge", {"radius": 12})])
def test_memory_follows_the_edge_and_not_the_picture(tool, values):
    def peak(margin):
        padding = ((128, margin), (128, margin))
        call = Call(tool, np.pad(SCENE.photo[..., 0], padding), np.pad(TRIMAP, padding),
                    want="matte", threads=1, **values)
        call()
        return call.request.peak_memory

    assert peak(2500) < 1.1 * peak(400)


def test_decontaminating_removes_the_fringe_and_nothing_else():
    pixels, result = matte(want=BOTH, decontaminate=True)
    assert SCENE.color_error(pixels) < 0.4 * SCENE.color_error(SCENE.photo)
    assert np.array_equal(result, matte())

    untouched = (result == 0) | (result == 1)
    assert np.array_equal(pixels[untouched], SCENE.photo[untouched])
    assert 0 <= pixels.min() and pixels.max() <= 1


def test_decontaminating_keeps_alpha_and_ignores_hidden_colors():
    photo = np.dstack([SCENE.photo, np.full_like(TRIMAP, 0.8)])
    photo[30:60, 100:140, 3] = 0
    visible = photo[..., 3] > 0
    expected = matte(photo, want="pixels")
    photo[~visible, :3] = np.nan, 1e6, -5

    assert np.array_equal(expected[..., 3], photo[..., 3])
    assert np.array_equal(matte(photo, want="pixels")[visible], expected[visible])


def test_decontaminated_regions_and_previews_match_the_whole():
    whole = matte(want="pixels")
    part = matte(want="pixels", area=(51, 37, 70, 45))
    assert largest_difference(part, whole[37:82, 51:121]) < 1e-5

    def on_black(shrink):
        pixels, result = matte(want=BOTH, shrink=shrink)
        return pixels * result[..., None]

    final = on_black(1).reshape(100, 2, 120, 2, 3).mean(axis=(1, 3))
    assert largest_difference(on_black(2), final) < 0.1


def test_inverting_gives_the_background_in_its_own_colors():
    pixels, result = matte(want=BOTH, invert=True, feather=1)
    assert largest_difference(result, 1 - matte(feather=1)) < 1e-6

    sky = Composite(SCENE.background, 1 - SCENE.alpha, SCENE.subject)
    assert sky.color_error(pixels) < 0.4 * sky.color_error(SCENE.photo)
