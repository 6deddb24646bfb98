/* Threads, seeded pictures and comparisons for the tests in C.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "fixtures.h"

#include <math.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>

enum
{
  MOST_THREADS = 16,
  BLOCK = 9,
};

typedef struct
{
  pthread_t thread;
  GfShareFunc func;
  int index, count;
  void *data;
} Share;

static void *
run_share (void *data)
{
  const Share *share = data;

  share->func (share->index, share->count, share->data);
  return NULL;
}

static void
distribute (int count, GfShareFunc func, void *data)
{
  Share shares[MOST_THREADS];

  for (int i = 0; i < count; i++)
    {
      shares[i]
          = (Share) { .func = func, .index = i, .count = count, .data = data };
      if (pthread_create (&shares[i].thread, NULL, run_share, &shares[i]) != 0)
        abort ();
    }
  for (int i = 0; i < count; i++)
    pthread_join (shares[i].thread, NULL);
}

GfTask *
task_with_threads (int threads)
{
  return gf_task_new (&(GfHost) { .threads = gf_min (threads, MOST_THREADS),
                                  .distribute = distribute });
}

static uint32_t
scramble (uint32_t n)
{
  for (int round = 0; round < 3; round++)
    n = (n ^ n >> 15) * 2654435761U + 1;
  return n >> 8;
}

int
random_int (int low, int high)
{
  static uint32_t counter;

  return low + (int) (scramble (counter++) % (uint32_t) (high - low + 1));
}

GfImage
random_image (GfTask *task, GfRect rect, int channels, bool has_alpha)
{
  const GfImage image = gf_image_new (task, rect, channels, has_alpha);

  for (int c = 0; c < channels + has_alpha; c++)
    {
      const int seed = random_int (0, 1 << 20);

      for (int y = 0; y < rect.height; y++)
        for (int x = 0; x < rect.width; x++)
          {
            const uint32_t block
                = scramble (seed + y / BLOCK * 4096 + x / BLOCK);

            *gf_pixel (&image, c, rect.x + x, rect.y + y)
                = c < channels ? (block % 200 + random_int (0, 20)) / 220.0F
                               : fminf (block % 5 / 2.0F, 1);
          }
    }
  return image;
}

double
largest_difference (const GfImage *a, const GfImage *b)
{
  const GfRect rect = a->rect;
  double largest = 0;

  for (int c = 0; c < a->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      for (int x = 0; x < rect.width; x++)
        {
          const float difference
              = gf_row (a, c, y)[x] - *gf_pixel (b, c, rect.x + x, y);

          if (!a->alpha || gf_alpha_row (a, y)[x] > 0)
            largest = isnan (difference) ? INFINITY
                                         : fmax (largest, fabsf (difference));
        }
  return largest;
}
