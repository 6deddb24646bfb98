"""Reading the programs of macOS, and finding their libraries as its loader does.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import re
import subprocess
from pathlib import Path

PROCESSORS = "arm64", "x86_64"

# As GIMP's bundling scripts name them.
LIBRARIES = """libgimp-3.0.0 libgimpui-3.0.0 libgimpbase-3.0.0 libgimpcolor-3.0.0
    libgimpconfig-3.0.0 libgimpmath-3.0.0 libgimpwidgets-3.0.0 libgegl-0.4.0
    libbabl-0.1.0 libgtk-3.0 libgdk-3.0 libgdk_pixbuf-2.0.0 libpango-1.0.0
    libpangocairo-1.0.0 libatk-1.0.0 libglib-2.0.0 libgobject-2.0.0 libgmodule-2.0.0
    libgio-2.0.0 libcairo.2 libintl.8""".split()
SYSTEM = "/usr/lib/libSystem.B.dylib"


def dump(path, processor, *options):
    return subprocess.check_output(
        ["llvm-objdump", "--macho", f"--arch={processor}", *options, path], text=True)


def headers(path, processor):
    return dump(path, processor, "--private-headers")


def slice_of(path, processor):
    table = dump(path, processor, "--universal-headers")
    entry = rf"architecture {processor}\n.*?offset (\d+)\s+size (\d+)"
    start, size = map(int, re.search(entry, table, re.S).groups())
    return path.read_bytes()[start:start + size]


def named(command, path, processor):
    """The paths in the load commands of that kind, in their order."""
    return re.findall(rf"cmd {command}\n.*\n +\w+ (.*) \(offset",
                      headers(path, processor))


def imports(path, processor):
    """Pairs of a library's name up to its first dot, and a name in C."""
    tables = dump(path, processor, "--bind", "--lazy-bind")
    return set(re.findall(r"^__DATA.* (\S+) +_(\S+.*)$", tables, re.M))


def exports(path, processor):
    return set(re.findall(r"^0x\w+ +_(\w+)", dump(path, processor, "--exports-trie"),
                          re.M))


def found_by(program, processor, wanted):
    """The file that each of these install names stands for in a process, or None.
    Any library in it is looked for on the run paths of its program."""
    folders = [Path(each.replace("@executable_path", str(program.resolve().parent)))
               for each in named("LC_RPATH", program, processor)]
    places = ([folder / name.removeprefix("@rpath/") for folder in folders]
              for name in wanted)
    return [next((path.resolve() for path in paths if path.is_file()), None)
            for paths in places]
