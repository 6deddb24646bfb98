"""The programs for macOS, which cannot be run here and so are read.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import hashlib
import re
import shlex
import struct
import subprocess
from collections import defaultdict

import pytest

from harness import CHECKOUT
from package import mach_o

PLUG_IN = "files/plug-ins/guided-filter/guided-filter"
MODULE = "files/gegl-0.4/plug-ins/guided-filter.dylib"

# These declare the same on every system. What only X11, Wayland or a free desktop
# has is in other headers.
PORTABLE = """libgimp/gimp.h libgimp/gimpui.h gegl-plugin.h gegl-buffer-backend.h
              gmodule.h glib/gstdio.h""".split()

# Apple's kVK_ANSI_ codes, for the rows of a US keyboard.
KEY_CODES = {
    "1234567890-=": [18, 19, 20, 21, 23, 22, 26, 28, 25, 29, 27, 24],
    "qwertyuiop[]\\": [12, 13, 14, 15, 17, 16, 32, 34, 31, 35, 33, 30, 42],
    "asdfghjkl;'": [0, 1, 2, 3, 5, 4, 38, 40, 37, 41, 39],
    "zxcvbnm,/": [6, 7, 8, 9, 11, 45, 46, 43, 44],
}

each_processor = pytest.mark.parametrize("processor", mach_o.PROCESSORS)
each_part = pytest.mark.parametrize("part", [PLUG_IN, MODULE], ids=["exe", "dylib"])


def output(*command, **options):
    return subprocess.check_output(command, text=True, **options)


@pytest.fixture(scope="module")
def portable():
    """For each library, what it exports here and declares for every system."""
    options = shlex.split(output("pkgconf", "--cflags", "gimpui-3.0"))
    declared = set(re.findall(r"\w+", output(
        "cc", "-E", "-P", *options, "-",
        input="".join(f"#include <{name}>\n" for name in PORTABLE))))
    folder = output("pkgconf", "--variable=libdir", "gimp-3.0").strip()

    names = {"libintl": {"libintl_bindtextdomain", "libintl_bind_textdomain_codeset"}}
    for library in set(mach_o.LIBRARIES) - {"libintl.8"}:
        symbols = output("nm", "--dynamic", "--defined-only", "--format=just-symbols",
                         "--without-symbol-versions",
                         f"{folder}/{library.rpartition('.')[0]}.so")
        names[library.partition(".")[0]] = declared & set(symbols.split())
    return names


def test_the_zip_has_both_parts_and_all_that_goes_with_them(for_macos):
    assert {path.name for path in for_macos.iterdir()} == {
        "Install.command", "Uninstall.command", "README.txt", "files"}
    for name in "manual/index.html", "guided-batch", "COPYING":
        assert (for_macos / PLUG_IN).parent.joinpath(name).is_file()
    for home in "plug-ins", "gegl-0.4/plug-ins":
        catalogs = for_macos.glob(f"files/{home}/*/locale/*/*/guided-filter.mo")
        assert {path.parts[-3] for path in catalogs} >= {
            path.stem for path in CHECKOUT.glob("po/*.po")}


@each_processor
@each_part
def test_it_is_for_macos_11_on_both_processors(for_macos, part, processor):
    headers = mach_o.headers(for_macos / part, processor)
    kind = "EXECUTE" if part == PLUG_IN else "BUNDLE"

    assert re.search(rf"MH_MAGIC_64 +{processor.upper()} .* {kind} ", headers)
    assert re.search(r"platform macos\s+sdk \S+\s+minos 11\.0\n", headers)


@each_processor
def test_the_plug_in_asks_only_for_libraries_in_gimps_app(for_macos, processor):
    wanted = set(mach_o.named(r"LC_\w+_DYLIB", for_macos / PLUG_IN, processor))
    versions = re.findall(r"@rpath.*compatibility version ([\d.]+)",
                          mach_o.dump(for_macos / PLUG_IN, processor, "--dylibs-used"))

    assert "@rpath/libgimpui-3.0.0.dylib" in wanted
    assert wanted - {f"@rpath/{name}.dylib" for name in mach_o.LIBRARIES} == {
        mach_o.SYSTEM}
    assert set(versions) == {"0.0.0"}


@each_processor
def test_the_module_asks_for_none_and_has_what_gegl_calls(for_macos, processor):
    module = for_macos / MODULE
    assert mach_o.named(r"LC_\w+_DYLIB", module, processor) == [mach_o.SYSTEM]
    assert mach_o.exports(module, processor) == {
        "g_module_check_init", "gegl_module_query", "gegl_module_register"}


@each_processor
@each_part
def test_each_import_is_in_its_library_on_every_system(for_macos, portable, part,
                                                       processor):
    """The module may use what libgegl brings with it. The linker has held the rest to
    Apple's list for libSystem, and makes a name weak if macOS 11 lacks it."""
    with_gegl = "gegl-0 babl-0 glib-2 gobject-2 gmodule-2 gio-2 intl".split()
    exported = defaultdict(set, portable)
    if part == MODULE:
        exported["flat-namespace"].update(*(portable[f"lib{x}"] for x in with_gegl))
    imports = mach_o.imports(for_macos / part, processor)

    assert {"gegl_buffer_get", "malloc"} <= {name for _, name in imports}
    assert [(library, name) for library, name in imports
            if "weak_import" in name
            or library != "libSystem" and name not in exported[library]] == []


@each_processor
@each_part
def test_the_signature_covers_every_page(for_macos, part, processor):
    """Apple silicon runs nothing without one. The layout is that of cs_blobs.h."""
    code = mach_o.slice_of(for_macos / part, processor)
    start = int(re.search(r"LC_CODE_SIGNATURE\n.*\n +dataoff (\d+)",
                          mach_o.headers(for_macos / part, processor))[1])
    magic, _, _, slot, offset = struct.unpack_from(">5I", code, start)
    assert (magic, slot) == (0xfade0cc0, 0)

    directory = code[start + offset:]
    magic, _, _, flags, hashes, _, _, count, limit, size, kind, _, shift = (
        struct.unpack_from(">9I4B", directory))
    ad_hoc, sha_256 = 2, 2
    assert (magic, flags & ad_hoc, kind, limit) == (0xfade0c02, ad_hoc, sha_256, start)
    assert directory[hashes:hashes + count * size] == b"".join(
        hashlib.sha256(code[page:min(page + (1 << shift), limit)]).digest()
        for page in range(0, limit, 1 << shift))


@each_processor
def test_the_plug_in_has_the_key_codes_of_a_mac(for_macos, processor):
    keys = {code: key for row, codes in KEY_CODES.items()
            for key, code in zip(row, codes, strict=True)}
    table = "".join(keys.get(code, "\0") for code in range(max(keys) + 1))
    assert table.encode() in mach_o.slice_of(for_macos / PLUG_IN, processor)


def test_without_its_toolchain_the_command_names_what_is_missing(user):
    user.run(CHECKOUT / "run", "package", "macos", status=1, PATH="/usr/bin:/bin")
    assert "takes micromamba" in user.told
