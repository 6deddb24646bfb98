/* Refine Labels: fits a segmentation map to the edges of its photo.
 *
 * Hard edges are those of core/labels/labels.h. Soft ones are the filtered map
 * q, sharpened by high-boost: q + boost · (q - mean (q)).
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/labels/labels.h"
#include "core/filter/mean.h"
#include "tools/tool.h"

enum
{
  GUIDE,
  RADIUS,
  EPSILON,
  EDGES,
  BOOST,
  OUTPUT,
};

enum
{
  HARD,
  SOFT,
};

/* Hard edges need only the order of the labels' scores. This bounds the error
 * for the worst picture, and a photo's is far less. */
#define HARD_TOLERANCE 0.1

/* The radius of high-boost's mean, as a share of the filter's. */
#define BOOST_RADIUS (1.0 / 7)

typedef struct
{
  const GfJob *job;
  const GfSink *sink;
} Softening;

static const GfChoice edges[] = {
  [HARD] = { "hard", N_ ("Hard") },
  [SOFT] = { "soft", N_ ("Soft") },
  { NULL },
};

static gboolean
has_soft_edges (const GfValues *values)
{
  return values->of[EDGES] == SOFT;
}

static const GfArgument arguments[] = {
  [GUIDE] = { .name = "guide",
              .type = GF_ARGUMENT_GUIDE,
              .label = N_ ("_Guide"),
              .help = N_ ("The photo that the labels belong to") },
  [RADIUS] = GF_RADIUS_ARGUMENT (16, N_ ("How far a border may move")),
  [EPSILON] = GF_HINTED_EPSILON_ARGUMENT (
      1e-5, N_ ("Higher values ignore faint edges and give smoother borders"),
      gf_epsilon_guide_hint),
  [EDGES]
  = { .name = "edges",
      .type = GF_ARGUMENT_CHOICE,
      .label = N_ ("E_dges"),
      .help = N_ ("Hard edges give every pixel one of the map's colors. "
                  "Soft edges blend them"),
      .choices = edges,
      .measured = TRUE },
  [BOOST] = { .name = "boost",
              .type = GF_ARGUMENT_DOUBLE,
              .label = N_ ("_Boost"),
              .help = N_ ("How much soft edges are sharpened"),
              .default_value = 1,
              .minimum = 0,
              .maximum = 10,
              .has_effect = has_soft_edges },
  [OUTPUT] = GF_OUTPUT_ARGUMENT (gf_layer_outputs),
  { NULL },
};

static const GfPreset presets[] = {
  { "small-regions", N_ ("Small regions"), "radius=6" },
  { "large-photo", N_ ("Large photo"), "radius=60" },
  { "soft-high-boost", N_ ("Soft, with high-boost"),
    "edges=soft radius=21 epsilon=0.08 boost=2" },
  { NULL },
};

static GfFilter
filter_of (const GfJob *job)
{
  return (GfFilter) { .radius = gf_job_radius (job, gf_job_value (job, RADIUS)),
                      .epsilon = gf_job_value (job, EPSILON),
                      .tolerance = gf_job_value (job, EDGES) == HARD
                                       ? HARD_TOLERANCE
                                       : 0 };
}

static int
boost_radius (const GfJob *job)
{
  return gf_job_radius (job, BOOST_RADIUS * gf_job_value (job, RADIUS));
}

static int
reach (const GfJob *job)
{
  const GfFilter filter = filter_of (job);

  return gf_job_value (job, EDGES) == HARD
             ? gf_labels_snap_reach (&filter)
             : gf_filter_reach (&filter) + boost_radius (job);
}

static const void *
measure (GfTask *task, const GfJob *job)
{
  if (gf_job_value (job, EDGES) == SOFT)
    {
      if (job->has_palette)
        gf_refuse (task,
                   _ ("Soft edges need colors that an indexed image lacks. "
                      "Choose hard edges, or convert the image with "
                      "Image > Mode > RGB."));
      return NULL;
    }

  const GfLabels *labels = gf_labels_find (task, job->input);

  if (!labels)
    gf_refuse (
        task,
        _ ("The layer has too many colors to be a label map: the limit is "
           "%d. Select the map and choose the photo as the guide, or "
           "choose soft edges."),
        GF_MAX_LABELS);
  return labels;
}

static void
soften_tile (GfTask *task, GfRect tile, void *data)
{
  const Softening *softening = data;
  const GfJob *job = softening->job;
  const GfSource *map = job->input;
  const GfFilter filter = filter_of (job);
  const float boost = gf_job_value (job, BOOST);
  const GfRect rect = gf_rect_grow (tile, boost_radius (job), map->extent);
  GfImage soft = gf_image_new (task, rect, map->channels, map->has_alpha);
  const GfImage result
      = gf_image_new (task, tile, map->channels, map->has_alpha);

  gf_filter (task, &filter, map, job->guide, rect, gf_image_sink (task, &soft));
  gf_image_copy (&soft, &result);
  gf_image_drop_bad_pixels (task, &soft);
  gf_mean (task, &soft, GF_WINDOW_BOX, boost_radius (job), &result);

  for (int c = 0; c < result.channels; c++)
    for (int y = tile.y; y < tile.y + tile.height; y++)
      {
        const float *q = gf_pixel (&soft, c, tile.x, y);
        float *mean = gf_row (&result, c, y);

        for (int x = 0; x < tile.width; x++)
          mean[x] = q[x] + boost * (q[x] - mean[x]);
      }
  gf_write (task, softening->sink, &result);
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const GfFilter filter = filter_of (job);
  Softening softening = { job, results->pixels };

  if (gf_job_value (job, EDGES) == HARD)
    gf_labels_snap (task, job->measurement, &filter, job->input, job->guide,
                    area, results->pixels);
  else
    gf_for_tiles (task, area, reach (job), soften_tile, &softening);
}

const GfTool gf_labels_tool = {
  .name = "labels",
  .title = N_ ("Refine Labels"),
  .menu_label = N_ ("Refine _Labels..."),
  .blurb = N_ ("Snap a segmentation map to the edges of a photo"),
  .help
  = N_ ("The drawable is a map in which each color or gray is a label, and "
        "the guide is its photo. With hard edges it may be indexed and "
        "have up to 256 labels, and every pixel of the result has one of "
        "them. With soft edges the map is filtered and then sharpened by "
        "boost."),
  .manual = "labels",
  .flags = GF_TOOL_TAKES_LABELS,
  .guide_role = GF_GUIDE_REQUIRED,
  .arguments = arguments,
  .presets = presets,
  .measure = measure,
  .render = render,
  .reach = reach,
};
