/* What kind of picture a layer holds.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/contents.h"

#include "buffer/convert.h"

enum
{
  LEVELS = 256,

  /* Black, white and the gray of a trimap. */
  PAINTED_TONES = 3,
};

/* A gray that has been through JPEG or a color profile stays within this. */
#define GRAY_TOLERANCE 0.04F

#define NEARLY_OPAQUE 0.999F

static void
add_pixels (GfContents *contents, gint64 *histogram, const float *pixel,
            int count)
{
  for (int i = 0; i < count; i++, pixel += 4)
    {
      const float low = MIN (pixel[0], MIN (pixel[1], pixel[2]));
      const float high = MAX (pixel[0], MAX (pixel[1], pixel[2]));
      const float tone = (low + high) / 2;

      contents->has_transparency |= pixel[3] < NEARLY_OPAQUE;
      if (pixel[3] > 0.5F)
        {
          contents->has_color |= high - low > GRAY_TOLERANCE;
          contents->has_light |= tone > 0.5F;
          histogram[tone > 0 ? (int) (MIN (tone, 1) * (LEVELS - 1) + 0.5F)
                             : 0]++;
        }
    }
}

/* Uses the histogram up. */
static gboolean
is_flat (gint64 *histogram)
{
  gint64 commonest = 0, others = 0;

  for (int tone = 0; tone < PAINTED_TONES; tone++)
    {
      int peak = 0;

      for (int level = 1; level < LEVELS; level++)
        if (histogram[level] > histogram[peak])
          peak = level;
      commonest += histogram[peak];
      histogram[peak] = 0;
    }
  for (int level = 0; level < LEVELS; level++)
    others += histogram[level];
  return commonest >= others;
}

GfContents
gf_contents_of (const GfBufferView *view)
{
  const Babl *stored = gegl_buffer_get_format (view->buffer);
  const GfFish fish = gf_fish (
      stored, gf_float_format (stored, GF_ENCODING_PERCEPTUAL, 3, TRUE));
  const int width = view->extent.width;
  void *packed = g_malloc_n (width, babl_format_get_bytes_per_pixel (stored));
  float *pixels = g_malloc_n (width, 4 * sizeof (float));
  gint64 histogram[LEVELS] = { 0 };
  GfContents contents = { FALSE };

  for (int y = 0; y < view->extent.height; y++)
    {
      const GeglRectangle row
          = { view->offset_x, view->offset_y + y, width, 1 };

      gegl_buffer_get (view->buffer, &row, 1, stored, packed,
                       GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
      gf_fish_process (fish, packed, pixels, width);
      add_pixels (&contents, histogram, pixels, width);
    }
  g_free (packed);
  g_free (pixels);
  contents.is_flat = is_flat (histogram);
  return contents;
}
