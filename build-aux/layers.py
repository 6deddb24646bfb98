"""layers.py [SOURCE-FOLDER]: checks who includes whom. See docs/architecture.md.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# What each layer may include besides itself. All that those may, it may too.
BELOW = {
    "core": [],
    "core/filter": ["core"],
    "buffer": ["core"],
    "tools": ["methods", "buffer"],
    "operations": ["tools"],
    "plug-in/document": ["tools"],
    "plug-in": ["plug-in/document"],
    "plug-in/cutout": ["plug-in"],
    "plug-in/preview/render": ["plug-in/cutout"],
    "plug-in/preview": ["plug-in/preview/render"],
    "plug-in/dialog": ["plug-in/preview"],
}

# The one way up: a procedure opens its dialog, and finishes a cut-out.
DOORS = {("plug-in/procedure.c", f"plug-in/{room}") for room in ("dialog", "cutout")}

GTK = re.compile(r"\b(gtk_|Gtk[A-Z]|GTK_)|<gtk/|<libgimp/gimpui\.h>")


def layer_of(path: str) -> str:
    """Each other folder of the core is a method: one layer, with its subfolders."""
    folders = [part for part in Path(path).parent.parts if part != "kernels"]
    return "/".join(folders[:2] if folders[:1] == ["core"] else folders)


def is_method(layer: str) -> bool:
    return layer.startswith("core/") and layer not in BELOW


def may_include(layer: str, other: str) -> bool:
    if layer == other:
        return True
    if layer == "methods":
        return other.startswith("core")
    below = ["core/filter"] if is_method(layer) else BELOW.get(layer, [])
    return any(may_include(lower, other) for lower in below)


def faults(root: Path) -> Iterator[str]:
    for file in sorted(root.rglob("*.[ch]")):
        path = file.relative_to(root).as_posix()
        text = file.read_text(encoding="utf-8")
        for header in re.findall(r'^#\s*include "(.+/.+)"', text, re.MULTILINE):
            other = layer_of(header)
            if not may_include(layer_of(path), other) and (path, other) not in DOORS:
                yield f"{path} may not include {header}"
        if layer_of(path) == "plug-in/preview/render" and GTK.search(text):
            yield f"{path} runs off the main thread, and may not call GTK"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if sys.argv[1:] else "src"))) or None)
