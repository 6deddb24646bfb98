/* Tasks: scratch memory, threads and early exits.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/task.h"

#include <assert.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/arena.h"
#include "core/rect.h"

enum
{
  MAX_THREADS = 64,
  MESSAGE_SIZE = 1024,

  /* Whatever takes this many bytes is about to spend time on them. */
  WORTH_A_CHECKPOINT = 1 << 20,
};

typedef struct Team Team;

struct GfTask
{
  Team *team;
  GfArena arena;
  jmp_buf escape;
};

/* The task that the host holds, and those of the threads it works with. */
struct Team
{
  GfTask leader;
  GfTask workers[MAX_THREADS];
  GfHost host;
  GfBudget budget;
  atomic_int status;
  char message[MESSAGE_SIZE];
};

typedef struct
{
  Team *team;
  GfItemFunc func;
  void *data;
  int count;
  atomic_int next;
} Queue;

GfTask *
gf_task_new (const GfHost *host)
{
  Team *team = calloc (1, sizeof *team);

  if (!team)
    abort ();

  team->host = *host;
  team->host.threads
      = host->distribute ? gf_clamp (host->threads, 1, MAX_THREADS) : 1;
  team->budget.limit = host->memory_limit;
  team->leader = (GfTask) { .team = team, .arena.budget = &team->budget };
  for (int i = 0; i < team->host.threads; i++)
    team->workers[i] = team->leader;

  return &team->leader;
}

void
gf_task_trim (GfTask *task)
{
  gf_arena_trim (&task->arena);
  for (int i = 0; i < task->team->host.threads; i++)
    gf_arena_clear (&task->team->workers[i].arena);
}

void
gf_task_free (GfTask *task)
{
  if (!task)
    return;

  gf_task_trim (task);
  gf_arena_clear (&task->arena);
  free (task->team);
}

GfStatus
gf_task_run (GfTask *task, GfTaskFunc func, void *data)
{
  gf_release (task, 0);
  return gf_task_resume (task, func, data);
}

GfStatus
gf_task_resume (GfTask *task, GfTaskFunc func, void *data)
{
  task->team->status = GF_STATUS_OK;

  if (setjmp (task->escape) == 0)
    func (task, data);

  return (GfStatus) task->team->status;
}

const char *
gf_task_message (const GfTask *task)
{
  return task->team->message;
}

size_t
gf_task_peak_memory (const GfTask *task)
{
  return task->team->budget.peak;
}

/* Returns whether this is the run's first failure, which is the one kept. */
static bool
record_failure (GfTask *task, GfStatus status)
{
  int expected = GF_STATUS_OK;

  return atomic_compare_exchange_strong (&task->team->status, &expected,
                                         (int) status);
}

void
gf_checkpoint (GfTask *task)
{
  const GfHost *host = &task->team->host;

  if (host->poll && !host->poll (host->poll_data))
    record_failure (task, GF_STATUS_CANCELLED);
  if (task->team->status != GF_STATUS_OK)
    longjmp (task->escape, 1);
}

void
gf_refuse (GfTask *task, const char *format, ...)
{
  if (record_failure (task, GF_STATUS_REFUSED))
    {
      va_list arguments;

      va_start (arguments, format);
      vsnprintf (task->team->message, MESSAGE_SIZE, format, arguments);
      va_end (arguments);
    }
  longjmp (task->escape, 1);
}

void *
gf_alloc (GfTask *task, size_t count, size_t size)
{
  size_t bytes = 0;
  void *memory = __builtin_mul_overflow (count, size, &bytes)
                     ? NULL
                     : gf_arena_take (&task->arena, bytes);

  if (!memory)
    {
      record_failure (task, GF_STATUS_OUT_OF_MEMORY);
      longjmp (task->escape, 1);
    }
  if (bytes >= WORTH_A_CHECKPOINT)
    gf_checkpoint (task);
  return memory;
}

void *
gf_alloc_zeros (GfTask *task, size_t count, size_t size)
{
  char *memory = gf_alloc (task, count, size);
  size_t left = count * size + GF_ARENA_OVERHANG;

  for (; left > WORTH_A_CHECKPOINT; left -= WORTH_A_CHECKPOINT)
    {
      memset (memory + left - WORTH_A_CHECKPOINT, 0, WORTH_A_CHECKPOINT);
      gf_checkpoint (task);
    }
  return memset (memory, 0, left);
}

GfMark
gf_mark (const GfTask *task)
{
  return task->arena.used;
}

void
gf_release (GfTask *task, GfMark mark)
{
  assert (mark <= gf_mark (task));

  gf_arena_release (&task->arena, mark);
}

int
gf_threads (const GfTask *task)
{
  return task == &task->team->leader ? task->team->host.threads : 1;
}

static void
drain (GfTask *task, Queue *queue)
{
  const GfMark mark = gf_mark (task);

  for (int item = queue->next++; item < queue->count; item = queue->next++)
    {
      gf_checkpoint (task);
      queue->func (task, item, queue->data);
      gf_release (task, mark);
    }
}

static void
drain_on_thread (int index, int count, void *data)
{
  Queue *queue = data;
  GfTask *worker = &queue->team->workers[index];

  gf_release (worker, 0);
  if (setjmp (worker->escape) == 0)
    drain (worker, queue);
}

void
gf_parallel (GfTask *task, int count, GfItemFunc func, void *data)
{
  const int threads = gf_min (count, gf_threads (task));
  Queue queue = { task->team, func, data, count, 0 };

  if (threads > 1)
    {
      task->team->host.distribute (threads, drain_on_thread, &queue);
      gf_checkpoint (task);
    }
  else
    drain (task, &queue);
}
