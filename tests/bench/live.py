"""The live filters against Gaussian Blur, merged into a 24 MP photo in GIMP.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import time

from harness import gimp, photos

WIDTH, HEIGHT = 6000, 4000
ROUNDS = 3

BLUR = "Gaussian Blur, σ = 8"
SMALL, LARGE = (f"`guided:filter`, radius {radius}" for radius in (8, 128))
CASES = {
    BLUR: ("gegl:gaussian-blur", {"std_dev_x": 8.0, "std_dev_y": 8.0}),
    SMALL: ("guided:filter", {"radius": 8}),
    LARGE: ("guided:filter", {"radius": 128}),
    **{f"`guided:{tool}`": (f"guided:{tool}", {})
       for tool in ("enhance", "denoise", "dehaze", "tone-map")},
}


def seconds_to_merge(photo, operation, values):
    from gimp.filters import new_filter

    image = photo.duplicate()
    layer = image.get_layers()[0]
    effect = new_filter(layer, operation, **values)
    start = time.perf_counter()
    layer.merge_filter(effect)
    seconds = time.perf_counter() - start
    image.delete()
    return seconds


def report():
    """Runs inside GIMP."""
    from gimp.documents import new_image

    pixels = photos.enlarged(photos.sample("astronaut"), WIDTH, HEIGHT)
    photo, _ = new_image(pixels, "u8-non-linear")
    rounds = [{name: seconds_to_merge(photo, *case) for name, case in CASES.items()}
              for _ in range(ROUNDS)]
    photo.delete()
    best = {name: min(each[name] for each in rounds) for name in CASES}

    print("| Filter | Seconds | Times Gaussian Blur's |\n|---|--:|--:|")
    for name, seconds in best.items():
        print(f"| {name} | {seconds:.2f} | {seconds / best[BLUR]:.2f} |")
    print(f"\nRadius 128 takes {best[LARGE] / best[SMALL]:.2f} times as long as 8.")


if __name__ == "__main__":
    with gimp.Profile(plug_in=False) as profile:
        print(profile.call("bench.live", "report"), end="")
