"""How many wrong pixels Refine Labels leaves in a network's segmentations.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
from harness import run
from harness.photos import load, to_bytes
from harness.scores import print_table

NOT_SCORED = (0xE0, 0xE0, 0xC0)


def count_wrong(labels, truth):
    scored = (to_bytes(truth) != NOT_SCORED).any(axis=2)
    return int(((to_bytes(labels) != to_bytes(truth)).any(axis=2) & scored).sum())


def report(images):
    rows, ratios = [], []
    for path in sorted(images.glob("segmentation/*_coarse.*")):
        coarse, photo, truth = (
            load(path.with_name(path.name.replace("coarse", kind)))
            for kind in ("coarse", "image", "truth")
        )
        before = count_wrong(coarse, truth)
        after = count_wrong(run("labels", coarse, photo), truth)
        ratios.append(after / before)
        rows.append([path.stem.split("_")[0], before, after, f"{ratios[-1]:.2f}"])

    rows.append(["Mean", "", "", f"{np.mean(ratios):.2f}"])
    print_table(["Image", "Wrong before", "Wrong after", "Ratio"], rows)
