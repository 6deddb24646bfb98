"""The check of who may include whom.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import subprocess
import sys

import pytest

from harness import CHECKOUT


@pytest.mark.parametrize("path, text, is_allowed", [
    ("core/haze/kernels/a.c", '#include "core/filter/filter.h"', True),
    ("core/haze/a.c", '#include "core/denoise/noise.h"', False),
    ("core/filter/a.c", '#include "core/haze/haze.h"', False),
    ("core/a.c", '#include "core/filter/filter.h"', False),
    ("core/matting/alpha/a.c", '#include "core/matting/prior/prior.h"', True),
    ("core/matting/alpha/a.c", '#include "core/haze/haze.h"', False),
    ("plug-in/cutout/a.c", '#include "plug-in/document/layer.h"', True),
    ("plug-in/document/a.c", '#include "plug-in/settings.h"', False),
    ("tools/a.c", '#include "core/haze/haze.h"', True),
    ("tools/a.c", '#include "plug-in/wire.h"', False),
    ("plug-in/procedure.c", '#include "plug-in/dialog/dialog.h"', True),
    ("plug-in/a.c", '#include "plug-in/dialog/dialog.h"', False),
    ("plug-in/preview/a.c", '#include "plug-in/dialog/dialog.h"', False),
    ("plug-in/preview/render/a.c", '#include "plug-in/preview/canvas.h"', False),
    ("plug-in/preview/render/a.c", "gtk_widget_show (widget);", False),
])
def test_only_what_is_below_may_be_included(tmp_path, path, text, is_allowed):
    (tmp_path / path).parent.mkdir(parents=True)
    (tmp_path / path).write_text(text)
    ended = subprocess.run([sys.executable, CHECKOUT / "build-aux/layers.py", tmp_path],
                           capture_output=True, text=True)
    assert (ended.returncode == 0) == is_allowed
    assert (path in ended.stderr) != is_allowed
