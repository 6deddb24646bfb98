#pragma once
#include "core/matting/mixture.h"
#include "core/matting/overview.h"
typedef struct
{
  GfOverview overview;
  GfImage belief, alpha;
  GfMixture *mixture;
} GfEstimate;
GfSparse *gf_matte (GfTask *task, const GfSource *photo, const GfSource *mask,
                    int radius);
