/* The paint of a job. A plain stroke is laid over those before it, and any
 * other rubs them out.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/paint.h"

#include <math.h>

#include "core/coverage.h"

/* The width over which a stroke fades, inside its outline. A sharp edge in a
 * photo is about as wide. */
#define RIM 2.0

/* The distances from a stroke's line at which its share is 1 and 0. */
typedef struct
{
  float full, none;
} Profile;

/* Rubbing out reaches a rim further, so that it leaves no ring of a stroke of
 * its own size. In a shrunk job a rim is no narrower than a pixel. */
static Profile
profile_of (const GfNib *nib, int shrink)
{
  const double rim = fmin (RIM, nib->radius);
  const double middle = nib->radius + 0.5 + (nib->is_plain ? -rim : rim) / 2;
  const double width = fmax (rim, shrink);

  return (Profile) { (float) ((middle - width / 2) / shrink),
                     (float) ((middle + width / 2) / shrink) };
}

static GfPoint
point_in_job (const GfPaint *self, GfPoint point)
{
  return (GfPoint) { (point.x - self->origin.x) / self->shrink,
                     (point.y - self->origin.y) / self->shrink };
}

/* Lowers each pixel to its squared distance from the line, within `reach`. */
static void
approach (const GfImage *distances, GfPoint a, GfPoint b, double reach)
{
  const GfRect rect
      = gf_rect_intersect (gf_line_bounds (a, b, reach), distances->rect);
  const GfPoint step = { b.x - a.x, b.y - a.y };
  const double scale = 1 / fmax (step.x * step.x + step.y * step.y, 1e-12);

  GF_FOR_PIXELS (x, y, rect)
    {
      const GfPoint pixel = { x + 0.5 - a.x, y + 0.5 - a.y };
      const double along
          = CLAMP ((pixel.x * step.x + pixel.y * step.y) * scale, 0, 1);
      const float dx = (float) (pixel.x - along * step.x);
      const float dy = (float) (pixel.y - along * step.y);
      float *least = gf_pixel (distances, 0, x, y);

      *least = MIN (*least, dx * dx + dy * dy);
    }
}

/* `block` is premultiplied, and `clear` is how much of each pixel no later
 * stroke has covered. */
static void
lay_under (const GfPaint *self, GfTask *task, const GfStroke *stroke,
           const GfImage *block, const GfImage *clear)
{
  const Profile profile = profile_of (&stroke->nib, self->shrink);
  const GfRect bounds = stroke->bounds;
  const GfRect rect = gf_rect_intersect (
      gf_line_bounds (
          point_in_job (self, (GfPoint) { bounds.x, bounds.y }),
          point_in_job (self, (GfPoint) { bounds.x + bounds.width,
                                          bounds.y + bounds.height }),
          RIM + 1),
      block->rect);

  if (gf_rect_is_empty (rect))
    return;

  const GfMark mark = gf_mark (task);
  const GfImage distances = gf_image_new (task, rect, 1, false);
  const GfImage alpha = gf_image_alpha (block);
  const float value = gf_brush_traits (stroke->nib.brush)->value;

  gf_image_fill (&distances, INFINITY);
  for (int i = 0; i < stroke->count; i++)
    approach (&distances,
              point_in_job (self, stroke->points[gf_max (i - 1, 0)]),
              point_in_job (self, stroke->points[i]), profile.none);

  GF_FOR_PIXELS (x, y, rect)
    {
      const float share = *gf_pixel (clear, 0, x, y)
                          * gf_ramp (sqrtf (*gf_pixel (&distances, 0, x, y)),
                                     profile.none, profile.full);

      *gf_pixel (clear, 0, x, y) -= share;
      if (stroke->nib.is_plain)
        {
          *gf_pixel (block, 0, x, y) += share * value;
          *gf_pixel (&alpha, 0, x, y) += share;
        }
    }
  gf_release (task, mark);
}

static void
read_paint (const GfSource *source, GfTask *task, const GfImage *block)
{
  g_assert (block->alpha);

  const GfPaint *self = (const GfPaint *) source;
  const GfMark mark = gf_mark (task);
  const GfImage clear = gf_image_new (task, block->rect, 1, false);
  const GfImage alpha = gf_image_alpha (block);

  gf_image_fill (block, 0);
  gf_image_fill (&alpha, 0);
  gf_image_fill (&clear, 1);
  for (const GfStroke *stroke = self->strokes; stroke != self->unpainted;
       stroke = stroke->earlier)
    lay_under (self, task, stroke, block, &clear);

  GF_FOR_PIXELS (x, y, block->rect)
    {
      float *opacity = gf_pixel (&alpha, 0, x, y);

      if (*opacity > 0)
        *gf_pixel (block, 0, x, y) /= *opacity;
      *opacity = gf_coverage (*opacity);
    }
  gf_release (task, mark);
}

const GfSource *
gf_paint_init (GfPaint *paint, const GfStroke *strokes, GfRect frame,
               int shrink)
{
  const GfRect extent = { 0, 0, frame.width, frame.height };

  *paint = (GfPaint) { .source = { .extent = gf_rect_shrink (extent, shrink),
                                   .channels = 1,
                                   .has_alpha = true,
                                   .batch_rows = 1,
                                   .read = read_paint },
                       .strokes = strokes,
                       .unpainted = strokes,
                       .origin = { frame.x, frame.y },
                       .shrink = shrink };
  for (; strokes; strokes = strokes->earlier)
    if (strokes->nib.is_plain)
      paint->unpainted = strokes->earlier;
  return paint->unpainted != paint->strokes ? &paint->source : NULL;
}
