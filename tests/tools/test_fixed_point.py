"""The 32-bit sums, of integers and of floats, on the pictures that are worst for them.

Those are a lone dark pixel in a bright field, where every rounding error has
the same sign, and the same among faint stripes that the input follows.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

import harness
from harness import photos, run
from harness.scores import largest_difference
from reference import guided

# On both sides of the least ε at which each radius and shape gets them.
EPSILONS = [2.1e-4, 6e-4, 1.1e-3, 2.4e-3, 3.5e-3, 6e-3, 7.1e-3, 0.01]


def worst_pictures(random, size, channels, radius, epsilon, striped):
    """A guide and a mask."""
    spread = np.sqrt(epsilon / channels)
    guide = np.ones((size, size, channels), np.float32)
    guide -= 0.3 * random.random(channels) ** 2
    guide[size // 2, size // 2] -= (2 * radius + 1) * spread
    mask = np.full((size, size), 1 - 0.2 * random.random(), np.float32)
    if striped:
        guide[:, ::2] -= spread * random.choice([-1, 1], channels)
        mask[:, ::2] = 0
    return np.clip(guide, 0, 1).squeeze(), mask


def assert_close(guide, mask, radius, epsilon):
    for images in (guide, None), (mask, guide):
        expected = guided(*images, radius, epsilon)
        for name in harness.instruction_sets():
            with harness.instruction_set(name):
                result = run("filter", *images, radius=radius, epsilon=epsilon)
            assert largest_difference(result, expected) < 6e-5, (name, epsilon)


@pytest.mark.parametrize("radius", [1, 2, 3, 8, 20, 64, 128, 511])
@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize("striped", [False, True])
def test_the_worst_pictures(radius, channels, striped):
    random = np.random.default_rng(radius)
    size = min(4 * radius + 3, 150)

    for epsilon in EPSILONS if radius < 20 else EPSILONS[-3:]:
        pictures = worst_pictures(random, size, channels, radius, epsilon, striped)
        assert_close(*pictures, radius, epsilon)


@pytest.mark.parametrize("channels, size", [(1, 1030), (3, 530)])
def test_the_worst_pictures_in_the_largest_windows(channels, size):
    random = np.random.default_rng(size)
    assert_close(*worst_pictures(random, size, channels, 511, 0.01, True), 511, 0.01)


@pytest.mark.parametrize("radius", [1, 8, 90])
@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize("striped", [False, True])
def test_the_worst_pictures_of_8_bits(radius, channels, striped):
    random = np.random.default_rng(radius)

    for epsilon in 1e-8, 2e-5, 6e-5, 1e-4, 1e-3:
        pictures = worst_pictures(random, 2 * radius + 9, channels, radius,
                                  max(epsilon, 5e-5), striped)
        assert_close(*(photos.to_bytes(p) / np.float32(255) for p in pictures),
                     radius, epsilon)


@pytest.mark.parametrize("radius, epsilon", [
    (1, 0.01), (10, 0.01), (11, 0.01), (255, 0.01), (511, 0.01), (512, 0.01),
    (90, 1e-4), (91, 1e-4),
])
def test_white_does_not_overflow(radius, epsilon):
    white = np.ones((2 * radius + 9, 2 * radius + 9, 3))
    for guide in None, white:
        result = run("filter", white, guide, radius=radius, epsilon=epsilon)
        assert largest_difference(result, white) < 1e-5


@pytest.mark.parametrize("radius", [1, 3, 30])
def test_black_stays_exactly_black(radius):
    photo = photos.sample("astronaut")[:300, :300].copy()
    photo[100:, 100:] = 0
    far = np.s_[100 + 2 * radius:, 100 + 2 * radius:]
    assert not run("filter", photo, radius=radius)[far].any()
    assert not run("filter", photo, photo[::-1], radius=radius)[far].any()


@pytest.mark.parametrize("value", [-0.001, 1.001, -0.0, 100])
@pytest.mark.parametrize("radius, row", [(8, 50), (1, 0), (1, 3), (2, 50), (2, 51)])
def test_a_value_beyond_black_or_white_moves_on_to_doubles(value, radius, row):
    photo = photos.sample("astronaut")[:90, :90].copy()
    photo[row:] = value
    expected = guided(photo, radius=radius)
    assert largest_difference(run("filter", photo, radius=radius), expected) < 1e-5


def test_a_value_between_two_bytes_moves_on_to_doubles():
    photo = photos.sample("astronaut")[:90, :90].copy()
    photo[50:] = 0.9 * photo[50:] + 0.001
    expected = guided(photo, epsilon=1e-6)
    assert largest_difference(run("filter", photo, epsilon=1e-6), expected) < 1e-5


def test_bytes_in_give_the_nearest_bytes_out():
    photo = photos.sample("astronaut")[:90, :90]
    result = run("filter", photos.to_bytes(photo), epsilon=1e-4)
    assert np.abs(result - 255 * guided(photo, epsilon=1e-4).clip(0, 1)).max() < 0.51
