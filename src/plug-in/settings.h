/* A tool's arguments as those of a GIMP procedure, and their values in a
 * GimpProcedureConfig. Each property has its argument's name.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

#include "tools/tool.h"

void gf_settings_declare (const GfTool *tool, GimpProcedure *procedure);

GfValues gf_settings_get (const GfTool *tool, GimpProcedureConfig *config);
void gf_settings_set (const GfTool *tool, GimpProcedureConfig *config,
                      const GfValues *values);

/* Fails if the file of the ".last" or the ".default" settings is damaged, which
 * libgimp reports only on the standard error stream. */
gboolean gf_settings_check_file (const GfTool *tool,
                                 GimpProcedureConfig *config,
                                 const char *ending, GError **error);

/* The chosen drawables, or NULL. They belong to libgimp. */
GimpDrawable *gf_settings_get_hints (const GfTool *tool,
                                     GimpProcedureConfig *config);
GimpDrawable *gf_settings_get_guide (const GfTool *tool,
                                     GimpProcedureConfig *config);

/* GIMP keeps the last values, but no drawable among them. These keep the guide
 * for as long as GIMP runs. Recalling fails, and sets no guide, if the last one
 * is gone or was chosen for another image. */
void gf_settings_remember_guide (const GfTool *tool,
                                 GimpProcedureConfig *config,
                                 GimpDrawable *drawable);
gboolean gf_settings_recall_guide (const GfTool *tool,
                                   GimpProcedureConfig *config,
                                   GimpDrawable *drawable, GError **error);

/* The output that a dialog gave a mask or a channel is not among the last
 * values, lest it overwrite a photo. These keep it for repeating on another
 * mask or channel. */
void gf_settings_remember_output (const GfTool *tool,
                                  GimpProcedureConfig *config,
                                  GimpDrawable *drawable);
void gf_settings_recall_output (const GfTool *tool, GimpProcedureConfig *config,
                                GimpDrawable *drawable);
