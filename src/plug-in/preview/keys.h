/* Shortcuts that work on any keyboard, wherever the focus is.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <gtk/gtk.h>

typedef struct
{
  gunichar character;   /* in lower case; 0 if it is no shortcut of ours */
  gboolean has_control; /* Command on macOS */
  gboolean has_shift;
} GfKey;

/* Returns whether it has used the key. */
typedef gboolean (*GfKeyFunc) (GtkWidget *widget, GfKey key);

/* While `widget` is sensitive, it hears its window's keys before the focus
 * does. Call it once the widget is in that window. */
void gf_keys_listen (GtkWidget *widget, GfKeyFunc func);
