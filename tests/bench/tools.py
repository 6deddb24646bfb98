"""tools.py [MEGAPIXELS [CALL...]]: each tool's time and peak memory in GIMP.

A call is a tool with its defaults, or a setting such as filter/soften. All use AVX2
at most.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import functools
import sys
import tempfile
import time
from pathlib import Path

import harness
from bench import timing
from harness import Flags, gimp, photos
from harness.examples import example
from harness.scores import print_table

# The preset Soften fine texture has these values on 24 MP.
SETTINGS = {
    "filter/soften": {"radius": 29, "epsilon": 0.002},
    "filter/gaussian": {"window": "gaussian"},
    "filter/radius-400": {"radius": 400, "epsilon": 1e-4},
}


def draw_mask(image, is_trimap):
    """An ellipse half as wide as the image; a trimap's rim is 1% of that width."""
    from gimp.documents import Gegl, Gimp

    width, height = image.get_width(), image.get_height()
    mask = Gimp.Channel.new(image, "Mask", width, height, 50, Gegl.Color.new("black"))
    image.insert_channel(mask, None, 0)
    for color, rim in [("gray", width / 100)] * is_trimap + [("white", 0)]:
        image.select_ellipse(Gimp.ChannelOps.REPLACE, width / 4 - rim, height / 6 - rim,
                             width / 2 + 2 * rim, height / 1.5 + 2 * rim)
        Gimp.context_set_foreground(Gegl.Color.new(color))
        mask.edit_fill(Gimp.FillType.FOREGROUND)
    Gimp.Selection.none(image)
    return mask


def document_for(tool, photo):
    """A duplicate of the photo, with the tool's drawable and arguments in it."""
    from bench.stopwatch import add_large_layer
    from gimp.scenes import guide_argument

    case = example(tool, photos.sample("astronaut"))
    image = photo.duplicate()
    layer = guide = image.get_layers()[0]
    if case.has(Flags.MAKES_MATTE):
        guide = draw_mask(image, not case.has(Flags.TAKES_ROUGH_MASK))
    elif case.guide is not None:
        scale = len(case.guide) // len(case.image)
        layer = add_large_layer(image, case.image, image.get_width() // scale,
                                image.get_height() // scale)
    return layer, {} if case.guide is None else {guide_argument(tool): guide}


def measure(tool, photo, prefix="", **values):
    """Seconds, and the most megabytes that the plug-in's process held."""
    from gimp.documents import call
    from gimp.launcher import plug_in_started_by

    layer, arguments = document_for(tool, photo)
    with tempfile.TemporaryDirectory() as folder:
        record = Path(folder, "peak")
        with plug_in_started_by(f"GUIDED_FILTER_ISA=avx2 {prefix} "
                                f"exec /usr/bin/time -f %M -o {record}"):
            seconds = timing.seconds(call, tool, layer, **arguments, **values)
        while not record.read_text():
            time.sleep(0.05)
        peak = int(record.read_text().split()[-1]) / 1024
    layer.get_image().delete()
    return seconds, peak


def report(megapixels, calls, with_small_cache):
    """Runs inside GIMP."""
    from bench.stopwatch import BLUR, blur, large_photo, timer

    side = 4 * round((megapixels * 1e6 / 6) ** 0.5 / 4)
    photo = large_photo(3 * side, 2 * side)
    timers = {name: functools.partial(measure, name.split("/")[0], photo,
                                      **SETTINGS.get(name, {})) for name in calls}
    best = timing.best_of(2 if megapixels < 100 else 1,
                          {BLUR: timer(photo, blur), **timers})
    blurring = best.pop(BLUR)
    print_table([f"{megapixels:g} MP", "Seconds", "Times the blur's", "Peak MB"], [
        [BLUR, f"{blurring:.1f}", "1.00", ""],
        *([f"`{name}`", f"{seconds:.1f}", f"{seconds / blurring:.2f}", f"{peak:.0f}"]
          for name, (seconds, peak) in best.items())])
    photo.delete()

    for height in (timing.HEIGHT, 4 * timing.HEIGHT) if with_small_cache else ():
        photo = large_photo(height=height)
        _, peak = measure("filter", photo, "GEGL_CACHE_SIZE=16", radius=64)
        print(f"The filter at radius 64 on {timing.WIDTH}×{height}, with a tile cache "
              f"of 16 MB, peaks at {peak:.0f} MB.")
        photo.delete()


if __name__ == "__main__":
    size = float(sys.argv[1]) if sys.argv[1:] else 24
    named = sys.argv[2:] or [*SETTINGS, *harness.tools()]
    with gimp.Profile() as profile:
        print(profile.call("bench.tools", "report", size, named, not sys.argv[1:]),
              end="")
