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


def apply_and_solve(photo, belief, target, pull, alpha, epsilon, steps):
    """L α, and the solution that starts from α."""
    planes = np.float32([*photo.transpose(2, 0, 1), belief, target, pull, alpha, alpha])
    assert harness.library().harness_laplacian(
        ctypes.c_void_p(planes.ctypes.data), *belief.shape[::-1],
        ctypes.c_float(epsilon), steps) == 0
    return planes[-1], planes[-2]


@pytest.mark.parametrize("isa", harness.instruction_sets())
@pytest.mark.parametrize("epsilon", [1e-6, 1e-3])
@pytest.mark.parametrize("height, width", [(1, 1), (1, 20), (20, 1), (9, 16), (14, 35)])
def test_the_operator_is_the_matrix(height, width, epsilon, isa):
    photo = FACE[20:20 + height, 30:30 + width]
    p = np.random.default_rng(1).random((height, width))
    expected = matting_laplacian(photo, epsilon) @ p.ravel()

    with harness.instruction_set(isa):
        product, _ = apply_and_solve(photo, np.full_like(p, 0.5), p, p, p, epsilon, 0)
    assert largest_difference(product.ravel(), expected) < 2e-3


@pytest.mark.parametrize("seed", range(4))
def test_conjugate_gradients_reach_the_direct_solution(seed):
    random = np.random.default_rng(seed)
    photo = FACE[20 * seed:, 30:][:12, :21]
    belief = random.choice([0, 0.5, 1], (12, 21), p=[0.1, 0.8, 0.1])
    target, pull = random.random((12, 21)), random.uniform(0.01, 0.3, (12, 21))
    unknown = belief.ravel() == 0.5

    matrix = (matting_laplacian(photo, 1e-5) + np.diag(pull.ravel()))[unknown]
    expected = belief.flatten()
    expected[unknown] = np.linalg.solve(
        matrix[:, unknown],
        (pull * target).ravel()[unknown] - matrix[:, ~unknown] @ expected[~unknown])

    _, alpha = apply_and_solve(photo, belief, target, pull, belief, 1e-5, 200)
    assert largest_difference(alpha.ravel(), expected) < 1e-3
