/* Remembering which masks a tool has finished.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/finished.h"

#include <math.h>

#include "plug-in/document/parasite.h"

/* It holds sums over a selection, which is the same item whatever is
 * selected. A mask that the user has touched up is still finished. */
#define MARK_NAME "guided-filter-finished"
#define MARK_TYPE "(dd)"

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

gboolean
gf_is_finished (const GfOperands *operands)
{
  GimpDrawable *mask = operands->guide_drawable;

  return mask && (mask == operands->drawable || is_marked (mask));
}
