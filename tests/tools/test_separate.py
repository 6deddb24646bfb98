"""Separate Frequencies.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from harness import run
from harness.examples import FACE
from harness.exposures import noise_like, step
from harness.scores import largest_difference
from reference import guided


def separated(image, **options):
    return run("separate", image, want=("pixels", "detail"), **options)


def test_the_base_is_the_squared_filter_and_the_detail_is_the_rest():
    base, detail = separated(FACE, radius=5, epsilon=0.006)
    expected = guided(FACE, None, 5, 0.002, "per-channel", squared=True)
    assert largest_difference(base, expected) < 1e-5
    assert largest_difference(base + detail - 0.5, FACE) < 1e-6


def test_texture_goes_to_the_detail_and_an_edge_to_the_base():
    edge = step(channels=3)
    texture = noise_like(edge, 0.01)
    base, detail = separated(edge + texture)
    assert np.abs(detail - 0.5).max() < 0.05
    assert (base - edge)[:, :60].std() < 0.2 * texture.std()


@pytest.mark.parametrize("steps", [255, 65535])
@pytest.mark.parametrize("epsilon", [1e-8, 0.01, 100])
def test_both_layers_fit_whole_steps(steps, epsilon):
    """Lone black and white pixels differ from their base by more than ½."""
    image = np.rint(FACE * steps)
    image[::9, ::9], image[4::9, 4::9] = 0, steps
    layers = np.float64(separated(image / steps, steps=steps, epsilon=epsilon)) * steps
    base, detail = stored = np.rint(layers)

    assert largest_difference(layers, stored) < 0.02
    assert stored.min() >= 0 and stored.max() <= steps
    assert np.array_equal(base + detail - (steps + 1) / 2, image)


def test_float_layers_are_not_clamped():
    image = 8 * FACE - 2
    base, detail = separated(image, epsilon=100)
    assert detail.min() < 0 and detail.max() > 1
    assert largest_difference(base + detail - 0.5, image) < 1e-5
