/* Finding out what of a saved cut-out still fits the document, and going on
 * with it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/cutout/saved-cutout.h"

/* From worst to best. */
typedef enum
{
  GF_FIT_NONE,    /* the photo is gone, or does not line up with the cut-out */
  GF_FIT_PHOTO,   /* it does, but the strokes were for another part of it */
  GF_FIT_STROKES, /* they fit, but would no longer give the mask */
  GF_FIT_ALL,
} GfFit;

typedef struct
{
  GfRecord *record;
  GfFit fit;

  /* With the saved rough mask, from GF_FIT_STROKES on. */
  GfOrigin origin;

  /* From the record's pixels to the photo's. */
  cairo_matrix_t map;
} GfResumable;

/* Takes over a record of `layer` or of its mask. It reads pixels, so the wire
 * must not be held. */
GfResumable *gf_resumable_new (GfRecord *record, GimpLayer *layer,
                               GError **error);
void gf_resumable_free (GfResumable *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GfResumable, gf_resumable_free)

/* Goes on with the rough mask and the strokes, which must fit. */
void gf_resume_strokes (const GfResumable *self, GfSavedCutout *saved);

/* Goes on with the photo, which must fit, and with the cut-out's mask as the
 * rough one. It reads pixels. */
gboolean gf_resume_photo (const GfResumable *self, GfSavedCutout *saved,
                          GError **error);
