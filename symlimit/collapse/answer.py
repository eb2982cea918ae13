"""The answer in the best form that it has: closed, a polynomial's root, or an enclosure."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeAlias

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.number import enclosure, has_closed_form
from symlimit.algebra.poly import ONE, Poly, Real
from symlimit.algebra.recognise import minimal_polynomial
from symlimit.algebra.roots import is_algebraic, real_roots
from symlimit.algebra.surds import denested, sqrt
from symlimit.algebra.terms import size
from symlimit.collapse.analysis import Collapse

if TYPE_CHECKING:
    import sympy

Form: TypeAlias = Literal["exact", "root", "enclosure"]
_BITS = 80


@dataclass(frozen=True, eq=False)
class Answer:
    """In the structure's own units."""

    collapse: Collapse

    @cached_property
    def number(self) -> Real:
        """The collapse value, rebuilt from its own polynomial where that is the simpler."""
        p = self.collapse.p
        if has_closed_form(p) or not is_algebraic(p):
            return p
        return min(real_roots(minimal_polynomial(p)), key=lambda r: abs(float(r) - float(p)))

    @cached_property
    def power(self) -> tuple[Real, int]:
        """The number as a base and an exponent: several free hinges make it a perfect square."""
        x = self.number
        root = denested(x) if size(x) > 4 and has_closed_form(x) else None
        return (root, 2) if root is not None and size(root) < size(x) else (x, 1)

    @cached_property
    def polynomial(self) -> Poly | None:
        """For a number that square roots cannot write."""
        x = self.number
        if self.collapse.proof.is_exact and not has_closed_form(x) and is_algebraic(x):
            return minimal_polynomial(x)
        return None

    @cached_property
    def form(self) -> Form:
        if p := self.polynomial:
            # With three real roots, no real radicals can write any.
            return "exact" if len(p) == 4 and _depressed(p)[2] >= 0 else "root"
        is_closed = self.collapse.proof.is_exact and has_closed_form(self.number)
        return "exact" if is_closed else "enclosure"

    @cached_property
    def closed(self) -> sympy.Expr | None:
        if self.form != "exact":
            return None
        from symlimit.algebra.convert import to_sympy

        if self.polynomial:
            return _cardano(self.polynomial)
        return to_sympy(self.power[0]) ** self.power[1]

    @cached_property
    def enclosure(self) -> tuple[fmpq, fmpq]:
        low, high = self.collapse.bounds
        return enclosure(low, _BITS)[0], enclosure(high, _BITS)[1]


def _depressed(cubic: Poly) -> tuple[Real, Real, Real]:
    """The shift that makes it y³ + p·y + q, then q, and what stands under Cardano's square root."""
    shift = -cubic[2] / cubic[3] / 3
    q, p = poly.shifted(poly.monic(cubic), shift, ONE)[:2]
    return shift, q, q * q / 4 + p**3 / 27


def _cardano(cubic: Poly) -> sympy.Expr:
    """The one real root, in cube roots."""
    import sympy

    from symlimit.algebra.convert import to_sympy

    shift, q, gap = _depressed(cubic)
    cubes = (to_sympy(-q / 2 + side * sqrt(gap)) for side in (1, -1))
    return to_sympy(shift) + sum(sympy.sign(c) * abs(c) ** sympy.Rational(1, 3) for c in cubes)
