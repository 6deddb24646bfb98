/* What a mask alone says of the superpixels.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/segment.h"

#include "core/matting/segment/enclosure.h"
#include "core/matting/segment/label.h"

/* A superpixel that is covered less than this lies outside an enclosure. */
#define OUTSIDE 0.3F

/* The slack from which a superpixel of a trimap is in question. */
#define WIDE_SLACK 8

/* Whether the mask fills its bounds, but for their rim. Select All does. */
static bool
is_rectangle (const GfImage *mask)
{
  const GfRect bounds = gf_bounds_above (mask, 0.5F);
  const GfRect inner
      = { bounds.x + 1, bounds.y + 1, bounds.width - 2, bounds.height - 2 };

  GF_FOR_PIXELS (x, y, inner)
    if (*gf_pixel (mask, 0, x, y) < 0.2F)
      return false;
  return true;
}

static GfQuestion
ask_of_enclosure (GfTask *task, const GfSuperpixels *superpixels,
                  const GfBelief *belief, const GfImage *cover)
{
  GfQuestion question = gf_question_new (task, cover->rect);
  const GfRange range = gf_image_range (&belief->chance);

  question.encloses = range.high > 0;
  question.is_loop = !is_rectangle (&belief->chance);
  question.is_boundless = range.low == range.high;
  GF_FOR_PIXELS (x, y, cover->rect)
    *gf_pixel (&question.sides, 0, x, y)
        = question.is_boundless || *gf_pixel (cover, 0, x, y) >= OUTSIDE ? 0.5F
                                                                         : 0;
  gf_obey_limits (task, superpixels, belief, &question.sides);
  return question;
}

/* A mask that follows the edge is cut at one half, which also clears a
 * background remover's haze. Only the wide gray of a trimap is in question. */
static GfQuestion
ask_of_outline (GfTask *task, const GfSuperpixels *superpixels,
                const GfBelief *belief, const GfImage *cover)
{
  const GfQuestion question = gf_question_new (task, cover->rect);
  const GfImage slack = gf_superpixel_means (task, superpixels, &belief->slack);

  GF_FOR_PIXELS (x, y, cover->rect)
    *gf_pixel (&question.sides, 0, x, y)
        = belief->is_trimap && *gf_pixel (&slack, 0, x, y) > WIDE_SLACK
              ? 0.5F
              : (float) (*gf_pixel (cover, 0, x, y) > 0.5F);
  return question;
}

GfSegmentation
gf_segment_mask (GfTask *task, const GfOverview *overview, GfMaskKind kind,
                 GfBelief *belief)
{
  const GfRange range = gf_image_range (&belief->chance);
  GfSegmentation self = { gf_superpixels (task, &overview->photo), kind };
  const GfSuperpixels *superpixels = &self.superpixels;
  const GfImage cover
      = gf_superpixel_means (task, superpixels, &belief->chance);

  if (kind != GF_MASK_TRIMAP && range.low == range.high
      && (kind != GF_MASK_FINISHED || range.high == 0))
    self.kind = GF_MASK_ENCLOSURE;
  self.is_blank = range.high == 0;

  if (self.kind == GF_MASK_ROUGH || self.kind == GF_MASK_ENCLOSURE)
    {
      self.question = ask_of_enclosure (task, superpixels, belief, &cover);
      self.labels = self.is_blank
                        ? cover
                        : gf_label (task, superpixels, &self.question);
    }
  if (self.kind == GF_MASK_ROUGH)
    self.kind
        = gf_image_range (&belief->finished).high < 0.5F
                  && gf_is_enclosure (task, superpixels, &cover, &self.labels,
                                      !self.question.is_loop)
              ? GF_MASK_ENCLOSURE
              : GF_MASK_OUTLINE;
  if (self.kind != GF_MASK_ENCLOSURE)
    {
      self.question = ask_of_outline (task, superpixels, belief, &cover);
      self.labels = belief->is_trimap
                        ? gf_label (task, superpixels, &self.question)
                        : self.question.sides;
    }

  const GfMark mark = gf_mark (task);

  if (belief->is_trimap)
    {
      const GfImage changes = gf_image_new (task, cover.rect, 1, false);

      GF_FOR_PIXELS (x, y, cover.rect)
        *gf_pixel (&changes, 0, x, y) = *gf_pixel (&self.labels, 0, x, y)
                                        - (*gf_pixel (&cover, 0, x, y) > 0.5F);
      gf_adopt_changes (task, superpixels, &self.labels, &changes, belief);
    }
  else if (self.kind == GF_MASK_ENCLOSURE && !self.is_blank)
    gf_adopt_labels (task, superpixels, &self.labels, belief);
  gf_release (task, mark);
  return self;
}
