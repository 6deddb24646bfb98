"""Denoise on camera noise and against gegl:denoise-dct, and Denoise with Flash.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import functools
import re
from pathlib import Path

import numpy as np
from bench.scores.skin import FACES
from harness import run
from harness.exposures import CANDLELIGHT, with_noise
from harness.faces import Face, fine_texture
from harness.gimp import Profile
from harness.photos import load
from harness.scores import print_table, psnr

SIGMAS = 10, 25, 50


def photos_in(images, mode="RGB"):
    paths = sorted(Path(images).glob("photos/*"))
    return {path.stem: load(path, mode) for path in paths}


def scores_in_gimp(photo, sigma):
    """The PSNR of the DCT filter and of our plug-in."""
    from bench.stopwatch import merged
    from gimp.documents import call, new_image, read

    noisy = with_noise(photo, sigma / 255)
    for contender in (merged("gegl:denoise-dct", sigma=sigma),
                      functools.partial(call, "denoise")):
        image, layer = new_image(noisy, "u8-non-linear")
        contender(layer)
        yield psnr(read(image.get_layers()[0]), photo)
        image.delete()


def compare_in_gimp(images):
    rows = []
    for kind, mode in ("color", "RGB"), ("gray", "L"):
        for name, photo in photos_in(images, mode).items():
            scores = [scores_in_gimp(photo, sigma) for sigma in SIGMAS]
            rows.append([f"{name}, {kind}",
                         *(f"{ours:.1f} ({ours - dct:+.1f})" for dct, ours in scores)])
    print_table(["Photo", *(f"σ = {sigma}" for sigma in SIGMAS)], rows)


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


def scene_of(path):
    """PolyU's crops of one scene share the camera's make and the subject's name."""
    subject = re.search("_([a-z]{3,})_", path.name)
    return path.name[:4] + subject[1][:5] if subject else path.name


def camera_photos(images, folder):
    """Noisy photos that were set aside, and the rest: every third scene, counted
    from the last. The whole photos go with their crops."""
    def paths_in(name):
        return sorted(Path(images).glob(f"noise/{name}/*_noisy.*"))

    scenes = sorted(set(map(scene_of, paths_in(folder.replace("whole", "polyu")))))
    aside = [path for path in paths_in(folder) if scene_of(path) in scenes[::-3]]
    return {"set aside": aside,
            "tuned on": [path for path in paths_in(folder) if path not in aside]}


def camera_scores(path):
    noisy, clean = load(path), load(path.with_name(path.name.replace("noisy", "clean")))
    gains = [psnr(run("denoise", noisy, noise=sigma).clip(0, 1), clean)
             - psnr(noisy, clean) for sigma in (0, 0.05)]
    return [*gains, psnr(run("denoise", clean), clean)]


def report_camera_noise(images):
    rows = []
    for folder in "polyu", "whole", "cc":
        for part, paths in camera_photos(images, folder).items():
            if paths:
                ours, fixed, kept = np.transpose([camera_scores(p) for p in paths])
                rows.append([f"`{folder}`, {part}", len(paths), f"{ours.mean():.2f}",
                             f"{ours.min():.2f}", f"{fixed.mean():.2f}",
                             f"{kept.min():.1f}"])
    print_table(["Photos", "Count", "Mean gain", "Least gain",
                 "Mean gain at `noise=0.05`", "Clean twin, least kept"], rows)


def report_portraits(images):
    rows = []
    for name, places in FACES.items():
        photo = load(Path(images) / f"cutouts/input/portrait-{name}.jpg")
        face = Face(*np.reshape(places, (3, 2))[:2] * photo.shape[1])
        skin = face.patch(*Face.CHEEKS[0], 0.12)
        kept = fine_texture(run("denoise", photo)[skin]) / fine_texture(photo[skin])
        rows.append([name, f"{kept:.2f}"])
    print_table(["Portrait", "Finest texture kept"], rows)


def report(images):
    report_camera_noise(images)
    report_portraits(images)
    with Profile() as profile:
        print(profile.call(__name__, "compare_in_gimp", str(images)), end="")
    print_table(
        ["Photo", "Clean, kept", "Blotches", "Flash, dim", "Flash, dark",
         "Flash, curved"],
        [[name, *scores_of(photo)] for name, photo in photos_in(images).items()])
