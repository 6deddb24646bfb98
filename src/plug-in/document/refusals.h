/* What a tool cannot work on, and where its result cannot go. Each message
 * names the way out.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/operands.h"

/* Sets the error, and returns FALSE. */
gboolean gf_decline (GError **error, const char *message);

/* These look at the operands' tool and drawables, and not at their views. */
gboolean gf_check_input (const GfOperands *operands, GError **error);
gboolean gf_check_output (const GfOperands *operands, GfOutput output,
                          GError **error);

/* Whether the origin still fits the operands' frame. */
gboolean gf_check_origin (const GfOperands *operands, GError **error);
