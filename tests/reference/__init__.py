"""Slow and obvious float64 versions of what the product computes.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from .guided_filter import guided

__all__ = ["guided"]
