"""speed.py [OPENCP-FOLDER]: the filter against OpenCV's and OpenCP's, on 24 MP.

Standard output has one row for each case and radius: our ms/MP, OpenCV's, and
their ratio. A case such as gray/8-bit has another setting, and AVX2 at most. In a
case such as gray/opencp the peer is OpenCP: see opencp.py for the folder.
Standard error has the tables of docs/performance.md.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import contextlib
import dataclasses
import functools
import sys
from concurrent.futures import ProcessPoolExecutor

import cv2
import numpy as np

import harness
from bench import opencp, timing
from harness import photos
from harness.scores import print_table

EPSILON = 0.01
RADII = tuple(radius for radius in (2, 8, 64, 256) if 4 * radius < timing.HEIGHT)
OPENCP_RADII = (1, 2, 4, 8, 32)
ROUNDS = 3


@dataclasses.dataclass
class Setting:
    title: str
    suffix: str | None  # of its rows on standard output, if it has any
    radii: tuple = (2, 8, 64)
    values: dict = dataclasses.field(default_factory=dict)
    isa: int = 1  # the best that it may use: see harness.instruction_sets()
    pixels: str = "floats"
    shown: tuple = (8,)  # the radii that the table has


SETTINGS = [
    Setting("ε = 0.01", "/avx2", RADII, shown=RADII),
    Setting("ε = 1e-4, 8-bit", "/8-bit", values={"epsilon": 1e-4}, pixels="bytes"),
    Setting("ε = 1e-6", "/epsilon=1e-6", values={"epsilon": 1e-6}, shown=(8, 64)),
    Setting("Gaussian window", "/window=gaussian", values={"window": "gaussian"}),
    Setting("Gaussian window", None, (8,), {"window": "gaussian", "radius": 4}),
    Setting("Subsample 4", "/subsample=4", values={"subsample": 4}),
    Setting("Half transparent", None, (8,), pixels="translucent"),
    Setting("Without AVX2", None, (8,), isa=0),
    Setting("Best instruction set", "", RADII, isa=2, shown=()),
]


def cases():
    """The input and its guide, which is None where the input guides itself. The
    floats are not whole 255ths, which would be quicker."""
    color = timing.photo()
    color *= np.float32(0.999)
    gray = cv2.cvtColor(color, cv2.COLOR_RGB2GRAY)
    mask = np.float32(gray > 0.5)
    return {"gray": (gray, None), "color-mask": (mask, color), "color": (color, None)}


def kinds_of(image, guide):
    return {
        "floats": (image, guide),
        "bytes": [each if each is None else photos.to_bytes(each)
                  for each in (image, guide)],
        "translucent": (np.dstack([image, np.full(image.shape[:2], 0.5, "f")]), guide),
    }


def milliseconds(function):
    return 1000 * timing.seconds(function) / timing.MEGAPIXELS


def our_milliseconds(call, isa):
    with harness.instruction_set(harness.instruction_sets()[:isa + 1][-1]):
        return milliseconds(call)


def opencv_filter(image, guide, radius, epsilon):
    white = 255 if image.dtype == np.uint8 else 1
    return functools.partial(
        cv2.ximgproc.guidedFilter, image if guide is None else guide, image, radius,
        epsilon * white**2, np.empty_like(image))


def check_agreement(ours, theirs, radius):
    """The peers mirror the picture at its border, where we clip the windows. At the
    small ε that bytes get, OpenCV's floats miss by a few levels in places."""
    inside = np.s_[2 * radius:-2 * radius:7, 2 * radius:-2 * radius:7]
    errors = np.abs(np.float32(ours[inside]) - theirs[inside])
    difference = errors.mean() / 255 if ours.dtype == np.uint8 else errors.max()
    if not difference < 1e-3:
        sys.exit(f"The results differ by {difference} at radius {radius}.")


def measure(kinds, radius):
    """For each setting, our ms/MP and that of OpenCV's box filter."""
    settings = [setting for setting in SETTINGS if radius in setting.radii]
    timers, pairs = {}, []

    for index, setting in enumerate(settings):
        images = kinds[setting.pixels]
        values = {"radius": radius, "epsilon": EPSILON, "threads": timing.THREADS,
                  **setting.values}
        ours = harness.Call("filter", *images, **values)
        timers[index] = functools.partial(our_milliseconds, ours, setting.isa)
        if setting.suffix in ("/avx2", "/8-bit"):
            theirs = opencv_filter(*images, radius, values["epsilon"])
            timers[setting.pixels] = functools.partial(milliseconds, theirs)
            pairs.append((ours.result("pixels"), theirs.args[-1]))

    best = timing.best_of(ROUNDS, timers)
    for pair in pairs:
        check_agreement(*pair, radius)
    return [(setting, best[index], best.get(setting.pixels, best["floats"]))
            for index, setting in enumerate(settings)]


def measure_opencp(case, radius):
    """Our ms/MP, and OpenCP's at its best."""
    run, images = opencp.load(), cases()[case]
    ours = harness.Call("filter", *images, radius=radius, epsilon=EPSILON,
                        threads=opencp.THREADS)
    output = np.zeros_like(images[0])
    theirs = opencp.finalists(run, *images, output, radius, EPSILON)
    best = timing.best_of(
        ROUNDS, {"ours": functools.partial(our_milliseconds, ours, 1), **theirs})
    winner = min(theirs, key=best.get)

    output.fill(0)
    theirs[winner]()
    check_agreement(ours.result("pixels"), output, radius)
    print(f"OpenCP is quickest with {winner}.", file=sys.stderr)
    return best["ours"], 1000 * best[winner] / timing.MEGAPIXELS


def print_row(case, radius, ours, theirs):
    print(f"{case}\t{radius}\t{ours:.2f}\t{theirs:.2f}\t{theirs / ours:.2f}",
          flush=True)


def cell(ours, theirs):
    return f"{ours:.1f} ({theirs / ours:.1f}×)"


def against_opencv(every_case):
    titles = [setting.title for setting in SETTINGS]
    cells = {}

    for case, images in every_case.items():
        kinds = kinds_of(*images)
        for radius in RADII:
            for setting, *times in measure(kinds, radius):
                row = titles.index(setting.title), setting.values.get("radius", radius)
                if radius in setting.shown:
                    cells.setdefault(row, []).append(cell(*times))
                if setting.suffix is not None:
                    print_row(case + setting.suffix, radius, *times)
    return [[titles[title], radius, *cells[title, radius]]
            for title, radius in sorted(cells)]


def against_opencp(names):
    """Each in a process of its own, since together they run out of memory."""
    rows = [[radius] for radius in OPENCP_RADII]

    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for case in names:
            for row in rows:
                times = pool.submit(measure_opencp, case, row[0]).result()
                print_row(f"{case}/opencp", row[0], *times)
                row.append(cell(*times))
    return rows


def main(folder=None):
    cv2.setNumThreads(timing.THREADS)
    every_case = cases()
    tables = []
    if folder:
        opencp.build(folder)
        tables.append((["Against OpenCP, at radius", *every_case],
                       against_opencp(every_case)))
    tables.insert(0, (["Against OpenCV", "Radius", *every_case],
                      against_opencv(every_case)))

    with contextlib.redirect_stdout(sys.stderr):
        print(f"\nms/MP, and times as fast as the peer on {timing.THREADS} threads. "
              f"The best instruction set is {harness.instruction_sets()[-1]}.\n")
        for table in tables:
            print_table(*table)


if __name__ == "__main__":
    timing.restart_with_a_warm_allocator()
    main(*sys.argv[1:])
