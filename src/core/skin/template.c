/* A drawing of a face. Places on it are in units of the distance between the
 * eyes, across and down from between them.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/skin/template.h"

#include <math.h>

#include "core/coverage.h"
#include "core/skin/features.h"

/* Contrast and slopes below these are noise. */
#define LEAST_CONTRAST 0.04F
#define LEAST_SLOPE 0.01F
#define LEAST_VARIANCE 0.003F

/* What a gray picture's pixels count as, having no color to go by. */
#define SKIN_OF_GRAY 0.9F

#define USUAL_WARMTH 0.07
#define TRUST_IN_CAST 0.7F

enum
{
  DARK,
  ACROSS,
  DOWN,
  SUNGLASSES,
  DRAWINGS,

  SIDE = 2 * GF_TEMPLATE_REACH + 1,

  /* At twice a level's size, a square of this radius covers an eye. */
  EYE_RADIUS = 2,
};

/* Places that are looked at singly. Those from LEFT_CHEEK on are bare skin. */
enum
{
  LEFT_EYE,
  RIGHT_EYE,
  LEFT_LIP,
  RIGHT_LIP,
  LEFT_CHEEK,
  RIGHT_CHEEK,
  NOSE,
  FOREHEAD,
  CHIN,
  PROBES,
};

/* A Gaussian, and its mirror image. */
typedef struct
{
  int drawing;
  float height, across, down, width, length;
} Blob;

/* clang-format off */
static const Blob blobs[] = {
  { DARK,    1.2F,  0.48F,  0,     0.22F, 0.13F }, /* eyes */
  { DARK,    0.5F,  0.5F,  -0.34F, 0.27F, 0.1F  }, /* brows */
  { DARK,   -0.4F,  0.6F,   0.42F, 0.22F, 0.2F  }, /* cheeks */
  { DARK,   -0.4F,  0,      0.1F,  0.14F, 0.35F }, /* nose */
  { DARK,    0.6F,  0.1F,   0.68F, 0.17F, 0.1F  }, /* nostrils */
  { DARK,    0.9F,  0.15F,  1.05F, 0.25F, 0.13F }, /* mouth */
  { ACROSS,  1,     0.55F,  0.02F, 0.24F, 0.17F }, /* lids */
  { ACROSS,  0.7F,  0.5F,  -0.36F, 0.27F, 0.13F }, /* brows */
  { ACROSS,  0.6F,  0,      0.68F, 0.22F, 0.12F }, /* nostrils */
  { ACROSS,  0.9F,  0.1F,   1.05F, 0.28F, 0.16F }, /* lips */
  { DOWN,    0.9F,  0.4F,  -0.02F, 0.35F, 0.15F }, /* irises */
  { DOWN,    0.6F,  0.2F,   0.55F, 0.15F, 0.22F }, /* the nose's wings */
  { DOWN,    0.5F,  0.45F,  1.05F, 0.2F,  0.2F  }, /* the mouth's corners */
  { DOWN,    0.9F,  1,      0.35F, 0.2F,  9     }, /* outline */
  { SUNGLASSES, 1,  0.55F,  0,     0.35F, 0.24F }, /* lenses */
};
/* clang-format on */

static const float probes[PROBES][2] = {
  [LEFT_EYE] = { -0.5F, 0 },
  [RIGHT_EYE] = { 0.5F, 0 },
  [LEFT_LIP] = { -0.15F, 1.08F },
  [RIGHT_LIP] = { 0.15F, 1.08F },
  [LEFT_CHEEK] = { -0.55F, 0.45F },
  [RIGHT_CHEEK] = { 0.55F, 0.45F },
  [NOSE] = { 0, 0.2F },
  [FOREHEAD] = { 0, -0.55F },
  [CHIN] = { 0, 1.45F },
};

typedef struct
{
  float logs[3], tensor[3];
  float dark;        /* from 0 to 1: a hollow's depth against those around it */
  float slope, busy; /* its own slope, and that around it */
  float skin;
} Pixel;

/* It has a margin of the template's reach, which repeats its rim. */
struct GfFaceLevel
{
  const Pixel *origin;
  int stride;
};

typedef struct
{
  int offset;
  float weight, drawn[DRAWINGS];
} Tap;

