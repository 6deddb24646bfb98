"""Builds of the project with other compilers and options, inside the main one.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import fcntl
import functools
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from . import BUILD, CHECKOUT

# Those of tools/test_every_tool.py that ./run test repeats under the sanitizers.
QUICK_CASES = "tiny or region or smallest"


def build(name, options, targets, compiler="gcc"):
    """Returns the build's folder."""
    folder = BUILD / name
    if not (folder / "build.ninja").exists():
        options = ["-Dplugin=false", "-Dwerror=true", *options]
        subprocess.run(["meson", "setup", folder, CHECKOUT, *options],
                       env={**os.environ, "CC": compiler}, check=True)
    elif not any(option.startswith("--cross-file") for option in options):
        subprocess.run(["meson", "configure", folder, *options], check=True)
    subprocess.run(["ninja", "--quiet", "-C", folder, *targets], check=True)
    return folder


@functools.cache
def sanitized(sanitizers, *targets):
    """Here kernels are not inlined for each shape, so GCC cannot see which parts of
    their arrays are set. It can in the main build."""
    options = [f"-Db_sanitize={sanitizers}", "-Doptimization=1", "-Db_ndebug=false",
               "-Dprecompile=true",
               "-Dc_args=-g1 -fno-sanitize-recover=undefined -Wno-maybe-uninitialized"]
    name = sanitizers.replace(",", "-")

    # Several files of tests may ask at once.
    with open(BUILD / f"{name}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        return build(name, options, targets)


def assert_clean_under_sanitizers(*command):
    """Runs a program of the build, or tests/run.py, under ASan and UBSan."""
    folder = sanitized("address,undefined", "all", "meson-test-prereq")
    environment = {**os.environ, "GUIDED_BUILD_DIR": str(folder)}
    options = []
    if command[0].endswith(".py"):
        # Python is not sanitized, so it needs the runtime first. It also leaks.
        environment["LD_PRELOAD"] = subprocess.check_output(
            ["gcc", "-print-file-name=libasan.so"], text=True).strip()
        options = ["detect_leaks=0"]
        command = [sys.executable, CHECKOUT / command[0], *command[1:]]

    with tempfile.TemporaryDirectory() as reports:
        log = f"log_path={reports}/report"
        environment["ASAN_OPTIONS"] = ":".join([log, *options])
        environment["UBSAN_OPTIONS"] = f"halt_on_error=1:print_stacktrace=1:{log}"
        ended = subprocess.run(command, env=environment, cwd=folder)
        assert [report.read_text() for report in Path(reports).iterdir()] == []
    assert ended.returncode == 0
