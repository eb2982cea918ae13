"""Which hinges turn, and how far.

Hinge i would exceed its plastic moment by `excess[i]` if none turned, and a unit rotation of hinge
j takes K[i, j] off that. The rotations are not negative, leave no excess, and are nil wherever a
moment falls short. K is symmetric and positive semidefinite, so this is a convex problem, solved
here by the dual active-set method of Goldfarb and Idnani, in floats or in exact numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from symlimit.elastoplastic.arithmetic import Array, solved

_MOST_PIVOTS = 50  # for each hinge


class Collapses(Exception):
    """No rotations remove the excess: the hinges make a mechanism that the loads drive."""


@dataclass(frozen=True)
class Turning:
    rotations: Array
    basis: list[int]  # hinges that stay plastic, and among which there is no mechanism
    excess: Array  # what is left: nowhere positive


class Hinges:
    def __init__(self, column: Callable[[int], Array], excess: Array, noise: float = 0) -> None:
        """Columns of K are asked for as needed. Floats, scaled to about 1, have some `noise`."""
        self._column, self._known = column, dict[int, Array]()
        self.excess, self.noise = excess, noise
        self._softest = noise and noise / 1000  # a stiffness below this is that of a mechanism

    def _columns(self, chosen: Sequence[int]) -> Array:
        matrix = np.empty((len(self.excess), len(chosen)), self.excess.dtype)
        for place, j in enumerate(chosen):
            if j not in self._known:
                self._known[j] = self._column(j)
            matrix[:, place] = self._known[j]
        return matrix

    def solve(self, guess: Iterable[int] = ()) -> Turning:
        """`guess` holds hinges that are likely to turn, and that make no mechanism."""
        basis = list(guess)
        while True:
            sizes = solved(self._columns(basis)[basis], self.excess[basis])
            if all(size >= 0 for size in sizes):
                break
            basis = [j for j, size in zip(basis, sizes, strict=True) if size >= 0]
        for _ in range(_MOST_PIVOTS * (len(self.excess) + 1)):
            left = self.excess - self._columns(basis).dot(sizes)
            over = [j for j, amount in enumerate(left) if amount > self.noise and j not in basis]
            if not over:
                break
            worst = max(over, key=lambda j: float(left[j]))
            basis, sizes = self._with(worst, left[worst], basis, sizes)
        rotations = self.excess * 0
        rotations[basis] = sizes
        return Turning(rotations, basis, left)

    def _with(
        self, j: int, over: object, basis: list[int], sizes: Array
    ) -> tuple[list[int], Array]:
        """Turn hinge j until its excess has gone, and close each other hinge that comes to rest."""
        column, own = self._columns([j])[:, 0], self.excess[j] * 0
        while True:
            relief = solved(self._columns(basis)[basis], column[basis])
            stiffness = column[j] - column[basis].dot(relief)
            steps = [(sizes[k] / rate, k) for k, rate in enumerate(relief) if rate > self.noise]
            steps += [(over / stiffness, -1)] if stiffness > self._softest else []
            if not steps:
                raise Collapses
            step, closing = min(steps)
            sizes, own, over = sizes - relief * step, own + step, over - step * stiffness
            if closing < 0:
                return [*basis, j], np.append(sizes, own)
            basis, sizes = [*basis[:closing], *basis[closing + 1 :]], np.delete(sizes, closing)

    def shared(self, found: Turning) -> Turning:
        """Where hinges could stand in for one another, the rotations with the least sum of squares.

        Those are the limit as strain hardening vanishes, and they keep a frame symmetric.
        """
        basis = found.basis
        idle = [j for j, left in enumerate(found.excess) if left >= -self.noise and j not in basis]
        columns = self._columns(idle)
        reliefs = solved(self._columns(basis)[basis], columns[basis])
        modes = []
        for k, j in enumerate(idle):
            if not columns[j, k] - columns[basis, k].dot(reliefs[:, k]) > self._softest:
                mode = self.excess * 0
                mode[basis], mode[j] = -reliefs[:, k], mode[j] + 1
                modes.append(mode)
        if not modes:
            return found
        mechanisms = np.array(modes)
        amounts = solved(mechanisms.dot(mechanisms.T), mechanisms.dot(found.rotations))
        rotations = found.rotations - mechanisms.T.dot(amounts)
        if any(rotation < -self.noise for rotation in rotations):
            return found
        return Turning(rotations, basis, found.excess)
