"""The guided filter, as He, Sun and Tang define it.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
from scipy.ndimage import correlate1d


def window_sums(values, radius, window="box"):
    """Sums over each clipped window, along one axis and then the other."""
    for _ in range(2):
        size = len(values)
        places = np.arange(size)
        if window == "box":
            totals = np.cumsum(np.concatenate([0 * values[:1], values]), axis=0)
            values = (totals[np.minimum(places + radius + 1, size)]
                      - totals[np.maximum(places - radius, 0)])
        else:
            distances = np.arange(-size, size + 1)
            weights = np.exp(-1.5 * (distances / radius) ** 2)
            values = correlate1d(values, weights[weights > 1e-12], 0, mode="constant")
        values = values.swapaxes(0, 1)
    return values


def luma(color):
    """Y′ of sRGB colors, with the weights of its primaries under D50."""
    color = np.asarray(color, np.float64)
    return encode(decode(color) @ [0.22248840, 0.71690369, 0.06060791])


def decode(value):
    curved = ((np.maximum(value, 0) + 0.055) / 1.055) ** 2.4
    return np.where(value > 0.04045, curved, value / 12.92)


def encode(value):
    curved = 1.055 * np.maximum(value, 0) ** (1 / 2.4) - 0.055
    return np.where(value > 0.003130804954, curved, value * 12.92)


def guided(image, guide=None, radius=8, epsilon=0.01, guide_mode="color",
           window="box", weight=None, squared=False):
    """`image` has no alpha: that is `weight`. The result has its shape."""
    p = np.atleast_3d(np.asarray(image, np.float64))
    i = p if guide is None else np.atleast_3d(np.asarray(guide, np.float64))
    w = np.ones(p.shape[:2]) if weight is None else np.asarray(weight, np.float64)

    if guide_mode == "per-channel" and p.shape[2] == i.shape[2] == 3:
        return np.dstack([
            guided(p[..., c], i[..., c], radius, epsilon, "color", window, w, squared)
            for c in range(3)
        ])
    if guide_mode != "color" and i.shape[2] == 3:
        i = luma(i)[..., None]

    def mean(values):
        weights = w[..., None, None]
        total = np.maximum(window_sums(weights, radius, window), 1e-300)
        return window_sums(weights * values, radius, window) / total

    # Each pixel of I is a column, and each of p a row.
    i, p = i[..., :, None], p[..., None, :]
    mean_i, mean_p = mean(i), mean(p)
    sigma = mean(i * i.swapaxes(2, 3)) - mean_i * mean_i.swapaxes(2, 3)
    covariance = mean(i * p) - mean_i * mean_p
    unit = np.eye(i.shape[2])

    if squared:
        a = np.linalg.solve(sigma @ sigma + epsilon**2 * unit, sigma @ covariance)
    else:
        a = np.linalg.solve(sigma + epsilon * unit, covariance)
    b = mean_p - mean_i.swapaxes(2, 3) @ a
    return (i.swapaxes(2, 3) @ mean(a) + mean(b)).reshape(np.shape(image))
