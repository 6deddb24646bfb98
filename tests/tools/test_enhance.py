"""Enhance Detail.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from harness import run
from harness.examples import FACE
from harness.exposures import noise_like, overshoot, step
from harness.scores import largest_difference
from reference import guided

gray_and_color = pytest.mark.parametrize(
    "photo", [FACE[..., 1], FACE], ids=["gray", "color"])


@gray_and_color
@pytest.mark.parametrize("amount", [0, 0.4, 5])
def test_the_plain_form_is_the_formula(photo, amount):
    base = guided(photo, None, 6, 0.01)
    result = run("enhance", photo, radius=6, epsilon=0.01, amount=amount,
                 halo_free=False)
    assert largest_difference(result, base + amount * (photo - base)) < 2e-5


@gray_and_color
def test_the_halo_free_form_is_squared_and_per_channel(photo):
    channels = np.atleast_3d(photo).shape[2]
    base = guided(photo, None, 6, 0.01 / channels, "per-channel", squared=True)
    result = run("enhance", photo, radius=6, epsilon=0.01, amount=5)
    assert largest_difference(result, base + 5 * (photo - base)) < 2e-5


def test_an_amount_of_1_changes_nothing():
    assert np.array_equal(run("enhance", FACE, amount=1), FACE)


@pytest.mark.parametrize("channels", [1, 3])
def test_halo_free_halves_the_overshoot(channels):
    plain, halo_free = (
        overshoot(run("enhance", step(channels=channels), radius=16, epsilon=0.01,
                      amount=5, halo_free=choice)) for choice in (False, True))
    assert 0 < halo_free < 0.45 * plain


@pytest.mark.parametrize("halo_free", [False, True])
def test_a_soft_edge_is_not_reversed(halo_free):
    edge = np.tile(np.interp(range(160), [74, 86], [0.2, 0.8]), (8, 1))
    result = run("enhance", edge, amount=5, halo_free=halo_free)
    assert (np.diff(result[:, 74:87]) > 0).all()
    assert np.ptp(result) > np.ptp(edge) + 0.02


@pytest.mark.parametrize("amount", [0.25, 3])
def test_faint_texture_is_scaled_by_the_amount(amount):
    texture = noise_like(FACE, 0.005)
    result = run("enhance", 0.5 + texture, amount=amount)
    assert result.std() == pytest.approx(amount * texture.std(), rel=0.02)


def test_a_bad_pixel_has_no_detail():
    image = np.full((40, 40), 0.3)
    image[20, 20] = np.nan
    assert np.abs(run("enhance", image, amount=5) - 0.3).max() < 1e-5


@gray_and_color
def test_only_detail_beyond_the_threshold_grows(photo):
    detail = photo - guided(photo, None, 3, 0.01)
    beyond = detail - detail.clip(-0.02, 0.02)
    result = run("enhance", photo, radius=3, amount=3, halo_free=False, threshold=0.02)
    assert 0.1 < np.mean(beyond == 0) < 0.95
    assert largest_difference(result, photo + 2 * beyond) < 2e-5


def test_brightness_only_boosts_the_luma_and_keeps_color_differences():
    luma = (run("enhance", FACE) - FACE) @ [0.2126, 0.7152, 0.0722]
    result = run("enhance", FACE, brightness_only=True)
    assert luma.std() > 1 / 255
    assert largest_difference(result, FACE + luma[..., None]) < 1e-5
