/* One thread's scratch memory.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void) (start), (void) (size))
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void) (start), (void) (size))
#endif

enum
{
  ALIGNMENT = 64,
  PAGE = 4096,
  HUGE_PAGE = 2 << 20,
};

typedef struct GfBlock
{
  char *allocation;
  char *start;
  size_t size;
} Block;

/* Each preview and each live filter has tasks of its own, and all of them draw
 * on the same memory. */
static atomic_size_t held_by_process;

static atomic_size_t turnover;

size_t
gf_arena_turnover (void)
{
  return turnover;
}

static void
give_back (GfBudget *budget, size_t size)
{
  budget->held -= size;
  held_by_process -= size;
}

static void
free_block (GfArena *arena, size_t index)
{
  const Block block = arena->blocks[index];

  arena->blocks[index] = arena->blocks[--arena->count];
  give_back (arena->budget, block.size);
  ASAN_UNPOISON_MEMORY_REGION (block.start, block.size);
  free (block.allocation);
}

/* Where the system has them, they are quicker to get and to look up. */
static void
prefer_huge_pages (char *allocation, size_t size)
{
#ifdef MADV_HUGEPAGE
  const size_t skip = -(uintptr_t) allocation % HUGE_PAGE;

  if (size >= skip + HUGE_PAGE)
    madvise (allocation + skip, (size - skip) / HUGE_PAGE * HUGE_PAGE,
             MADV_HUGEPAGE);
#endif
}

static bool
add_block (GfArena *arena, size_t size)
{
  GfBudget *budget = arena->budget;

  /* Large allocations all start at the same place in a page, where their rows
   * would compete for the same cache sets. */
  const size_t stagger = size > PAGE ? arena->count * 5 * ALIGNMENT % PAGE : 0;

  if (arena->count == arena->capacity)
    {
      const size_t capacity = 2 * arena->capacity + 32;
      Block *blocks = realloc (arena->blocks, capacity * sizeof *blocks);

      if (!blocks)
        return false;
      arena->blocks = blocks;
      arena->capacity = capacity;
    }

  const size_t held = budget->held += size;
  const size_t held_by_all = held_by_process += size;
  char *allocation = budget->limit && held_by_all > budget->limit
                         ? NULL
                         : malloc (size + stagger + ALIGNMENT);

  if (!allocation)
    {
      give_back (budget, size);
      return false;
    }

  prefer_huge_pages (allocation, size);

  size_t peak = budget->peak;

  while (peak < held
         && !atomic_compare_exchange_weak (&budget->peak, &peak, held))
    ;

  const size_t skip = stagger + -(uintptr_t) allocation % ALIGNMENT;

  arena->blocks[arena->count++]
      = (Block) { allocation, allocation + skip, size };
  return true;
}

/* The smallest spare block that holds `size` without wasting half of itself,
 * or `count` if there is none. */
static size_t
find_spare (const GfArena *arena, size_t size)
{
  size_t best = arena->count;
  size_t best_size = 2 * size + PAGE;

  for (size_t i = arena->used; i < arena->count; i++)
    if (arena->blocks[i].size >= size && arena->blocks[i].size < best_size)
      {
        best = i;
        best_size = arena->blocks[i].size;
      }
  return best;
}

/* Keeps a run of ever larger requests from piling up spare blocks. */
static void
drop_outgrown (GfArena *arena, size_t size)
{
  for (size_t i = arena->used; i < arena->count; i++)
    if (arena->blocks[i].size < size && arena->blocks[i].size >= size / 2)
      {
        free_block (arena, i);
        return;
      }
}

void *
gf_arena_take (GfArena *arena, size_t bytes)
{
  if (bytes > SIZE_MAX / 4)
    return NULL;

  const size_t size = bytes + GF_ARENA_OVERHANG;
  size_t index = find_spare (arena, size);

  if (index == arena->count)
    {
      drop_outgrown (arena, size);
      if (!add_block (arena, size))
        {
          gf_arena_trim (arena);
          if (!add_block (arena, size))
            return NULL;
        }
      index = arena->count - 1;
    }

  const Block block = arena->blocks[index];

  atomic_fetch_add_explicit (&turnover, bytes, memory_order_relaxed);
  arena->blocks[index] = arena->blocks[arena->used];
  arena->blocks[arena->used++] = block;
  ASAN_POISON_MEMORY_REGION (block.start, block.size);
  ASAN_UNPOISON_MEMORY_REGION (block.start, size);
  return block.start;
}

void
gf_arena_release (GfArena *arena, size_t used)
{
  for (size_t i = used; i < arena->used; i++)
    ASAN_POISON_MEMORY_REGION (arena->blocks[i].start, arena->blocks[i].size);
  arena->used = used;
}

void
gf_arena_trim (GfArena *arena)
{
  while (arena->count > arena->used)
    free_block (arena, arena->count - 1);
}

void
gf_arena_clear (GfArena *arena)
{
  gf_arena_release (arena, 0);
  gf_arena_trim (arena);
  free (arena->blocks);
  *arena = (GfArena) { .budget = arena->budget };
}
