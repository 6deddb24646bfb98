"""A plug-in that is killed or runs out of memory leaves the document as it was.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import contextlib
import os
import re
import signal
import threading
from pathlib import Path

import pytest

from gimp.documents import Gegl, Gimp, call, items_of, new_image
from gimp.launcher import INSTALLED, plug_in_started_by
from gimp.scenes import Scene, every_tool, outputs_of
from harness import Refused
from harness.examples import FACE


@contextlib.contextmanager
def killed_after(writes):
    """Kills the plug-in once it has written that often to GIMP."""
    gimp = os.getppid()
    children = Path(f"/proc/{gimp}/task/{gimp}/children")
    ended, killed = threading.Event(), threading.Event()

    def watch():
        while not ended.wait(0.001):
            for pid in children.read_text().split():
                with contextlib.suppress(OSError):
                    traffic = Path(f"/proc/{pid}/io").read_text()
                    count = re.search(r"syscw: (\d+)", traffic)
                    is_ours = Path(f"/proc/{pid}/exe").readlink() == INSTALLED
                    if is_ours and int(count[1]) > writes:
                        killed.set()
                        os.kill(int(pid), signal.SIGKILL)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()
    assert killed.is_set()


def top_of(drawable):
    """The rows that are written first, which are quick to read."""
    rect = Gegl.Rectangle.new(0, 0, drawable.get_width(), 128)
    return drawable.get_buffer().get(rect, 1.0, None, Gegl.AbyssPolicy.NONE)


def fingerprint(image):
    return [(item.get_id(), hash(top_of(item)))
            for item in [*items_of(image), image.get_selection()]]


def enlarge(image, factor):
    image.resize(image.get_width() * factor, image.get_height() * factor, 0, 0)
    for layer in image.get_layers():
        layer.resize(layer.get_width() * factor, layer.get_height() * factor, 0, 0)


def delete_orphans(scene):
    """GIMP holds on to a dead plug-in's unfinished drawables until it quits."""
    for number in range(scene.layer.get_id() + 1, scene.layer.get_id() + 20):
        if Gimp.Item.id_is_valid(number):
            Gimp.Item.get_by_id(number).delete()


@every_tool
def test_a_killed_plug_in_has_changed_nothing(tool):
    """GIMP's Cancel button kills a plug-in too."""
    scene = Scene(tool, precision="u8-non-linear")
    enlarge(scene.image, 24)
    before = fingerprint(scene.image)

    for output in [{"output": name} for name in outputs_of(tool)[:2]] or [{}]:
        with killed_after(900), pytest.raises(Refused):
            scene.run(**output)
        assert fingerprint(scene.image) == before
    delete_orphans(scene)


@pytest.mark.parametrize("limit", ["-d 200000", "-v 900000"])
def test_under_a_memory_cap(limit):
    image, layer = new_image(FACE, "u8-non-linear")
    enlarge(image, 28)
    expected = top_of(call("filter", layer))
    before = fingerprint(image)

    with plug_in_started_by(f"ulimit {limit}; exec"):
        with pytest.raises(Refused, match="not enough memory"):
            call("filter", layer, guide=image.get_layers()[0], radius=1500)
        assert fingerprint(image) == before
        assert top_of(call("filter", layer)) == expected
