"""Refine Edge on the boxes, loops and strokes that people drew, in FOLDER/drawn.

The score is the intersection over union of the matte, cut at one half, and the true
mask. Every third scene is set aside: constants are chosen on the others.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import argparse
import collections
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from harness import Refused, photos, run
from harness.hair import KEEP, REMOVE
from harness.scores import print_table

CLICKS, CLICK_RADIUS = 5, 5
GRABCUT_ROUNDS = 5
UNSCORED = 128


def refine_edge(photo, mask, hints):
    try:
        return run("refine-edge", photo, mask, want="matte", hints=hints) > 0.5
    except Refused:
        return np.zeros(mask.shape, bool)


def grabcut(photo, mask, hints):
    """OpenCV's, with the labels that its tutorial gives to a box and to strokes."""
    outside = cv2.GC_BGD if mask.any() else cv2.GC_PR_BGD
    labels = np.uint8(np.where(mask > 0.5, cv2.GC_PR_FGD, outside))
    for brush, label in (KEEP, cv2.GC_FGD), (REMOVE, cv2.GC_BGD):
        labels[(hints[..., 1] >= 0.5) & (hints[..., 0] == brush)] = label
    cv2.setRNGSeed(0)
    cv2.grabCut(photos.to_bytes(photo), labels, None, None, None, GRABCUT_ROUNDS,
                cv2.GC_INIT_WITH_MASK)
    return (labels == cv2.GC_FGD) | (labels == cv2.GC_PR_FGD)


def overlap(result, truth):
    subject, scored = truth > UNSCORED, truth != UNSCORED
    return (result & subject).sum() / ((result | subject) & scored).sum()


def add_click(hints, result, truth):
    """In the deepest part of what is still wrong."""
    wrong = {KEEP: ~result & (truth > UNSCORED), REMOVE: result & (truth < UNSCORED)}
    depths = {brush: cv2.distanceTransform(np.pad(np.uint8(region), 1), cv2.DIST_L2, 5)
              for brush, region in wrong.items()}
    brush = max(depths, key=lambda brush: depths[brush].max())
    y, x = np.unravel_index(depths[brush].argmax(), depths[brush].shape)
    cv2.circle(hints, (int(x) - 1, int(y) - 1), CLICK_RADIUS, (brush, 1), -1)


def scores_of(method, path):
    folder, kind, name = path.parents[1], path.parent.name, path.stem.split("+")[0]
    photo = photos.load(next(folder.glob(f"photo/{name}.*")))
    truth = np.asarray(Image.open(folder / f"truth/{name}.png").convert("L"))
    mask, hints = np.zeros(truth.shape, "f"), np.zeros((*truth.shape, 2), "f")
    if kind == "strokes":
        hints = np.float32(Image.open(path)) / 255
    else:
        mask = photos.load(path, "L")

    result = method(photo, mask, hints)
    yield f"{kind.title()}, `{name.split('-')[0]}`", overlap(result, truth)
    if kind == "box":
        for _ in range(CLICKS):
            add_click(hints, result, truth)
            result = method(photo, mask, hints)
        yield "Box and five clicks", overlap(result, truth)


def scene_of(path):
    """The photos of otis come in threes."""
    name = path.stem.split("+")[0]
    return name.rsplit("-", 1)[0] if name.startswith("otis") else name


def report(images, tuning=False, peer=True):
    scenes = sorted({scene_of(path) for path in images.glob("drawn/photo/*")})
    if not scenes:
        raise SystemExit(f"{images}/drawn/photo has no photos.")

    scores = collections.defaultdict(lambda: collections.defaultdict(list))
    for kind in "loop", "box", "strokes":
        for path in sorted(images.glob(f"drawn/{kind}/*")):
            is_aside = scene_of(path) in scenes[2::3]
            if tuning and is_aside:
                continue
            for row, score in scores_of(refine_edge, path):
                scores[row]["All"].append(score)
                scores[row]["Set aside"] += [score] * is_aside
            for row, score in scores_of(grabcut, path) if peer else ():
                scores[row]["GrabCut"].append(score)

    columns = "Set aside", "All", "GrabCut"
    print_table(["Drawn", *columns, "Worst"], [
        [row, *(f"{np.mean(found[column]):.3f} ({len(found[column])})"
                if found[column] else "" for column in columns),
         f"{min(found['All']):.2f}"] for row, found in scores.items()])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("images", type=Path, metavar="FOLDER")
    parser.add_argument("--tuning", action="store_true",
                        help="leave out the photos that are set aside")
    parser.add_argument("--no-peer", dest="peer", action="store_false",
                        help="leave out GrabCut, which takes most of the time")
    report(**vars(parser.parse_args()))
