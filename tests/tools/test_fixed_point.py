"""The 32-bit sums, on the pictures that are worst for them.

Those are a lone dark pixel in a bright field, where every rounding error has
the same sign, and the same among faint stripes that the input follows.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from harness import photos, run
from harness.scores import largest_difference
from reference import guided

# On both sides of the least ε at which each radius and shape gets them.
EPSILONS = [2.1e-4, 6e-4, 1.1e-3, 2.4e-3, 3.5e-3, 6e-3, 7.1e-3, 0.01]


@pytest.mark.parametrize("radius", [2, 8, 20, 64, 128, 255])
@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize("striped", [False, True])
def test_the_worst_pictures(radius, channels, striped):
    random = np.random.default_rng(radius)
    size = min(4 * radius + 3, 150)

    for epsilon in EPSILONS if radius < 20 else EPSILONS[-3:]:
        spread = np.sqrt(epsilon / channels)
        guide = np.ones((size, size, channels), np.float32)
        guide -= 0.3 * random.random(channels) ** 2
        guide[size // 2, size // 2] -= (2 * radius + 1) * spread
        mask = np.full((size, size), 1 - 0.2 * random.random(), np.float32)
        if striped:
            guide[:, ::2] -= spread * random.choice([-1, 1], channels)
            mask[:, ::2] = 0
        guide = np.clip(guide, 0, 1).squeeze()

        for images in (guide, None), (mask, guide):
            result = run("filter", *images, radius=radius, epsilon=epsilon)
            assert largest_difference(result, guided(*images, radius, epsilon)) < 6e-5


@pytest.mark.parametrize("radius", [1, 8, 127, 128, 255, 256])
def test_white_does_not_overflow(radius):
    white = np.ones((2 * radius + 9, 2 * radius + 9, 3))
    assert largest_difference(run("filter", white, radius=radius), white) < 1e-5
    assert largest_difference(run("filter", white, white, radius=radius), white) < 1e-5


@pytest.mark.parametrize("radius", [3, 30])
def test_black_stays_exactly_black(radius):
    photo = photos.sample("astronaut")[:300, :300].copy()
    photo[100:, 100:] = 0
    far = np.s_[100 + 2 * radius:, 100 + 2 * radius:]
    assert not run("filter", photo, radius=radius)[far].any()
    assert not run("filter", photo, photo[::-1], radius=radius)[far].any()


@pytest.mark.parametrize("value", [-0.001, 1.001, -0.0])
def test_a_value_beyond_black_or_white_moves_on_to_doubles(value):
    photo = photos.sample("astronaut")[:90, :90].copy()
    photo[50:] = value
    assert largest_difference(run("filter", photo), guided(photo)) < 1e-5
