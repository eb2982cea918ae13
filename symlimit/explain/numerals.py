"""Numbers as people write them: exact where that is short, and else rounded."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from math import prod

import sympy
from flint import fmpq

from symlimit.algebra.factors import factorised
from symlimit.algebra.number import (
    CONSTANT,
    VARIABLE,
    Generator,
    Number,
    approximate,
    has_closed_form,
    is_open,
    is_variable,
    sign,
)
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.terms import (
    Powers,
    content,
    over_common_denominator,
    shortest_fraction,
    size,
    terms,
)
from symlimit.document.formula import (
    UNITY,
    Call,
    Formula,
    Num,
    Power,
    Sym,
    added,
    divided,
    integer,
    multiplied,
    negated,
)

_Terms = list[tuple[fmpq, Powers]]


@dataclass(frozen=True)
class Factored:
    """coefficient × ∏tops / ∏bottoms."""

    coefficient: fmpq
    tops: tuple[Formula, ...] = ()
    bottoms: tuple[Formula, ...] = ()


def symbol_named(name: str) -> Sym:
    base, _, sub = name.partition("_")
    return Sym(base, sub) if base and sub else Sym(name)


def from_sympy(value: sympy.Expr) -> Formula:
    if value.is_Symbol or value is sympy.pi:
        return symbol_named(str(value))
    if value.is_Rational:
        return divided(integer(int(value.p)), integer(int(value.q)))
    if value.is_Add:
        return added(
            map(from_sympy, sorted(value.args, key=lambda t: t.could_extract_minus_sign()))
        )
    if value.is_Mul:
        top, bottom = (sympy.Mul.make_args(part) for part in sympy.fraction(value))
        return divided(*(multiplied(map(from_sympy, part)) for part in (top, bottom)))
    if value.is_Pow:
        base = from_sympy(value.base)
        return Call("sqrt", base) if 2 * value.exp == 1 else Power(base, from_sympy(value.exp))
    return Call(type(value).__name__, from_sympy(value.args[0]))


def raised(base: Formula, exponent: int) -> Formula:
    return base if exponent == 1 else Power(base, integer(exponent))


def rounded(x: Real, digits: int, rounding: str = ROUND_HALF_UP) -> Formula:
    """x to so many significant digits, but with all of its whole part."""
    near = approximate(x, 4 * digits + 40)
    if not near:
        return Num("0")
    value = Context(prec=digits + 30).divide(Decimal(int(near.p)), Decimal(int(near.q)))
    places = max(digits, value.adjusted() + 1) if value.adjusted() < 7 else digits
    value = Context(prec=places, rounding=rounding).plus(value)
    exact = type(x) is fmpq and Fraction(value) == Fraction(int(x.p), int(x.q))
    wide = Context(prec=places + 30)
    exponent = 0 if -4 <= value.adjusted() < 7 else value.adjusted()
    shown = value.copy_abs().scaleb(-exponent, wide)
    text = f"{shown.normalize(wide) if exact else shown:f}"
    number = Num(text, exact, exponent)
    return negated(number) if value < 0 else number


@dataclass(frozen=True)
class Numerals:
    digits: int
    typed: frozenset[Fraction]  # the decimals that the author wrote
    fractions: frozenset[Fraction]  # and the fractions
    prefers_decimals: bool  # the problem is in numbers, not symbols
    letters: Mapping[Generator, Formula] = field(default_factory=dict)
    rounds_roots: bool = False  # the frame is in numbers, and its shape is irrational

    def naming(self, letters: Mapping[Generator, Formula]) -> Numerals:
        return replace(self, letters={**self.letters, **letters})

    def decimal(self, x: fmpq) -> Formula | None:
        """x as an exact decimal, if that is how the author would write it."""
        if x.q == 1 or 10**12 % x.q:
            return None
        if (magnitude := Fraction(abs(int(x.p)), int(x.q))) in self.typed:
            return rounded(x, 14)
        wanted = (self.prefers_decimals or self.typed) and magnitude not in self.fractions
        short = 10**4 % x.q == 0 and len(str(abs(x.p) * 10**4 // x.q).rstrip("0")) <= 6
        return rounded(x, 14) if wanted and short else None

    def is_short(self, x: Real) -> bool:
        if type(x) is fmpq:
            if x.q == 1 or self.decimal(x):
                return x.p.bit_length() < 40
            most = 100 if self.prefers_decimals else 1000
            return x.q < most and abs(x.p) < most**2 // 10
        if is_variable(x) or is_open(x):
            return True
        if size(x) > 3 or not has_closed_form(x):
            return False
        parts = [term for part in over_common_denominator(x) for term in terms(part)]
        return all(c.height_bits() < 14 and _is_plain(powers) for c, powers in parts)

    def rational(self, x: fmpq) -> Formula:
        return self.decimal(x) or divided(integer(int(x.p)), integer(int(x.q)))

    def factored(self, x: Real) -> Factored:
        """x exactly, unless it depends on a variable and its coefficients are long."""
        if type(x) is fmpq:
            return Factored(x)
        top, bottom = shortest_fraction(x)
        if is_variable(x):
            (a, tops), (b, bottoms) = self._factors(top), self._factors(bottom)
            return Factored(a / b, tuple(tops), tuple(bottoms))
        a, b = (content(part) * sign(part) for part in (top, bottom))
        tops, bottoms = ([self.sum(terms(p))] if p != 1 else [] for p in (top / a, bottom / b))
        return Factored(a / b, tuple(tops), tuple(bottoms))

    def sum(self, parts: _Terms, in_order: bool = False) -> Formula:
        """Unless `in_order`, a positive term leads: √2 − 1."""
        if not in_order and parts[0][0] < 0:
            parts = sorted(parts, key=lambda part: part[0] < 0)
        return added(multiplied([self.rational(c), *self.powers(powers)]) for c, powers in parts)

    def powers(self, powers: Powers) -> list[Formula]:
        surds = [g for g, _ in powers if type(g.radicand) is fmpq and g not in self.letters]
        root = [Call("sqrt", self.rational(prod(g.radicand for g in surds)))] if surds else []
        return [*root, *(raised(self._generator(g), k) for g, k in powers if g not in surds)]

    def _generator(self, generator: Generator) -> Formula:
        if generator in self.letters:
            return self.letters[generator]
        if generator.label is not None:
            return from_sympy(generator.label)
        whole = self.factored(generator.radicand)
        top = multiplied([self.rational(whole.coefficient), *whole.tops])
        return Call("sqrt", divided(top, multiplied(whole.bottoms)))

    def _factors(self, x: Real) -> tuple[fmpq, list[Formula]]:
        """A polynomial in the variables, as a rational times its irreducible factors."""
        lead, found = factorised(x)
        formulas = []
        for flat, power in found:
            if self.rounds_roots or any(_is_nameless(g) for _, powers in flat for g, _ in powers):
                flat = [
                    (approximate(x, 130), powers) for powers, x in _by_variables(flat).items() if x
                ]
            divisor, formula = self._tidied(sorted(flat, key=_degree))
            lead *= divisor**power
            formulas += [raised(formula, power)] if formula != UNITY else []
        return lead, formulas

    def _tidied(self, parts: _Terms) -> tuple[fmpq, Formula]:
        """A factor as people write it, 2 − α or 0.9 + α, and what it was divided by."""
        divisor = ONE if parts[0][0] > 0 or parts[-1][0] > 0 else -ONE
        if _degree(parts[0]) == 0 and parts[0][0] < 0:
            divisor = -ONE
        top = abs(parts[-1][0])
        is_long = len(parts) > 7 or any(c.height_bits() > 20 for c, _ in parts)
        if is_long or all((c / top).q == 1 or self.decimal(c / top) for c, _ in parts):
            divisor *= top
        parts = [(c / divisor, powers) for c, powers in parts]
        return divisor, self.collected(parts) if is_long else self.sum(parts, in_order=True)

    def collected(self, parts: _Terms) -> Formula:
        """Terms gathered by their powers of the variables, with long coefficients rounded."""
        return added(
            multiplied([self._coefficient(total), *self.powers(powers)])
            for powers, total in _by_variables(parts).items()
            if total
        )

    def polynomial(self, p: Poly, variable: Number) -> Formula:
        """Highest power first, with long coefficients rounded."""
        letter = self.letters[variable.generator]
        return added(
            multiplied([self._coefficient(a), *([raised(letter, k)] if k else [])])
            for k, a in reversed(list(enumerate(p)))
            if a
        )

    def _coefficient(self, x: Real) -> Formula:
        if not self.is_short(x) or (self.rounds_roots and type(x) is not fmpq):
            return rounded(x, self.digits + 2)
        whole = self.factored(x)
        top = multiplied([self.rational(whole.coefficient), *whole.tops])
        return divided(top, multiplied(whole.bottoms))


def _by_variables(parts: _Terms) -> dict[Powers, Real]:
    totals: dict[Powers, Real] = defaultdict(lambda: ZERO)
    for c, powers in parts:
        constant = prod((g.number**k for g, k in powers if g.rank[0] != VARIABLE), start=c)
        totals[tuple((g, k) for g, k in powers if g.rank[0] == VARIABLE)] += constant
    return totals


def _is_plain(powers: Powers) -> bool:
    """Small square roots, and things that the author typed, each to the first power."""
    surds = [g.radicand for g, _ in powers if type(g.radicand) is fmpq]
    others = (g for g, _ in powers if type(g.radicand) is not fmpq)
    typed = all(g.label is not None and len(g.modulus) <= 3 for g in others)
    return typed and prod(surds) < 10**4 and all(k == 1 for _, k in powers)


def _degree(term: tuple[fmpq, Powers]) -> int:
    return sum(k for g, k in term[1] if g.rank[0] == VARIABLE)


def _is_nameless(generator: Generator) -> bool:
    """Whether it is a constant that only its polynomial describes, and so has to be rounded."""
    return generator.rank[0] == CONSTANT and not has_closed_form(generator.number)
