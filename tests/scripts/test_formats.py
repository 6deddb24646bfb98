"""guided-batch on files of every kind: the result is right, or a cause is named.

ImageMagick makes the files that Pillow cannot.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import io
import os
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms, TiffImagePlugin

from batch.protocol import Step
from harness import photos
from harness.examples import FACE
from scripts.files import (CHANGE_NOTHING, PICTURE, PROFILES, SUBJECT, in_srgb, magick,
                           over, refusals)


def save_tiff(path, *pictures):
    """Each picture comes with its subfile type, in which 1 is a thumbnail."""
    content = io.BytesIO()
    writer = TiffImagePlugin.AppendingTiffWriter(content)
    for picture, kind in pictures:
        picture.save(writer, "TIFF", tiffinfo={254: kind})
        writer.newFrame()
    Path(path).write_bytes(content.getvalue())


def test_a_tiffs_thumbnail_is_left_out(shell):
    os.mkdir("in")
    page, thumbnail = (PICTURE, 0), (PICTURE.resize((35, 30)).convert("L"), 1)
    save_tiff("in/after.tif", page, thumbnail)
    save_tiff("in/before.tif", thumbnail, page)
    save_tiff("in/pyramid.tif", page, (PICTURE.reduce(2), 1), thumbnail)
    magick("in/after.tif[0]", "TIFF64:in/big.tif")
    magick("in/after.tif[0]", "-define", "tiff:endian=msb", "PTIF:in/msb.tif")

    for line in "in -o once", "once -o twice":
        ended = shell(f"{CHANGE_NOTHING} {line}")
        assert ended.returncode == 0, ended.stderr
    assert sorted(os.listdir("twice")) == sorted(os.listdir("in"))
    for path in *Path("once").iterdir(), *Path("twice").iterdir():
        result = Image.open(path)
        assert result.n_frames == 1 and np.array_equal(result, PICTURE), path


@pytest.mark.every_format
def test_pages_and_frames_are_refused(shell):
    os.mkdir("in")
    names = [f"two.{ending}" for ending in ("gif", "pdf", "png", "tif", "webp")]
    for name in names:
        PICTURE.save(f"in/{name}", save_all=True, append_images=[PICTURE.rotate(180)])
    Path("in/misnamed.jpg").write_bytes(Path("in/two.tif").read_bytes())
    Path("in/cut.tif").write_bytes(Path("in/two.tif").read_bytes()[:20])
    save_tiff("in/thumbnail.tif", (PICTURE, 1))

    causes = refusals(shell(f"{CHANGE_NOTHING} in/* -o out"))

    assert not os.listdir("out")
    for name in *names, "misnamed.jpg":
        assert "has 2 pages or frames" in causes[name]
    assert "cut off" in causes["cut.tif"]
    assert "only a thumbnail" in causes["thumbnail.tif"]


def test_with_no_guide_a_cutout_is_refined_by_its_own_alpha(shell):
    photos.save("cutout.png", np.dstack([FACE, SUBJECT]))
    assert shell("guided-batch refine-edge cutout.png -o out").returncode == 0

    alpha = photos.load("out/cutout.png", "RGBA")[..., 3]
    assert alpha[SUBJECT == 0].max() == 0 and 0 < (SUBJECT - alpha).mean() < 0.05


def test_cmyk_becomes_rgb_by_its_profile(shell):
    inks = ImageCms.profileToProfile(PICTURE, ImageCms.createProfile("sRGB"),
                                     str(PROFILES / "FOGRA39L_coated.icc"),
                                     outputMode="CMYK")
    for ending in "jpg", "tif":
        inks.save(f"known.{ending}", icc_profile=inks.info["icc_profile"])
        PICTURE.convert("CMYK").save(f"unknown.{ending}")

    causes = refusals(shell(f"{CHANGE_NOTHING} *known.* -o out"))

    for ending in "jpg", "tif":
        assert "CMYK with no profile" in causes[f"unknown.{ending}"]
        result = Image.open(f"out/known.{ending}")
        assert result.mode == "RGB"
        assert np.abs(in_srgb(result)[..., :3] - FACE).mean() < 0.04, ending


@pytest.mark.every_format
def test_a_document_is_taken_as_it_looks(shell, profile):
    profile.call("scripts.in_gimp", "save_documents", os.getcwd())
    ended = shell(f"{CHANGE_NOTHING} *.xcf *.psd *.ora -o out -f png")

    assert ended.returncode == 0, ended.stderr
    assert len(os.listdir("out")) == 7
    for path in Path("out").iterdir():
        expected = np.load(f"{path.stem}.npy")
        found = over(0, in_srgb(Image.open(path)))
        assert np.abs(found - expected[..., :3]).max() < 0.01, path
        assert (Image.open(path).mode == "RGB") == (expected[..., 3].min() == 1), path


def exported_endings(profile):
    """The first ending of each exporter, from GIMP's record of its plug-ins."""
    record = profile.folder / "pluginrc"
    if not record.exists():
        profile.python("pass")
    return sorted({"xcf", *re.findall(r'\(save-proc\s+\(extensions "([^,"]+)',
                                      record.read_text("latin-1"))})


