/* Where the skin is. Distances are shares of a face's width.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/skin/mask.h"

#include <math.h>

#include "core/coverage.h"
#include "core/skin/features.h"

/* Colors are judged in patches that are larger than a spot. */
#define COLOR_SIGMA (1 / 45.0)

/* Skin goes on about this far beyond the calm skin that joins a face. */
#define REACH_SIGMA (1 / 25.0)

#define MOST_POWER 4.0F

/* Pixels of at least this much skin pass the flood on. */
#define PASSABLE 0.6F

/* How far skin lies from its usual color, in each plane. */
static const float spreads[3] = { 0.55F, 0.1F, 0.085F };

/* Lines of one fineness: slopes are taken over `sigma`, and their direction
 * over `window`. They end calm skin from about this contrast on, and all skin
 * where they are `bolder` by so much. */
typedef struct
{
  double sigma, window;
  float contrast, bolder;
} Lines;

static const Lines lines[] = {
  { 1 / 400.0, 1 / 55.0, 0.014F, 0.1F },  /* hair and lashes */
  { 1 / 110.0, 1 / 40.0, 0.025F, 0.55F }, /* lids, lips and folds */
};

/* An ellipse on a face, in the units of gf_face_spot(). */
typedef struct
{
  float across, down, half_width, half_height;
} Oval;

static const Oval middle_of_face = { 0, 0.55F, 0.8F, 0.9F };
static const Oval cheeks = { 0, 0.55F, 0.75F, 0.45F };
static const Oval inner_face = { 0, 0.4F, 0.65F, 1.25F };
static const Oval neck = { 0, 2.1F, 0.5F, 0.6F };
static const Oval bare_face = { 0, 0.3F, 1.1F, 1.5F };
static const Oval head = { 0, 0.5F, 2.4F, 2.8F };
static const Oval body = { 0, 16.3F, 8, 15 };
static const Oval nose = { 0, 0.56F, 0.38F, 0.3F };
static const Oval smile = { 0, 1.1F, 0.65F, 0.42F };
static const Oval features[] = { { -0.5F, 0.01F, 0.34F, 0.25F },
                                 { 0.5F, 0.01F, 0.34F, 0.25F },
                                 { 0, 1.08F, 0.42F, 0.21F } };

/* The square of a pixel's distance from the oval's middle: 1 on its rim. */
static float
place_in (Oval oval, const GfFace *face, int x, int y)
{
  const GfSpot middle = gf_face_spot (face, oval.across, oval.down);
  const GfSpot d = face->down;
  const float dx = (float) x + 0.5F - middle.x;
  const float dy = (float) y + 0.5F - middle.y;
  const float unit = d.x * d.x + d.y * d.y;
  const float across = (dx * d.y - dy * d.x) / (unit * oval.half_width);
  const float down = (dx * d.x + dy * d.y) / (unit * oval.half_height);

  return across * across + down * down;
}

static GfRect
around (const GfFace *face, GfRect bounds)
{
  const GfRect middle = { (int) face->middle.x, (int) face->middle.y, 1, 1 };

  return gf_rect_grow (
      middle, (int) (3 * hypotf (face->down.x, face->down.y)) + 1, bounds);
}

/* The structure tensor of one band, so that a cheek's even slope is no line. It
 * is in units of a line's contrast, and levels off: a strong edge would else be
 * felt much farther away than a weak one. */
static GfImage
slopes_of (GfTask *task, const GfImage *logs, double face_width, Lines kind)
{
  const double sigma = fmax (kind.sigma * face_width, 0.5);
  const GfImage green = gf_image_channels (logs, GF_LOG_GREEN, 1);
  const GfImage band = gf_gaussian_mean (task, &green, sigma);
  const GfImage shading = gf_gaussian_mean (task, &green, 3 * sigma);

  gf_image_add (&band, -1, &shading, &band);

  const GfImage slopes = gf_structure_tensor (task, &band);
  const float unit = pow (2 * kind.sigma * face_width / kind.contrast, 2);

  GF_FOR_PIXELS (x, y, slopes.rect)
    {
      const float power = unit
                          * (*gf_pixel (&slopes, GF_XX, x, y)
                             + *gf_pixel (&slopes, GF_YY, x, y));

      for (int c = 0; c < 3; c++)
        *gf_pixel (&slopes, c, x, y) *= unit / (1 + power / MOST_POWER);
    }
  return slopes;
}

