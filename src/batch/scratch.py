"""Hidden folders for unfinished work.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import contextlib
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def scratch_folder(parent: Path) -> Iterator[str]:
    """On Windows, a file from tempfile's folders stays closed to other users."""
    folder = parent / f".guided-{uuid.uuid4().hex[:12]}"
    folder.mkdir()
    try:
        yield str(folder)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
