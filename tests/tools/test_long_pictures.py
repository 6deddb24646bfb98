"""A picture as long as GIMP allows: no index may overflow at its far end.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

import harness
from harness import Flags
from harness.examples import FACE, example
from harness.scores import largest_difference

LONGEST = 524_288
TOOLS = [tool for tool in harness.tools()
         if not harness.flags(tool) & Flags.MAKES_MATTE]


@pytest.mark.parametrize("turn", [np.asarray, np.transpose], ids=["wide", "tall"])
@pytest.mark.parametrize("tool", TOOLS)
def test_the_far_end_is_like_the_near_one(tool, turn):
    """The picture is its own mirror image, and so must the result be."""
    def lengthened(image):
        half = np.tile(image, LONGEST // 256)
        return turn(np.hstack([half, half[:, ::-1]]))

    case = example(tool, FACE[40:44, :128, 1]).map(lengthened)
    near, far = (
        turn(case.result(area=(x, 0, 256, 4) if turn is np.asarray else (0, x, 4, 256)))
        for x in (0, LONGEST - 256))
    assert np.ptp(near) > 0.05
    assert largest_difference(near, far[:, ::-1]) < 2e-3
