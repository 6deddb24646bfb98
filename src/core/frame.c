/* Finding a frame, line by line from each side.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/frame.h"

#include <assert.h>
#include <math.h>

#include "core/erode.h"

/* What grain does to a flat color, and what JPEG does beside a strong edge. */
#define TOLERANCE 0.035F
#define RINGING 0.1F

/* The shares of a line that have the frame's color: at least this much of the
 * outermost, this much of one with a caption, and at most this much of the
 * photo's first. */
#define OUTERMOST_SHARE 0.95
#define CAPTION_SHARE 0.65
#define PHOTO_SHARE 0.4

enum
{
  /* A mat may have a line around it, and another inside. */
  MOST_LAYERS = 3,
  LINES_A_READ = 64,
  JPEG_BLOCK = 8,
  SMALLEST_PHOTO = 3 * JPEG_BLOCK,
};

typedef enum
{
  TOP,
  BOTTOM,
  LEFT,
  RIGHT,
  SIDES,
} Side;

typedef struct
{
  float color[4]; /* premultiplied, with alpha last */
  int width;
} Band;

typedef struct
{
  GfSource source;
  const GfSource *whole;
  GfRect rect;
} CroppedSource;

static int
depth_of (GfRect rect, Side side)
{
  return side == TOP || side == BOTTOM ? rect.height : rect.width;
}

/* `count` lines along one side of `rect`, from number `first` inward. */
static GfRect
lines_of (GfRect rect, Side side, int first, int count)
{
  const int start = side == TOP || side == LEFT
                        ? first
                        : depth_of (rect, side) - first - count;

  if (side == TOP || side == BOTTOM)
    return (GfRect) { rect.x, rect.y + start, rect.width, count };
  return (GfRect) { rect.x + start, rect.y, count, rect.height };
}

static GfImage
read_finite (GfTask *task, const GfSource *picture, GfRect rect)
{
  GfImage image = gf_read (task, picture, rect);

  gf_image_drop_bad_pixels (task, &image);
  return image;
}

static void
get_color (const GfImage *image, int x, int y, float *color)
{
  color[3] = image->alpha ? gf_alpha_row (image, y)[x - image->rect.x] : 1;
  for (int c = 0; c < 3; c++)
    color[c] = color[3] * *gf_pixel (image, c % image->channels, x, y);
}

static bool
are_within (const float *first, const float *second, float tolerance)
{
  for (int c = 0; c < 4; c++)
    if (fabsf (first[c] - second[c]) > tolerance)
      return false;
  return true;
}

static bool
are_alike (const float *first, const float *second)
{
  return are_within (first, second, TOLERANCE);
}

static double
share_within (const GfImage *image, GfRect line, const float *wanted,
              float tolerance)
{
  float color[4];
  int count = 0;

  GF_FOR_PIXELS (x, y, line)
    {
      get_color (image, x, y, color);
      count += are_within (color, wanted, tolerance);
    }
  return (double) count / (line.width * line.height);
}

static double
share_of_color (const GfImage *image, GfRect line, const float *wanted)
{
  return share_within (image, line, wanted, TOLERANCE);
}

/* Whether the line is flat. `mean` gets its mean color. */
static bool
find_color (const GfImage *line, float *mean)
{
  double sums[4] = { 0 };
  float color[4];

  GF_FOR_PIXELS (x, y, line->rect)
    {
      get_color (line, x, y, color);
      for (int c = 0; c < 4; c++)
        sums[c] += color[c];
    }
  for (int c = 0; c < 4; c++)
    mean[c] = sums[c] / (line->rect.width * line->rect.height);
  return share_of_color (line, line->rect, mean) >= OUTERMOST_SHARE;
}

/* Its width is 0 if the side is not flat, or if nothing else follows. */
static Band
find_band (GfTask *task, const GfSource *picture, GfRect rect, Side side)
{
  const int depth = depth_of (rect, side);
  const GfImage outermost
      = read_finite (task, picture, lines_of (rect, side, 0, 1));
  Band band = { 0 };
  const bool is_flat = find_color (&outermost, band.color);

  for (int first = 0; is_flat && !band.width && first < depth;
       first += LINES_A_READ)
    {
      const GfMark mark = gf_mark (task);
      const int count = gf_min (LINES_A_READ, depth - first);
      const GfImage lines
          = read_finite (task, picture, lines_of (rect, side, first, count));

      for (int i = first; !band.width && i < first + count; i++)
        if (share_of_color (&lines, lines_of (rect, side, i, 1), band.color)
            < CAPTION_SHARE)
          band.width = i;
      gf_release (task, mark);
      gf_checkpoint (task);
    }
  return band;
}

