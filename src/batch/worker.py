"""Inside GIMP: one file after another.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import json
import os

from gi.repository import Gegl, Gimp

from batch.exporting import Result, export
from batch.fitting import as_only_layer, as_plain_layer
from batch.loading import load
from batch.protocol import MARK, Job, Problem, Recipe
from batch.tool import Tool


def apply(tools: list[Tool], job: Job) -> Result:
    folder = os.path.dirname(job.draft)
    names = {tool.name for tool in tools}
    drawable, header = load(job.source, folder, keep_palette=names == {"labels"})

    for tool, guide in zip(tools, job.guides):
        drawable = tool.apply(as_plain_layer(as_only_layer(drawable)), guide, folder)
    return Result(drawable, header, is_cutout=bool(names & {"refine-edge", "matte"}),
                  has_labels=(tools[-1].name == "labels"
                              and tools[-1].values.get("edges") != "soft"))


def report(problem: Exception | None = None) -> None:
    print(f"\n{MARK}{json.dumps(problem and str(problem))}", flush=True)


def work(recipe: Recipe, jobs: list[Job]) -> None:
    """Reports a problem or None: once for the recipe, then for each job."""
    Gegl.init(None)
    Gimp.get_plug_in().set_pdb_error_handler(Gimp.PDBErrorHandler.PLUGIN)
    try:
        tools = [Tool(step) for step in recipe.steps]
        if any(tool.name == "separate" for tool in tools[:-1]):
            raise Problem("separate makes several layers, so it must come last.")
    except Problem as problem:
        return report(problem)
    report()

    for job in jobs:
        try:
            os.mkdir(os.path.dirname(job.draft))
            export(apply(tools, job), job.draft, recipe)
            report()
        except (Problem, OSError) as problem:
            report(problem)
        for image in Gimp.get_images():
            image.delete()
