"""The zip and the installer for Windows, for a user whose name has accents.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import re
import shutil
import zipfile

import pytest

from harness import CHECKOUT, wine
from harness.wine import HOME, LOCAL, ROAMING

PLUG_IN = "plug-ins/guided-filter/guided-filter.exe"
MODULE = "gegl-0.4/plug-ins/guided-filter.dll"
UNINSTALLER = LOCAL / "Programs/Guided Filter for GIMP/uninstall.exe"
KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\GuidedFilterForGIMP"
STORE = LOCAL / "Packages/GIMP.1234_abcd/LocalCache/Roaming"

# What is in the bin folder of GIMP 3.0 and 3.2, and what Windows 10 has.
AT_HAND = r"""libgimp(base|color|config|math|ui|widgets)?-3\.0-0 | libgegl-0\.4-0
    | libbabl-0\.1-0 | libg(lib|object|module|io|dk_pixbuf)-2\.0-0 | libg[td]k-3-0
    | lib(atk|pango|pangocairo)-1\.0-0 | libcairo-2 | libintl-8
    | KERNEL32 | SHELL32 | api-ms-win-crt-[a-z]+-l1-1-0"""


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def app_data():
    """But for temporary files: NSIS leaves one that is still in use to Windows."""
    return {name: data for name, data in contents(HOME / "AppData").items()
            if not name.startswith("Local/Temp/")}


@pytest.fixture(scope="module")
def unzipped(dist, tmp_path_factory):
    folder = tmp_path_factory.mktemp("zip")
    [archive] = dist.glob("*windows*.zip")
    zipfile.ZipFile(archive).extractall(folder)
    return folder


@pytest.fixture(scope="module")
def setup(dist):
    [installer] = dist.glob("*windows*.exe")
    return installer


@pytest.fixture(scope="module")
def started():
    with wine.Wine() as windows:
        yield windows


@pytest.fixture
def windows(started):
    """With nothing of GIMP's in it."""
    for folder in (ROAMING / "GIMP", HOME / "elsewhere", LOCAL / "gegl-0.4",
                   LOCAL / "Packages", LOCAL / "Programs"):
        shutil.rmtree(folder, ignore_errors=True)
    return started


def make_profiles(*folders):
    for folder in folders:
        folder.mkdir(parents=True)
        (folder / "gimprc").write_text("(theme \"Mine\")")


def uninstall(windows, status=0):
    """Left to itself, it starts a copy of itself in this way, and does not wait.
    Only a script can give it a folder with spaces and no quotes."""
    copy = shutil.copy(UNINSTALLER, HOME / "copy.exe")
    script = HOME / "uninstall.cmd"
    script.write_text('"%COPY%" /S _?=%FOLDER%\n')
    windows.run("cmd", "/c", "call", wine.path(script), status=status,
                COPY=wine.path(copy), FOLDER=wine.path(UNINSTALLER.parent))


def test_the_zip_has_both_parts_and_all_that_goes_with_them(unzipped):
    names = set(contents(unzipped))
    catalogs = {f"{home}/guided-filter/locale/{po.stem}/LC_MESSAGES/guided-filter.mo"
                for home in ("plug-ins", "gegl-0.4/plug-ins")
                for po in CHECKOUT.glob("po/*.po")}

    assert names >= {PLUG_IN, MODULE, *catalogs, *(
        f"plug-ins/guided-filter/{name}" for name in
        ("manual/index.html", "guided-batch.py", "guided-batch.cmd", "COPYING.txt"))}
    assert {name.split("/")[0] for name in names} == {
        "plug-ins", "gegl-0.4", "README.txt"}
    assert b"GIMP\\3.2\\plug-ins\r\n" in (unzipped / "README.txt").read_bytes()


@pytest.mark.parametrize("part", [PLUG_IN, MODULE])
def test_only_dlls_of_gimp_and_windows_are_imported(unzipped, part):
    dlls = {name.removesuffix(".dll") for name in wine.imports(unzipped / part)}

    assert {"libgegl-0.4-0", "api-ms-win-crt-heap-l1-1-0"} <= dlls
    assert [dll for dll in dlls if not re.fullmatch(AT_HAND, dll, re.X)] == []


def test_the_module_has_what_gegl_calls(unzipped):
    assert wine.exports(unzipped / MODULE) == {
        "g_module_check_init", "gegl_module_query", "gegl_module_register"}


