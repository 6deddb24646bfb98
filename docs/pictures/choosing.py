"""One edge, after its detail was boosted by the bilateral filter and by ours.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from pathlib import Path

import numpy as np
from harness.scenes import boosted_details
from matplotlib.figure import Figure


def draw(folder: Path) -> None:
    x = np.arange(-120, 121)
    edge = 0.5 + 0.2 * np.tanh(x / 4)
    results = boosted_details(np.tile(edge, (8, 1)))

    figure = Figure(figsize=(9, 3), layout="constrained")
    panels = figure.subplots(1, len(results), sharey=True, squeeze=False)[0]
    for panel, (name, result) in zip(panels, results.items()):
        panel.plot(x, edge, color="0.6", label="The edge")
        panel.plot(x, result[0], color="tab:red", label="Detail × 5")
        panel.set(title=name, xlim=(-45, 45), xlabel="Pixels")
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("Value")
    panels[0].legend(frameon=False, loc="upper left")
    figure.savefig(folder / "gradient-reversal.png", dpi=100)
