"""SPDX-License-Identifier: GPL-3.0-or-later"""

import pytest

from harness import gimp, graphs


@pytest.fixture(scope="session", autouse=True)
def gegl():
    graphs.start()


@pytest.fixture
def graph(capfd):
    """An empty graph. A test in which GEGL or GLib complains fails."""
    yield graphs.Graph()
    assert not gimp.complaints(capfd.readouterr().err)
