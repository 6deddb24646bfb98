"""What the benchmarks share: the picture, the clock and the allocator.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import sys
import time

import numpy as np

from harness import photos


def size_of(megapixels):
    """A photo's width and height, as multiples of 4."""
    side = 4 * round((megapixels * 1e6 / 6) ** 0.5 / 4)
    return 3 * side, 2 * side


WIDTH, HEIGHT = size_of(float(os.environ.get("GUIDED_BENCH_MEGAPIXELS", 24)))
MEGAPIXELS = WIDTH * HEIGHT / 1e6
THREADS = len(os.sched_getaffinity(0))

# Without these, OpenCV spends most of its time on fresh pages.
WARM_ALLOCATOR = {
    "MALLOC_MMAP_MAX_": "0",
    "MALLOC_TRIM_THRESHOLD_": "20000000000",
    "MALLOC_ARENA_MAX": "1",
}


def photo(width=WIDTH, height=HEIGHT):
    picture = photos.enlarged(photos.sample("astronaut"), width, height)
    return np.ascontiguousarray(picture)


def restart_with_a_warm_allocator():
    if not WARM_ALLOCATOR.items() <= os.environ.items():
        os.execve(sys.executable, [sys.executable, *sys.argv],
                  {**os.environ, **WARM_ALLOCATOR})


def seconds(function, *arguments, **options):
    start = time.perf_counter()
    function(*arguments, **options)
    return time.perf_counter() - start


def best_of(rounds, timers):
    """Each timer's least result. They take turns, so all see the same machine."""
    results = [{name: timer() for name, timer in timers.items()} for _ in range(rounds)]
    return {name: min(result[name] for result in results) for name in timers}
