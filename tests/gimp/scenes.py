"""Any tool's example as a document in GIMP, for the table-driven tests.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

import harness
from gimp.documents import Gimp, add_layer, call, new_image, read, snapshot
from harness import Flags, Refused
from harness.examples import FACE, example
from harness.scores import largest_difference


def procedure_of(tool):
    return Gimp.get_pdb().lookup_procedure(f"plug-in-guided-{tool}")


def arguments_of(tool):
    """After run-mode, image and drawables."""
    return {spec.name: spec for spec in procedure_of(tool).get_arguments()[3:]}


def guide_argument(tool):
    return next((name for name, spec in arguments_of(tool).items()
                 if spec.value_type == Gimp.Drawable.__gtype__), None)


def outputs_of(tool):
    spec = arguments_of(tool).get("output")
    return Gimp.param_spec_choice_get_choice(spec).list_nicks() if spec else []


def tools_that(condition):
    return pytest.mark.parametrize("tool", list(filter(condition, harness.tools())))


def tools_without(flags):
    return tools_that(lambda tool: not harness.flags(tool) & flags)


every_tool = tools_that(bool)
guided_tools = tools_that(guide_argument)
replacing_tools = tools_that(lambda tool: "replace" in outputs_of(tool))


class Scene:
    """An image with the example's guide as a layer, and its input above that."""

    def __init__(self, tool, photo=FACE, precision="float-non-linear", alpha=False):
        self.tool = tool
        self.case = case = example(tool, photo)
        if case.guide is None and guide_argument(tool):
            case.guide = photo[::-1]
        if alpha:
            ramp = np.linspace(1, 0.2, case.image.shape[1])
            case.image = np.dstack([case.image, np.resize(ramp, case.image.shape[:2])])

        self.image, self.backdrop = new_image(photo, precision)
        self.guide = None if case.guide is None else self.add(case.guide, "Guide")
        self.layer = self.add(case.image, "Photo")

    def add(self, pixels, name):
        if pixels.ndim == 2 and self.image.get_base_type() == Gimp.ImageBaseType.RGB:
            pixels = np.dstack([pixels] * 3)
        return add_layer(self.image, pixels, name=name)

    def move(self, x, y):
        for layer in filter(None, [self.layer, self.guide]):
            layer.set_offsets(x, y)

    def run(self, drawables=None, **arguments):
        if self.guide:
            arguments.setdefault(guide_argument(self.tool), self.guide)
        if self.case.has(Flags.MAKES_MATTE):
            arguments.setdefault("output", "new-layer")
        return call(self.tool, drawables or self.layer, **arguments)

    def holder(self, result):
        """The drawable that has what Example.result() gives."""
        if self.case.has(Flags.MAKES_DETAIL):
            return result.get_children()[-1]
        return result.get_mask() if self.case.has(Flags.MAKES_MATTE) else result

    def assert_result(self, result, tolerance=1e-3, **options):
        expected = self.case.result(**options)
        assert largest_difference(read(self.holder(result)), expected) < tolerance

    def assert_refused(self, word, drawables=None, **arguments):
        before = snapshot(self.image)
        with pytest.raises(Refused, match=word):
            self.run(drawables, **arguments)
        assert snapshot(self.image) == before


def new_group(image, *layers):
    group = Gimp.GroupLayer.new(image, "Group")
    image.insert_layer(group, None, 0)
    for layer in layers:
        image.reorder_item(layer, group, 0)
    return group
