"""Where the archive's script installs, for the GIMPs that cannot be had here.

Each is a command that answers as it would, and the folders that it would leave.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import shutil

import pytest

NATIVE = {"gimp": "echo GNU Image Manipulation Program version 3.2.4"}
OLD = {"gimp": "echo GNU Image Manipulation Program version 2.10.34"}
FLATPAK = {"flatpak": """case $1 in
    info) printf '   Ref: app/org.gimp.GIMP/x86_64/stable\\n  Version: 3.2.4\\n' ;;
    run) mkdir -p ~/.config/GIMP/3.2 ;;
    esac"""}
SNAP = {"snap": """case $1 in
    list) printf 'Name Version Rev\\ngimp 3.0.4 525\\n' ;;
    run) mkdir -p ~/snap/gimp/525/.config/GIMP/3.0
         ln -sfn 525 ~/snap/gimp/current ;;
    esac"""}
SNAP_3_2 = {"snap": SNAP["snap"].replace("3.0.4", "3.2.4").replace(
    ".config/GIMP/3.0", " ~/.config/GIMP/3.2")}

DATA = ".local/share"
FLATPAK_DATA = ".var/app/org.gimp.GIMP/data"
SNAP_HOME = "snap/gimp/525"


def furnish(user, commands, *profiles):
    folder = user.home / "bin"
    folder.mkdir()
    for name in "gimp", "gimp-3.0", "gimp-3.2", "flatpak", "snap":
        (folder / name).write_text(f"#!/bin/sh\n{commands.get(name, 'exit 127')}\n")
        (folder / name).chmod(0o755)
    user.environment["PATH"] = f"{folder}:{user.environment['PATH']}"
    for profile in profiles:
        (user.home / ".config/GIMP" / profile).mkdir(parents=True)


def files(profiles, data_homes):
    return {*(f"{each}/plug-ins/guided-filter/guided-filter" for each in profiles),
            *(f"{each}/gegl-0.4/plug-ins/guided-filter.so" for each in data_homes)}


@pytest.mark.parametrize("commands, had, profiles, data_homes", [
    (NATIVE, ["3.2"], [".config/GIMP/3.2"], [DATA]),
    ({}, ["2.10", "3.0", "3.10", "3.0.old"],
     [".config/GIMP/3.0", ".config/GIMP/3.10"], [DATA]),
    (OLD | FLATPAK, ["2.10"], [".config/GIMP/3.2"], [DATA, FLATPAK_DATA]),
    (SNAP, [], [f"{SNAP_HOME}/.config/GIMP/3.0"], [DATA, f"{SNAP_HOME}/{DATA}"]),
    (FLATPAK | SNAP, ["3.4"],
     [".config/GIMP/3.2", ".config/GIMP/3.4", f"{SNAP_HOME}/.config/GIMP/3.0"],
     [DATA, FLATPAK_DATA, f"{SNAP_HOME}/{DATA}"]),
], ids=["native", "appimages", "flatpak", "snap", "several"])
def test_every_gimp_is_served(unpacked, user, commands, had, profiles, data_homes):
    furnish(user, commands, *had)
    user.run(unpacked / "install")
    user.run(unpacked / "install")
    assert user.installed() == files(profiles, data_homes)

    user.run(unpacked / "install", "--uninstall")
    assert not list(user.home.rglob("*guided-filter*"))


def test_a_snap_gets_its_own_profile_beside_a_native_one(unpacked, user):
    furnish(user, SNAP, "3.0")
    user.run(unpacked / "install")
    assert user.installed() == files(
        [".config/GIMP/3.0", f"{SNAP_HOME}/.config/GIMP/3.0"],
        [DATA, f"{SNAP_HOME}/{DATA}"])


@pytest.mark.parametrize("start", ["download", "profile", "moved settings"])
def test_a_snap_of_3_2_gets_the_plug_in_where_it_may_start(unpacked, user, start):
    """By snapd's AppArmor rules that is under ~/snap/gimp, and not in ~/.config."""
    furnish(user, SNAP_3_2, "3.0")
    home = user.home / ".config/GIMP/3.2/plug-ins/guided-filter"
    if start == "profile":
        unpacked = shutil.copytree(unpacked, home)
    if start == "moved settings":
        user.environment["XDG_CONFIG_HOME"] = f"{user.home}/moved"
        for folder in "moved/GIMP/3.2", "snap/gimp/525":
            (user.home / folder).mkdir(parents=True)
        (user.home / "snap/gimp/current").symlink_to("525")

    for script in unpacked / "install", home / "install":
        user.run(script)
        assert (home / "guided-filter").resolve(strict=True) == (
            user.home / "snap/gimp/common/guided-filter/guided-filter")
        assert user.installed() >= files(
            [".config/GIMP/3.0"], [DATA, f"{SNAP_HOME}/{DATA}"])

    user.run(home / "install", "--uninstall")
    assert not [name for _, folders, names in os.walk(user.home)
                for name in folders + names if "guided-filter" in name]


@pytest.mark.parametrize("name", ["my profile", "{home}/my profile"])
def test_gimp3_directory_and_xdg_data_home(unpacked, user, name):
    furnish(user, NATIVE, "3.2")
    user.environment.update(GIMP3_DIRECTORY=name.format(home=user.home),
                            XDG_DATA_HOME=f"{user.home}/my data")
    user.run(unpacked / "install", cwd="/")
    assert user.installed() == files(["my profile"], ["my data"])

    user.run(unpacked / "install", "--uninstall", cwd="/")
    assert not user.installed()


def test_xdg_config_home(unpacked, user):
    furnish(user, {}, "3.0")
    (user.home / "moved/GIMP/3.2").mkdir(parents=True)
    user.run(unpacked / "install", XDG_CONFIG_HOME=f"{user.home}/moved")
    assert user.installed() == files(["moved/GIMP/3.2"], [DATA])


def test_with_no_gimp_3_it_says_so_and_writes_nothing(unpacked, user):
    furnish(user, OLD, "2.10")
    user.run(unpacked / "install", status=3)
    assert "No GIMP 3 was found" in user.told
    assert not user.installed()


def test_a_part_of_the_archive_does_not_replace_a_whole_install(unpacked, user):
    furnish(user, NATIVE, "3.2")
    user.run(unpacked / "install")
    user.run(shutil.copy(unpacked / "install", user.home), status=1)
    assert "Unpack the whole archive" in user.told
    assert user.installed() == files([".config/GIMP/3.2"], [DATA])


def test_a_build_that_the_system_cannot_load_is_named(unpacked, user):
    furnish(user, NATIVE, "3.2")
    copy = shutil.copytree(unpacked, user.home / "guided-filter (1)")
    program = copy / "guided-filter"
    program.write_bytes(program.read_bytes().replace(b"libgimpui-3", b"libgimpui-9"))

    user.run(copy / "install")
    assert "will not run" in user.told and "libgimpui-9" in user.told
