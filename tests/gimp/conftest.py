"""SPDX-License-Identifier: GPL-3.0-or-later"""

import pytest

from gimp.documents import Gimp


@pytest.fixture(autouse=True)
def close_images():
    yield
    for image in Gimp.get_images():
        image.delete()
