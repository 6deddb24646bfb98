"""The Procedure Browser and the reference page, against what GIMP has registered.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import re

import pytest
from gi.repository import GLib

from gimp.documents import Gegl, Gimp
from harness import CHECKOUT, tools

REFERENCE = (CHECKOUT / "docs/reference.md").read_text()

every_tool = pytest.mark.parametrize("tool", tools())


def procedure_of(tool):
    return Gimp.get_pdb().lookup_procedure(f"plug-in-guided-{tool}")


def rows(text):
    """The cells of each row of a table that starts with a name, by that name."""
    return {name: rest.split(" | ")
            for name, rest in re.findall(r"^\| `([\w:-]+)` \| (.*) \|$", text, re.M)}


def choices_of(spec):
    return Gimp.param_spec_choice_get_choice(spec).list_nicks()


@every_tool
def test_the_help_says_what_the_list_of_arguments_does_not(tool):
    procedure = procedure_of(tool)
    text, config = procedure.get_help(), procedure.create_config()

    for spec in procedure.get_arguments()[3:]:
        kind = spec.value_type.name
        assert spec.blurb and not set(spec.blurb) & set("<&"), "It is read as markup"
        if spec.__gtype__.name == "GimpParamChoice":
            default = config.get_property(spec.name)
            assert f"“{spec.name}” is a string, and “{default}” by default." in text
        elif kind == "GimpDrawable":
            assert re.search(f"“{spec.name}” (is required|may be left out)", text)
        elif spec.name in ("radius", "feather", "sigma-space"):
            assert f"“{spec.name}” is in pixels." in text


@every_tool
def test_the_reference_has_every_argument_in_order(tool):
    section = REFERENCE.split(f"### plug-in-guided-{tool}\n")[1].split("\n#")[0]
    listed = rows(section.split("| `preset` | Sets")[0])
    procedure = procedure_of(tool)
    specs, config = procedure.get_arguments()[3:], procedure.create_config()
    assert list(listed) == [spec.name for spec in specs]

    for spec in specs:
        values, default, _ = listed[spec.name]
        actual = config.get_property(spec.name)
        if spec.value_type.name in ("gint", "gdouble"):
            assert values.startswith(f"{spec.minimum:g} to {spec.maximum:g}")
            assert float(default) == actual
        elif spec.__gtype__.name == "GimpParamChoice":
            assert re.findall('"(.*?)"', values) == choices_of(spec)
            assert default == f'`"{actual}"`'


def test_the_reference_has_every_operation():
    listed = rows(REFERENCE.split("## GEGL operations")[1])
    assert {name: re.findall("`(.*?)`", row[-1]) for name, row in listed.items()} == {
        name: [spec.name for spec in Gegl.Operation.list_properties(name)]
        for name in Gegl.list_operations() if name.startswith("guided:")}


@pytest.mark.parametrize("words, tool", [
    ("skin", "skin"), ("retouch portrait", "skin"), ("sharpen", "enhance"),
    ("clarity", "enhance"), ("remove background", "refine-edge"),
    ("select subject", "refine-edge"),
])
def test_gimps_search_finds_the_tool_for_a_job(words, tool):
    """It matches the starts of words in a menu entry and its tooltip."""
    procedure = procedure_of(tool)
    text = f"{procedure.get_menu_label().replace('_', '')} {procedure.get_blurb()}"
    assert GLib.str_match_string(words, text, False)
