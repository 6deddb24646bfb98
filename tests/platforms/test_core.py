"""The tests in C, with another compiler, processor and system.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import subprocess

from harness import CHECKOUT
from harness.builds import build
from harness.wine import Wine

FILTER = "tests/core/filter"


def core_for(name, machine, target):
    options = ["-Dcore_only=true", f"--cross-file={CHECKOUT / machine}"]
    return build(name, options, [target]) / target


def test_clang():
    folder = build("clang", ["-Dcore_only=true"], [FILTER], compiler="clang")
    assert subprocess.run([folder / FILTER]).returncode == 0


def test_neon_under_qemu():
    emulator = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]
    program = core_for("aarch64", "tests/platforms/aarch64.ini", FILTER)
    assert subprocess.run([*emulator, program]).returncode == 0


def test_windows_under_wine():
    program = core_for("ucrt", "build-aux/windows/cross.ini", f"{FILTER}.exe")
    with Wine() as windows:
        windows.run(program, status=0)
