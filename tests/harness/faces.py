"""Places on a face, blemishes for it, and scores of a retouch.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import gaussian_filter

Patch = tuple[slice, slice]


class Face:
    """Places are in units of the distance between the eyes, across and down from
    between them. The face is 2.2 of those wide."""

    CHEEKS = (-0.55, 0.5), (0.55, 0.5)

    def __init__(self, left_eye: ArrayLike, right_eye: ArrayLike):
        self.middle = np.add(left_eye, right_eye) / 2
        self.across = np.subtract(right_eye, left_eye)
        self.unit = float(np.hypot(*self.across))

    def at(self, across: float, down: float) -> np.ndarray:
        return self.middle + across * self.across + down * self.across[::-1] * (-1, 1)

    def around(self, center: np.ndarray, reach: float) -> Patch:
        x, y = (slice(round(middle - reach * self.unit),
                      round(middle + reach * self.unit) + 1) for middle in center)
        return y, x

    def patch(self, across: float, down: float, reach: float) -> Patch:
        return self.around(self.at(across, down), reach)

    def spot(self, photo: np.ndarray, across: float, down: float) -> np.ndarray:
        """What a soft red spot adds. Within two σ of its middle it is a thirtieth
        of the face across."""
        y, x = np.ogrid[:photo.shape[0], :photo.shape[1]]
        center, sigma = self.at(across, down), 2.2 * self.unit / 30 / 4
        bell = np.exp(-((x - center[0]) ** 2 + (y - center[1]) ** 2) / 2 / sigma**2)
        if photo.ndim == 2:
            return np.asarray(-0.13 * bell * photo, np.float32)
        return np.asarray(bell[..., None] * photo * (-0.03, -0.17, -0.15), np.float32)


def spot_left(spot: np.ndarray, left: np.ndarray) -> float:
    """The share of `spot` that is in `left`, by least squares."""
    return float(np.sum(spot * left) / np.sum(spot * spot))


def fine_texture(patch: np.ndarray) -> float:
    """The σ of what a Gaussian of one pixel takes from the brightness."""
    gray = np.atleast_3d(patch).mean(axis=2)
    return float(np.std(gray - gaussian_filter(gray, 1)))
