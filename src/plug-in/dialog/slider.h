/* The control of a number: a slider for the usual range, an entry for all of
 * it, and a hint in plain words.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimpui.h>

#include "tools/tool.h"

#define GF_TYPE_SLIDER gf_slider_get_type ()
G_DECLARE_FINAL_TYPE (GfSlider, gf_slider, GF, SLIDER, GtkGrid)

/* It edits the property of `config` that has the argument's name. */
GtkWidget *gf_slider_new (const GfArgument *argument, GObject *config);
