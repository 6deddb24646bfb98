/* The core alone: every instruction set against the plain twin, and tasks.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <math.h>
#include <stdio.h>

#include "core/erode.h"
#include "core/isa.h"
#include "fixtures.h"
#include "twin.h"

static int failures;

static void
check (bool holds, const char *claim, int trial)
{
  if (!holds)
    {
      printf ("Wrong on %s, trial %d: %s\n", gf_isa_name (gf_isa ()), trial,
              claim);
      failures++;
    }
}

static GfImage
filtered (GfTask *task, const GfFilter *filter, const GfImage *input,
          const GfImage *guide, GfRect area)
{
  const GfImage output
      = gf_image_new (task, area, input->channels, input->alpha != NULL);

  gf_filter_image (task, filter, input, guide, &output);
  return output;
}

static GfRect
random_part (GfRect rect)
{
  const int x = random_int (0, rect.width - 1);
  const int y = random_int (0, rect.height - 1);

  return (GfRect) { rect.x + x, rect.y + y, random_int (1, rect.width - x),
                    random_int (1, rect.height - y) };
}

static void
round_to_bytes (const GfImage *image)
{
  const GfRect rect = image->rect;

  for (int c = 0; c < image->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      for (int x = 0; x < rect.width; x++)
        gf_row (image, c, y)[x] = roundf (gf_row (image, c, y)[x] * 255) / 255;
}

/* The trial's number runs through every shape of the linear model. */
static void
match_the_twin (GfTask *task, void *data)
{
  const int trial = *(int *) data;
  const int inputs = 1 + trial % 3;
  const int guides = trial / 3 % 3 * 2 - 1; /* -1 for none */
  const GfRect rect = { random_int (-9, 9), random_int (-9, 9),
                        random_int (1, 50), random_int (1, 30) };
  const GfFilter filter = { .radius = random_int (1, 5),
                            .epsilon = pow (10, random_int (-6, 0)) };
  const GfImage input = random_image (task, rect, inputs, trial / 9 % 2);
  const GfImage guide
      = guides < 0 && inputs != 2
            ? input
            : random_image (task, rect, guides == 3 ? 3 : 1, false);

  if (trial / 18 % 2)
    {
      round_to_bytes (&input);
      round_to_bytes (&guide);
    }

  const GfImage expected = twin_filter (task, &filter, &input, &guide);

  for (GfIsa isa = GF_ISA_BASELINE; isa <= GF_ISA_AVX512; isa++)
    if (gf_isa_select (isa))
      {
        const GfImage result = filtered (
            task, &filter, &input, guide.data == input.data ? NULL : &guide,
            trial % 2 ? rect : random_part (rect));

        check (largest_difference (&result, &expected) < 1e-5,
               "the filter equals its twin", trial);
      }
}

static void
cut_anywhere (GfTask *task, void *data)
{
  const int trial = *(int *) data;
  const GfRect rect = { 0, 0, random_int (200, 300), random_int (150, 200) };
  const GfFilter filter = { .radius = random_int (1, 40),
                            .epsilon = 1e-3,
                            .subsample = trial % 2 ? random_int (2, 16) : 1,
                            .per_channel = trial % 3 == 0,
                            .window = (GfWindow) (trial / 2 % 2),
                            .form = (GfForm) (trial / 4 % 2) };
  const GfImage input = random_image (task, rect, 3, trial % 5 == 0);

  *gf_pixel (&input, 1, 99, 99) = trial % 4 == 0 ? NAN : 1;
  gf_isa_select (GF_ISA_AVX512);

  const GfImage whole = filtered (task, &filter, &input, NULL, rect);

  gf_isa_select (GF_ISA_BASELINE);

  const GfImage part
      = filtered (task, &filter, &input, NULL, random_part (rect));

  check (largest_difference (&part, &whole) < 1e-5, "a part equals the whole",
         trial);
}

