/* Finding the true outline near a drawn one.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/overview.h"

/* The images have one channel, and the overview's rectangle. */
typedef struct
{
  const GfOverview *overview;
  GfImage offsets; /* from the drawn outline, positive in the subject */
  GfImage limits;  /* as in a GfOutline */

  /* How far the true outline may be expected to lie, before it is measured. */
  float roughness;

  /* How much further it may stray in each place. This may have no data. */
  GfImage slack;

  float stray; /* see core/matting/alpha/mixture.h */
} GfSearch;

/* Signed distances from the true outline. */
GfImage gf_search_outline (GfTask *task, const GfSearch *search);
