"""Maximum flow from jobs through their parties' steps to the steps' capacity. A minimum cut says why not."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from opij1di_solver.model.values import Ints


class Claim(NamedTuple):
    """A job `needs` so many of these steps. Claims of one party never share a step."""

    job: int
    party: int
    needs: int
    steps: int


class Shortfall(NamedTuple):
    """In these steps, these jobs need more than there is.

    If `in_party`, their own party is what limits them.
    """

    jobs: Ints
    steps: Ints
    needed: int
    available: int
    in_party: bool


def step_array(steps: int) -> Ints:
    raw = np.frombuffer(steps.to_bytes(-(-steps.bit_length() // 8), "little"), np.uint8)
    return np.flatnonzero(np.unpackbits(raw, bitorder="little"))


class Flow:
    def __init__(self, claims: Sequence[Claim], capacity: Ints) -> None:
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import maximum_flow

        self._claims, self._capacity = claims, capacity
        options = [step_array(claim.steps) for claim in claims]
        claim_of = np.repeat(np.arange(len(claims)), [len(each) for each in options])
        parties = np.array([claim.party for claim in claims])[claim_of]
        seats, seat_of = np.unique(parties * len(capacity) + np.concatenate(options), return_inverse=True)
        self._seat_steps = seats % len(capacity)
        # The nodes are the claims, a seat for each party and step, the steps, the source and the sink.
        self._first_seat, self._first_step = len(claims), len(claims) + len(seats)
        self._source = self._first_step + len(capacity)
        counts = np.array([claim.needs for claim in claims])
        layers = (
            (np.full(len(claims), self._source), np.arange(len(claims)), counts),
            (claim_of, self._first_seat + seat_of, np.full(len(claim_of), 2)),
            (
                self._first_seat + np.arange(len(seats)),
                self._first_step + self._seat_steps,
                np.ones(len(seats)),
            ),
            (self._first_step + np.arange(len(capacity)), np.full(len(capacity), self._source + 1), capacity),
        )
        tails, heads, sizes = (np.concatenate(part).astype(np.int32) for part in zip(*layers, strict=True))
        self._network = coo_array((sizes, (tails, heads)), shape=(self._source + 2,) * 2).tocsr()
        found = maximum_flow(self._network, self._source, self._source + 1, method="dinic")
        self._flow, self.fits = found.flow, bool(found.flow_value == counts.sum())

    def steps(self) -> Ints:
        """The steps that the claims get, claim after claim."""
        used = self._flow[: self._first_seat]
        chosen: Ints = self._seat_steps[used.indices[used.data > 0] - self._first_seat]
        return chosen

    def shortfall(self) -> Shortfall:
        """The earliest connected part of the source's side of a minimum cut. There is one unless all fit."""
        from scipy.sparse.csgraph import breadth_first_order, connected_components

        residual = self._network - self._flow
        residual.eliminate_zeros()
        reached = np.sort(breadth_first_order(residual, self._source, return_predecessors=False))[:-1]
        labels = connected_components(residual[reached][:, reached], connection="weak")[1]
        return min(
            (self._explained(reached[labels == label]) for label in np.unique(labels)),
            key=lambda each: each.steps[-1],
        )

    def _explained(self, nodes: Ints) -> Shortfall:
        claims = [self._claims[node] for node in nodes[nodes < self._first_seat].tolist()]
        seats = self._seat_steps[
            nodes[(nodes >= self._first_seat) & (nodes < self._first_step)] - self._first_seat
        ]
        full = nodes[nodes >= self._first_step] - self._first_step
        jobs, needed = np.array([claim.job for claim in claims]), sum(claim.needs for claim in claims)
        if not len(full):
            return Shortfall(jobs, np.sort(seats), needed, len(seats), in_party=True)
        elsewhere = int(np.count_nonzero(~np.isin(seats, full)))
        return Shortfall(jobs, full, needed - elsewhere, int(self._capacity[full].sum()), in_party=False)
