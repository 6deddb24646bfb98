"""The instruction set that is chosen, on this processor and on emulated ones.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import subprocess
from pathlib import Path

import pytest

from harness import CHECKOUT

PROGRAM = """
#include "core/isa.c"
#include <stdio.h>
int main (void) { return fputs (gf_isa_name (gf_isa ()), stdout) < 0; }
"""


@pytest.fixture(scope="module")
def chosen(tmp_path_factory):
    program = tmp_path_factory.mktemp("isa") / "chosen"
    subprocess.run(["clang", "-O2", f"-I{CHECKOUT}/src", "-xc", "-", "-o", program],
                   input=PROGRAM, text=True, check=True)
    return lambda *emulator: subprocess.check_output(
        [*emulator, program], text=True, env={"PATH": "/usr/bin"})


def test_it_is_the_best_that_linux_reports(chosen):
    flags = set(Path("/proc/cpuinfo").read_text().split())
    needs = {"avx512": {"avx512f", "avx512dq", "avx512bw", "avx512vl"},
             "avx2": {"avx2", "fma"}, "sse2": set()}
    assert chosen() == next(name for name in needs if needs[name] <= flags)


@pytest.mark.parametrize("processor, wanted", [
    ("core2duo", "sse2"), ("SandyBridge", "sse2"), ("Haswell", "avx2"),
    ("Haswell,-fma", "sse2"), ("Haswell,-avx2", "sse2"), ("Haswell,-xsave", "sse2")])
def test_an_older_processor_gets_what_it_has(chosen, processor, wanted):
    assert chosen("qemu-x86_64", "-cpu", processor) == wanted
