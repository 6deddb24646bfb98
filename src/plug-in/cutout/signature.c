/* Enough of a picture to know it again.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/signature.h"

#include <math.h>
#include <string.h>

#include "core/coverage.h"
#include "tools/run.h"

#define SIDE GF_SIGNATURE_SIDE

/* Slopes below a quarter of an 8-bit step say nothing, so that two flat
 * pictures are alike. */
#define FAINT_SLOPE 64.0

typedef struct
{
  double values[SIDE][SIDE], weights[SIDE][SIDE];
  guint64 checksum;
} Sums;

typedef struct
{
  const GfSource *source;
  GMutex mutex;
  Sums sums;
} Reading;

/* A pixel is shared between the two nearest cells, so that the cells do not
 * depend on the picture's size. */
typedef struct
{
  int cell;
  float share; /* of the next cell */
} Place;

static Place
place_of (int pixel, int length)
{
  const double place = (pixel + 0.5) * (SIDE - 1) / length;

  return (Place) { (int) place, (float) (place - floor (place)) };
}

static guint64
hash (float value)
{
  const guint64 level
      = (guint64) (int) (gf_coverage (value) * G_MAXUINT8 + 0.5F);

  return level * level * level * (level + 1);
}

static void
add_row (Sums *sums, const GfImage *image, int y, Place row,
         const Place *columns)
{
  const float *alpha = gf_alpha_row (image, y);
  double values[SIDE] = { 0 }, weights[SIDE] = { 0 };
  guint64 checksum = 0;

  for (int x = 0; x < image->rect.width; x++)
    {
      const Place column = columns[x];
      float brightness = 0;

      for (int c = 0; c < image->channels; c++)
        {
          brightness += gf_coverage (gf_row (image, c, y)[x]);
          checksum += (2 * c + 1) * hash (gf_row (image, c, y)[x]);
        }
      checksum += alpha ? hash (1 - alpha[x]) : 0;
      values[column.cell] += (1 - column.share) * brightness;
      values[column.cell + 1] += column.share * brightness;
      weights[column.cell] += 1 - column.share;
      weights[column.cell + 1] += column.share;
    }

  sums->checksum += checksum;
  for (int next = 0; next < 2; next++)
    for (int i = 0; i < SIDE; i++)
      {
        const double share = next ? row.share : 1 - row.share;

        sums->values[row.cell + next][i] += share * values[i] / image->channels;
        sums->weights[row.cell + next][i] += share * weights[i];
      }
}

static void
add_tile (GfTask *task, GfRect tile, void *data)
{
  Reading *reading = data;
  const GfRect extent = reading->source->extent;
  const GfImage image = gf_read (task, reading->source, tile);
  Place *columns = gf_alloc (task, tile.width, sizeof *columns);
  Sums *sums = gf_alloc_zeros (task, 1, sizeof *sums);

  for (int x = 0; x < tile.width; x++)
    columns[x] = place_of (tile.x + x, extent.width);
  for (int y = tile.y; y < tile.y + tile.height; y++)
    add_row (sums, &image, y, place_of (y, extent.height), columns);

  g_mutex_lock (&reading->mutex);
  reading->sums.checksum += sums->checksum;
  GF_FOR_PIXELS (x, y, ((GfRect) { 0, 0, SIDE, SIDE }))
    {
      reading->sums.values[y][x] += sums->values[y][x];
      reading->sums.weights[y][x] += sums->weights[y][x];
    }
  g_mutex_unlock (&reading->mutex);
}

static void
add_all (GfTask *task, void *data)
{
  gf_for_tiles (task, ((Reading *) data)->source->extent, 0, add_tile, data);
}

