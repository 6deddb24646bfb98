/* Pictures of a subject before and after a tool.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/scene.h"

#include "buffer/selection.h"
#include "plug-in/dialog/nearest.h"
#include "plug-in/dialog/pyramid.h"
#include "tools/run.h"

/* Guesses in seconds a pixel, which serve only to choose the size of a coarse
 * picture. The first is replaced as soon as a result has been timed. */
#define FIRST_PACE 50e-9
#define READING_PACE 4e-9

typedef enum
{
  INPUT,
  GUIDE,
  SELECTION,
  N_ROLES,
} Role;

/* Each task holds what it made until it runs again. */
typedef enum
{
  MEASURING,
  RENDERING,
  STRETCHING,
  PAINTING,
  N_STAGES,
} Stage;

/* What a tool gave for a shot. Parts that were not wanted are NULL. */
typedef struct
{
  GfShot shot;
  const GfSource *pixels, *matte, *detail;
} Outcome;

struct GfScene
{
  const GfSubject *subject;
  const GfMonitor *monitor;
  gboolean is_coverage;
  GfPyramid *pyramids[N_ROLES];
  GfTask *tasks[N_STAGES];

  gboolean is_measured;
  GfJob measured;

  GfPicture *before;
  GfView before_view;

  gboolean has_outcome;
  Outcome outcome;

  /* Seconds a pixel of the last result, and of the last one at each size. */
  double pace;
  double paces[GF_MAX_SHRINK + 1];
};

/* The arguments of a step that runs in a task. */
typedef struct
{
  GfScene *scene;
  const GfShot *shot;
  const GfSource *original;
} Step;

static const GfSource *
source_of (const GfScene *scene, Role role, int shrink)
{
  return scene->pyramids[role]
             ? gf_pyramid_level (scene->pyramids[role], shrink)
             : NULL;
}

static gboolean
has_flag (const GfScene *scene, GfToolFlags flag)
{
  return (scene->subject->tool->flags & flag) != 0;
}

static GfJob
job_of (const GfScene *scene, const GfShot *shot)
{
  GfJob job = scene->measured;

  job.values = shot->values;
  job.shrink = shot->crop.shrink;
  job.input = source_of (scene, INPUT, job.shrink);
  job.guide = source_of (scene, GUIDE, job.shrink);
  return job;
}

/* The part of a shot that the tool computes. */
static GfRect
changed_area (const GfScene *scene, const GfShot *shot)
{
  return gf_rect_intersect (
      shot->crop.area,
      gf_rect_shrink (scene->subject->area, shot->crop.shrink));
}

/* The part of the sources that the tool reads for it. */
static GfRect
needed_area (const GfScene *scene, const GfShot *shot)
{
  const GfTool *tool = scene->subject->tool;
  const GfJob job = job_of (scene, shot);

  return gf_rect_grow (changed_area (scene, shot), tool->reach (&job),
                       gf_job_extent (tool, &job));
}

/* No less than the shot itself, which is painted whatever the tool does. */
static double
workload (const GfScene *scene, const GfShot *shot)
{
  const GfRect needed = needed_area (scene, shot);
  const GfRect shown = shot->crop.area;

  return MAX ((double) needed.width * needed.height,
              (double) shown.width * shown.height);
}

static void
fetch (GfTask *task, GfScene *scene, int shrink, GfRect area)
{
  for (int role = 0; role < N_ROLES; role++)
    if (scene->pyramids[role])
      gf_pyramid_fetch (scene->pyramids[role], task, shrink, area);
}

static void
fetch_needed (GfTask *task, void *data)
{
  const Step *step = data;

  fetch (task, step->scene, step->shot->crop.shrink,
         needed_area (step->scene, step->shot));
}

/* The input, lined up with the result. */
static const GfSource *
original_of (GfTask *task, const GfScene *scene, int shrink)
{
  if (!has_flag (scene, GF_TOOL_STRETCHES))
    return source_of (scene, INPUT, shrink);

  const GfRect large = source_of (scene, GUIDE, shrink)->extent;
  const GfSource *small
      = source_of (scene, INPUT,
                   gf_clamp (scene->subject->input.extent.width / large.width,
                             1, GF_MAX_SHRINK));

  return gf_nearest_source (task, small, large,
                            (double) small->extent.width / large.width,
                            (double) small->extent.height / large.height);
}

static void
fetch_original (GfTask *task, void *data)
{
  Step *step = data;
  const GfCrop crop = step->shot->crop;

  fetch (task, step->scene, crop.shrink, crop.area);
  step->original = original_of (task, step->scene, crop.shrink);
}

