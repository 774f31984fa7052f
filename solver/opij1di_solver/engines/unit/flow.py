"""Maximum flow from jobs through their parties' steps to the steps' capacity. A minimum cut says why not.

    source → claim → seat → step → sink

A *claim* draws as many units as its job needs steps. A *seat* is one party in one step, and lets one unit
through, so the party is in one place at a time. A step lets through as many as its machines can take.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.values import Ints

_NEVER_FULL = 2
"""The size of an edge into a seat. It carries at most 1, so no minimum cut runs through it."""


class FlowClaim(NamedTuple):
    """A job `needs` so many of these steps. Claims of one party never share a step."""

    job: int
    party: int
    needs: int
    steps: Bits


class Shortfall(NamedTuple):
    """In these steps, these jobs need more than there is. If `in_party`, their own party is the limit."""

    jobs: Ints
    steps: Ints
    needed: int
    available: int
    in_party: bool


class Flow:
    """A maximum flow. `fits` says whether every claim can be met, with `capacity[step]` jobs at a time."""

    def __init__(self, claims: Sequence[FlowClaim], capacity: Ints) -> None:
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import maximum_flow

        self._claims = claims
        self._capacity = capacity
        options = [bits.as_array(claim.steps) for claim in claims]
        claim_of_option = np.repeat(np.arange(len(claims)), [len(each) for each in options])
        party_of_option = np.array([claim.party for claim in claims])[claim_of_option]
        party_and_step = party_of_option * len(capacity) + np.concatenate(options)
        seats, seat_of_option = np.unique(party_and_step, return_inverse=True)
        self._step_of_seat = seats % len(capacity)

        # The nodes are numbered in this order: claims, seats, steps, the source, the sink.
        self._first_seat = len(claims)
        self._first_step = self._first_seat + len(seats)
        self._source = self._first_step + len(capacity)
        sink = self._source + 1
        needs = np.array([claim.needs for claim in claims])
        layers = (  # Tails, heads and sizes.
            (self._source, np.arange(len(claims)), needs),
            (claim_of_option, self._first_seat + seat_of_option, _NEVER_FULL),
            (self._first_seat + np.arange(len(seats)), self._first_step + self._step_of_seat, 1),
            (self._first_step + np.arange(len(capacity)), sink, capacity),
        )
        edges = np.hstack([np.broadcast_arrays(*layer) for layer in layers])
        tails, heads, sizes = edges.astype(np.int32)
        self._network = coo_array((sizes, (tails, heads)), shape=(sink + 1, sink + 1)).tocsr()
        found = maximum_flow(self._network, self._source, sink, method="dinic")
        self._flow = found.flow
        self.fits = bool(found.flow_value == needs.sum())

    def steps(self) -> Ints:
        """Return the steps that the claims get, claim after claim."""
        used = self._flow[: self._first_seat]
        chosen: Ints = self._step_of_seat[used.indices[used.data > 0] - self._first_seat]
        return chosen

    def shortfall(self) -> Shortfall:
        """Return the earliest connected part of the source's side of a minimum cut. Not all must fit."""
        from scipy.sparse.csgraph import breadth_first_order, connected_components

        residual = self._network - self._flow
        residual.eliminate_zeros()
        reached = np.sort(breadth_first_order(residual, self._source, return_predecessors=False))
        reached = reached[reached != self._source]
        _, part_of = connected_components(residual[reached][:, reached], connection="weak")
        parts = (self._shortfall_of(reached[part_of == part]) for part in np.unique(part_of))
        return min(parts, key=lambda each: each.steps[-1])

    def _shortfall_of(self, nodes: Ints) -> Shortfall:
        claims = [self._claims[node] for node in nodes[nodes < self._first_seat].tolist()]
        seats = nodes[(nodes >= self._first_seat) & (nodes < self._first_step)] - self._first_seat
        seat_steps = self._step_of_seat[seats]
        full_steps = nodes[nodes >= self._first_step] - self._first_step
        jobs = np.array([claim.job for claim in claims])
        needed = sum(claim.needs for claim in claims)
        if not len(full_steps):
            return Shortfall(jobs, np.sort(seat_steps), needed, len(seats), in_party=True)
        # Each seat outside the full steps does one unit of the work. The rest must be done inside them.
        done_elsewhere = int(np.count_nonzero(~np.isin(seat_steps, full_steps)))
        available = int(self._capacity[full_steps].sum())
        return Shortfall(jobs, full_steps, needed - done_elsewhere, available, in_party=False)