def test_the_plug_in_opens_no_console_and_speaks_utf_8(unzipped):
    assert "(Windows GUI)" in wine.headers(unzipped / PLUG_IN)
    assert b">UTF-8</activeCodePage>" in (unzipped / PLUG_IN).read_bytes()


def test_the_installer_asks_for_no_administrator(setup):
    assert b'level="asInvoker"' in setup.read_bytes()


def test_install_twice_and_uninstall(windows, setup, unzipped):
    served = [ROAMING / "GIMP/3.0", ROAMING / "GIMP/3.2", STORE / "GIMP/3.2"]
    make_profiles(*served, ROAMING / "GIMP/2.10", ROAMING / "GIMP/3.0 backup")
    neighbor = LOCAL / "gegl-0.4/plug-ins/other.dll"
    neighbor.parent.mkdir(parents=True)
    neighbor.touch()
    before = app_data()

    windows.run(setup, "/S")
    (served[0] / "plug-ins/guided-filter/left by an older release").touch()
    windows.run(setup, "/S")

    assert set(HOME.rglob("guided-filter.exe")) == {each / PLUG_IN for each in served}
    for profile in served:
        assert contents(profile / "plug-ins") == contents(unzipped / "plug-ins")
    assert contents(LOCAL / "gegl-0.4") == {**contents(unzipped / "gegl-0.4"),
                                            "plug-ins/other.dll": b""}
    assert "uninstall.exe" in windows.run("reg", "query", KEY, "/v", "UninstallString")

    # As GIMP does at the first start of a new version.
    shutil.copytree(served[1], ROAMING / "GIMP/3.4")
    uninstall(windows)
    assert app_data() == {
        **before, "Roaming/GIMP/3.4/gimprc": before["Roaming/GIMP/3.2/gimprc"]}
    assert not UNINSTALLER.parent.exists()
    windows.run("reg", "query", KEY, status=1)


def test_with_no_profile_nothing_is_installed(windows, setup):
    make_profiles(ROAMING / "GIMP/2.10")
    before = app_data()
    windows.run(setup, "/S", status=3)
    assert app_data() == before


def test_gimp3_directory_is_served_and_remembered(windows, setup):
    windows.run(setup, "/S", GIMP3_DIRECTORY="elsewhere")
    assert (HOME / "elsewhere" / PLUG_IN).exists()

    uninstall(windows)
    assert not list(HOME.rglob("guided-filter*"))


def test_nothing_changes_while_gimp_has_the_module_open(windows, setup, tmp_path):
    holder = wine.compile_c(r"""
        #include <stdio.h>
        #include <windows.h>
        int wmain (int count, wchar_t **words)
        {
          if (LoadLibraryExW (words[1], NULL, DONT_RESOLVE_DLL_REFERENCES))
            puts ("loaded"), fflush (stdout), getchar ();
        }""", tmp_path / "holder.exe", "-municode")
    make_profiles(ROAMING / "GIMP/3.2")
    windows.run(setup, "/S")
    before = app_data()

    with windows.running(holder, wine.path(LOCAL / MODULE)):
        windows.run(setup, "/S", status=4)
        uninstall(windows, status=4)
    assert app_data() == before


@pytest.mark.parametrize("is_custom", [False, True])
def test_the_batch_command_starts_gimps_python(windows, setup, is_custom):
    """In Python's place is a program that prints its arguments."""
    folder = LOCAL / "Programs/GIMP 3"
    custom = wine.PREFIX / "drive_c/My apps (x64)/GIMP"
    shutil.rmtree(custom, ignore_errors=True)
    if is_custom:
        folder = custom
        windows.run("reg", "add", KEY.replace("GuidedFilterForGIMP", "GIMP-3_is1"),
                    "/f", "/v", "InstallLocation", "/d", wine.path(folder) + "\\")
    wine.compile_c(r"""
        #include <stdio.h>
        int main (int count, char **words)
        {
          while (*++words)
            printf ("<%s>", *words);
          return 7;
        }""", folder / "bin/python.exe")
    make_profiles(ROAMING / "GIMP/3.2")
    windows.run(setup, "/S")

    command = wine.path(ROAMING / "GIMP/3.2/plug-ins/guided-filter/guided-batch.cmd")
    output = windows.run("cmd", "/c", "call", command, "denoise", "my photos", "-s",
                         "strength=2", status=7)
    assert output.endswith(r"\guided-batch.py><denoise><my photos><-s><strength=2>")
