/* The background as one smooth field of color.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/backdrop.h"

#include "core/erode.h"
#include "core/slope.h"
#include "core/whiten.h"

/* The side of a patch. */
#define PATCH 4

/* Distances are in the overview's units. The subject's color is taken this deep
 * in it, and both colors with this σ. */
#define HAIR_DEPTH 12.0F
#define COLOR_SIGMA 15.0F

/* Keeps s small where the subject has nearly the background's color. */
#define LEAST_SQUARED_CONTRAST 0.01F

/* The background is judged from this distance on, by the mean slope of s. Lines
 * in a busy one would pass for hair. */
#define BEYOND_HAIR 28.0F
#define PLAIN_SLOPE 0.018F
#define BUSY_SLOPE 0.045F

/* How far from the line through B and F a blend may lie, for their distance. */
#define ON_LINE 0.08F
#define OFF_LINE 0.2F

/* Nobody wears a color that is this far from gray: it is a screen's. */
#define SKY_CHROMA 0.2F
#define SCREEN_CHROMA 0.3F

/* A subject with this share of that color wears it after all. */
#define TINGED 0.2F

/* In units: how deep blends lie under a soft outline, and how far around a gap.
 */
#define BLEND_DEPTH 24.0F
#define GAP_DEPTH 200.0F
#define GAP_RIM 3

/* What a sample counts that is only better than none. */
#define TRACE 1e-4F

/* Gaps open by themselves where the outline's mean breadth is between these two
 * figures or above, and the distance from B to F between the next two. */
#define FIRM 0.2F
#define SOFT 0.45F
#define LOW_CONTRAST 0.2F
#define HIGH_CONTRAST 0.35F
#define OUTLINE_SIGMA 40.0F

/* They do not if this share of the subject's body has less than that departure.
 */
#define MOST_GAPS 0.2F
#define GAP_LIKE 0.6F
#define BODY_SIGMA 60.0F

/* A gap that lies deep has a departure under these, and around it such a share
 * of the pixels are either B or F. */
#define CLEAR_FROM 0.2F
#define CLEAR_TO 0.4F
#define SURROUNDINGS 10.0F
#define MIXED 0.7F
#define TWO_COLORED 0.9F

/* A gap under Hair has something around it: within so many units, a departure
 * of these. Pale cloth before a pale wall has none. */
#define FRAME_REACH 14.0F
#define NO_FRAME 0.5F
#define FRAME 0.9F

/* Where such a share of those surroundings is no blend of the two, and
 * smooth, the subject is not hair but skin, or cloth. */
#define SMOOTH_STEP 0.04F
#define SOME_SKIN 0.1F
#define ALL_SKIN 0.3F

/* The channels of permeability(). */
enum
{
  PERMEABLE,
  SCREEN,
  PLAIN,
  CHANNELS
};

typedef enum
{
  BACKGROUND,
  BEYOND,
  SUBJECT,
} Zone;

float
gf_plainness (float clutter)
{
  return gf_ramp (clutter, BUSY_SLOPE, PLAIN_SLOPE);
}

/* How good a sample of a zone a pixel is. Of the subject's colors, those count
 * that differ most from `back`, since the others are blends with it. */
static float
sample_weight (const GfEstimate *estimate, Zone zone, const GfImage *back,
               int x, int y)
{
  const GfOverview *overview = estimate->overview;
  const float offset = *gf_pixel (&estimate->offsets, 0, x, y);
  const float alpha = *gf_pixel (&estimate->alpha, 0, x, y);

  if (zone != SUBJECT)
    return (1 - alpha)
           * (offset < (zone == BEYOND ? -BEYOND_HAIR * overview->unit : -2) ? 1
              : offset < -1 ? TRACE
                            : 0);
  if (offset < 0 && alpha < 0.9F)
    return 0;

  const float color[3] = GF_COLOR_AT (&overview->photo, x, y);
  const float behind[3] = GF_COLOR_AT (back, x, y);
  const float apart[3] = GF_MINUS (color, behind);
  const float square = GF_DOT (apart, apart) + LEAST_SQUARED_CONTRAST;

  return alpha * 4 * square * square
         * (offset < HAIR_DEPTH * overview->unit ? 1 : TRACE);
}

