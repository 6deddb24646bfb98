"""The dialogs in German, whose words are the longest, and in Chinese.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import pytest

from dialog.driver import Gimp
from dialog.examples import show_example
from dialog.layout import check_layout
from harness.examples import example


@pytest.mark.parametrize("language, scheme", [("de", "light"), ("zh_CN", "dark")])
def test_the_fullest_dialogs_fit(language, scheme):
    gimp = Gimp(module=False, gimprc=f"(theme-color-scheme {scheme})")
    gimp.profile.speak(language)

    with gimp:
        for tool in "filter", "refine-edge":
            show_example(gimp, example(tool))
            dialog = gimp.open_tool(tool)
            check_layout(dialog)
            assert dialog.canvas.name != "Preview"

            x, y, _, _ = dialog.canvas.box
            is_light = gimp.desktop.grab(x - 4, y, 1, 1).mean() > 128
            assert is_light == (scheme == "light")
            dialog.cancel()
        assert gimp.complaints() == []
