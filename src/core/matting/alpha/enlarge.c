/* From the overview's α to the matte at full size, a tile at a time.
 *
 * The overview has settled what belongs to the subject, but a hair is thinner
 * than its pixels. So the pixels on an edge are solved again, with the
 * overview's α as the belief.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <float.h>

#include "core/erode.h"
#include "core/filter/apply-coefficients.h"
#include "core/filter/filter.h"
#include "core/matting/distance.h"
#include "core/matting/firm.h"
#include "core/matting/prior/finished.h"
#include "core/matting/prior/thin.h"
#include "core/matting/screen.h"
#include "core/matting/strands.h"

enum
{
  MARGIN = 8, /* around a tile, for the Laplacian */
  STEPS = 8,

  /* With the automatic radius, gaps that show a screen open this much deeper.
   */
  SCREEN_RADII = 3,
};

#define EPSILON 1e-5

/* How the overview's α becomes a belief. */
#define BELIEF_GAIN 1.5F
#define DOUBT 0.02F
#define SOFTNESS 0.5F

/* A pixel at full size is noisier than the overview's, so its own color gets
 * only this much of a say. */
#define COLORS_SHARE 0.4F

typedef struct
{
  const GfEstimate *estimate;
  const GfSource *photo;
  const GfSparse *mask;
  int radius; /* 0 for a trimap */
  GfFinish finished;
  GfImage firm;

  /* Above 0 where the overview has an edge. */
  GfImage edges;
} Enlarging;

static GfImage
find_edges (GfTask *task, const GfEstimate *estimate)
{
  const GfImage *alpha = &estimate->alpha;
  const GfImage edges = gf_dilate (task, alpha, 1);
  const GfMark mark = gf_mark (task);
  const GfImage least = gf_erode (task, alpha, 1);

  GF_FOR_PIXELS (x, y, alpha->rect)
    {
      float *most = gf_pixel (&edges, 0, x, y);

      *most = gf_is_unknown (*gf_pixel (&estimate->belief, GF_CHANCE, x, y))
              && *most > 0 && *gf_pixel (&least, 0, x, y) < 1;
    }
  gf_release (task, mark);
  return edges;
}

static GfImage
enlarged (GfTask *task, const GfOverview *overview, const GfImage *small,
          GfRect rect)
{
  const GfResizing resizing = gf_enlargement (overview);
  const GfImage large = gf_image_new (task, rect, small->channels, false);

  gf_resize (task, &resizing, small, &large);
  return large;
}

/* The overview's α, enlarged by the fast guided filter. */
static GfImage
follow_photo (GfTask *task, const GfEstimate *estimate, const GfImage *photo)
{
  const GfOverview *overview = &estimate->overview;
  const GfResizing resizing = gf_enlargement (overview);
  const GfFilter filter = { .radius = 1, .epsilon = EPSILON, .subsample = 1 };
  const GfImage coefficients = gf_filter_coefficients (
      task, &filter, &estimate->alpha, &overview->photo,
      gf_resize_support (&resizing, photo->rect));
  const GfImage alpha = gf_image_new (task, photo->rect, 1, false);

  gf_apply_coefficients (task, &coefficients, overview->extent, photo,
                         overview->picture, &alpha);
  gf_clamp_coverage (&alpha);
  return alpha;
}

/* Gives the pixels that need no solving their value, and the others ½. Returns
 * whether there are any of those. */
static bool
settle (GfTask *task, const Enlarging *enlarging, const GfImage *mask)
{
  const GfEstimate *estimate = enlarging->estimate;
  const GfImage edges
      = enlarged (task, &estimate->overview, &enlarging->edges, mask->rect);
  const GfImage alpha
      = enlarged (task, &estimate->overview, &estimate->alpha, mask->rect);
  bool any = false;

  GF_FOR_PIXELS (x, y, mask->rect)
    {
      float *value = gf_pixel (mask, 0, x, y);

      if (enlarging->radius > 0 || gf_is_unknown (*value))
        *value = *gf_pixel (&edges, 0, x, y) > 0
                     ? 0.5F
                     : (float) (*gf_pixel (&alpha, 0, x, y) > 0.5F);
      any |= gf_is_unknown (*value);
    }
  return any;
}

static void
solve (GfTask *task, const Enlarging *enlarging, const GfImage *photo,
       const GfImage *alpha)
{
  const GfEstimate *estimate = enlarging->estimate;
  const GfRect rect = alpha->rect;

  const GfImage guided = follow_photo (task, estimate, photo);
  const GfImage belief = gf_image_new (task, rect, GF_BELIEF_CHANNELS, false);
  const GfImage guess = gf_image_new (task, rect, 2, false);

  GF_FOR_PIXELS (x, y, rect)
    if (gf_is_unknown (*gf_pixel (alpha, 0, x, y)))
      gf_believe (&belief, x, y,
                  BELIEF_GAIN
                      * gf_log_odds (*gf_pixel (&guided, 0, x, y), DOUBT),
                  SOFTNESS);
    else
      gf_know (&belief, x, y, *gf_pixel (alpha, 0, x, y) > 0);

  gf_image_fill (&guess, 0);
  gf_mixture_guess (task, estimate->mixture, estimate->overview.picture, photo,
                    &belief, &guess);
  GF_FOR_PIXELS (x, y, rect)
    *gf_pixel (&guess, 0, x, y)
        = COLORS_SHARE * *gf_pixel (&guess, 0, x, y)
          + (1 - COLORS_SHARE) * *gf_pixel (&guided, 0, x, y);
  gf_smooth_guess (task, photo, &belief, &guess, STEPS, alpha);
}

