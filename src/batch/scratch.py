"""Hidden folders for unfinished work.

A run holds a lock beside its folder, which the system releases however the run ends.
So the folder of a killed run can be told from that of one at work.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import contextlib
import shutil
import sys
import uuid
from collections.abc import Iterator
from pathlib import Path

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl


@contextlib.contextmanager
def claim(folder: Path) -> Iterator[bool]:
    """Gives whether the folder's lock was free."""
    lock = folder.with_name(f"{folder.name}.lock")
    with open(lock, "ab") as file:
        try:
            if sys.platform == "win32":
                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            is_free = False
        else:
            is_free = True
        yield is_free


def remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    with contextlib.suppress(OSError):
        folder.with_name(f"{folder.name}.lock").unlink()


def remove_abandoned(parent: Path) -> None:
    for folder in parent.glob(".guided-" + "[0-9a-f]" * 12):
        with contextlib.suppress(OSError):
            with claim(folder) as is_abandoned:
                pass
            if is_abandoned:
                remove(folder)


@contextlib.contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """On Windows, a file from tempfile's folders stays closed to other users."""
    folder = parent / f".guided-{uuid.uuid4().hex[:12]}"
    try:
        with claim(folder):
            folder.mkdir()
            yield folder
    finally:
        remove(folder)