struct GfFaceTemplate
{
  const GfFaceLevel *level;
  float sine, cosine;
  int probes[PROBES];
  Tap face[SIDE * SIDE], ring[SIDE * SIDE];
  int face_count, ring_count;
};

/* The light's color, if the scene is as warm as most. */
static void
find_cast (const GfImage *logs, float cast[3])
{
  for (int c = GF_REDNESS; c <= GF_YELLOWNESS; c++)
    {
      double sum = 0;

      GF_FOR_PIXELS (x, y, logs->rect)
        sum += *gf_pixel (logs, c, x, y);
      cast[c] = sum / logs->rect.width / logs->rect.height - USUAL_WARMTH;
    }
}

static float
skin_of (const float *logs, const float *color, const float *cast)
{
  if (!color)
    return fmaxf (
        gf_usual_skin (logs[GF_REDNESS], logs[GF_YELLOWNESS]),
        TRUST_IN_CAST
            * gf_usual_skin (logs[GF_REDNESS] - cast[GF_REDNESS],
                             logs[GF_YELLOWNESS] - cast[GF_YELLOWNESS]));
  return gf_ramp (hypotf (logs[GF_REDNESS] - color[GF_REDNESS],
                          logs[GF_YELLOWNESS] - color[GF_YELLOWNESS]),
                  0.25F, 0.1F);
}

/* Slopes are taken at twice the level's size, where lids and lips show. Dark is
 * a hollow: against a mean, an eye would look light under a black hat. */
const GfFaceLevel *
gf_face_level (GfTask *task, const GfImage *logs, const float *color,
               double scale, GfRect *rect)
{
  const GfImage twice
      = gf_reduced (task, gf_image_source (task, logs), 2 * scale);
  const GfImage slopes = gf_structure_tensor (task, &twice);
  const GfImage colors = gf_reduced (task, gf_image_source (task, &twice), 0.5);
  const GfImage tensor
      = gf_reduced (task, gf_image_source (task, &slopes), 0.5);
  const GfImage hollows = gf_hollows (task, &twice, EYE_RADIUS);
  const GfImage dark = gf_reduced (task, gf_image_source (task, &hollows), 0.5);
  const GfImage activity = gf_image_new (task, colors.rect, 2, false);
  const bool has_color = !gf_logs_are_gray (&colors);
  float cast[3];

  find_cast (&colors, cast);
  *rect = colors.rect;
  GF_FOR_PIXELS (x, y, *rect)
    {
      *gf_pixel (&activity, 0, x, y) = *gf_pixel (&dark, 0, x, y);
      *gf_pixel (&activity, 1, x, y) = sqrtf (
          *gf_pixel (&tensor, GF_XX, x, y) + *gf_pixel (&tensor, GF_YY, x, y));
    }

  const GfImage around = gf_gaussian_mean (task, &activity, 3);
  const GfRect padded = { -GF_TEMPLATE_REACH, -GF_TEMPLATE_REACH,
                          rect->width + SIDE - 1, rect->height + SIDE - 1 };
  Pixel *pixel
      = gf_alloc (task, (size_t) padded.width * padded.height, sizeof *pixel);
  GfFaceLevel *level = gf_alloc (task, 1, sizeof *level);

  *level = (GfFaceLevel) {
    pixel + (ptrdiff_t) GF_TEMPLATE_REACH * (padded.width + 1), padded.width
  };
  GF_FOR_PIXELS (column, row, padded)
    {
      const int x = gf_clamp (column, 0, rect->width - 1);
      const int y = gf_clamp (row, 0, rect->height - 1);

      for (int c = 0; c < 3; c++)
        {
          pixel->logs[c] = *gf_pixel (&colors, c, x, y);
          pixel->tensor[c] = *gf_pixel (&tensor, c, x, y);
        }
      pixel->dark = *gf_pixel (&dark, 0, x, y)
                    / (*gf_pixel (&dark, 0, x, y) + *gf_pixel (&around, 0, x, y)
                       + LEAST_CONTRAST);
      pixel->slope = *gf_pixel (&activity, 1, x, y);
      pixel->busy = *gf_pixel (&around, 1, x, y) + LEAST_SLOPE;
      pixel->skin
          = has_color ? skin_of (pixel->logs, color, cast) : SKIN_OF_GRAY;
      pixel++;
    }
  return level;
}

