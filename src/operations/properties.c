/* A tool's arguments as the properties of a GEGL operation.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "operations/properties.h"

#include <gegl-plugin.h>
#include <math.h>

#define FLAGS (G_PARAM_READWRITE | G_PARAM_CONSTRUCT | GEGL_PARAM_PAD_INPUT)

/* GIMP's sliders follow a power, not a logarithm. Under this one, the last of
 * six decades takes a third of the slider and the first a twentieth. */
#define LOGARITHMIC_GAMMA 6.0

/* Gives the small distances, which are used most, more of the slider. */
#define DISTANCE_GAMMA 1.5

/* XCF files record a choice by its number, so choices keep their order. */
static GType
choice_type (GObjectClass *owner, const GfArgument *argument)
{
  g_autofree char *name
      = g_strconcat (G_OBJECT_CLASS_NAME (owner), "-", argument->name, NULL);
  GArray *values = g_array_new (TRUE, TRUE, sizeof (GEnumValue));

  for (int i = 0; argument->choices[i].name; i++)
    {
      const GEnumValue value
          = { i, gf_plain_label (_ (argument->choices[i].label)),
              argument->choices[i].name };

      g_array_append_val (values, value);
    }
  return g_enum_register_static (name,
                                 (GEnumValue *) g_array_free (values, FALSE));
}

static GParamSpec *
number_spec (const GfArgument *argument, const char *label, const char *help)
{
  const gboolean narrowed = argument->slider_minimum < argument->slider_maximum;
  const double low = narrowed ? argument->slider_minimum : argument->minimum;
  const double high = narrowed ? argument->slider_maximum : argument->maximum;
  const double gamma = argument->logarithmic ? LOGARITHMIC_GAMMA
                       : argument->in_pixels ? DISTANCE_GAMMA
                                             : 1.0;
  GParamSpec *spec;

  if (argument->type == GF_ARGUMENT_INT)
    {
      spec = gegl_param_spec_int (
          argument->name, label, help, (int) argument->minimum,
          (int) argument->maximum, (int) argument->default_value, (int) low,
          (int) high, gamma, FLAGS);
      gegl_param_spec_int_set_steps (GEGL_PARAM_SPEC_INT (spec), 1,
                                     high > 20 ? 10 : 2);
    }
  else
    {
      /* A step is a hundredth of the slider or, where that spans decades, a
       * tenth of the default. */
      const double scale = argument->logarithmic ? argument->default_value / 10
                                                 : (high - low) / 100;
      const double step = pow (10, floor (log10 (scale) + 1e-6));
      const double finest = argument->logarithmic ? low : step / 10;

      spec = gegl_param_spec_double (
          argument->name, label, help, argument->minimum, argument->maximum,
          argument->default_value, low, high, gamma, FLAGS);
      gegl_param_spec_double_set_steps (GEGL_PARAM_SPEC_DOUBLE (spec), step,
                                        10 * step);
      gegl_param_spec_double_set_digits (
          GEGL_PARAM_SPEC_DOUBLE (spec),
          gf_max (1, (int) lround (-log10 (finest))));
    }

  if (argument->in_pixels)
    gegl_param_spec_set_property_key (spec, "unit", "pixel-distance");
  return spec;
}

static GParamSpec *
argument_spec (GObjectClass *owner, const GfArgument *argument)
{
  g_autofree char *label = gf_plain_label (_ (argument->label));
  const char *help = _ (argument->help);

  switch (argument->type)
    {
    case GF_ARGUMENT_INT:
    case GF_ARGUMENT_DOUBLE:
      return number_spec (argument, label, help);

    case GF_ARGUMENT_BOOLEAN:
      return g_param_spec_boolean (
          argument->name, label, help,
          argument->default_value != 0 && !argument->off_when_live, FLAGS);

    case GF_ARGUMENT_CHOICE:
      return gegl_param_spec_enum (argument->name, label, help,
                                   choice_type (owner, argument),
                                   (int) argument->default_value, FLAGS);

    default:
      return NULL;
    }
}

void
gf_properties_install (GObjectClass *klass, const GfTool *tool)
{
  for (int i = 0; tool->arguments[i].name; i++)
    {
      GParamSpec *spec = argument_spec (klass, &tool->arguments[i]);

      if (spec)
        g_object_class_install_property (klass, i + 1, spec);
    }
}

double
gf_property_to_number (const GValue *value)
{
  if (G_VALUE_HOLDS_DOUBLE (value))
    return g_value_get_double (value);
  if (G_VALUE_HOLDS_BOOLEAN (value))
    return g_value_get_boolean (value);
  if (G_VALUE_HOLDS_ENUM (value))
    return g_value_get_enum (value);
  return g_value_get_int (value);
}

void
gf_property_from_number (GValue *value, double number)
{
  if (G_VALUE_HOLDS_DOUBLE (value))
    g_value_set_double (value, number);
  else if (G_VALUE_HOLDS_BOOLEAN (value))
    g_value_set_boolean (value, number != 0);
  else if (G_VALUE_HOLDS_ENUM (value))
    g_value_set_enum (value, (int) number);
  else
    g_value_set_int (value, (int) number);
}
