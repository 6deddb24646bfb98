"""Inside GIMP: checking the settings, and applying the tool.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import re
from typing import Any

from gi.repository import Gimp

from batch.loading import is_opaque, load, run
from batch.protocol import Problem, Step

PREFIX = "plug-in-guided-"

# The tools that take a guide, but can do without.
SELF_GUIDED = "filter", "bilateral", "refine-edge"


def choices_of(spec: Any) -> dict[str, object]:
    if spec.value_type.name == "gboolean":
        return {"true": True, "false": False}
    names = (re.findall('"(.*?)"', spec.get_blurb()) if spec.name == "preset"
             else Gimp.param_spec_choice_get_choice(spec).list_nicks())
    return {name: name for name in names}


def parse_value(spec: Any, text: str) -> object:
    """GIMP would go on with the default in place of a value that is wrong."""
    kind = spec.value_type.name
    if kind in ("gint", "gdouble"):
        try:
            value = int(text) if kind == "gint" else float(text)
            if spec.minimum <= value <= spec.maximum:
                return value
        except ValueError:
            pass
        wanted = "a whole number" if kind == "gint" else "a number, with a point,"
        wanted += f" from {spec.minimum:g} to {spec.maximum:g}"
    else:
        choices = choices_of(spec)
        if text.lower() in choices:
            return choices[text.lower()]
        wanted = "one of " + ", ".join(choices)
    raise Problem(f"{spec.name} must be {wanted}, and not {text!r}.")


class Tool:
    """A procedure, with checked settings."""

    def __init__(self, step: Step) -> None:
        name, has_guides = step.tool, step.guide is not None
        names = Gimp.get_pdb().query_procedures(f"^{PREFIX}", *[".*"] * 7)
        names = sorted(each.removeprefix(PREFIX) for each in names)
        if not names:
            raise Problem("This GIMP does not have the plug-in. Install it first.")
        if name not in names:
            raise Problem(f"{name!r} is no tool. The tools are {', '.join(names)}.")

        self.name = name
        self.procedure = Gimp.get_pdb().lookup_procedure(PREFIX + name)
        specs = {spec.name: spec for spec in self.procedure.get_arguments()[3:]}
        drawables = [key for key, spec in specs.items()
                     if spec.value_type.name == "GimpDrawable"]
        specs = {key: spec for key, spec in specs.items() if key not in drawables}
        self.guide_name = drawables[0] if drawables else None
        if has_guides and not self.guide_name:
            raise Problem(f"{name} takes no guide. Leave --guide out.")
        if self.guide_name and not has_guides and name not in SELF_GUIDED:
            raise Problem(f"{name} needs a {self.guide_name}. Name it with --guide.")

        self.values: dict[str, object] = (
            {"output": "new-layer"} if "output" in specs else {})
        for key, text in step.settings:
            if key not in specs:
                raise Problem(f"{name} has no setting {key!r}. "
                              f"It has {', '.join(specs)}.")
            self.values[key] = parse_value(specs[key], text)

    def apply(self, layer: Gimp.Layer, guide_path: str | None,
              folder: str) -> Gimp.Drawable:
        """Returns the drawable that holds the result."""
        image, values = layer.get_image(), dict(self.values)

        if guide_path and self.guide_name:
            try:
                guide, _ = load(guide_path, folder)
            except Problem as problem:
                raise Problem(f"Its guide, {guide_path}: {problem}") from None
            values[self.guide_name] = guide
            sizes = [f"{each.get_width()}x{each.get_height()}"
                     for each in (guide, layer)]
            if sizes[0] != sizes[1] and self.name != "upsample":
                raise Problem("The guide is {} pixels, and the picture {}."
                              .format(*sizes))
        elif self.name == "refine-edge" and is_opaque(layer):
            # With everything selected, the border stands for the background.
            Gimp.Selection.all(image)
            try:
                return run(self.procedure, image=image, drawables=[layer], **values)
            except Problem as problem:
                raise Problem(f"{problem} Or name a mask with --guide.") from None
        return run(self.procedure, image=image, drawables=[layer], **values)
