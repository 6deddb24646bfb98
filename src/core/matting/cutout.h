/* Cutting a subject out: its matte, and its true colors.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/filter/filter.h"
#include "core/matting/correct.h"
#include "core/matting/finish/foreground.h"

/* It lives in the task's memory, and takes little where the matte is flat. */
typedef struct
{
  const GfSparse *matte;
  GfSideColors colors;
  int radius;

  /* What it was made from, and whether that is a trimap. */
  const GfSparse *mask;
  bool is_trimap;

  /* Between 0 and 1 where the edge was looked for, in a picture that has been
   * reduced to `reduced`. It is empty if there was no search. */
  GfImage limits;
  GfRect reduced;

  GfCorrections *corrections; /* NULL until there are strokes */
} GfCutout;

/* 0 for background, 1 for subject and ½ for all that lies between. */
float gf_trimap_value (float coverage);

/* Solves the unknown pixels of a trimap that has just those three values. */
GfCutout *gf_cut_by_trimap (GfTask *task, const GfSource *photo,
                            const GfSparse *trimap);

/* Looks for the true edge within `radius` of the mask's, which must have one.
 */
GfCutout *gf_cut_by_rough_mask (GfTask *task, const GfSource *photo,
                                const GfSparse *mask, int radius);

/* One pass of the guided filter over the mask: guided feathering. With no
 * filter, the mask as it is. */
GfCutout *gf_cut_by_filter (GfTask *task, const GfSource *photo,
                            const GfSparse *mask, const GfFilter *filter);

/* Brings the matte up to date with `strokes`, as gf_correct() does. */
GfRect gf_cutout_correct (GfTask *task, GfCutout *cutout, const GfSource *photo,
                          const GfSource *strokes, GfRect change);

/* The matte, `shrink` times smaller. Only its edge takes time to read. */
const GfSource *gf_cutout_matte (GfTask *task, const GfCutout *cutout,
                                 int shrink);

/* The same size: 1 where α was solved for, and 0 where it was sure. */
const GfSource *gf_cutout_band (GfTask *task, const GfCutout *cutout,
                                int shrink);
