"""The installer for macOS, on folders and commands that imitate a Mac's.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import plistlib
import re
import shutil
import subprocess
import sys

import pytest

from package import mach_o

PROFILES = "Library/Application Support/GIMP"
PLUG_IN = "plug-ins/guided-filter/guided-filter"
MODULES = ".local/share/gegl-0.4/plug-ins"

# Where each app has its libraries, and how they ask for each other.
LAYOUTS = {"3.0.4": ("Resources/lib", "@rpath/lib"),
           "3.2.0": ("Resources/lib", "@rpath/lib"),
           "3.2.6": ("lib", "@rpath")}

# The plug-in cannot start here, so the installer tries it with `arch`.
COMMANDS = {
    "arch": 'echo "$2 is a GIMP plug-in and must be run by GIMP to be used"; exit 1',
    "mdfind": "cat ~/spotlight",
    "sw_vers": "echo 15.5",
    "xattr": '[ "$1 $2" = "-dr com.apple.quarantine" ] &&'
             ' find "$3" -type f -printf "%i\\n" >>~/released',
}


class Mac:
    def __init__(self, user, download):
        self.user, self.download, self.home = user, download, user.home
        self.commands = dict(COMMANDS)

    def add_app(self, place, version="3.2.6", started=True):
        contents = self.home / place / "Contents"
        folder = contents / LAYOUTS.get(version, LAYOUTS["3.0.4"])[0]
        folder.mkdir(parents=True)
        for name in mach_o.LIBRARIES:
            name = name.replace("-3.0.0", f"-{version[0]}.0.0")
            (folder / f"{name}.dylib").touch()
        (contents / "Info.plist").write_bytes(plistlib.dumps({
            "CFBundleShortVersionString": version, "CFBundleVersion": "3.9"}))
        if started:
            (self.home / PROFILES / version.rpartition(".")[0]).mkdir(
                parents=True, exist_ok=True)
        return contents.parent

    def open(self, name, *arguments, typed="", status=0):
        """With Bash as sh, which is so on a Mac. Returns what the window shows."""
        script = self.download / name
        assert os.access(script, os.X_OK)
        functions = {f"BASH_FUNC_{command}%%": f"() {{ ( {code} ) }}"
                     for command, code in self.commands.items()}
        ended = subprocess.run(["bash", "--posix", script, *arguments], input=typed,
                               env=self.user.environment | functions, cwd=self.home,
                               text=True, capture_output=True, timeout=600)
        assert ended.returncode == status, ended.stderr
        return ended.stderr

    def install(self, *arguments, **options):
        return self.open("Install.command", *arguments, **options)

    def ours(self):
        return [name for _, folders, names in os.walk(self.home)
                for name in folders + names if "guided-filter" in name]

    def assert_serves(self, app, version="3.2.6"):
        [program] = self.home.glob(f"{PROFILES}/*/{PLUG_IN}")
        folder, prefix = LAYOUTS[version]
        assert version.startswith(program.parts[-4]) and os.access(program, os.X_OK)

        for processor in mach_o.PROCESSORS:
            wanted = [*mach_o.named("LC_LOAD_DYLIB", program, processor),
                      f"{prefix}/libintl.8.dylib"]
            wanted.remove(mach_o.SYSTEM)
            assert mach_o.found_by(program, processor, wanted) == [
                app / "Contents" / folder / name.split("/")[-1] for name in wanted]


@pytest.fixture
def mac(user, for_macos):
    return Mac(user, for_macos)


def contents(folder):
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def dragged(path):
    return re.sub(r"([^\w/.])", r"\\\1", str(path)) + " \n"


@pytest.mark.parametrize("version", LAYOUTS)
def test_the_plug_in_finds_the_libraries_of_each_app(mac, version):
    mac.add_app("Applications/GIMP-2.10.app", "2.10.38")
    app = mac.add_app("Applications/Photos & art/Zoë's editor.app", version)
    told = mac.install()

    mac.assert_serves(app, version)
    assert ("live filters take GIMP 3.2" in told) == (version == "3.0.4")


def test_install_twice_and_uninstall(mac):
    app = mac.add_app("Applications/GIMP.app")
    profile = mac.home / PROFILES / "3.2"
    (mac.home / MODULES).mkdir(parents=True)
    for path in mac.home / MODULES / "other.dylib", profile / "gimprc":
        path.write_text("mine")
    before = contents(mac.home)

    mac.install()
    (profile / "plug-ins/guided-filter/left by an older release").touch()
    (mac.home / "released").unlink()
    assert "quarantine" in mac.install()

    released = set(map(int, (mac.home / "released").read_text().split()))
    (mac.home / "released").unlink()
    copies = {folder / path: data
              for folder, source in ((profile / "plug-ins", "plug-ins"),
                                     (mac.home / MODULES, "gegl-0.4/plug-ins"))
              for path, data in contents(mac.download / "files" / source).items()}
    assert contents(mac.home) == before | {
        path.relative_to(mac.home): data for path, data in copies.items()}
    assert released == {path.stat().st_ino for path in copies}
    mac.assert_serves(app)

    mac.open("Uninstall.command")
    assert contents(mac.home) == before and not mac.ours()


def test_spotlight_finds_an_app_that_was_moved(mac):
    app = mac.add_app("Applications/GIMP.app")
    mac.install()
    app = app.rename(mac.home / "My GIMP [new].app")
    old = mac.add_app("GIMP-2.10.app", "2.10.38")
    (mac.home / "spotlight").write_text(f"{old}\n{app}\n")

    mac.install()
    mac.assert_serves(app)


def test_an_app_that_is_not_found_can_be_dragged_in(mac):
    app = mac.add_app("Disk (2)/Zoë's GIMP.app")
    assert "No GIMP 3 was found" in mac.install(typed=dragged(app))
    mac.assert_serves(app)


def test_of_two_apps_the_chosen_one_is_served(mac):
    old = mac.add_app("Applications/GIMP 3.0.app", "3.0.4")
    new = mac.add_app("Applications/GIMP.app")

    told = mac.install(typed=dragged(old))
    assert f"{old}\n" in told and f"{new}\n" in told
    mac.assert_serves(old, "3.0.4")

    mac.install("Applications/GIMP.app/")
    mac.assert_serves(new)


def test_it_outlasts_a_new_version_of_gimp(mac):
    """Which copies the old profile, and all that any link in it leads to."""
    app = mac.add_app("Applications/GIMP.app", "3.0.4")
    mac.install()
    shutil.rmtree(app)
    mac.add_app("Applications/GIMP.app", started=False)
    old, new = (mac.home / PROFILES / name for name in ("3.0", "3.2"))
    shutil.copytree(old, new)
    shutil.rmtree(old)

    assert not list(new.rglob("*.dylib"))
    mac.assert_serves(app)


def test_plug_ins_may_be_a_link_to_another_folder(mac):
    app = mac.add_app("Applications/GIMP.app")
    (mac.home / "Sync/GIMP/plug-ins").mkdir(parents=True)
    (mac.home / PROFILES / "3.2/plug-ins").symlink_to(mac.home / "Sync/GIMP/plug-ins")
    mac.install()
    mac.assert_serves(app)

    mac.open("Uninstall.command")
    assert not mac.ours()


@pytest.mark.parametrize("version, started, arguments, status, cause", [
    ("2.10.38", True, [], 1, "No GIMP 3 was found"),
    ("2.10.38", True, ["Applications/GIMP.app"], 1, "is not the app of GIMP 3"),
    ("3.2.6", False, [], 1, "Start GIMP 3.2 once"),
    ("3.2.6", True, ["--remove"], 2, "Usage")])
def test_a_refusal_names_its_cause(mac, version, started, arguments, status, cause):
    mac.add_app("Applications/GIMP.app", version, started)
    assert cause in mac.install(*arguments, status=status)
    assert not mac.ours()


def test_a_part_of_the_download_does_not_replace_a_whole_install(mac):
    app = mac.add_app("Applications/GIMP.app")
    mac.install()
    shutil.copy(mac.download / "Install.command", mac.home)
    mac.download = mac.home

    assert "Unpack the whole download" in mac.install(status=1)
    mac.assert_serves(app)


def test_a_plug_in_that_does_not_load_is_reported(mac):
    mac.add_app("Applications/GIMP.app")
    mac.commands["arch"] = "echo dyld: Library not loaded >&2; exit 134"
    told = mac.install(status=1)
    assert "send us" in told and "Library not loaded" in told and "macOS 15.5" in told


def test_the_batch_script_starts_the_console_in_the_app(mac):
    app = mac.add_app("Elsewhere/GIMP.app")
    console = app / "Contents/MacOS/gimp-console"
    console.parent.mkdir()
    console.write_text('#!/bin/sh\necho "started as $0"\n')
    console.chmod(0o755)
    mac.install(app)
    (mac.home / "photo.png").touch()

    # Python's own folder has a GIMP here.
    (mac.home / "python").symlink_to(sys.executable)
    mac.user.run(mac.home / "python",
                 mac.home / PROFILES / "3.2/plug-ins/guided-filter/guided-batch",
                 "filter", "photo.png", "-o", "out", PATH="/nowhere", status=2)
    assert f"started as {console}" in mac.user.told
