/* A task is one thread's share of a computation: its memory, its way to other
 * threads, and its way out.
 *
 * When memory runs out, the user cancels or a tool refuses its input, control
 * jumps straight back to gf_task_run(), as it does in libpng. All scratch
 * memory belongs to the task, so nothing leaks and the mathematics needs no
 * error paths. The price is one rule: hold no lock and own no other resource
 * across a call that takes a task.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum
{
  GF_STATUS_OK,
  GF_STATUS_CANCELLED,
  GF_STATUS_OUT_OF_MEMORY,
  GF_STATUS_REFUSED,
} GfStatus;

typedef void (*GfShareFunc) (int index, int count, void *data);

/* What the program around the core provides. All zeros is a valid host, with
 * one thread and no limits. */
typedef struct
{
  int threads;

  /* Calls `func` on up to `count` threads and waits. This is the signature
   * of gegl_parallel_distribute(). */
  void (*distribute) (int count, GfShareFunc func, void *data);

  /* Called often, from any thread. Returning false cancels the work. */
  bool (*poll) (void *poll_data);
  void *poll_data;

  /* The most scratch memory that all of the process's tasks may hold, or 0 for
   * no limit. */
  size_t memory_limit;
} GfHost;

typedef struct GfTask GfTask;

typedef void (*GfTaskFunc) (GfTask *task, void *data);
typedef void (*GfItemFunc) (GfTask *task, int item, void *data);

/* A task keeps its memory between runs, because fresh pages are slow. */
GfTask *gf_task_new (const GfHost *host);
void gf_task_free (GfTask *task);

/* Runs `func`. What it allocates and does not release stays valid until the
 * next run, or until the task is freed. */
GfStatus gf_task_run (GfTask *task, GfTaskFunc func, void *data);

/* The same, but what earlier runs allocated stays valid too. */
GfStatus gf_task_resume (GfTask *task, GfTaskFunc func, void *data);

/* Gives released memory back to the system. */
void gf_task_trim (GfTask *task);

/* Why the last run ended with GF_STATUS_REFUSED. */
const char *gf_task_message (const GfTask *task);

/* The most scratch memory held at once so far, in bytes. */
size_t gf_task_peak_memory (const GfTask *task);

/* Memory aligned to 64 bytes, and followed by 64 spare bytes, so that a vector
 * may hang over the end. Never NULL. */
void *gf_alloc (GfTask *task, size_t count, size_t size);
void *gf_alloc_zeros (GfTask *task, size_t count, size_t size);

/* Releasing a mark frees all that was allocated since it was taken. */
typedef size_t GfMark;

GfMark gf_mark (const GfTask *task);
void gf_release (GfTask *task, GfMark mark);

/* How many threads gf_parallel() would use: 1 inside another gf_parallel(). */
int gf_threads (const GfTask *task);

/* Calls `func` for items 0 to count - 1, spread over the host's threads. What
 * an item allocates is released when it returns. */
void gf_parallel (GfTask *task, int count, GfItemFunc func, void *data);

/* Leaves the run if it was cancelled or another thread has failed. */
void gf_checkpoint (GfTask *task);

/* Leaves the run, with a message that names the cause and the way out. */
_Noreturn void gf_refuse (GfTask *task, const char *format, ...)
    __attribute__ ((format (printf, 2, 3)));
