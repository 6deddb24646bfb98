"""Setting up a document on which any tool can be opened.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from harness import Flags


def show_example(gimp, example, precision="float-non-linear"):
    """The guide is where a user would have it: in the selection for a matte
    tool, and else in the layer below."""
    if example.has(Flags.MAKES_MATTE):
        gimp.show(example.image, precision)
        gimp.run("select(image, rough)", rough=example.guide)
    elif example.guide is not None:
        gimp.show(example.guide, precision)
        gimp.run("""
            layer = add_layer(image, pixels, name="Input")
            image.set_selected_layers([layer])""", pixels=example.image)
    else:
        gimp.show(example.image, precision)
