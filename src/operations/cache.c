/* An operation's finished pixels, and the plan for those that are missing.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "operations/cache.h"

#include <gegl-plugin.h>

#include "buffer/buffer.h"

/* Pixels are finished or not in square cells, as large as GIMP's tiles, so
 * that a brush stroke costs the cells near it and not their whole blocks. */
#define CELL 128

/* A block is this many times as high as the reach, and twice as wide as high.
 * Its margin then adds at most 40% to the pixels read, and less for a row of
 * blocks. The limits keep small radii efficient and GIMP responsive. */
#define BLOCK_PER_REACH 8
#define MIN_BLOCK 512
#define MAX_BLOCK 8192

struct GfCache
{
  GeglBuffer *buffer;
  GfRect extent;

  /* A set, since a picture may be far larger than what is ever asked of it. */
  GHashTable *finished;
  GMutex lock;
};

typedef struct
{
  int x, y;
} Cell;

static guint
cell_hash (gconstpointer key)
{
  const Cell *cell = key;

  return (guint) cell->y * 65599U + (guint) cell->x;
}

static gboolean
cell_equal (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (Cell)) == 0;
}

GfCache *
gf_cache_new (void)
{
  GfCache *cache = g_new0 (GfCache, 1);

  cache->finished = g_hash_table_new_full (cell_hash, cell_equal, g_free, NULL);
  g_mutex_init (&cache->lock);
  return cache;
}

void
gf_cache_free (GfCache *cache)
{
  g_clear_object (&cache->buffer);
  g_hash_table_unref (cache->finished);
  g_mutex_clear (&cache->lock);
  g_free (cache);
}

void
gf_cache_prepare (GfCache *cache, GfRect extent, const Babl *format)
{
  const GeglRectangle rect = gf_rect_to_gegl (extent);

  if (cache->buffer && gf_rect_equal (cache->extent, extent)
      && gegl_buffer_get_format (cache->buffer) == format)
    return;

  gf_cache_forget (cache, cache->extent);
  g_clear_object (&cache->buffer);
  cache->extent = extent;
  cache->buffer = g_object_new (GEGL_TYPE_BUFFER, "x", rect.x, "y", rect.y,
                                "width", rect.width, "height", rect.height,
                                "format", format, NULL);

  /* Keeps later operations from working in place on these pixels. */
  gegl_object_set_has_forked (G_OBJECT (cache->buffer));
}

GeglBuffer *
gf_cache_buffer (GfCache *cache)
{
  return cache->buffer;
}

/* The bounding box of the unfinished cells that `area` touches. */
static GfRect
missing_in (GfCache *cache, GfRect area)
{
  const GfRect inside = gf_rect_intersect (area, cache->extent);
  const GfRect cells = gf_rect_shrink (inside, CELL);
  GeglRectangle box = { 0 };

  if (gf_rect_is_empty (inside))
    return inside;

  g_mutex_lock (&cache->lock);
  for (int y = cells.y; y < cells.y + cells.height; y++)
    for (int x = cells.x; x < cells.x + cells.width; x++)
      if (!g_hash_table_contains (cache->finished, &(Cell) { x, y }))
        gegl_rectangle_bounding_box (&box, &box, GEGL_RECTANGLE (x, y, 1, 1));
  g_mutex_unlock (&cache->lock);

  return gf_rect_intersect (gf_rect_enlarge (gf_rect_from_gegl (&box), CELL),
                            cache->extent);
}

GArray *
gf_cache_plan (GfCache *cache, GfRect request, int reach)
{
  const int height = gf_clamp (gf_round_up (BLOCK_PER_REACH * reach, CELL),
                               MIN_BLOCK, MAX_BLOCK);
  const GfRect wanted = gf_rect_intersect (request, cache->extent);
  const GfRect rows = gf_rect_shrink (wanted, height);
  GArray *plan = g_array_new (FALSE, FALSE, sizeof (GfRect));

  for (int row = rows.y; row < rows.y + rows.height; row++)
    {
      const GfRect band = { wanted.x, row * height, wanted.width, height };
      const GfRect missing
          = missing_in (cache, gf_rect_intersect (band, wanted));

      if (!gf_rect_is_empty (missing))
        {
          const GfRect columns = gf_rect_enlarge (
              gf_rect_shrink (missing, 2 * height), 2 * height);
          const GfRect blocks = { columns.x, band.y, columns.width, height };
          const GfRect area = missing_in (cache, blocks);

          g_array_append_val (plan, area);
        }
    }
  return plan;
}

void
gf_cache_finish (GfCache *cache, GfRect area)
{
  const GfRect cells = gf_rect_shrink (area, CELL);

  g_mutex_lock (&cache->lock);
  for (int y = cells.y; y < cells.y + cells.height; y++)
    for (int x = cells.x; x < cells.x + cells.width; x++)
      g_hash_table_add (cache->finished,
                        g_memdup2 (&(Cell) { x, y }, sizeof (Cell)));
  g_mutex_unlock (&cache->lock);
}

static gboolean
is_among (gpointer key, gpointer value, gpointer cells)
{
  const Cell *cell = key;

  return !gf_rect_is_empty (gf_rect_intersect (
      (GfRect) { cell->x, cell->y, 1, 1 }, *(const GfRect *) cells));
}

void
gf_cache_forget (GfCache *cache, GfRect area)
{
  const GfRect inside = gf_rect_intersect (area, cache->extent);
  GfRect cells = gf_rect_shrink (inside, CELL);

  if (gf_rect_is_empty (inside))
    return;

  g_mutex_lock (&cache->lock);
  g_hash_table_foreach_remove (cache->finished, is_among, &cells);
  g_mutex_unlock (&cache->lock);
}
