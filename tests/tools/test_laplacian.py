"""The filter as the matting Laplacian, against the explicit matrix.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import ctypes

import numpy as np
import pytest

import harness
from harness.examples import FACE
from harness.scores import largest_difference
from reference.laplacian import matting_laplacian


def solve(photo, belief, target, pull, epsilon):
    planes = np.float32([*photo.transpose(2, 0, 1), belief, target, pull, belief])
    assert harness.library().harness_laplacian(
        ctypes.c_void_p(planes.ctypes.data), *belief.shape[::-1],
        ctypes.c_float(epsilon), 300) == 0
    return planes[-1]


@pytest.mark.parametrize("isa", harness.instruction_sets())
@pytest.mark.parametrize("epsilon", [1e-6, 1e-3])
@pytest.mark.parametrize("unknown_share", [0.05, 0.8, 1])
@pytest.mark.parametrize("height, width", [(1, 1), (1, 20), (20, 1), (9, 16), (14, 35)])
def test_it_reaches_the_direct_solution(height, width, unknown_share, epsilon, isa):
    random = np.random.default_rng(height + width)
    photo = FACE[20:20 + height, 30:30 + width]
    is_free, side, target, pull = random.random((4, height, width))
    belief = np.where(is_free < unknown_share, 0.5, side > 0.5)
    pull = 0.01 + 0.3 * pull
    unknown = belief.ravel() == 0.5

    matrix = (matting_laplacian(photo, epsilon) + np.diag(pull.ravel()))[unknown]
    expected = belief.flatten()
    expected[unknown] = np.linalg.solve(
        matrix[:, unknown],
        (pull * target).ravel()[unknown] - matrix[:, ~unknown] @ expected[~unknown])

    with harness.instruction_set(isa):
        alpha = solve(photo, belief, target, pull, epsilon)
    assert largest_difference(alpha.ravel(), expected) < 2e-3
