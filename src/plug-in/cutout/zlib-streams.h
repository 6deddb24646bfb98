/* Compressing into memory, and reading it back.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <gio/gio.h>

GOutputStream *gf_deflater_new (void);

/* Closes the stream. */
GBytes *gf_deflater_finish (GOutputStream *deflater);

GInputStream *gf_inflater_new (GBytes *bytes);

/* Fails unless there are `size` more bytes. */
gboolean gf_inflater_read (GInputStream *inflater, void *bytes, gsize size);

/* Whether all has been read, and has the right checksum. */
gboolean gf_inflater_finish (GInputStream *inflater);
