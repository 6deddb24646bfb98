"""A file comes out of guided-batch as it went in, unless the user says otherwise.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, JpegImagePlugin

from batch.protocol import Step
from harness import photos, run
from harness.examples import FACE
from reference.guided_filter import decode, encode
from scripts.files import (CHANGE_NOTHING, PICTURE, PROFILES, SUBJECT, in_16_bits,
                           in_srgb, magick, put)

UNCHANGED = Step("enhance", [("amount", "1")])


def jpeg_settings(path):
    picture = Image.open(path)
    return (picture.quantization, JpegImagePlugin.get_sampling(picture),
            "progressive" in picture.info)


def error_of(path):
    return 255 * np.abs(photos.load(path) - FACE).mean()


def test_compression_is_kept(shell):
    os.mkdir("in")
    PICTURE.save("in/best.jpg", quality=100, subsampling=0)
    PICTURE.save("in/camera.JPEG", quality=93, subsampling=1)
    PICTURE.save("in/poor.jpg", quality=8, subsampling=2, progressive=True)
    PICTURE.save("in/lossless.webp", lossless=True)
    for method in "tiff_lzw", "tiff_adobe_deflate", "raw":
        PICTURE.save(f"in/{method}.tif", compression=method)

    ended = shell(f"{CHANGE_NOTHING} in -o out")

    assert ended.returncode == 0, ended.stderr
    for name in os.listdir("in"):
        before, after = Image.open(f"in/{name}"), Image.open(f"out/{name}")
        if before.format == "JPEG":
            assert jpeg_settings(after.filename) == jpeg_settings(before.filename)
            assert np.abs(np.int16(after) - before).mean() < 1, name
        else:
            assert after.info.get("compression") == before.info.get("compression")
            assert np.array_equal(after, before), name


def test_quality_and_srgb_on_request(shell):
    os.mkdir("in")
    wide = (PROFILES / "AdobeRGB1998.icc").read_bytes()
    PICTURE.save("in/a.jpg", quality=100)
    PICTURE.save("in/a.webp", lossless=True)
    PICTURE.save("in/wide.png", icc_profile=wide)
    PICTURE.save("wanted.jpg", quality=40)
    PICTURE.save("wanted.webp", quality=40)

    assert shell(f"{CHANGE_NOTHING} in -o out -q 40 --to-srgb").returncode == 0

    assert jpeg_settings("out/a.jpg") == jpeg_settings("wanted.jpg")
    assert error_of("out/a.webp") == pytest.approx(error_of("wanted.webp"), rel=0.1)
    expected = in_srgb(Image.open("in/wide.png"))[..., :3]
    assert np.abs(expected - FACE).mean() > 3 / 255
    for found in photos.load("out/wide.png"), in_srgb(Image.open("out/wide.png")):
        assert np.abs(found[..., :3] - expected).mean() < 0.5 / 255


@pytest.mark.every_format
def test_depth_is_kept_where_the_format_can(export):
    """This ramp has 140 values within two steps of 8 bits."""
    ramp = np.uint16(30000 + 4 * np.arange(140))
    Image.fromarray(np.tile(ramp, (64, 1))).save("gray.png")
    magick("gray.png", "PNG48:deep.png")
    magick("deep.png", "-depth", "10", "ten.avif")
    subprocess.run(["cjxl", "--quiet", "-d", "0", "deep.png", "exact.jxl"], check=True)
    sources = {"a.avif": "deep.png", "a.jxl": "deep.png", "a.tif": "deep.png",
               "b.avif": "ten.avif", "b.jxl": "exact.jxl"}

    assert not any(export(UNCHANGED, sources).values())

    for name in "a.tif", "b.jxl":
        assert np.array_equal(in_16_bits(f"{name}/{name}"), in_16_bits("deep.png"))
    for name in "a.avif", "a.jxl":
        assert len(np.unique(in_16_bits(f"{name}/{name}")[..., 1])) > 10
    assert magick("b.avif/b.avif", "-format", "%z", "info:") == b"10"


@pytest.mark.every_format
def test_labels_are_exact_or_refused(export):
    colors = np.uint8([[13, 200, 77], [250, 128, 9]])
    Image.fromarray(colors[np.int8(SUBJECT > 0.5)]).save("colors.png")
    numbers = np.uint16([0, 1, 2, 300])
    Image.fromarray(np.tile(numbers.repeat(35), (120, 1))).save("numbers.png")
    put("photo.png")
    sources = {f"{stem}.{ending}": f"{stem}.png" for stem in ("colors", "numbers")
               for ending in ("avif", "jxl", "webp")}

    problems = export(Step("labels", [], "photo.png"), sources)

    for name in "numbers.avif", "numbers.webp":
        assert "changes the labels" in problems.pop(name)
    assert not any(problems.values())
    assert np.array_equal(np.unique(in_16_bits("numbers.jxl/numbers.jxl")), numbers)
    for name in "colors.avif", "colors.jxl", "colors.webp":
        found = in_16_bits(f"{name}/{name}").reshape(-1, 3)
        assert np.array_equal(np.unique(found, axis=0) / 257, colors), name


@pytest.mark.every_format
def test_linear_light_gets_a_perceptual_curve(export):
    """So it is right for a reader that ignores profiles, and for one that does not."""
    scene = np.float32(decode(FACE) * np.geomspace(0.1, 30, 140)[:, None])
    Path("scene.pfm").write_bytes(b"PF\n140 120\n-1.0\n" + scene[::-1].tobytes())
    assert not export(UNCHANGED, {"scene.exr": "scene.pfm"})["scene.exr"]
    names = ["a.jpg", "a.png", "a.webp"]

    problems = export(Step("tone-map", []), dict.fromkeys(names, "scene.exr/scene.exr"))

    expected = encode(run("tone-map", scene)).clip(0, 1)
    for name in names:
        assert not problems[name]
        path = f"{name}/{name}"
        for found in photos.load(path), in_srgb(Image.open(path)):
            assert np.abs(found[..., :3] - expected).mean() < 0.015, name
