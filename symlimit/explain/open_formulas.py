"""Quantities that depend on an open ratio. They are never rounded, and always fit a line."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from symlimit.algebra.homogeneous import Homogeneous, Monomial, Term
from symlimit.document.formula import (
    Call,
    Formula,
    Power,
    added,
    divided,
    integer,
    multiplied,
)
from symlimit.document.linear import ems, runs
from symlimit.explain.numerals import Numerals, raised

_WIDEST_EMS = 24  # of a root or either side of a fraction, which cannot be broken


def _fits(*factors: Formula) -> bool:
    return ems(runs(multiplied(factors))) <= _WIDEST_EMS


@dataclass(frozen=True)
class OpenFormulas:
    numerals: Numerals
    letters: Callable[[Monomial], tuple[list[Formula], list[Formula]]]  # above and below the line

    def sum(self, terms: Iterable[Term]) -> Formula:
        return added(map(self._term, terms))

    def _term(self, term: Term) -> Formula:
        others, (symbols, _) = self.numerals.powers(term.others), self.letters(term.symbols)
        number = self.numerals.rational(term.coefficient)
        return multiplied([number, *others, *symbols, *map(self._root, term.roots)])

    def _root(self, radicand: Homogeneous) -> Formula:
        inside = self.whole(radicand, *self.letters(radicand.symbols))
        if _fits(inside):
            return Call("sqrt", inside)
        return Power(inside, divided(integer(1), integer(2)))

    def factors(self, x: Homogeneous, side: int) -> list[Formula]:
        """Those above the line, or for side −1 those below."""
        return [raised(self.sum(terms), k * side) for terms, k in x.factors if k * side > 0]

    def whole(
        self,
        x: Homogeneous,
        above: list[Formula],
        below: list[Formula],
        last: Iterable[Formula] = (),
    ) -> Formula:
        """One fraction, with the given symbols in place of its own. `last` ends the numerator."""
        p, q = (integer(int(part)) for part in (x.coefficient.p, x.coefficient.q))
        tops, bottoms = self.factors(x, 1), self.factors(x, -1)
        if not _fits(q, *below, *bottoms):
            tops += [Power(self.sum(terms), integer(k)) for terms, k in x.factors if k < 0]
            bottoms = []
        bottom = multiplied([q, *below, *bottoms])
        if _fits(p, *above, *tops):
            order = [*tops, *above] if _is_pure(x) else [*above, *tops]
            return divided(multiplied([p, *order, *last]), bottom)
        return multiplied([divided(multiplied([p, *above]), bottom), *tops, *last])


def _is_pure(x: Homogeneous) -> bool:
    """Whether its brackets are multipliers, as 1 + β is, and not sizes, as L − a is."""
    return all(any(not term.symbols for term in terms) for terms, k in x.factors if k > 0)
