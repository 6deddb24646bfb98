"""When guided-batch says "wrote", the file is whole.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

from harness import photos
from harness.examples import FACE
from scripts.files import CHANGE_NOTHING, PICTURE, magick, put, refusals


@pytest.mark.parametrize("ending", ["jpg", "png", "tif", "webp"])
def test_no_room_for_the_last_bytes(shell, ending):
    """A limit on a file's size makes a write fail as a full disk does."""
    put("a.png")
    command = f"{CHANGE_NOTHING} a.png -o out -f {ending} --existing replace"
    assert shell(command).returncode == 0
    result = Path(f"out/a.{ending}")
    before = result.read_bytes()

    ended = shell(f"{command} --gimp 'env --ignore-signal=XFSZ "
                  f"prlimit --fsize={len(before) - 200} gimp-console --no-shm'")

    assert "cannot be stored" in refusals(ended)["a.png"] and ended.returncode == 1
    assert result.read_bytes() == before and os.listdir("out") == [result.name]


def test_a_jpeg_that_lacks_a_part(shell):
    PICTURE.save("whole.jpg")
    content = Path("whole.jpg").read_bytes()
    start = content[:len(content) // 2]
    Path("cut.jpg").write_bytes(start)
    Path("hole.jpg").write_bytes(start + content[-300:])
    Path("with a film.jpg").write_bytes(content + b"\0\0\0\x18ftypmp42" + start)

    causes = refusals(shell(f"{CHANGE_NOTHING} *.jpg -o out"))

    assert "cut off" in causes["cut.jpg"] and "damaged" in causes["hole.jpg"]
    assert sorted(os.listdir("out")) == ["whole.jpg", "with a film.jpg"]


@pytest.mark.every_format
def test_radiance_is_right_or_refused(shell):
    """The loader of Debian's GIMP 3.0.4 gives an empty picture."""
    PICTURE.save("a.png")
    magick("a.png", "whole.hdr")
    Path("cut.hdr").write_bytes(Path("whole.hdr").read_bytes()[:20000])

    causes = refusals(shell(f"{CHANGE_NOTHING} *.hdr -o out -f png"))

    assert "cut.hdr" in causes
    if "whole.hdr" in causes:
        assert "as an empty picture" in causes["whole.hdr"] and not os.listdir("out")
    else:
        assert np.abs(photos.load("out/whole.png") - FACE).mean() < 0.02


@pytest.mark.parametrize("end", [signal.SIGKILL, signal.SIGTERM])
def test_the_next_run_removes_what_a_killed_one_left(shell, profile, end):
    put("a.png")
    put("out/b.png")
    put("b.png")
    Path("out/.guided-by-me").mkdir()
    os.mkfifo("started")
    next_run = "guided-batch filter b.png -o out --existing keep"

    with subprocess.Popen(["guided-batch", "filter", "a.png", "-o", "out", "--gimp",
                           "sh -c 'echo >started; exec sleep 600'"],
                          env=profile.environment, start_new_session=True) as first:
        try:
            Path("started").read_text()
            at_work = sorted(os.listdir("out"))
            assert shell(next_run).returncode == 0
            assert sorted(os.listdir("out")) == at_work and len(at_work) > 2
        finally:
            os.killpg(first.pid, end)

    if end == signal.SIGKILL:
        assert sorted(os.listdir("out")) == at_work
        shell(next_run)
    assert sorted(os.listdir("out")) == [".guided-by-me", "b.png"]
