/* Conversions between planes of floats and babl's interleaved pixels.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "buffer/convert.h"

#include <string.h>

#include "core/kernels/pixels.h"

/* How packed pixels relate to planes: babl changes their meaning if that is
 * needed, and a kernel changes their layout and type. */
typedef struct
{
  const Babl *format; /* what the kernel reads or writes */
  int components;
  int bytes; /* of a component: 1 and 2 are integers, and 4 is a float */
} Layout;

/* `format`'s channels as a type of babl's, with or without alpha. */
static const Babl *
variant_of (const Babl *format, gboolean has_alpha, const char *type)
{
  const char *model = babl_format_get_encoding (format);
  char name[32];

  g_snprintf (name, sizeof name, "%.*s%s %s", (int) strcspn (model, "A "),
              model, has_alpha ? "A" : "", type);
  return babl_format_with_space (name, format);
}

static Layout
layout_for (const Babl *packed, const Babl *format, int channels)
{
  const gboolean has_alpha = babl_format_has_alpha (packed);
  const int components = channels + (has_alpha != FALSE);
  const double steps = gf_format_steps (packed);

  if (steps == G_MAXUINT8 && packed == variant_of (format, has_alpha, "u8"))
    return (Layout) { packed, components, 1 };
  if (steps == G_MAXUINT16 && packed == variant_of (format, has_alpha, "u16"))
    return (Layout) { packed, components, 2 };
  return (Layout) { variant_of (format, has_alpha, "float"), components, 4 };
}

/* babl 0.1.112 can take a second to find its way from a pixel of up to 32 bits,
 * in every new process. From floats it is quick. */
GfFish
gf_fish (const Babl *from, const Babl *to)
{
  const double steps = gf_format_steps (from);
  const int from_size = babl_format_get_bytes_per_pixel (from);

  if (from_size > 4 || babl_format_is_palette (from)
      || (steps != G_MAXUINT8 && steps != G_MAXUINT16))
    return (GfFish) { babl_fish (from, to) };

  return (GfFish) {
    babl_fish (variant_of (from, babl_format_has_alpha (from), "float"), to),
    babl_format_get_n_components (from), from_size,
    babl_format_get_bytes_per_pixel (to)
  };
}

void
gf_fish_process (GfFish fish, const void *from, void *to, int count)
{
  enum
  {
    CHUNK = 1024
  };
  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);
  float floats[4 * CHUNK];
  float *plane = floats;

  if (fish.integers == 0)
    {
      babl_process (fish.babl, from, to, count);
      return;
    }

  for (int x = 0; x < count; x += CHUNK)
    {
      const int length = gf_min (CHUNK, count - x);
      const void *pixels = (const char *) from + x * fish.from_size;

      if (fish.from_size == fish.integers)
        kernels->unpack_u8 (pixels, &plane, 1, length * fish.integers);
      else
        kernels->unpack_u16 (pixels, &plane, 1, length * fish.integers);
      babl_process (fish.babl, floats, (char *) to + x * fish.to_size, length);
    }
}

/* `spare` stands in for alpha that the image lacks. */
static void
find_planes (const GfImage *image, int row, float *spare, float **planes)
{
  const int y = image->rect.y + row;

  for (int c = 0; c < image->channels; c++)
    planes[c] = gf_row (image, c, y);
  planes[image->channels] = image->alpha ? gf_alpha_row (image, y) : spare;
}

/* Whether each byte of `from` gives one float of `to`, whatever the others are.
 */
static gboolean
differ_only_in_curve (const Babl *from, const Babl *to)
{
  const int kind
      = BABL_MODEL_FLAG_RGB | BABL_MODEL_FLAG_GRAY | BABL_MODEL_FLAG_ASSOCIATED;

  return babl_format_get_bytes_per_pixel (from)
             == babl_format_get_n_components (to)
         && !babl_format_is_palette (from)
         && babl_format_get_space (from) == babl_format_get_space (to)
         && *babl_format_get_encoding (from) == *babl_format_get_encoding (to)
         && (babl_get_model_flags (from) & kind)
                == (babl_get_model_flags (to) & kind);
}

