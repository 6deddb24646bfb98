/* One connected outline.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/outline.h"

#include <math.h>

#include "core/erode.h"
#include "core/filter/mean.h"
#include "core/matting/alpha/mixture.h"

#define DIAGONAL 0.7071F

/* What a change of hue counts, beside one of light. Shadows have only the
 * latter. */
#define HUE 3.0F

/* An edge is strong or weak beside the usual contrast within this radius. That
 * is at least the noise's, and the strongest edges add little to it. */
#define USUAL_RADIUS 14.0
#define LEAST_CONTRAST 1e-4F
#define MOST_CONTRAST 0.01F

/* The tie between pixels of one color, the share of it that even the strongest
 * edge leaves, and the share that a step in transparency takes. */
#define TIE 11.0F
#define LEAST_TIE 0.04F
#define SEAM 0.6F

/* A pixel's leaning is its log odds by color, times this weight. The doubt
 * bounds them, since neighbors do not err independently. */
#define COLOR_WEIGHT 0.45F
#define COLOR_DOUBT 0.005F
#define BLENDS 0.2F

/* Half the width of the widest line of ink, how much darker than the paper a
 * line starts to be ink and is ink, and its leaning. */
#define INK_RADIUS 4
#define INK_FROM 0.4F
#define INK_TO 0.65F
#define INK 3.0F

/* The squared change of color from row `a` to row `b`, in which a change of hue
 * counts for more than one of light. */
static void
find_contrast (const GfImage *photo, const float *a, const float *b, int count,
               float scale, float *restrict contrast)
{
  const ptrdiff_t plane = photo->plane_stride;

  for (int x = 0; x < count; x++)
    {
      const float red = a[x] - b[x];
      const float green = a[x + plane] - b[x + plane];
      const float blue = a[x + 2 * plane] - b[x + 2 * plane];
      const float sum = red + green + blue;
      const float light = sum * sum / 3;

      contrast[x]
          = scale
            * (light + HUE * (red * red + green * green + blue * blue - light));
    }
}

/* The pixels of `rect` whose neighbor lies in it too. */
static GfRect
tied_pixels (GfRect rect, int tie)
{
  return gf_rect_intersect (rect, (GfRect) { rect.x - gf_tie_dx (tie),
                                             rect.y - gf_tie_dy (tie),
                                             rect.width, rect.height });
}

GfImage
gf_outline_ties (GfTask *task, const GfImage *photo)
{
  const GfImage ties = gf_image_new (task, photo->rect, GF_TIES, false);
  const GfMark mark = gf_mark (task);
  const GfImage here = gf_image_new (task, photo->rect, 1, false);
  const GfImage usual = gf_image_new (task, photo->rect, 1, false);
  const GfImage opacity = gf_image_alpha (photo);

  gf_image_fill (&ties, 0);
  gf_image_fill (&here, 0);
  for (int tie = 0; tie < GF_TIES; tie++)
    {
      const GfRect rect = tied_pixels (photo->rect, tie);

      for (int y = rect.y; y < rect.y + rect.height; y++)
        {
          const int u = rect.x + gf_tie_dx (tie);
          const int v = y + gf_tie_dy (tie);
          float *contrast = gf_pixel (&ties, tie, rect.x, y);
          float *ends[]
              = { gf_pixel (&here, 0, rect.x, y), gf_pixel (&here, 0, u, v) };

          find_contrast (photo, gf_pixel (photo, 0, rect.x, y),
                         gf_pixel (photo, 0, u, v), rect.width,
                         tie % 2 ? 0.5F : 1, contrast);
          for (int end = 0; end < 2; end++)
            for (int x = 0; x < rect.width; x++)
              ends[end][x]
                  += contrast[x] / (1 + contrast[x] / MOST_CONTRAST) / 8;
        }
    }
  gf_mean (task, &here, GF_WINDOW_BOX, USUAL_RADIUS, &usual);

  for (int tie = 0; tie < GF_TIES; tie++)
    {
      const GfRect rect = tied_pixels (photo->rect, tie);
      const float strength = TIE * (tie % 2 ? DIAGONAL : 1);

      for (int y = rect.y; y < rect.y + rect.height; y++)
        {
          const float *a = gf_pixel (&usual, 0, rect.x, y);
          const float *b = gf_pixel (&usual, 0, rect.x + gf_tie_dx (tie),
                                     y + gf_tie_dy (tie));
          const float *shown = gf_pixel (&opacity, 0, rect.x, y);
          const float *shown_too = gf_pixel (
              &opacity, 0, rect.x + gf_tie_dx (tie), y + gf_tie_dy (tie));
          float *cost = gf_pixel (&ties, tie, rect.x, y);

          for (int x = 0; x < rect.width; x++)
            {
              const float expected = LEAST_CONTRAST + a[x] + b[x];

              cost[x] = strength * (LEAST_TIE + expected / (expected + cost[x]))
                        * (1 - SEAM * fabsf (shown[x] - shown_too[x]));
            }
        }
    }
  gf_release (task, mark);
  return ties;
}

