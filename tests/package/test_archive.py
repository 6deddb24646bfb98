"""The archive for Linux in real GIMP, which is 3.0 or 3.2 as the command says.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import shutil

MODULE = ".local/share/gegl-0.4/plug-ins/guided-filter.so"


def series(user):
    return user.run("gimp-console", "--version").split()[-1].rpartition(".")[0]


def test_its_script_serves_a_gimp_that_was_never_started(unpacked, user):
    """GIMP gets to bring the settings of 2.10 along first."""
    old, new = (user.home / ".config/GIMP" / name for name in ("2.10", series(user)))
    old.mkdir(parents=True)
    (old / "gimprc").write_text("(undo-levels 77)\n")

    user.run(unpacked / "install")
    assert str(new) in user.told and "will not run" not in user.told
    assert "(undo-levels 77)" in (new / "gimprc").read_text()
    user.assert_can_smooth("plug-in", "module")

    user.run(new / "plug-ins/guided-filter/install", "--uninstall")
    assert not list(user.home.rglob("guided-filter*"))


def test_it_works_unpacked_in_plug_ins_and_installs_from_there(unpacked, user):
    profile = f".config/GIMP/{series(user)}"
    home = shutil.copytree(unpacked, user.home / profile / "plug-ins" / unpacked.name)
    user.assert_can_smooth("plug-in")

    user.run(home / "install")
    assert user.installed() == {
        f"{profile}/plug-ins/guided-filter/guided-filter", MODULE}
    user.assert_can_smooth("plug-in", "module")


def test_gimp_follows_the_link_that_is_made_for_snap(unpacked, user):
    """This GIMP is not confined. It is given the profile of a Snap that is."""
    snap = user.home / "bin/snap"
    snap.parent.mkdir()
    snap.write_text("#!/bin/sh\necho gimp 3.98.0\nmkdir -p ~/.config/GIMP/3.98\n")
    snap.chmod(0o755)
    user.run(unpacked / "install", PATH=f"{snap.parent}:{user.environment['PATH']}")

    profile = user.home / ".config/GIMP/3.98"
    assert (profile / "plug-ins/guided-filter").is_symlink()
    user.assert_can_smooth("plug-in", GIMP3_DIRECTORY=str(profile))
