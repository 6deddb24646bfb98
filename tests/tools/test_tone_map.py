"""Tone Map.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from harness import run
from harness.exposures import bright_window, halo, noise_like, room
from harness.scores import largest_difference
from reference.guided_filter import encode
from reference.tone_mapping import tone_mapped

ROOM = room() + 1e-6


@pytest.mark.parametrize("scene", [ROOM[..., 1], ROOM], ids=["gray", "color"])
@pytest.mark.parametrize("values", [
    {"compression": 0.5, "detail": 1.25, "saturation": 0.9},
    {"compression": 1, "detail": 2, "saturation": 1.5},
    {"compression": 0, "detail": 0.5, "saturation": 0},
])
def test_it_equals_the_reference(scene, values):
    result = run("tone-map", scene, **values)
    assert largest_difference(result, tone_mapped(scene, **values)) < 1e-3


@pytest.mark.parametrize("factor", [16, 3.7, 1e-12, 1e20])
def test_exposure_makes_no_difference(factor):
    result = encode(run("tone-map", ROOM * factor))
    assert largest_difference(result, encode(run("tone-map", ROOM))) < 5e-4


@pytest.mark.parametrize("power", [0.5, 1, 2])
def test_any_range_fits_the_display(power):
    shown = encode(run("tone-map", ROOM**power)).max(axis=2)
    assert np.mean((shown < 0.02) | (shown > 0.98)) < 0.015
    assert np.ptp(np.quantile(shown, [0.02, 0.98])) > 0.55


@pytest.mark.parametrize("stops, most", [(2, 0.035), (4, 0.02), (8, 0.02), (14, 0.02)])
def test_a_window_has_no_halo(stops, most):
    assert halo(encode(run("tone-map", bright_window(stops)))) < most


def test_texture_keeps_its_contrast_in_the_shadows():
    scene = bright_window(12)
    result = run("tone-map", scene * np.exp2(noise_like(scene, 0.1)), detail=1)
    assert np.log2(result[:60]).std() == pytest.approx(0.1, rel=0.03)


@pytest.mark.parametrize("value", [0, -5, 1e-44, 3e38, np.nan])
def test_a_few_odd_pixels_do_no_harm(value):
    scene = ROOM.copy()
    scene[::37, ::41] = value
    result = run("tone-map", scene)
    change = np.abs(encode(result) - encode(run("tone-map", ROOM))).max(axis=2)
    assert result.min() >= 0 and result.max() <= 1
    assert np.quantile(change, 0.99) < 0.04


def test_a_black_surround_does_not_move_the_key():
    framed = np.pad(ROOM, [(200, 200), (0, 0), (0, 0)])
    result = run("tone-map", framed)
    assert not result[:200].any()
    assert np.median(result[200:-200]) == pytest.approx(
        np.median(run("tone-map", ROOM)), rel=0.05)
