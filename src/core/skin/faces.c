/* Finding faces: a template is tried at every place, size and angle.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/skin/faces.h"

#include <math.h>

#include "core/coverage.h"
#include "core/skin/template.h"

/* The pixels of the first level, which sets the smallest face: a twentieth of
 * the picture's side. Each next level has 1 / √2 as many. */
#define MOST_PIXELS 7e4
#define LEVEL_STEP 0.8409

/* Small levels hold far fewer chance likenesses than large ones, and a
 * portrait's subject is large. Most faces are upright, and near the middle. */
#define GAIN_OF_SIZE 0.115
#define LARGEST_SIZE 4.5 /* a face half as wide as the picture */
#define COST_OF_TILT 0.6F
#define COST_OF_RIM 0.15F

/* The best face needs the first score. Any other needs the second, and must be
 * nearly as clear and of much the same size. */
#define LEAST_SCORE 1.5F
#define LEAST_OF_OTHERS 1.8F
#define BEHIND_BEST 0.3F
#define SIZES_APART 1.8F

enum
{
  TILTS = 3, /* each way, in steps of 15° */
  LEVELS = 18,
};

typedef struct
{
  const GfImage *logs;
  const float *color;
  double first_scale;
  GfFaces found[LEVELS];
} Search;

static float
span_of (const GfFace *face)
{
  return hypotf (face->down.x, face->down.y);
}

static float
distance_between (const GfFace *a, const GfFace *b)
{
  const GfSpot p = gf_face_spot (a, 0, 0.5F), q = gf_face_spot (b, 0, 0.5F);

  return hypotf (p.x - q.x, p.y - q.y);
}

static bool
overlap (const GfFace *a, const GfFace *b)
{
  return distance_between (a, b) < span_of (a) + span_of (b);
}

/* Keeps the best faces in order, and of those that overlap only the best. */
static void
add_face (GfFaces *faces, GfFace face)
{
  GfFaces kept = { 0 };
  bool is_placed = false;

  for (int i = 0; i < faces->count; i++)
    if (faces->of[i].score >= face.score && overlap (&faces->of[i], &face))
      return;

  for (int i = 0; i <= faces->count; i++)
    {
      const bool is_last = i == faces->count;

      if (!is_placed && kept.count < GF_MOST_FACES
          && (is_last || faces->of[i].score < face.score))
        {
          kept.of[kept.count++] = face;
          is_placed = true;
        }
      if (!is_last && kept.count < GF_MOST_FACES
          && !overlap (&faces->of[i], &face))
        kept.of[kept.count++] = faces->of[i];
    }
  *faces = kept;
}

static void
search_level (GfTask *task, int index, void *data)
{
  Search *search = data;
  const GfRect whole = search->logs->rect;
  const double scale = search->first_scale * pow (LEVEL_STEP, index);
  const float eyes = GF_TEMPLATE_EYES / scale;

  if ((float) gf_min (whole.width, whole.height) < 2 * eyes)
    return;

  GfRect rect;
  const GfFaceLevel *level
      = gf_face_level (task, search->logs, search->color, scale, &rect);
  const GfRect centers = gf_rect_grow (rect, 1 - GF_TEMPLATE_EYES, rect);
  const float by_size
      = GAIN_OF_SIZE
        * fmin (log (MOST_PIXELS / rect.width / rect.height), LARGEST_SIZE);

  for (int tilt = -TILTS; tilt <= TILTS; tilt++)
    {
      const double turn = acos (-1) * tilt / 12;
      const GfFaceTemplate *template = gf_face_template (task, level, turn);
      const float prior = by_size - COST_OF_TILT * (float) (1 - cos (turn));

      GF_FOR_PIXELS (x, y, centers)
        {
          const float match = gf_face_match (template, x, y);

          if (match + prior < LEAST_SCORE)
            continue;

          const float u = ((float) x + 0.5F) / (float) rect.width;
          const float v = ((float) y + 0.5F) / (float) rect.height;
          GfFace face = {
            { u * (float) whole.width, v * (float) whole.height },
            { eyes * sin (turn), eyes * cos (turn) },
            match + prior
                - COST_OF_RIM
                      * gf_ramp (hypotf (u - 0.5F, v - 0.5F), 0.3F, 0.5F),
          };

          face.middle = gf_face_spot (&face, 0, -GF_TEMPLATE_CENTER);
          if (face.score >= LEAST_SCORE)
            add_face (&search->found[index], face);
        }
      gf_checkpoint (task);
    }
}

GfFaces
gf_find_faces (GfTask *task, const GfImage *logs, const float *color)
{
  const double pixels = (double) logs->rect.width * logs->rect.height;
  Search search = { logs, color, fmin (sqrt (MOST_PIXELS / pixels), 0.5) };
  GfFaces faces = { 0 };

  gf_parallel (task, LEVELS, search_level, &search);
  for (int level = 0; level < LEVELS; level++)
    for (int i = 0; i < search.found[level].count; i++)
      add_face (&faces, search.found[level].of[i]);

  const GfFace best = faces.of[0];
  const int count = faces.count;

  faces.count = gf_min (count, 1);
  for (int i = 1; i < count; i++)
    if (faces.of[i].score >= fmaxf (LEAST_OF_OTHERS, best.score - BEHIND_BEST)
        && fabsf (logf (span_of (&faces.of[i]) / span_of (&best)))
               < logf (SIZES_APART))
      faces.of[faces.count++] = faces.of[i];
  return faces;
}
