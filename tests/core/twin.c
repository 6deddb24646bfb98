/* The plain twin of the filter's kernels: every window, pixel by pixel.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "twin.h"

typedef struct
{
  const GfFilter *filter;
  const GfImage *input, *guide;
  int channel;
} Problem;

/* b and then a, so that q = model · (1, I). */
typedef struct
{
  double of[4];
} Model;

static double
weight_at (const Problem *problem, int x, int y)
{
  const GfImage *input = problem->input;

  return input->alpha ? gf_alpha_row (input, y)[x - input->rect.x] : 1;
}

static double
term_at (const Problem *problem, int i, int x, int y)
{
  return i == 0 ? 1 : *gf_pixel (problem->guide, i - 1, x, y);
}

static GfRect
window_at (const Problem *problem, int x, int y)
{
  return gf_rect_grow ((GfRect) { x, y, 1, 1 }, problem->filter->radius,
                       problem->input->rect);
}

/* Gauss-Jordan elimination. The last column holds the right side. */
static Model
eliminate (double system[4][5], int size)
{
  Model model = { { 0 } };

  for (int pivot = 0; pivot < size; pivot++)
    for (int i = 0; i < size; i++)
      {
        const double factor = system[i][pivot] / system[pivot][pivot];

        for (int j = 0; i != pivot && j < 5; j++)
          system[i][j] -= factor * system[pivot][j];
      }
  for (int i = 0; i < size; i++)
    model.of[i] = system[i][4] / system[i][i];
  return model;
}

/* Minimizes Σ w ((a · I + b - p)² + ε |a|²) by its normal equations. */
static Model
fit (const Problem *problem, GfRect window)
{
  const int size = 1 + problem->guide->channels;
  double system[4][5] = { { 0 } };

  for (int y = window.y; y < window.y + window.height; y++)
    for (int x = window.x; x < window.x + window.width; x++)
      for (int i = 0; i < size; i++)
        {
          const double weight = weight_at (problem, x, y);
          const double term = weight * term_at (problem, i, x, y);

          for (int j = 0; j < size; j++)
            system[i][j] += term * term_at (problem, j, x, y);
          system[i][i] += i > 0 ? weight * problem->filter->epsilon : 0;
          system[i][4]
              += term * *gf_pixel (problem->input, problem->channel, x, y);
        }
  return system[0][0] > 0 ? eliminate (system, size) : (Model) { { 0 } };
}

static float
apply (const Problem *problem, const Model *models, int x, int y)
{
  const GfRect rect = problem->input->rect;
  const GfRect window = window_at (problem, x, y);
  double sum = 0;
  double weights = 0;

  for (int v = window.y; v < window.y + window.height; v++)
    for (int u = window.x; u < window.x + window.width; u++)
      {
        const Model *model = &models[(v - rect.y) * rect.width + u - rect.x];
        const double weight = weight_at (problem, u, v);

        weights += weight;
        for (int i = 0; i <= problem->guide->channels; i++)
          sum += weight * model->of[i] * term_at (problem, i, x, y);
      }
  return (float) (weights > 0 ? sum / weights : 0);
}

GfImage
twin_filter (GfTask *task, const GfFilter *filter, const GfImage *input,
             const GfImage *guide)
{
  const GfRect rect = input->rect;
  const int count = rect.width * rect.height;
  const GfImage output = gf_image_new (task, rect, input->channels, false);
  Model *models = gf_alloc (task, count, sizeof *models);

  for (int c = 0; c < input->channels; c++)
    {
      const Problem problem = { filter, input, guide, c };

      for (int i = 0; i < count; i++)
        models[i] = fit (&problem, window_at (&problem, rect.x + i % rect.width,
                                              rect.y + i / rect.width));
      for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++)
          *gf_pixel (&output, c, x, y) = apply (&problem, models, x, y);
    }
  return output;
}
