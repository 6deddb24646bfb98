/* Retouching skin.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/skin/skin.h"

#include <math.h>

#include "core/filter/mean.h"
#include "core/kernels/scalar.h"
#include "core/resize.h"
#include "core/skin/even.h"
#include "core/skin/features.h"

/* The small copy has faces this wide, if that takes no more pixels than so. */
#define COPY_FACE_WIDTH 256.0
#define COPY_PIXELS 1.5e6
#define SEARCH_PIXELS 4e5

/* A face is this many sizes wide. Where none is found, it is taken to have this
 * share of the picture's side. */
#define SIZES_A_FACE 10.0
#define USUAL_FACE 0.25

/* A Gaussian, as a share of a face's width, and its limits in pixels: a small
 * face's grain is its texture. */
#define PORE_SIGMA (1 / 300.0)
#define LEAST_PORE_SIGMA 1.0
#define MOST_PORE_SIGMA (GF_SKIN_REACH / 4.0)

typedef struct
{
  const GfSkin *skin;
  const GfSource *picture;
  const GfSink *sink;
  GfRetouch retouch;
} Rendering;

static double
pixels_of (GfRect rect)
{
  return (double) rect.width * rect.height;
}

static GfImage
logs_at (GfTask *task, const GfImage *copy, double scale)
{
  const GfImage small
      = gf_reduced (task, gf_image_source (task, copy), fmin (scale, 1));

  return gf_log_colors (task, &small);
}

static void
move_faces (GfFaces *faces, GfRect from, GfRect to)
{
  const float across = (float) to.width / (float) from.width;
  const float down = (float) to.height / (float) from.height;

  for (GfFace *face = faces->of; face < faces->of + faces->count; face++)
    {
      face->middle
          = (GfSpot) { across * face->middle.x, down * face->middle.y };
      face->down = (GfSpot) { across * face->down.x, down * face->down.y };
    }
}

/* The faces of `copy`, in the pixels of `extent`. */
static GfFaces
faces_in (GfTask *task, const GfImage *copy, const float *color, GfRect extent)
{
  const GfMark mark = gf_mark (task);
  const GfImage logs
      = logs_at (task, copy, sqrt (SEARCH_PIXELS / pixels_of (copy->rect)));
  GfFaces faces = gf_find_faces (task, &logs, color);

  move_faces (&faces, logs.rect, extent);
  gf_release (task, mark);
  return faces;
}

const GfSkin *
gf_skin_measure (GfTask *task, const GfSource *picture,
                 const GfSkinChoice *choice)
{
  const GfRect extent = picture->extent;
  const double copy_scale = fmin (sqrt (COPY_PIXELS / pixels_of (extent)), 1);
  const GfImage copy = gf_reduced (task, picture, copy_scale);
  GfSkin *skin = gf_alloc (task, 1, sizeof *skin);
  GfSkinClues clues = { .range = choice->range };
  float color[3];

  if (choice->color)
    {
      gf_log_color (choice->color, color);
      clues.color = color;
    }
  clues.faces = faces_in (task, &copy, clues.color, extent);

  const GfSpot eyes = clues.faces.of[0].down;
  const double face_width = choice->size > 0 ? SIZES_A_FACE * choice->size
                            : clues.faces.count
                                ? GF_FACE_WIDTH * hypotf (eyes.x, eyes.y)
                                : USUAL_FACE * sqrt (pixels_of (extent));
  const double scale = fmin (COPY_FACE_WIDTH / face_width, copy_scale);
  const GfImage logs = logs_at (task, &copy, scale / copy_scale);

  clues.face_width = scale * face_width;
  clues.is_gray = gf_logs_are_gray (&logs);
  move_faces (&clues.faces, extent, logs.rect);

  skin->size = face_width / SIZES_A_FACE;
  skin->masks = gf_skin_masks (task, &logs, &clues);
  skin->added = gf_image_new (task, logs.rect, picture->channels, false);
  gf_even_skin (task, &logs, &skin->masks, clues.face_width, &skin->added);
  return skin;
}

static GfImage
enlarged (GfTask *task, const Rendering *rendering, const GfImage *small,
          GfRect tile)
{
  const GfResizing resizing
      = { small->rect, rendering->picture->extent, GF_RESIZE_LINEAR };
  const GfImage large = gf_image_new (task, tile, small->channels, false);

  gf_resize (task, &resizing, small, &large);
  return large;
}

