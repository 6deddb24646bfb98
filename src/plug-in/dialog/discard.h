/* Asking before strokes are thrown away.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <gtk/gtk.h>

#include "plug-in/cutout/saved-cutout.h"

/* From now on the dialog asks before it closes without OK, if there are
 * strokes that are kept nowhere else. */
void gf_discard_guard (GtkDialog *dialog, const GfSavedCutout *saved);

/* Cancels without asking. */
void gf_discard_now (GtkDialog *dialog);
