/* Running a tool from operands into an outcome, with GIMP's progress bar.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/outcome.h"

/* Starts GEGL, for its buffers and threads. Call it before any other use. */
void gf_compute_init (void);

/* This outcome is number `index` of `count`, which share the bar. `hints` and
 * `paint` may be NULL. */
gboolean gf_compute (const GfOutcome *outcome, const GfValues *values,
                     const GfSource *hints, const GfSource *paint, int index,
                     int count, GError **error);