/* Coverage is shown as the gray of the same number. */
static GfMotif
coverage_motif (const GfSource *coverage)
{
  return (GfMotif) { coverage, babl_format ("Y' float") };
}

static GfMotif
motif_of (const GfScene *scene, GfView view, const GfSource *colors,
          const GfSource *matte)
{
  if (matte && view == GF_VIEW_RESULT)
    return coverage_motif (matte);
  if (scene->is_coverage && colors->channels == 1 && !gf_view_cuts_out (view))
    return coverage_motif (colors);

  return (GfMotif) { colors,
                     colors->channels == 1 ? scene->measured.gray_format
                                           : scene->measured.color_format,
                     gf_view_cuts_out (view) ? matte : NULL, view };
}

static GfPicture *
paint (GfScene *scene, GfMotif motif, GfCrop crop, GError **error)
{
  return gf_picture_paint (scene->tasks[PAINTING], &motif, crop, scene->monitor,
                           error);
}

GfPicture *
gf_scene_before (GfScene *scene, const GfShot *shot, GError **error)
{
  const GfSource *rough = has_flag (scene, GF_TOOL_MAKES_MATTE)
                              ? source_of (scene, GUIDE, shot->crop.shrink)
                              : NULL;
  const GfView view = rough ? shot->view : GF_VIEW_ORIGINAL;
  Step step = { scene, shot };

  if (!scene->before || scene->before_view != view
      || !gf_crop_equal (scene->before->crop, shot->crop))
    {
      if (!gf_run (scene->tasks[STRETCHING], fetch_original, &step, error))
        return NULL;

      g_clear_pointer (&scene->before, gf_picture_unref);
      scene->before
          = paint (scene, motif_of (scene, view, step.original, rough),
                   shot->crop, error);
      scene->before_view = view;
    }
  return scene->before ? g_atomic_rc_box_acquire (scene->before) : NULL;
}

gboolean
gf_scene_measure (GfScene *scene, const GfValues *values, GError **error)
{
  const GfTool *tool = scene->subject->tool;

  if (!scene->is_measured
      || !gf_values_measure_alike (tool->arguments, &scene->measured.values,
                                   values))
    {
      scene->measured.values = *values;
      scene->is_measured = gf_tool_measure (tool, scene->tasks[MEASURING],
                                            &scene->measured, error);
    }
  return scene->is_measured;
}

/* Makes a sink for the tool, and `*kept` a source of what it will hold: the
 * result where the selection lets it through, and elsewhere `original`, or 50%
 * gray if that is NULL. */
static const GfSink *
new_result (GfTask *task, const Step *step, const GfSource *like,
            const GfSource *original, const GfSource **kept)
{
  const GfScene *scene = step->scene;
  const GfCrop crop = step->shot->crop;
  const GfImage image
      = gf_image_new (task, crop.area, like->channels, like->has_alpha);
  const GfSink *sink = gf_image_sink (task, &image);
  const GfSelection selection = {
    source_of (scene, SELECTION, crop.shrink),
    original,
    like->channels == 1 ? scene->measured.gray_format
                        : scene->measured.color_format,
  };

  if (!gf_rect_equal (changed_area (scene, step->shot), crop.area))
    {
      if (original)
        gf_copy (task, original, crop.area, sink);
      else
        gf_image_fill (&image, 0.5F);
    }

  *kept = gf_image_source (task, &image);
  return selection.coverage ? gf_selection_sink (task, &selection, sink) : sink;
}

static void
render (GfTask *task, void *data)
{
  const Step *step = data;
  const GfTool *tool = step->scene->subject->tool;
  const GfJob job = job_of (step->scene, step->shot);
  const GfRect area = changed_area (step->scene, step->shot);
  const GfSource *original = original_of (task, step->scene, job.shrink);
  Outcome *outcome = &step->scene->outcome;
  GfResults results = { 0 };

  *outcome = (Outcome) { *step->shot, .pixels = original };

  if (gf_wants_pixels (tool, &job.values))
    results.pixels
        = new_result (task, step, original, original, &outcome->pixels);
  if (gf_wants_matte (tool, &job.values))
    results.matte = new_result (task, step, &(GfSource) { .channels = 1 }, NULL,
                                &outcome->matte);
  if (tool->flags & GF_TOOL_MAKES_DETAIL)
    results.detail = new_result (task, step,
                                 &(GfSource) { .channels = original->channels },
                                 NULL, &outcome->detail);

  if (!gf_rect_is_empty (area))
    tool->render (task, &job, area, &results);
}

