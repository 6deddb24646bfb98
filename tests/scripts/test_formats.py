"""guided-batch on files of every kind: the result is right, or a cause is named.

ImageMagick makes the files that Pillow cannot.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import argparse
import io
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms, TiffImagePlugin

from batch.launch import outcomes
from harness import photos
from harness.examples import FACE, example
from harness.gimp import Profile

PICTURE = Image.fromarray(photos.to_bytes(FACE))
SUBJECT = example("refine-edge").guide
PROFILES = Path("/usr/share/color/icc/colord")
CHANGE_NOTHING = "guided-batch enhance -s amount=1"


@pytest.fixture(scope="module")
def profile():
    """With all of GIMP's loaders and exporters."""
    with Profile(module=False) as profile:
        profile.use_stock_plug_ins("python-eval", "file-*")
        profile.add_batch_command()
        yield profile


def magick(*arguments):
    return subprocess.check_output(["magick", *arguments])


def in_srgb(picture):
    """H×W×4, by way of the picture's own profile."""
    embedded = picture.info.get("icc_profile") if picture.mode[:3] == "RGB" else None
    picture = picture.convert("RGBA")
    if embedded:
        picture = ImageCms.profileToProfile(picture, io.BytesIO(embedded),
                                            ImageCms.createProfile("sRGB"))
    return np.asarray(picture) / 255


def over(ground, pixels):
    return ground + (pixels[..., :3] - ground) * pixels[..., 3:]


def refusals(ended):
    """From each failed file's name to its cause."""
    parts = (line.partition("] ")[2].partition(": FAILED: ")
             for line in ended.stderr.splitlines())
    return {Path(path).name: cause for path, _, cause in parts if cause}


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


def test_a_cutout_in_a_jpeg_stands_on_white(shell):
    photos.save("photo.png", FACE)
    photos.save("mask.png", SUBJECT)
    for ending in "png", "jpg":
        assert shell("guided-batch refine-edge photo.png -g mask.png -o out "
                     f"-f {ending}").returncode == 0

    cutout = photos.load("out/photo.png", "RGBA")
    assert (cutout[..., 3] == 0).mean() > 0.5
    assert np.abs(photos.load("out/photo.jpg") - over(1, cutout)).mean() < 0.01
    assert Path("out/photo.jpg").read_bytes().count(b"\xff\xd8\xff") == 1


def test_with_no_guide_a_cutout_is_refined_by_its_own_alpha(shell):
    photos.save("cutout.png", np.dstack([FACE, SUBJECT]))
    photos.save("opaque.png", FACE)
    ended = shell("guided-batch refine-edge cutout.png opaque.png -o out")

    assert "Name a mask with --guide" in refusals(ended)["opaque.png"]
    alpha = photos.load("out/cutout.png", "RGBA")[..., 3]
    assert alpha[SUBJECT == 0].max() == 0 and 0 < (SUBJECT - alpha).mean() < 0.05


@pytest.mark.parametrize("ending", ["avif", "jxl", "webp"])
def test_labels_keep_their_colors_in_a_format_that_is_often_lossy(shell, ending):
    colors = np.uint8([[13, 200, 77], [250, 128, 9]])
    Image.fromarray(colors[np.int8(SUBJECT > 0.5)]).save("labels.png")
    photos.save("photo.png", FACE)

    for command in (f"guided-batch labels labels.png -g photo.png -o out -f {ending}",
                    f"{CHANGE_NOTHING} out -o back -f png"):
        ended = shell(command)
        assert ended.returncode == 0, ended.stderr

    found = np.asarray(Image.open("back/labels.png").convert("RGB"))
    assert np.array_equal(np.unique(found.reshape(-1, 3), axis=0), colors)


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


@pytest.mark.parametrize("kind", ["wide gamut", "gray", "cut-out"])
def test_the_formats_that_gimp_exports(profile, kind, tmp_path, monkeypatch):
    """A command has one format, so this asks for many in one start of GIMP."""
    source, mask = tmp_path / "source.png", tmp_path / "mask.png"
    if kind == "wide gamut":
        PICTURE.save(source, icc_profile=(PROFILES / "AdobeRGB1998.icc").read_bytes())
    else:
        PICTURE.convert("L" if kind == "gray" else "RGB").save(source)
    photos.save(mask, SUBJECT)

    endings = exported_endings(profile) if kind == "wide gamut" else COMMON
    is_cutout = kind == "cut-out"
    options = argparse.Namespace(
        tool="refine-edge" if is_cutout else "enhance", guide=is_cutout, gimp=None,
        set=[] if is_cutout else [("amount", "1")])
    files = [[str(source), str(mask) if is_cutout else None, f"{tmp_path}/a.{ending}"]
             for ending in endings]
    for name, value in profile.environment.items():
        monkeypatch.setenv(name, value)
    problems = dict(zip(endings, outcomes(options, files), strict=True))

    expected = over(1, in_srgb(Image.open(tmp_path / "a.png" if is_cutout else source)))
    for ending in COMMON:
        if is_cutout and ending == "bmp" and problems[ending]:
            assert "loses the transparency" in problems[ending]
            continue
        assert not problems[ending], ending
        found = over(1, in_srgb(Image.open(tmp_path / f"a.{ending}")))
        assert np.abs(found - expected).mean() < 0.015, ending
    for ending, problem in problems.items():
        assert not problem or f"the format {ending!r}" in problem
    if kind == "wide gamut":
        assert "changes the picture's colors" in problems["pbm"]
