"""The bilateral filter's time, beside that of OpenCV's jointBilateralFilter.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import functools
import itertools

import cv2
import numpy as np
from bench import timing
from harness import Call, photos
from harness.scores import print_table

WIDTH, HEIGHT = 1024, 1024
SIGMA_RANGE = 0.1
ROUNDS = 3


def contenders(image, guide, space):
    """Ours, and OpenCV on floats and on bytes with its default window."""
    yield Call("bilateral", image, guide, threads=timing.THREADS, sigma_space=space,
               sigma_range=SIGMA_RANGE)

    # Given one array twice, OpenCV would call its plain bilateral filter.
    pair = [(image if guide is None else guide).copy(), image.copy()]
    for arrays, white in (pair, 1), (map(photos.to_bytes, pair), 255):
        yield functools.partial(cv2.ximgproc.jointBilateralFilter, *arrays, -1,
                                SIGMA_RANGE * white, space)


def measure(image, guide, space):
    functions = list(contenders(image, guide, space))
    times = [list(map(timing.seconds, functions)) for _ in range(ROUNDS)]
    ours, *theirs = np.min(times, axis=0) * 1e9 / (WIDTH * HEIGHT)
    return f"{ours:.0f}", f"{min(theirs):.0f}", f"{min(theirs) / ours:.1f}"


def main():
    cv2.setNumThreads(timing.THREADS)
    photo = photos.enlarged(photos.sample("astronaut"), WIDTH, HEIGHT)
    noise = np.random.default_rng(1).normal(0, 0.03, photo.shape)
    noisy = np.float32(0.1 + 0.6 * photo + noise)
    cases = {
        "Gray": (photo[..., 1], None),
        "Color": (photo, None),
        "Gray, joint": (noisy[..., 1], photo[..., 1]),
        "Color, joint": (noisy, photo),
    }
    print_table(
        ["Case", "σs", "Ours, ms/MP", "OpenCV, ms/MP", "Times as fast"],
        [[name, space, *measure(*cases[name], space)]
         for space, name in itertools.product([4, 16], cases)],
    )


if __name__ == "__main__":
    main()
