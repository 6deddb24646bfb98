/* The operands' input, guide and selection, at any size.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/operands.h"
#include "plug-in/preview/render/bitmap.h"
#include "plug-in/preview/render/mipmap.h"

typedef enum
{
  GF_ROLE_INPUT,
  GF_ROLE_GUIDE,
  GF_ROLE_SELECTION,
  GF_N_ROLES,
} GfRole;

typedef struct
{
  const GfOperands *operands;
  GfMipmap *mipmaps[GF_N_ROLES]; /* NULL for what the operands lack */
} GfSources;

GfSources gf_sources_open (const GfOperands *operands);
void gf_sources_close (GfSources *sources);

/* NULL if the operands have none. A `shrink` of 0 gives gf_mipmap_base(). */
const GfSource *gf_sources_get (const GfSources *sources, GfRole role,
                                int shrink);

/* The input, lined up with the result. It may live in the task's memory. */
const GfSource *gf_sources_original (const GfSources *sources, GfTask *task,
                                     int shrink);

/* The functions of the same names in mipmap.h, for all roles. */
double gf_sources_unread (const GfSources *sources, GfCrop crop);
void gf_sources_fetch (const GfSources *sources, GfTask *task, GfCrop crop);
