/* Solving α again around claims, and under Hair.
 *
 * The claims are put into the reduced matte, and that draft is the belief. The
 * solution may lower the matte only beside Remove and raise it only beside
 * Keep, so that no brush ever does the opposite of its name. Hair may do both.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/correct-edge.h"

#include "core/filter/mean.h"
#include "core/matting/alpha/estimate.h"
#include "core/matting/distance.h"

enum
{
  MARGIN = 8, /* at full size, for the Laplacian */

  /* These are in reduced pixels. The solution counts in full up to the first
   * distance from a claim, and not at all from the second. */
  CLOSE = 2,
  BESIDE = 5,
  SOLVED = BESIDE + 3,
  OVERLAP = 6,
  SAMPLED = 44,

  STEPS = 20,
};

/* The belief's log odds grow by 1 for each such distance from the outline. */
#define HARD_WIDTH 0.28F
#define HAIRY_WIDTH 1.0F
#define PAINTED_WIDTH 4

/* Under Hair, the log odds by depth stay below this however deep. */
#define MOST_ODDS 6

/* Between these variances of α by color, the draft takes over under Hair. Where
 * colors tell nothing, a wide band would give only haze. A trimap may be any
 * lasso, and is not trusted so far. */
#define SOME_DOUBT 0.04F
#define FULL_DOUBT 0.18F

/* Under Hair, a sample of the subject counts this much. One of the background
 * counts where the photo is plain, and not at all from this roughness on. */
#define SUBJECT_TRUST 1e-3F
#define ROUGH 0.04F

/* It counts in full from this far outside the outline. */
#define PLAIN_DEPTH 6

/* Under Hair, a doubtful guess yields this much more to its neighbors. */
#define HAIR_SLACK 8

typedef struct
{
  const GfScene *scene;
  const GfImage *claims;
  GfImage distances[GF_BRUSHES]; /* from the claims, and from Hair */
  GfImage draft, depth, hairiness;
} Revision;

static GfRect
solved_rect (const GfScene *scene, GfRect rect)
{
  const GfOverview *overview = &scene->overview;
  const GfResizing up = gf_enlargement (overview);

  return gf_rect_grow (
      gf_resize_support (&up, gf_rect_grow (rect, MARGIN, overview->picture)),
      OVERLAP, overview->extent);
}

GfRect
gf_correction_sources (const GfScene *scene, GfRect rect)
{
  const GfResizing up = gf_enlargement (&scene->overview);

  return gf_rect_grow (gf_resize_support (&up, rect), BESIDE,
                       scene->overview.extent);
}

GfRect
gf_correction_window (const GfScene *scene, GfRect rect)
{
  return gf_rect_grow (solved_rect (scene, rect), SAMPLED,
                       scene->overview.extent);
}

static void
make_draft (GfTask *task, Revision *revision)
{
  const GfScene *scene = revision->scene;
  const GfRect rect = revision->claims->rect;
  const GfImage hair = gf_image_new (task, rect, 1, false);
  const GfImage soft = gf_image_new (task, rect, 1, false);

  revision->draft = gf_image_new (task, rect, 1, false);
  revision->hairiness = gf_image_new (task, rect, 1, false);
  GF_FOR_PIXELS (x, y, rect)
    {
      const int brush = gf_scene_brush (scene, x, y);
      const float alpha = *gf_pixel (&scene->overview.mask, 0, x, y);
      const float removed = *gf_pixel (revision->claims, GF_REMOVE, x, y);
      const float kept = *gf_pixel (revision->claims, GF_KEEP, x, y);
      const float draft = brush < GF_HAIR   ? (float) brush
                          : removed != kept ? kept
                                            : gf_coverage (alpha);

      *gf_pixel (&revision->draft, 0, x, y) = draft;
      *gf_pixel (&hair, 0, x, y) = brush == GF_HAIR;
      *gf_pixel (&soft, 0, x, y) = 4 * draft * (1 - draft);
    }

  const GfImage offsets = gf_signed_distance (task, &revision->draft, 0.5F);

  revision->depth = gf_depth_in_parts (task, &offsets, 2);
  gf_mean (task, &soft, GF_WINDOW_BOX, 10, &revision->hairiness);
  for (int brush = 0; brush < GF_BRUSHES; brush++)
    {
      const GfImage marks
          = brush == GF_HAIR ? hair
                             : gf_image_channels (revision->claims, brush, 1);

      revision->distances[brush] = marks;
      if (gf_image_range (&marks).high > 0)
        revision->distances[brush] = gf_distance_to (task, &marks, 1, 1);
      else
        {
          revision->distances[brush] = gf_image_new (task, rect, 1, false);
          gf_image_fill (&revision->distances[brush], SAMPLED);
        }
    }
}

