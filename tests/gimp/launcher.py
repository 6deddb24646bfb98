"""Changing how the running GIMP starts the plug-in.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import contextlib
import shlex
from pathlib import Path

from gimp.documents import Gimp

INSTALLED = Path(Gimp.directory(), "plug-ins/guided-filter/guided-filter")


@contextlib.contextmanager
def plug_in_started_by(command):
    """`command` is shell code, to which the plug-in's command line is added."""
    real = INSTALLED.rename(INSTALLED.with_suffix(".real"))
    INSTALLED.write_text(f'#!/bin/sh\n{command} {shlex.quote(str(real))} "$@"\n')
    INSTALLED.chmod(0o755)
    try:
        yield
    finally:
        real.rename(INSTALLED)
