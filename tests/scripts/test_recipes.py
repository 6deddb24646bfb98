"""guided-batch with several tools, with presets, and on subfolders.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
from pathlib import Path

import numpy as np

from harness import photos, run
from harness.examples import FACE
from reference import guided
from scripts.files import SUBJECT, assert_holds, printed, put, refusals


def files_in(folder):
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*")
                  if path.is_file())


def test_each_tool_gets_its_own_settings_and_guide(shell):
    put("a.png")
    put("guide.png", FACE[::-1])
    ended = shell("guided-batch filter -s radius=2 a.png -o out "
                  "--then filter -g guide.png -s epsilon=0.1")

    assert ended.returncode == 0, ended.stderr
    assert_holds("out/a.png", guided(guided(FACE, None, 2, 0.01), FACE[::-1], 8, 0.1))


def test_a_tool_after_a_cutout_keeps_it(shell):
    put("a.tif")
    put("mask.png", SUBJECT)
    shell("guided-batch refine-edge a.tif -o out -g mask.png -s method=none "
          "--then filter")

    found = photos.load("out/a.png", "RGBA")
    expected = run("filter", np.dstack([photos.load("a.tif"), SUBJECT]))
    assert np.array_equal(found[..., 3], SUBJECT)
    assert np.abs(found - expected.clip(0, 1))[SUBJECT > 0].max() < 1.01 / 255


def test_products_are_cut_out_with_no_masks(shell):
    y, x = np.mgrid[:120, :160]
    grain = np.random.default_rng(1).normal(0, 0.01, (120, 160, 3))
    ground = 0.8 + y[..., None] / 1000 + grain
    shape = np.clip(40 - np.hypot(x - 90, y - 55), 0, 1)
    product = [0.6, 0.2, 0.1] + 0.1 * np.sin(x / 3)[..., None] + grain
    put("products/ball.jpg", ground + (product - ground) * shape[..., None])
    put("products/nothing.jpg", ground)

    ended = shell(printed("products"))

    assert "No subject" in refusals(ended)["nothing.jpg"]
    assert os.listdir("cutouts") == ["ball.png"]
    alpha = photos.load("cutouts/ball.png", "RGBA")[..., 3]
    assert np.abs(alpha - shape).mean() < 0.01


def test_a_preset_suits_each_size(shell):
    """Clarity has a radius of 40 at one megapixel."""
    pictures = {5: FACE, 10: np.tile(FACE, (2, 2, 1))}
    for radius, picture in pictures.items():
        put(f"photos/{radius}.png", picture)

    assert shell(printed("--then")).returncode == 0

    for radius, picture in pictures.items():
        clean = photos.to_bytes(run("denoise", picture, steps=255)) / 255
        expected = run("enhance", clean, radius=radius, epsilon=0.03, amount=1.7)
        found = photos.load(f"done/{radius}.png")
        assert np.abs(found - expected.clip(0, 1)).mean() < 0.5 / 255


def test_subfolders_are_mirrored(shell):
    pictures = {"a.png": FACE, "one/two/a.png": FACE[::-1]}
    for name, picture in pictures.items():
        put(f"in/{name}", picture)
        put(f"in/guides/{name}", picture[:, ::-1])
    put("in/one/lone.png")
    put("in/.hidden/a.png")
    Path("in/empty").mkdir()
    Path("in/one/circle").symlink_to("..")
    command = "guided-batch filter in -r -g in/guides -o in/out --existing keep"

    for _ in range(2):
        assert list(refusals(shell(command))) == ["lone.png"]
        assert files_in("in/out") == list(pictures)
    assert sorted(os.listdir("in/out")) == ["a.png", "one"]
    for name, picture in pictures.items():
        assert_holds(f"in/out/{name}", guided(picture, picture[:, ::-1], 8, 0.01))


def test_a_subfolders_results_replace_no_input(shell):
    put("top/in/a.png")
    put("top/in/in/a.png")
    ended = shell("guided-batch filter top/in -r -o top --existing replace")
    assert ended.returncode == 2 and "top/in holds inputs" in ended.stderr
