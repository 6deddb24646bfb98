/* Runs the tools on arrays from Python: see __init__.py.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <gegl.h>
#include <stdatomic.h>

#include "buffer/encoding.h"
#include "core/arena.h"
#include "core/kernels/pixels.h"
#include "tools/run.h"

/* Interleaved floats or bytes with no gaps, alpha last. No data means no image.
 */
typedef struct
{
  void *data;
  GfRect rect;
  int channels, has_alpha, in_bytes;
} Array;

typedef struct
{
  GfSource source;
  const Array *array;
} ArraySource;

typedef struct
{
  GfSink sink;
  const Array *array;
} ArraySink;

typedef struct
{
  const char *tool, *values;
  Array input, guide, hints, pixels, matte, detail;
  GfRect area;
  int shrink, threads;
  double steps;
  bool (*poll) (void *nothing);

  size_t peak_memory;
  char message[1024];
} Request;

typedef struct
{
  Request *request;
  const GfTool *tool;
  GfJob job;
} Call;

/* A measurement that is kept and revised, as in a dialog. */
typedef struct
{
  Call call;
  GfTask *measuring, *rendering;
  atomic_int polls_left;
} Session;

size_t harness_work (void);
int harness_run (Request *request);
Session *harness_open (Request *request);
int harness_revise (Session *session, GfRect *change, int polls, int is_quick);
int harness_render (Session *session, int band);
void harness_close (Session *session);
int harness_select_isa (int isa);
const char *harness_isa_name (int isa);
const char *harness_tool_name (int index);
void harness_tool_kind (const char *name, int *kind);
const char *harness_preset (const char *name, int index);
const char *harness_argument (const char *name, int index, double *range);

static atomic_size_t values_moved;

/* The floats that were read, written or allocated so far. */
size_t
harness_work (void)
{
  return values_moved + gf_arena_turnover () / sizeof (float);
}

/* Copies between a block and an array, with the kernels that the plug-in uses.
 */
static void
exchange (GfTask *task, const Array *array, const GfImage *block, bool to_array)
{
  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);
  const GfMark mark = gf_mark (task);
  const GfRect rect = block->rect;
  const int count = array->channels + array->has_alpha;
  const bool alpha_differs = array->has_alpha != (block->alpha != NULL);
  float *spare = gf_alloc (task, rect.width, sizeof (float));
  float *floats = array->data;
  uint8_t *bytes = array->data;

  g_assert (block->channels == array->channels);
  g_assert (gf_rect_equal (gf_rect_intersect (rect, array->rect), rect));

  values_moved += (size_t) rect.width * rect.height * count;
  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const ptrdiff_t start
          = (ptrdiff_t) (y - array->rect.y) * array->rect.width
            + (rect.x - array->rect.x);
      float *alpha = block->alpha ? gf_alpha_row (block, y) : spare;
      float *planes[4];

      for (int c = 0; c < array->channels; c++)
        planes[c] = gf_row (block, c, y);
      planes[array->channels] = alpha;
      for (int x = 0; alpha_differs && x < rect.width; x++)
        alpha[x] = 1;

      if (array->in_bytes && to_array)
        kernels->pack_u8 (bytes + start * count, planes, count, rect.width);
      else if (array->in_bytes)
        kernels->unpack_u8 (bytes + start * count, planes, count, rect.width);
      else if (to_array)
        kernels->pack_float (floats + start * count, planes, count, rect.width);
      else
        kernels->unpack_float (floats + start * count, planes, count,
                               rect.width);
    }
  gf_release (task, mark);
}

static void
read_array (const GfSource *source, GfTask *task, const GfImage *block)
{
  exchange (task, ((const ArraySource *) source)->array, block, false);
}

static void
write_array (const GfSink *sink, GfTask *task, const GfImage *block)
{
  exchange (task, ((const ArraySink *) sink)->array, block, true);
}

static GfStorage
storage_of (const Array *array)
{
  const ptrdiff_t size = (ptrdiff_t) (array->channels + array->has_alpha)
                         * (array->in_bytes ? 1 : (int) sizeof (float));

  return (GfStorage) { array->rect, array->data, 1, size,
                       size * array->rect.width };
}

static const GfSource *
source_of (GfTask *task, const Array *array, int shrink)
{
  ArraySource *self = gf_alloc (task, 1, sizeof *self);

  *self = (ArraySource) { { array->rect, array->channels, array->has_alpha, 1,
                            read_array, storage_of (array) },
                          array };
  return array->data ? gf_shrunk_source (task, &self->source, shrink) : NULL;
}

static const GfSink *
sink_of (GfTask *task, const Array *array)
{
  ArraySink *self = gf_alloc (task, 1, sizeof *self);

  *self = (ArraySink) { { 1, write_array, storage_of (array) }, array };
  return array->data ? &self->sink : NULL;
}

static void
run_tool (GfTask *task, void *data)
{
  Call *call = data;
  const Request *request = call->request;
  GfJob *job = &call->job;
  const GfResults results
      = { sink_of (task, &request->pixels), sink_of (task, &request->matte),
          sink_of (task, &request->detail) };

  job->input = source_of (task, &request->input, 1);
  job->guide = source_of (task, &request->guide, 1);
  job->hints = source_of (task, &request->hints, 1);
  if (call->tool->measure)
    job->measurement = call->tool->measure (task, job);

  job->shrink = request->shrink;
  job->input = source_of (task, &request->input, job->shrink);
  job->guide = source_of (task, &request->guide, job->shrink);
  call->tool->render (task, job, request->area, &results);
}

