"""How close the bilateral filter is to its definition.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
from bench.cutouts import set_aside
from harness import run
from harness.photos import load
from harness.scores import print_table, psnr
from reference.bilateral_filter import bilateral_at

SIGMAS = [(1, 0.1), (4, 0.02), (4, 0.1), (4, 0.5), (16, 0.1), (48, 0.1)]
SIDE = 320
SAMPLES = 200


def cases_of(photo, other):
    """The input and the guide of each column."""
    return {
        "Gray": (photo[..., 1], None),
        "Color": (photo, None),
        "Gray, joint": (other[..., 1], photo[..., 1]),
        "Color, joint": (other, photo),
        "Mask, joint": (np.float32(other[..., 0] > other[..., 0].mean()), photo),
    }


def score(cases, space, range_):
    places = np.random.default_rng(1).integers(0, SIDE, (SAMPLES, 2))
    results, truths = [], []
    for case in cases:
        result = run("bilateral", *case, sigma_space=space, sigma_range=range_)
        results.append(np.atleast_3d(result)[tuple(places.T)])
        truths.append(bilateral_at(places, *case, space, range_))
    return f"{min(map(psnr, results, truths)):.0f}"


def middle_of(photo):
    top, left = ((side - SIDE) // 2 for side in photo.shape[:2])
    return photo[top:top + SIDE, left:left + SIDE]


def report(images):
    photos = [middle_of(load(path)) for path in set_aside(images)]
    cases = [cases_of(photo, photos[i - 1]) for i, photo in enumerate(photos)]
    print_table(
        ["σs", "σr", *cases[0]],
        [[*sigmas, *(score([each[key] for each in cases], *sigmas) for key in cases[0])]
         for sigmas in SIGMAS],
    )
