/* Loose strands of hair before a plain backdrop.
 *
 * A single hair moves a pixel's color too little for any palette to notice, and
 * is thinner than the overview's pixels. The backdrop's key sees it. Shadows
 * and vignetting make that wrong by something broad, so only what stands above
 * its opening counts. All of this is linear in the color: the overview finds
 * the model, and it is applied at full size.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/strands.h"

#include "core/erode.h"
#include "core/filter/apply-coefficients.h"
#include "core/slope.h"

/* Distances are in the overview's units. */

/* Half the width of the widest lock that counts as a strand. */
#define WIDEST 5.0F

/* The noise is the least mean height of s within this radius, and this much
 * more. So many times the noise is taken off every strand,
 * and a share of the ground's slope. */
#define NOISE_RADIUS 26.0F
#define LEAST_NOISE 0.003F
#define CORING 1.0F
#define EDGE_CORING 0.7F

/* Strands start to count, and count fully, where their mean height is so many
 * times the noise. */
#define DENSE_FROM 1.5F
#define DENSE_TO 3.0F

/* A share of the backdrop's clutter counts as noise. */
#define TEXTURE_NOISE 0.7F

/* A fainter line than this may be one long hair. A line's height is so many
 * times the mean of its patch. */
#define LEAST_MAST 0.03F
#define MAST_PEAK 3.0F

/* The hairiness at which strands start to count, and count fully. */
#define HAIRY_FROM 0.15F
#define HAIRY_TO 0.5F

/* How far from the outline strands have faded out. */
#define LONGEST 56.0F

/* At full size there is more noise. It is measured over this radius, and so
 * many times that is taken off. */
#define GRAIN_RADIUS 6.0
#define GRAIN_CORING 0.8F

/* Faint strands gain back what the coring took. Strong ones are held to less:
 * the palettes find those that are really opaque. */
#define GAIN 1.35F
#define RESTRAINT 0.6F

typedef struct
{
  const GfEstimate *estimate;
  GfPatches patches;
  float unit;
} Search;

static int
in_pixels (const Search *search, float distance)
{
  return gf_max (1, (int) lroundf (distance * search->unit));
}

/* Patches of the mean height where it is least. */
static GfImage
noise_of (GfTask *task, const Search *search, const GfImage *heights)
{
  GfImage usual
      = gf_blur_patches (task, &search->patches, heights, 4 * search->unit);
  const GfImage weight = gf_image_alpha (heights);
  const GfImage outside = gf_image_new (task, usual.rect, 1, false);

  GF_FOR_PIXELS (x, y, usual.rect)
    *gf_pixel (&outside, 0, x, y) = *gf_pixel (&weight, 0, x, y) > 0.5F;
  usual.alpha = outside.data;

  const GfImage least = gf_erode (
      task, &usual,
      in_pixels (search, NOISE_RADIUS / (float) search->patches.side));
  const GfImage noise
      = gf_blur_patches (task, &search->patches, &least, 6 * search->unit);

  GF_FOR_PIXELS (x, y, noise.rect)
    *gf_pixel (&noise, 0, x, y) += LEAST_NOISE;
  return noise;
}

/* Spreads `reached` from patch to patch, as far as a strand is long. On its way
 * it falls to the least of `passable`. */
static void
spread_through (GfTask *task, const Search *search, const GfImage *passable,
                const GfImage *reached)
{
  for (int step = in_pixels (search, LONGEST / (float) search->patches.side);
       step > 0; step--)
    {
      const GfMark mark = gf_mark (task);
      const GfImage wider = gf_dilate (task, reached, 1);

      GF_FOR_PIXELS (x, y, wider.rect)
        {
          const float most = *gf_pixel (passable, 0, x, y);
          const float next = *gf_pixel (&wider, 0, x, y) < most
                                 ? *gf_pixel (&wider, 0, x, y)
                                 : most;
          float *value = gf_pixel (reached, 0, x, y);

          *value = next > *value ? next : *value;
        }
      gf_release (task, mark);
    }
}

