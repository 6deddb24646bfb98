/* The ways to show a tool's result, and the recipe for each.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/render/view-options.h"

#include "core/map.h"
#include "tools/run.h"

typedef struct
{
  const GfViewOptions *options;
  const GfToolRun *tool_run;
  GfBitmapRecipe *recipe;
} Call;

static const GfVeil black = { { 0, 0, 0 }, 1 };
static const GfVeil white = { { 1, 1, 1 }, 1 };
static const GfVeil shade = { { 0, 0, 0 }, 0.8F };

gboolean
gf_view_options_equal (const GfViewOptions *a, const GfViewOptions *b)
{
  gboolean has_same_overlay = a->overlay.opacity == b->overlay.opacity;

  for (int c = 0; c < 3; c++)
    has_same_overlay &= a->overlay.color[c] == b->overlay.color[c];
  return a->view == b->view && a->is_inverted == b->is_inverted
         && (a->view != GF_VIEW_OVERLAY || has_same_overlay);
}

/* Coverage is shown as the gray of the same number. */
static const Babl *
shown_format (const GfJob *job, const GfSource *source, gboolean is_coverage)
{
  return is_coverage ? babl_format ("Y' float")
                     : gf_job_format (job, source->channels);
}

static GfVeil
overlay_in (const GfViewOptions *options, const Babl *format)
{
  GfVeil veil = options->overlay;

  babl_process (
      babl_fish (babl_format ("RGB float"),
                 gf_float_format (format, GF_ENCODING_LINEAR, 3, FALSE)),
      options->overlay.color, veil.color, 1);
  return veil;
}

static void
cut_out (GfTask *task, const Call *call, const GfSource *matte)
{
  const GfViewOptions *options = call->options;
  const GfView view = options->view;
  const GfCrop crop = call->tool_run->crop;
  GfBitmapRecipe *recipe = call->recipe;

  recipe->matte = matte;
  recipe->has_veil = view != GF_VIEW_ON_CHECKS && view != GF_VIEW_ON_LAYERS;
  recipe->veil = view == GF_VIEW_OVERLAY ? overlay_in (options, recipe->format)
                 : view == GF_VIEW_ON_BLACK ? black
                 : view == GF_VIEW_ON_WHITE ? white
                                            : shade;

  if (view == GF_VIEW_ON_LAYERS && options->layers_below)
    {
      gf_mipmap_fetch (options->layers_below, task, crop.shrink, crop.area);
      recipe->backdrop = gf_mipmap_level (options->layers_below, crop.shrink);
      recipe->backdrop_format = call->tool_run->job.color_format;
    }
}

static const GfSource *
fetched (GfTask *task, GfMipmap *mipmap, GfCrop crop)
{
  if (!mipmap)
    return NULL;

  gf_mipmap_fetch (mipmap, task, crop.shrink, crop.area);
  return gf_mipmap_level (mipmap, crop.shrink);
}

/* Whether the view shows a mask by a picture, and if so arranges that. */
static gboolean
arrange_mask (GfTask *task, const Call *call, const GfSource *mask)
{
  const GfViewOptions *options = call->options;
  const GfToolRun *tool_run = call->tool_run;
  const GfOperands *operands = tool_run->sources->operands;
  const Babl *merged = babl_format ("R'G'B'A float");
  GfBitmapRecipe *recipe = call->recipe;

  if (operands->tool->result == GF_RESULT_MATTE
      || (options->view != GF_VIEW_OVERLAY && options->view != GF_VIEW_AT_WORK))
    return FALSE;

  if (options->view == GF_VIEW_OVERLAY && tool_run->job.guide)
    *recipe = (GfBitmapRecipe) { tool_run->job.guide, operands->guide.format };
  else
    *recipe = (GfBitmapRecipe) {
      fetched (task, options->with_mask[TRUE], tool_run->crop), merged
    };
  if (!recipe->colors)
    *recipe = (GfBitmapRecipe) { mask, babl_format ("Y' float") };
  else if (options->view == GF_VIEW_OVERLAY)
    cut_out (task, call, mask);
  else
    {
      recipe->matte = mask;
      recipe->backdrop
          = fetched (task, options->with_mask[FALSE], tool_run->crop);
      recipe->backdrop_format = merged;
    }
  return TRUE;
}