/* Patches of the mean of `image` in a zone, carried on beyond it. */
static GfImage
mean_in_zone (GfTask *task, const GfEstimate *estimate,
              const GfPatches *patches, const GfImage *image, Zone zone,
              const GfImage *back)
{
  const GfImage result
      = gf_image_new (task, patches->rect, image->channels, false);
  const GfMark mark = gf_mark (task);
  const GfImage opacity = gf_image_alpha (&estimate->overview->photo);
  const GfImage weight = gf_image_new (task, image->rect, 1, false);

  GF_FOR_PIXELS (x, y, weight.rect)
    *gf_pixel (&weight, 0, x, y) = *gf_pixel (&opacity, 0, x, y)
                                   * sample_weight (estimate, zone, back, x, y);

  const GfImage means = gf_patch_means (task, patches, image, &weight);
  const GfImage field = gf_fill_in_patches (
      task, patches, &means, COLOR_SIGMA * estimate->overview->unit);

  gf_image_copy (&field, &result);
  gf_release (task, mark);
  return result;
}

/* How surely `back` is a screen: a strong color that the subject has none of.
 */
static float
screen_share (const float *back, const float *front)
{
  const float gray = (back[0] + back[1] + back[2]) / 3;
  const float chroma[3] = { back[0] - gray, back[1] - gray, back[2] - gray };
  const float square = GF_DOT (chroma, chroma);

  return gf_ramp (sqrtf (square), SKY_CHROMA, SCREEN_CHROMA)
         * gf_ramp (GF_DOT (chroma, front) / square, TINGED, TINGED / 2);
}

/* Before a screen, light and shade say nothing. */
static void
find_key (GfTask *task, const GfImage *back, const GfImage *front,
          const GfBackdrop *backdrop)
{
  const GfImage coarse
      = gf_image_new (task, back->rect, GF_KEY_CHANNELS, false);

  GF_FOR_PIXELS (x, y, coarse.rect)
    {
      const float f[3] = GF_COLOR_AT (front, x, y);
      const float b[3] = GF_COLOR_AT (back, x, y);
      const float apart[3] = GF_MINUS (f, b);
      const float light
          = screen_share (b, f) * (apart[0] + apart[1] + apart[2]) / 3;
      const float along[3]
          = { apart[0] - light, apart[1] - light, apart[2] - light };
      const float scale = 1 / (GF_DOT (along, apart) + LEAST_SQUARED_CONTRAST);

      for (int c = 0; c < 3; c++)
        *gf_pixel (&coarse, c, x, y) = scale * along[c];
      *gf_pixel (&coarse, GF_KEY_OFFSET, x, y) = -scale * GF_DOT (along, b);
    }
  gf_resize (task, &backdrop->patches.up, &coarse, &backdrop->key);
}

/* Sets s, and `gaps` to how well the color lies on the line through B and F. */
static void
project (const GfImage *photo, const GfImage *back, const GfBackdrop *backdrop)
{
  GF_FOR_PIXELS (x, y, photo->rect)
    {
      const float a[3] = GF_COLOR_AT (&backdrop->key, x, y);
      const float color[3] = GF_COLOR_AT (photo, x, y);
      const float behind[3] = GF_COLOR_AT (back, x, y);
      const float apart[3] = GF_MINUS (color, behind);
      const float s = GF_DOT (a, apart);
      const float aside
          = sqrtf (fabsf (GF_DOT (apart, apart) * GF_DOT (a, a) - s * s));

      *gf_pixel (&backdrop->departure, 0, x, y)
          = GF_DOT (a, color) + *gf_pixel (&backdrop->key, GF_KEY_OFFSET, x, y);
      *gf_pixel (&backdrop->gaps, 0, x, y) = gf_ramp (aside, OFF_LINE, ON_LINE)
                                             * gf_ramp (s, -OFF_LINE, -ON_LINE)
                                             * (gf_alpha_row (photo, y)[x] > 0);
    }
}

static GfImage
clutter_of (GfTask *task, const GfEstimate *estimate,
            const GfBackdrop *backdrop)
{
  const GfRect rect = backdrop->departure.rect;
  const GfImage opacity = gf_image_alpha (&estimate->overview->photo);
  const GfImage smooth
      = gf_means (task, &backdrop->departure, &opacity, GF_WINDOW_BOX, 1.2);
  const GfImage slope = gf_image_new (task, rect, 1, false);

  GF_FOR_PIXELS (x, y, rect)
    *gf_pixel (&slope, 0, x, y)
        = estimate->overview->unit * gf_slope_at (&smooth, x, y);
  return mean_in_zone (task, estimate, &backdrop->patches, &slope, BEYOND,
                       NULL);
}

