/* Making a new layer look like the one that it stands for.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

/* Gives `layer` the source's mode and opacity, and its mask as it is seen. */
gboolean gf_copy_appearance (GimpLayer *source, GimpLayer *layer,
                             GError **error);
