/* One thread's scratch memory: a stack of blocks that are kept for reuse when
 * they are released.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stdatomic.h>
#include <stddef.h>

enum
{
  GF_ARENA_OVERHANG = 64
};

/* Bytes held by all the arenas of one computation. */
typedef struct
{
  size_t limit; /* on all computations together; 0 for none */
  atomic_size_t held, peak;
} GfBudget;

typedef struct
{
  GfBudget *budget;
  struct GfBlock *blocks; /* the first `used` are live, the rest spare */
  size_t used, count, capacity;
} GfArena;

/* NULL if the system or the budget has no more. */
void *gf_arena_take (GfArena *arena, size_t bytes);

/* All the bytes that this process has ever taken, as a measure of its work. */
size_t gf_arena_turnover (void);

/* Makes all but the first `used` blocks spare. */
void gf_arena_release (GfArena *arena, size_t used);

/* These free the spare blocks, and all blocks. */
void gf_arena_trim (GfArena *arena);
void gf_arena_clear (GfArena *arena);