/* 1 under Hair, and fading beside it. */
static float
under_hair (const Revision *revision, int x, int y)
{
  return gf_ramp (*gf_pixel (&revision->distances[GF_HAIR], 0, x, y), CLOSE + 2,
                  0);
}

static float
hairiness_at (const Revision *revision, int x, int y)
{
  return gf_ramp (*gf_pixel (&revision->hairiness, 0, x, y), 0.07F, 0.25F);
}

static float
width_at (const Revision *revision, int x, int y)
{
  return HARD_WIDTH + HAIRY_WIDTH * hairiness_at (revision, x, y);
}

static bool
is_given (const GfScene *scene, int x, int y)
{
  return gf_scene_brush (scene, x, y) < GF_HAIR
         || gf_scene_is_settled (scene, x, y);
}

/* How far the pixels around each one lie from their neighbors' mean. Strands
 * are rough, and a gradient or a blurred edge is not. */
static GfImage
find_roughness (GfTask *task, const GfImage *photo)
{
  const GfImage means = gf_image_new (task, photo->rect, 3, false);
  const GfImage detail = gf_image_new (task, photo->rect, 1, false);
  const GfImage roughness = gf_image_channels (&means, 0, 1);

  gf_mean (task, photo, GF_WINDOW_BOX, 1, &means);
  gf_image_fill (&detail, 0);
  for (int c = 0; c < 3; c++)
    GF_FOR_PIXELS (x, y, photo->rect)
      *gf_pixel (&detail, 0, x, y)
          += fabsf (*gf_pixel (photo, c, x, y) - *gf_pixel (&means, c, x, y))
             / 3;
  gf_mean (task, &detail, GF_WINDOW_BOX, 1, &roughness);
  return roughness;
}

/* Under Hair, what the matte took for background may be strands. */
static GfImage
weigh_samples (GfTask *task, const Revision *revision)
{
  const GfScene *scene = revision->scene;
  const GfImage weight = gf_image_new (task, revision->draft.rect, 2, false);
  const GfImage photo = gf_image_crop (&scene->overview.photo, weight.rect);
  const GfImage opacity = gf_image_alpha (&photo);
  const GfImage roughness = find_roughness (task, &photo);

  GF_FOR_PIXELS (x, y, weight.rect)
    {
      const float draft = *gf_pixel (&revision->draft, 0, x, y);
      const float depth = fabsf (*gf_pixel (&revision->depth, 0, x, y));
      const bool inside = draft > 0.5F;
      float trust = 1;

      if (!is_given (scene, x, y))
        {
          trust = gf_ramp (depth / width_at (revision, x, y), 1, 6)
                  * gf_ramp (fabsf (draft - (float) inside), 0.03F, 0);
          trust *= trust * 0.5F;

          const float plainness
              = gf_ramp (*gf_pixel (&roughness, 0, x, y), ROUGH, 0)
                * gf_ramp (depth / scene->overview.unit, 0, PLAIN_DEPTH);
          const float left = scene->trimap ? 0
                             : inside      ? SUBJECT_TRUST
                                           : plainness * plainness;

          trust *= 1 - under_hair (revision, x, y) * (1 - left);
        }
      *gf_pixel (&weight, inside, x, y) = trust * *gf_pixel (&opacity, 0, x, y);
      *gf_pixel (&weight, !inside, x, y) = 0;
    }
  return weight;
}

static void
believe_pixel (const Revision *revision, const GfImage *belief, int x, int y)
{
  const GfScene *scene = revision->scene;
  const float draft = *gf_pixel (&revision->draft, 0, x, y);
  const float depth = *gf_pixel (&revision->depth, 0, x, y);
  const float painted = under_hair (revision, x, y);
  const bool is_soft = fabsf (draft - 0.5F) < 0.49F;
  float odds = is_soft ? 1.5F * gf_log_odds (draft, 0.02F)
                       : depth / width_at (revision, x, y);
  bool is_beside = false;

  for (int brush = 0; brush < GF_BRUSHES; brush++)
    is_beside |= *gf_pixel (&revision->distances[brush], 0, x, y) < SOLVED;

  if (!is_beside || is_given (scene, x, y)
      || (fabsf (odds) > 6 && painted == 0))
    {
      gf_know (belief, x, y, draft > 0.5F);
      return;
    }

  const float wide = depth / (PAINTED_WIDTH * scene->overview.unit);
  const float loose = MOST_ODDS * wide / (MOST_ODDS + fabsf (wide))
                      + (scene->trimap ? 0 : 0.2F * gf_log_odds (draft, 0.05F));
  const float hairiness = hairiness_at (revision, x, y);

  odds = fabsf (odds) < 8 ? odds : copysignf (8, odds);
  gf_believe (belief, x, y, odds + painted * (loose - odds),
              0.3F + 1.5F * (hairiness + painted * (1 - hairiness)));
}

