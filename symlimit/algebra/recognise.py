"""From digits to an algebraic number, and from an algebraic number to its polynomial.

What `recognise` returns is a guess: the caller proves it, or drops it.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat

from symlimit.algebra import budget, poly
from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, Poly, Real
from symlimit.algebra.roots import real_roots
from symlimit.algebra.sparse import Elimination
from symlimit.algebra.terms import terms

DEGREES = (1, 2, 4, 8)


def recognise(values: Sequence[fmpq], bits: int) -> list[Real] | None:
    """Algebraic numbers of low degree that agree with `values` to `bits` bits, in one field."""
    # A mixture of all the values generates a field that holds each of them.
    mixture = sum((k * k + 1) * x for k, x in enumerate(values))
    for source in (*values, mixture):
        p = _polynomial(source, bits)
        if p is None:
            return None
        powers = _powers(source, len(p) - 1, bits)
        relations = [_relation([*powers, x], bits) for x in values]
        if all(r and r[-1] for r in relations):
            root = min(real_roots(p), key=lambda r: abs(approximate(r, 80) - source))
            return [-poly.value(r[:-1], root) / r[-1] for r in relations if r]
    return None


def _powers(x: fmpq, how_many: int, bits: int) -> list[fmpq]:
    powers = [ONE]
    while len(powers) < how_many:
        powers.append(fmpq((powers[-1] * x * 2**bits).round(), 2**bits))
    return powers


def _polynomial(x: fmpq, bits: int) -> Poly | None:
    for degree in DEGREES:
        if found := _relation(_powers(x, degree + 1, bits), bits):
            factors = [f for f, _ in fmpq_poly(list(found)).factor()[1]]
            return tuple(min(factors, key=lambda f: abs(f(x))).coeffs())
    return None


def _relation(values: Sequence[fmpq], bits: int) -> Poly | None:
    """Whole numbers, too small for chance, whose combination of `values` is zero."""
    n, weight = len(values), fmpz(2) ** (bits - 24)
    lattice = [
        [int(i == j) for j in range(n)] + [(x * weight).round()] for i, x in enumerate(values)
    ]
    shortest = fmpz_mat(lattice).lll().tolist()[0]
    height = max(abs(a).bit_length() for a in shortest)
    return tuple(map(fmpq, shortest[:-1])) if height * n < bits - 120 else None


def minimal_polynomial(x: Real) -> Poly:
    """The polynomial of least degree, in whole numbers, that the algebraic x is a root of."""
    rows: dict[object, dict[int, Real]] = {}
    power, degree = ONE, 0
    while True:
        for factor, monomial in terms(power):
            rows.setdefault(monomial, {})[degree] = factor
        degree += 1
        if relation := next(Elimination(list(rows.values()), range(degree)).nullspace(), None):
            break
        budget.check()
        power *= x
    multiple = fmpq_poly([relation.get(k, 0) for k in range(degree)])
    factors = (tuple(map(fmpq, f.numer().coeffs())) for f, _ in multiple.factor()[1])
    return next(f for f in factors if not poly.value(f, x))
