"""Refine Edge, Matte and decontamination against true mattes.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import time

import numpy as np
from scipy import ndimage

from bench import cutouts, drawn
from harness import graphs, photos, run
from harness.hair import Composite, blurred_and_cut, rough_masks, sad
from harness.scores import print_table

# Levin's method is at its best with no pyramid.
PEERS = {"gegl:matting-global": {},
         "gegl:matting-levin": {"levels": 0, "active_levels": 0}}
BACKGROUNDS = ["rocket", "coffee", "astronaut", "chelsea"]


def load_cases(folder):
    """The photo, true alpha and trimap of each name."""
    return {path.stem: (photos.load(folder / "input" / path.name),
                        photos.load(path, "L"),
                        photos.load(folder / "trimap1" / path.name, "L"))
            for path in sorted(folder.glob("gt/*.png"))}


def report_refine_edge(cases):
    errors = {}
    for photo, alpha, _ in cases.values():
        for kind, mask in rough_masks(alpha).items():
            refined = run("refine-edge", photo, mask, want="matte")
            errors.setdefault(kind, []).append((sad(mask, alpha), sad(refined, alpha)))

    rows = []
    for kind, pairs in errors.items():
        before, after = np.transpose(pairs) / 1000
        ratios = after / before
        rows.append([kind, f"{before.mean():.2f}", f"{after.mean():.2f}",
                     f"{after.sum() / before.sum():.2f}",
                     f"{ratios.max():.2f} ({list(cases)[ratios.argmax()]})"])
    print_table(["Rough mask", "Its SAD", "Refined", "Ratio", "Worst ratio"], rows)


def matte_by(method, photo, trimap):
    if method == "matte":
        return run("matte", photo, trimap, want="matte")
    return cutouts.matte_by_peer(method, photo, trimap, **PEERS[method])


def report_matte(cases):
    graphs.start()
    scores = {method: [] for method in ["matte", *PEERS]}
    for photo, alpha, trimap in cases.values():
        for method, found in scores.items():
            wall, cpu = time.perf_counter(), time.process_time()
            matte = matte_by(method, photo, trimap)
            times = time.perf_counter() - wall, time.process_time() - cpu
            found.append((sad(matte, alpha) / 1000, *times))

    peer = np.mean(scores["gegl:matting-global"], axis=0)
    rows = []
    for method, found in scores.items():
        mean = np.mean(found, axis=0)
        rows.append([f"`{method}`", *(f"{value:.2f} ({ratio:.2f})"
                                      for value, ratio in zip(mean, mean / peer))])
    print_table(["Method", "SAD", "Seconds", "CPU seconds"], rows)


def composite_of(photo, alpha, background):
    """The photo's soft edge holds its old background, so there the subject takes
    the color of the nearest solid pixel."""
    nearest = ndimage.distance_transform_edt(
        alpha < 0.98, return_distances=False, return_indices=True)
    height, width = alpha.shape
    return Composite(photo[tuple(nearest)], alpha,
                     photos.enlarged(photos.sample(background), width, height))


def report_decontamination(cases):
    errors = {"matte": [], "refine-edge": []}
    for index, (photo, alpha, trimap) in enumerate(cases.values()):
        scene = composite_of(photo, alpha, BACKGROUNDS[index % len(BACKGROUNDS)])
        for tool, mask in zip(errors, (trimap, blurred_and_cut(alpha))):
            colors = run(tool, scene.photo, mask, decontaminate=True)
            errors[tool].append([scene.color_error(scene.photo),
                                 scene.color_error(colors)])

    rows = []
    for tool, pairs in errors.items():
        before, after = 255 * np.transpose(pairs)
        rows.append([f"`{tool}`", f"{before.mean():.1f}", f"{after.mean():.1f}",
                     f"{after.sum() / before.sum():.2f}",
                     f"{(after / before).max():.2f}"])
    print_table(["Matte by", "Color error", "Decontaminated", "Ratio", "Worst ratio"],
                rows)


def report(images):
    cases = load_cases(images / "matting")
    if not cases:
        raise SystemExit(f"{images}/matting/gt has no mattes.")
    drawn.report(images)
    cutouts.report(images)
    report_refine_edge(cases)
    report_matte(cases)
    report_decontamination(cases)
