"""The matting Laplacian as an explicit matrix, in float64.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np


def matting_laplacian(photo, epsilon):
    """Equation 12 of Levin, Lischinski and Weiss (2008), for 3×3 windows that are
    clipped at the border. `epsilon` is added to each covariance as it is."""
    height, width = photo.shape[:2]
    numbers = np.arange(height * width).reshape(height, width)
    matrix = np.zeros((height * width, height * width))

    for y, x in np.ndindex(height, width):
        window = np.s_[max(y - 1, 0):y + 2, max(x - 1, 0):x + 2]
        pixels = numbers[window].ravel()
        colors = np.float64(photo[window]).reshape(-1, 3)
        colors -= colors.mean(axis=0)
        sigma = colors.T @ colors / len(pixels) + epsilon * np.eye(3)
        affinity = (1 + colors @ np.linalg.solve(sigma, colors.T)) / len(pixels)
        matrix[np.ix_(pixels, pixels)] += np.eye(len(pixels)) - affinity
    return matrix
