"""An operation that runs out of memory says so, and passes its input on.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import re
import resource
import subprocess
import sys
from pathlib import Path

from harness import CHECKOUT, graphs, photos
from reference import guided


def filter_under_a_cap():
    """There is room for the result, but not for the rows of the widest window."""
    photo = photos.load(CHECKOUT / "data/demo.jpg")
    graphs.start()
    graph = graphs.Graph()
    source = graph.picture(photos.enlarged(photos.to_bytes(photo), 3100, 3100))
    node = graph.add("guided:filter", source, radius=3)
    corner = photo[:50, :50]
    smooth = guided(photo[:60, :60], radius=3)[:50, :50]
    graphs.assert_same(graphs.render(node, corner), smooth)

    used = re.search(r"VmData:\s*(\d+)", Path("/proc/self/status").read_text())
    cap = int(used[1]) * 1024 + 220_000_000
    resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
    graphs.set_values(node, radius=1500, window="gaussian")
    graphs.assert_same(graphs.render(node, corner), corner)

    graphs.set_values(node, radius=3, window="box")
    graphs.assert_same(graphs.render(node, corner), smooth)


def test_without_enough_memory_the_picture_stays_as_it_was():
    sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":allocator_may_return_null=1"
    ended = subprocess.run(
        [sys.executable, __file__], capture_output=True, text=True,
        env={**os.environ, "GEGL_THREADS": "2", "ASAN_OPTIONS": sanitizer})

    assert ended.returncode == 0, ended.stderr
    assert ended.stderr.count("as it was: There is not enough memory") == 1


if __name__ == "__main__":
    filter_under_a_cap()
