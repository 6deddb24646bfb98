/* A tool as a GIMP procedure.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/procedure.h"

#include "plug-in/compute.h"
#include "plug-in/cutout/finished.h"
#include "plug-in/cutout/hints.h"
#include "plug-in/cutout/paint.h"
#include "plug-in/cutout/source-layers.h"
#include "plug-in/dialog/dialog.h"
#include "plug-in/dialog/start-values.h"
#include "plug-in/document/commit.h"
#include "plug-in/help.h"
#include "plug-in/preset-argument.h"
#include "plug-in/settings.h"

typedef struct
{
  const GfTool *tool;
  GimpProcedureConfig *config;
  GimpRunMode run_mode;
  GimpDrawable **drawables;
  const GfSavedCutout *saved;

  /* One for each drawable after a cut-out's dialog, and else none. */
  GPtrArray *records;
} Call;

static gboolean
is_cutout_dialog (const Call *call)
{
  return call->tool->result == GF_RESULT_MATTE
         && call->run_mode == GIMP_RUN_INTERACTIVE;
}

static gboolean
label_cutout (const Call *call, guint index, GfOutcome *outcome, GError **error)
{
  if (!gf_saved_cutout_attach (
          is_cutout_dialog (call) ? call->records->pdata[index] : NULL, outcome,
          error))
    return FALSE;

  gf_finished_mark (gf_outcome_future_matte (outcome));
  return TRUE;
}

static void
finish_cutout (const Call *call, const GfOutcome *outcome, GimpDrawable *result)
{
  /* Marking a selection takes a pass over it, which a batch should not pay for.
   */
  if (is_cutout_dialog (call) || !GIMP_IS_SELECTION (result))
    gf_finished_mark (result);
  if (is_cutout_dialog (call))
    gf_hide_source_layers (outcome);
}

/* Selects all the layers among the results, as their sources were. */
static void
select_results (GimpImage *image, GPtrArray *results)
{
  for (guint i = 0; i < results->len; i++)
    if (!GIMP_IS_LAYER (results->pdata[i]))
      return;

  g_autofree const GimpLayer **layers
      = g_new0 (const GimpLayer *, results->len + 1);

  for (guint i = 0; i < results->len; i++)
    layers[i] = results->pdata[i];
  if (!gimp_image_get_floating_sel (image))
    gimp_image_set_selected_layers (image, layers);
}

/* One undo step for all outcomes. Returns the first one's result. */
static GimpDrawable *
commit (const Call *call, GPtrArray *outcomes, GError **error)
{
  const GfOutcome *first = outcomes->pdata[0];
  GimpImage *image = gf_outcome_image (first);
  g_autoptr (GPtrArray) results = g_ptr_array_new ();

  gimp_image_undo_group_start (image);
  for (guint i = 0; i < outcomes->len; i++)
    {
      GimpDrawable *result
          = gf_outcome_commit (outcomes->pdata[i], i == 0, error);

      if (!result)
        break;
      g_ptr_array_add (results, result);
    }
  if (call->tool->result == GF_RESULT_MATTE)
    for (guint i = 0; i < results->len; i++)
      finish_cutout (call, outcomes->pdata[i], results->pdata[i]);
  if (first->output == GF_OUTPUT_NEW_LAYER)
    select_results (image, results);
  gimp_image_undo_group_end (image);

  return results->len == outcomes->len ? results->pdata[0] : NULL;
}

/* The strokes were painted on the first drawable, and keep their place on the
 * canvas for the others. */
static GfRect
frame_in_strokes (GPtrArray *operand_sets, guint index)
{
  const GfRect painted = ((GfOperands *) operand_sets->pdata[0])->frame;
  GfRect frame = ((GfOperands *) operand_sets->pdata[index])->frame;

  frame.x -= painted.x;
  frame.y -= painted.y;
  return frame;
}

static gboolean
keep_records (const Call *call, GPtrArray *operand_sets, GError **error)
{
  const GfValues values = gf_settings_get (call->tool, call->config);

  for (guint i = 0; i < operand_sets->len; i++)
    {
      const GfRect frame = frame_in_strokes (operand_sets, i);
      GfRecord *record
          = gf_saved_cutout_begin (call->saved, (GfPoint) { frame.x, frame.y },
                                   operand_sets->pdata[i], &values, error);

      if (!record)
        return FALSE;
      g_ptr_array_add (call->records, record);
    }
  return TRUE;
}

