/* A minimum cut, as a maximum flow (Goldberg and Tarjan, 1988).
 *
 * A negative data cost is an excess of flow, and a positive one is a lack.
 * Excess runs downhill through the edges that have room, where a node's
 * height is at most its distance from any lack. When none can get there, the
 * subject is all that still has such a distance.
 *
 * Flows that meet go on as one. Sending each along a path of its own would take
 * ten times as long across a wide plain. Capacities are integers, so the result
 * does not depend on the order of work.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/min-cut.h"

#include <assert.h>
#include <math.h>
#include <stdint.h>

#define UNIT 256

enum
{
  /* Ways 0 to 3 are those of the edge costs, and the next four their opposites.
   */
  NEIGHBORS = 2 * GF_WAYS,

  /* The node that stands for every pixel which is certain, or outside. It has
   * no edges. */
  NOBODY = 0,

  /* The height of a node that has no way to any lack. */
  CUT_OFF = 1 << 27,

  /* Heights fall behind the distances, and are measured again after so many
   * sweeps, or when half as many nodes have been drained as are listed. */
  MOST_SWEEPS = 8,
};

typedef struct
{
  int32_t neighbor[NEIGHBORS];
  int32_t room[NEIGHBORS]; /* for more flow to that neighbor */
} Node;

typedef struct
{
  int32_t count;
  Node *nodes;
  int32_t *excess; /* negative for a lack */
  int32_t *heights;
  int32_t *list; /* those that were not cut off when measured, lowest first */
} Graph;

static int
opposite (int way)
{
  return way ^ GF_WAYS;
}

/* Sets each height to the distance, and returns the length of the list. Which
 * neighbors are new cannot be foreseen, so the search does not branch on it. */
static int32_t
measure_heights (const Graph graph)
{
  int32_t listed = 0;

  for (int32_t i = 0; i < graph.count; i++)
    {
      graph.heights[i] = graph.excess[i] < 0 ? 0 : CUT_OFF;
      graph.list[listed] = i;
      listed += graph.excess[i] < 0;
    }

  for (int32_t at = 0; at < listed; at++)
    {
      const Node *node = &graph.nodes[graph.list[at]];
      const int32_t drop = CUT_OFF - (graph.heights[graph.list[at]] + 1);

      for (int way = 0; way < NEIGHBORS; way++)
        {
          const int32_t other = node->neighbor[way];
          const bool is_new = (graph.heights[other] == CUT_OFF)
                              & (graph.nodes[other].room[opposite (way)] > 0);

          graph.heights[other] -= is_new * drop;
          graph.list[listed] = other;
          listed += is_new;
        }
    }
  return listed;
}

/* The lowest neighbor that there is room to, as NEIGHBORS · height + way. */
static uint32_t
steepest_step (const Graph *graph, const Node *node)
{
  uint32_t least = UINT32_MAX;

  for (int way = 0; way < NEIGHBORS; way++)
    {
      const uint32_t step
          = (NEIGHBORS * graph->heights[node->neighbor[way]] + way)
            | -(node->room[way] == 0);

      least = step < least ? step : least;
    }
  return least;
}

/* Passes on a node's excess, and lifts the node as far as that takes. */
static void
drain (const Graph *graph, int32_t index)
{
  Node *node = &graph->nodes[index];
  int32_t excess = graph->excess[index];

  while (excess > 0)
    {
      const uint32_t step = steepest_step (graph, node);
      const int way = (int) (step % NEIGHBORS);

      if (step / NEIGHBORS >= CUT_OFF)
        {
          graph->heights[index] = CUT_OFF;
          break;
        }

      const int32_t other = node->neighbor[way];
      const int32_t flow = gf_min (excess, node->room[way]);

      graph->heights[index] = (int32_t) (step / NEIGHBORS) + 1;
      node->room[way] -= flow;
      graph->nodes[other].room[opposite (way)] += flow;
      graph->excess[other] += flow;
      excess -= flow;
    }
  graph->excess[index] = excess;
}

/* From the top down, so that one sweep can carry a flow all the way. Returns
 * how many nodes it has drained. */