/* A line that comes in from beyond the longest hair is a mast or a twig. Adds
 * the height of those to the noise. */
static void
discount_masts (GfTask *task, const Search *search, const GfImage *offsets,
                const GfImage *heights, const GfImage *noise)
{
  const GfImage masts = gf_image_new (task, heights->rect, 1, false);

  GF_FOR_PIXELS (x, y, masts.rect)
    *gf_pixel (&masts, 0, x, y)
        = *gf_pixel (offsets, 0, x, y) < -LONGEST * search->unit
              ? *gf_pixel (heights, 0, x, y)
              : 0;
  spread_through (task, search, heights, &masts);

  const GfImage wider = gf_dilate (task, &masts, 1);

  GF_FOR_PIXELS (x, y, masts.rect)
    {
      float *value = gf_pixel (noise, 0, x, y);

      *value += MAST_PEAK
                * fmaxf (*gf_pixel (&wider, 0, x, y) - DENSE_FROM * *value
                             - LEAST_MAST,
                         0);
    }
}

/* Patches of how far strands are dense all the way from the subject. */
static GfImage
rooted (GfTask *task, const Search *search, const GfImage *offsets,
        const GfImage *heights, const GfImage *noise)
{
  const GfImage dense = gf_blur_patches (task, &search->patches, heights, 1.5F);
  const GfImage reached = gf_image_new (task, dense.rect, 1, false);

  GF_FOR_PIXELS (x, y, dense.rect)
    {
      float *value = gf_pixel (&dense, 0, x, y);

      *value
          = gf_ramp (*value / *gf_pixel (noise, 0, x, y), DENSE_FROM, DENSE_TO);
      *gf_pixel (&reached, 0, x, y)
          = *gf_pixel (offsets, 0, x, y) > (float) -search->patches.side;
    }

  const GfImage passable = gf_dilate (task, &dense, 1);

  spread_through (task, search, &passable, &reached);
  return reached;
}

/* How high s stands above its ground, in patches of the background. */
static GfImage
heights_of (GfTask *task, const Search *search, const GfImage *s,
            const GfImage *ground)
{
  const GfImage height = gf_image_new (task, s->rect, 1, false);
  const GfImage weight = gf_image_new (task, s->rect, 1, false);
  const GfImage visible = gf_image_alpha (s);

  GF_FOR_PIXELS (x, y, s->rect)
    {
      *gf_pixel (&height, 0, x, y)
          = gf_coverage (*gf_pixel (s, 0, x, y) - *gf_pixel (ground, 0, x, y));
      *gf_pixel (&weight, 0, x, y)
          = *gf_pixel (&search->estimate->offsets, 0, x, y) < -1
                ? *gf_pixel (&visible, 0, x, y)
                      * (1 - *gf_pixel (&search->estimate->alpha, 0, x, y))
                : 0;
    }
  return gf_patch_means (task, &search->patches, &height, &weight);
}

