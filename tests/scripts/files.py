"""Making and reading files without GIMP: with Pillow, ImageMagick and libjxl.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import io
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image, ImageCms

from harness import pages, photos
from harness.examples import FACE, example

PICTURE = Image.fromarray(photos.to_bytes(FACE))
SUBJECT = example("refine-edge").guide
PROFILES = Path("/usr/share/color/icc/colord")
CHANGE_NOTHING = "guided-batch enhance -s amount=1"


def put(path, pixels=FACE):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    photos.save(path, pixels)


def assert_holds(path, expected, mode="RGB"):
    assert np.abs(photos.load(path, mode) - expected.clip(0, 1)).max() < 1.01 / 255


def magick(*arguments):
    return subprocess.check_output(["magick", *arguments])


def in_16_bits(path):
    """H×W×3 whole numbers as they are stored, from any format."""
    if str(path).endswith(".jxl"):
        subprocess.run(["djxl", "--quiet", path, f"{path}.png"], check=True)
        path = f"{path}.png"
    _, size, _, pixels = magick(
        path, "-strip", "-type", "TrueColor", "-depth", "16", "ppm:-").split(b"\n", 3)
    return np.frombuffer(pixels, ">u2").astype(int).reshape(-1, int(size.split()[0]), 3)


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


def printed(words):
    """The one command in the manual that has those words."""
    [code] = [block.code for block in pages.blocks("sh")
              if block.page == "batch.md" and words in block.code]
    return code
