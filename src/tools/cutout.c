/* What Refine Edge and Matte share.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "tools/cutout.h"

#include <math.h>

#include "tools/cutout-views.h"

/* A sharp edge is a few pixels wide in a photo of any size. */
#define FULL_SHIFT_IN_PIXELS 4.0

/* The bumps that full smoothing takes out, as a share of the picture's side and
 * in pixels at the least. */
#define FULL_SMOOTHING 0.006
#define LEAST_FULL_SMOOTHING 6.0

const GfChoice gf_matte_outputs[] = {
  { "selection", N_ ("Selection") },
  { "mask", N_ ("Layer mask") },
  { "channel", N_ ("New channel") },
  { "new-layer", N_ ("New layer with mask") },
  { NULL },
};

const GfChoice gf_edge_kinds[] = {
  [GF_EDGE_AUTO] = { "auto", N_ ("Automatic") },
  [GF_EDGE_HARD] = { "hard", N_ ("Hard") },
  [GF_EDGE_SOFT] = { "soft", N_ ("Soft") },
  { NULL },
};

typedef struct
{
  const GfJob *job;
  const GfCutout *cutout;
  const GfSource *matte; /* at the job's size */
  const GfAdjustment *adjustment;
  bool invert;
  const GfResults *results;
} Rendering;

static GfImage
adjusted_matte (GfTask *task, const Rendering *rendering, GfRect tile)
{
  const GfRect rect
      = gf_rect_grow (tile, gf_adjustment_reach (rendering->adjustment),
                      rendering->matte->extent);
  GfImage matte = gf_read (task, rendering->matte, rect);

  if (gf_is_open (gf_image_range (&matte)))
    matte = gf_adjust_matte (task, rendering->adjustment, &matte);
  return gf_image_crop (&matte, tile);
}

static void
lay_paint (GfTask *task, const GfSource *source, const GfImage *matte)
{
  const GfImage paint = gf_read (task, source, matte->rect);
  const GfImage opacity = gf_image_alpha (&paint);

  GF_FOR_PIXELS (x, y, matte->rect)
    {
      const float share = *gf_pixel (&opacity, 0, x, y);
      float *value = gf_pixel (matte, 0, x, y);

      if (share > 0)
        *value = (1 - share) * *value + share * *gf_pixel (&paint, 0, x, y);
    }
}

static void
invert (const GfImage *matte)
{
  GF_FOR_PIXELS (x, y, matte->rect)
    *gf_pixel (matte, 0, x, y) = 1 - *gf_pixel (matte, 0, x, y);
}

/* Colors come from the matte as it was solved, since that is how the photo was
 * blended. Only what shows through `matte` changes, so that painting on the
 * mask brings back the photo. */
static void
decontaminate (GfTask *task, const Rendering *rendering, const GfImage *matte,
               const GfImage *pixels)
{
  const GfJob *job = rendering->job;
  const GfRect extent = job->input->extent;
  const GfRect rect = gf_rect_grow (
      matte->rect,
      gf_foreground_reach (rendering->cutout->colors.region, job->shrink),
      extent);
  const GfImage alpha = gf_read (task, rendering->matte, rect);
  const GfRange range = gf_image_range (&alpha);
  const float pure = !rendering->invert;

  if ((range.low == pure && range.high == pure)
      || gf_image_range (matte).high == 0)
    return;

  const GfImage photo = gf_read_photo (task, job->input, rect);
  const GfImage opacity = gf_image_alpha (&photo);
  const GfImage front
      = gf_foreground (task, &rendering->cutout->colors, job->shrink, &photo,
                       &alpha, !rendering->invert);

  for (int c = 0; c < pixels->channels; c++)
    GF_FOR_PIXELS (x, y, pixels->rect)
      if (*gf_pixel (matte, 0, x, y) > 0 && *gf_pixel (&alpha, 0, x, y) != pure
          && *gf_pixel (&opacity, 0, x, y) > 0)
        {
          float *value = gf_pixel (pixels, c, x, y);
          const float own = *value + *gf_pixel (&front, c, x, y)
                            - *gf_pixel (&photo, c, x, y);

          /* No further out of range than the photo is. */
          *value = CLAMP (own, MIN (*value, 0), MAX (*value, 1));
        }
}

static void
render_tile (GfTask *task, GfRect tile, void *data)
{
  const Rendering *rendering = data;
  const GfResults *results = rendering->results;
  const GfImage matte = adjusted_matte (task, rendering, tile);

  if (rendering->job->paint)
    lay_paint (task, rendering->job->paint, &matte);
  if (rendering->invert)
    invert (&matte);
  if (results->pixels)
    {
      const GfImage pixels = gf_read (task, rendering->job->input, tile);

      decontaminate (task, rendering, &matte, &pixels);
      gf_write (task, results->pixels, &pixels);
    }
  if (results->matte)
    gf_write (task, results->matte, &matte);
}

void
gf_cutout_render (GfTask *task, const GfJob *job, GfEdgeValues values,
                  GfRect area, const GfResults *results)
{
  const GfCutout *cutout = job->measurement;
  const GfRect extent = job->input->extent;
  const double side
      = job->shrink * sqrt ((double) extent.width * extent.height);
  const GfAdjustment adjustment = {
    .smooth = values.smooth / 100
              * fmax (FULL_SMOOTHING * side, LEAST_FULL_SMOOTHING)
              / job->shrink,
    .feather = values.feather / job->shrink,
    .shift = values.shift_edge / 100,
    .distance = FULL_SHIFT_IN_PIXELS / job->shrink,
    .contrast = values.contrast / 100,
  };
  Rendering rendering = { job,
                          cutout,
                          gf_cutout_matte (task, cutout, extent, job->shrink),
                          &adjustment,
                          values.invert,
                          results };

  gf_for_tiles (task, area, gf_adjustment_reach (&adjustment), render_tile,
                &rendering);
}

const GfSource *
gf_cutout_job_band (GfTask *task, const GfJob *job)
{
  return gf_cutout_band (task, job->measurement, job->input->extent,
                         job->shrink);
}

int
gf_cutout_reach (const GfJob *job)
{
  return gf_foreground_reach (job->input->extent, 1);
}
