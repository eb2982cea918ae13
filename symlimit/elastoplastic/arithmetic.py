"""Dense arrays that hold either floats or exact numbers, and the way between the two."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq, fmpq_mat

from symlimit.algebra import poly
from symlimit.algebra.number import generators
from symlimit.algebra.poly import ZERO, Real
from symlimit.algebra.sparse import Elimination, Vector
from symlimit.algebra.terms import over_common_denominator, terms

Array: TypeAlias = "np.ndarray[Any, Any]"
_MOST_BITS = 10_000


def is_manageable(x: Real) -> bool:
    """Whether it is short enough to go on working with exactly, or to write out."""
    parts = (factor for part in over_common_denominator(x) for factor, _ in terms(part))
    return sum(factor.height_bits() for factor in parts) < _MOST_BITS


def doublings(numbers: Iterable[Real]) -> int:
    """About how many times the roots among these numbers double the terms of a quotient."""
    involved = set().union(*map(generators, numbers))
    return sum(len(g.modulus) - 2 if g.modulus else 3 for g in involved)


def rational(x: float) -> fmpq:
    return fmpq(*float(x).as_integer_ratio())


def sparse(values: Array) -> Vector:
    """Floats, as the rationals that they are."""
    return {i: rational(x) for i, x in enumerate(values.tolist()) if x}


def exact_array(values: list[Any], *shape: int) -> Array:
    """Of this shape, even if it is empty."""
    return np.array(values, dtype=object).reshape(shape or len(values))


def solved(matrix: Array, right: Array) -> Array:
    """x with matrix·x = right, for a matrix that is not singular. `right` may have columns."""
    if not right.size:
        return right.copy()
    if matrix.dtype != object:
        return np.linalg.solve(matrix, right)
    size = len(matrix)
    columns = right.reshape(size, -1)
    if poly.is_rational((*matrix.flat, *right.flat)):
        found = fmpq_mat(matrix.tolist()).solve(fmpq_mat(columns.tolist()))
        return exact_array(found.entries(), *right.shape)
    system = Elimination([dict(enumerate(row)) for row in matrix], range(size))
    answers: list[dict[int, Real]] = [system.solve(dict(enumerate(c))) or {} for c in columns.T]
    return exact_array([x.get(i, ZERO) for i in range(size) for x in answers], *right.shape)
