/* Makes the bitmaps of a pipeline on a thread of its own.
 *
 * A request that would be slow gets a coarse bitmap first. While a slider is
 * dragged, requests come faster than bitmaps. So that some are seen, a request
 * gives way to a newer one only once it has shown something, or has run out of
 * patience.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/render/renderer.h"

#include <stdatomic.h>

#include "plug-in/preview/render/mipmap.h"
#include "plug-in/wire.h"

/* In seconds. A bitmap that is expected within PROMPT needs no coarse one,
 * which would only flicker. A coarse one aims at COARSE. */
#define PROMPT 0.045
#define COARSE 0.025
#define PATIENCE 0.4

typedef struct
{
  GfPreviewRequest request;
  int serial;

  /* Only the strokes are new. The bitmap on the screen is then still right in
   * most places, so a patch on it is better than a coarse one. */
  gboolean corrects;
} Queued;

static void
free_queued (Queued *queued)
{
  gf_stroke_unref (queued->request.strokes);
  g_free (queued);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Queued, free_queued)

struct GfRenderer
{
  const GfOperands *operands;
  GfPipeline *pipeline;
  GThreadPool *worker;

  /* Of the last request, of the last that needed a new measurement, and of the
   * last that did so or had new strokes. */
  atomic_int serial;
  atomic_int measured_serial;
  atomic_int painted_serial;
  GfPreviewRequest last;

  /* The running request gives way from `deadline` on, if `*rival` is newer.
   * The worker sets these between runs of a task. */
  int running;
  const atomic_int *rival;
  gint64 deadline;
  atomic_bool stopping;
  gboolean has_shown;

  /* The newest frame, on its way to the main thread. */
  GMutex mutex;
  GfFrame frame;
  int frame_serial;
  GSource *courier;
  GfFrameFunc show;
  gpointer data;
};