void
gf_key_strands (GfTask *task, const GfEstimate *estimate,
                const GfBackdrop *backdrop)
{
  const GfMark mark = gf_mark (task);
  const Search search
      = { estimate, backdrop->patches, estimate->overview->unit };
  GfImage s = backdrop->departure;

  s.alpha = estimate->overview->photo.alpha;

  const GfImage opened = gf_opening (task, &s, in_pixels (&search, WIDEST));
  const GfImage ground = gf_means (task, &opened, NULL, GF_WINDOW_BOX, 1);
  const GfImage heights = heights_of (task, &search, &s, &ground);
  const GfImage offsets
      = gf_patch_means (task, &search.patches, &estimate->offsets, NULL);
  const GfImage coarse_noise = noise_of (task, &search, &heights);

  GF_FOR_PIXELS (x, y, search.patches.rect)
    *gf_pixel (&coarse_noise, 0, x, y)
        += TEXTURE_NOISE * *gf_pixel (&backdrop->clutter, 0, x, y);
  discount_masts (task, &search, &offsets, &heights, &coarse_noise);

  const GfImage coarse_share
      = rooted (task, &search, &offsets, &heights, &coarse_noise);

  GF_FOR_PIXELS (x, y, search.patches.rect)
    *gf_pixel (&coarse_share, 0, x, y)
        *= gf_plainness (*gf_pixel (&backdrop->clutter, 0, x, y));

  const GfImage noise
      = gf_enlarge_patches (task, &search.patches, &coarse_noise);
  const GfImage shares
      = gf_enlarge_patches (task, &search.patches, &coarse_share);

  GF_FOR_PIXELS (x, y, s.rect)
    {
      const float distance = -*gf_pixel (&estimate->offsets, 0, x, y);
      const float share
          = !gf_is_unknown (*gf_pixel (&estimate->belief->limits, 0, x, y))
                ? 0
                : GAIN * *gf_pixel (&shares, 0, x, y) * gf_ramp (distance, 0, 3)
                      * fmaxf (gf_ramp (distance / search.unit, LONGEST,
                                        0.7F * LONGEST),
                               *gf_pixel (&estimate->belief->openness, 0, x, y))
                      * gf_ramp (
                          *gf_pixel (&estimate->hairiness, GF_HAIR, x, y),
                          HAIRY_FROM, HAIRY_TO);

      /* An edge in the ground is sharper at full size, and would show. */
      if (share > 0)
        *gf_pixel (&backdrop->key, GF_KEY_OFFSET, x, y)
            -= *gf_pixel (&ground, 0, x, y)
               + CORING * *gf_pixel (&noise, 0, x, y)
               + EDGE_CORING * gf_slope_at (&ground, x, y);
      for (int c = 0; c < GF_KEY_CHANNELS; c++)
        *gf_pixel (&backdrop->key, c, x, y) *= share;
    }
  gf_release (task, mark);
}

bool
gf_has_strands (const GfOverview *overview, const GfImage *key, GfRect rect)
{
  const GfResizing up = gf_enlargement (overview);
  const GfRect cells = gf_resize_support (&up, rect);

  if (key->data)
    GF_FOR_PIXELS (x, y, cells)
      if (*gf_pixel (key, GF_KEY_OFFSET, x, y) != 0)
        return true;
  return false;
}

/* A strand is smooth along its length, and noise in no direction. */
static float
grain_at (const GfImage *strands, int x, int y)
{
  const GfSteps to = gf_steps_at (strands, x, y, 2);
  const ptrdiff_t ends[][2] = GF_LINES_THROUGH (to);
  const float *p = gf_pixel (strands, 0, x, y);
  float least = INFINITY;

  for (int way = 0; way < 4; way++)
    {
      const float bend = fabsf (p[ends[way][0]] + p[ends[way][1]] - 2 * *p);

      least = bend < least ? bend : least;
    }
  return least;
}

GfImage
gf_strands (GfTask *task, const GfOverview *overview, const GfImage *key,
            const GfImage *photo)
{
  const GfResizing up = gf_enlargement (overview);
  const GfImage strands = gf_image_new (task, photo->rect, 1, false);
  const GfImage grain = gf_image_new (task, photo->rect, 1, false);

  gf_apply_coefficients (task, key, up.from, photo, up.to, &strands);
  GF_FOR_PIXELS (x, y, photo->rect)
    *gf_pixel (&grain, 0, x, y) = grain_at (&strands, x, y);

  const GfImage usual
      = gf_means (task, &grain, NULL, GF_WINDOW_BOX, GRAIN_RADIUS);

  GF_FOR_PIXELS (x, y, photo->rect)
    {
      float *value = gf_pixel (&strands, 0, x, y);
      const float found
          = gf_coverage (*value - GRAIN_CORING * *gf_pixel (&usual, 0, x, y));

      *value = found / (1 + RESTRAINT * found);
    }
  return strands;
}
