"""Open numbers in the symbols of their ratios: 1 − a/L is (L − a)/L."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache
from typing import TypeAlias

import sympy
from flint import fmpq

from symlimit.algebra.convert import to_sympy
from symlimit.algebra.factors import factorised, summed
from symlimit.algebra.number import OPEN, VARIABLE, Generator, generators, is_open, sign
from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.ratio import breaks, positive_roots
from symlimit.algebra.terms import Powers, content, size
from symlimit.algebra.terms import terms as terms_of

Monomial: TypeAlias = "Counter[sympy.Symbol]"  # exponents may be negative
_MOST_TO_INVERT = 60


@dataclass(frozen=True)
class Term:
    coefficient: fmpq
    symbols: Monomial
    others: Powers  # constants and variables
    roots: tuple[Homogeneous, ...]  # each under a square root


@dataclass(frozen=True)
class Homogeneous:
    """coefficient × symbols × ∏ factor^power. Each factor is a sum that is positive."""

    coefficient: fmpq
    symbols: Monomial
    factors: tuple[tuple[tuple[Term, ...], int], ...]

    def inverse(self) -> Homogeneous:
        factors = tuple((terms, -power) for terms, power in self.factors)
        return Homogeneous(1 / self.coefficient, _product([(self.symbols, -1)]), factors)

    @property
    def length(self) -> int:
        """How many terms it takes to write."""
        terms = [term for factor, _ in self.factors for term in factor]
        return len(terms) + sum(root.length for term in terms for root in term.roots)

    def as_sympy(self) -> sympy.Expr:
        sums = (sum_as_sympy(terms) ** power for terms, power in self.factors)
        return sympy.Mul(to_sympy(self.coefficient), *_powers(self.symbols), *sums)


def _powers(symbols: Monomial) -> list[sympy.Expr]:
    return [symbol**power for symbol, power in symbols.items()]


def _term_as_sympy(term: Term) -> sympy.Expr:
    others = (to_sympy(g.number) ** k for g, k in term.others)
    roots = (sympy.Pow(root.as_sympy(), sympy.S.Half, evaluate=False) for root in term.roots)
    return sympy.Mul(to_sympy(term.coefficient), *_powers(term.symbols), *others, *roots)


def involves_ratio(x: Real) -> bool:
    return any(g.rank[0] == OPEN for g in generators(x))


def homogeneous(x: Real, matters: Callable[[Real], bool] = lambda root: True) -> Homogeneous:
    """x must have a closed form.

    A square root stands below the line if that is shorter, or avoids 0/0 at a value that `matters`.
    """
    direct = _as_it_is(x)
    if not is_open(x) or x.generator.radicand is None or size(x) > _MOST_TO_INVERT:
        return direct

    def poles(y: Real) -> int:
        return sum(map(matters, positive_roots(list(breaks(y, set())))))

    inverse = 1 / x
    below = _as_it_is(inverse).inverse()
    return below if (poles(inverse), below.length) < (poles(x), direct.length) else direct


def compared(x: Real) -> tuple[list[Term], str, list[Term]]:
    """x ≥ 0, for a polynomial x, as two sums with "≤" or "≥" between, the ratios on the left."""
    parts = sorted(terms_of(x), key=_order)
    terms, _ = _cleared([_term(c / content(x), powers) for c, powers in parts])
    more = [term for term in terms if term.coefficient > 0]
    less = [replace(t, coefficient=-t.coefficient) for t in terms if t.coefficient < 0]
    return (more, "≥", less) if parts[-1][0] > 0 else (less, "≤", more)


def equated(x: Real) -> tuple[list[Term], list[Term]]:
    """x = 0, for a polynomial x, with its ratios on the left and the rest on the right."""
    parts = sorted(terms_of(x), key=lambda part: -_order(part)[2])
    by = content(x) * sign(parts[0][0])
    terms, _ = _cleared([_term(c / by, powers) for c, powers in parts])
    count = sum(_order(part)[2] > 0 for part in parts)
    return list(terms[:count]), [replace(t, coefficient=-t.coefficient) for t in terms[count:]]


def sum_as_sympy(terms: Iterable[Term]) -> sympy.Expr:
    return sympy.Add(*map(_term_as_sympy, terms))


def _as_it_is(x: Real) -> Homogeneous:
    coefficient, found = factorised(x)
    monomials, factors = [], []
    for parts, power in found:
        parts.sort(key=_order)
        lowest = [part for part in parts if _order(part)[0] == _order(parts[0])[0]]
        side = sign(summed([(c, _without_variables(powers)) for c, powers in lowest])) or 1
        terms, common = _cleared([_term(side * c, powers) for c, powers in parts])
        coefficient *= side ** abs(power)
        monomials.append((common, power))
        if terms != (Term(ONE, Counter(), (), ()),):
            factors.append((terms, power))
    return Homogeneous(coefficient, _product(monomials), tuple(factors))


def _without_variables(powers: Powers) -> Powers:
    return tuple((g, k) for g, k in powers if g.rank[0] != VARIABLE)


def _order(part: tuple[fmpq, Powers]) -> tuple[int, bool, int]:
    """Rising powers of the variables, and within those of the ratios, with roots last."""
    _, powers = part
    ratios = [(g, k) for g, k in powers if g.rank[0] == OPEN]
    variables = sum(k for g, k in powers if g.rank[0] == VARIABLE)
    return variables, any(g.modulus for g, _ in ratios), sum(k for _, k in ratios)


def _term(coefficient: fmpq, powers: Powers) -> Term:
    monomials, roots = [], []
    for g, k in powers:
        if g.rank[0] == OPEN and g.modulus:
            outside, inside = _root(g)
            monomials.append((outside, k))
            roots += [inside] * k
        elif g.rank[0] == OPEN:
            monomials.append((_exponents(g.label), k))
    others = tuple((g, k) for g, k in powers if g.rank[0] != OPEN)
    return Term(coefficient, _product(monomials), others, tuple(roots))


@cache
def _exponents(label: sympy.Expr) -> Monomial:
    return Counter({symbol: int(k) for symbol, k in label.as_powers_dict().items()})


def _root(generator: Generator) -> tuple[Monomial, Homogeneous]:
    """The symbols that come out from under a square root, and what stays there."""
    whole = _as_it_is(generator.radicand)
    outside = Counter({symbol: k // 2 for symbol, k in whole.symbols.items()})
    return outside, replace(whole, symbols=_product([(whole.symbols, 1), (outside, -2)]))


def _cleared(terms: list[Term]) -> tuple[tuple[Term, ...], Monomial]:
    """The terms without their common monomial, led by a positive one, and that monomial."""
    symbols = {symbol for term in terms for symbol in term.symbols}
    common = Counter({s: min(term.symbols[s] for term in terms) for s in symbols})
    terms = [replace(t, symbols=_product([(t.symbols, 1), (common, -1)])) for t in terms]
    lead = next((k for k, term in enumerate(terms) if term.coefficient > 0), 0)
    return (terms[lead], *terms[:lead], *terms[lead + 1 :]), common


def _product(monomials: Iterable[tuple[Monomial, int]]) -> Monomial:
    total: Monomial = Counter()
    for monomial, power in monomials:
        total.update({symbol: k * power for symbol, k in monomial.items()})
    return Counter({symbol: k for symbol, k in total.items() if k})
