"""The live filters against Gaussian Blur, merged into a 24 MP photo in GIMP.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from bench import timing
from harness import gimp
from harness.scores import print_table

SMALL, LARGE = (f"`guided:filter`, radius {radius}" for radius in (8, 128))


def report():
    """Runs inside GIMP."""
    from bench.stopwatch import BLUR, blur, large_photo, merged, timer

    photo = large_photo()
    best = timing.best_of(3, {
        BLUR: timer(photo, blur),
        SMALL: timer(photo, merged("guided:filter", radius=8)),
        LARGE: timer(photo, merged("guided:filter", radius=128)),
        **{f"`guided:{tool}`": timer(photo, merged(f"guided:{tool}"))
           for tool in ("enhance", "denoise", "dehaze", "tone-map")},
    })
    photo.delete()

    print_table(["Filter", "Seconds", "Times Gaussian Blur's"], [
        [name, f"{seconds:.2f}", f"{seconds / best[BLUR]:.2f}"]
        for name, seconds in best.items()])
    print(f"Radius 128 takes {best[LARGE] / best[SMALL]:.2f} times as long as 8.")


if __name__ == "__main__":
    with gimp.Profile(plug_in=False) as profile:
        print(profile.call("bench.live", "report"), end="")
