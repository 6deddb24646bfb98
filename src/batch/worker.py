"""Inside GIMP: one file after another.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import json
from pathlib import Path

from gi.repository import Gegl, Gimp

from batch.exporting import export
from batch.protocol import MARK, Files, Problem, Settings
from batch.scratch import scratch_folder
from batch.tool import Tool


def work(name: str, settings: Settings, has_guides: bool, files: Files) -> None:
    """Reports a problem or None: once for the settings, then for each file."""

    def report(problem: Exception | None = None) -> None:
        print(f"\n{MARK}{json.dumps(problem and str(problem))}", flush=True)

    Gegl.init(None)
    Gimp.get_plug_in().set_pdb_error_handler(Gimp.PDBErrorHandler.PLUGIN)
    try:
        tool = Tool(name, settings, has_guides)
    except Problem as problem:
        return report(problem)
    report()

    for source, guide, draft in files:
        try:
            with scratch_folder(Path(draft).parent) as folder:
                result = tool.apply(source, guide, folder)
                export(result, draft, folder, name == "labels" or not result.is_layer())
            report()
        except (Problem, OSError) as problem:
            report(problem)
        for image in Gimp.get_images():
            image.delete()