static Call
prepare (Request *request)
{
  static gsize ready;

  if (g_once_init_enter (&ready))
    {
      gegl_init (NULL, NULL);
      g_once_init_leave (&ready, 1);
    }
  g_object_set (gegl_config (), "threads", request->threads, NULL);

  const GfTool *tool = gf_tool_find (request->tool);
  const GfEncoding encoding = tool->flags & GF_TOOL_LINEAR
                                  ? GF_ENCODING_LINEAR
                                  : GF_ENCODING_PERCEPTUAL;

  return (Call) {
    request,
    tool,
    { .gray_format = gf_float_format (babl_space ("sRGB"), encoding, 1, FALSE),
      .color_format = gf_float_format (babl_space ("sRGB"), encoding, 3, FALSE),
      .steps = request->steps,
      .shrink = 1,
      .values = gf_values_default (tool->arguments) },
  };
}

/* Returns 0, or 1 more than a GfError. */
static int
outcome (Request *request, const GfTask *task, const GError *error)
{
  request->peak_memory = gf_task_peak_memory (task);
  if (!error)
    return 0;

  g_strlcpy (request->message, error->message, sizeof request->message);
  return 1 + error->code;
}

int
harness_run (Request *request)
{
  Call call = prepare (request);
  const GfTool *tool = call.tool;
  g_autoptr (GfTask) task = gf_gegl_task_new (request->poll, NULL);
  g_autoptr (GError) error = NULL;

  if (gf_values_parse (tool->arguments, request->values, &call.job.values,
                       &error))
    gf_run (task, run_tool, &call, &error);
  return outcome (request, task, error);
}

static bool
may_go_on (void *session)
{
  return ((Session *) session)->polls_left-- > 0;
}

Session *
harness_open (Request *request)
{
  Session *session = g_new0 (Session, 1);

  session->call = prepare (request);
  session->measuring = gf_gegl_task_new (may_go_on, session);
  session->rendering = gf_gegl_task_new (NULL, NULL);
  return session;
}

static void
make_sources (GfTask *task, void *data)
{
  Call *call = data;
  GfJob *job = &call->job;

  job->input = source_of (task, &call->request->input, job->shrink);
  job->guide = source_of (task, &call->request->guide, job->shrink);
  job->hints = source_of (task, &call->request->hints, 1);
}

/* The first call measures. It is cancelled after that many polls. */
int
harness_revise (Session *session, GfRect *change, int polls, int is_quick)
{
  Call *call = &session->call;
  GfJob *job = &call->job;
  g_autoptr (GError) error = NULL;

  session->polls_left = polls;
  job->shrink = 1;
  gf_task_run (session->rendering, make_sources, call);
  if (job->measurement)
    gf_tool_revise (call->tool, session->measuring, job, is_quick, change,
                    &error);
  else if (gf_values_parse (call->tool->arguments, call->request->values,
                            &job->values, &error))
    gf_tool_measure (call->tool, session->measuring, job, &error);
  return outcome (call->request, session->measuring, error);
}

static void
render_matte (GfTask *task, void *data)
{
  Call *call = data;
  const GfResults results = { .matte = sink_of (task, &call->request->matte) };

  make_sources (task, call);
  call->tool->render (task, &call->job, call->request->area, &results);
}

static void
render_band (GfTask *task, void *data)
{
  Call *call = data;

  make_sources (task, call);
  gf_copy (task, call->tool->band (task, &call->job), call->request->area,
           sink_of (task, &call->request->matte));
}

int
harness_render (Session *session, int band)
{
  Call *call = &session->call;
  g_autoptr (GError) error = NULL;

  call->job.shrink = call->request->shrink;
  gf_run (session->rendering, band ? render_band : render_matte, call, &error);
  return outcome (call->request, session->measuring, error);
}

void
harness_close (Session *session)
{
  gf_task_free (session->measuring);
  gf_task_free (session->rendering);
  g_free (session);
}

int
harness_select_isa (int isa)
{
  return gf_isa_select ((GfIsa) isa);
}

const char *
harness_isa_name (int isa)
{
  return gf_isa_name ((GfIsa) isa);
}

const char *
harness_tool_name (int index)
{
  return gf_tools[index] ? gf_tools[index]->name : NULL;
}

void
harness_tool_kind (const char *name, int *kind)
{
  const GfTool *tool = gf_tool_find (name);

  kind[0] = (int) tool->flags;
  kind[1] = (int) tool->guide_role;
  kind[2] = (int) tool->result;
}

const char *
harness_preset (const char *name, int index)
{
  const GfPreset *presets = gf_tool_find (name)->presets;

  return presets ? presets[index].values : NULL;
}

const char *
harness_argument (const char *name, int index, double *range)
{
  const GfArgument *argument = &gf_tool_find (name)->arguments[index];

  range[0] = argument->minimum;
  range[1] = argument->maximum;
  return argument->name;
}