static int32_t
sweep (const Graph graph, int32_t listed)
{
  int32_t drained = 0;

  for (int32_t at = listed - 1; at >= 0; at--)
    {
      const int32_t index = graph.list[at];

      if (graph.excess[index] > 0 && graph.heights[index] != CUT_OFF)
        {
          drain (&graph, index);
          drained++;
        }
    }
  return drained;
}

/* It ends on heights that have just been measured. */
static void
find_max_flow (GfTask *task, const Graph *graph)
{
  int32_t drained;

  do
    {
      const int32_t listed = measure_heights (*graph);

      drained = sweep (*graph, listed);
      for (int i = 1; i < MOST_SWEEPS && drained > 0 && drained < listed / 2;
           i++)
        drained += sweep (*graph, listed);
      gf_checkpoint (task);
    }
  while (drained > 0);
}

static int32_t
in_units (float cost)
{
  return (int32_t) (cost * UNIT + copysignf (0.5F, cost));
}

/* Returns each pixel's node, row by row, and counts the nodes. */
static int32_t *
number_pixels (GfTask *task, const GfImage *data_cost, int32_t *count)
{
  const GfRect rect = data_cost->rect;
  int32_t *numbers
      = gf_alloc (task, (size_t) rect.width * rect.height, sizeof *numbers);
  int32_t *next = numbers;

  *count = 1;
  GF_FOR_PIXELS (x, y, rect)
    *next++ = fabsf (*gf_pixel (data_cost, 0, x, y)) < GF_CERTAIN ? (*count)++
                                                                  : NOBODY;
  return numbers;
}

/* An edge to a certain pixel becomes a data cost. */
static void
link_pixel (const GfImage *data_cost, const GfImage *edge_cost,
            const int32_t *number, int x, int y, const Graph *graph)
{
  const GfRect rect = data_cost->rect;
  Node *node = &graph->nodes[*number];
  int32_t *excess = &graph->excess[*number];

  *excess = -in_units (*gf_pixel (data_cost, 0, x, y));
  for (int way = 0; way < NEIGHBORS; way++)
    {
      const int forward = way % GF_WAYS;
      const int dx
          = way == forward ? gf_way_dx (forward) : -gf_way_dx (forward);
      const int dy
          = way == forward ? gf_way_dy (forward) : -gf_way_dy (forward);

      if (x + dx < rect.x || x + dx >= rect.x + rect.width || y + dy < rect.y
          || y + dy >= rect.y + rect.height)
        continue;

      const int32_t cost = in_units (
          way == forward ? *gf_pixel (edge_cost, forward, x, y)
                         : *gf_pixel (edge_cost, forward, x + dx, y + dy));

      node->neighbor[way] = number[dy * rect.width + dx];
      if (node->neighbor[way] != NOBODY)
        node->room[way] = cost;
      else
        *excess -= *gf_pixel (data_cost, 0, x + dx, y + dy) > 0 ? cost : -cost;
    }
}

void
gf_min_cut (GfTask *task, const GfImage *data_cost, const GfImage *edge_cost,
            const GfImage *sides)
{
  assert (gf_rect_equal (data_cost->rect, edge_cost->rect));
  assert (gf_rect_equal (data_cost->rect, sides->rect));

  const GfMark mark = gf_mark (task);
  int32_t count = 0;
  const int32_t *numbers = number_pixels (task, data_cost, &count);
  const int32_t *number = numbers;
  const Graph graph = { count, gf_alloc_zeros (task, count, sizeof (Node)),
                        gf_alloc_zeros (task, count, sizeof (int32_t)),
                        gf_alloc (task, count, sizeof (int32_t)),
                        gf_alloc (task, count, sizeof (int32_t)) };

  GF_FOR_PIXELS (x, y, data_cost->rect)
    {
      if (*number != NOBODY)
        link_pixel (data_cost, edge_cost, number, x, y, &graph);
      number++;
    }

  find_max_flow (task, &graph);

  number = numbers;
  GF_FOR_PIXELS (x, y, data_cost->rect)
    {
      *gf_pixel (sides, 0, x, y) = *number != NOBODY
                                       ? graph.heights[*number] != CUT_OFF
                                       : *gf_pixel (data_cost, 0, x, y) > 0;
      number++;
    }
  gf_release (task, mark);
}
