"""The halo that Enhance Detail leaves at an edge.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from harness import run
from harness.exposures import overshoot, step
from harness.scores import print_table


def scores_of(channels):
    plain, halo_free = (
        overshoot(run("enhance", step(channels=channels), radius=16, epsilon=0.01,
                      amount=5, halo_free=choice)) for choice in (False, True))
    return f"{plain:.3f}", f"{halo_free:.3f}", f"{halo_free / plain:.2f}"


def report(images):
    print_table(["Image", "Plain", "Avoiding halos", "Ratio"],
                [["Gray", *scores_of(1)], ["RGB", *scores_of(3)]])
