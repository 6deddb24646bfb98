"""Refine Edge and Matte on the real photos in FOLDER/cutouts.

A photo's score is its error after over its error before, and a set's is the geometric
mean. Every third photo is set aside: constants are chosen on the others.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import argparse
import collections
import zlib
from pathlib import Path

import numpy as np
from scipy.stats import gmean

from bench import hands
from harness import graphs, photos, run
from harness.hair import sad
from harness.painting import Painting
from harness.scores import print_table

DABS = 10

# One matte that is kept exactly would make a geometric mean 0.
LEAST_SCORE = 0.01

# gegl:matting-global takes minutes beyond this.
MOST_PIXELS_FOR_PEER = 2.7e6

# Hair is loose this far from the solid subject, as a share of the diagonal. A photo
# counts if that much of it is loose hair.
LOOSE_HAIR_DISTANCE = 0.005
LEAST_LOOSE_HAIR = 0.001

REMOVER = "A real background remover's mask"
LASSO = "Lasso along the edge"
OBJECTS = "The same, objects only"
HARD = "The same, with a hard edge"
LOOSE = "Loose lasso around the subject"
COARSE = "Coarse mask"
EXACT = "Exact mask, over the lasso's error"
HAIR_KEPT = "Loose hair kept"
MATTE = "Matte from Trimap, over `gegl:matting-global`"
DABBED = "Ten dabs after a lasso, over the error before them"


class Case:
    def __init__(self, path):
        self.name = path.stem
        self.photo = photos.load(path)
        self.alpha = photos.load(next(path.parents[1].glob(f"gt/{self.name}.*")), "L")
        random = np.random.default_rng(zlib.crc32(self.name.encode()))
        self.lasso = hands.lasso(self.alpha, random)
        self.loose_lasso = hands.loose_lasso(self.alpha, random)
        self.removers = path.parents[1] / f"remover/{self.name}.png"

    def refine(self, mask, **values):
        return run("refine-edge", self.photo, mask, want="matte", **values)

    def error(self, matte):
        return sad(matte, self.alpha)


def score_masks(case):
    refined = case.refine(case.lasso)
    yield LASSO, case.error(refined) / case.error(case.lasso)
    if case.name.startswith("object"):
        yield OBJECTS, case.error(refined) / case.error(case.lasso)
        hard = case.refine(case.lasso, edge="hard")
        yield HARD, case.error(hard) / case.error(case.lasso)

    loose_hair = (case.alpha >= 0.1) & (case.alpha <= 0.5) & (
        hands.distance_to(case.alpha > 0.5)
        > hands.pixels(LOOSE_HAIR_DISTANCE, case.alpha))
    if loose_hair.mean() > LEAST_LOOSE_HAIR:
        yield HAIR_KEPT, np.mean(refined[loose_hair] > 0.04)

    masks = {LOOSE: case.loose_lasso, COARSE: hands.coarse_mask(case.alpha)}
    if case.removers.exists():
        masks[REMOVER] = photos.load(case.removers, "L")
    for row, mask in masks.items():
        yield row, case.error(case.refine(mask)) / case.error(mask)

    exact = case.error(case.refine(case.alpha)) / case.error(case.lasso)
    yield EXACT, max(exact, LEAST_SCORE)


def matte_by_peer(operation, photo, trimap, **values):
    # One peer takes coverage as Y and the other as Y′.
    linear = operation == "gegl:matting-global"
    graph = graphs.Graph()
    node = graph.add(operation, graph.picture(photo),
                     graph.picture(trimap, linear=linear), **values)
    return graphs.render(node, trimap, linear=linear).clip(0, 1)


def score_trimap(case):
    if case.alpha.size <= MOST_PIXELS_FOR_PEER:
        trimap = hands.trimap(case.alpha)
        ours = run("matte", case.photo, trimap, want="matte")
        peer = matte_by_peer("gegl:matting-global", case.photo, trimap)
        yield MATTE, case.error(ours) / case.error(peer)


def score_dabs(case):
    with Painting("refine-edge", case.photo, case.lasso) as painting:
        hints = painting.hints
        before = matte = painting.matte()
        for _ in range(DABS):
            painting.revise(hands.add_dab(hints, matte, case.alpha))
            matte = painting.matte()
    yield DABBED, case.error(matte) / case.error(before)


TRIALS = {"masks": score_masks, "trimap": score_trimap, "dabs": score_dabs}


def print_scores(scores, aside):
    def cells(found, mean, style):
        parts = [found[name] for name in found if name in aside], list(found.values())
        return [f"{mean(part):{style}} ({len(part)})" if part else "" for part in parts]

    print_table(
        ["With the defaults", "Set aside", "All", "Made worse", "Worst"],
        [[row, *cells(found, gmean, ".2f"), sum(score > 1 for score in found.values()),
          f"{max(found.values()):.2f} ({max(found, key=found.get)})"]
         for row in (REMOVER, LASSO, OBJECTS, HARD, LOOSE, COARSE, EXACT, MATTE, DABBED)
         if (found := scores[row])]
        + [[HAIR_KEPT, *cells(scores[HAIR_KEPT], np.mean, ".0%"), "", ""]])


def set_aside(images):
    return sorted(images.glob("cutouts/input/*"))[2::3]


def report(images, trials=TRIALS, tuning=False, match="", verbose=False):
    aside = {path.stem for path in set_aside(images)}
    paths = [path for path in sorted(images.glob("cutouts/input/*"))
             if match in path.stem and not (tuning and path.stem in aside)]
    if not paths:
        raise SystemExit(f"{images}/cutouts/input has no such photos.")

    graphs.start()
    scores = collections.defaultdict(dict)
    for case in map(Case, paths):
        for trial in trials:
            for row, score in TRIALS[trial](case):
                scores[row][case.name] = score
                if verbose:
                    print(f"{case.name}: {score:.2f} {row}", flush=True)
    print_scores(scores, aside)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("images", type=Path, metavar="FOLDER")
    parser.add_argument("--trials", nargs="+", choices=TRIALS, default=TRIALS)
    parser.add_argument("--tuning", action="store_true",
                        help="leave out the photos that are set aside")
    parser.add_argument("--match", default="", help="only names with this in them")
    parser.add_argument("--verbose", action="store_true", help="print every score")
    report(**vars(parser.parse_args()))
