"""Quantities that depend on an open ratio. They keep its symbol, and always fit a line."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from symlimit.algebra.factors import summed
from symlimit.algebra.homogeneous import Homogeneous, Monomial, Term
from symlimit.algebra.number import VARIABLE, has_closed_form
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.document.formula import (
    UNITY,
    Call,
    Formula,
    Power,
    added,
    divided,
    integer,
    multiplied,
)
from symlimit.document.linear import ems, runs
from symlimit.explain.numerals import Numerals, raised, rounded

_WIDEST_EMS = 24  # of a root or either side of a fraction, which cannot be broken


def _fits(*factors: Formula) -> bool:
    return ems(runs(multiplied(factors))) <= _WIDEST_EMS


@dataclass(frozen=True)
class OpenFormulas:
    numerals: Numerals
    letters: Callable[[Monomial], tuple[list[Formula], list[Formula]]]  # above and below the line

    def sum(self, terms: Iterable[Term]) -> Formula:
        given = list(terms)
        if all(has_closed_form(g.number) for term in given for g, _ in term.others):
            return added(self._term(t, self.numerals.rational(t.coefficient)) for t in given)
        # A constant that is a polynomial's root can only be rounded, with the terms that are alike.
        alike: list[Term] = []
        totals: list[Real] = []
        for term in given:
            free = tuple(pair for pair in term.others if pair[0].rank[0] == VARIABLE)
            constants = tuple(pair for pair in term.others if pair not in free)
            if (bare := replace(term, coefficient=ONE, others=free)) not in alike:
                alike.append(bare)
                totals.append(ZERO)
            totals[alike.index(bare)] += summed([(term.coefficient, constants)])
        pairs = zip(alike, totals, strict=True)
        return added(self._term(t, rounded(x, self.numerals.digits + 2)) for t, x in pairs if x)

    def _term(self, term: Term, number: Formula) -> Formula:
        others, (symbols, _) = self.numerals.powers(term.others), self.letters(term.symbols)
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
        x = self._in_decimals(x)
        is_typed = abs(Fraction(str(x.coefficient))) in self.numerals.typed
        decimal = self.numerals.decimal(x.coefficient) if is_typed else None
        p, q = (integer(int(part)) for part in (x.coefficient.p, x.coefficient.q))
        p, q = (decimal, UNITY) if decimal else (p, q)
        tops, bottoms = self.factors(x, 1), self.factors(x, -1)
        if not _fits(q, *below, *bottoms):
            tops += [Power(self.sum(terms), integer(k)) for terms, k in x.factors if k < 0]
            bottoms = []
        bottom = multiplied([q, *([*bottoms, *below] if _is_pure(x, -1) else [*below, *bottoms])])
        if _fits(p, *above, *tops):
            order = [*tops, *above] if _is_pure(x, 1) else [*above, *tops]
            return divided(multiplied([p, *order, *last]), bottom)
        return multiplied([divided(multiplied([p, *above]), bottom), *tops, *last])

    def _in_decimals(self, x: Homogeneous) -> Homogeneous:
        """0.9β + α for 9β + 10α, if that brings back a decimal that the author typed."""
        coefficient, factors = x.coefficient, []
        for terms, power in x.factors:
            sizes = [abs(term.coefficient) for term in terms]
            typed = (
                by
                for by in sizes
                if any(Fraction(str(c / by)) in self.numerals.typed for c in sizes)
            )
            by = next((by for by in typed if by > 1 and 10**6 % by.p == 0), ONE)
            coefficient *= by**power
            factors.append(
                (tuple(replace(t, coefficient=t.coefficient / by) for t in terms), power)
            )
        return replace(x, coefficient=coefficient, factors=tuple(factors))


def _is_pure(x: Homogeneous, side: int) -> bool:
    """Whether its brackets are multipliers, as 1 + β is, and not sizes, as L − a is."""
    return all(any(not term.symbols for term in terms) for terms, k in x.factors if k * side > 0)
