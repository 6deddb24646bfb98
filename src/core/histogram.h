/* Quantiles of a whole picture, from one pass over it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stdint.h>

#include "core/source.h"

/* Each doubling of the value has 128 bins, over the whole range of floats.
 * Weights are whole numbers, so the order of counting makes no difference. */
typedef struct
{
  uint64_t *weights;
  uint64_t total;
} GfHistogram;

/* Counts the first channel of `source`, each pixel by its alpha, on all
 * threads. Values that are not positive and finite are left out. */
GfHistogram gf_histogram (GfTask *task, const GfSource *source);

/* The value that `fraction` of the weight lies below; 0 if there is none. */
double gf_histogram_quantile (const GfHistogram *histogram, double fraction);

/* The same for a small image of one channel, exactly, among its finite values.
 * `share` is less than 1. */
float gf_quantile (GfTask *task, const GfImage *values, double share);