gboolean
gf_signature_of_view (GfSignature *signature, const GfBufferView *view,
                      GError **error)
{
  g_autoptr (GfTask) task = gf_gegl_task_new (NULL, NULL);
  g_autofree Reading *reading = g_new0 (Reading, 1);
  const Babl *stored = gegl_buffer_get_format (view->buffer);
  GfBufferView readable = *view;

  if (!readable.format)
    readable.format = gf_float_format (stored, GF_ENCODING_PERCEPTUAL,
                                       gf_format_channels (stored),
                                       babl_format_has_alpha (stored));

  GfSource *source = gf_buffer_source_new (&readable);

  reading->source = source;
  g_mutex_init (&reading->mutex);

  const gboolean is_read = gf_run (task, add_all, reading, error);

  g_mutex_clear (&reading->mutex);
  gf_buffer_source_free (source);
  signature->extent = view->extent;
  signature->checksum = reading->sums.checksum;
  GF_FOR_PIXELS (x, y, ((GfRect) { 0, 0, SIDE, SIDE }))
    signature->cells[y][x]
        = (guint16) (G_MAXUINT16 * reading->sums.values[y][x]
                     / fmax (reading->sums.weights[y][x], DBL_MIN));
  return is_read;
}

gboolean
gf_signature_of (GfSignature *signature, GimpDrawable *drawable, GfRect frame,
                 GError **error)
{
  GfBufferView view;

  if (!gf_drawable_open (drawable, frame, &view, error))
    return FALSE;

  const gboolean is_read = gf_signature_of_view (signature, &view, error);

  g_object_unref (view.buffer);
  return is_read;
}

static double
cell_at (const GfSignature *signature, int orientation, int x, int y)
{
  x = orientation & GF_FLIPPED_ACROSS ? SIDE - 1 - x : x;
  y = orientation & GF_FLIPPED_DOWN ? SIDE - 1 - y : y;
  return orientation & GF_TRANSPOSED ? signature->cells[x][y]
                                     : signature->cells[y][x];
}

double
gf_signature_likeness (const GfSignature *then, int orientation,
                       const GfSignature *now)
{
  const double faint = FAINT_SLOPE * FAINT_SLOPE * SIDE * SIDE;
  double both = faint, first = faint, second = faint;

  GF_FOR_PIXELS (x, y, ((GfRect) { 0, 0, SIDE - 1, SIDE - 1 }))
    for (int down = 0; down < 2; down++)
      {
        const double a = cell_at (then, orientation, x + !down, y + down)
                         - cell_at (then, orientation, x, y);
        const double b = now->cells[y + down][x + !down] - now->cells[y][x];

        both += a * b;
        first += a * a;
        second += b * b;
      }
  return both / sqrt (first * second);
}

gboolean
gf_signature_has_size (const GfSignature *then, int orientation,
                       const GfSignature *now)
{
  const GfRect turned = { 0, 0, then->extent.height, then->extent.width };

  return gf_rect_equal (orientation & GF_TRANSPOSED ? turned : then->extent,
                        now->extent);
}

cairo_matrix_t
gf_signature_map (const GfSignature *then, int orientation,
                  const GfSignature *now)
{
  const GfRect from = then->extent, to = now->extent;
  const double across = orientation & GF_FLIPPED_ACROSS ? -to.width : to.width;
  const double down = orientation & GF_FLIPPED_DOWN ? -to.height : to.height;
  cairo_matrix_t map = { .x0 = fmax (-across, 0), .y0 = fmax (-down, 0) };

  if (orientation & GF_TRANSPOSED)
    {
      map.xy = across / from.height;
      map.yx = down / from.width;
    }
  else
    {
      map.xx = across / from.width;
      map.yy = down / from.height;
    }
  return map;
}

GVariant *
gf_signature_to_variant (const GfSignature *signature)
{
  return g_variant_new (
      "(iit@aq)", signature->extent.width, signature->extent.height,
      signature->checksum,
      g_variant_new_fixed_array (G_VARIANT_TYPE_UINT16, signature->cells,
                                 sizeof signature->cells / sizeof (guint16),
                                 sizeof (guint16)));
}

gboolean
gf_signature_from_variant (GfSignature *signature, GVariant *variant)
{
  g_autoptr (GVariant) cells = NULL;
  GfRect extent = { 0 };

  g_variant_get (variant, "(iit@aq)", &extent.width, &extent.height,
                 &signature->checksum, &cells);
  if (g_variant_get_size (cells) != sizeof signature->cells
      || gf_rect_is_empty (extent)
      || MAX (extent.width, extent.height) > GIMP_MAX_IMAGE_SIZE)
    return FALSE;

  signature->extent = extent;
  g_variant_store (cells, signature->cells);
  return TRUE;
}
