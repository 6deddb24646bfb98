"""Dehaze, on scenes whose haze is known.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from harness import photos, run
from harness.scenes import averaged, hazed, landscape, resized
from harness.scores import largest_difference, psnr

COFFEE = photos.sample("coffee")
CLEAR, HAZY, TRANSMISSION = landscape(COFFEE[::2, ::2])


@pytest.mark.parametrize("channels", [slice(None), 1], ids=["color", "gray"])
def test_the_scene_comes_back(channels):
    clear, hazy = CLEAR[..., channels], HAZY[..., channels]
    assert psnr(run("dehaze", hazy), clear) > psnr(hazy, clear) + 8


def test_the_transmission_map_is_the_true_one():
    found = run("dehaze", HAZY, want="matte")
    assert np.abs(found - TRANSMISSION).mean() < 0.07
    assert 0 <= found.min() and found.max() <= 1


def test_strength_0_changes_nothing():
    wild = 3 * HAZY - 1
    assert np.array_equal(run("dehaze", wild, strength=0), wild)


def test_contrast_rises_with_strength_from_end_to_end():
    strengths = [-1, -0.5, -0.01, 0, 0.01, 0.5, 0.8, 1]
    contrasts = [run("dehaze", HAZY, strength=value).std() for value in strengths]
    assert (np.diff(contrasts) > 0).all()
    assert contrasts[4] < 1.03 * contrasts[2]


def test_haze_can_be_added_to_a_clear_photo():
    assert run("dehaze", COFFEE, strength=-0.5).min() > 0.12


@pytest.mark.parametrize("name", ["astronaut", "chelsea", "coffee"])
def test_a_clear_photo_changes_little(name):
    photo = photos.sample(name)
    assert psnr(run("dehaze", photo), photo) > 33


def test_nothing_is_pushed_past_black_or_white():
    hazy = HAZY.copy()
    hazy[100, 100], hazy[120:124, 120:124] = 0.01, 0.99
    result = run("dehaze", hazy, strength=1)
    assert -0.01 < result.min() and result.max() < 1.01


def test_blue_shadows_cast_no_color_on_grays():
    scene = np.full((120, 160, 3), (0.05, 0.1, 0.3))
    scene[:30] = 0.85
    scene[60:100, 20:50] = 0.5
    result = run("dehaze", hazed(scene, 0.6, 0.85))
    assert np.ptp(result[80, 35]) < 0.02 and np.ptp(result[10, 80]) < 0.02
    assert largest_difference(result[80, 120], scene[80, 120]) < 0.1


def test_the_steps_of_a_sky_do_not_grow():
    hazy = resized(HAZY, 900, 750)
    hazy[:140] = photos.to_bytes(np.linspace(0.76, 0.8, 140))[:, None, None] / 255
    steps = np.diff(run("dehaze", hazy)[:100, 450, 1])
    assert np.abs(steps).max() < 1.5 / 255


def test_a_tower_has_no_halo():
    scene = np.full((300, 400, 3), 0.72)
    scene[:20] = 0.8
    scene[100:, 170:230] = scene[250:] = 0.3
    sky = run("dehaze", scene)[170, :170]
    assert np.ptp(sky) < 0.025


@pytest.mark.parametrize("width, height", [(150, 125), (1200, 1000)])
def test_the_look_does_not_depend_on_the_size(width, height):
    large = resized(HAZY, 1800, 1500)
    expected = averaged(run("dehaze", large), width, height)
    assert psnr(run("dehaze", averaged(large, width, height)), expected) > 35
