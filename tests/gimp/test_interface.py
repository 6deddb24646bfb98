"""What scripts rely on. interface.txt may gain lines, and never loses one.

A new argument goes last, and a range or a list of choices may only grow.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import itertools
import re
from pathlib import Path

from gi.repository import GObject

import harness
from gimp.documents import Gegl, Gimp

RECORD = Path(__file__).with_name("interface.txt")


def enum_choices(kind):
    """Newer versions of PyGObject give one of Python's enums for `kind`."""
    if isinstance(kind, type):
        return [f"{member.value_nick}={member.value}" for member in kind]
    values = (GObject.enum_get_value(kind, number) for number in range(kind.n_values))
    return [f"{value.value_nick}={value.value}" for value in values]


def facts_about(owner, specs):
    """One line for each thing that a script can depend on."""
    for place, spec in enumerate(specs):
        subject = f"{owner} {spec.name}"
        kind, default = spec.value_type.name, spec.get_default_value()
        choices = []

        if spec.__gtype__.name == "GimpParamChoice":
            choices = Gimp.param_spec_choice_get_choice(spec).list_nicks()
        elif spec.name == "preset":
            choices = re.findall(r'"(.*?)"', spec.get_blurb())
            default = repr(default)
        elif spec.value_type.is_a(GObject.TYPE_ENUM):
            choices = enum_choices(spec.enum_class)
            kind, default = "enum", int(default)

        yield f"{subject}: number {place + 1}, {kind}, default {default}"
        yield from (f"{subject}: takes {choice}" for choice in choices)
        if kind in ("gint", "gdouble"):
            yield f"{subject}: from {spec.minimum} to {spec.maximum}"


def current_facts():
    pdb = Gimp.get_pdb()
    for name in sorted(pdb.query_procedures("^plug-in-guided-", *[""] * 7)):
        procedure = pdb.lookup_procedure(name)
        assert [spec.name for spec in procedure.get_arguments()[:3]] == [
            "run-mode", "image", "drawables"]
        yield from facts_about(name, procedure.get_arguments()[3:])
        yield from facts_about(f"{name} returns", procedure.get_return_values())

    for name in sorted(Gegl.list_operations()):
        if name.startswith("guided:"):
            yield f"{name}: version {Gegl.Operation.get_key(name, 'op-version')}"
            yield from facts_about(name, Gegl.Operation.list_properties(name))


def covers(fact, recorded):
    ranges = [re.fullmatch(r"(.*): from (\S+) to (\S+)", line)
              for line in (fact, recorded)]
    if not all(ranges):
        return fact == recorded
    (subject, low, high), (old_subject, old_low, old_high) = (
        found.groups() for found in ranges)
    return (subject == old_subject and float(low) <= float(old_low)
            and float(high) >= float(old_high))


def test_every_tool_is_a_procedure():
    names = Gimp.get_pdb().query_procedures("^plug-in-guided-", *[""] * 7)
    assert sorted(names) == sorted(f"plug-in-guided-{name}" for name in harness.tools())


def test_nothing_that_was_released_has_changed():
    facts = list(current_facts())
    recorded = RECORD.read_text().splitlines()
    assert recorded
    assert [line for line in recorded
            if not any(covers(fact, line) for fact in facts)] == []


def test_all_that_is_offered_is_recorded():
    recorded = RECORD.read_text().splitlines()
    new = list(itertools.filterfalse(recorded.__contains__, current_facts()))
    assert not new, f"Add to {RECORD.name}:\n" + "\n".join(new)
