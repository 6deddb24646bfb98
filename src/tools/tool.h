/* A tool is one declaration: its names, its arguments and what it computes.
 * The procedure, the dialog, the GEGL operation and the reference page are all
 * made from it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "config.h"

#include <babl/babl.h>
#include <glib/gi18n-lib.h>

#include "core/source.h"
#include "tools/argument.h"

typedef enum
{
  /* Pixels are read and written in linear light. */
  GF_TOOL_LINEAR = 1 << 0,

  /* Colors are names. Indexed images are taken, and a zoomed-out preview picks
   * pixels from the input and does not average them. */
  GF_TOOL_TAKES_LABELS = 1 << 1,
} GfToolFlags;

/* What a tool's guide argument is to it. */
typedef enum
{
  /* With none, or with no such argument, the input guides itself. */
  GF_GUIDE_OPTIONAL,
  GF_GUIDE_REQUIRED,

  /* One channel of coverage, which is 0 beyond its edges. The selection is no
   * limit on the work, but the guide when none is given. If it is empty, the
   * layer's mask is. */
  GF_GUIDE_ROUGH_MASK,

  /* The same, but gray means unknown, and no layer mask stands in. */
  GF_GUIDE_TRIMAP,

  /* The input is stretched over it. Each keeps its own extent, and the result
   * has the guide's. */
  GF_GUIDE_LARGER_PHOTO,
} GfGuideRole;

typedef enum
{
  GF_RESULT_PIXELS,
  GF_RESULT_MATTE,
  GF_RESULT_BASE_AND_DETAIL,
} GfResultKind;

/* What a tool computes from. */
typedef struct
{
  /* One channel or three. Its extent starts at (0, 0). */
  const GfSource *input;

  /* NULL, or one channel or three with the input's extent and no alpha. */
  const GfSource *guide;

  /* NULL, or the user's corrections to a matte: one channel and alpha, with
   * the input's extent. Where alpha is at least a half, 1 means keep, 0 means
   * remove and any other value means hair. Only measure() and revise() read
   * them, so they are always at full size. */
  const GfSource *hints;

  /* NULL, or what the user has painted on the finished matte: one channel and
   * alpha, with the input's extent. Only render() reads it. */
  const GfSource *paint;

  /* The babl formats of one gray pixel, and of one pixel of three channels, in
   * the space and the encoding that the sources deliver. */
  const Babl *gray_format;
  const Babl *color_format;

  /* Whether the result can hold only values from 0 to 1, and if so in how many
   * steps: 255 at 8 bits. 0 for floating point. */
  double steps;

  /* Whether those steps are even in linear light. */
  gboolean has_linear_steps;

  /* Whether the result can hold only the colors of an indexed image. */
  gboolean has_palette;

  /* Above 1 in a zoomed-out preview, whose sources are this many times
   * smaller: see gf_shrunk_source(). */
  int shrink;

  GfValues values;

  /* What the tool's measure() returned. */
  const void *measurement;
} GfJob;

/* Where a tool's results go. A sink that is NULL is not wanted. */
typedef struct
{
  /* The input's channels and alpha. A matte tool is asked for them when it
   * should decontaminate, and gives the subject's true colors. */
  const GfSink *pixels;

  /* One channel of coverage, from 0 to 1. Any tool is asked for it, in place
   * of `pixels`, when its output is a channel. */
  const GfSink *matte;

  /* The input's channels with no alpha: input - pixels + 0.5. */
  const GfSink *detail;
} GfResults;

typedef enum
{
  GF_PRESET_FIXED,

  /* Its distances are for a picture of one megapixel, and grow with the side of
   * any other, so that it has the same look at every size. */
  GF_PRESET_SCALED,
} GfPresetSizing;

typedef struct
{
  const char *name; /* for scripts, so it never changes */
  const char *label;
  const char *values; /* as gf_values_parse() reads them */
  GfPresetSizing sizing;

  /* NULL, or the heading of a group that begins with this preset. */
  const char *heading;
} GfPreset;

/* Text is marked with N_(), and translated where it is shown. */
typedef struct GfTool
{
  const char *name;       /* "filter", in plug-in-guided-filter */
  const char *title;      /* "Guided Filter", for dialogs, undo and layers */
  const char *menu_label; /* "_Guided Filter..." */
  const char *menu_path;  /* NULL for Filters ▸ Guided */
  const char *blurb;      /* one line */
  const char *help;       /* enough to call it from a script */
  const char *manual;     /* its page in docs/, without ".md" */
  GfToolFlags flags;
  GfGuideRole guide_role;
  GfResultKind result;

  const GfArgument *arguments; /* ends with a NULL name */
  const GfPreset *presets;     /* NULL, or ends with a NULL name */

  /* NULL, or the first of three arguments for the skin's red, green and blue,
   * which the user can pick from the preview. All are 0 for none. */
  const GfArgument *color_to_pick;

  /* Optional. Finds what the tool needs to know about the whole picture, and
   * returns it in the task's memory; it may also refuse the picture. It sees
   * the sources at full size, and of the values only those that are marked as
   * measured, so that one measurement serves every preview and strip. */
  const void *(*measure) (GfTask *task, const GfJob *job);

  /* Optional. Brings the job's measurement up to date, in place, after the
   * hints have changed inside `change`: it becomes what measure() would give.
   * It runs by gf_task_resume() on the task that measured. If it is cancelled,
   * the next call must cover the same change again. Returns a rectangle around
   * what it has changed in the matte, before any feathering. A quick call gives
   * a rough answer to show meanwhile, and a full one must follow it. */
  GfRect (*revise) (GfTask *task, const GfJob *job, GfRect change,
                    bool is_quick);

  /* Optional. One channel at the job's size, in the task's memory, that is 1
   * where the measurement solved for the matte and 0 where it was sure. */
  const GfSource *(*band) (GfTask *task, const GfJob *job);

  /* Writes all of `area` to each wanted sink. A pixel's value does not depend
   * on how the picture is cut into areas. */
  void (*render) (GfTask *task, const GfJob *job, GfRect area,
                  const GfResults *results);

  /* How far beyond an area render() reads the sources, in their pixels. It may
   * be called before measure(), with only the sources' extents to go by. */
  int (*reach) (const GfJob *job);
} GfTool;

/* Every tool, and then NULL. */
extern const GfTool *const gf_tools[];

/* NULL if there is none of that name. */
const GfTool *gf_tool_find (const char *name);

/* Where the tool is in GIMP's menus, in a new string. */
char *gf_tool_menu_path (const GfTool *tool);

/* The same for the submenu that holds all of the live filters. */
char *gf_live_menu_path (void);

/* Sets the values that one of the tool's presets names, for a picture of that
 * many pixels. */
gboolean gf_preset_apply (const GfTool *tool, const GfPreset *preset,
                          double pixels, GfValues *values, GError **error);

/* The value of the tool's argument number `index`. */
static inline double
gf_job_value (const GfJob *job, int index)
{
  return job->values.of[index];
}

/* A distance in the picture's pixels as a radius in the job's: at least 1. */
static inline int
gf_job_radius (const GfJob *job, double distance)
{
  return gf_max (1, (int) (distance / job->shrink + 0.5));
}

/* The extent of the job's results. */
GfRect gf_job_extent (const GfTool *tool, const GfJob *job);

/* `source` as one channel of the job's gray format, with its alpha. */
const GfSource *gf_job_gray (GfTask *task, const GfJob *job,
                             const GfSource *source);