static float
lack_of_lines (float directed, float power, float allowance)
{
  return gf_ramp (directed - 0.35F * power - allowance, 0.6F, 0.15F)
         * gf_ramp (power - allowance, 0.75F * MOST_POWER, 0.55F * MOST_POWER);
}

/* λ₁ - λ₂ of the tensor is the part of the slopes that has one direction. Skin
 * has some of that by chance. Stubble and lashes have none, but are steep. */
static void
spare_lines (GfTask *task, const GfImage *logs, double face_width, Lines kind,
             const GfSkinMasks *masks)
{
  const GfMark mark = gf_mark (task);
  const GfImage slopes = slopes_of (task, logs, face_width, kind);
  const GfImage tensor
      = gf_gaussian_mean (task, &slopes, fmax (kind.window * face_width, 1));

  GF_FOR_PIXELS (x, y, logs->rect)
    {
      const float xx = *gf_pixel (&tensor, GF_XX, x, y);
      const float xy = *gf_pixel (&tensor, GF_XY, x, y);
      const float yy = *gf_pixel (&tensor, GF_YY, x, y);
      const float directed = sqrtf ((xx - yy) * (xx - yy) + 4 * xy * xy);

      *gf_pixel (&masks->calm, 0, x, y) *= lack_of_lines (directed, xx + yy, 0);
      *gf_pixel (&masks->skin, 0, x, y)
          *= lack_of_lines (directed, xx + yy, kind.bolder);
    }
  gf_release (task, mark);
}

/* The wings of a nose are as soft, as small and as red as blotches, but are its
 * shape. So it gets part of the retouch. And a line near the mouth may be the
 * end of a lip. */
static void
spare_features (const GfFace *face, const GfSkinMasks *masks)
{
  const GfRect rect = around (face, masks->skin.rect);

  GF_FOR_PIXELS (x, y, rect)
    {
      float *skin = gf_pixel (&masks->skin, 0, x, y);
      float *calm = gf_pixel (&masks->calm, 0, x, y);
      float share
          = 1 - 0.65F * gf_ramp (place_in (nose, face, x, y), 1.4F, 0.7F);

      for (size_t i = 0; i < sizeof features / sizeof *features; i++)
        share *= gf_ramp (place_in (features[i], face, x, y), 0.8F, 1.8F);
      *skin
          += gf_ramp (place_in (smile, face, x, y), 1.6F, 1) * (*calm - *skin);
      *skin *= share;
      *calm *= share;
    }
}

/* How much a place tells of the skin's color: a face's middle does, or with no
 * face the picture's. */
static float
weight_of_place (const GfFace *face, GfRect whole, int x, int y)
{
  const float dx = (2.0F * (float) x + 1) / (float) whole.width - 1;
  const float dy = (2.0F * (float) y + 1) / (float) whole.height - 1;

  return face ? gf_ramp (place_in (middle_of_face, face, x, y), 1, 0.5F)
              : (1 - dx * dx) * (1 - dy * dy);
}

/* The mean of what is calm there. Lenses, a beard and paint count for little,
 * as they are darker than skin or of no usual color for it. */
