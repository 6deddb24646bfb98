"""Noisy, dim and high-range pictures whose truth is known.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
from scipy.ndimage import gaussian_filter

from reference.guided_filter import decode

from .photos import enlarged, sample

# Factors of red, green and blue that make a photo dim and warm.
CANDLELIGHT = np.float32([0.55, 0.42, 0.3])


def noise_like(image, sigma, blur=0):
    """Gaussian, of σ in each channel, and in blotches if it is blurred."""
    noise = np.random.default_rng(4).standard_normal(image.shape)
    noise = gaussian_filter(noise, blur, axes=(0, 1))
    return np.float32(noise * sigma / noise.std())


def with_noise(image, sigma, blur=0):
    return (image + noise_like(image, sigma, blur)).clip(0, 1)


def step(low=0.2, high=0.8, channels=1):
    """A vertical edge."""
    return np.float32(np.tile(np.repeat([low, high], 80)[:, None], (8, 1, channels)))


def overshoot(edge, low=0.2, high=0.8):
    return float(max(edge.max() - high, low - edge.min()))


def bright_window(stops):
    """A plain wall, in linear light, and a window that many stops brighter."""
    scene = np.ones((300, 400), np.float32)
    scene[100:200, 140:260] = 2**stops
    return scene


def halo(picture):
    """How far the wall or the window of bright_window() is from plain."""
    window = bright_window(1) > 1
    return float(max(np.ptp(picture[window]), np.ptp(picture[~window])))


def room():
    """A dim wall with a picture and a window on it, in linear light."""
    y, x = np.mgrid[:300, :420]
    scene = enlarged(decode(sample("brick")[::2, ::2]), 420, 300) * [1, 0.7, 0.5]
    scene[120:220, 20:170] = decode(sample("chelsea")[::3, :450:3])
    scene *= np.exp2(-np.hypot(x - 310, y - 140) / 75)[..., None]
    scene[40:240, 230:390] = 150 * decode(sample("rocket")[10:410:2, 160:480:2])
    return np.float32(scene)
