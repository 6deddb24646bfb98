/* What an outline costs, pixel by pixel.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/costs.h"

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

/* The cost of parting pixels of one color, the share of it that even the
 * strongest edge leaves, and the share that a step in transparency takes. */
#define EDGE_COST 11.0F
#define LEAST_EDGE_COST 0.04F
#define SEAM 0.6F

/* A pixel's data cost is its log odds by color, times this weight. The doubt
 * bounds them, since neighbors do not err independently. */
#define COLOR_WEIGHT 0.45F
#define COLOR_DOUBT 0.005F
#define BLENDS 0.2F

/* Half the width of the widest line of ink, how much darker than the paper a
 * line starts to be ink and is ink, and its data cost. */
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

GfImage
gf_edge_cost (GfTask *task, const GfImage *photo)
{
  const GfImage edge_cost = gf_image_full (task, photo->rect, GF_WAYS, 0);
  const GfMark mark = gf_mark (task);
  const GfImage here = gf_image_full (task, photo->rect, 1, 0);
  const GfImage usual = gf_image_new (task, photo->rect, 1, false);
  const GfImage opacity = gf_image_alpha (photo);

  for (int way = 0; way < GF_WAYS; way++)
    {
      const GfRect rect = gf_with_neighbor (photo->rect, way);

      for (int y = rect.y; y < rect.y + rect.height; y++)
        {
          const int u = rect.x + gf_way_dx (way);
          const int v = y + gf_way_dy (way);
          float *contrast = gf_pixel (&edge_cost, way, rect.x, y);
          float *ends[]
              = { gf_pixel (&here, 0, rect.x, y), gf_pixel (&here, 0, u, v) };

          find_contrast (photo, gf_pixel (photo, 0, rect.x, y),
                         gf_pixel (photo, 0, u, v), rect.width,
                         way % 2 ? 0.5F : 1, contrast);
          for (int end = 0; end < 2; end++)
            for (int x = 0; x < rect.width; x++)
              ends[end][x]
                  += contrast[x] / (1 + contrast[x] / MOST_CONTRAST) / 8;
        }
    }
  gf_mean (task, &here, GF_WINDOW_BOX, USUAL_RADIUS, &usual);

  for (int way = 0; way < GF_WAYS; way++)
    {
      const GfRect rect = gf_with_neighbor (photo->rect, way);
      const float strength = EDGE_COST * (way % 2 ? DIAGONAL : 1);

      for (int y = rect.y; y < rect.y + rect.height; y++)
        {
          const float *a = gf_pixel (&usual, 0, rect.x, y);
          const float *b = gf_pixel (&usual, 0, rect.x + gf_way_dx (way),
                                     y + gf_way_dy (way));
          const float *shown = gf_pixel (&opacity, 0, rect.x, y);
          const float *shown_too = gf_pixel (
              &opacity, 0, rect.x + gf_way_dx (way), y + gf_way_dy (way));
          float *cost = gf_pixel (&edge_cost, way, rect.x, y);

          for (int x = 0; x < rect.width; x++)
            {
              const float expected = LEAST_CONTRAST + a[x] + b[x];

              cost[x] = strength
                        * (LEAST_EDGE_COST + expected / (expected + cost[x]))
                        * (1 - SEAM * fabsf (shown[x] - shown_too[x]));
            }
        }
    }
  gf_release (task, mark);
  return edge_cost;
}

GfImage
gf_color_cost (GfTask *task, const GfImage *photo, const GfImage *limits,
               const GfImage *weight, const GfImage *stray)
{
  const GfRect rect = limits->rect;
  const GfImage data_cost = gf_image_new (task, rect, 1, false);
  const GfMark mark = gf_mark (task);
  const GfImage odds = gf_image_new (task, rect, GF_ODDS_CHANNELS, false);
  const GfImage guess = gf_image_new (task, rect, 2, false);

  GF_FOR_PIXELS (x, y, rect)
    {
      *gf_pixel (&odds, GF_CHANCE, x, y) = *gf_pixel (limits, 0, x, y);
      *gf_pixel (&odds, GF_SOFTNESS, x, y) = BLENDS;
      *gf_pixel (&odds, GF_STRAY, x, y) = *gf_pixel (stray, 0, x, y);
    }
  gf_guess_by_color (task, photo, weight, &odds, &guess);

  GF_FOR_PIXELS (x, y, rect)
    {
      const float limit = *gf_pixel (limits, 0, x, y);

      *gf_pixel (&data_cost, 0, x, y)
          = gf_is_unknown (limit)
                ? COLOR_WEIGHT
                      * gf_log_odds (*gf_pixel (&guess, 0, x, y), COLOR_DOUBT)
                : (2 * limit - 1) * GF_CERTAIN;
    }
  gf_release (task, mark);
  return data_cost;
}

/* An edge that costs less when it is cut one way round, and as much more the
 * other way, is the plain edge and two opposite data costs. */
void
gf_favor_shape (const GfImage *depth, const GfImage *edge_cost, float share,
                const GfImage *data_cost)
{
  for (int way = 0; way < GF_WAYS; way++)
    {
      const GfRect rect = gf_with_neighbor (depth->rect, way);
      const int dx = gf_way_dx (way);
      const int dy = gf_way_dy (way);
      const float scale = way % 2 ? share * DIAGONAL : share;

      GF_FOR_PIXELS (x, y, rect)
        {
          float *here = gf_pixel (data_cost, 0, x, y);
          float *there = gf_pixel (data_cost, 0, x + dx, y + dy);
          const float pull = scale * *gf_pixel (edge_cost, way, x, y)
                             * (*gf_pixel (depth, 0, x, y)
                                - *gf_pixel (depth, 0, x + dx, y + dy));

          *here += fabsf (*here) < GF_CERTAIN ? pull : 0;
          *there -= fabsf (*there) < GF_CERTAIN ? pull : 0;
        }
    }
}

GfImage
gf_ink_cost (GfTask *task, const GfImage *photo)
{
  const GfImage data_cost = gf_image_new (task, photo->rect, 1, false);
  const GfMark mark = gf_mark (task);

  GF_FOR_PIXELS (x, y, photo->rect)
    *gf_pixel (&data_cost, 0, x, y)
        = (*gf_pixel (photo, 0, x, y) + *gf_pixel (photo, 1, x, y)
           + *gf_pixel (photo, 2, x, y))
          / 3;

  const GfImage paper = gf_closing (task, &data_cost, INK_RADIUS);

  GF_FOR_PIXELS (x, y, photo->rect)
    {
      float *value = gf_pixel (&data_cost, 0, x, y);

      *value
          = INK
            * gf_ramp (*gf_pixel (&paper, 0, x, y) - *value, INK_FROM, INK_TO);
    }
  gf_release (task, mark);
  return data_cost;
}
