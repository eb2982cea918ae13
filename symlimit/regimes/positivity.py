"""Signs of polynomials in several positive ratios, proved by a certificate or left undecided.

Some inequalities have no common solution if a sum of their multiples by monomials has no positive
coefficient. Looking for such a sum is a linear program, which is solved exactly.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement
from math import prod

from flint import fmpq_mpoly

from symlimit.algebra import budget
from symlimit.algebra.poly import ONE
from symlimit.optimise.cutting import Relaxation
from symlimit.optimise.program import CONSTANT, Form, Program

_MOST_MULTIPLES = 600


def is_empty(positive: Sequence[fmpq_mpoly]) -> bool:
    """True only if these are proved never to be all positive at once."""
    if any(all(c <= 0 for c in f.coeffs()) for f in positive):
        return True
    mixed = [f for f in positive if any(c < 0 for c in f.coeffs())]
    if len(mixed) < 2:
        return False
    degree = max(f.total_degree() for f in mixed)
    return any(_cancel(_multiples(mixed, degree + extra)) for extra in (0, 1))


def implies(positive: Sequence[fmpq_mpoly], f: fmpq_mpoly) -> bool:
    """True only if f is proved not to be negative wherever the others are all positive."""
    return is_empty([*positive, -f])


def _multiples(mixed: list[fmpq_mpoly], degree: int) -> list[fmpq_mpoly]:
    ring = mixed[0].context()
    letters = [g for k, g in enumerate(ring.gens()) if any(f.degrees()[k] > 0 for f in mixed)]
    pairs = (f * g for k, f in enumerate(mixed) for g in mixed[:k])
    return [
        prod(monomial, start=f)
        for f in (*mixed, *pairs)
        for size in range(degree - f.total_degree() + 1)
        for monomial in combinations_with_replacement(letters, size)
    ][:_MOST_MULTIPLES]


def _cancel(multiples: list[fmpq_mpoly]) -> bool:
    budget.check()
    rows: dict[tuple[int, ...], Form] = {}
    for k, f in enumerate(multiples):
        for exponents, c in f.terms():
            rows.setdefault(tuple(exponents), {})[k] = -c
    total = len(multiples)
    weights = [{k: ONE} for k in range(total)]
    program = Program(
        size=total + 1,
        objective=total,
        sense=1,
        equations=({**dict.fromkeys(range(total), ONE), total: -ONE},),
        limits=(*weights, *rows.values(), {total: -ONE, CONSTANT: ONE}),
    )
    return bool(Relaxation(program).exact_vertex().x.get(total))
