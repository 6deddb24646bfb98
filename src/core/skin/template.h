/* A drawing of a face, and how well a place in a picture matches it.
 *
 * The drawing is a few blobs: where a face is dark, where it has lines that lie
 * across it, and where it has lines that run down it. Each of the three is
 * compared by its correlation, which no exposure or skin tone changes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

enum
{
  /* The pixels between the eyes, and from the template's center to its rim. */
  GF_TEMPLATE_EYES = 6,
  GF_TEMPLATE_REACH = 12,
};

/* The center lies this far below the eyes, in units of their distance. */
#define GF_TEMPLATE_CENTER 0.4F

/* A picture at one size, as the template sees it. */
typedef struct GfFaceLevel GfFaceLevel;
typedef struct GfFaceTemplate GfFaceTemplate;

/* `logs` is from gf_log_colors(), and `color` is as for gf_find_faces(). `rect`
 * is set to the level's pixels. */
const GfFaceLevel *gf_face_level (GfTask *task, const GfImage *logs,
                                  const float *color, double scale,
                                  GfRect *rect);

/* The drawing with its chin toward (sin turn, cos turn), for one level. */
const GfFaceTemplate *gf_face_template (GfTask *task, const GfFaceLevel *level,
                                        double turn);

/* Over 3.4 on a clear face, seldom as much elsewhere, and 0 for no match. */
float gf_face_match (const GfFaceTemplate *template, int x, int y);