# These must work, and Pillow reads them. Any other format may be refused.
COMMON = ["bmp", "gif", "jpg", "png", "ppm", "tga", "tif", "webp"]


def look_of(name):
    return over(1, in_srgb(Image.open(f"{name}/{name}")))


@pytest.mark.every_format
@pytest.mark.parametrize("kind", ["wide gamut", "gray"])
def test_the_formats_that_gimp_exports(profile, export, kind):
    if kind == "gray":
        PICTURE.convert("L").save("source.png")
    else:
        wide = (PROFILES / "AdobeRGB1998.icc").read_bytes()
        PICTURE.save("source.png", icc_profile=wide)
    endings = COMMON if kind == "gray" else exported_endings(profile)

    problems = export(Step("enhance", [("amount", "1")]),
                      {f"a.{ending}": "source.png" for ending in endings})

    expected = over(1, in_srgb(Image.open("source.png")))
    for ending in COMMON:
        assert not problems[f"a.{ending}"], ending
        assert np.abs(look_of(f"a.{ending}") - expected).mean() < 0.015, ending
    for name, problem in problems.items():
        assert not problem or f"the format {name[2:]!r}" in problem
    if kind == "wide gamut":
        assert "changes the picture's colors" in problems["a.pbm"]
        assert not any(problems[f"a.{ending}"] for ending in ("ora", "psd", "xcf"))


@pytest.mark.every_format
def test_a_cutout_holds_nothing_of_its_background(export):
    photos.save("photo.png", FACE)
    photos.save("mask.png", SUBJECT)
    names = [f"a.{ending}" for ending in COMMON]

    problems = export(
        Step("refine-edge", [("method", "none"), ("feather", "1")], "mask.png"),
        dict.fromkeys([*names, "a.ora", "a.psd", "a.xcf"], "photo.png"))

    assert not any(problems.values()), problems
    alpha = photos.load("a.png/a.png", "RGBA")[..., 3]
    assert np.abs(alpha - SUBJECT).mean() < 0.02
    for name in names:
        assert np.abs(look_of(name) - over(1, np.dstack([FACE, alpha]))).mean() < 0.01
    for name in "a.bmp", "a.png", "a.tga", "a.tif":
        colors = photos.load(f"{name}/{name}", "RGBA")[..., :3]
        assert np.ptp(colors[alpha == 0]) == 0, name
        assert np.abs(colors - FACE)[alpha > 0].max() < 0.5 / 255, name
    assert Path("a.jpg/a.jpg").read_bytes().count(b"\xff\xd8\xff") == 1


@pytest.mark.every_format
def test_layers_that_would_not_add_up_are_refused(export):
    """PSD has no mode like Grain merge."""
    photos.save("photo.png", FACE)
    problems = export(Step("separate", []),
                      dict.fromkeys(["a.psd", "a.xcf"], "photo.png"))
    assert "changes the picture's colors" in problems["a.psd"]
    assert not problems["a.xcf"]