static void
clear_frame (GfFrame *frame)
{
  gf_bitmap_set (&frame->before, NULL);
  gf_bitmap_set (&frame->after, NULL);
  g_clear_error (&frame->error);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (GfFrame, clear_frame)

static gboolean
deliver (gpointer data)
{
  GfRenderer *self = data;

  g_mutex_lock (&self->mutex);
  g_auto (GfFrame) frame = self->frame;

  frame.is_current = self->frame_serial == self->serial;
  self->frame = (GfFrame) { 0 };
  g_source_set_ready_time (self->courier, -1);
  g_mutex_unlock (&self->mutex);

  self->show (&frame, self->data);
  return G_SOURCE_CONTINUE;
}

static gboolean
dispatch (GSource *source, GSourceFunc callback, gpointer data)
{
  return callback (data);
}

static void
post (GfRenderer *self, const GfFrame *frame)
{
  g_mutex_lock (&self->mutex);
  clear_frame (&self->frame);
  gf_bitmap_set (&self->frame.before, frame->before);
  gf_bitmap_set (&self->frame.after, frame->after);
  self->frame.error = frame->error ? g_error_copy (frame->error) : NULL;
  self->frame.automatic = frame->automatic;
  self->frame.is_final = frame->is_final;
  self->frame_serial = self->running;
  g_source_set_ready_time (self->courier, 0);
  g_mutex_unlock (&self->mutex);
}

/* Posts the frame if it has a bitmap after, and makes room for a better one.
 */
static void
post_coarse (GfRenderer *self, GfFrame *frame)
{
  if (frame->after)
    post (self, frame);
  gf_bitmap_set (&frame->after, NULL);
}

static bool
keep_going (void *data)
{
  GfRenderer *self = data;

  return !self->stopping
         && (*self->rival <= self->running
             || g_get_monotonic_time () < self->deadline);
}

static void
give_way (GfRenderer *self, const atomic_int *rival, double patience)
{
  self->rival = rival;
  self->deadline = g_get_monotonic_time () + (gint64) (patience * 1e6);
}

/* The finest version of `request` that is quick, or else the quickest. */
static GfPreviewRequest
quick_version (const GfRenderer *self, const GfPreviewRequest *request)
{
  double least = gf_pipeline_estimate (self->pipeline, request);
  GfPreviewRequest best = *request;
  GfPreviewRequest coarse = *request;

  if (least <= PROMPT)
    return best;

  for (int shrink = gf_next_shrink (request->crop.shrink);
       shrink <= GF_MAX_SHRINK && least > COARSE;
       shrink = gf_next_shrink (shrink))
    {
      coarse.crop = gf_crop_at (request->crop, shrink, self->operands->extent);

      const double seconds = gf_pipeline_estimate (self->pipeline, &coarse);

      /* A coarser bitmap has to be worth its blur. */
      if (seconds < 0.8 * least)
        {
          best = coarse;
          least = seconds;
        }
    }
  return best;
}

/* Posts all but the last frame, which it leaves in `frame`. */
static void
render (GfRenderer *self, const Queued *queued, GfFrame *frame)
{
  const GfPreviewRequest *request = &queued->request;

  give_way (self, &self->serial, PATIENCE);
  frame->before = gf_pipeline_before (self->pipeline, request, &frame->error);
  if (!frame->before)
    return;

  if (!self->has_shown)
    post (self, frame);
  self->has_shown = TRUE;

  give_way (self, &self->measured_serial, PATIENCE);
  if (request->options.view != GF_VIEW_ORIGINAL)
    frame->after = gf_pipeline_draft (self->pipeline, request);

  if (!frame->after && queued->corrects
      && request->options.view != GF_VIEW_ORIGINAL)
    frame->after = gf_pipeline_sketch (self->pipeline, request);

  give_way (self,
            queued->corrects ? &self->painted_serial : &self->measured_serial,
            frame->after ? 0 : PATIENCE);
  post_coarse (self, frame);
  if (!gf_pipeline_measure (self->pipeline, request, &frame->error))
    return;

  frame->automatic = gf_pipeline_automatic (self->pipeline, &request->values);
  if (request->options.view == GF_VIEW_ORIGINAL)
    {
      gf_bitmap_set (&frame->after, frame->before);
      return;
    }

  const GfPreviewRequest quick
      = queued->corrects ? *request : quick_version (self, request);

  give_way (self, &self->serial, PATIENCE);
  if (queued->corrects)
    frame->after = gf_pipeline_patch (self->pipeline, request);
  if (frame->after)
    give_way (self, &self->serial, 0);
  post_coarse (self, frame);

  frame->after = gf_pipeline_after (self->pipeline, &quick, &frame->error);
  if (!frame->after || quick.crop.shrink == request->crop.shrink)
    return;

  post_coarse (self, frame);
  give_way (self, &self->serial, 0);
  frame->after = gf_pipeline_after (self->pipeline, request, &frame->error);
}

static void
work (gpointer item, gpointer data)
{
  g_autoptr (Queued) queued = item;
  GfRenderer *self = data;
  g_auto (GfFrame) frame = { 0 };

  if (queued->serial != self->serial || self->stopping)
    return;

  self->running = queued->serial;
  render (self, queued, &frame);

  frame.is_final = TRUE;
  if (!g_error_matches (frame.error, GF_ERROR, GF_ERROR_CANCELLED))
    post (self, &frame);
}

GfRenderer *
gf_renderer_new (const GfOperands *operands, const GfMonitor *monitor,
                 GfFrameFunc show, gpointer data)
{
  static GSourceFuncs courier_funcs = { .dispatch = dispatch };
  GfRenderer *self = g_new0 (GfRenderer, 1);

  self->operands = operands;
  self->pipeline = gf_pipeline_new (operands, monitor, keep_going, self);
  self->worker = g_thread_pool_new (work, self, 1, TRUE, NULL);
  self->show = show;
  self->data = data;

  g_mutex_init (&self->mutex);
  self->courier = g_source_new (&courier_funcs, sizeof (GSource));
  g_source_set_callback (self->courier, deliver, self, NULL);
  g_source_attach (self->courier, NULL);
  return self;
}

void
gf_renderer_free (GfRenderer *self)
{
  self->stopping = true;
  gf_wire_lend ();
  g_thread_pool_free (self->worker, FALSE, TRUE);
  gf_wire_take_back ();

  g_source_destroy (self->courier);
  g_source_unref (self->courier);
  clear_frame (&self->frame);
  g_mutex_clear (&self->mutex);
  gf_pipeline_free (self->pipeline);
  gf_stroke_unref (self->last.strokes);
  g_free (self);
}

void
gf_renderer_request (GfRenderer *self, const GfPreviewRequest *request)
{
  const Queued queued
      = { *request, ++self->serial,
          request->strokes != self->last.strokes
              && gf_crop_equal (request->crop, self->last.crop) };

  if (!gf_values_measure_alike (self->operands->tool->arguments,
                                &self->last.values, &request->values))
    self->measured_serial = queued.serial;
  if (queued.corrects || self->measured_serial == queued.serial)
    self->painted_serial = queued.serial;
  gf_stroke_set (&self->last.strokes, request->strokes);
  self->last = *request;

  gf_stroke_ref (request->strokes);
  g_thread_pool_push (self->worker, g_memdup2 (&queued, sizeof queued), NULL);
}
