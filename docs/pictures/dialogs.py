"""Screenshots of the dialogs, taken in real GIMP.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from dialog.desktop import wait_for
from dialog.driver import Dialog, Gimp
from harness import photos

# A quick lasso around the astronaut in NASA's portrait, at its size of 512².
LASSO = [(25, 300), (60, 240), (108, 208), (140, 155), (178, 146), (156, 122),
         (146, 78), (172, 26), (224, 10), (278, 28), (306, 84), (290, 126), (270, 140),
         (264, 178), (298, 206), (312, 238), (362, 300)]


def save(dialog: Dialog, path: Path) -> None:
    dialog.settle()
    shots = [dialog.grab()]

    def is_still() -> bool:
        shots.append(dialog.grab())
        return len(shots) > 10 and np.array_equal(shots[-1], shots[-10])

    wait_for(is_still, "the dialog to rest")
    Image.fromarray(shots[-1]).save(path, quality=84, subsampling=0, optimize=True)
    dialog.cancel()


def draw_filter(gimp: Gimp, folder: Path) -> None:
    gimp.show(photos.sample("chelsea"))
    dialog = gimp.open_tool("filter")
    dialog.find("spin button", "Radius").value = 6
    dialog.find("spin button", "Epsilon").value = 0.004
    dialog.find("check box", "Split view").click()
    for _ in range(2):
        dialog.find("button", "Zoom in").click()
    save(dialog, folder / "dialog-filter.jpg")


def draw_refine_edge(gimp: Gimp, folder: Path) -> None:
    lasso = Image.new("F", (512, 512))
    ImageDraw.Draw(lasso).polygon(LASSO, 1)
    head = np.s_[:280, 10:440]

    gimp.show(photos.sample("astronaut")[head])
    gimp.run("select(image, lasso)", lasso=np.asarray(lasso)[head])
    dialog = gimp.open_tool("refine-edge")
    dialog.find("check box", "Split view").click()
    for _ in range(2):
        dialog.find("button", "Zoom in").click()
    save(dialog, folder / "dialog-refine-edge.jpg")


def draw(folder: Path) -> None:
    with Gimp(module=False) as gimp:
        draw_filter(gimp, folder)
        draw_refine_edge(gimp, folder)
