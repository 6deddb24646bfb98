/* Guided feathering.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "tools/feather.h"

#include "core/matting/overview.h"

/* That of the paper. */
#define EPSILON 1e-6

/* The photo with no hidden colors. */
typedef struct
{
  GfSource source;
  const GfSource *photo;
} Guide;

static void
read_guide (const GfSource *source, GfTask *task, const GfImage *block)
{
  const GfMark mark = gf_mark (task);
  GfImage photo
      = gf_read_photo (task, ((const Guide *) source)->photo, block->rect);

  photo.alpha = NULL;
  gf_image_copy (&photo, block);
  gf_release (task, mark);
}

GfSparse *
gf_feather_mask (GfTask *task, const GfSource *photo, const GfSparse *mask,
                 int radius)
{
  const GfFilter filter
      = { .radius = radius, .epsilon = EPSILON, .subsample = 1 };
  const Guide guide = { { .extent = photo->extent,
                          .channels = 3,
                          .batch_rows = photo->batch_rows,
                          .read = read_guide },
                        photo };

  return gf_sparse_filter (task, mask, &filter, &guide.source);
}