static GfRect
inside_bands (GfRect rect, const Band *bands)
{
  return (GfRect) { rect.x + bands[LEFT].width, rect.y + bands[TOP].width,
                    rect.width - bands[LEFT].width - bands[RIGHT].width,
                    rect.height - bands[TOP].width - bands[BOTTOM].width };
}

/* How many more lines belong to a band that JPEG's ringing has cut short: those
 * up to a strong edge within one block. */
static int
ringing_lines (GfTask *task, const GfSource *picture, GfRect inside, Side side,
               const Band *band)
{
  const GfImage lines
      = read_finite (task, picture, lines_of (inside, side, 0, JPEG_BLOCK + 1));

  for (int i = 0; i <= JPEG_BLOCK; i++)
    {
      const double share = share_within (&lines, lines_of (inside, side, i, 1),
                                         band->color, RINGING);

      if (share < OUTERMOST_SHARE)
        return share < 1 - OUTERMOST_SHARE ? i : 0;
    }
  return 0;
}

/* A sky or a backdrop fades away, or ends along an outline. A frame ends all at
 * once, but for a line that scaling has blurred. */
static bool
ends_in_an_edge (GfTask *task, const GfSource *picture, GfRect inside,
                 Side side, const Band *band)
{
  const GfImage before = read_finite (
      task, picture, lines_of (inside, side, -gf_min (2, band->width), 1));
  const GfImage after
      = read_finite (task, picture, lines_of (inside, side, 1, 1));

  return share_of_color (&before, before.rect, band->color) >= 0.85
         && share_of_color (&after, after.rect, band->color) <= PHOTO_SHARE;
}

/* A band with no other of its color may be a sky above the sea, or the sea. */
static bool
is_plausible (const Band *bands, GfRect rect, Side side)
{
  static const float blanks[][4] = { { 0 }, { 0, 0, 0, 1 }, { 1, 1, 1, 1 } };
  const Band *band = &bands[side];

  for (Side other = TOP; other < SIDES; other++)
    if (other != side && bands[other].width > 0
        && are_alike (bands[other].color, band->color))
      return true;
  for (int i = 0; i < 3; i++)
    if (are_alike (blanks[i], band->color))
      return true;
  return side != TOP && 4 * band->width < depth_of (rect, side);
}

static GfRect
inside_one_layer (GfTask *task, const GfSource *picture, GfRect rect)
{
  Band found[SIDES], kept[SIDES] = { 0 };

  for (Side side = TOP; side < SIDES; side++)
    found[side] = find_band (task, picture, rect, side);

  const GfRect inside = inside_bands (rect, found);

  if (gf_min (inside.width, inside.height) < SMALLEST_PHOTO)
    return rect;

  for (Side side = TOP; side < SIDES; side++)
    if (found[side].width > 0 && is_plausible (found, rect, side))
      {
        const Band *band = &found[side];
        const int more = ringing_lines (task, picture, inside, side, band);

        if (more > 0 || ends_in_an_edge (task, picture, inside, side, band))
          kept[side].width = band->width + more;
      }
  return inside_bands (rect, kept);
}

GfRect
gf_inside_frame (GfTask *task, const GfSource *picture)
{
  const GfMark mark = gf_mark (task);
  GfRect outside = { 0 }, inside = picture->extent;

  for (int i = 0; i < MOST_LAYERS && !gf_rect_equal (inside, outside); i++)
    {
      outside = inside;
      inside = inside_one_layer (task, picture, outside);
    }
  gf_release (task, mark);
  return inside;
}

GfImage
gf_find_flat (GfTask *task, const GfImage *image, GfFlatness flatness)
{
  const GfImage flat = gf_erode (task, image, flatness.radius);
  const GfImage high = gf_dilate (task, image, flatness.radius);

  GF_FOR_PIXELS (x, y, flat.rect)
    {
      const float most = *gf_pixel (&high, 0, x, y);
      float *value = gf_pixel (&flat, 0, x, y);

      *value = most - *value < 1e-3F && most <= flatness.highest;
    }
  return gf_dilate (task, &flat, flatness.spread);
}

static void
read_cropped (const GfSource *source, GfTask *task, const GfImage *block)
{
  const CroppedSource *self = (const CroppedSource *) source;
  GfImage moved = *block;

  moved.rect.x += self->rect.x;
  moved.rect.y += self->rect.y;
  gf_read_into (task, self->whole, &moved);
}

const GfSource *
gf_cropped_source (GfTask *task, const GfSource *source, GfRect rect)
{
  CroppedSource *self = gf_alloc (task, 1, sizeof *self);

  assert (gf_rect_lies_inside (rect, source->extent));
  *self = (CroppedSource) { *source, source, rect };
  self->source.extent = (GfRect) { 0, 0, rect.width, rect.height };
  self->source.read = read_cropped;
  return &self->source;
}
