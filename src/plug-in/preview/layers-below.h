/* What would show through a cut-out: the visible layers below its photo.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/operands.h"
#include "plug-in/preview/render/mipmap.h"

/* Both are NULL if GIMP could not put the layers together. */
typedef struct
{
  GimpLayer *merged; /* in no stack */
  GfMipmap *mipmap;  /* lined up with the photo: see GfViewOptions */
} GfLayersBelow;

GfLayersBelow *gf_layers_below_new (const GfOperands *operands);

/* For operands that are a mask: the whole image as it is where that mask is
 * white, or black, in sRGB. A channel changes nothing in it. */
GfLayersBelow *gf_layers_with_mask_new (const GfOperands *operands,
                                        gboolean is_white);

void gf_layers_below_free (GfLayersBelow *self);
