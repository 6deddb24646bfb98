"""The longest run with ASan and UBSan, in a file of its own to run beside the others.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from harness.builds import assert_clean_under_sanitizers


def test_addresses_and_undefined_behavior():
    assert_clean_under_sanitizers("tests/run.py", "tools/test_every_tool.py")