static void
draw (Tap *tap, float across, float down)
{
  for (size_t i = 0; i < sizeof blobs / sizeof *blobs; i++)
    {
      const Blob *blob = &blobs[i];
      const float u = (fabsf (across) - blob->across) / blob->width;
      const float v = (down - blob->down) / blob->length;

      tap->drawn[blob->drawing] += blob->height * expf (-(u * u + v * v) / 2);
    }
}

/* Weights then add up to 1, and each drawing has mean 0 and variance 1. */
static void
normalize (Tap *taps, int count)
{
  float total = 0;

  for (int i = 0; i < count; i++)
    total += taps[i].weight;
  for (int i = 0; i < count; i++)
    taps[i].weight /= total;

  for (int d = 0; d < DRAWINGS; d++)
    {
      float mean = 0, square = 1e-9F;

      for (int i = 0; i < count; i++)
        {
          mean += taps[i].weight * taps[i].drawn[d];
          square += taps[i].weight * taps[i].drawn[d] * taps[i].drawn[d];
        }
      for (int i = 0; i < count; i++)
        taps[i].drawn[d]
            = (taps[i].drawn[d] - mean) / sqrtf (square - mean * mean);
    }
}

const GfFaceTemplate *
gf_face_template (GfTask *task, const GfFaceLevel *level, double turn)
{
  const GfRect square = { -GF_TEMPLATE_REACH, -GF_TEMPLATE_REACH, SIDE, SIDE };
  const float sine = sin (turn), cosine = cos (turn);
  GfFaceTemplate *self = gf_alloc_zeros (task, 1, sizeof *self);

  self->level = level;
  self->sine = sine;
  self->cosine = cosine;
  for (int i = 0; i < PROBES; i++)
    {
      const float across = GF_TEMPLATE_EYES * probes[i][0];
      const float down = GF_TEMPLATE_EYES * (probes[i][1] - GF_TEMPLATE_CENTER);

      self->probes[i]
          = (int) rintf (0.999F * (down * cosine - across * sine))
                * level->stride
            + (int) rintf (0.999F * (down * sine + across * cosine));
    }

  GF_FOR_PIXELS (x, y, square)
    {
      const float across
          = ((float) x * cosine - (float) y * sine) / GF_TEMPLATE_EYES;
      const float down
          = ((float) x * sine + (float) y * cosine) / GF_TEMPLATE_EYES
            + GF_TEMPLATE_CENTER;
      const float radius = hypotf (across, (down - GF_TEMPLATE_CENTER) / 1.2F);

      /* The face ends at the brows, where a hat or a fringe may begin. */
      Tap face = { y * level->stride + x,
                   gf_ramp (radius, 1, 0.75F) * gf_ramp (down, -0.5F, -0.25F) };

      /* The ring is open below, where the neck is. */
      const Tap ring = { face.offset, gf_ramp (radius, 1.05F, 1.25F)
                                          * gf_ramp (radius, 1.6F, 1.45F)
                                          * gf_ramp (down, 1.3F, 1.1F) };

      if (face.weight > 0)
        {
          draw (&face, across, down);
          self->face[self->face_count++] = face;
        }
      if (ring.weight > 0)
        self->ring[self->ring_count++] = ring;
    }
  normalize (self->face, self->face_count);
  normalize (self->ring, self->ring_count);
  return self;
}

/* What a drawing is compared with. Lines count against those around them. */
static inline float
seen (const GfFaceTemplate *self, const Pixel *pixel, int drawing)
{
  if (drawing == DARK)
    return pixel->dark;
  if (drawing == SUNGLASSES)
    return -pixel->logs[GF_LOG_GREEN];

  const float x = drawing == ACROSS ? self->sine : self->cosine;
  const float y = drawing == ACROSS ? self->cosine : -self->sine;
  const float slope = sqrtf (fabsf (x * x * pixel->tensor[GF_XX]
                                    + 2 * x * y * pixel->tensor[GF_XY]
                                    + y * y * pixel->tensor[GF_YY]));

  return slope / (slope + pixel->busy);
}

