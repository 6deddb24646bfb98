/* From the overview's α to the matte at full size, a tile at a time.
 *
 * A hair is thinner than the overview's pixels. But near it α is a linear
 * function of the color, which the overview finds and which holds at any size:
 * this is the fast guided filter (He and Sun, 2015). Tiles share the functions,
 * so they have no seams.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/enlarge.h"

#include "core/erode.h"
#include "core/filter/apply-coefficients.h"
#include "core/frame.h"
#include "core/matting/alpha/crisp.h"
#include "core/matting/alpha/strands.h"
#include "core/matting/prior/given.h"

enum
{
  MARGIN = 8, /* around a tile, for the windows of crisp.c and strands.c */
};

#define EPSILON 2e-5

/* α this close to 0 or 1 is the photo's noise. */
#define FAINT 0.018F

typedef struct
{
  const GfEstimate *estimate;
  const GfOverview *overview;
  const GfDrawing *drawing;
  const GfSource *photo;

  /* The overview's α where it is flat, and ½ on an edge. */
  GfImage trimap;
  GfImage crispness;
} Enlarging;

static GfImage
find_edges (GfTask *task, const GfImage *alpha)
{
  const GfImage trimap = gf_dilate (task, alpha, 1);
  const GfMark mark = gf_mark (task);
  const GfImage least = gf_erode (task, alpha, 1);

  GF_FOR_PIXELS (x, y, alpha->rect)
    if (*gf_pixel (&trimap, 0, x, y) > 0 && *gf_pixel (&least, 0, x, y) < 1)
      *gf_pixel (&trimap, 0, x, y) = 0.5F;
  gf_release (task, mark);
  return trimap;
}

/* Sets the unknown pixels of `alpha`, which is a trimap. */
static void
follow_photo (GfTask *task, const Enlarging *enlarging, const GfImage *photo,
              const GfImage *alpha)
{
  const GfOverview *overview = enlarging->overview;
  const GfResizing up = gf_enlargement (overview);
  const GfFilter filter = { .radius = 1, .epsilon = EPSILON, .subsample = 1 };
  const GfImage coefficients = gf_filter_coefficients (
      task, &filter, &enlarging->estimate->alpha, &overview->photo,
      gf_resize_support (&up, photo->rect));
  const GfImage guided = gf_image_new (task, photo->rect, 1, false);

  gf_apply_coefficients (task, &coefficients, up.from, photo, up.to, &guided);
  GF_FOR_PIXELS (x, y, photo->rect)
    {
      float *value = gf_pixel (alpha, 0, x, y);

      *value = fabsf (*value - 0.5F) > 0.5F - GF_ROUNDING
                   ? (float) (*value > 0.5F)
                   : gf_ramp (*gf_pixel (&guided, 0, x, y), FAINT, 1 - FAINT);
    }
}

/* The three things that the photo may show: a blend that the palettes explain,
 * no edge at all, and strands before the backdrop. */
static GfImage
alpha_by_photo (GfTask *task, const Enlarging *enlarging, GfRect rect)
{
  const GfEstimate *estimate = enlarging->estimate;
  const GfOverview *overview = enlarging->overview;
  const bool is_reduced = overview->scale > 1;
  const bool has_strands = gf_has_strands (overview, &estimate->strands, rect);
  const GfImage alpha = gf_enlarge (
      task, overview, is_reduced ? &enlarging->trimap : &estimate->alpha, rect);
  const bool is_open = gf_is_open (gf_image_range (&alpha));
  GfImage photo = { 0 };

  if ((is_open && is_reduced) || has_strands)
    photo = gf_read_photo (
        task, gf_cropped_source (task, enlarging->photo, overview->region),
        rect);
  if (is_open && is_reduced)
    follow_photo (task, enlarging, &photo, &alpha);
  if (is_open)
    gf_make_crisp (task, overview, &enlarging->crispness, &alpha);

  if (has_strands)
    {
      const GfImage strands
          = gf_strands (task, overview, &estimate->strands, &photo);

      GF_FOR_PIXELS (x, y, rect)
        if (*gf_pixel (&strands, 0, x, y) > *gf_pixel (&alpha, 0, x, y))
          *gf_pixel (&alpha, 0, x, y) = *gf_pixel (&strands, 0, x, y);
    }
  return alpha;
}

static void
fill_tile (GfTask *task, const GfImage *tile, void *data)
{
  const Enlarging *enlarging = data;
  const GfOverview *overview = enlarging->overview;
  const GfRect inner = gf_in_region (overview, tile->rect);

  gf_read_into (task, &enlarging->drawing->mask->source, tile);
  if (gf_rect_is_empty (inner))
    return;

  const GfImage given
      = gf_given (task, overview, enlarging->photo, enlarging->drawing,
                  enlarging->estimate->belief,
                  gf_rect_grow (inner, MARGIN, gf_enlargement (overview).to));
  const GfImage shares = gf_image_channels (&given, GF_GIVEN_SHARE, 1);
  const GfImage alpha = gf_image_range (&shares).low < 1
                            ? alpha_by_photo (task, enlarging, given.rect)
                            : given;

  GF_FOR_PIXELS (x, y, inner)
    {
      const float share = *gf_pixel (&shares, 0, x, y);

      *gf_pixel (tile, 0, x + overview->region.x, y + overview->region.y)
          = gf_coverage (share * *gf_pixel (&given, GF_GIVEN_ALPHA, x, y)
                         + (1 - share) * *gf_pixel (&alpha, 0, x, y));
    }
}

static GfRange
bound_tile (GfTask *task, GfRect tile, void *data)
{
  const Enlarging *enlarging = data;
  const GfOverview *overview = enlarging->overview;
  const GfEstimate *estimate = enlarging->estimate;
  const GfRect inner = gf_in_region (overview, tile);
  const GfRange mask = gf_sparse_range (enlarging->drawing->mask, tile, 0);

  if (gf_rect_is_empty (inner))
    return mask;
  if (gf_has_strands (overview, &estimate->strands, inner))
    return (GfRange) { 0, 1 };

  const GfRange range = gf_range_join (
      gf_range_under (
          overview, &enlarging->trimap,
          gf_rect_grow (inner, MARGIN, gf_enlargement (overview).to)),
      gf_given_range (overview, enlarging->drawing, estimate->belief, inner));

  return gf_is_open (range) ? (GfRange) { 0, 1 }
         : gf_rect_lies_inside (tile, overview->region)
             ? range
             : gf_range_join (range, mask);
}

const GfSparse *
gf_full_size_matte (GfTask *task, const GfEstimate *estimate,
                    const GfSource *photo, const GfDrawing *drawing)
{
  const GfOverview *overview = estimate->overview;
  Enlarging enlarging = { estimate,
                          overview,
                          drawing,
                          photo,
                          find_edges (task, &estimate->alpha),
                          gf_crispness (task, estimate) };

  return gf_sparse_build (task, photo->extent, bound_tile, fill_tile,
                          &enlarging);
}
