"""A fresh clone of the checkout, and a user who has never started GIMP.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import shutil
import subprocess

import pytest
from numpy.testing import assert_allclose

from harness import CHECKOUT, gimp, photos
from reference import guided

PHOTO = photos.load(CHECKOUT / "data/demo.jpg")[100:161, 200:267]

SMOOTH = {
    "plug-in": """(plug-in-guided-filter #:image image #:drawables (vector layer)
                                         #:radius 5 #:output "replace")""",
    "module": """(gimp-drawable-merge-new-filter layer "guided:filter" ""
                                                 LAYER-MODE-REPLACE 1.0 "radius" 5)""",
}


class User:
    def __init__(self, home):
        self.home = home
        self.environment = {
            name: value for name, value in os.environ.items()
            if not name.startswith(("XDG_", "GIMP", "GUIDED_", "DISPLAY", "WAYLAND_"))
        }
        self.environment.update(HOME=str(home), LANGUAGE="en")

    def run(self, *command, cwd=None, **environment):
        """Returns the standard output of a command, which must succeed."""
        ended = subprocess.run(command, cwd=cwd or self.home, text=True, timeout=3000,
                               env={**self.environment, **environment},
                               stdin=subprocess.DEVNULL, capture_output=True)
        assert ended.returncode == 0, ended.stderr
        assert not gimp.complaints(ended.stderr)
        return ended.stdout

    def script_fu(self, code, **environment):
        return self.run("gimp-console", "--no-data", "--quit", f"--batch={code}",
                        "--batch-interpreter=plug-in-script-fu-eval", **environment)

    def assert_can_smooth(self, *parts, **environment):
        """Filters a photo in the user's GIMP, with each of those keys of SMOOTH."""
        photos.save(self.home / "photo.png", PHOTO)
        self.script_fu("".join(f"""
            (let* ((image (car (gimp-file-load RUN-NONINTERACTIVE "photo.png")))
                   (layer (vector-ref (car (gimp-image-get-layers image)) 0)))
              {SMOOTH[part]}
              (gimp-file-save RUN-NONINTERACTIVE image "{part}.png")
              (gimp-image-delete image))""" for part in parts), **environment)

        for part in parts:
            assert_allclose(photos.load(self.home / f"{part}.png"),
                            guided(PHOTO, radius=5).clip(0, 1), atol=1.01 / 255)


@pytest.fixture
def user(tmp_path):
    return User(tmp_path)


def add_catalog(tree, language):
    """A language in which all text is the English, after the language's code."""
    english = subprocess.check_output(["msgen", tree / "po/guided-filter.pot"])
    subprocess.run(["msgfilter", "--keep-header", f"--output={tree}/po/{language}.po",
                    "sed", f"1s/^/{language}:/"], input=english, check=True)
    with open(tree / "po/LINGUAS", "a") as linguas:
        print(language, file=linguas)


@pytest.fixture(scope="session")
def clone(tmp_path_factory):
    """It holds the checkout as it is now, and a catalog for the language "sv"."""
    builder = User(tmp_path_factory.mktemp("builder"))
    origin, folder = builder.home / "origin", builder.home / "guidé filter"

    shutil.copytree(CHECKOUT, origin, ignore=shutil.ignore_patterns("build", ".git"))
    add_catalog(origin, "sv")
    builder.run("git", "init", cwd=origin)
    builder.run("git", "add", ".", cwd=origin)
    builder.run("git", "-c", "user.name=test", "-c", "user.email=", "commit",
                "--message=Copy the checkout", cwd=origin)
    builder.run("git", "clone", origin.as_uri(), folder)

    yield folder
    assert not builder.run("git", "status", "--porcelain", cwd=folder)
