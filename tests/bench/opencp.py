"""OpenCP's guided filters, from a folder that is no part of this project.

The folder has a script `build`, which makes opencp.so in the folder that it is given.
That library filters interleaved floats on two threads, and returns the seconds:

    double run (int schedule, int tile, int width, int height, int channels,
                float *input, int guide_channels, float *guide, float *output,
                int radius, float epsilon);

A tile of 0 is the whole picture.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import contextlib
import ctypes
import functools
import itertools
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from harness import BUILD

THREADS = 2
SCHEDULES = ["SepVHI_Share", "Merge_Share_AVX", "Merge_OnePass_SIMD"]
TILES = [0, 64, 128, 256, 512]
FINALISTS = 3


@contextlib.contextmanager
def silence():
    """One schedule prints a remark for every tile."""
    sys.stdout.flush()
    kept = os.dup(1)
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def build(folder):
    subprocess.run([Path(folder, "build"), BUILD / "opencp"], check=True)


def load():
    run = ctypes.CDLL(str(BUILD / "opencp/opencp.so")).run
    plane = [ctypes.c_int, np.ctypeslib.ndpointer(np.float32, flags="C")]
    run.argtypes = [ctypes.c_int] * 4 + 2 * plane + [
        plane[1], ctypes.c_int, ctypes.c_float]
    run.restype = ctypes.c_double
    return run


def seconds(run, image, guide, output, radius, epsilon, schedule, tile):
    height, width, channels = np.atleast_3d(image).shape
    with silence():
        taken = run(schedule, tile, width, height, channels, image,
                    np.atleast_3d(guide).shape[2], guide, output, radius, epsilon)

    # OpenMP's idle threads spin for a while, on the cores of whatever is timed next.
    time.sleep(0.05)
    return taken


def finalists(run, image, guide, output, radius, epsilon):
    """Timers of the quickest schedules and tiles, by name. All are tried on the
    picture's upper third, and the timers fill `output` from the whole."""
    images = image, image if guide is None else guide, output
    third = [each[:len(image) // 24 * 8] for each in images]
    ways = [(schedule, tile)
            for schedule, tile in itertools.product(range(len(SCHEDULES)), TILES)
            if tile == 0 or 4 * radius <= tile < len(third[0]) - 4 * radius - 8]

    ways.sort(key=lambda way: seconds(run, *third, radius, epsilon, *way))
    return {f"{SCHEDULES[schedule]}, tile {tile}":
            functools.partial(seconds, run, *images, radius, epsilon, schedule, tile)
            for schedule, tile in ways[:FINALISTS]}
