"""The dialog of every tool.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from dialog.examples import show_example
from dialog.layout import check_layout
from harness import Flags, tools
from harness.examples import example


@pytest.mark.parametrize("tool", tools())
def test_the_preview_shows_what_ok_gives(gimp, tool):
    case = example(tool)
    show_example(gimp, case)
    dialog = gimp.open_tool(tool)
    check_layout(dialog)

    if case.has(Flags.MAKES_MATTE):
        dialog.find("combo box", "Show").choose("Matte alone")
    dialog.expect(case.result(), steps=1.5)
    dialog.accept()

    result = gimp.run(
        "read(image.get_selection())" if case.has(Flags.MAKES_MATTE)
        else "read(image.get_layers()[0].get_children()[-1])"
        if case.has(Flags.MAKES_DETAIL)
        else "read([layer for layer in image.get_layers()"
             "      if layer.get_name() not in ('Photo', 'Input')][0])")
    if result.ndim == 3:
        result = result[..., :3]
    assert np.abs(result - case.result()).max() < 2 / 255
