"""Repeat last, from the settings that GIMP keeps in the profile.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from pathlib import Path

import pytest

from gimp.documents import Gimp, call, new_image, read, snapshot
from harness import Refused, run
from harness.examples import FACE
from harness.gimp import Profile
from harness.scores import largest_difference

LAST_SETTINGS = "GimpProcedureConfigRun-plug-in-guided-filter.last"

# As release 1.0 wrote them. Every later release must read these lines.
FIRST_RELEASE = """# settings

(radius 3)
(epsilon 0.00020000000000000001)
(guide-mode "per-channel")
(subsample 2)
(window "gaussian")
(output "replace")

# end of settings
"""


@pytest.fixture
def last_settings():
    path = Path(Gimp.directory(), "plug-in-settings", LAST_SETTINGS)
    path.parent.mkdir(exist_ok=True)
    yield path
    path.unlink()


def repeat(layer):
    return call("filter", layer, Gimp.RunMode.WITH_LAST_VALS)


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_settings_of_the_first_release(last_settings, line_end):
    last_settings.write_text(FIRST_RELEASE, newline=line_end)
    _, layer = new_image(FACE)
    expected = run("filter", FACE, radius=3, epsilon=2e-4, guide_mode="per-channel",
                   subsample=2, window="gaussian")
    assert repeat(layer) == layer
    assert largest_difference(read(layer), expected) < 1e-4


@pytest.mark.parametrize("text", ["(radius wide)", "(radius 3", "(epsilon 0,5)", "",
                                  "\0" * 80], ids=repr)
def test_damaged_settings_are_refused(last_settings, text):
    last_settings.write_text(text)
    image, layer = new_image(FACE)
    before = snapshot(image)
    with pytest.raises(Refused, match="damaged"):
        repeat(layer)
    assert snapshot(image) == before


@pytest.mark.parametrize("text", ["(radius -4)", '(window "round")'])
def test_a_stored_value_out_of_range_is_named(text):
    """In a GIMP of its own, because libgimp also complains of it."""
    with Profile() as profile:
        (profile.folder / "plug-in-settings").mkdir()
        (profile.folder / "plug-in-settings" / LAST_SETTINGS).write_text(text)
        ended = profile.script_fu("""
            (let* ((image (car (gimp-image-new 9 9 RGB)))
                   (layer (car (gimp-layer-new image "" 9 9 RGB-IMAGE 100 0))))
              (gimp-image-insert-layer image layer -1 0)
              (plug-in-guided-filter #:run-mode RUN-WITH-LAST-VALS #:image image))""")
    assert ended.returncode != 0
    assert f"{LAST_SETTINGS}: “{text[1:7]}" in ended.stderr
