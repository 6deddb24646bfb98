/* Finding faces by what all of them share: two eyes and a mouth, which are
 * dark and busy and lie across the face, among calm skin of one color. Only
 * ratios between those places count, so nothing is learned from examples, and a
 * gray picture will do.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

enum
{
  GF_MOST_FACES = 8,
};

/* A face is this many times as wide as its eyes are apart. */
#define GF_FACE_WIDTH 2.2F

typedef struct
{
  float x, y;
} GfSpot;

typedef struct
{
  GfSpot middle; /* between the eyes */
  GfSpot down;   /* toward the chin, as long as the eyes are apart */
  float score;
} GfFace;

typedef struct
{
  GfFace of[GF_MOST_FACES]; /* the clearest first */
  int count;
} GfFaces;

/* A place on a face, in units of the distance between its eyes. */
static inline GfSpot
gf_face_spot (const GfFace *face, float across, float down)
{
  return (
      GfSpot) { face->middle.x + across * face->down.y + down * face->down.x,
                face->middle.y - across * face->down.x + down * face->down.y };
}

/* `logs` is from gf_log_colors(). `color`, in the same terms, is NULL or what
 * the skin is known to look like. Faces may tilt by 45°, and both eyes must
 * show. */
GfFaces gf_find_faces (GfTask *task, const GfImage *logs, const float *color);