static float
least_around (const GfImage *image, int x, int y, int radius)
{
  const GfRect window
      = gf_rect_grow ((GfRect) { x, y, 1, 1 }, radius, image->rect);
  float least = INFINITY;

  GF_FOR_PIXELS (u, v, window)
    if (!image->alpha || gf_alpha_row (image, v)[u - image->rect.x] > 0)
      least = fminf (least, *gf_pixel (image, 0, u, v));
  return least;
}

static void
erode_plainly (GfTask *task, void *data)
{
  const int radius = *(int *) data;
  const GfRect rect = { -3, 5, random_int (1, 40), random_int (1, 30) };
  const GfImage image = random_image (task, rect, 1, radius % 2);
  bool agrees = true;

  *gf_pixel (&image, 0, rect.x, rect.y) = NAN;

  const GfImage eroded = gf_erode (task, &image, radius);

  GF_FOR_PIXELS (x, y, rect)
    agrees &= *gf_pixel (&eroded, 0, x, y)
              == (image.alpha && gf_alpha_row (&image, y)[x - rect.x] == 0
                      ? 0
                      : least_around (&image, x, y, radius));
  check (agrees, "erosion finds each window's least", radius);
}

static void
fail_in_one_item (GfTask *task, int item, void *data)
{
  gf_alloc (task, 1000, 1);
  if (item == 7 && *(GfStatus *) data == GF_STATUS_REFUSED)
    gf_refuse (task, "item %d", item);
  if (item == 7 && *(GfStatus *) data == GF_STATUS_OUT_OF_MEMORY)
    gf_alloc (task, (size_t) -1 / 2, 4);
}

static void
fail_on_a_thread (GfTask *task, void *data)
{
  gf_parallel (task, 50, fail_in_one_item, data);
}

static bool
cancel (void *data)
{
  return false;
}

static void
take_a_megabyte (GfTask *task, void *data)
{
  gf_alloc (task, 1 << 20, 1);
  gf_checkpoint (task);
}

static void
check_host (GfHost host, GfStatus expected, const char *claim)
{
  GfTask *task = gf_task_new (&host);

  check (gf_task_run (task, take_a_megabyte, NULL) == expected, claim, 0);
  gf_task_free (task);
}

static void
check_shared_limit (void)
{
  const GfHost host = { .memory_limit = 3 << 19 };
  GfTask *first = gf_task_new (&host);

  check (gf_task_run (first, take_a_megabyte, NULL) == GF_STATUS_OK,
         "one task fits the limit", 0);
  check_host (host, GF_STATUS_OUT_OF_MEMORY, "two tasks share the limit");
  gf_task_free (first);
  check_host (host, GF_STATUS_OK, "a freed task leaves its share");
}

int
main (void)
{
  GfTask *task = task_with_threads (4);
  GfStatus statuses[]
      = { GF_STATUS_REFUSED, GF_STATUS_OUT_OF_MEMORY, GF_STATUS_OK };

  for (int i = 0; i < 3; i++)
    check (gf_task_run (task, fail_on_a_thread, &statuses[i]) == statuses[i],
           "a thread's failure ends the run, and no later one", i);
  check_host ((GfHost) { .poll = cancel }, GF_STATUS_CANCELLED,
              "a run cancels");
  check_host ((GfHost) { .memory_limit = 1 << 19 }, GF_STATUS_OUT_OF_MEMORY,
              "the memory limit holds");

  for (int trial = 0; trial < 72; trial++)
    check (gf_task_run (task, match_the_twin, &trial) == GF_STATUS_OK,
           "the filter runs", trial);
  for (int trial = 0; trial < 16; trial++)
    check (gf_task_run (task, cut_anywhere, &trial) == GF_STATUS_OK,
           "the filter runs", trial);
  for (int radius = 0; radius < 24; radius++)
    check (gf_task_run (task, erode_plainly, &radius) == GF_STATUS_OK,
           "erosion runs", radius);

  gf_task_free (task);
  check_shared_limit ();
  return failures > 0;
}
