"""The tests in C, on a build with the thread sanitizer.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import subprocess

import pytest

from harness.builds import sanitized

PROGRAMS = ["tests/core/filter", "tests/core/tools"]


@pytest.mark.parametrize("program", PROGRAMS)
def test_threads(program):
    assert subprocess.run([sanitized("thread", *PROGRAMS) / program]).returncode == 0
