/* The arguments of a tool, and their values.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <glib.h>

#define GF_MAX_ARGUMENTS 16

typedef enum
{
  GF_ARGUMENT_INT,
  GF_ARGUMENT_DOUBLE,
  GF_ARGUMENT_BOOLEAN,
  GF_ARGUMENT_CHOICE,

  /* A drawable, which reaches the tool as GfJob.guide. At most one a tool. */
  GF_ARGUMENT_GUIDE,

  /* A drawable that may be left out, and reaches the tool as GfJob.hints. The
   * dialog has brushes in its place. At most one a tool. */
  GF_ARGUMENT_HINTS,

  /* A choice of where the result goes: "new-layer", "replace", "selection",
   * "mask" or "channel". It is the plug-in's business, and operations have
   * none. */
  GF_ARGUMENT_OUTPUT,
} GfArgumentType;

typedef struct
{
  const char *name;
  const char *label;
} GfChoice;

/* One value for each argument, in their order: a number, 0 or 1, or the index
 * of a choice. */
typedef struct
{
  double of[GF_MAX_ARGUMENTS];
} GfValues;

typedef struct
{
  const char *name;
  const char *label; /* with a mnemonic */
  const char *help;  /* what it does to the picture */

  GfArgumentType type;

  /* The tool's measure() looks at this value, so a change calls for a new
   * measurement. */
  gboolean measured;

  /* For a choice, the default is an index into `choices`. */
  double default_value, minimum, maximum;

  /* The part of the range that a slider shows; both 0 for all of it. */
  double slider_minimum, slider_maximum;
  gboolean logarithmic;
  gboolean in_pixels;
  gboolean in_percent;

  /* Few users need it, so the dialog keeps it under an expander. */
  gboolean advanced;

  /* It has no effect if the guide is gray or, with no guide, the input. */
  gboolean needs_color;

  /* While this switch is on the tool gives pixels, and they go to a new layer
   * whatever the output says. At most one a tool. */
  gboolean forces_new_layer;

  /* A switch that is there to check the settings. The dialog's OK turns it off.
   */
  gboolean only_previews;

  /* A switch that starts off in the live filter, whatever its default. Filters
   * that were stored without it must keep their look. */
  gboolean off_when_live;

  /* A procedure's `preset` comes last, unless an argument has this mark. The
   * first one to be added after a release with `preset` needs it. */
  gboolean follows_preset;

  /* Optional. Whether it changes the result while these values are in force. */
  gboolean (*has_effect) (const GfValues *values);

  const GfChoice *choices; /* ends with a NULL name */

  /* For a guide, what choosing none means; NULL if one is required. */
  const char *none_label;

  /* Optional. Says in plain words what `value` does, in a new string. */
  char *(*hint) (double value);

  /* Optional, where 0 lets the tool choose. The value that it chose, in this
   * argument's unit, from what the tool's measure() returned for a 0. */
  double (*automatic) (const void *measurement);
} GfArgument;

#define GF_ERROR gf_error_quark ()

typedef enum
{
  GF_ERROR_ARGUMENT, /* the caller's mistake */
  GF_ERROR_REFUSED,  /* the document does not suit the tool */
  GF_ERROR_MEMORY,
  GF_ERROR_CANCELLED,
} GfError;

GQuark gf_error_quark (void);

/* A drawable has no value in GfValues. */
static inline gboolean
gf_argument_is_drawable (const GfArgument *argument)
{
  return argument->type == GF_ARGUMENT_GUIDE
         || argument->type == GF_ARGUMENT_HINTS;
}

/* These give an index, or -1 if there is no such argument or choice. */
int gf_argument_by_name (const GfArgument *arguments, const char *name);
int gf_argument_by_type (const GfArgument *arguments, GfArgumentType type);
int gf_argument_that_forces_new_layer (const GfArgument *arguments);
int gf_choice_by_name (const GfArgument *argument, const char *name);

/* A translated label without its mnemonic, in a new string. */
char *gf_plain_label (const char *label);

GfValues gf_values_default (const GfArgument *arguments);

/* Sets the values that `text` names, as in "radius=8 guide-mode=gray", with a
 * decimal point in any locale. On an error `values` is left as it was. */
gboolean gf_values_parse (const GfArgument *arguments, const char *text,
                          GfValues *values, GError **error);

/* Fails if a value is out of range or not a number. */
gboolean gf_values_check (const GfArgument *arguments, const GfValues *values,
                          GError **error);

/* Whether one measurement serves both sets of values. */
static inline gboolean
gf_values_measure_alike (const GfArgument *arguments, const GfValues *a,
                         const GfValues *b)
{
  for (int i = 0; arguments[i].name; i++)
    if (arguments[i].measured && a->of[i] != b->of[i])
      return FALSE;
  return TRUE;
}

/* The two outputs that most tools have. */
extern const GfChoice gf_layer_outputs[];

/* Arguments that many tools share. */
#define GF_OUTPUT_ARGUMENT(outputs)       \
  { .name = "output",                     \
    .type = GF_ARGUMENT_OUTPUT,           \
    .label = N_ ("Outp_ut"),              \
    .help = N_ ("Where the result goes"), \
    .choices = (outputs) }

#define GF_RADIUS_ARGUMENT(default_radius, help_text) \
  { .name = "radius",                                 \
    .type = GF_ARGUMENT_INT,                          \
    .label = N_ ("R_adius"),                          \
    .help = (help_text),                              \
    .default_value = (default_radius),                \
    .minimum = 1,                                     \
    .maximum = 1500,                                  \
    .slider_minimum = 1,                              \
    .slider_maximum = 200,                            \
    .in_pixels = TRUE }

#define GF_EPSILON_ARGUMENT(default_epsilon, help_text) \
  GF_HINTED_EPSILON_ARGUMENT (default_epsilon, help_text, gf_epsilon_hint)

#define GF_HINTED_EPSILON_ARGUMENT(default_epsilon, help_text, hint_function) \
  { .name = "epsilon",                                                        \
    .type = GF_ARGUMENT_DOUBLE,                                               \
    .label = N_ ("_Epsilon"),                                                 \
    .help = (help_text),                                                      \
    .default_value = (default_epsilon),                                       \
    .minimum = 1e-8,                                                          \
    .maximum = 100,                                                           \
    .slider_minimum = 1e-6,                                                   \
    .slider_maximum = 1,                                                      \
    .logarithmic = TRUE,                                                      \
    .hint = (hint_function) }

/* What epsilon means to a tool that smooths, to one that parts detail from a
 * base, and to one that follows the edges of another photo. */
char *gf_epsilon_hint (double epsilon);
char *gf_epsilon_detail_hint (double epsilon);
char *gf_epsilon_guide_hint (double epsilon);
