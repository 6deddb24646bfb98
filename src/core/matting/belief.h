/* What is believed about the subject before the photo's colors are weighed.
 *
 * A lasso, a box, a background remover's mask, a trimap and strokes each only
 * fill this one type (prior/), and the same stages then solve it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/overview.h"
#include "core/matting/prior/drawing.h"

/* The hairiness of an edge that is said to be soft. */
#define GF_SOFT_HAIRINESS 0.6F

/* One channel each, with the overview's extent. */
typedef struct
{
  /* The chance that a pixel is the subject's. The outline is where it passes ½.
   */
  GfImage chance;

  /* For the subject, from a mask whose grays fit the photo, and else 0. They
   * count as far as they are not `revoked`. */
  GfImage log_odds;

  /* 0 or 1 where α must be that, and ½ where it is free. */
  GfImage limits;

  /* How much further than `roughness` the true outline may lie. Where this is
   * infinite, `chance` counts for nothing. */
  GfImage slack;

  /* From 0 to 1: how surely the edge is soft here, however wide it is. */
  GfImage openness;

  /* The least hairiness of the edge. See alpha/hair.h. */
  GfImage hairiness;

  /* The share of the matte that the mask gives, since it is finished. */
  GfImage finished;

  /* -1 under Remove and 1 under Keep, and from 0 to 1 where strokes have taken
   * the decision from the mask. */
  GfImage strokes, revoked;

  GfImage planes; /* all of those */

  /* How far a hand's outline may lie from the true one, before that is
   * measured. With none, the outline moves only where it has slack. */
  float roughness;

  /* The limits were drawn, and the outline only lies between them. */
  bool is_trimap;

  GfEdgeKind edge; /* as the user has said */
} GfBelief;

/* Nothing is known: all is free, and none of it is thought to be the subject.
 */
GfBelief gf_belief_new (GfTask *task, const GfOverview *overview,
                        const GfDrawing *drawing);

GfBelief gf_belief_copy (GfTask *task, const GfBelief *belief);

static inline float
gf_believed_odds (const GfBelief *belief, int x, int y)
{
  return *gf_pixel (&belief->log_odds, 0, x, y)
         * (1 - *gf_pixel (&belief->revoked, 0, x, y));
}

/* What a pixel's limit is when it is set free. Transparency is background. */
static inline float
gf_no_limit (const GfOverview *overview, int x, int y)
{
  return gf_alpha_row (&overview->photo, y)[x] > 0 ? 0.5F : 0;
}