static bool
is_empty (const GfImage *mask)
{
  GF_FOR_PIXELS (x, y, mask->rect)
    if (*gf_pixel (mask, 0, x, y) > 0)
      return false;
  return true;
}

static void
retouch_block (GfTask *task, const Rendering *rendering, const GfImage *block)
{
  const GfRetouch retouch = rendering->retouch;
  const GfRect tile = block->rect;
  const double sigma
      = fmin (fmax (PORE_SIGMA * SIZES_A_FACE * rendering->skin->size,
                    LEAST_PORE_SIGMA),
              MOST_PORE_SIGMA)
        / retouch.shrink;
  const GfImage calm
      = enlarged (task, rendering, &rendering->skin->masks.calm, tile);
  const GfImage added
      = enlarged (task, rendering, &rendering->skin->added, tile);
  const GfImage fine = gf_image_new (task, tile, block->channels, false);
  const float amount = retouch.amount, kept = retouch.kept_pores;
  GfImage photo = gf_read (
      task, rendering->picture,
      gf_rect_grow (tile, (int) (3 * sigma) + 4, rendering->picture->extent));

  gf_image_drop_bad_pixels (task, &photo);
  gf_mean (task, &photo, GF_WINDOW_GAUSSIAN, sqrt (3) * sigma, &fine);

  for (int c = 0; c < block->channels; c++)
    GF_FOR_PIXELS (x, y, tile)
      {
        float *value = gf_pixel (block, c, x, y);
        const float pores
            = gf_finite_or (*value - *gf_pixel (&fine, c, x, y), 0);
        const float uneven = *gf_pixel (&fine, c, x, y) + (1 - kept) * pores;

        *value -= amount
                  * (*gf_pixel (&calm, 0, x, y) * uneven
                     - *gf_pixel (&added, c, x, y));
      }
}

static void
retouch_tile (GfTask *task, GfRect tile, void *data)
{
  const Rendering *rendering = data;
  const GfImage mask
      = enlarged (task, rendering, &rendering->skin->masks.skin, tile);
  const GfImage block = gf_read (task, rendering->picture, tile);

  if (!is_empty (&mask))
    retouch_block (task, rendering, &block);
  gf_write (task, rendering->sink, &block);
}

void
gf_skin_retouch (GfTask *task, const GfSkin *skin, GfRetouch retouch,
                 const GfSource *picture, GfRect area, const GfSink *sink)
{
  Rendering rendering = { skin, picture, sink, retouch };

  gf_for_tiles (task, area, 0, retouch_tile, &rendering);
}

static void
show_tile (GfTask *task, GfRect tile, void *data)
{
  /* Blue, which no skin is. */
  static const float tint[3] = { 0, 0.15F, 0.6F };
  const Rendering *rendering = data;
  const GfImage mask
      = enlarged (task, rendering, &rendering->skin->masks.skin, tile);
  const GfImage block = gf_read (task, rendering->picture, tile);

  for (int c = 0; c < block.channels; c++)
    GF_FOR_PIXELS (x, y, tile)
      {
        float *value = gf_pixel (&block, c, x, y);

        *value += 0.7F * (1 - *gf_pixel (&mask, 0, x, y)) * (tint[c] - *value);
      }
  gf_write (task, rendering->sink, &block);
}

void
gf_skin_show (GfTask *task, const GfSkin *skin, const GfSource *picture,
              GfRect area, const GfSink *sink)
{
  Rendering rendering = { skin, picture, sink };

  gf_for_tiles (task, area, 0, show_tile, &rendering);
}

static void
write_mask_tile (GfTask *task, GfRect tile, void *data)
{
  const Rendering *rendering = data;
  const GfImage mask
      = enlarged (task, rendering, &rendering->skin->masks.skin, tile);

  gf_write (task, rendering->sink, &mask);
}

void
gf_skin_write_mask (GfTask *task, const GfSkin *skin, const GfSource *picture,
                    GfRect area, const GfSink *sink)
{
  Rendering rendering = { skin, picture, sink };

  gf_for_tiles (task, area, 0, write_mask_tile, &rendering);
}
