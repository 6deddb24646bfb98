/* What the user has drawn and asked for, at full size.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/sparse.h"

typedef enum
{
  GF_MASK_ROUGH,     /* one of the next two, as the photo bears out */
  GF_MASK_OUTLINE,   /* it follows the subject's edge, more or less */
  GF_MASK_ENCLOSURE, /* a box or a loop: the subject is somewhere inside */
  GF_MASK_FINISHED,  /* it is the matte, but for what strokes change */
  GF_MASK_TRIMAP,    /* it has only 0, ½ and 1 */
} GfMaskKind;

typedef enum
{
  GF_EDGE_AUTO,
  GF_EDGE_HARD,
  GF_EDGE_SOFT,
} GfEdgeKind;

typedef struct
{
  /* It may be all 0 if there is Keep. All 1 is a box around the picture. */
  const GfSparse *mask;
  GfMaskKind kind;

  const GfSparse *hints; /* see hints.h */

  /* How far from the mask's edge the matte may differ from it, or 0 for any
   * distance. Strokes are not bound by it. */
  int radius;

  GfEdgeKind edge;
} GfDrawing;

/* What a mask says of the part of the picture to solve. */
typedef struct
{
  GfRect drawn;
  bool is_hole; /* the background is inside that, and the subject around it */
  double side;  /* the subject's, in pixels */
} GfFraming;

GfFraming gf_frame_mask (const GfSparse *mask);

/* Around the strokes that may reach beyond what is drawn. */
GfRect gf_painted_bounds (const GfFraming *framing, const GfDrawing *drawing);

/* That part. Outside of it the matte is the mask. */
GfRect gf_region_of (const GfFraming *framing, const GfDrawing *drawing);

/* A radius that allows for a careless hand. */
int gf_automatic_radius (const GfSparse *mask);