static GfEstimate
solve_reduced (GfTask *task, const Revision *revision, GfRect rect)
{
  const GfOverview *whole = &revision->scene->overview;
  const GfImage photo = gf_image_crop (&whole->photo, revision->draft.rect);
  const GfImage weight = weigh_samples (task, revision);
  const GfImage guess = gf_image_new (task, rect, 2, false);
  GfEstimate estimate
      = { .overview = *whole,
          .belief = gf_image_new (task, rect, GF_BELIEF_CHANNELS, false),
          .alpha = gf_image_new (task, rect, 1, false) };
  const GfImage *part = &estimate.overview.photo;

  estimate.overview.photo = gf_image_crop (&photo, rect);
  GF_FOR_PIXELS (x, y, rect)
    believe_pixel (revision, &estimate.belief, x, y);

  estimate.mixture = gf_mixture_new (task, whole->extent, &photo, &weight,
                                     &estimate.belief, 1);
  gf_image_fill (&guess, 0);
  gf_mixture_guess (task, estimate.mixture, whole->extent, part,
                    &estimate.belief, &guess);
  GF_FOR_PIXELS (x, y, rect)
    {
      float *mean = gf_pixel (&guess, 0, x, y);
      const float doubt
          = under_hair (revision, x, y)
            * gf_ramp (*gf_pixel (&guess, 1, x, y), SOME_DOUBT, FULL_DOUBT);

      *gf_pixel (&guess, 1, x, y)
          *= 1 + HAIR_SLACK * under_hair (revision, x, y);
      if (!revision->scene->trimap)
        *mean += doubt * (*gf_pixel (&revision->draft, 0, x, y) - *mean);
    }
  gf_smooth_guess (task, part, &estimate.belief, &guess, STEPS,
                   &estimate.alpha);
  return estimate;
}

/* How far the matte goes down, and up, towards the solution, at full size. */
static GfImage
find_shares (GfTask *task, const Revision *revision, GfRect rect)
{
  const GfOverview *overview = &revision->scene->overview;
  const GfResizing up = gf_enlargement (overview);
  const GfImage reduced
      = gf_image_new (task, gf_resize_support (&up, rect), 2, false);
  const GfImage shares = gf_image_new (task, rect, 2, false);
  const GfImage opacity = gf_image_alpha (&overview->photo);

  for (int brush = 0; brush < GF_HAIR; brush++)
    GF_FOR_PIXELS (x, y, reduced.rect)
      {
        const float distance = *gf_pixel (&revision->distances[brush], 0, x, y);
        const float share = gf_coverage (gf_ramp (distance, BESIDE, CLOSE)
                                         + under_hair (revision, x, y));

        *gf_pixel (&reduced, brush, x, y)
            = brush == GF_KEEP && *gf_pixel (&opacity, 0, x, y) == 0 ? 0
                                                                     : share;
      }
  gf_resize (task, &up, &reduced, &shares);
  return shares;
}

/* Gray where α is open, at full size. */
static GfImage
make_trimap (GfTask *task, const GfScene *scene, GfRect rect)
{
  const GfImage trimap = gf_image_new (task, rect, 1, false);

  if (scene->trimap)
    {
      gf_read_into (task, &scene->trimap->source, &trimap);
      GF_FOR_PIXELS (x, y, rect)
        if (gf_sparse_at (scene->hints, x, y) == GF_HINT_HAIR)
          *gf_pixel (&trimap, 0, x, y) = 0.5F;
    }
  else
    gf_image_fill (&trimap, 0.5F);
  gf_obey_hints (scene->hints, &trimap);
  return trimap;
}

void
gf_correct_edge (GfTask *task, const GfScene *scene, const GfSource *photo,
                 const GfImage *claims, const GfImage *matte)
{
  const GfRect rect
      = gf_rect_grow (matte->rect, MARGIN, scene->overview.picture);
  Revision revision = { scene, claims };

  make_draft (task, &revision);

  const GfEstimate estimate
      = solve_reduced (task, &revision, solved_rect (scene, matte->rect));
  const GfImage shares = find_shares (task, &revision, matte->rect);
  const GfImage trimap = make_trimap (task, scene, rect);
  const GfImage solution = gf_image_new (task, rect, 1, false);

  gf_image_copy (&trimap, &solution);
  gf_estimate_enlarge_part (task, &estimate, photo, &solution);
  GF_FOR_PIXELS (x, y, matte->rect)
    if (gf_is_unknown (*gf_pixel (&trimap, 0, x, y)))
      {
        float *alpha = gf_pixel (matte, 0, x, y);
        const float solved = *gf_pixel (&solution, 0, x, y);
        const float share = *gf_pixel (&shares, solved > *alpha, x, y);

        *alpha = share > 1 - GF_ROUNDING ? solved
                                         : *alpha + share * (solved - *alpha);
      }
}
