/* What skin is told by: its color, and how calm it is.
 *
 * Both are taken from logarithms, in which light and shade are an offset. So
 * one threshold serves dark skin and light, in the sun and in the shadow.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/source.h"

/* The planes of a picture in logarithms. A gray one has the last two at 0. */
enum
{
  GF_LOG_GREEN,
  GF_REDNESS,    /* ln (red / green) */
  GF_YELLOWNESS, /* ln (green / blue) */
};

/* The planes of a structure tensor: products of the slopes across and down. */
enum
{
  GF_XX,
  GF_XY,
  GF_YY,
};

/* Converts one color, each way. */
void gf_log_color (const float rgb[3], float logs[3]);
void gf_unlog_color (const float logs[3], float rgb[3]);

/* `picture` has 1 or 3 channels. The result shares its alpha. */
GfImage gf_log_colors (GfTask *task, const GfImage *picture);

bool gf_logs_are_gray (const GfImage *logs);

/* Of the first channel, pixel by pixel. The result shares its alpha. */
GfImage gf_structure_tensor (GfTask *task, const GfImage *image);

/* How far the first channel lies below what is on both sides of each pixel,
 * within `radius`: its closing, less itself. */
GfImage gf_hollows (GfTask *task, const GfImage *image, int radius);

/* A Gaussian mean in which pixels count by their alpha, on all threads. The
 * result shares that alpha. */
GfImage gf_gaussian_mean (GfTask *task, const GfImage *image, double sigma);

/* `image` at `scale` times its size, which is at most 1. It has alpha. */
GfImage gf_reduced (GfTask *task, const GfSource *image, double scale);

/* 1 for the colors that skin has in white or warm light, falling to 0. */
float gf_usual_skin (float redness, float yellowness);
