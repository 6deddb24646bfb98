/* Which colors are the skin's.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/skin/color.h"

#include "core/coverage.h"
#include "core/skin/features.h"
#include "core/skin/oval.h"

/* Colors are judged in patches that are larger than a spot: this share of a
 * face's width. */
#define COLOR_SIGMA (1 / 45.0)

/* A face has a side in shade if this share of it is unlike its usual color, and
 * that much darker or lighter. Shade thins redness by about so much. */
#define SOME_SHADE 0.12F
#define FULL_SHADE 0.18F
#define SHADE_DEPTH 0.35F
#define PALER 0.06F

/* How far skin lies from its usual color, in each plane. */
static const float spreads[3] = { 0.55F, 0.1F, 0.085F };

static const GfOval middle_of_face = { 0, 0.55F, 0.8F, 0.9F };
static const GfOval most_of_face = { 0, 0.55F, 0.9F, 1.1F };
static const GfOval cheeks = { 0, 0.55F, 0.75F, 0.45F };

/* How much a place tells of the skin's color: a face's middle does, or with no
 * face the picture's. */
static float
weight_of_place (const GfFace *face, GfRect whole, int x, int y)
{
  const float dx = (2.0F * (float) x + 1) / (float) whole.width - 1;
  const float dy = (2.0F * (float) y + 1) / (float) whole.height - 1;

  return face ? gf_ramp (gf_place_in (middle_of_face, face, x, y), 1, 0.5F)
              : (1 - dx * dx) * (1 - dy * dy);
}

/* The mean of what is calm there. Lenses, a beard and paint count for little,
 * as they are darker than skin or of no usual color for it. */
static void
find_color (const GfImage *colors, const GfImage *calm, const GfFace *face,
            float color[3])
{
  const GfRect whole = colors->rect;
  const GfRect rect = face ? gf_around_face (face, whole) : whole;
  double sums[3] = { 0 }, total = 1e-20;

  GF_FOR_PIXELS (x, y, rect)
    {
      const float usual
          = gf_usual_skin (*gf_pixel (colors, GF_REDNESS, x, y),
                           *gf_pixel (colors, GF_YELLOWNESS, x, y));
      const float weight
          = (*gf_pixel (calm, 0, x, y) + 0.01F) * gf_alpha_row (colors, y)[x]
            * weight_of_place (face, whole, x, y)
            * (face ? usual * usual + 0.1F : gf_ramp (usual, 0.8F, 1) + 1e-5F)
            * expf (*gf_pixel (colors, GF_LOG_GREEN, x, y));

      total += weight;
      for (int c = 0; c < 3; c++)
        sums[c] += weight * *gf_pixel (colors, c, x, y);
    }
  for (int c = 0; c < 3; c++)
    color[c] = sums[c] / total;
}

/* Raises `likeness` to how much each pixel looks like skin of that color. Shade
 * deepens skin's color and shine thins it, so its strength may vary more than
 * its hue. But what is nearly gray is a wall or a shirt. */
static void
add_color (const GfImage *colors, const float color[3], float range,
           const GfImage *likeness)
{
  const float strength = color[1] * color[1] + color[2] * color[2] + 0.01F;

  GF_FOR_PIXELS (x, y, colors->rect)
    {
      float off[3], distance = 0;

      for (int c = 0; c < 3; c++)
        off[c] = *gf_pixel (colors, c, x, y) - color[c];

      const float deeper = (off[1] * color[1] + off[2] * color[2]) / strength;
      const float excused = 0.7F * fminf (fmaxf (deeper, -0.4F), 0.8F);

      for (int c = 0; c < 3; c++)
        {
          const float share
              = (off[c] - (c ? excused * color[c] : 0)) / spreads[c];

          distance += share * share;
        }

      float *value = gf_pixel (likeness, 0, x, y);

      *value = fmaxf (*value, gf_ramp (sqrtf (distance) / range, 2, 1.2F)
                                  * gf_ramp (deeper / range, -0.6F, -0.4F));
    }
}

/* Hard light gives a face a second color: the mean of what is calm there and
 * unlike the first. */
static void
add_shade (const GfImage *colors, const GfImage *calm, const GfFace *face,
           const float first[3], float range, const GfImage *likeness)
{
  const GfRect rect = gf_around_face (face, colors->rect);
  double sums[3] = { 0 }, unlike = 1e-9, total = 1e-3;

  GF_FOR_PIXELS (x, y, rect)
    {
      const float usual
          = gf_usual_skin (*gf_pixel (colors, GF_REDNESS, x, y) + PALER,
                           *gf_pixel (colors, GF_YELLOWNESS, x, y));
      const float weight
          = *gf_pixel (calm, 0, x, y) * gf_alpha_row (colors, y)[x]
            * (usual + 0.2F)
            * gf_ramp (gf_place_in (most_of_face, face, x, y), 1, 0.5F);
      const float share = weight * (1 - *gf_pixel (likeness, 0, x, y));

      total += weight;
      unlike += share;
      for (int c = 0; c < 3; c++)
        sums[c] += share * *gf_pixel (colors, c, x, y);
    }

  const float color[3]
      = { sums[0] / unlike, sums[1] / unlike, sums[2] / unlike };
  const float trust
      = gf_ramp (unlike / total, SOME_SHADE, FULL_SHADE)
        * gf_ramp (fabsf (color[GF_LOG_GREEN] - first[GF_LOG_GREEN]),
                   SHADE_DEPTH, 1.3F * SHADE_DEPTH);

  if (trust > 0)
    add_color (colors, color, 0.8F * trust * range, likeness);
}

/* Shine and shade take a cheek far from its usual color. But within the face,
 * whatever has no lines is skin. */
static void
add_inner_face (const GfFace *face, const GfImage *likeness)
{
  const GfRect rect = gf_around_face (face, likeness->rect);

  GF_FOR_PIXELS (x, y, rect)
    {
      float *value = gf_pixel (likeness, 0, x, y);

      *value = fmaxf (*value,
                      gf_ramp (gf_place_in (cheeks, face, x, y), 1.3F, 0.9F));
    }
}

GfImage
gf_likeness_to_skin (GfTask *task, const GfImage *logs, const GfImage *calm,
                     const GfSkinClues *clues)
{
  const GfFaces *faces = &clues->faces;
  const GfImage likeness = gf_image_new (task, logs->rect, 1, false);
  const GfImage colors
      = gf_gaussian_mean (task, logs, COLOR_SIGMA * clues->face_width);

  gf_image_fill (&likeness, 0);
  if (clues->color)
    add_color (&colors, clues->color, clues->range, &likeness);
  else
    for (int i = 0; i < gf_max (faces->count, 1); i++)
      {
        float color[3];

        find_color (&colors, calm, faces->count ? &faces->of[i] : NULL, color);
        add_color (&colors, color, clues->range, &likeness);
        if (faces->count)
          {
            add_shade (&colors, calm, &faces->of[i], color, clues->range,
                       &likeness);
            add_inner_face (&faces->of[i], &likeness);
          }
      }
  GF_FOR_PIXELS (x, y, logs->rect)
    *gf_pixel (&likeness, 0, x, y)
        *= gf_ramp (gf_alpha_row (logs, y)[x], 0, 0.5F);
  return likeness;
}
