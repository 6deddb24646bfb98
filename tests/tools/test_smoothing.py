"""The filter's passes, and the presets that smooth or boost a photo's texture.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from harness import photos, presets, run
from harness.examples import FACE
from harness.exposures import noise_like
from harness.scenes import averaged, discs, resized
from harness.scores import largest_difference, psnr
from reference.rolling_guidance import rolled

PORTRAIT = photos.sample("astronaut")[20:270, 100:350]


@pytest.mark.parametrize("seed", range(10))
def test_passes_equal_the_reference(seed):
    random = np.random.default_rng(seed)
    image = FACE[..., 1] if seed % 3 == 0 else FACE
    guide = FACE[::-1] if seed % 2 else None
    values = {"radius": int(random.integers(1, 12)),
              "epsilon": 10**random.uniform(-2.7, -1),
              "passes": int(random.integers(2, 5))}
    expected = rolled(image, guide, **values)
    error = np.abs(run("filter", image, guide, **values) - expected)
    assert error.mean() < 1e-4 and error.max() < 5e-3


def test_passes_flatten_color_up_to_a_sharp_outline():
    labels = discs(300, 120)[1]
    flat = np.float32([0.2, 0.7, 0.55, 0.8])[labels]
    textured = flat + noise_like(flat, 0.04, blur=0.7)
    once, often = (psnr(run("filter", textured, radius=5, epsilon=0.008, passes=count),
                        flat) for count in (1, 4))
    assert often > 38 and often > once + 5


@pytest.mark.parametrize("window", ["box", "gaussian"])
def test_passes_leave_no_seam(window):
    values = {"radius": 3, "epsilon": 0.01, "passes": 3, "window": window}
    photo = photos.sample("astronaut")
    part = run("filter", photo, area=(200, 230, 130, 60), **values)
    whole = run("filter", photo, **values)
    assert largest_difference(part, whole[230:290, 200:330]) < 1e-3


def test_passes_keep_hidden_and_bad_pixels_out():
    image = np.full((60, 80, 2), (0.3, 1))
    image[20:30, 20:40], image[50, 60, 0] = (0.9, 0), np.nan
    result = run("filter", image, passes=3)
    assert np.abs(result[..., 0] - 0.3)[image[..., 1] > 0].max() < 1e-4
    assert np.array_equal(result[..., 1], image[..., 1])


@pytest.mark.parametrize("tool, index", [
    *(("filter", index) for index in range(4)),
    *(("enhance", index) for index in range(1, 5)),
])
def test_a_preset_whose_radius_grows_with_the_photo_keeps_its_look(tool, index):
    values = presets(tool)[index]
    large = resized(PORTRAIT, 750, 750)
    small = averaged(large, 250, 250)
    result = run(tool, small, **values)

    def error_with(radius):
        other = run(tool, large, **{**values, "radius": radius})
        return np.abs(averaged(other, 250, 250) - result).mean()

    radius = int(values["radius"])
    assert error_with(3 * radius) < 0.25 * np.abs(result - small).mean()
    assert error_with(3 * radius) < 0.5 * error_with(radius)


@pytest.mark.parametrize("name", ["dodge", "luminosity"])
def test_a_mask_painted_at_40_percent_snaps_and_stays_at_40(name):
    values = presets("filter")[4 + (name == "luminosity")]
    photo = np.where(np.arange(240) < 120, 0.2, 0.8) * np.ones((40, 1))
    paint = 0.4 * (np.arange(240) >= 117) * np.ones((40, 1))
    result = run("filter", paint, photo, **values)
    assert result[:, 117:120].max() < 0.2
    assert result[:, 121:] == pytest.approx(0.4, abs=0.04)
