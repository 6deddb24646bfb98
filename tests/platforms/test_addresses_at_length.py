"""The long runs with ASan and UBSan, of which core/test_addresses.py has the short.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import pytest

from harness.builds import QUICK_CASES, assert_clean_under_sanitizers


@pytest.mark.parametrize("name, cases", [
    ("test_every_tool.py", f"not ({QUICK_CASES})"),
    ("test_corrections.py", "thinner or (at_once and not small)"),
    ("test_subjects.py", "long and not end"),
])
def test_addresses_and_undefined_behavior(name, cases):
    assert_clean_under_sanitizers("tests/run.py", f"tools/{name}", "-k", cases)
