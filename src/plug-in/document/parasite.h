/* Notes that stick to an item, as GVariants.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

/* Takes over a floating `value`. With no flags, the parasite is not saved and
 * makes no undo step. */
void gf_parasite_attach (GimpDrawable *drawable, const char *name,
                         guint32 flags, GVariant *value);

void gf_parasite_detach (GimpDrawable *drawable, const char *name);

/* NULL if there is none. Damaged data reads as zeros. */
GVariant *gf_parasite_find (GimpDrawable *drawable, const char *name,
                            const char *type);
