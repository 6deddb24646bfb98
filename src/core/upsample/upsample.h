/* Joint upsampling: bringing a small picture to the size of a guide, with the
 * guide's detail. The scale is that of the two extents, and need not be whole.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/resize.h"
#include "core/upsample/grade.h"

typedef struct
{
  const GfSource *small, *guide;

  /* It gets the small picture's channels, and its alpha enlarged bilinearly. */
  const GfSink *sink;
} GfUpsampling;

/* For a map that is smooth but for steps at some of the guide's edges, such as
 * depth or a mask. The estimate is filtered, what its cells' means then lack is
 * added back, and that is repeated with a falling radius. */
void gf_upsample_map (GfTask *task, const GfUpsampling *upsampling,
                      GfRect area);

/* For a picture that is a function of the guide around each pixel. The guided
 * filter's a and b are fitted at the small size and applied to the large guide
 * (He and Sun, 2015). A line cannot follow a curve across a strong edge, so
 * they are fitted to what `grade` leaves unexplained.
 *
 * With no grade the picture is taken to be a map that is nearly sharp. */
void gf_upsample_edit (GfTask *task, const GfUpsampling *upsampling,
                       const GfGrade *grade, GfRect area);

/* How far the two read around an area, in pixels of the small picture. */
enum
{
  GF_UPSAMPLE_MAP_REACH = 12,
  GF_UPSAMPLE_EDIT_REACH = 4,
};

/* Pixels of the guide for each of the small picture, across or down. */
static inline double
gf_upsample_scale (GfRect small, GfRect large)
{
  const double across = (double) large.width / small.width;
  const double down = (double) large.height / small.height;

  return across > down ? across : down;
}
