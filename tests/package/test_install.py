"""Installing from a fresh clone.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import pytest

from harness import photos, scores
from reference import guided


def installed(home):
    """The plug-in's executables and the modules."""
    return {str(path.relative_to(home)) for path in home.rglob("guided-filter*")
            if path.is_file() and path.suffix in ("", ".so")}


def test_the_demo_needs_no_display_and_leaves_the_users_gimp_alone(clone, user):
    user.run(clone / "run")

    wanted = guided(photos.load(clone / "data/demo.jpg")[:128, :128], None, 6, 0.004)
    result = photos.load(clone / "build/demo.png")
    assert scores.psnr(result[:100, :100], wanted[:100, :100]) > 48
    assert not (user.home / ".config/GIMP").exists()


def test_install_and_uninstall(clone, user):
    user.run(clone / "run", "install")
    user.run(clone / "run", "install")
    user.assert_can_smooth("plug-in", "module")

    user.run(clone / "run", "uninstall")
    assert not installed(user.home)
    assert not list(user.home.rglob("guided-filter.mo"))


@pytest.mark.parametrize("answers, profile, data", [
    ({"gimp": "GNU Image Manipulation Program version 3.2.4"}, "3.2", ".local/share"),
    ({"gimp": "GNU Image Manipulation Program version 2.10.34",
      "flatpak": "     Version: 3.4.0"}, "3.4", ".var/app/org.gimp.GIMP/data"),
    ({}, "3.10", ".local/share"),
], ids=["on the path", "flatpak", "last used"])
def test_install_finds_the_profile_of_a_later_gimp(clone, user, answers, profile, data):
    for series in "2.10", "3.0", "3.2", "3.4", "3.10":
        (user.home / ".config/GIMP" / series).mkdir(parents=True)
    for name in "gimp", "flatpak":
        (user.home / name).write_text(f"#!/bin/sh\necho '{answers.get(name, '')}'\n")
        (user.home / name).chmod(0o755)

    user.run(clone / "run", "install", PATH=f"{user.home}:{user.environment['PATH']}")
    assert installed(user.home) == {
        f".config/GIMP/{profile}/plug-ins/guided-filter/guided-filter",
        f"{data}/gegl-0.4/plug-ins/guided-filter.so"}

    user.run(clone / "run", "uninstall")
    assert not installed(user.home)


def test_meson_installs_into_the_named_folders_and_nowhere_else(clone, user):
    user.run(clone / "run", "install")
    user.run("meson", "configure", "build", "-Dplugin_dir=/p", "-Dgegl_dir=/g",
             cwd=clone)
    try:
        user.run("meson", "install", "-C", "build", cwd=clone,
                 DESTDIR=str(user.home / "root"))
    finally:
        user.run("meson", "configure", "build", "-Dplugin_dir=", "-Dgegl_dir=",
                 cwd=clone)

    assert {path.name for path in (user.home / "root").iterdir()} == {"p", "g"}
    assert installed(user.home / "root") == {"p/guided-filter/guided-filter",
                                             "g/guided-filter.so"}