static void
find_color (const GfImage *colors, const GfImage *calm, const GfFace *face,
            float color[3])
{
  const GfRect whole = colors->rect;
  const GfRect rect = face ? around (face, whole) : whole;
  double sums[3] = { 0 }, total = 1e-20;

  GF_FOR_PIXELS (x, y, rect)
    {
      const float usual
          = gf_usual_skin (*gf_pixel (colors, GF_REDNESS, x, y),
                           *gf_pixel (colors, GF_YELLOWNESS, x, y));
      const float weight = (*gf_pixel (calm, 0, x, y) + 0.01F)
                           * gf_alpha_row (colors, y)[x]
                           * weight_of_place (face, whole, x, y)
                           * (usual * usual + (face ? 0.1F : 1e-5F))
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

/* With no color to go by, soft hair and a wall pass for skin. So a gray picture
 * has none beyond its faces and necks. */
static bool
could_be_skin (const GfSkinClues *clues, int x, int y)
{
  for (int i = 0; i < clues->faces.count; i++)
    {
      const GfFace *face = &clues->faces.of[i];

      if (place_in (clues->is_gray ? bare_face : head, face, x, y) < 1
          || place_in (clues->is_gray ? neck : body, face, x, y) < 1)
        return true;
    }
  return false;
}

/* 1 where skin can be reached from a face or its neck without leaving skin. */
static GfImage
flood_from_faces (GfTask *task, const GfImage *mask, const GfSkinClues *clues)
{
  const GfFaces *faces = &clues->faces;
  const GfRect rect = mask->rect;
  const GfImage reached = gf_image_new (task, rect, 1, false);
  int *stack = gf_alloc (task, (size_t) rect.width * rect.height, sizeof (int));
  int count = 0;

  gf_image_fill (&reached, 0);
  for (const GfFace *face = faces->of; face < faces->of + faces->count; face++)
    {
      const GfRect near = around (face, rect);

      GF_FOR_PIXELS (x, y, near)
        if (*gf_pixel (&reached, 0, x, y) == 0
            && *gf_pixel (mask, 0, x, y) >= PASSABLE
            && fminf (place_in (inner_face, face, x, y),
                      place_in (neck, face, x, y))
                   < 1)
          {
            *gf_pixel (&reached, 0, x, y) = 1;
            stack[count++] = y * rect.width + x;
          }
    }

  while (count > 0)
    {
      const int index = stack[--count];
      const GfRect pixel = { index % rect.width, index / rect.width, 1, 1 };
      const GfRect neighbors = gf_rect_grow (pixel, 1, rect);

      GF_FOR_PIXELS (x, y, neighbors)
        if (*gf_pixel (&reached, 0, x, y) == 0
            && *gf_pixel (mask, 0, x, y) >= PASSABLE
            && could_be_skin (clues, x, y))
          {
            *gf_pixel (&reached, 0, x, y) = 1;
            stack[count++] = y * rect.width + x;
          }
    }
  return reached;
}

/* Shine and shade take a cheek far from its usual color. But within the face,
 * whatever has no lines is skin. */
static void
add_inner_face (const GfFace *face, const GfImage *likeness)
{
  const GfRect rect = around (face, likeness->rect);

  GF_FOR_PIXELS (x, y, rect)
    {
      float *value = gf_pixel (likeness, 0, x, y);

      *value
          = fmaxf (*value, gf_ramp (place_in (cheeks, face, x, y), 1.3F, 0.9F));
    }
}

static GfImage
likeness_to_skin (GfTask *task, const GfImage *logs, const GfImage *calm,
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
          add_inner_face (&faces->of[i], &likeness);
      }
  GF_FOR_PIXELS (x, y, logs->rect)
    *gf_pixel (&likeness, 0, x, y)
        *= gf_ramp (gf_alpha_row (logs, y)[x], 0, 0.5F);
  return likeness;
}

static void
limit_masks (const GfSkinMasks *masks, const GfImage *limit, float none,
             float all)
{
  GF_FOR_PIXELS (x, y, limit->rect)
    {
      const float share = gf_ramp (*gf_pixel (limit, 0, x, y), none, all);

      *gf_pixel (&masks->skin, 0, x, y) *= share;
      *gf_pixel (&masks->calm, 0, x, y) *= share;
    }
}

GfSkinMasks
gf_skin_masks (GfTask *task, const GfImage *logs, const GfSkinClues *clues)
{
  const GfFaces *faces = &clues->faces;
  const GfSkinMasks masks = { gf_image_new (task, logs->rect, 1, false),
                              gf_image_new (task, logs->rect, 1, false) };
  const GfMark mark = gf_mark (task);

  gf_image_fill (&masks.skin, 1);
  gf_image_fill (&masks.calm, 1);
  for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
    spare_lines (task, logs, clues->face_width, lines[i], &masks);
  for (int i = 0; i < faces->count; i++)
    spare_features (&faces->of[i], &masks);

  const GfImage likeness = likeness_to_skin (task, logs, &masks.calm, clues);

  limit_masks (&masks, &likeness, 0, 1);
  if (faces->count > 0 && !clues->color)
    {
      const GfImage reached = flood_from_faces (task, &masks.calm, clues);
      const GfImage near
          = gf_gaussian_mean (task, &reached, REACH_SIGMA * clues->face_width);

      limit_masks (&masks, &near, 0.02F, 0.15F);
    }
  gf_release (task, mark);
  return masks;
}