static inline float
correlation (const GfFaceTemplate *self, const Pixel *center, int drawing)
{
  float mean = 0, square = 0, product = 0;

  for (const Tap *tap = self->face; tap < self->face + self->face_count; tap++)
    {
      const float value = seen (self, center + tap->offset, drawing);

      mean += tap->weight * value;
      square += tap->weight * value * value;
      product += tap->weight * value * tap->drawn[drawing];
    }
  return product / sqrtf (square - mean * mean + LEAST_VARIANCE);
}

static inline float
likeness (const Pixel *pixel, const float color[3])
{
  static const float spreads[3] = { 0.55F, 0.1F, 0.07F };
  float square = 0;

  for (int c = 0; c < 3; c++)
    {
      const float off = (pixel->logs[c] - color[c]) / spreads[c];

      square += off * off;
    }
  return gf_ramp (sqrtf (square), 2, 0.8F);
}

/* A face is of one color, which is skin's unless colored light hides that, and
 * has redder lips. And it ends: nostrils and a mouth look like a small face,
 * but have cheeks all around. */
static float
match_by_color (const GfFaceTemplate *self, const Pixel *center,
                const Pixel *const *at)
{
  float color[3], lips[3], bare = 0, beyond = 0;

  for (int c = 0; c < 3; c++)
    {
      color[c] = (at[LEFT_CHEEK]->logs[c] + at[RIGHT_CHEEK]->logs[c]
                  + at[NOSE]->logs[c])
                 / 3;
      lips[c] = (at[LEFT_LIP]->logs[c] + at[RIGHT_LIP]->logs[c]) / 2 - color[c];
    }
  for (int i = LEFT_CHEEK; i < PROBES; i++)
    bare += (at[i]->skin + likeness (at[i], color)) / (PROBES - LEFT_CHEEK);
  for (const Tap *tap = self->ring; tap < self->ring + self->ring_count; tap++)
    beyond += tap->weight * likeness (center + tap->offset, color);

  return 0.8F * (bare - beyond)
         + 0.4F
               * gf_ramp (lips[GF_REDNESS] - lips[GF_YELLOWNESS], -0.05F,
                          0.08F);
}

static inline bool
has_eyes (const Pixel *const *at)
{
  return at[LEFT_EYE]->dark > at[LEFT_CHEEK]->dark + 0.1F
         && at[RIGHT_EYE]->dark > at[RIGHT_CHEEK]->dark + 0.1F
         && at[LEFT_EYE]->dark + at[RIGHT_EYE]->dark
                > 2 * at[NOSE]->dark + 0.2F;
}

/* From 0 to 1: whether both eyes are far darker than the skin above and below.
 */
static inline float
has_sunglasses (const Pixel *const *at)
{
  const int g = GF_LOG_GREEN;
  const float cheeks = (at[LEFT_CHEEK]->logs[g] + at[RIGHT_CHEEK]->logs[g]) / 2;
  const float depth = fminf (cheeks, at[FOREHEAD]->logs[g])
                      - fmaxf (at[LEFT_EYE]->logs[g], at[RIGHT_EYE]->logs[g]);

  return gf_ramp (depth, 0.25F, 0.6F);
}

float
gf_face_match (const GfFaceTemplate *template, int x, int y)
{
  const Pixel *center
      = template->level->origin + (ptrdiff_t) y * template->level->stride + x;
  const Pixel *at[PROBES];

  for (int i = 0; i < PROBES; i++)
    at[i] = center + template->probes[i];

  /* These rule out most places. */
  const float lenses = has_sunglasses (at);
  const float by_eyes
      = has_eyes (at) ? correlation (template, center, DARK) : 0;
  const float by_lenses
      = lenses > 0 ? lenses * correlation (template, center, SUNGLASSES) : 0;

  if (by_eyes < 0.25F && by_lenses < 0.5F)
    return 0;
  return fmaxf (1.3F * by_eyes + correlation (template, center, ACROSS),
                1.4F * by_lenses)
         + correlation (template, center, DOWN)
         + 0.5F
               * gf_ramp (at[LEFT_LIP]->slope + at[RIGHT_LIP]->slope, 0.02F,
                          0.2F)
         + match_by_color (template, center, at);
}
