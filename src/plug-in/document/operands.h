/* What one run of a tool works on: a drawable, its guide and the selection,
 * checked, lined up and ready to read.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

#include "plug-in/document/drawable.h"
#include "tools/tool.h"

/* What a cut-out was made from, when it is made again. All zeros is none. */
typedef struct
{
  /* NULL, or the layer that was cut out of another, and that photo. The result
   * takes the layer's place, wherever it has been moved. */
  GimpLayer *cutout;
  GimpDrawable *photo;

  /* Whether the user has changed the cut-out's pixels, which must then stay. */
  gboolean has_edited_colors;

  /* NULL, or linear coverage in the photo's pixels. It serves while no guide is
   * given. */
  GeglBuffer *rough_mask;
} GfOrigin;

/* The views' buffers are GIMP's own, so reading them talks to GIMP. A view
 * that is not needed has no buffer. */
typedef struct
{
  const GfTool *tool;
  GfOrigin origin;

  /* What is read. A matte tool that is given a mask reads the photo. */
  GimpDrawable *drawable;

  /* The guide as given, or what stands in for none; may be NULL. */
  GimpDrawable *guide_drawable;

  GfBufferView input;
  GfBufferView guide;
  GfBufferView selection;
  GfBufferView hints; /* for gf_hints_source_new() */

  /* The extent of the result, and the part of it that may change. */
  GfRect extent;
  GfRect area;

  /* Where the extent lies on the canvas. A live filter can make that more than
   * the drawable's bounds. */
  GfRect frame;

  /* A bit for each of the input's channels that must stay as it is. */
  guint spared_channels;

  gboolean guide_covers_input;

  /* Whether the layer's own transparency stands in for a rough mask. */
  gboolean is_own_mask;

  /* Whether nothing could, so that only hints can tell of a subject. */
  gboolean has_blank_guide;

  /* Whether the input is a mask or a channel, and has no colors. */
  gboolean is_coverage;

  /* Whether the drawable has live filters that `input` leaves out. */
  gboolean leaves_out_filters;

  /* Whether a live filter is read otherwise than it looks: see GfFlattened. */
  gboolean misreads_filters;

  /* The images that hold copies of layers with their live filters applied. */
  GSList *scratch_images;
} GfOperands;

typedef enum
{
  GF_OUTPUT_NEW_LAYER,
  GF_OUTPUT_REPLACE,
  GF_OUTPUT_SELECTION,
  GF_OUTPUT_MASK,
  GF_OUTPUT_CHANNEL,
} GfOutput;

/* Where the result goes. True colors can only go to a new layer. */
GfOutput gf_output_of (const GfTool *tool, const GfValues *values);

/* Fails, with a message for the user, if the tool cannot work on these.
 * `guide` may be NULL. Of `values`, only the output matters. */
GfOperands *gf_operands_new (const GfTool *tool, GimpDrawable *drawable,
                             GimpDrawable *guide, const GfValues *values,
                             GError **error);

/* The same, but what `origin` has comes first. */
GfOperands *gf_operands_new_from (const GfTool *tool, const GfOrigin *origin,
                                  GimpDrawable *drawable, GimpDrawable *guide,
                                  const GfValues *values, GError **error);
void gf_operands_free (GfOperands *operands);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GfOperands, gf_operands_free)

/* Adds hints, lined up by their place on the canvas. `hints` may be NULL. */
gboolean gf_operands_open_hints (GfOperands *operands, GimpDrawable *hints,
                                 GError **error);

/* A job at full size that lacks only its sources and its measurement. */
GfJob gf_operands_job (const GfOperands *operands, const GfValues *values);

/* Whether the result is a matte, and whether colors are computed. */
gboolean gf_wants_matte (const GfTool *tool, const GfValues *values);
gboolean gf_wants_pixels (const GfTool *tool, const GfValues *values);