static void
arrange (GfTask *task, const Call *call, const GfSource *colors,
         const GfSource *matte)
{
  const GfJob *job = &call->tool_run->job;
  const GfOperands *operands = call->tool_run->sources->operands;
  const GfView view = call->options->view;
  GfBitmapRecipe *recipe = call->recipe;

  *recipe
      = matte && view == GF_VIEW_RESULT
            ? (GfBitmapRecipe) { matte, shown_format (job, matte, TRUE) }
            : (GfBitmapRecipe) { colors, shown_format (job, colors,
                                                       operands->is_coverage) };

  if (matte && view >= GF_VIEW_OVERLAY)
    cut_out (task, call, matte);
  else if (view == GF_VIEW_ON_GUIDE && job->guide)
    {
      recipe->backdrop = job->guide;
      recipe->backdrop_format = shown_format (job, job->guide, FALSE);
      recipe->transparency = 0.5F;
    }
}

static void
invert (GfTask *task, const GfImage *input, const GfImage *block,
        const void *data)
{
  GF_FOR_PIXELS (x, y, block->rect)
    *gf_pixel (block, 0, x, y) = 1 - *gf_pixel (input, 0, x, y);
}

static const GfSource *
rough_matte (GfTask *task, const Call *call)
{
  const GfSource *guide = call->tool_run->job.guide;

  if (call->tool_run->sources->operands->tool->result != GF_RESULT_MATTE)
    return NULL;
  return call->options->is_inverted
             ? gf_mapped_source (task, guide, 1, invert, NULL)
             : guide;
}

static void
arrange_before (GfTask *task, void *data)
{
  const Call *call = data;
  const GfToolRun *tool_run = call->tool_run;
  const GfSources *sources = tool_run->sources;

  gf_sources_fetch (sources, task, tool_run->crop);

  const GfSource *original
      = gf_sources_original (sources, task, tool_run->crop.shrink);

  if (!arrange_mask (task, call, original))
    arrange (task, call, original, rough_matte (task, call));
}

static void
arrange_after (GfTask *task, void *data)
{
  const Call *call = data;
  const GfToolRun *tool_run = call->tool_run;
  const GfTool *tool = tool_run->sources->operands->tool;
  const GfView view = call->options->view;

  if (arrange_mask (task, call, tool_run->parts[GF_PART_PIXELS]))
    return;

  /* Decontaminated colors mean nothing where a veil lets them through. */
  arrange (task, call,
           view == GF_VIEW_OVERLAY || view == GF_VIEW_BAND ? tool_run->job.input
           : view == GF_VIEW_DETAIL ? tool_run->parts[GF_PART_DETAIL]
                                    : tool_run->parts[GF_PART_PIXELS],
           tool_run->parts[GF_PART_MATTE]);
  if (view == GF_VIEW_BAND && tool->band)
    call->recipe->band = tool->band (task, &tool_run->job);
}

gboolean
gf_view_recipe_before (const GfViewOptions *options, GfTask *task,
                       const GfToolRun *tool_run, GfBitmapRecipe *recipe,
                       GError **error)
{
  Call call = { options, tool_run, recipe };

  return gf_run (task, arrange_before, &call, error);
}

gboolean
gf_view_recipe_after (const GfViewOptions *options, GfTask *task,
                      const GfToolRun *tool_run, GfBitmapRecipe *recipe,
                      GError **error)
{
  Call call = { options, tool_run, recipe };

  return gf_run (task, arrange_after, &call, error);
}
