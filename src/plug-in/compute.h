/* Running a tool from a subject into an outcome, with GIMP's progress bar.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/outcome.h"

/* This outcome is number `index` of `count`, which share the bar. */
gboolean gf_compute (const GfOutcome *outcome, const GfValues *values,
                     int index, int count, GError **error);
