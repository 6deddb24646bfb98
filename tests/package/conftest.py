"""A fresh clone of the checkout, and a user who has never started GIMP.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import shutil
import subprocess
import zipfile
from pathlib import Path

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

    def run(self, *command, cwd=None, status=0, **environment):
        """Returns the standard output of a command, and keeps the rest in `told`."""
        ended = subprocess.run(command, cwd=cwd or self.home, text=True, timeout=3000,
                               env={**self.environment, **environment},
                               stdin=subprocess.DEVNULL, capture_output=True)
        self.told = ended.stderr
        assert ended.returncode == status, ended.stderr
        assert not gimp.complaints(ended.stderr)
        return ended.stdout

    def installed(self):
        """The plug-in's executables and the modules that GIMP would find."""
        return {str(path.relative_to(self.home))
                for pattern in ("guided-filter/guided-filter", "guided-filter.so")
                for path in self.home.rglob(f"plug-ins/{pattern}") if path.is_file()}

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


@pytest.fixture(scope="session")
def dist(request):
    """The clone's packages, or those in GUIDED_DIST, which another system made."""
    if "GUIDED_DIST" in os.environ:
        return Path(os.environ["GUIDED_DIST"])
    clone = request.getfixturevalue("clone")
    subprocess.run([clone / "run", "package"], check=True)
    return clone / "build/dist"


@pytest.fixture(scope="session")
def unpacked(dist, tmp_path_factory):
    """The folder in the archive for Linux. Tests do not change it."""
    [archive] = dist.glob("*linux*.tar.*")
    downloads = tmp_path_factory.mktemp("Téléchargements ")
    subprocess.run(["tar", "-xf", archive], cwd=downloads, check=True)
    [folder] = downloads.iterdir()
    return folder


@pytest.fixture(scope="session")
def for_macos(dist, tmp_path_factory):
    """The folder in the zip, with the modes that Finder gives its files."""
    [path] = dist.glob("*macos.zip")
    downloads = tmp_path_factory.mktemp("Téléchargements ")
    with zipfile.ZipFile(path) as archive:
        for entry in archive.infolist():
            os.chmod(archive.extract(entry, downloads), entry.external_attr >> 16)
    [folder] = downloads.iterdir()
    return folder
