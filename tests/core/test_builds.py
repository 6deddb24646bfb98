"""The tests in C, with other compilers, on another processor, and sanitized.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import subprocess
from pathlib import Path

import pytest

from harness.builds import assert_clean_under_sanitizers, build, sanitized

HERE = Path(__file__).parent
FILTER, TOOLS = "tests/core/filter", "tests/core/tools"


def core_for(machine, target):
    options = ["-Dcore_only=true", f"--cross-file={HERE}/{machine}.ini"]
    return build(machine, options, [target]) / target


def test_clang():
    folder = build("clang", ["-Dcore_only=true"], [FILTER], compiler="clang")
    assert subprocess.run([folder / FILTER]).returncode == 0


def test_neon_under_qemu():
    emulator = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]
    assert subprocess.run([*emulator, core_for("aarch64", FILTER)]).returncode == 0


def test_the_core_links_for_windows():
    assert core_for("mingw", f"{FILTER}.exe").read_bytes().startswith(b"MZ")


@pytest.mark.parametrize("program", [FILTER, TOOLS])
def test_thread_sanitizer(program):
    folder = sanitized("thread", program)
    assert subprocess.run([folder / program]).returncode == 0


@pytest.mark.parametrize("command", [
    FILTER, TOOLS, "tests/run.py gegl", "tests/run.py tools/test_every_tool.py",
])
def test_address_and_undefined_behavior_sanitizers(command):
    assert_clean_under_sanitizers(*command.split())