/* Converts the 256 values once, which is far quicker than a power a sample. */
static void
unpack_by_table (GfPacked from, GfFish fish, int components, const GfImage *to,
                 float *spare)
{
  const int width = to->rect.width;
  guint8 ramp[4 * 256];
  float table[4 * 256];

  for (int i = 0; i < components * 256; i++)
    ramp[i] = i / components;
  gf_fish_process (fish, ramp, table, 256);

  for (int row = 0; row < to->rect.height; row++)
    {
      const guint8 *bytes
          = (const guint8 *) from.data + (size_t) row * width * components;
      float *planes[4];

      find_planes (to, row, spare, planes);
      for (int c = 0; c < components; c++)
        for (int x = 0; x < width; x++)
          planes[c][x] = table[bytes[x * components + c] * components + c];
    }
}

static void
unpack_by_rows (GfTask *task, GfPacked from, GfFish fish, Layout layout,
                const GfImage *to, float *spare)
{
  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);
  const int width = to->rect.width;
  const size_t stride
      = (size_t) width * babl_format_get_bytes_per_pixel (from.format);
  float *converted = gf_alloc (task, width, 4 * sizeof (float));

  for (int row = 0; row < to->rect.height; row++)
    {
      const void *pixels = (const char *) from.data + row * stride;
      float *planes[4];

      if (fish.babl)
        {
          gf_fish_process (fish, pixels, converted, width);
          pixels = converted;
        }

      find_planes (to, row, spare, planes);
      if (layout.bytes == 1)
        kernels->unpack_u8 (pixels, planes, layout.components, width);
      else if (layout.bytes == 2)
        kernels->unpack_u16 (pixels, planes, layout.components, width);
      else
        kernels->unpack_float (pixels, planes, layout.components, width);
    }
}

void
gf_unpack (GfTask *task, GfPacked from, const Babl *format, const GfImage *to)
{
  const GfMark mark = gf_mark (task);
  const Layout layout = layout_for (from.format, format, to->channels);
  const GfFish fish = layout.format == from.format
                          ? (GfFish) { NULL }
                          : gf_fish (from.format, layout.format);
  float *spare = gf_alloc (task, to->rect.width, sizeof (float));

  if (fish.babl && differ_only_in_curve (from.format, layout.format))
    unpack_by_table (from, fish, layout.components, to, spare);
  else
    unpack_by_rows (task, from, fish, layout, to, spare);

  if (layout.components == to->channels)
    gf_image_fill_alpha (to, 1);
  gf_release (task, mark);
}

void
gf_pack (GfTask *task, const GfImage *from, const Babl *format, GfPacked to)
{
  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);
  const GfMark mark = gf_mark (task);
  const Layout layout = layout_for (to.format, format, from->channels);
  const Babl *fish = layout.format == to.format
                         ? NULL
                         : babl_fish (layout.format, to.format);
  const int width = from->rect.width;
  const size_t stride
      = (size_t) width * babl_format_get_bytes_per_pixel (to.format);
  float *unconverted = gf_alloc (task, width, 4 * sizeof (float));
  float *ones = gf_alloc (task, width, sizeof (float));

  for (int x = 0; x < width; x++)
    ones[x] = 1;

  for (int row = 0; row < from->rect.height; row++)
    {
      void *result = (char *) to.data + row * stride;
      void *pixels = fish ? unconverted : result;
      float *planes[4];

      find_planes (from, row, ones, planes);
      if (layout.bytes == 1)
        kernels->pack_u8 (pixels, planes, layout.components, width);
      else if (layout.bytes == 2)
        kernels->pack_u16 (pixels, planes, layout.components, width);
      else
        kernels->pack_float (pixels, planes, layout.components, width);

      if (fish)
        babl_process (fish, pixels, result, width);
    }
  gf_release (task, mark);
}

void
gf_convert (GfTask *task, const GfImage *from, const Babl *from_format,
            const GfImage *to, const Babl *to_format)
{
  enum
  {
    BATCH_ROWS = 16
  };
  const GfMark mark = gf_mark (task);
  const GfPacked packed = {
    variant_of (from_format, from->alpha != NULL, "float"),
    gf_alloc (task, from->rect.width, sizeof (float) * 4 * BATCH_ROWS),
  };
  GfImage target = *to;

  target.rect = from->rect;
  for (int row = 0; row < from->rect.height; row += BATCH_ROWS)
    {
      GfRect rect = from->rect;

      rect.y += row;
      rect.height = gf_min (BATCH_ROWS, rect.height - row);

      const GfImage source_rows = gf_image_crop (from, rect);
      const GfImage target_rows = gf_image_crop (&target, rect);

      gf_pack (task, &source_rows, from_format, packed);
      gf_unpack (task, packed, to_format, &target_rows);
    }
  gf_release (task, mark);
}
