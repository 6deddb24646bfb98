/* The few quick calls that put an outcome into the document.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/outcome.h"

/* Changes the document, and returns the drawable that holds the result, or NULL
 * if GIMP refuses a step. Of several outcomes, the first
 * replaces the selection and the rest add to it. */
GimpDrawable *gf_outcome_commit (GfOutcome *outcome, gboolean is_first,
                                 GError **error);
