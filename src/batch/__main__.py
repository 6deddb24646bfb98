"""SPDX-License-Identifier: GPL-3.0-or-later"""

import sys

from batch.command import main

sys.exit(main())
