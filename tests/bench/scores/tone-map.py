"""How much of a radiance map Tone Map clips, and the halo that it leaves.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os

import cv2
import numpy as np
from harness import run
from harness.exposures import bright_window, halo
from harness.scores import largest_difference, print_table
from reference.guided_filter import encode

STOPS = 1, 2, 4, 8, 14


def shown(scene):
    return encode(run("tone-map", scene))


def scores_of(path):
    os.environ["OPENCV_IO_ENABLE_OPENEXR"] = "1"
    scene = cv2.imread(str(path), cv2.IMREAD_UNCHANGED)[..., 2::-1]
    picture = shown(scene)
    brightest = picture.max(axis=2)
    return [
        f"{np.mean(brightest < 0.02):.2%}", f"{np.mean(brightest > 0.98):.2%}",
        *(f"{largest_difference(shown(factor * scene), picture):.0e}"
          for factor in (16, 3.7)),
    ]


def report(images):
    paths = sorted(images.glob("hdr/*"))
    print_table(["Scene", "Black", "White", "Exposure × 16", "Exposure × 3.7"],
                [[path.stem, *scores_of(path)] for path in paths])
    halos = [f"{255 * halo(shown(bright_window(stops))):.1f}" for stops in STOPS]
    print_table(["Window, stops above the wall", *STOPS], [["Halo, of 255", *halos]])