static bool
is_small (const GfOverview *overview, int radius)
{
  return (float) radius < GF_SMALL_RADIUS * overview->scale;
}

/* Puts back what lies farther than the radius from the other side. */
static void
enforce_radius (GfTask *task, const Enlarging *enlarging, const GfImage *tile)
{
  const GfSource *source = &enlarging->mask->source;
  const int radius = enlarging->radius;
  const GfImage mask = gf_read (
      task, source, gf_rect_grow (tile->rect, radius + 1, source->extent));
  const GfImage to_back = gf_distance_to (task, &mask, -1, nextafterf (1, 0));
  const GfImage to_front = gf_distance_to (task, &mask, FLT_MIN, 2);

  GF_FOR_PIXELS (x, y, tile->rect)
    if (*gf_pixel (&to_back, 0, x, y) + *gf_pixel (&to_front, 0, x, y)
        > (float) radius)
      *gf_pixel (tile, 0, x, y) = *gf_pixel (&mask, 0, x, y);
}

/* Replaces the mask in `alpha`, which lies in the overview's band. */
static void
refine (GfTask *task, const Enlarging *enlarging, const GfImage *alpha)
{
  const GfEstimate *estimate = enlarging->estimate;
  const bool has_strands = gf_has_strands (estimate, alpha->rect);
  bool is_open = false;

  if (estimate->overview.scale > 1)
    is_open = settle (task, enlarging, alpha);
  else
    gf_image_copy (&estimate->alpha, alpha);

  GfImage photo = { 0 };

  if (is_open || has_strands)
    photo = gf_read_photo (task, enlarging->photo, alpha->rect);
  if (is_open)
    solve (task, enlarging, &photo, alpha);
  if (gf_is_open (gf_image_range (alpha)))
    gf_firm_up (task, &estimate->overview, &enlarging->firm, alpha);
  if (has_strands)
    gf_add_strands (task, estimate, &photo, alpha);
}

static void
write_tile (GfTask *task, const GfImage *tile, void *data)
{
  const Enlarging *enlarging = data;
  const GfOverview *overview = &enlarging->estimate->overview;
  const GfRect rect = gf_rect_intersect (
      gf_rect_grow (tile->rect, MARGIN, overview->picture), overview->band);
  const GfRect inner = gf_rect_intersect (rect, tile->rect);

  gf_read_into (task, &enlarging->mask->source, tile);
  if (gf_rect_is_empty (inner))
    return;

  const GfImage kept = gf_finished_shares (task, &enlarging->finished, inner);

  if (gf_image_range (&kept).low == 1)
    return;

  const GfImage alpha = gf_read (task, &enlarging->mask->source, rect);

  refine (task, enlarging, &alpha);
  GF_FOR_PIXELS (x, y, inner)
    {
      float *value = gf_pixel (tile, 0, x, y);
      const float share = *gf_pixel (&kept, 0, x, y);

      if (enlarging->radius > 0 || gf_is_unknown (*value))
        *value = gf_coverage (*gf_pixel (&alpha, 0, x, y)
                              + share * (*value - *gf_pixel (&alpha, 0, x, y)));
    }
  if (enlarging->radius > 0 && overview->scale > 1)
    gf_keep_thin_parts (task, enlarging->mask, (int) ceilf (overview->scale),
                        tile);
  if (enlarging->radius > 0 && is_small (overview, enlarging->radius))
    enforce_radius (task, enlarging, tile);
}

const GfSparse *
gf_estimate_enlarge (GfTask *task, const GfEstimate *estimate,
                     const GfSource *photo, const GfSparse *mask, int radius)
{
  Enlarging enlarging = { estimate, photo, mask, radius };

  enlarging.firm = gf_firm_outline (task, estimate);
  if (radius > 0)
    enlarging.finished
        = gf_judge_finish (task, &estimate->overview, photo, mask);
  if (estimate->overview.scale > 1)
    enlarging.edges = find_edges (task, estimate);

  const GfSparse *matte
      = gf_sparse_rewrite (task, mask, radius, write_tile, &enlarging);
  const bool is_automatic = radius == gf_automatic_radius (mask);

  if (radius > 0
      && (is_small (&estimate->overview, radius)
          || gf_image_range (&enlarging.finished.shares).low > 0.5F))
    return matte;
  return gf_key_out_screen (task, estimate, photo, matte,
                            is_automatic ? SCREEN_RADII * radius : radius,
                            !is_automatic);
}

void
gf_estimate_enlarge_part (GfTask *task, const GfEstimate *estimate,
                          const GfSource *photo, const GfImage *part)
{
  Enlarging enlarging = { estimate, photo };

  if (estimate->overview.scale == 1)
    {
      gf_image_copy (&estimate->alpha, part);
      return;
    }

  enlarging.edges = find_edges (task, estimate);
  if (settle (task, &enlarging, part))
    {
      const GfImage pixels = gf_read_photo (task, photo, part->rect);

      solve (task, &enlarging, &pixels, part);
    }
}
