"""guided-batch, with real GIMP.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageOps

from harness import CHECKOUT, photos, run
from harness.examples import FACE, example
from reference import guided
from scripts.files import assert_holds, printed, put

AWKWARD_NAMES = [
    "with space.png", "Zoë's \"dog\".png", "照片.PNG", "back\\slash %20 #1.png",
    "$(touch ran) `touch ran`.png", "-s.png", "two\nlines.png",
    os.fsdecode(b"caf\xe9.png"),
]


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_a_folder_of_awkward_names_and_bad_files(shell):
    for name in AWKWARD_NAMES:
        put(f"photos/{name}")
    for name in "broken.png", "notes.txt", ".hidden.png":
        Path("photos", name).write_text("Not a picture")
    Path("photos/empty.jpg").touch()
    before = contents("photos")

    ended = shell(printed("guided-batch enhance"))

    assert ended.returncode == 1
    assert sorted(os.listdir("crisp")) == sorted(AWKWARD_NAMES), ended.stderr
    for name in AWKWARD_NAMES:
        assert_holds(f"crisp/{name}", run("enhance", FACE, radius=6, amount=1.5))
    assert contents("photos") == before
    assert sorted(os.listdir()) == ["crisp", "photos"]
    assert "[10/10] photos/照片.PNG: wrote crisp/照片.PNG" in ended.stdout
    assert ended.stderr.endswith(
        "2 of 10 failed:\n  photos/broken.png\n  photos/empty.jpg\n")


def test_each_kind_of_picture_keeps_what_it_has(shell):
    picture = Image.fromarray(photos.to_bytes(FACE))
    exif = Image.Exif()
    exif.update({0x0110: "A camera", 0x0112: 6})  # The model, and a quarter turn.
    wide = Path("/usr/share/color/icc/colord/AdobeRGB1998.icc").read_bytes()
    deep = np.uint16(FACE[..., 1] * 65535)
    put("in/alpha.png", np.dstack([FACE, FACE[..., 0]]))
    picture.save("in/turned.jpg", exif=exif, quality=98, subsampling=0)
    picture.save("in/wide.png", icc_profile=wide)
    picture.save("in/wide.tif", icc_profile=wide)
    picture.quantize(64).save("in/indexed.png")
    Image.fromarray(deep).save("in/deep.png")

    assert shell("guided-batch filter in -o out -s radius=3").returncode == 0

    for name in "indexed.png", "wide.png", "wide.tif":
        assert_holds(f"out/{name}", guided(photos.load(f"in/{name}"), None, 3, 0.01))
    assert Image.open("out/wide.tif").info["icc_profile"] == wide
    assert Image.open("out/wide.png").info["icc_profile"] == wide
    assert np.abs(np.asarray(Image.open("out/deep.png")) / 65535
                  - guided(deep / 65535, None, 3, 0.01)).max() < 1e-4
    assert np.array_equal(*(photos.load(f"{folder}/alpha.png", "RGBA")[..., 3]
                            for folder in ("in", "out")))
    turned = Image.open("out/turned.jpg")
    assert turned.getexif()[0x0110] == "A camera"
    assert np.abs(np.asarray(ImageOps.exif_transpose(turned)) / 255
                  - np.rot90(guided(FACE, None, 3, 0.01), -1)).mean() < 0.01


def test_cutouts_by_a_folder_of_masks(shell):
    rough = example("refine-edge").guide
    for name in "good", "no mask", "small mask":
        put(f"photos/{name}.jpg")
    put("masks/good.png", rough)
    put("masks/small mask.png", rough[::2, ::2])

    ended = shell(printed("--guide masks"))

    assert os.listdir("cutouts") == ["good.png"]
    matte = run("refine-edge", photos.load("photos/good.jpg"), rough, want="matte")
    assert np.abs(photos.load("cutouts/good.png", "RGBA")[..., 3] - matte).mean() < 2e-3
    assert "no guides named no mask.*" in ended.stderr
    assert "The guide is 70x60 pixels, and the picture 140x120" in ended.stderr


def test_a_channel_is_exported_with_no_gamma(shell):
    put("in/a.png")
    assert shell("guided-batch dehaze in -o out -s output=channel").returncode == 0
    assert_holds("out/a.png", run("dehaze", FACE, want="matte", steps=255), "L")


def test_upsample_exports_the_guides_image(shell):
    case = example("upsample")
    put("in/a.png", case.image)
    put("large.png", case.guide)
    assert shell("guided-batch upsample in -g large.png -o out").returncode == 0
    assert_holds("out/a.png", case.result(steps=255))


def test_a_label_map_keeps_its_palette(shell):
    case = example("labels")
    put("photos/a.png", case.guide)
    Image.fromarray(photos.to_bytes(case.image)).quantize(3).save("a.png")
    assert shell("guided-batch labels a.png -g photos -o out").returncode == 0
    assert Image.open("out/a.png").mode == "P"
    assert_holds("out/a.png", case.result(steps=255))


def test_it_runs_from_a_checkout(shell):
    put("a.png")
    os.symlink(CHECKOUT / "data/guided-batch.py", "link")
    ended = shell("./link enhance a.png -o out -s amount=1")
    assert ended.returncode == 0, ended.stderr
    assert_holds("out/a.png", FACE)


def test_gnu_parallel(shell):
    names = ["a b.jpg", "Zoë's.jpg", '"c".jpg', "$d.jpg"]
    for name in names:
        put(f"photos/{name}")

    ended = shell(printed("parallel"))

    assert ended.returncode == 0, ended.stderr
    assert sorted(os.listdir("clean")) == sorted(names)
    assert ended.stdout.count("[1/2]") == ended.stdout.count("[2/2]") == 2


@pytest.mark.parametrize("arguments", [
    "in -o in", "in/a.png -o ./in/", "in -o link", "links -o in", "other -g in -o in"])
def test_the_folder_of_an_input_is_no_output(shell, arguments):
    put("in/a.png")
    put("other/a.png")
    Path("link").symlink_to("in")
    Path("links").mkdir()
    Path("links/a.png").symlink_to("../in/a.png")
    before = contents("in")

    ended = shell(f"guided-batch filter --existing replace {arguments}")
    assert ended.returncode == 2 and "holds inputs" in ended.stderr
    assert contents("in") == before


def test_results_that_exist(shell):
    put("in/a.png")
    put("in/b.png")
    Path("out").mkdir()
    Path("out/a.png").hardlink_to("in/a.png")
    Path("out/b.png").symlink_to("../in/b.png")
    before = contents("in")

    ended = shell("guided-batch filter in -o out")
    assert ended.returncode == 1 and "out/a.png exists" in ended.stderr
    assert shell("guided-batch filter in -o out --existing keep").returncode == 0
    assert contents("out") == before

    put("again/a.png", 1 - FACE)
    ended = shell("guided-batch filter in again -o out --existing replace")
    assert "out/a.png is already the result of in/a.png" in ended.stderr
    for name in before:
        assert_holds(f"out/{name}", guided(FACE, None, 8, 0.01))
    assert contents("in") == before


@pytest.mark.parametrize("arguments, words", [
    ("blur in", "The tools are bilateral, dehaze"),
    ("filter in -s window=round", "one of box, gaussian, and not 'round'"),
    ("filter in -s epsilon=0,5", "with a point, from 1e-08 to 100, and not '0,5'"),
    ("filter in --then enhance -p clear", "one of sharpen, "),
    ("separate in --then filter", "must come last"),
    ("filter in -q 0", "from 1 to 100"),
    ("matte in", "needs a trimap"),
    ("filter in --gimp false", "GIMP did not start"),
    ("filter in --gimp no-such-gimp", "was not found"),
    ("filter in -g nothing.png", "does not exist"),
    ("filter .", "no pictures"),
])
def test_a_wrong_command_writes_nothing(shell, arguments, words):
    put("in/a.png")
    ended = shell(f"guided-batch {arguments} -o out")
    assert ended.returncode == 2 and words in ended.stderr
    assert not list(Path().glob("out/*"))


@pytest.mark.parametrize("start", [
    r"PATH=/nowhere 'C\GIMP 3/python' $(command -v guided-batch)",
    r"guided-batch --gimp 'C\GIMP 3/gimp-console-3.2'",
    "PATH=Store Store/python $(command -v guided-batch)",
], ids=["beside its Python", "named", "the Store's"])
def test_gimp_and_the_files_are_found_as_on_windows(shell, start):
    """There GIMP is not on the PATH, and the shell leaves patterns alone."""
    for name in "[1] a.png", "[1] b.png", "1 c.png":
        put(f"in/{name}")
    console = Path(r"C\GIMP 3/gimp-console-3.2")
    console.parent.mkdir()
    console.with_name("python").symlink_to(sys.executable)
    console.write_text(f"""#!/bin/sh
        PATH='{os.environ["PATH"]}'; mkdir ran; exec gimp-console "$@" """)
    console.chmod(0o755)
    Path("Store").mkdir()
    Path("Store/python").symlink_to(sys.executable)
    Path("Store/gimp-3.2").hardlink_to(console)

    ended = shell(f"{start} filter 'in/[1]*.png' 'in/*.jpg' -o out")
    assert sorted(os.listdir("out")) == ["[1] a.png", "[1] b.png"], ended.stderr
    assert "*.jpg: FAILED: There is no such file" in ended.stderr
    assert Path("ran").exists()


def test_it_goes_on_when_gimp_dies(shell):
    """The first GIMP is killed as soon as it has taken the settings."""
    put("in/a.png")
    put("in/b.png")
    Path("dies-once").write_text("""
        mkdir died || exec gimp-console "$@"
        mkfifo output
        setsid gimp-console "$@" <&0 >output &
        grep -m 1 guided-batch: <output
        kill -KILL -- -$!""")

    ended = shell("guided-batch filter in -o out --gimp 'bash dies-once'")
    assert ended.returncode == 1 and "in/a.png: FAILED: GIMP ended" in ended.stderr
    assert os.listdir("out") == ["b.png"]
