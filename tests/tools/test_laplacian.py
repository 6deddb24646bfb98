"""The filter as the matting Laplacian, against the explicit matrix.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import ctypes

import numpy as np
import pytest
from scipy import ndimage
from scipy.optimize import lsq_linear

import harness
from harness.examples import FACE
from harness.scores import largest_difference
from reference.laplacian import matting_laplacian


def solve(photo, target, pull, epsilon):
    planes = np.float32([*photo.transpose(2, 0, 1), target, pull, target])
    assert harness.library().harness_laplacian(
        ctypes.c_void_p(planes.ctypes.data), *target.shape[::-1],
        ctypes.c_float(epsilon), 600) == 0
    return planes[-1]


@pytest.mark.parametrize("isa", harness.instruction_sets())
@pytest.mark.parametrize("epsilon", [1e-6, 6e-6, 1e-3])
@pytest.mark.parametrize("unknown_share", [0.05, 0.8, 1])
@pytest.mark.parametrize("height, width", [(1, 1), (1, 20), (20, 1), (9, 16), (14, 35)])
def test_it_reaches_the_direct_solution(height, width, unknown_share, epsilon, isa):
    random = np.random.default_rng(height + width)
    photo = FACE[20:20 + height, 30:30 + width]
    is_free, side, target, pull = random.random((4, height, width))
    is_free = is_free < unknown_share
    target = np.where(is_free, target, side > 0.5)
    pull = 0.01 + 0.3 * pull
    clipped = ndimage.uniform_filter(np.ones_like(pull), 3, mode="constant")
    weights, unknown = (pull * clipped).ravel(), is_free.ravel()

    matrix = (matting_laplacian(photo, epsilon) + np.diag(weights))[unknown]
    expected = target.flatten()
    if unknown.any():
        right = (weights * expected)[unknown] - matrix[:, ~unknown] @ expected[~unknown]
        root = np.linalg.cholesky(matrix[:, unknown])
        expected[unknown] = lsq_linear(root.T, np.linalg.solve(root, right), (0, 1),
                                       method="bvls").x

    with harness.instruction_set(isa):
        alpha = solve(photo, target, np.where(is_free, pull, np.inf), epsilon)
    assert largest_difference(alpha.ravel(), expected) < 2e-3
