"""The filter against OpenCV's, on 24 MP of interleaved floats.

Standard output has one row for each case and radius: our ms/MP, OpenCV's, and
their ratio. Standard error has other settings, as ratios to the same times.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import contextlib
import functools
import sys

import cv2
import numpy as np

import harness
from bench import timing
from harness.scores import largest_difference, print_table

EPSILON = 0.01
RADII = [2, 8, 64, 256]


def cases():
    """The input and its guide, which is None where the input guides itself."""
    color = timing.photo()
    gray = cv2.cvtColor(color, cv2.COLOR_RGB2GRAY)
    mask = np.float32(gray > 0.5)
    return {"gray": (gray, None), "color-mask": (mask, color), "color": (color, None)}


def per_megapixel(function, *arguments):
    return lambda: 1000 * timing.seconds(function, *arguments) / timing.MEGAPIXELS


def our_filter(images, **values):
    values = {"epsilon": EPSILON, "threads": timing.THREADS, **values}
    return harness.Call("filter", *images, **values)


def against_opencv(images, radius):
    """The first round warms both up."""
    image, guide = images
    ours, output = our_filter(images, radius=radius), np.empty_like(image)
    theirs = functools.partial(cv2.ximgproc.guidedFilter,
                               image if guide is None else guide, image, radius,
                               EPSILON, output)
    best = timing.best_of(4, {"ours": per_megapixel(ours), "cv": per_megapixel(theirs)})

    # OpenCV mirrors the picture at its border, where we clip the windows.
    inside = np.s_[2 * radius:-2 * radius:7, 2 * radius:-2 * radius:7]
    difference = largest_difference(ours.result("pixels")[inside], output[inside])
    if not difference < 1e-3:
        sys.exit(f"The results differ by {difference} at radius {radius}.")
    return best["ours"], best["cv"]


def variants(images, radius):
    """Our ms/MP with one setting changed at a time."""
    def measure(**values):
        call = our_filter(images, radius=radius, **values)
        return min(per_megapixel(call)() for _ in range(3))

    yield "ε = 1e-6, in doubles", measure(epsilon=1e-6)
    for name in harness.instruction_sets():
        with harness.instruction_set(name):
            yield name, measure()
    yield "one thread", measure(threads=1)
    yield "`subsample` 4", measure(subsample=4)
    yield "Gaussian window", measure(window="gaussian")

    output = np.empty_like(images[0])
    yield "copying the input", min(
        per_megapixel(np.copyto, output, images[0])() for _ in range(3))


def main():
    cv2.setNumThreads(timing.THREADS)
    columns, rows = [], {}

    for case, images in cases().items():
        for radius in RADII:
            ours, theirs = against_opencv(images, radius)
            print(f"{case}\t{radius}\t{ours:.2f}\t{theirs:.2f}\t{theirs / ours:.2f}",
                  flush=True)
            if radius in (8, 64):
                columns.append(f"{case}, {radius}")
                for name, time in variants(images, radius):
                    cell = f"{time:.1f} ({theirs / time:.1f}×)"
                    rows.setdefault(name, []).append(cell)

    with contextlib.redirect_stdout(sys.stderr):
        print(f"\nms/MP, and the ratio to OpenCV on {timing.THREADS} threads:\n")
        print_table(["Setting", *columns], [[name, *row] for name, row in rows.items()])


if __name__ == "__main__":
    timing.restart_with_a_warm_allocator()
    main()
