"""From the slots that each job works in to its slot on each machine: bipartite edge colouring."""

from collections import deque
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import assign_machines
from opij1di_solver.values import Flags, Ints

Numbers = NDArray[np.int32]
"""Of nodes or columns. scipy wants 32 bits, and large graphs are slowed by the memory that they touch."""

_FEW_OPERATIONS = 2_000
"""Up to here, alternating paths in Python take less time than importing scipy."""


def slots_on(board: Board, jobs: int) -> Ints:
    """Return a finished board as a table: the slot of each job on each machine."""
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
    """Pad the graph until it is m-regular, and split it into perfect matchings: one for each machine."""
    jobs, m = slots.shape
    ends = _regular_graph(slots).astype(np.int32)
    columns = np.tile(np.arange(m, dtype=np.int32), (len(ends), 1))
    order = np.stack([matching[:jobs] for matching in _matchings(ends, columns)], axis=1)
    return np.take_along_axis(slots, order, axis=1)


def _matchings(ends: Numbers, columns: Numbers) -> Iterator[Numbers]:
    """Yield each perfect matching of a regular graph, as the `columns` of its edges.

    An even degree is halved, and an odd one gives up a matching.
    The halves are not stacked into one graph: each round of a flow would then cross them all, for as
    many rounds as the hardest needs.
    """
    nodes, degree = ends.shape
    if degree == 1:
        yield columns.ravel()
        return
    chosen = _perfect_matching(ends) if degree % 2 else _euler_half(ends)
    for part in (chosen, ~chosen):
        edges = np.flatnonzero(part).reshape(nodes, -1)
        yield from _matchings(ends.take(edges), columns.take(edges))


def _regular_graph(slots: Ints) -> Ints:
    """Return each job's m neighbours, and then made-up jobs that bring every neighbour's degree to m.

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


def _euler_half(ends: Numbers) -> Flags:
    """Choose half of each node's edges: pair the edges at both ends, and take every other of a tour."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    count = ends.size
    by_end = np.argsort(ends.ravel(), kind="stable").astype(np.int32)
    two_on = np.empty(count, np.int32)
    two_on[by_end[0::2]], two_on[by_end[1::2]] = by_end[1::2] ^ 1, by_end[0::2] ^ 1
    graph = csr_array((np.ones(count), two_on, np.arange(count + 1, dtype=np.int32)), shape=(count, count))
    pairs = connected_components(graph, connection="strong")[1].reshape(-1, 2)
    return np.asarray(pairs < pairs[:, ::-1]).reshape(ends.shape)


def _perfect_matching(ends: Numbers) -> Flags:
    """Choose one edge at every node, by maximum flow: scipy's matching stalls on staggered deadlines."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    nodes, degree = ends.shape
    left = np.arange(nodes)
    source = 2 * nodes
    sink = source + 1
    # The arcs out of the left nodes, then of the right ones, of the source and of the sink.
    heads = np.concatenate([ends.ravel() + nodes, np.full(nodes, sink), left], dtype=np.int32)
    counts = np.repeat([degree, 1, nodes, 0], [nodes, nodes, 1, 1])
    starts = np.concatenate([[0], np.cumsum(counts)], dtype=np.int32)
    network = csr_array((np.ones(len(heads), np.int32), heads, starts), shape=(sink + 1, sink + 1))
    network.sum_duplicates()
    flow = maximum_flow(network, source, sink, method="dinic").flow[:nodes]
    partner = flow.indices[flow.data > 0] - nodes
    matched = np.zeros(ends.shape, bool)
    matched[left, np.argmax(ends == partner[:, None], axis=1)] = True
    return matched