static gboolean
compute (const Call *call, GPtrArray *operand_sets, const GfOutcome *outcome,
         int index, GError **error)
{
  const GfValues values = gf_settings_get (call->tool, call->config);
  const GfRect frame = frame_in_strokes (operand_sets, index);
  GfPaint paint;
  GfSource *hints = gf_hints_source_new (&outcome->operands->hints,
                                         call->saved->strokes, frame);
  const gboolean succeeded
      = gf_compute (outcome, &values, hints,
                    gf_paint_init (&paint, call->saved->strokes, frame, 1),
                    index, (int) operand_sets->len, error);

  gf_hints_source_free (hints);
  return succeeded;
}

/* Every drawable is checked before any is computed, and computed before any is
 * committed. */
static GimpDrawable *
apply (const Call *call, GError **error)
{
  const GfTool *tool = call->tool;
  GimpProcedureConfig *config = call->config;
  const GfValues values = gf_settings_get (tool, config);
  const int count
      = (int) gimp_core_object_array_get_length ((GObject **) call->drawables);
  GimpDrawable *guide = gf_settings_get_guide (tool, config);
  g_autoptr (GPtrArray) operand_sets
      = g_ptr_array_new_with_free_func ((GDestroyNotify) gf_operands_free);
  g_autoptr (GPtrArray) outcomes
      = g_ptr_array_new_with_free_func ((GDestroyNotify) gf_outcome_free);
  gboolean leaves_out_filters = FALSE, misreads_filters = FALSE;

  if (!gf_values_check (tool->arguments, &values, error))
    return NULL;

  gimp_progress_init (_ (tool->title));
  for (int i = 0; i < count; i++)
    {
      const GfOrigin origin
          = i == 0 ? call->saved->origin : (GfOrigin) { NULL };
      GfOperands *operands = gf_operands_new_from (
          tool, &origin, call->drawables[i], guide, &values, error);

      if (!operands)
        return NULL;
      g_ptr_array_add (operand_sets, operands);
      if (!gf_operands_open_hints (operands,
                                   gf_settings_get_hints (tool, config), error))
        return NULL;
      leaves_out_filters |= operands->leaves_out_filters;
      misreads_filters |= operands->misreads_filters;
    }

  /* Before the long part, which may fail or be cancelled. */
  if (is_cutout_dialog (call) && !keep_records (call, operand_sets, error))
    return NULL;

  for (int i = 0; i < count; i++)
    {
      GfOutcome *outcome
          = gf_outcome_new (operand_sets->pdata[i], &values, error);

      if (!outcome)
        return NULL;
      g_ptr_array_add (outcomes, outcome);
      if (!compute (call, operand_sets, outcome, i, error)
          || (tool->result == GF_RESULT_MATTE
              && !label_cutout (call, i, outcome, error)))
        return NULL;
    }

  /* The dialog has said so already. */
  if (leaves_out_filters && call->run_mode != GIMP_RUN_INTERACTIVE)
    gimp_message (_ ("Live filters were left out: the tool worked on the "
                     "pixels beneath them."));
  if (misreads_filters)
    gimp_message (_ ("A live filter, such as one that was made inside a "
                     "selection, could not be read exactly as it looks. For an "
                     "exact result, undo, merge the filter and run the tool "
                     "again."));
  gimp_progress_update (1);
  return commit (call, outcomes, error);
}

static gboolean
check_drawables (GimpImage *image, GimpDrawable **drawables, GError **error)
{
  gboolean all_in_image = drawables[0] != NULL;

  for (int i = 0; drawables[i]; i++)
    all_in_image = all_in_image && gf_drawable_is_in (drawables[i], image);

  if (!all_in_image)
    g_set_error_literal (error, GF_ERROR, GF_ERROR_ARGUMENT,
                         _ ("There is nothing to work on. Please select a "
                            "layer, a mask or a channel of this image."));
  return all_in_image;
}

static gboolean
prepare_to_repeat (const GfTool *tool, GimpProcedureConfig *config,
                   GimpDrawable *drawable, GError **error)
{
  g_autoptr (GError) damage = NULL;

  if (gf_settings_check_file (tool, config, ".last", &damage))
    return gf_settings_recall_guide (tool, config, drawable, error);

  g_set_error (error, GF_ERROR, GF_ERROR_REFUSED,
               _ ("The last settings are damaged. Set them anew in the "
                  "dialog.\n%s"),
               damage->message);
  return FALSE;
}