/* Patches of the share of the subject's body that would pass for gaps. */
static GfImage
resemblance (GfTask *task, const GfEstimate *estimate,
             const GfBackdrop *backdrop)
{
  const GfImage in_body = gf_image_new (task, backdrop->gaps.rect, 1, false);
  const GfImage passes = gf_image_new (task, backdrop->gaps.rect, 1, false);

  GF_FOR_PIXELS (x, y, in_body.rect)
    {
      *gf_pixel (&in_body, 0, x, y)
          = gf_ramp (*gf_pixel (&estimate->offsets, 0, x, y), 0, BLEND_DEPTH);
      *gf_pixel (&passes, 0, x, y)
          = *gf_pixel (&backdrop->gaps, 0, x, y)
            * (*gf_pixel (&backdrop->departure, 0, x, y) < GAP_LIKE);
    }

  const GfImage means
      = gf_patch_means (task, &backdrop->patches, &passes, &in_body);

  return gf_fill_in_patches (task, &backdrop->patches, &means,
                             BODY_SIGMA * estimate->overview->unit);
}

/* Patches of how likely blends are just inside the outline, and gaps deeper in.
 * A white shirt before a white wall must stay, so it takes a soft or intricate
 * outline, or a screen. */
static GfImage
permeability (GfTask *task, const GfEstimate *estimate,
              const GfBackdrop *backdrop, const GfImage *back,
              const GfImage *front)
{
  const GfPatches *patches = &backdrop->patches;
  const GfImage on_outline = gf_image_new (task, patches->up.to, 1, false);
  const GfImage breadth
      = gf_image_channels (&estimate->hairiness, GF_BREADTH, 1);

  GF_FOR_PIXELS (x, y, on_outline.rect)
    *gf_pixel (&on_outline, 0, x, y)
        = fabsf (*gf_pixel (&estimate->offsets, 0, x, y)) < PATCH;

  const GfImage means = gf_patch_means (task, patches, &breadth, &on_outline);
  const GfImage result = gf_image_new (task, patches->rect, CHANNELS, false);
  const GfImage soft = gf_fill_in_patches (
      task, patches, &means, OUTLINE_SIGMA * estimate->overview->unit);
  const GfImage alike = resemblance (task, estimate, backdrop);

  GF_FOR_PIXELS (x, y, result.rect)
    {
      const float b[3] = GF_COLOR_AT (back, x, y);
      const float f[3] = GF_COLOR_AT (front, x, y);
      const float screen = screen_share (b, f);

      *gf_pixel (&result, SCREEN, x, y) = screen;
      *gf_pixel (&result, PLAIN, x, y)
          = gf_plainness (*gf_pixel (&backdrop->clutter, 0, x, y))
            * gf_ramp (gf_difference_at (front, back, x, y), LOW_CONTRAST,
                       HIGH_CONTRAST);
      *gf_pixel (&result, PERMEABLE, x, y)
          = gf_ramp (*gf_pixel (&alike, 0, x, y), MOST_GAPS, MOST_GAPS / 2)
            * fmaxf (gf_ramp (*gf_pixel (&soft, 0, x, y), FIRM, SOFT), screen);
    }
  return gf_enlarge_patches (task, patches, &result);
}

