"""An autonomous differential equation, followed until one of its margins runs out."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from symlimit.elastoplastic.arithmetic import Array

Function = Callable[[Array], Array]
_ERROR = 1e-12  # in one step
_LONGEST, _SHORTEST = 1 / 8, 1e-9
_CLOSE = 1e-13
_MOST_STEPS, _MOST_TRIALS = 20_000, 100


def points(slope: Function, margins: Function, y: Array, watched: slice) -> Iterator[Array]:
    """Points of the solution; at the last, a margin is nil. The error is judged on `watched`."""
    size = _LONGEST / 4
    for _ in range(_MOST_STEPS):
        ahead, error = _step(slope, y, size)
        ratio = float(np.max(np.abs(error[watched]))) / _ERROR
        if ratio <= 1 or size <= _SHORTEST:
            if np.min(margins(ahead)) <= 0:
                yield _first_zero(slope, margins, y, size, ahead)
                return
            yield (y := ahead)
        change = min(max(0.8 * (ratio + 1e-9) ** -0.2, 0.1), 4)
        size = min(max(size * change, _SHORTEST), _LONGEST)


def _runge_kutta(slope: Function, y: Array, size: float) -> Array:
    a = slope(y)
    b = slope(y + size / 2 * a)
    c = slope(y + size / 2 * b)
    return y + size / 6 * (a + 2 * b + 2 * c + slope(y + size * c))


def _step(slope: Function, y: Array, size: float) -> tuple[Array, Array]:
    """Two half steps, corrected by how far they differ from one whole step; and that correction."""
    halves = _runge_kutta(slope, _runge_kutta(slope, y, size / 2), size / 2)
    error = (halves - _runge_kutta(slope, y, size)) / 15
    return halves + error, error


def _first_zero(slope: Function, margins: Function, y: Array, size: float, beyond: Array) -> Array:
    """By false position on each margin, with every other trial a bisection."""
    low, high, before, after = 0.0, size, margins(y), margins(beyond)
    for trial in range(_MOST_TRIALS):
        if np.min(after) > -_CLOSE or high - low < _CLOSE * size:
            break
        spent = (after < 0) & (before > 0)
        shares = before[spent] / (before[spent] - after[spent])
        share = 0.5 if trial % 2 or not shares.size else np.min(shares)
        middle = low + (high - low) * share
        there = _step(slope, y, middle)[0]
        if np.min(found := margins(there)) < _CLOSE:
            high, after, beyond = middle, found, there
        else:
            low, before = middle, found
    return beyond
