/* An operation's finished pixels, and the plan for those that are missing.
 *
 * GIMP asks for strips whose size depends on how long the last one took. A
 * filter that computed just the strip would redo the margin around it each
 * time, and its cost would grow with the radius. So a request is rounded up to
 * blocks that are large beside the margin, and the surplus is kept.
 *
 * GEGL's own node cache cannot do that job: it is all or nothing, and computes
 * a finished block again whenever a strip also touches an unfinished one.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <gegl.h>

#include "core/rect.h"

typedef struct GfCache GfCache;

GfCache *gf_cache_new (void);
void gf_cache_free (GfCache *cache);

/* Sets the picture's extent and format. A change of either forgets all. */
void gf_cache_prepare (GfCache *cache, GfRect extent, const Babl *format);

/* The pixels. They belong to the cache. */
GeglBuffer *gf_cache_buffer (GfCache *cache);

/* The GfRects to compute so that `request` is finished, for a filter that reads
 * `reach` pixels around them. There are none if it is finished already. */
GArray *gf_cache_plan (GfCache *cache, GfRect request, int reach);

/* `area` is one of a plan's. */
void gf_cache_finish (GfCache *cache, GfRect area);

/* This one may be called from any thread. */
void gf_cache_forget (GfCache *cache, GfRect area);
