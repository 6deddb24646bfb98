"""Denoise against gegl:denoise-dct in real GIMP, and Denoise with Flash.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import time
from pathlib import Path

import numpy as np
from harness import run
from harness.exposures import CANDLELIGHT, with_noise
from harness.gimp import Profile
from harness.photos import load
from harness.scores import print_table, psnr

SIGMAS = 10, 25, 50


def photos_in(images, mode="RGB"):
    paths = sorted(Path(images).glob("photos/*"))
    return {path.stem: load(path, mode) for path in paths}


def race(photo, sigma):
    """Our PSNR, that of the DCT filter, and the seconds that each took."""
    from gimp.documents import call, new_image, read
    from gimp.filters import new_filter

    image, layer = new_image(with_noise(photo, sigma / 255), "u8-non-linear")
    start = time.perf_counter()
    result = call("denoise", layer)
    middle = time.perf_counter()
    layer.merge_filter(new_filter(layer, "gegl:denoise-dct", sigma=sigma))
    end = time.perf_counter()
    scores = psnr(read(result), photo), psnr(read(layer), photo)
    image.delete()
    return *scores, middle - start, end - middle


def compare_in_gimp(images):
    rows, speeds = [], []
    for kind, mode in ("color", "RGB"), ("gray", "L"):
        seconds = []
        for name, photo in photos_in(images, mode).items():
            races = [race(photo, sigma) for sigma in SIGMAS]
            seconds += [times for _, _, *times in races]
            rows.append([f"{name}, {kind}", *(
                f"{ours:.1f} ({ours - dct:+.1f})" for ours, dct, *_ in races)])
        ours, dct = np.median(seconds, axis=0)
        speeds.append([kind, f"{ours:.2f}", f"{dct:.2f}", f"{dct / ours:.1f}"])

    print_table(["Photo", *(f"σ = {sigma}" for sigma in SIGMAS)], rows)
    print_table(["Photos", "Denoise, s", "DCT, s", "Times as fast"], speeds)


def gain(tool, truth, noisy, guide=None):
    result = run(tool, noisy, guide).clip(0, 1)
    return f"{psnr(result, truth) - psnr(noisy, truth):.1f}"


def scores_of(photo):
    lights = photo * CANDLELIGHT, photo * CANDLELIGHT / 2, photo**1.4 * CANDLELIGHT
    return [
        f"{psnr(run('denoise', photo), photo):.1f}",
        gain("denoise", photo, with_noise(photo, 0.04, blur=1.5)),
        *(gain("flash", truth, with_noise(truth, 0.06), photo) for truth in lights),
    ]


def report(images):
    with Profile() as profile:
        print(profile.call(__name__, "compare_in_gimp", str(images)), end="")
    print_table(
        ["Photo", "Clean, kept", "Blotches", "Flash, dim", "Flash, dark",
         "Flash, curved"],
        [[name, *scores_of(photo)] for name, photo in photos_in(images).items()])
