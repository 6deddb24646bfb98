/* Running a tool from operands into an outcome, with GIMP's progress bar.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/compute.h"

#include "plug-in/results.h"
#include "tools/memory.h"
#include "tools/run.h"

#define PULSE_INTERVAL (G_USEC_PER_SEC / 5)

/* Guarded by the wire's lock. */
typedef struct
{
  double done, a_pixel;
  gint64 last_sign_of_life;
} Progress;

typedef struct
{
  GfSink sink;
  const GfSink *next;
  Progress *progress;
} CountingSink;

typedef struct
{
  const GfOutcome *outcome;
  GfJob job;
  GfSource *selection;
  GfSink *sinks[GF_N_PARTS];
  Progress progress;
} Computation;

/* A plug-in is given a tile cache as large as GIMP's own, but here it only
 * holds copies of tiles that GIMP can send again. */
static void
limit_tile_cache (void)
{
  const guint64 enough = G_GUINT64_CONSTANT (512) << 20;
  guint64 size = 0;

  g_object_get (gegl_config (), "tile-cache-size", &size, NULL);
  size = MIN (MIN (size, enough), gf_memory_within_reach () / 8);
  g_object_set (gegl_config (), "tile-cache-size", size, NULL);
}

/* Loading GEGL's operations takes longer than filtering a small photo, and the
 * plug-in uses none. */
void
gf_compute_init (void)
{
  g_autofree char *modules = g_strdup (g_getenv ("GEGL_PATH"));

  g_setenv ("GEGL_PATH", "", TRUE);
  gegl_init (NULL, NULL);
  if (modules)
    g_setenv ("GEGL_PATH", modules, TRUE);
  else
    g_unsetenv ("GEGL_PATH");

  limit_tile_cache ();
}

/* Keeps the bar moving while a tool measures. Cancelling needs nothing from
 * here, since GIMP ends the plug-in. */
static bool
pulse (void *data)
{
  Progress *progress = data;

  if (g_mutex_trylock (&gf_wire_lock))
    {
      const gint64 now = g_get_monotonic_time ();

      if (now > progress->last_sign_of_life + PULSE_INTERVAL)
        {
          progress->last_sign_of_life = now;
          gimp_progress_pulse ();
        }
      g_mutex_unlock (&gf_wire_lock);
    }
  return true;
}

static void
write_and_count (const GfSink *sink, GfTask *task, const GfImage *block)
{
  const CountingSink *self = (const CountingSink *) sink;
  Progress *progress = self->progress;

  gf_write (task, self->next, block);

  g_mutex_lock (&gf_wire_lock);
  progress->done += progress->a_pixel * block->rect.width * block->rect.height;
  gimp_progress_update (progress->done);
  g_mutex_unlock (&gf_wire_lock);
}

static const GfSink *
counted (GfTask *task, const GfSink *next, Progress *progress)
{
  CountingSink *self = gf_alloc (task, 1, sizeof *self);

  *self = (CountingSink) { { next->batch_rows, write_and_count },
                           next,
                           progress };
  return &self->sink;
}

/* Progress is counted on one part only. */
static const GfSink *
open_part (GfTask *task, GfPart part, void *data)
{
  Computation *self = data;
  const GfPart leading
      = self->sinks[GF_PART_MATTE] ? GF_PART_MATTE : GF_PART_PIXELS;

  return part == leading ? counted (task, self->sinks[part], &self->progress)
                         : self->sinks[part];
}

static void
render (GfTask *task, void *data)
{
  Computation *self = data;
  const GfOutcome *outcome = self->outcome;
  const GfDestination destination
      = { outcome->area, outcome->needs_mixing ? self->selection : NULL,
          open_part, self };

  gf_render_results (task, outcome->operands, &self->job, &destination);
}

static GfSource *
new_source (const GfBufferView *view)
{
  return view->buffer ? gf_buffer_source_new (view) : NULL;
}

static GfSink *
new_sink (const GfBufferView *view)
{
  return view->buffer ? gf_buffer_sink_new (view) : NULL;
}

gboolean
gf_compute (const GfOutcome *outcome, const GfValues *values,
            const GfSource *hints, const GfSource *paint, int index, int count,
            GError **error)
{
  const GfOperands *operands = outcome->operands;
  const GfRect area = outcome->area;
  GfSource *input = new_source (&operands->input);
  GfSource *guide = new_source (&operands->guide);
  Computation self = {
    .outcome = outcome,
    .job = gf_operands_job (operands, values),
    .selection = new_source (&operands->selection),
    .sinks = { [GF_PART_PIXELS] = new_sink (&outcome->pixels),
               [GF_PART_MATTE] = new_sink (&outcome->matte),
               [GF_PART_DETAIL] = new_sink (&outcome->detail) },
    .progress
    = { (double) index / count, 1.0 / count / area.width / area.height,
        g_get_monotonic_time () },
  };
  g_autoptr (GfTask) measuring = gf_gegl_task_new (pulse, &self.progress);
  g_autoptr (GfTask) rendering = gf_gegl_task_new (NULL, NULL);

  self.job.input = input;
  self.job.guide = guide;
  self.job.hints = hints;
  self.job.paint = paint;

  const gboolean succeeded
      = gf_tool_measure (operands->tool, measuring, &self.job, error)
        && gf_run (rendering, render, &self, error);

  gf_buffer_source_free (input);
  gf_buffer_source_free (guide);
  gf_buffer_source_free (self.selection);
  for (int part = 0; part < GF_N_PARTS; part++)
    gf_buffer_sink_free (self.sinks[part]);
  return succeeded;
}
