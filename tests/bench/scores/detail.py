"""The halo that Enhance Detail leaves, and the look of presets at two sizes.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import cv2
import numpy as np
from harness import presets, run
from harness.exposures import overshoot, step
from harness.photos import load
from harness.scores import print_table
from PIL import Image

PRESETS = {
    "Soften fine texture": ("filter", 0), "Remove texture": ("filter", 2),
    "Cartoon": ("filter", 3), "Clarity": ("enhance", 2),
    "Soften texture": ("enhance", 4),
}


def scores_of(channels):
    plain, halo_free = (
        overshoot(run("enhance", step(channels=channels), radius=16, epsilon=0.01,
                      amount=5, halo_free=choice)) for choice in (False, True))
    return f"{plain:.3f}", f"{halo_free:.3f}", f"{halo_free / plain:.2f}"


def with_megapixels(photo, megapixels):
    scale = np.sqrt(1e6 * megapixels / photo[..., 0].size)
    return cv2.resize(photo, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)


def compare_sizes(large, small, tool, index):
    values = presets(tool)[index]
    result = run(tool, small, **values)
    scale = np.sqrt(large.size / small.size)
    values["radius"] = int((int(values["radius"]) + 0.5) * scale)
    shrunk = with_megapixels(run(tool, large, **values), 1)
    return [f"{255 * np.abs(first - second).mean():.2f}"
            for first, second in [(result, small), (shrunk, small), (shrunk, result)]]


def report(images):
    print_table(["Image", "Plain", "Avoiding halos", "Ratio"],
                [["Gray", *scores_of(1)], ["RGB", *scores_of(3)]])

    path = max(images.glob("cutouts/input/portrait*"),
               key=lambda path: np.prod(Image.open(path).size))
    large = with_megapixels(load(path), 16)
    small = with_megapixels(large, 1)
    print_table(["Preset", "Change at 1 MP", "Change at 16 MP", "Difference"],
                [[name, *compare_sizes(large, small, *preset)]
                 for name, preset in PRESETS.items()])
