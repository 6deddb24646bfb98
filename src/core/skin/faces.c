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
#define GAIN_OF_SIZE 0.19
#define LARGEST_SIZE 4.5 /* a face half as wide as the picture */
#define COST_OF_TILT 1.3F
#define COST_OF_RIM 0.25F

/* The best face needs the first score. Any other needs the second, and must be
 * nearly as clear and of much the same size. */
#define LEAST_SCORE 3.2F
#define LEAST_OF_OTHERS 4.0F
#define BEHIND_BEST 0.6F
#define SIZES_APART 1.8F

/* A match that is this far behind counts 1 / e as much in a face's pose. */
#define SCORE_OF_DOUBT 0.15F

enum
{
  TILTS = 3, /* each way, in steps of 15° */
  LEVELS = 18,
  MATCHES_A_LEVEL = 64,
};

typedef struct
{
  const GfImage *logs;
  const float *color;
  double first_scale;

  /* Each level's best. Those that are not used have a score of 0. */
  GfFace *matches;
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

static bool
is_same_size (const GfFace *a, const GfFace *b)
{
  return fabsf (logf (span_of (a) / span_of (b))) < logf (SIZES_APART);
}

static void
replace_worst (GfFace *matches, GfFace match)
{
  GfFace *worst = matches;

  for (int i = 1; i < MATCHES_A_LEVEL; i++)
    if (matches[i].score < worst->score)
      worst = &matches[i];
  if (match.score > worst->score)
    *worst = match;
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
            replace_worst (
                search->matches + (ptrdiff_t) index * MATCHES_A_LEVEL, face);
        }
      gf_checkpoint (task);
    }
}

/* The mean of the matches around the best one. The search's steps are coarse,
 * and with the best alone a slight change would make the face jump. */
static GfFace
mean_pose (const GfFace *best, const GfFace *matches, int count)
{
  GfFace sum = { 0 };
  float total = 0;

  for (const GfFace *match = matches; match < matches + count; match++)
    if (match->score > 0 && distance_between (match, best) < span_of (best)
        && is_same_size (match, best))
      {
        const float weight
            = expf ((match->score - best->score) / SCORE_OF_DOUBT);

        total += weight;
        sum.middle.x += weight * match->middle.x;
        sum.middle.y += weight * match->middle.y;
        sum.down.x += weight * match->down.x;
        sum.down.y += weight * match->down.y;
      }
  return (GfFace) { { sum.middle.x / total, sum.middle.y / total },
                    { sum.down.x / total, sum.down.y / total },
                    best->score };
}

static bool
could_join (const GfFace *match, const GfFaces *faces)
{
  for (int i = 0; i < faces->count; i++)
    if (overlap (match, &faces->of[i]))
      return false;
  if (faces->count == 0)
    return match->score > 0;
  return match->score
             >= fmaxf (LEAST_OF_OTHERS, faces->of[0].score - BEHIND_BEST)
         && is_same_size (match, &faces->of[0]);
}

GfFaces
gf_find_faces (GfTask *task, const GfImage *logs, const float *color)
{
  const double pixels = (double) logs->rect.width * logs->rect.height;
  const int count = LEVELS * MATCHES_A_LEVEL;
  GfFace *matches = gf_alloc_zeros (task, count, sizeof *matches);
  Search search
      = { logs, color, fmin (sqrt (MOST_PIXELS / pixels), 0.5), matches };
  GfFaces faces = { 0 };

  gf_parallel (task, LEVELS, search_level, &search);
  while (faces.count < GF_MOST_FACES)
    {
      const GfFace *best = NULL;

      for (const GfFace *match = matches; match < matches + count; match++)
        if ((!best || match->score > best->score) && could_join (match, &faces))
          best = match;
      if (!best)
        break;
      faces.of[faces.count++] = mean_pose (best, matches, count);
    }
  return faces;
}
