/* Any tool as a GEGL operation.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "tools/tool.h"

typedef struct
{
  const char *name; /* "guided:filter" */
  const char *tool; /* as gf_tool_find() takes it */

  /* Whether it has an "aux" pad for the guide. GIMP can merge such an
   * operation into a layer, but cannot keep it live. */
  gboolean joint;
} GfOperationInfo;

/* Ends with a NULL name. */
extern const GfOperationInfo gf_operations[];

/* `info` must last as long as the program. */
void gf_operation_register (const GfOperationInfo *info);
