/* Prints the part of reference.md that follows reference.md.in, from the
 * declarations of the tools.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <stdio.h>
#include <string.h>

#include "operations/operation.h"

static void
print_menu (const GfTool *tool)
{
  g_autofree char *path = gf_tool_menu_path (tool);
  g_autofree char *label = gf_plain_label (tool->menu_label);
  g_autoptr (GString) menu = g_string_new (path + strlen ("<Image>/"));

  g_string_replace (menu, "/", " ▸ ", 0);
  g_string_append_printf (menu, " ▸ %s", label);
  g_string_replace (menu, "...", "…", 0);
  printf ("%s", menu->str);
}

static void
print_procedures (void)
{
  printf ("\n## Procedures\n\n| Procedure | Menu |\n|---|---|\n");
  for (const GfTool *const *tool = gf_tools; *tool; tool++)
    {
      printf ("| [`plug-in-guided-%s`](#plug-in-guided-%s) | ", (*tool)->name,
              (*tool)->name);
      print_menu (*tool);
      printf (" |\n");
    }
}

static void
print_choices (const GfArgument *argument)
{
  for (const GfChoice *choice = argument->choices; choice->name; choice++)
    printf ("%s`\"%s\"`", choice == argument->choices ? "" : ", ",
            choice->name);
}

/* The two cells "Values" and "Default". */
static void
print_values (const GfArgument *argument)
{
  const double value = argument->default_value;

  switch (argument->type)
    {
    case GF_ARGUMENT_INT:
    case GF_ARGUMENT_DOUBLE:
      printf ("%g to %g%s%s | %g", argument->minimum, argument->maximum,
              argument->in_pixels ? " pixels" : "",
              argument->type == GF_ARGUMENT_INT ? ", whole" : "", value);
      break;

    case GF_ARGUMENT_BOOLEAN:
      printf ("`TRUE`, `FALSE` | `%s`", value != 0 ? "TRUE" : "FALSE");
      break;

    case GF_ARGUMENT_CHOICE:
    case GF_ARGUMENT_OUTPUT:
      print_choices (argument);
      printf (" | `\"%s\"`", argument->choices[(int) value].name);
      break;

    case GF_ARGUMENT_GUIDE:
      printf ("A drawable | %s",
              argument->none_label ? argument->none_label : "Required");
      break;

    case GF_ARGUMENT_HINTS:
      printf ("A drawable | None");
      break;
    }
}

/* The first argument of any tool that has the same help. */
static const GfArgument *
first_alike (const GfArgument *argument, const GfTool **owner)
{
  for (const GfTool *const *tool = gf_tools; *tool; tool++)
    for (const GfArgument *other = (*tool)->arguments; other->name; other++)
      if (strcmp (other->help, argument->help) == 0)
        {
          *owner = *tool;
          return other;
        }
  g_assert_not_reached ();
}

static void
print_argument (const GfTool *tool, const GfArgument *argument)
{
  const GfTool *owner;
  const GfArgument *first = first_alike (argument, &owner);

  printf ("| `%s` | ", argument->name);
  print_values (argument);
  if (argument->type == GF_ARGUMENT_OUTPUT)
    printf (" | See [Results](#results). |\n");
  else if (first == argument)
    printf (" | %s. |\n", argument->help);
  else if (owner == tool)
    printf (" | As `%s`. |\n", first->name);
  else
    printf (" | As in [`%s`](#plug-in-guided-%s). |\n", owner->name,
            owner->name);
}

static gboolean
is_named_by_its_label (const GfPreset *preset)
{
  g_autofree char *words = g_strdelimit (g_strdup (preset->name), "-", ' ');

  return g_ascii_strcasecmp (words, preset->label) == 0;
}

static void
print_presets (const GfPreset *presets)
{
  printf ("\n| `preset` | Sets |\n|---|---|\n");
  for (const GfPreset *preset = presets; preset->name; preset++)
    {
      if (!preset->values)
        g_error ("The preset %s needs a name, a label and values.",
                 preset->name);
      printf ("| `\"%s\"`", preset->name);
      if (!is_named_by_its_label (preset))
        printf (" (%s)", preset->label);
      printf (" | `%s`%s |\n", preset->values,
              preset->sizing == GF_PRESET_SCALED ? " at 1 MP" : "");
    }
}

static void
print_tool (const GfTool *tool)
{
  const GfArgument *argument = tool->arguments;

  printf ("\n### plug-in-guided-%s\n\n%s See [%s](%s.md).\n\n", tool->name,
          tool->help, tool->title, tool->manual);

  printf ("| Argument | Values | Default | Meaning |\n|---|---|---|---|\n");
  for (; argument->name && !argument->follows_preset; argument++)
    print_argument (tool, argument);
  if (tool->presets)
    printf ("| `preset` | A name | `\"\"` | See below. |\n");
  for (; argument->name; argument++)
    print_argument (tool, argument);

  if (tool->presets)
    print_presets (tool->presets);
}

static void
print_operation (const GfOperationInfo *info)
{
  const GfTool *tool = gf_tool_find (info->tool);
  const char *separator = "";

  printf ("| `%s` | [`plug-in-guided-%s`](#plug-in-guided-%s) %s| ", info->name,
          tool->name, tool->name,
          info->joint ? "with the guide on `aux` " : "");
  for (const GfArgument *argument = tool->arguments; argument->name; argument++)
    if (!gf_argument_is_drawable (argument)
        && argument->type != GF_ARGUMENT_OUTPUT)
      {
        printf ("%s`%s`", separator, argument->name);
        separator = ", ";
      }
  printf (" |\n");
}

static void
print_operations (void)
{
  printf ("\n## GEGL operations\n\n"
          "A property has the range, the default and the meaning of the "
          "procedure's argument of that name, but `spare-foreground` starts "
          "off. See "
          "[Live filters](live-filters.md).\n\n"
          "| Operation | Computes as | Properties |\n"
          "|---|---|---|\n");
  for (const GfOperationInfo *info = gf_operations; info->name; info++)
    print_operation (info);
}

int
main (void)
{
  print_procedures ();
  for (const GfTool *const *tool = gf_tools; *tool; tool++)
    print_tool (*tool);
  print_operations ();
  return 0;
}
