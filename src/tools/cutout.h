/* What Refine Edge and Matte share. Each finds a GfCutout in its measure().
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/cutout.h"
#include "core/matting/finish/adjust.h"
#include "tools/tool.h"

extern const GfChoice gf_matte_outputs[];
extern const GfChoice gf_edge_kinds[];

#define GF_DECONTAMINATE_ARGUMENT                                            \
  { .name = "decontaminate",                                                 \
    .type = GF_ARGUMENT_BOOLEAN,                                             \
    .label = N_ ("_Decontaminate colors"),                                   \
    .help = N_ ("Take the old background's color out of the soft edge. The " \
                "result is a new layer with a mask"),                        \
    .forces_new_layer = TRUE }

#define GF_FEATHER_ARGUMENT               \
  { .name = "feather",                    \
    .type = GF_ARGUMENT_DOUBLE,           \
    .label = N_ ("_Feather"),             \
    .help = N_ ("Blur the refined edge"), \
    .maximum = 250,                       \
    .slider_maximum = 20,                 \
    .in_pixels = TRUE }

#define GF_CONTRAST_ARGUMENT                                   \
  { .name = "contrast",                                        \
    .type = GF_ARGUMENT_DOUBLE,                                \
    .label = N_ ("Co_ntrast"),                                 \
    .help = N_ ("Make soft edges crisper. At 100 no pixel is " \
                "partly selected"),                            \
    .maximum = 100,                                            \
    .in_percent = TRUE,                                        \
    .advanced = TRUE }

#define GF_SHIFT_EDGE_ARGUMENT                             \
  { .name = "shift-edge",                                  \
    .type = GF_ARGUMENT_DOUBLE,                            \
    .label = N_ ("Shift _edge"),                           \
    .help = N_ ("Move the edge. Below 0 it moves inward, " \
                "which trims a fringe"),                   \
    .minimum = -100,                                       \
    .maximum = 100,                                        \
    .in_percent = TRUE }

#define GF_SMOOTH_ARGUMENT                                        \
  { .name = "smooth",                                             \
    .type = GF_ARGUMENT_DOUBLE,                                   \
    .label = N_ ("Smooth_ing"),                                   \
    .help = N_ ("Even out a ragged outline. Hair is left alone"), \
    .maximum = 100,                                               \
    .in_percent = TRUE,                                           \
    .advanced = TRUE }

#define GF_HINTS_ARGUMENT                                                   \
  { .name = "hints",                                                        \
    .type = GF_ARGUMENT_HINTS,                                              \
    .label = N_ ("Hints"),                                                  \
    .help = N_ ("Corrections. Where they are at least half opaque, white "  \
                "is kept, black is removed and any other gray is searched " \
                "for hair") }

#define GF_INVERT_ARGUMENT                                                  \
  { .name = "invert",                                                       \
    .type = GF_ARGUMENT_BOOLEAN,                                            \
    .label = N_ ("Invert su_bject"),                                        \
    .help = N_ ("Give all that is not the subject, such as the sky behind " \
                "it") }

#define GF_EDGE_ARGUMENT                                                   \
  { .name = "edge",                                                        \
    .type = GF_ARGUMENT_CHOICE,                                            \
    .label = N_ ("Ed_ge"),                                                 \
    .help                                                                  \
    = N_ ("Hard gives a product one clean outline. Soft looks for hair "   \
          "and blur all around. Automatic tells them apart by the photo"), \
    .measured = TRUE,                                                      \
    .choices = gf_edge_kinds }

/* The values of the arguments that apply to the solved matte. */
typedef struct
{
  double feather, contrast, shift_edge, smooth;
  bool invert;
} GfEdgeValues;

void gf_cutout_render (GfTask *task, const GfJob *job, GfEdgeValues values,
                       GfRect area, const GfResults *results);

/* A GfTool's band() and reach(). */
const GfSource *gf_cutout_job_band (GfTask *task, const GfJob *job);
int gf_cutout_reach (const GfJob *job);
