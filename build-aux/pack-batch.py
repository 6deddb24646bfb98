"""pack-batch.py OUTPUT MODULE...: guided-batch as one file that Python runs.

It can be copied to any machine that has the plug-in. zipapp would make the same
archive, but with the files' dates, and so another one in each build.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import sys
from pathlib import Path
from zipfile import ZipFile, ZipInfo


def pack(output: Path, *modules: Path) -> None:
    with output.open("wb") as file:
        file.write(b"#!/usr/bin/env python3\n")
        with ZipFile(file, "w") as archive:
            for module in modules:
                folder = "" if module.name == "__main__.py" else "batch/"
                archive.writestr(ZipInfo(folder + module.name), module.read_bytes())
    output.chmod(0o755)


if __name__ == "__main__":
    pack(*map(Path, sys.argv[1:]))
