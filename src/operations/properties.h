/* A tool's arguments as the properties of a GEGL operation.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <gegl.h>

#include "tools/tool.h"

/* Argument number i becomes the property with the ID i + 1. The guide and the
 * output become none. */
void gf_properties_install (GObjectClass *klass, const GfTool *tool);

/* Between a property's value and an entry of GfValues. */
double gf_property_to_number (const GValue *value);
void gf_property_from_number (GValue *value, double number);
