/* Enough of a picture to know it again after it was flipped, turned, scaled or
 * graded, and to tell whether any pixel has changed.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/drawable.h"

#define GF_SIGNATURE_SIDE 48

typedef struct
{
  GfRect extent;

  /* Of the values at 8 bits, whatever their order. */
  guint64 checksum;

  /* The brightness, stretched over a square. */
  guint16 cells[GF_SIGNATURE_SIDE][GF_SIGNATURE_SIDE];
} GfSignature;

/* Any sum of these. The flips come after the transposition. */
typedef enum
{
  GF_TRANSPOSED = 1 << 0,
  GF_FLIPPED_ACROSS = 1 << 1,
  GF_FLIPPED_DOWN = 1 << 2,
  GF_N_ORIENTATIONS = 1 << 3,
} GfOrientation;

/* These read pixels, so the wire must not be held. A view with no format is of
 * colors. */
gboolean gf_signature_of_view (GfSignature *signature, const GfBufferView *view,
                               GError **error);
gboolean gf_signature_of (GfSignature *signature, GimpDrawable *drawable,
                          GfRect frame, GError **error);

/* From -1 to 1: how well the slopes of `then`, in that orientation, go with
 * those of `now`. */
double gf_signature_likeness (const GfSignature *then, int orientation,
                              const GfSignature *now);

gboolean gf_signature_has_size (const GfSignature *then, int orientation,
                                const GfSignature *now);

/* What takes a place in `then` to the same place in `now`. */
cairo_matrix_t gf_signature_map (const GfSignature *then, int orientation,
                                 const GfSignature *now);

#define GF_SIGNATURE_TYPE "(iitaq)"

/* The variant is floating. */
GVariant *gf_signature_to_variant (const GfSignature *signature);
gboolean gf_signature_from_variant (GfSignature *signature, GVariant *variant);
