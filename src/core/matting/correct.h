/* Brush strokes, as a layer over a finished matte.
 *
 * Keep and Remove claim the patch around them (correct-claim.h). Then α is
 * solved again along the claims and under Hair (correct-edge.h). Both steps
 * work on fixed grids, and each cell depends only on the strokes near it. So a
 * new stroke costs the same however many there are, changes nothing far away,
 * and gives the matte that all of the strokes would have given at once.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/sparse.h"

typedef struct GfCorrections GfCorrections;

/* No strokes yet. With a `trimap`, only its gray and what is painted on can
 * change. Both must outlive the result. */
GfCorrections *gf_corrections_new (GfTask *task, const GfSparse *matte,
                                   const GfSparse *trimap);

/* Takes `strokes`, as core/matting/prior/hints.h describes them, which have
 * changed only inside `change`. Returns a rectangle around what that does to
 * the matte. If it is cancelled, the next call must cover the same change. */
GfRect gf_correct (GfTask *task, GfCorrections *self, const GfSource *photo,
                   const GfSource *strokes, GfRect change);

/* These stay up to date. */
const GfSparse *gf_corrected_matte (const GfCorrections *self);
const GfSparse *gf_corrections_hints (const GfCorrections *self);
