/* The guided image filter (He, Sun and Tang, ECCV 2010 and TPAMI 2013).
 *
 * For guide I and input p, with means taken over each window:
 *
 *   a = (Σ + εU)⁻¹ cov (I, p)
 *   b = mean (p) - a · mean (I)
 *   q = mean (a) · I + mean (b)
 *
 * Σ is the guide's variance, or its 3×3 covariance for a color guide. In
 * kernels/equations.h, find_covariances() computes Σ and cov (I, p), solve()
 * computes a and b, and apply_model() computes q.
 * The rest of this folder is there to find the means quickly.
 *
 * Windows are clipped at the input's extent. In both means a pixel counts by
 * the input's alpha, so a transparent area acts as the border does. A pixel
 * that is NaN or infinite in the input or the guide counts as transparent.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/source.h"

typedef enum
{
  GF_WINDOW_BOX,      /* 2r + 1 pixels wide */
  GF_WINDOW_GAUSSIAN, /* σ = r / √3 */
} GfWindow;

typedef enum
{
  GF_FORM_PLAIN,

  /* a = Σ (Σ² + ε²U)⁻¹ cov (I, p), which turns from smoothing to keeping more
   * abruptly and so leaves less of a halo. */
  GF_FORM_SQUARED,
} GfForm;

typedef struct
{
  int radius;
  double epsilon;

  /* Above 1, a and b are found for cells of this many pixels a side, and their
   * means are enlarged bilinearly (He and Sun, 2015). */
  int subsample;

  /* Cells start at (0, 0), which blocks of one picture agree on. With this they
   * are centered on the input instead, so mirroring it mirrors the result. */
  bool centered;

  /* Each of three guide channels guides its own input channel. */
  bool per_channel;

  GfWindow window;
  GfForm form;

  /* A box window's result is within 1e-4 of the exact one, for any pixels from
   * 0 to 1. Where a larger error will do, this allows it, and a small ε is then
   * up to twice as quick. */
  double tolerance;
} GfFilter;

/* Streams `area` of the filtered input to `sink`, with the input's alpha. The
 * input has 1 to 3 channels. The guide has 1 or 3 and covers the input's
 * extent; its alpha is ignored. With no guide the input guides itself. */
void gf_filter (GfTask *task, const GfFilter *filter, const GfSource *input,
                const GfSource *guide, GfRect area, const GfSink *sink);

/* The same for images in memory. It fills `output`, whose rectangle lies
 * inside the input's, and whose pixels are not the input's or the guide's. */
void gf_filter_image (GfTask *task, const GfFilter *filter,
                      const GfImage *input, const GfImage *guide,
                      const GfImage *output);

/* The means of a and b, in `area`. For a guide with G channels, input channel
 * c has its a in planes c (G + 1) to c (G + 1) + G - 1, and its b in the next.
 * With `per_channel` G is 1. `subsample` is ignored. */
GfImage gf_filter_coefficients (GfTask *task, const GfFilter *filter,
                                const GfImage *input, const GfImage *guide,
                                GfRect area);

/* The filter for taking detail from a picture that guides itself, with the
 * least halo. With a color guide, a fringe of color along an edge has little
 * variance and so counts as detail; here each channel guides itself. ε is
 * shared out, so that a gray edge is treated as a color guide treats it. */
static inline GfFilter
gf_halo_free_filter (int radius, double epsilon, int channels)
{
  return (GfFilter) { .radius = radius,
                      .epsilon = epsilon / channels,
                      .per_channel = true,
                      .form = GF_FORM_SQUARED };
}

/* How far away a pixel can still change a result. */
int gf_filter_reach (const GfFilter *filter);