static gboolean
has_outcome (const GfScene *scene, const GfShot *shot)
{
  const GfShot *last = &scene->outcome.shot;

  for (int i = 0; i < GF_MAX_ARGUMENTS; i++)
    if (last->values.of[i] != shot->values.of[i])
      return FALSE;
  return scene->has_outcome && gf_crop_equal (last->crop, shot->crop);
}

static GfPicture *
paint_outcome (GfScene *scene, const GfShot *shot, GError **error)
{
  const Outcome *outcome = &scene->outcome;
  const GfSource *colors = outcome->pixels;

  /* Decontaminated colors mean nothing where the veil lets them through. */
  if (shot->view == GF_VIEW_OVERLAY)
    colors = source_of (scene, INPUT, shot->crop.shrink);
  else if (shot->view == GF_VIEW_DETAIL)
    colors = outcome->detail;

  GfPicture *picture
      = paint (scene, motif_of (scene, shot->view, colors, outcome->matte),
               shot->crop, error);

  if (picture)
    picture->edition = shot->edition;
  return picture;
}

GfPicture *
gf_scene_after (GfScene *scene, const GfShot *shot, GError **error)
{
  GfTask *task = scene->tasks[RENDERING];
  Step step = { scene, shot };

  if (has_outcome (scene, shot))
    return paint_outcome (scene, shot, error);

  scene->has_outcome = FALSE;
  if (!gf_run (task, fetch_needed, &step, error))
    return NULL;

  g_autoptr (GTimer) timer = g_timer_new ();

  scene->has_outcome = gf_run (task, render, &step, error);

  GfPicture *picture
      = scene->has_outcome ? paint_outcome (scene, shot, error) : NULL;
  const double pace = g_timer_elapsed (timer, NULL) / workload (scene, shot);
  double *known = &scene->paces[shot->crop.shrink];

  /* Work that was cut short would have taken at least that long. */
  if (picture || pace > (*known > 0 ? *known : scene->pace))
    scene->pace = *known = pace;
  return picture;
}

double
gf_scene_estimate (const GfScene *scene, const GfShot *shot)
{
  const int shrink = shot->crop.shrink;
  const double pace
      = scene->paces[shrink] > 0 ? scene->paces[shrink] : scene->pace;
  double seconds = pace * workload (scene, shot);

  if (has_outcome (scene, shot))
    return 0;

  for (int role = 0; role < N_ROLES; role++)
    if (scene->pyramids[role])
      seconds += READING_PACE
                 * gf_pyramid_unread (scene->pyramids[role], shrink,
                                      needed_area (scene, shot));
  return seconds;
}

GfScene *
gf_scene_new (const GfSubject *subject, const GfMonitor *monitor,
              bool (*poll) (void *poll_data), void *poll_data)
{
  const GfTool *tool = subject->tool;
  const GfValues defaults = gf_values_default (tool->arguments);
  GfScene *scene = g_new0 (GfScene, 1);

  scene->subject = subject;
  scene->monitor = monitor;
  scene->is_coverage = GIMP_IS_CHANNEL (subject->drawable);
  scene->pace = FIRST_PACE;
  for (int stage = 0; stage < N_STAGES; stage++)
    scene->tasks[stage] = gf_gegl_task_new (poll, poll_data);

  scene->measured = gf_subject_job (subject, &defaults);
  scene->pyramids[INPUT] = gf_pyramid_new (
      &subject->input, has_flag (scene, GF_TOOL_TAKES_LABELS));
  scene->measured.input = gf_pyramid_base (scene->pyramids[INPUT]);

  if (subject->guide.buffer)
    {
      scene->pyramids[GUIDE] = gf_pyramid_new (&subject->guide, FALSE);
      scene->measured.guide = gf_pyramid_base (scene->pyramids[GUIDE]);
    }
  if (subject->selection.buffer)
    scene->pyramids[SELECTION] = gf_pyramid_new (&subject->selection, FALSE);
  return scene;
}

void
gf_scene_free (GfScene *scene)
{
  for (int stage = 0; stage < N_STAGES; stage++)
    gf_task_free (scene->tasks[stage]);
  for (int role = 0; role < N_ROLES; role++)
    gf_pyramid_free (scene->pyramids[role]);
  g_clear_pointer (&scene->before, gf_picture_unref);
  g_free (scene);
}
