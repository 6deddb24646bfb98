"""What Dehaze gains on hazy photos, and how little it changes clear ones.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
from harness import run
from harness.photos import load
from harness.scenes import averaged
from harness.scores import print_table, psnr

WIDTH = 800


def narrowed(image, width):
    if image.shape[1] <= width:
        return image
    return averaged(image, width, round(len(image) * width / image.shape[1]))


def dehazed(image):
    return run("dehaze", image).clip(0, 1)


def score_pair(path):
    full = load(path)
    hazy = narrowed(full, WIDTH)
    clear = narrowed(load(str(path).replace("_hazy", "_clear")), WIDTH)
    before, after = psnr(hazy, clear), psnr(dehazed(hazy), clear)
    small = psnr(dehazed(narrowed(full, 275)), narrowed(dehazed(full), 275))
    return before, after, after - before, psnr(dehazed(clear), clear), small


def report(images):
    paths = sorted(images.glob("haze/pairs/*_hazy.*"))
    scores = {path.stem.removesuffix("_hazy"): score_pair(path) for path in paths}
    scores["Mean"] = np.mean(list(scores.values()), axis=0)
    print_table(
        ["Pair", "Hazy", "Dehazed", "Gain", "Clear twin kept", "Same look when small"],
        [[name, *(f"{score:.1f}" for score in row)] for name, row in scores.items()],
    )

    photos = {path.stem: load(path) for path in sorted(images.glob("photos/*"))}
    kept = [f"{psnr(dehazed(photo), photo):.1f}" for photo in photos.values()]
    print_table(["Clear photo", *photos], [["Kept", *kept]])
