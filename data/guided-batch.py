#!/usr/bin/env python3
"""Starts guided-batch from a checkout.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import runpy
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "src"))
runpy.run_module("batch", run_name="__main__")
