/* A place between pixels: (0.5, 0.5) is the middle of the top left one.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

typedef struct
{
  double x, y;
} GfPoint;
