"""Denoising for white noise of a known σ, one whole window at a time.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.fft import dctn, idctn

LEVELS = 4
OPPONENT = np.array([[1, 1, 1], [1, 0, -1], [1, -2, 1]]) / np.sqrt([[3], [2], [6]])


def along_both_axes(function, plane, shape):
    return function(function(plane, shape[0]).T, shape[1]).T


def halve(rows, length):
    taps = np.array([4, 8, 4, 0] if length % 2 else [1, 7, 7, 1]) / 16
    padded = np.pad(rows, [(1, 2), (0, 0)], "edge")
    return sum(tap * padded[n:n + length:2] for n, tap in enumerate(taps))


def double(rows, length):
    padded = np.pad(rows, [(1, 1), (0, 0)], "edge")
    sharp = rows - 0.16 * np.diff(padded, 2, axis=0)
    centers = 2 * np.arange(len(rows)) + (0 if length % 2 else 0.5)
    return np.transpose([np.interp(range(length), centers, line) for line in sharp.T])


def band_variances(level):
    """Of white noise of variance 1, less what the smaller levels remove."""
    basis = dctn(np.eye(4), axes=0, norm="ortho")
    own = 0.68 + 0.32 / 4**level
    covariance = own * np.eye(4) + (1 - own) / 2 * (np.eye(4, k=1) + np.eye(4, k=-1))
    along = np.diag(basis @ covariance @ basis.T)
    variances = np.outer(along, along) / 4**level
    if level < LEVELS - 1:
        variances[:2, :2] *= [[1, 0.15], [0.15, 0.5]]
    return variances


def bands_of(plane):
    return dctn(sliding_window_view(plane, (4, 4)), axes=(2, 3), norm="ortho")


def scale_bands(plane, a):
    a[..., 0, 0] = 1
    windows = idctn(a * bands_of(plane), axes=(2, 3), norm="ortho")
    weights = 1 / np.square(a).sum(axis=(2, 3))
    sums, totals = np.zeros((2, *plane.shape))
    for i, j in np.ndindex(4, 4):
        place = np.s_[i:i + len(weights), j:j + len(weights[0])]
        sums[place] += weights * windows[..., i, j]
        totals[place] += weights
    return sums / totals


def denoise_plane(plane, sigma, is_color, level=0):
    if level < LEVELS - 1:
        half = along_both_axes(halve, plane, plane.shape)
        change = denoise_plane(half, sigma, is_color, level + 1) - half
        plane = plane + along_both_axes(double, change, plane.shape)
    if min(plane.shape) < 4:
        return plane

    epsilon = sigma**2 * band_variances(level)
    guide = scale_bands(plane, np.clip((bands_of(plane)**2 / epsilon - 4.5) / 5, 0, 1))
    if is_color and level == 0:
        return guide
    return scale_bands(plane, bands_of(guide)**2 / (bands_of(guide)**2 + epsilon))


def denoised(image, sigma, luma=1, chroma=1):
    if image.ndim == 2:
        return denoise_plane(np.float64(image), sigma * luma, False)
    colors = np.float64(image) @ OPPONENT.T
    return np.dstack([
        denoise_plane(colors[..., c], sigma * (chroma if c else luma), c > 0)
        for c in range(3)
    ]) @ OPPONENT
