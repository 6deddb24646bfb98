"""band.py: how the matting tools' time and memory follow the edge, at 24 MP.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np

from bench import timing
from harness import Call
from harness.hair import fur_on_sky, sad, trimap_of
from harness.scores import print_table

# The picture's width and height, the subject's radius and the hair's length.
SCENES = [(1500, 1000, 300, 20), (6000, 4000, 300, 20), (6000, 4000, 1700, 20),
          (6000, 4000, 1700, 120)]


def measure(call):
    seconds = min(timing.seconds(call) for _ in range(2))
    return f"{seconds:.2f} s, {call.request.peak_memory / 2 ** 20:.0f} MB"


def row_for(width, height, radius, length):
    scene = fur_on_sky(width, height, radius, length)
    trimap = trimap_of(scene.alpha, margin=length // 4)
    y, x = np.ogrid[:height, :width]
    rough = np.float32(np.hypot(x - width / 2, y - height / 2) < radius + length / 4)
    row = [f"{width * height / 1e6:g} MP", f"{2 * radius} px",
           f"{np.count_nonzero(trimap == 0.5) / 1e6:.2f} MP"]

    for tool, mask in ("matte", trimap), ("refine-edge", rough):
        call = Call(tool, scene.photo, mask, want="matte")
        cost = measure(call)
        error = sad(call.result("matte"), scene.alpha) / sad(rough, scene.alpha)
        row += [cost, f"{error:.2f}"]
    return row


if __name__ == "__main__":
    heading = ["Picture", "Subject", "Band", "Matte", "Error", "Refine Edge", "Error"]
    print_table(heading, [row_for(*scene) for scene in SCENES])
