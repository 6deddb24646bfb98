"""The whole call of plug-in-guided-filter on an 8-bit photo, new layer included.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import functools
import shutil

from bench import timing
from harness import BUILD, gimp
from harness.scores import print_table


def report():
    """Runs inside GIMP."""
    from bench.stopwatch import BLUR, blur, large_photo, merged, timer
    from gimp.documents import call, run_procedure

    def filtered(**values):
        return functools.partial(call, "filter", **values)

    def copied(layer):
        run_procedure("copy-layer", image=layer.get_image(), drawables=[layer])

    def handed_to_the_module(layer):
        copy = layer.copy()
        layer.get_image().insert_layer(copy, None, 0)
        merged("guided:filter")(copy)

    photo, tenth = large_photo(), large_photo(1900, 1263)
    best = timing.best_of(4, {
        BLUR: timer(photo, blur),
        "Radius 8": timer(photo, filtered()),
        "Radius 128": timer(photo, filtered(radius=128)),
        "Radius 8, ε = 1e-4": timer(photo, filtered(epsilon=1e-4)),
        "Radius 8, `replace`": timer(photo, filtered(output="replace")),
        "Radius 8 on 2.4 MP": timer(tenth, filtered()),
        "A plug-in that only copies the layer": timer(photo, copied),
        "A copy of the layer, through `guided:filter`":
            timer(photo, handed_to_the_module),
    })
    photo.delete()
    tenth.delete()

    print_table(["On 24 MP", "Seconds", "Times Gaussian Blur's"], [
        [name, f"{seconds:.2f}", f"{seconds / best[BLUR]:.2f}"]
        for name, seconds in best.items()])
    print(f"Radius 128 takes {best['Radius 128'] / best['Radius 8']:.2f} times as long "
          f"as radius 8, and ten times the pixels "
          f"{best['Radius 8'] / best['Radius 8 on 2.4 MP']:.1f} times.")


if __name__ == "__main__":
    with gimp.Profile() as profile:
        (profile.folder / "plug-ins/copy-layer").mkdir()
        shutil.copy2(BUILD / "tests/bench/copy-layer",
                     profile.folder / "plug-ins/copy-layer")
        print(profile.call("bench.plug_in", "report"), end="")
