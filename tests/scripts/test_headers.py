"""What guided-batch reads of a file by itself, on files that other programs wrote.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import random

import pytest

from batch.headers import read_header
from batch.protocol import Problem
from harness import CHECKOUT
from scripts.files import PICTURE, magick


def problem_of(path, content):
    path.write_bytes(content)
    try:
        read_header(str(path))
    except Problem as problem:
        return str(problem)


@pytest.fixture(params=[
    "avif", "bmp", "bmp -colors 9 -compress rle", "gif", "jpg", "jpg -interlace plane",
    "pbm", "pfm", "pgm -depth 16", "png", "ppm", "ppm -compress none", "psd",
    "psd -compress rle", "qoi", "tga", "tga -compress rle", "tif -compress lzw",
    "tif -define tiff:tile-geometry=32x32", "webp", "xcf"])
def whole(request, tmp_path):
    ending, *options = request.param.split()
    path = tmp_path / f"a.{ending}"
    if ending == "xcf":
        path.write_bytes((CHECKOUT / "tests/gimp/live-filters-1.0.xcf").read_bytes())
    else:
        PICTURE.crop((0, 0, 77, 50)).save(tmp_path / "source.ppm")
        magick(tmp_path / "source.ppm", *options, path)
    return path


def test_a_file_may_have_more_at_its_end_but_not_less(whole):
    content = whole.read_bytes()
    assert not problem_of(whole, content)
    assert not problem_of(whole, content + bytes(100))
    for share in 0.1, 0.5, 0.9:
        assert "cut off" in problem_of(whole, content[:int(share * len(content))])


def test_damage_raises_nothing_but_a_problem(whole):
    content, chance = whole.read_bytes(), random.Random(1)
    problems = set()
    for _ in range(100):
        damaged = bytearray(content[:chance.choice([len(content), 150])])
        for _ in range(3):
            damaged[chance.randrange(2, 150)] = chance.choice([0, 1, 57, 127, 255])
        problems.add(problem_of(whole, damaged))
    assert "The file is cut off or damaged." in problems


def test_a_jpegs_thumbnail_does_not_pass_for_its_end(tmp_path):
    path = tmp_path / "a.jpg"
    PICTURE.reduce(8).save(path, quality=20)
    PICTURE.save(path, quality=95, exif=b"Exif\0\0" + path.read_bytes())
    assert read_header(str(path)).quality == 95
    assert "cut off" in problem_of(path, path.read_bytes()[:-500])


def test_every_quality_of_a_jpeg_is_found(tmp_path):
    for quality in range(1, 101):
        PICTURE.reduce(8).save(tmp_path / "a.jpg", quality=quality)
        assert read_header(str(tmp_path / "a.jpg")).quality == quality
