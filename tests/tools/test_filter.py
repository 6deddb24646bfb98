"""The filter against its definition.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import itertools

import numpy as np
import pytest

import harness
from harness import photos, run
from harness.scores import largest_difference, psnr
from reference import guided

MODES = ["color", "gray", "per-channel"]
PHOTO = photos.sample("astronaut")
FACE = PHOTO[60:190, 150:300]
FUR = photos.sample("chelsea")[80:210, 100:250]


def assert_exact(image, guide=None, **values):
    expected = guided(image, guide, **values)
    for name, threads in itertools.product(harness.instruction_sets(), [1, 3]):
        with harness.instruction_set(name):
            result = run("filter", image, guide, threads=threads, **values)
        assert largest_difference(result, expected) < 1e-4, (name, threads)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("radius, epsilon", [
    (1, 1e-6), (2, 1e-2), (8, 1e-6), (8, 100), (37, 1e-4), (500, 1e-6), (1500, 1e-8),
])
def test_photos_match_the_reference(mode, radius, epsilon):
    values = {"radius": radius, "epsilon": epsilon, "guide_mode": mode}
    assert_exact(FACE, **values)
    assert_exact(FACE, FUR, **values)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("image, guide", [
    (FACE[..., 0], None), (FACE[..., 0], FUR[..., 1]),
    (FACE[..., 0], FUR), (FACE, FUR[..., 1]),
], ids=["gray", "gray by gray", "gray by color", "color by gray"])
def test_every_number_of_channels(mode, image, guide):
    assert_exact(image, guide, radius=5, epsilon=1e-5, guide_mode=mode)


@pytest.mark.parametrize("radius", [3, 100, 500])
def test_an_image_of_several_strips(radius):
    image = photos.enlarged(PHOTO[:40], 6500, 24)
    assert_exact(image, radius=radius, epsilon=1e-6)
    assert_exact(image.swapaxes(0, 1), radius=radius, epsilon=1e-6)


@pytest.mark.parametrize("height, width", [(1, 1), (1, 50), (50, 1), (61, 67), (2, 3)])
@pytest.mark.parametrize("radius", [1, 8, 200])
def test_tiny_images(height, width, radius):
    assert_exact(FACE[:height, :width], radius=radius, epsilon=1e-4)
    assert_exact(FACE[:height, :width], FUR[:height, :width], radius=radius)


@pytest.mark.parametrize("guide", [
    np.dstack([FUR[..., 1]] * 3),
    np.where(FUR[..., :1] > 0.55, np.float32([0.9, 0.1, 0.3]), np.float32([0, 1, 0.5])),
], ids=["equal channels", "two colors"])
def test_a_guide_with_a_singular_covariance(guide):
    assert_exact(FACE, guide, radius=6, epsilon=1e-6)
    assert_exact(guide, radius=6, epsilon=1e-6)


@pytest.mark.parametrize("scale", [100, 1000])
@pytest.mark.parametrize("mode", MODES)
def test_a_flat_input_stays_flat_under_a_bright_guide(mode, scale):
    flat = np.full_like(FACE, 0.3)
    result = run("filter", flat, FUR * scale, epsilon=1e-6, guide_mode=mode)
    assert largest_difference(result, flat) < 1e-4


@pytest.mark.parametrize("value", [0, 1])
def test_black_and_white_are_kept_at_the_smallest_epsilon(value):
    flat = np.full_like(FACE, value)
    assert largest_difference(run("filter", flat, epsilon=1e-8), flat) < 1e-6


def test_a_patch_reaches_two_radii_and_no_further():
    mask = np.zeros(FUR.shape[:2])
    mask[40:60, 50:70] = 1
    result = run("filter", mask, FUR, radius=7, epsilon=1e-6)

    assert np.abs(result[26, 36:84]).max() > 1e-6
    result[26:74, 36:84] = 0
    assert np.abs(result).max() < 1e-9


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf, 1e6, 3e38])
@pytest.mark.parametrize("where", ["input", "guide", "both"])
@pytest.mark.parametrize("mode", MODES)
def test_one_wild_pixel_stays_within_two_radii(value, where, mode):
    images = [FACE.copy(), None if where == "both" else FUR.copy()]
    values = {"radius": 6, "epsilon": 1e-6, "guide_mode": mode}
    clean = run("filter", *images, **values)
    images[where == "guide"][50, 70, 1] = value
    result = run("filter", *images, **values)

    assert np.isfinite(value) or np.isfinite(result).all()
    result[38:63, 58:83] = clean[38:63, 58:83]
    assert largest_difference(result, clean) < 1e-4


def test_a_bad_pixel_has_no_weight():
    image, weight = FACE.copy(), np.ones(FACE.shape[:2])
    image[50, 70, 0], weight[50, 70] = np.nan, 0
    expected = guided(FACE, FUR, weight=weight)
    assert largest_difference(run("filter", image, FUR), expected) < 1e-4


@pytest.mark.parametrize("guide", [None, FUR], ids=["itself", "guided"])
@pytest.mark.parametrize("mode", MODES)
def test_pixels_count_by_their_opacity(guide, mode):
    alpha = np.clip(FUR[..., 2] * 4 - 1, 0, 1)
    alpha[:30] = 1
    alpha[70:110, 20:90] = 0
    values = {"radius": 4, "epsilon": 1e-5, "guide_mode": mode}
    expected = guided(FACE, guide, weight=alpha, **values)

    for name in harness.instruction_sets():
        with harness.instruction_set(name):
            result = run("filter", np.dstack([FACE, alpha]), guide, **values)
        assert np.array_equal(result[..., 3], alpha)
        assert largest_difference(result[alpha > 0, :3], expected[alpha > 0]) < 1e-4


def test_the_explicit_kernel():
    radius, epsilon, size = 2, 1e-3, 17
    guide = FUR[:size, :size, 0].astype(np.float64)
    image = FACE[:size, :size, 1]
    count = (2 * radius + 1) ** 2
    kernel = np.zeros((size * size, size * size))
    index = np.arange(size * size).reshape(size, size)

    for y, x in itertools.product(range(size - 2 * radius), repeat=2):
        window = np.s_[y:y + 2 * radius + 1, x:x + 2 * radius + 1]
        offsets = (guide[window] - guide[window].mean()).ravel()
        weights = 1 + np.outer(offsets, offsets) / (guide[window].var() + epsilon)
        kernel[np.ix_(index[window].ravel(), index[window].ravel())] += weights

    kernel /= count**2
    whole = np.s_[2 * radius:-2 * radius, 2 * radius:-2 * radius]
    result = run("filter", image, guide, radius=radius, epsilon=epsilon)
    expected = (kernel @ image.ravel()).reshape(size, size)
    assert np.allclose(kernel.sum(axis=1).reshape(size, size)[whole], 1)
    assert largest_difference(result[whole], expected[whole]) < 1e-6


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("epsilon", [1e-3, 1e-2, 0.04])
def test_subsampling_stays_close(mode, epsilon):
    photo = PHOTO[:509, :507]
    values = {"radius": 16, "epsilon": epsilon, "guide_mode": mode}
    exact = run("filter", photo, **values)
    assert 44 <= psnr(run("filter", photo, subsample=4, **values), exact) < 100


@pytest.mark.parametrize("subsample", [2, 3, 7, 16])
def test_subsampling_shifts_nothing(subsample):
    ramp = np.add.outer(np.linspace(0, 0.5, 203), np.linspace(0, 0.5, 197))
    result = run("filter", ramp, radius=16, epsilon=100, subsample=subsample)
    inner = np.s_[70:-70, 70:-70]
    assert largest_difference(result[inner], ramp[inner]) < 1e-5


@pytest.mark.parametrize("radius", [1, 2, 3, 4, 5, 8, 13, 30, 100, 400])
@pytest.mark.parametrize("guide", [None, FUR], ids=["itself", "guided"])
def test_the_gaussian_window(radius, guide):
    values = {"radius": radius, "window": "gaussian"}
    expected = guided(FACE, guide, **values)
    assert psnr(run("filter", FACE, guide, **values), expected) >= 55


@pytest.mark.parametrize("values", [
    {"window": "gaussian", "radius": 2}, {"window": "gaussian", "radius": 9},
    {"subsample": 4}, {"subsample": 7},
], ids=str)
@pytest.mark.parametrize("value", [np.nan, 2, 1e6])
def test_an_approximation_keeps_a_wild_pixel_to_itself(values, value):
    image = FACE.copy()
    image[100, 140, 1] = value
    result, clean = run("filter", image, **values), run("filter", FACE, **values)
    assert np.isfinite(result).all()
    assert largest_difference(result[:, :90], clean[:, :90]) < 2e-5


@pytest.mark.parametrize("radius", [3, 6])
def test_a_region_of_gaussian_passes_equals_that_part_of_the_whole(radius):
    values = {"window": "gaussian", "radius": radius, "passes": 2}
    part = run("filter", FACE, area=(60, 50, 30, 20), **values)
    assert largest_difference(part, run("filter", FACE, **values)[50:70, 60:90]) < 1e-5


@pytest.mark.parametrize("seed", range(24))
def test_small_windows_in_any_region(seed):
    """These are summed directly, two rows and a stretch of columns at a time."""
    random = np.random.default_rng(seed)
    height, width = random.integers(1, [12, 300])
    image = random.random((height, width, random.choice([1, 3])), "f")
    guide = [None, random.random((height, width), "f"),
             random.random((height, width, 3), "f")][seed % 3]
    values = {"radius": 1 + seed % 2, "guide_mode": random.choice(MODES)}
    assert_exact(image if image.shape[2] > 1 else image[..., 0], guide, **values)

    whole = run("filter", image, guide, **values)
    y, x = map(int, random.integers([height, width]))
    part = whole[y:y + random.integers(1, 9), x:x + random.integers(1, 200)]
    area = x, y, *part.shape[1::-1]
    assert np.array_equal(run("filter", image, guide, area=area, **values), part)
