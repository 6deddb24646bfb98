/* Bitmaps of the operands before and after a tool. A pipeline keeps what one
 * bitmap can pass on to the next: shrunk sources, the measurement and the last
 * result.
 *
 * The main thread makes and frees a pipeline. In between, one thread at a time
 * may use it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/cutout/strokes.h"
#include "plug-in/document/operands.h"
#include "plug-in/preview/render/bitmap.h"
#include "plug-in/preview/render/view-options.h"

typedef struct GfPipeline GfPipeline;

typedef struct
{
  GfValues values;
  GfViewOptions options;
  GfStroke *strokes;
  GfCrop crop;
  int edition; /* for the bitmap after */
} GfPreviewRequest;

/* `operands` and `monitor` must outlive the pipeline. For `poll`, see GfHost.
 */
GfPipeline *gf_pipeline_new (const GfOperands *operands,
                             const GfMonitor *monitor,
                             bool (*poll) (void *poll_data), void *poll_data);
void gf_pipeline_free (GfPipeline *pipeline);

/* The drawable, or for a matte tool its rough mask, in the request's view. */
GfBitmap *gf_pipeline_before (GfPipeline *pipeline,
                              const GfPreviewRequest *request, GError **error);

/* If a slow measurement is due, the result of measuring and rendering a small
 * copy as if it were the picture. NULL otherwise, and on any failure. */
GfBitmap *gf_pipeline_draft (GfPipeline *pipeline,
                             const GfPreviewRequest *request);

/* A rough answer to new strokes, to be shown while gf_pipeline_measure() finds
 * the true one. NULL if there is none, or if it would show nothing new. */
GfBitmap *gf_pipeline_sketch (GfPipeline *pipeline,
                              const GfPreviewRequest *request);

/* Does nothing if the last measurement serves the request, and revises it if
 * only the strokes differ. */
gboolean gf_pipeline_measure (GfPipeline *pipeline,
                              const GfPreviewRequest *request, GError **error);

/* For each argument that is 0 and has an automatic(), the value that the tool
 * chose; 0 for the others. The pipeline must be measured for `values`. */
GfValues gf_pipeline_automatic (const GfPipeline *pipeline,
                                const GfValues *values);

/* The tool's result. The pipeline must be measured for the request. */
GfBitmap *gf_pipeline_after (GfPipeline *pipeline,
                             const GfPreviewRequest *request, GError **error);

/* The last result, rendered anew only where strokes have changed the matte.
 * That leaves out how far feathering spreads the change. NULL if it would save
 * little, and on any failure. */
GfBitmap *gf_pipeline_patch (GfPipeline *pipeline,
                             const GfPreviewRequest *request);

/* How many seconds gf_pipeline_after() is likely to take. */
double gf_pipeline_estimate (const GfPipeline *pipeline,
                             const GfPreviewRequest *request);
