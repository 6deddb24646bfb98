/* Telling a finished matte from a rough mask.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/finished.h"

#include <math.h>

#include "plug-in/document/parasite.h"
#include "tools/run.h"

/* It holds sums over a selection, which is the same item whatever is
 * selected. A mask that the user has touched up is still finished. */
#define MARK_NAME "guided-filter-finished"
#define MARK_TYPE "(dd)"

/* A strand stands out by this much from the pixels REACH to its left and right,
 * and so does a gap. Lassos and the masks of background removers have that in
 * under 4% of their soft pixels, and most portraits' mattes in 6 to 30%. */
#define PROMINENCE 0.05F
#define LEAST_STRANDS 0.05

/* In pixels. A ragged outline that is only antialiased is narrower. */
#define LEAST_WIDTH 3.0

enum
{
  REACH = 2,
  ROW_STEP = 4,
};

typedef struct
{
  const GfSource *mask;
  double soft, strands, edges;
} Census;

static GVariant *
new_mark (GimpDrawable *matte)
{
  double mean = 0, deviation, median, pixels = 0, count, percentile;

  if (GIMP_IS_SELECTION (matte))
    gimp_drawable_histogram (matte, GIMP_HISTOGRAM_VALUE, 0, 1, &mean,
                             &deviation, &median, &pixels, &count, &percentile);

  /* Rounded, since GIMP's threads add in any order. */
  return g_variant_new (MARK_TYPE, round (mean * 1e6), round (pixels));
}

static gboolean
is_marked (GimpDrawable *mask)
{
  g_autoptr (GVariant) found = gf_parasite_find (mask, MARK_NAME, MARK_TYPE);
  g_autoptr (GVariant) due
      = found ? g_variant_ref_sink (new_mark (mask)) : NULL;

  return found && g_variant_equal (found, due);
}

void
gf_finished_mark (GimpDrawable *result)
{
  GimpDrawable *matte
      = GIMP_IS_LAYER (result)
            ? GIMP_DRAWABLE (gimp_layer_get_mask (GIMP_LAYER (result)))
            : result;

  if (matte && (GIMP_IS_SELECTION (matte) || !is_marked (matte)))
    gf_parasite_attach (matte, MARK_NAME,
                        GIMP_IS_SELECTION (matte)
                            ? 0
                            : GIMP_PARASITE_PERSISTENT | GIMP_PARASITE_UNDOABLE,
                        new_mark (matte));
}

static gboolean
is_soft (float coverage)
{
  return coverage > 0.1F && coverage < 0.9F;
}

static void
take_census (GfTask *task, void *data)
{
  Census *census = data;
  const int width = census->mask->extent.width;
  GfImage image = gf_image_new (task, (GfRect) { 0, 0, width, 1 }, 1, false);
  const float *row = image.data;

  for (; image.rect.y < census->mask->extent.height; image.rect.y += ROW_STEP)
    {
      gf_read_into (task, census->mask, &image);
      for (int x = REACH; x < width - REACH; x++)
        if (is_soft (row[x]))
          {
            const float left = row[x] - row[x - REACH];
            const float right = row[x] - row[x + REACH];

            census->soft++;
            census->edges += !is_soft (row[x - 1]);
            census->strands += MIN (left, right) > PROMINENCE
                               || MAX (left, right) < -PROMINENCE;
          }
    }
}

static gboolean
has_strands (const GfBufferView *view)
{
  g_autoptr (GfTask) task = gf_gegl_task_new (NULL, NULL);
  GfSource *mask = gf_buffer_source_new (view);
  Census census = { mask };
  const gboolean is_counted = gf_run (task, take_census, &census, NULL);

  gf_buffer_source_free (mask);
  return is_counted && census.strands > LEAST_STRANDS * census.soft
         && census.soft > LEAST_WIDTH * census.edges;
}

gboolean
gf_is_finished (const GfOperands *operands)
{
  GimpDrawable *mask = operands->guide_drawable;

  if (!mask)
    return FALSE;
  return mask == operands->drawable || is_marked (mask)
         || (GIMP_IS_LAYER_MASK (mask) && has_strands (&operands->guide));
}