static GimpValueArray *
fail (GimpProcedure *procedure, GError *error)
{
  return gimp_procedure_new_return_values (procedure,
                                           error->code == GF_ERROR_ARGUMENT
                                               ? GIMP_PDB_CALLING_ERROR
                                               : GIMP_PDB_EXECUTION_ERROR,
                                           error);
}

static GimpValueArray *
run (GimpProcedure *procedure, GimpRunMode run_mode, GimpImage *image,
     GimpDrawable **drawables, GimpProcedureConfig *config, gpointer data)
{
  const GfTool *tool = data;
  g_autofree GimpDrawable **selected
      = gimp_image_get_selected_drawables (image);
  g_auto (GfSavedCutout) saved = { NULL };
  GError *error = NULL;

  gf_compute_init ();

  /* Failures come back as this procedure's error, and not as GIMP's dialogs. */
  gimp_plug_in_set_pdb_error_handler (gimp_procedure_get_plug_in (procedure),
                                      GIMP_PDB_ERROR_HANDLER_PLUGIN);

  if (!drawables || !drawables[0])
    drawables = selected;
  if (!check_drawables (image, drawables, &error)
      || (run_mode == GIMP_RUN_NONINTERACTIVE
          && !gf_preset_argument_apply (tool, config, image, &error))
      || (run_mode == GIMP_RUN_WITH_LAST_VALS
          && !prepare_to_repeat (tool, config, drawables[0], &error)))
    return fail (procedure, error);

  if (run_mode == GIMP_RUN_WITH_LAST_VALS)
    gf_settings_recall_output (tool, config, drawables[0]);
  else if (run_mode == GIMP_RUN_INTERACTIVE)
    {
      gf_settings_recall_guide (tool, config, drawables[0], NULL);
      if (!gf_dialog_run (tool, procedure, config, drawables[0], &saved))
        return gimp_procedure_new_return_values (procedure, GIMP_PDB_CANCEL,
                                                 NULL);

      /* The user may have deleted one while the dialog was open. */
      if (!check_drawables (image, drawables, &error))
        return fail (procedure, error);
    }

  g_autoptr (GPtrArray) records
      = g_ptr_array_new_with_free_func ((GDestroyNotify) gf_record_free);
  const Call call = { tool, config, run_mode, drawables, &saved, records };
  GimpDrawable *result = apply (&call, &error);

  if (!result)
    return fail (procedure, error);
  if (run_mode == GIMP_RUN_INTERACTIVE)
    {
      gf_settings_remember_guide (tool, config, drawables[0]);
      gf_settings_remember_output (tool, config, drawables[0]);
      gf_start_values_withdraw (config);
    }

  GimpValueArray *values
      = gimp_procedure_new_return_values (procedure, GIMP_PDB_SUCCESS, NULL);

  GIMP_VALUES_SET_DRAWABLE (values, 1, result);
  return values;
}

GimpProcedure *
gf_procedure_new (GimpPlugIn *plug_in, const char *name, const GfTool *tool)
{
  GimpProcedure *procedure = gimp_image_procedure_new (
      plug_in, name, GIMP_PDB_PROC_TYPE_PLUGIN, run, (gpointer) tool, NULL);
  g_autofree char *menu_path = gf_tool_menu_path (tool);
  g_autofree char *help = gf_help_for_scripts (tool);

  /* An indexed image gets a message that says how to convert it, which helps
   * more than a gray menu item. */
  gimp_procedure_set_image_types (procedure, "*");
  gimp_procedure_set_sensitivity_mask (
      procedure,
      GIMP_PROCEDURE_SENSITIVE_DRAWABLE | GIMP_PROCEDURE_SENSITIVE_DRAWABLES);
  gimp_procedure_set_menu_label (procedure, _ (tool->menu_label));
  gimp_procedure_add_menu_path (procedure, menu_path);
  gimp_procedure_set_documentation (procedure, _ (tool->blurb), help, name);
  gimp_procedure_set_attribution (procedure, "The Guided Filter project",
                                  "GPL-3.0-or-later", "2026");

  gf_settings_declare (tool, procedure);
  gimp_procedure_add_drawable_return_value (procedure, "result", _ ("Result"),
                                            gf_help_on_result (tool), FALSE,
                                            G_PARAM_READWRITE);
  return procedure;
}
