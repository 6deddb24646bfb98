"""The minimum cut, against SciPy's maximum flow.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import ctypes

import numpy as np
import pytest
from scipy.sparse import coo_array, csgraph

import harness

STEPS = 256
CERTAIN = 1000 * STEPS
NEIGHBORS = [(0, 1), (1, 1), (1, 0), (1, -1)]


def cut(data_cost, edge_cost):
    planes = np.float32([data_cost, *edge_cost, data_cost]) / STEPS
    assert harness.library().harness_min_cut(
        ctypes.c_void_p(planes.ctypes.data), *data_cost.shape[::-1]) == 0
    return planes[-1].ravel() == 1


def graph_of(data_cost, edge_cost):
    """Edges as (from, to, capacity). The last two nodes are the two sides."""
    height, width = data_cost.shape
    edges = []
    for (y, x), value in np.ndenumerate(data_cost):
        pixel = y * width + x
        edges += [(data_cost.size, pixel, max(value, 0)),
                  (pixel, data_cost.size + 1, max(-value, 0))]
        for (down, across), cost in zip(NEIGHBORS, edge_cost[:, y, x]):
            if y + down < height and 0 <= x + across < width:
                other = pixel + down * width + across
                edges += [(pixel, other, cost), (other, pixel, cost)]
    return np.int32(edges).T


@pytest.mark.parametrize("seed", range(30))
def test_the_cut_costs_as_much_as_the_greatest_flow(seed):
    random = np.random.default_rng(seed)
    shape = random.integers(1, 30, 2)
    data_cost = random.integers(-500, 500, shape) // random.choice([1, 30])
    certain = random.random(shape) < random.choice([0, 0.05, 0.5])
    data_cost[certain] = random.choice([-CERTAIN, CERTAIN], certain.sum())
    edge_cost = random.integers(0, random.choice([2, 60, 3000]), (4, *shape))

    start, end, capacity = graph_of(data_cost, edge_cost)
    graph = coo_array((capacity, (start, end)), (data_cost.size + 2,) * 2).tocsr()
    flow = csgraph.maximum_flow(graph, data_cost.size, data_cost.size + 1).flow_value

    is_subject = np.append(cut(data_cost, edge_cost), [True, False])
    assert capacity[is_subject[start] & ~is_subject[end]].sum() == flow


@pytest.mark.parametrize("seed", range(6))
def test_across_a_plain_the_subject_gets_no_more_than_it_must(seed):
    """Equal edge costs leave many cheapest cuts, and all flow has far to go."""
    random = np.random.default_rng(seed)
    data_cost = random.integers(-1, 2, (40, 90)) * (seed % 2)
    data_cost[:, 0], data_cost[:, -1] = CERTAIN, -CERTAIN
    edge_cost = np.full((4, *data_cost.shape), 50)
    edge_cost[:, :, random.integers(5, 85, 3)] = 49

    start, end, capacity = graph_of(data_cost, edge_cost)
    graph = coo_array((capacity, (start, end)), (data_cost.size + 2,) * 2).tocsr()
    flow = csgraph.maximum_flow(graph, data_cost.size, data_cost.size + 1).flow
    reached = csgraph.breadth_first_order(graph - flow > 0, data_cost.size)[0]
    subject = set(np.flatnonzero(cut(data_cost, edge_cost)))
    assert subject == set(reached) - {data_cost.size}
