/* The list of operations.
 *
 * XCF files name these operations and their properties, so neither may change.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "operations/operation.h"

const GfOperationInfo gf_operations[] = {
  { .name = "guided:filter", .tool = "filter" },
  { .name = "guided:joint-filter", .tool = "filter", .joint = TRUE },
  { .name = "guided:enhance", .tool = "enhance" },
  { .name = "guided:denoise", .tool = "denoise" },
  { .name = "guided:dehaze", .tool = "dehaze" },
  { .name = "guided:tone-map", .tool = "tone-map" },
  { .name = "guided:skin", .tool = "skin" },
  { NULL },
};
