"""The bilateral filter, summed pixel by pixel from its definition.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np

# In spatial sigmas. The weight there is 4e-6.
REACH = 5


def bilateral_at(places, image, guide, sigma_space, sigma_range, alpha=None):
    """The result at each (y, x) of `places`, as rows of channels."""
    image = np.atleast_3d(image).astype(np.float64)
    guide = image if guide is None else np.atleast_3d(guide).astype(np.float64)
    alpha = np.ones(image.shape[:2]) if alpha is None else alpha
    reach = int(np.ceil(REACH * sigma_space))
    results = []

    for y, x in places:
        top, left = max(y - reach, 0), max(x - reach, 0)
        window = np.s_[top:y + reach + 1, left:x + reach + 1]
        rows, columns = np.indices(alpha[window].shape, sparse=True)
        apart = (rows + top - y) ** 2 + (columns + left - x) ** 2
        steps = guide[window] - guide[y, x]
        unlike = np.einsum("yxc,yxc->yx", steps, steps)
        weights = alpha[window] * np.exp(
            -apart / (2 * sigma_space**2) - unlike / (2 * sigma_range**2)
        )
        results.append(np.einsum("yx,yxc->c", weights, image[window]) / weights.sum())
    return np.array(results)


def bilateral(image, guide, sigma_space, sigma_range, alpha=None):
    places = np.ndindex(image.shape[:2])
    results = bilateral_at(places, image, guide, sigma_space, sigma_range, alpha)
    return results.reshape(image.shape)
