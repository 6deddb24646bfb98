/* Letting the user see a cut-out that the dialog has made.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/outcome.h"

/* After the commit, and within its undo step. A new layer would look like its
 * photo, which is hidden, and so is an earlier cut-out that it stands for.
 * The rough selection is dropped, as it would limit any painting on
 * the mask. */
void gf_hide_source_layers (const GfOutcome *outcome);
