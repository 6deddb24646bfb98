/* The user's brush strokes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/prior/hints.h"

#include "core/map.h"

/* Half a step of 8 bits is allowed for rounding. */
#define ROUNDING (0.5F / 255)

typedef struct
{
  GfSparse *hints;
  const GfSource *strokes;
  GfRect cells;
} Update;

GfSparse *
gf_sparse_zeros (GfTask *task, const GfSparse *like)
{
  const int count = like->grid.width * like->grid.height;
  GfSparse *hints = gf_alloc (task, 1, sizeof *hints);

  *hints = *like;
  hints->tiles = gf_alloc_zeros (task, count, sizeof *hints->tiles);
  for (int i = 0; i < count; i++)
    hints->tiles[i].pixels.rect = like->tiles[i].pixels.rect;
  return hints;
}

static GfImage
read_hints (GfTask *task, const GfSource *strokes, GfRect rect)
{
  GfImage hints = gf_image_new (task, rect, 1, strokes != NULL);

  if (!strokes)
    {
      gf_image_fill (&hints, GF_HINT_NONE);
      return hints;
    }

  gf_read_into (task, strokes, &hints);
  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const float *opacity = gf_alpha_row (&hints, y);
      float *row = gf_row (&hints, 0, y);

      for (int x = 0; x < rect.width; x++)
        {
          const float brush = row[x] > 1 - ROUNDING ? GF_HINT_KEEP
                              : row[x] < ROUNDING   ? GF_HINT_REMOVE
                                                    : GF_HINT_HAIR;

          row[x] = opacity[x] >= 0.5F ? brush : GF_HINT_NONE;
        }
    }
  hints.alpha = NULL;
  return hints;
}

static GfSparseTile *
nth_tile (const Update *update, int item)
{
  const GfRect cell = gf_nth_cell (update->cells, item, GF_SPARSE_TILE);

  return gf_sparse_tile (update->hints, cell.x, cell.y);
}

static void
survey_tile (GfTask *task, int item, void *data)
{
  const Update *update = data;
  GfSparseTile *tile = nth_tile (update, item);
  const GfImage hints = read_hints (task, update->strokes, tile->pixels.rect);

  tile->range = gf_image_range (&hints);
}

static void
fill_tile (GfTask *task, int item, void *data)
{
  const Update *update = data;
  const GfImage *pixels = &nth_tile (update, item)->pixels;

  if (pixels->data)
    {
      const GfImage hints = read_hints (task, update->strokes, pixels->rect);

      gf_image_copy (&hints, pixels);
    }
}

void
gf_hints_update (GfTask *task, GfSparse *hints, const GfSource *strokes,
                 GfRect rect)
{
  Update update = { hints, strokes, gf_rect_shrink (rect, GF_SPARSE_TILE) };
  const int count = update.cells.width * update.cells.height;

  gf_parallel (task, count, survey_tile, &update);
  for (int i = 0; i < count; i++)
    {
      GfSparseTile *tile = nth_tile (&update, i);

      if (!tile->pixels.data && tile->range.low < tile->range.high)
        tile->pixels = gf_image_new (task, tile->pixels.rect, 1, false);
    }
  gf_parallel (task, count, fill_tile, &update);
}

void
gf_obey_hints (const GfSparse *hints, const GfImage *matte)
{
  if (gf_sparse_range (hints, matte->rect, 0).high == GF_HINT_NONE)
    return;

  GF_FOR_PIXELS (x, y, matte->rect)
    {
      const float hint = gf_sparse_at (hints, x, y);

      if (gf_hint_is_firm (hint))
        *gf_pixel (matte, 0, x, y) = hint == GF_HINT_KEEP;
    }
}

static void
paint (GfTask *task, const GfImage *trimap, const GfImage *block,
       const void *hints)
{
  GF_FOR_PIXELS (x, y, block->rect)
    *gf_pixel (block, 0, x, y) = gf_sparse_at (hints, x, y) == GF_HINT_HAIR
                                     ? 0.5F
                                     : *gf_pixel (trimap, 0, x, y);
  gf_obey_hints (hints, block);
}

GfSparse *
gf_paint_trimap (GfTask *task, const GfSparse *trimap, const GfSource *strokes)
{
  GfSparse *hints = gf_sparse_zeros (task, trimap);

  gf_hints_update (task, hints, strokes, trimap->source.extent);
  return gf_sparse_capture (
      task, gf_mapped_source (task, &trimap->source, 1, paint, hints),
      gf_coverage);
}
