"""tools.py [MEGAPIXELS [CALL...]]: each tool's time and peak memory in GIMP.

A call is a tool with its defaults, a setting such as filter/soften, one of the worst
inputs such as matte/spot, a live filter such as guided:filter, or copy-layer, which is
a plug-in that does nothing else. All use AVX2 at most.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import functools
import shutil
import sys
import tempfile
import time
from pathlib import Path

import harness
from bench import timing, worst
from harness import BUILD, Flags, gimp, photos
from harness.examples import example
from harness.scores import print_table

# The preset Soften fine texture has these values on 24 MP.
SETTINGS = {
    "filter/soften": {"radius": 29, "epsilon": 0.002},
    "filter/gaussian": {"window": "gaussian"},
    "filter/radius-400": {"radius": 400, "epsilon": 1e-4},
    "upsample/edit": {"mode": "edit"},
    "upsample/gray": {},
}
WORST = ["matte/spot", "refine-edge/islands"]
LIVE = [f"guided:{tool}" for tool in ("filter", "denoise")]


def draw_mask(image, shapes, select):
    """A channel with each (color, x, y, width, height), on black."""
    from gimp.documents import Gegl, Gimp

    mask = Gimp.Channel.new(image, "Mask", image.get_width(), image.get_height(), 50,
                            Gegl.Color.new("black"))
    image.insert_channel(mask, None, 0)
    for color, *box in shapes:
        select(Gimp.ChannelOps.REPLACE, *box)
        Gimp.context_set_foreground(Gegl.Color.new(color))
        mask.edit_fill(Gimp.FillType.FOREGROUND)
    Gimp.Selection.none(image)
    return mask


def ellipses(width, height, is_trimap):
    """One that is half as wide as the image; a trimap's rim is 1% of that width."""
    return [(color, width / 4 - rim, height / 6 - rim,
             width / 2 + 2 * rim, height / 1.5 + 2 * rim)
            for color, rim in [("gray", width / 100)] * is_trimap + [("white", 0)]]


def document_for(name, photo):
    """A duplicate of the photo, with the call's drawable and arguments in it."""
    from bench.stopwatch import add_large_layer
    from gimp.scenes import guide_argument

    tool = name.split("/")[0]
    case = example(tool, photos.sample("astronaut"))
    image = photo.duplicate()
    width, height = image.get_width(), image.get_height()
    layer = guide = image.get_layers()[0]

    if name == "matte/spot":
        layer = add_large_layer(image, worst.sky(), width, height)
        guide = draw_mask(image, worst.spot_in_gray(width, height),
                          image.select_rectangle)
    elif name == "refine-edge/islands":
        guide = add_large_layer(image, worst.islands(), width, height)
    elif case.has(Flags.MAKES_MATTE):
        shapes = ellipses(width, height, not case.has(Flags.TAKES_ROUGH_MASK))
        guide = draw_mask(image, shapes, image.select_ellipse)
    elif case.guide is not None:
        scale = len(case.guide) // len(case.image)
        tile = case.image[..., 1] if name.endswith("/gray") else case.image
        layer = add_large_layer(image, tile, width // scale, height // scale)
    return layer, {} if case.guide is None else {guide_argument(tool): guide}


def measure(name, photo, prefix="", **values):
    """Seconds, and the most megabytes that the plug-in's process held."""
    from gimp.documents import call
    from gimp.launcher import plug_in_started_by

    layer, arguments = document_for(name, photo)
    with tempfile.TemporaryDirectory() as folder:
        record = Path(folder, "peak")
        with plug_in_started_by(f"{prefix} exec /usr/bin/time -f %M -o {record}"):
            seconds = timing.seconds(call, name.split("/")[0], layer, **arguments,
                                     **values)
        while not record.read_text():
            time.sleep(0.05)
        peak = int(record.read_text().split()[-1]) / 1024
    layer.get_image().delete()
    return seconds, peak


def timer_for(name, photo):
    """It gives the seconds, and the megabytes of our plug-in or 0."""
    from bench.stopwatch import BLUR, blur, merged, timer
    from gimp.documents import run_procedure

    def copy(layer):
        run_procedure(name, image=layer.get_image(), drawables=[layer])

    if name.split("/")[0] in harness.tools():
        return functools.partial(measure, name, photo, **SETTINGS.get(name, {}))
    action = {BLUR: blur, "copy-layer": copy}.get(name) or merged(name)
    return lambda: (timer(photo, action)(), 0)


def report(megapixels, calls, with_small_cache):
    """Runs inside GIMP."""
    from bench.stopwatch import BLUR, large_photo

    photo = large_photo(*timing.size_of(megapixels))
    best = timing.best_of(3 if megapixels < 100 else 1,
                          {name: timer_for(name, photo) for name in [BLUR, *calls]})
    print_table([f"{megapixels:g} MP", "Seconds", "Times the blur's", "Peak MB"], [
        [name if name == BLUR else f"`{name}`", f"{seconds:.1f}",
         f"{seconds / best[BLUR][0]:.2f}", f"{peak:.0f}" if peak else ""]
        for name, (seconds, peak) in best.items()])
    photo.delete()

    for height in (timing.HEIGHT, 4 * timing.HEIGHT) if with_small_cache else ():
        photo = large_photo(height=height)
        _, peak = measure("filter", photo, "GEGL_CACHE_SIZE=16", radius=64)
        print(f"The filter at radius 64 on {timing.WIDTH}×{height}, with a tile cache "
              f"of 16 MB, peaks at {peak:.0f} MB.")
        photo.delete()


if __name__ == "__main__":
    size = float(sys.argv[1]) if sys.argv[1:] else timing.MEGAPIXELS
    named = sys.argv[2:] or ["copy-layer", *LIVE,
                             *sorted([*harness.tools(), *SETTINGS, *WORST])]
    with gimp.Profile(GUIDED_FILTER_ISA="avx2") as profile:
        (profile.folder / "plug-ins/copy-layer").mkdir()
        shutil.copy2(BUILD / "tests/bench/copy-layer",
                     profile.folder / "plug-ins/copy-layer")
        print(profile.call("bench.tools", "report", size, named, not sys.argv[1:]),
              end="")
