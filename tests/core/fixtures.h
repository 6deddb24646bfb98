/* Threads, seeded pictures and comparisons for the tests in C.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* A task on POSIX threads, which ThreadSanitizer understands. */
GfTask *task_with_threads (int threads);

/* The same numbers on every system: from `low` to `high`, both included. */
int random_int (int low, int high);

/* Blocks of random colors under a little noise, with random alpha if any. */
GfImage random_image (GfTask *task, GfRect rect, int channels, bool has_alpha);

/* Over the visible pixels of `a`. Infinite if either has a NaN there. */
double largest_difference (const GfImage *a, const GfImage *b);
