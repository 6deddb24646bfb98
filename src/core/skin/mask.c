/* Where the skin is. Distances are shares of a face's width.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/skin/mask.h"

#include <math.h>

#include "core/coverage.h"
#include "core/skin/color.h"
#include "core/skin/features.h"
#include "core/skin/oval.h"

/* Skin goes on about this far beyond the calm skin that joins a face. */
#define REACH_SIGMA (1 / 25.0)

#define MOST_POWER 4.0F

/* Pixels of at least this much skin pass the flood on. */
#define PASSABLE 0.6F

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

static const GfOval neck = { 0, 2.1F, 0.5F, 0.6F };
static const GfOval bare_face = { 0, 0.3F, 1.1F, 1.5F };
static const GfOval head = { 0, 0.5F, 2.4F, 2.8F };
static const GfOval inner_face = { 0, 0.4F, 0.65F, 1.25F };
static const GfOval above_head = { 0, -2.05F, 1.1F, 0.25F };
static const GfOval body = { 0, 16.3F, 8, 15 };
static const GfOval nose = { 0, 0.56F, 0.38F, 0.3F };
static const GfOval smile = { 0, 1.1F, 0.65F, 0.42F };
static const GfOval features[] = { { -0.5F, 0.01F, 0.34F, 0.25F },
                                   { 0.5F, 0.01F, 0.34F, 0.25F },
                                   { 0, 1.08F, 0.42F, 0.21F } };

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
  const GfRect rect = gf_around_face (face, masks->skin.rect);

  GF_FOR_PIXELS (x, y, rect)
    {
      float *skin = gf_pixel (&masks->skin, 0, x, y);
      float *calm = gf_pixel (&masks->calm, 0, x, y);
      float share
          = 1 - 0.65F * gf_ramp (gf_place_in (nose, face, x, y), 1.4F, 0.7F);

      for (size_t i = 0; i < sizeof features / sizeof *features; i++)
        share *= gf_ramp (gf_place_in (features[i], face, x, y), 0.8F, 1.8F);
      *skin += gf_ramp (gf_place_in (smile, face, x, y), 1.6F, 1)
               * (*calm - *skin);
      *skin *= share;
      *calm *= share;
    }
}

/* Where color tells nothing, soft hair and a wall pass for skin. Then there is
 * none beyond the faces and necks. */
static bool
could_be_skin (const GfFaces *faces, bool is_colorless, int x, int y)
{
  for (const GfFace *face = faces->of; face < faces->of + faces->count; face++)
    if (gf_place_in (is_colorless ? bare_face : head, face, x, y) < 1
        || gf_place_in (is_colorless ? neck : body, face, x, y) < 1)
      return true;
  return false;
}

/* 1 where skin can be reached from a face or its neck without leaving skin. */
static GfImage
flood_from_faces (GfTask *task, const GfImage *mask, const GfFaces *faces,
                  bool is_colorless)
{
  const GfRect rect = mask->rect;
  const GfImage reached = gf_image_new (task, rect, 1, false);
  int *stack = gf_alloc (task, (size_t) rect.width * rect.height, sizeof (int));
  int count = 0;

  gf_image_fill (&reached, 0);
  for (const GfFace *face = faces->of; face < faces->of + faces->count; face++)
    {
      const GfRect near = gf_around_face (face, rect);

      GF_FOR_PIXELS (x, y, near)
        if (*gf_pixel (&reached, 0, x, y) == 0
            && *gf_pixel (mask, 0, x, y) >= PASSABLE
            && fminf (gf_place_in (inner_face, face, x, y),
                      gf_place_in (neck, face, x, y))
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
            && could_be_skin (faces, is_colorless, x, y))
          {
            *gf_pixel (&reached, 0, x, y) = 1;
            stack[count++] = y * rect.width + x;
          }
    }
  return reached;
}

/* No skin lies there, so the flood has run into a wall of the skin's color. */
static bool
is_above_a_head (const GfImage *reached, const GfFaces *faces)
{
  double sum = 0, count = 0;

  for (const GfFace *face = faces->of; face < faces->of + faces->count; face++)
    {
      const GfRect near = gf_around_face (face, reached->rect);

      GF_FOR_PIXELS (x, y, near)
        if (gf_place_in (above_head, face, x, y) < 1)
          {
            sum += *gf_pixel (reached, 0, x, y);
            count++;
          }
    }
  return sum > count / 2;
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

  const GfImage likeness = gf_likeness_to_skin (task, logs, &masks.calm, clues);

  limit_masks (&masks, &likeness, 0, 1);
  if (faces->count > 0 && !clues->color)
    {
      GfImage reached
          = flood_from_faces (task, &masks.calm, faces, clues->is_gray);

      if (is_above_a_head (&reached, faces))
        reached = flood_from_faces (task, &masks.calm, faces, true);

      const GfImage near
          = gf_gaussian_mean (task, &reached, REACH_SIGMA * clues->face_width);

      limit_masks (&masks, &near, 0.02F, 0.15F);
    }
  gf_release (task, mark);
  return masks;
}
