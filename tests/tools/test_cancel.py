"""Cancel answers soon: no tool does much work between two checks for it.

Work is counted in the floats that are read, written or allocated, since each stage
allocates what it fills. A loop that works in place goes uncounted.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

import harness
from harness import Call, Poll, Refused, photos
from harness.examples import example

WIDTH, HEIGHT = 1536, 1024

# At 2 to 3 ns a float, that is about a second on 24 MP.
MOST_WORK_A_PIXEL = 16


def large_call(tool, **values):
    case = example(tool, photos.sample("astronaut")[:256, 60:444])
    case = case.map(lambda image: photos.to_bytes(image).repeat(4, 0).repeat(4, 1))
    want = "matte" if case.has(harness.Flags.MAKES_MATTE) else "pixels"
    return Call(tool, case.image, case.guide, want=want, threads=1, **values)


def work_between_checks(call):
    marks = []

    def poll(_=None):
        marks.append(harness.library().harness_work())
        return True

    call.request.poll = Poll(poll)
    poll(), call(), poll()
    return np.diff(marks)


def widest_settings(tool):
    """As the largest would be on 24 MP, whose sides are four times as long."""
    return {name: int(ends[1] / 4) for name, ends in harness.ranges(tool).items()
            if name in ("radius", "sigma-space")}


@pytest.mark.parametrize("tool, values", [
    *((tool, widest_settings(tool)) for tool in harness.tools()),
    ("filter", {"radius": 375, "passes": 2}), ("upsample", {"fill_holes": True}),
], ids=str)
def test_little_work_lies_between_two_checks(tool, values):
    work = work_between_checks(large_call(tool, **values))
    assert work.sum() > WIDTH * HEIGHT
    assert work.max() < MOST_WORK_A_PIXEL * WIDTH * HEIGHT


@pytest.mark.parametrize("tool", harness.tools())
def test_no_work_follows_the_check_that_cancels(tool):
    call, marks = large_call(tool), []

    def poll(_):
        marks.append(harness.library().harness_work())
        return len(marks) < 20

    call.request.poll = Poll(poll)
    with pytest.raises(Refused, match="Cancelled"):
        call()
    assert harness.library().harness_work() == marks[19]
