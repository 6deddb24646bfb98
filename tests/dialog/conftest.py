"""One GIMP serves all the tests of a dialog.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import shutil

import pytest

from dialog.driver import Gimp


@pytest.fixture(scope="session")
def running_gimp():
    with Gimp(module=False) as gimp:
        yield gimp


@pytest.fixture
def gimp(running_gimp):
    """With no remembered settings. A complaint from GLib or GTK fails the test."""
    folder = running_gimp.profile.folder
    known = len(running_gimp.complaints())

    shutil.rmtree(folder / "plug-in-settings", ignore_errors=True)
    (folder / "plug-in-settings").mkdir()
    (folder / "guided-filter-dialogrc").unlink(missing_ok=True)
    yield running_gimp

    running_gimp.close_dialog()
    assert running_gimp.complaints()[known:] == []
