"""Other free edge-preserving filters, on a 2.4 MP color photo that guides itself.

A program's time is that of a run with the filter less that of one without, so
that starting it and reading the picture do not count.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import functools
import subprocess
import tempfile
from pathlib import Path

import harness
from bench import timing
from harness import photos
from harness.scores import print_table

WIDTH, HEIGHT = timing.size_of(timing.MEGAPIXELS / 10)
RADIUS, EPSILON = 8, 0.01
OURS = "Guided Filter"


def gmic(path, *steps):
    return ["gmic", "verbose", "0", path, "div", "255", *steps, "remove"]


def ffmpeg(path, *steps):
    """Its guided filter takes each channel apart, which is less work."""
    return ["ffmpeg", "-loglevel", "error", "-filter_threads", str(timing.THREADS),
            "-i", path, "-vf", ",".join(["format=gbrp", *steps]), "-f", "null", "-"]


def gegl(path, *steps):
    return ["gegl", path, "-o", f"{path}.npy", "--", *steps]


PEERS = {
    "G'MIC `guided`": (gmic, "guided", f"{2 * RADIUS + 1},{EPSILON}"),
    "FFmpeg `guided`": (ffmpeg, f"guided=radius={RADIUS}:eps={EPSILON}"),
    "`gegl:domain-transform`": (gegl, "domain-transform", f"spatial-factor={RADIUS}"),
    "`gegl:bilateral-filter`": (gegl, "bilateral-filter", f"blur-radius={RADIUS}"),
    "`gegl:gaussian-blur-selective`": (
        gegl, "gaussian-blur-selective", f"blur-radius={RADIUS}"),
}


def seconds_in_filter(program, path, *steps):
    def timer(*arguments):
        return functools.partial(timing.seconds, subprocess.run,
                                 program(path, *arguments), check=True)

    best = timing.best_of(2, {"with": timer(*steps), "without": timer()})
    return best["with"] - best["without"]


def main():
    photo = timing.photo(WIDTH, HEIGHT)
    ours = harness.Call("filter", photo, radius=RADIUS, epsilon=EPSILON,
                        threads=timing.THREADS)
    seconds = timing.best_of(4, {OURS: functools.partial(timing.seconds, ours)})

    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "photo.png"))
        photos.save(path, photo)
        for name, (program, *steps) in PEERS.items():
            seconds[name] = seconds_in_filter(program, path, *steps)

    print_table(["Filter", "ms/MP", "Times ours"], [
        [name, f"{time * 1e9 / WIDTH / HEIGHT:.0f}", f"{time / seconds[OURS]:.1f}"]
        for name, time in seconds.items()])


if __name__ == "__main__":
    timing.restart_with_a_warm_allocator()
    main()