static void
find_gaps (GfTask *task, const GfEstimate *estimate, const GfImage *back,
           const GfImage *front, const GfBackdrop *backdrop)
{
  const float unit = estimate->overview->unit;
  const GfImage permeable
      = permeability (task, estimate, backdrop, back, front);
  const GfImage clear = gf_image_new (task, permeable.rect, 1, false);

  /* Teeth are no gap: they have other colors around them than the two. */
  const GfImage is_either = gf_image_new (task, permeable.rect, 1, false);
  const GfImage is_skin = gf_image_new (task, permeable.rect, 1, false);

  GF_FOR_PIXELS (x, y, clear.rect)
    {
      float *on_line = gf_pixel (&backdrop->gaps, 0, x, y);
      const float s = *gf_pixel (&backdrop->departure, 0, x, y);

      *gf_pixel (&is_either, 0, x, y)
          = *on_line * gf_ramp (fabsf (s - 0.45F), 0.1F, 0.3F);
      *gf_pixel (&is_skin, 0, x, y)
          = *on_line < 1 && *gf_pixel (&estimate->offsets, 0, x, y) > 0
                ? (1 - *on_line)
                      * gf_ramp (gf_step_at (&estimate->overview->photo, x, y),
                                 2 * SMOOTH_STEP, SMOOTH_STEP)
                : 0;
      *on_line = fmaxf (*on_line, *gf_pixel (&permeable, SCREEN, x, y));
    }
  gf_mean (task, &is_either, GF_WINDOW_BOX, SURROUNDINGS * unit, &clear);
  gf_mean (task, &is_skin, GF_WINDOW_BOX, SURROUNDINGS * unit, &backdrop->skin);

  GF_FOR_PIXELS (x, y, clear.rect)
    *gf_pixel (&clear, 0, x, y)
        = *gf_pixel (&backdrop->gaps, 0, x, y)
          * fmaxf (*gf_pixel (&permeable, SCREEN, x, y),
                   gf_ramp (*gf_pixel (&clear, 0, x, y), MIXED, TWO_COLORED))
          * gf_ramp (*gf_pixel (&backdrop->departure, 0, x, y), CLEAR_TO,
                     CLEAR_FROM);

  const GfImage near_gap = gf_dilate (task, &clear, GAP_RIM);
  const GfImage frames = gf_dilate (task, &backdrop->departure,
                                    (int) ceilf (FRAME_REACH * unit));

  GF_FOR_PIXELS (x, y, clear.rect)
    {
      const float depth = *gf_pixel (&estimate->offsets, 0, x, y) / unit;
      float *skin = gf_pixel (&backdrop->skin, 0, x, y);

      *skin = gf_ramp (*skin, SOME_SKIN, ALL_SKIN)
              * (1 - *gf_pixel (&permeable, SCREEN, x, y));

      const float by_itself
          = *gf_pixel (&permeable, PERMEABLE, x, y)
            * fmaxf (gf_ramp (depth, BLEND_DEPTH, BLEND_DEPTH / 2),
                     gf_ramp (depth, GAP_DEPTH, GAP_DEPTH / 2)
                         * *gf_pixel (&near_gap, 0, x, y));
      const float under_hair
          = *gf_pixel (&estimate->belief->openness, 0, x, y)
            * gf_ramp (*gf_pixel (&backdrop->departure, 0, x, y), CLEAR_TO,
                       CLEAR_FROM)
            * gf_ramp (*gf_pixel (&frames, 0, x, y), NO_FRAME, FRAME);

      *gf_pixel (&backdrop->gaps, 0, x, y)
          *= (1 - *skin) * *gf_pixel (&permeable, PLAIN, x, y)
             * fmaxf (by_itself, under_hair);
    }
}

GfBackdrop
gf_fit_backdrop (GfTask *task, const GfEstimate *estimate)
{
  const GfImage *photo = &estimate->overview->photo;
  const GfPatches patches = gf_patches (photo->rect, PATCH);
  const GfBackdrop backdrop
      = { patches,
          gf_image_new (task, patches.rect, 1, false),
          gf_image_new (task, photo->rect, GF_KEY_CHANNELS, false),
          gf_image_new (task, photo->rect, 1, false),
          gf_image_new (task, photo->rect, 1, false),
          gf_image_new (task, photo->rect, 1, false) };
  const GfMark mark = gf_mark (task);
  const GfImage back
      = mean_in_zone (task, estimate, &patches, photo, BACKGROUND, NULL);
  const GfImage behind = gf_enlarge_patches (task, &patches, &back);
  const GfImage front
      = mean_in_zone (task, estimate, &patches, photo, SUBJECT, &behind);

  find_key (task, &back, &front, &backdrop);
  project (photo, &behind, &backdrop);

  const GfImage clutter = clutter_of (task, estimate, &backdrop);

  gf_image_copy (&clutter, &backdrop.clutter);
  find_gaps (task, estimate, &back, &front, &backdrop);
  gf_release (task, mark);
  return backdrop;
}