GfImage
gf_color_leaning (GfTask *task, const GfOverview *overview,
                  const GfImage *limits, const GfImage *weight, float stray)
{
  const GfRect rect = limits->rect;
  const GfImage leaning = gf_image_new (task, rect, 1, false);
  const GfMark mark = gf_mark (task);
  const GfImage belief = gf_image_new (task, rect, GF_BELIEF_CHANNELS, false);
  const GfImage guess = gf_image_new (task, rect, 2, false);

  GF_FOR_PIXELS (x, y, rect)
    {
      const float limit = *gf_pixel (limits, 0, x, y);

      *gf_pixel (&belief, GF_CHANCE, x, y)
          = gf_is_unknown (limit) ? 0.5F : limit;
      *gf_pixel (&belief, GF_SOFTNESS, x, y) = BLENDS;
    }

  gf_mixture_guess (task,
                    gf_mixture_new (task, overview->extent, &overview->photo,
                                    weight, &belief, stray),
                    overview->extent, &overview->photo, &belief, &guess);

  GF_FOR_PIXELS (x, y, rect)
    {
      const float limit = *gf_pixel (limits, 0, x, y);

      *gf_pixel (&leaning, 0, x, y)
          = gf_is_unknown (limit)
                ? COLOR_WEIGHT
                      * gf_log_odds (*gf_pixel (&guess, 0, x, y), COLOR_DOUBT)
                : (2 * limit - 1) * GF_CERTAIN;
    }
  gf_release (task, mark);
  return leaning;
}

/* A tie that costs less when it is cut one way round, and as much more the
 * other way, is the plain tie and two opposite leanings. */
void
gf_favor_shape (const GfImage *depth, const GfImage *ties, float share,
                const GfImage *leaning)
{
  for (int tie = 0; tie < GF_TIES; tie++)
    {
      const GfRect rect = tied_pixels (depth->rect, tie);
      const int dx = gf_tie_dx (tie);
      const int dy = gf_tie_dy (tie);
      const float scale = tie % 2 ? share * DIAGONAL : share;

      GF_FOR_PIXELS (x, y, rect)
        {
          float *here = gf_pixel (leaning, 0, x, y);
          float *there = gf_pixel (leaning, 0, x + dx, y + dy);
          const float pull = scale * *gf_pixel (ties, tie, x, y)
                             * (*gf_pixel (depth, 0, x, y)
                                - *gf_pixel (depth, 0, x + dx, y + dy));

          *here += fabsf (*here) < GF_CERTAIN ? pull : 0;
          *there -= fabsf (*there) < GF_CERTAIN ? pull : 0;
        }
    }
}

GfImage
gf_ink_leaning (GfTask *task, const GfImage *photo)
{
  const GfImage leaning = gf_image_new (task, photo->rect, 1, false);
  const GfMark mark = gf_mark (task);

  GF_FOR_PIXELS (x, y, photo->rect)
    *gf_pixel (&leaning, 0, x, y)
        = (*gf_pixel (photo, 0, x, y) + *gf_pixel (photo, 1, x, y)
           + *gf_pixel (photo, 2, x, y))
          / 3;

  const GfImage dilated = gf_dilate (task, &leaning, INK_RADIUS);
  const GfImage paper = gf_erode (task, &dilated, INK_RADIUS);

  GF_FOR_PIXELS (x, y, photo->rect)
    {
      float *value = gf_pixel (&leaning, 0, x, y);

      *value
          = INK
            * gf_ramp (*gf_pixel (&paper, 0, x, y) - *value, INK_FROM, INK_TO);
    }
  gf_release (task, mark);
  return leaning;
}

float
gf_outline_weakness (const GfImage *offsets, const GfImage *ties)
{
  double sum = 0;
  double count = 0;

  for (int tie = GF_RIGHT; tie < GF_TIES; tie += 2)
    {
      const GfRect rect = tied_pixels (offsets->rect, tie);

      GF_FOR_PIXELS (x, y, rect)
        if (*gf_pixel (offsets, 0, x, y)
                * *gf_pixel (offsets, 0, x + gf_tie_dx (tie),
                             y + gf_tie_dy (tie))
            < 0)
          {
            sum += *gf_pixel (ties, tie, x, y) / TIE;
            count++;
          }
    }
  return count > 0 ? (float) (sum / count) : 1;
}
