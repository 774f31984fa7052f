"""From the slots that each job works in to its slot on each machine: bipartite edge colouring."""

from collections import deque

import numpy as np

from opij1di_solver.model.values import Flags, Ints
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import assign_machines

_FEW_OPERATIONS = 2_000
"""Up to here, alternating paths in Python take less time than importing scipy."""


def slots_on(board: Board, jobs: int) -> Ints:
    """A finished board as a table: the slot of each job on each machine."""
    slots = np.zeros((jobs, board.m), np.int64)
    for job, slot, row in board.blocks():
        slots[job, row] = slot
    return slots


def colour(slots: Ints) -> Ints:
    """Reorder each row so that no column holds a slot twice. No slot may occur more than m times."""
    return colour_by_paths(slots) if slots.size <= _FEW_OPERATIONS else colour_by_halving(slots)


def colour_by_paths(slots: Ints) -> Ints:
    board = Board(slots.shape[1])
    for job, own in enumerate(slots.tolist()):
        for row, slot in enumerate(own):
            board.put(job, slot, row)
    deque(assign_machines(board), maxlen=0)
    return slots_on(board, len(slots))


def colour_by_halving(slots: Ints) -> Ints:
    """Pad the graph until it is m-regular. Then halve an even degree, and take a matching out of an odd one.

    All the parts of one degree are stacked and treated as one graph, so there are O(log m) rounds.
    """
    jobs, m = slots.shape
    ends = _regular_graph(slots)
    nodes = len(ends)
    labels = np.pad(slots, ((0, nodes - jobs), (0, 0)))
    colours = []
    while (degree := ends.shape[1]) > 1:
        if degree % 2:
            matched = _perfect_matching(ends)
            colours.append(labels[matched])
            ends, labels = (each[~matched].reshape(-1, degree - 1) for each in (ends, labels))
        else:
            first = _euler_half(ends)
            ends = np.concatenate([ends[first], ends[~first] + len(ends)]).reshape(-1, degree // 2)
            labels = np.concatenate([labels[first], labels[~first]]).reshape(-1, degree // 2)
    return np.concatenate([*colours, labels.ravel()]).reshape(m, nodes)[:, :jobs].T


def _regular_graph(slots: Ints) -> Ints:
    """Each job's m neighbours, followed by made-up jobs that bring every neighbour's degree to m.

    A neighbour is one slot, or several lightly loaded ones, so there are at most 2n + 1 of them.
    """
    jobs, m = slots.shape
    _, slot_of, loads = np.unique(slots.ravel(), return_inverse=True, return_counts=True)
    light = loads <= m // 2
    node = np.cumsum(~light) - 1
    bins = (np.cumsum(loads[light]) - loads[light]) // (m - m // 2 + 1)
    node[light] = np.count_nonzero(~light) + bins
    ends = node[slot_of]
    spare = m - np.bincount(ends, minlength=jobs)
    return np.concatenate([ends, np.repeat(np.arange(len(spare)), spare)]).reshape(-1, m)


def _euler_half(ends: Ints) -> Flags:
    """Half of the edges at every node: pair the edges at both ends, and take every other one of each tour."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    count = ends.size
    by_end = np.argsort(ends.ravel(), kind="stable").astype(np.int32)
    two_on = np.empty(count, np.int32)
    two_on[by_end[0::2]], two_on[by_end[1::2]] = by_end[1::2] ^ 1, by_end[0::2] ^ 1
    graph = csr_array((np.ones(count), two_on, np.arange(count + 1, dtype=np.int32)), shape=(count, count))
    pairs = connected_components(graph, connection="strong")[1].reshape(-1, 2)
    return np.asarray(pairs < pairs[:, ::-1]).reshape(ends.shape)


def _perfect_matching(ends: Ints) -> Flags:
    """One edge at every node. By maximum flow: scipy's own matching stalls on staggered deadlines."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import maximum_flow

    nodes, degree = ends.shape
    source, sink, left = 2 * nodes, 2 * nodes + 1, np.arange(nodes)
    tails = np.concatenate([np.repeat(left, degree), left + nodes, np.full(nodes, source)]).astype(np.int32)
    heads = np.concatenate([ends.ravel() + nodes, np.full(nodes, sink), left]).astype(np.int32)
    network = coo_array((np.ones(len(tails), np.int32), (tails, heads)), shape=(sink + 1, sink + 1)).tocsr()
    flow = maximum_flow(network, source, sink, method="dinic").flow[:nodes]
    partner = flow.indices[flow.data > 0] - nodes
    matched = np.zeros(ends.shape, bool)
    matched[left, np.argmax(ends == partner[:, None], axis=1)] = True
    return matched
