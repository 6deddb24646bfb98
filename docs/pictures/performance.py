"""The chart of the first table in performance.md.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import re
from pathlib import Path

from matplotlib.figure import Figure

ROW = r"^\| (gray|color-mask|color) \| (\d+) \| ([\d.]+) \| ([\d.]+) \| ([\d.]+) \|$"


def draw(folder: Path) -> None:
    page = (folder.parent / "performance.md").read_text()
    rows = [row for row in re.findall(ROW, page, re.M) if row[1] in ("8", "64")]
    places = range(len(rows))
    figure = Figure(figsize=(7.5, 3.6), dpi=100, layout="constrained")
    axes = figure.subplots()

    ours = axes.barh([place - 0.2 for place in places], [float(row[2]) for row in rows],
                     0.4, color="#1c71d8", label="Guided Filter")
    axes.barh([place + 0.2 for place in places], [float(row[3]) for row in rows],
              0.4, color="#b0afac", label="OpenCV")
    axes.bar_label(ours, [f"{float(row[4]):.1f} times as fast" for row in rows],
                   padding=4, fontsize=9)
    axes.set_yticks(places, [f"{row[0]}, radius {row[1]}" for row in rows])
    axes.invert_yaxis()
    axes.set_xlabel("Milliseconds per megapixel")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(folder / "speed.png")
