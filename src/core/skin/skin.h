/* Retouching skin, by splitting it into three bands:
 *
 *   pores    = photo - fine
 *   blotches = fine - even
 *   result   = photo - amount · (calm · (blotches + (1 - kept) · pores)
 *                                + (1 - calm) · redness)
 *
 * `fine` is the photo blurred just past its pores. `even` is the face's light
 * and shade: a wide mean of the skin alone, so that brows and lips do not bleed
 * into it. Along a fold or on the nose, blotches cannot be told from shape, and
 * only their redness goes (even.h). Those two and the masks (mask.h) have no
 * fine detail, and are measured on a small copy.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/skin/mask.h"
#include "core/source.h"

typedef struct
{
  /* The width of the largest blotches in pixels, or 0 to suit the face. */
  double size;

  /* NULL, or the skin's red, green and blue. */
  const float *color;

  double range; /* see GfSkinClues */
} GfSkinChoice;

typedef struct
{
  double size; /* as it was chosen */

  /* Small copies. `added` has the picture's channels: calm · even, less the
   * redness of the rest of the skin. */
  GfSkinMasks masks;
  GfImage added;
} GfSkin;

typedef struct
{
  double amount, kept_pores;

  /* How many times smaller the picture is than the one that was measured. */
  int shrink;
} GfRetouch;

/* `picture` has 1 or 3 channels. */
const GfSkin *gf_skin_measure (GfTask *task, const GfSource *picture,
                               const GfSkinChoice *choice);

/* Writes `area` of the retouched picture. */
void gf_skin_retouch (GfTask *task, const GfSkin *skin, GfRetouch retouch,
                      const GfSource *picture, GfRect area, const GfSink *sink);

/* The same for the picture with all but the skin tinted or, if gray, dimmed. */
void gf_skin_show (GfTask *task, const GfSkin *skin, const GfSource *picture,
                   GfRect area, const GfSink *sink);

/* The same for the mask alone. */
void gf_skin_write_mask (GfTask *task, const GfSkin *skin,
                         const GfSource *picture, GfRect area,
                         const GfSink *sink);

/* How far a retouch reads beyond its area, at any size. */
enum
{
  GF_SKIN_REACH = 64,
};
