"""Tests in C and in Python again, on a build with ASan, UBSan and assertions.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import shlex

import pytest

from harness.builds import QUICK_CASES, assert_clean_under_sanitizers

PROGRAMS = ["tests/core/filter", "tests/core/tools"]

# Each is a line of arguments for tests/run.py.
SUITES = [
    "gegl",
    f"tools/test_every_tool.py -k '{QUICK_CASES}'",
    "tools/test_corrections.py -k 'any_hints or quick or (at_once and small)'",
    "tools/test_subjects.py -k 'each_way or small_subject or (long and end)'",
]


@pytest.mark.parametrize("command", [
    *PROGRAMS, *(f"tests/run.py {suite}" for suite in SUITES)])
def test_addresses_and_undefined_behavior(command):
    assert_clean_under_sanitizers(*shlex.split(command))
