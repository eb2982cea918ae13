"""Taking the symbols out of a problem.

One length, one moment and the unknown scale out of plastic analysis, and leave pure numbers. A
symbol that is still there stands for a ratio, on which the governing mechanism can depend.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

import sympy
from flint import fmpq

from symlimit.algebra.convert import Converter, quotient
from symlimit.algebra.number import approximate
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import Real
from symlimit.errors import InputError, place
from symlimit.model.problem import Problem, lever
from symlimit.model.structure import Amount
from symlimit.model.values import DISTANCE

_T = TypeVar("_T")
DECADES = 40
_ONE, _ZERO = sympy.S.One, sympy.S.Zero


@dataclass(frozen=True)
class Ratio:
    """symbol / unit, such as β or h/L. No other ratio's symbol is in the unit."""

    symbol: sympy.Symbol
    unit: sympy.Expr

    @property
    def label(self) -> sympy.Expr:
        return quotient(self.symbol, self.unit)

    @property
    def powers(self) -> dict[sympy.Expr, int]:
        """Of the symbols in its unit."""
        return {base: int(k) for base, k in self.unit.as_powers_dict().items() if base != 1}


class OpenRatio(InputError):
    """A symbol does not scale out."""


@dataclass(frozen=True)
class Scale:
    """What the numbers 1 stand for."""

    length: sympy.Expr
    moment: sympy.Expr
    unknown: sympy.Expr
    stiffness: sympy.Expr = _ONE  # in elastic analyses

    def load(self, lever: int) -> sympy.Expr:
        """The unit of a couple (lever 0), a force (1) or a line load (2)."""
        return quotient(self.moment, self.length, lever)


class Numbers:
    """The values of one problem, each divided by its unit."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.find = problem, symbol(problem.find)
        self._convert = Converter(_all_values(problem))
        self._known: dict[tuple[sympy.Expr, sympy.Expr], Real] = {}
        self.length = _unit(c for point in problem.points.values() for c in point)

    def __call__(self, value: sympy.Expr, unit: sympy.Expr) -> Real:
        if unit is _ONE and value.is_Rational:
            return _in_range(fmpq(value.p, value.q))
        if (value, unit) not in self._known:
            ratio = quotient(value, unit)
            if ratio.free_symbols:
                ratio = sympy.cancel(ratio)
            if ratio.free_symbols:
                raise self._open_ratio(ratio, value)
            self._known[value, unit] = _in_range(self._convert(ratio))
        return self._known[value, unit]

    def _open_ratio(self, ratio: sympy.Expr, value: sympy.Expr) -> InputError:
        term = next(t for t in sympy.Add.make_args(ratio.expand()) if t.free_symbols)
        part = term.as_independent(*term.free_symbols, as_Add=False)[1]
        stray = min(part.free_symbols, key=lambda s: (not value.has(s), self.length.has(s), s.name))
        others = [rest for rest in (stray / part, stray * part) if not rest.has(stray)]
        example = str((others[0] if others else _ONE) / 2).replace("**", "^")
        return OpenRatio(
            f"the answer can depend on {str(part).replace('**', '^')}, which is left open; "
            f'give {stray} a value with --set, as in --set "{stray}={example}"'
        )

    def points(self) -> dict[str, tuple[Real, Real]]:
        points = {}
        for name, (x, y) in self.problem.points.items():
            with place(f"[nodes] {name}"):
                if self.find in x.free_symbols or self.find in y.free_symbols:
                    raise InputError(
                        f"the unknown {self.find} is a coordinate; it must be a load or a "
                        "plastic moment"
                    )
                points[name] = self(x, self.length), self(y, self.length)
        return points

    def split(self, value: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
        """The part of a value that is constant, and the multiplier of the unknown."""
        return _split(value, self.find)

    def split_load(self, size: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
        return (_ZERO, size) if self.problem.is_factor else self.split(size)

    def strength_terms(self, value: sympy.Expr) -> list[tuple[sympy.Expr, sympy.Expr]]:
        """A plastic moment's coefficients in powers of s/length, each split like a load."""
        if DISTANCE not in value.free_symbols:
            return [self.split(value)]
        if not value.is_polynomial(DISTANCE):
            raise InputError("this command takes only a plastic moment that is a polynomial in s")
        coefficients = sympy.Poly(value, DISTANCE).all_coeffs()[::-1]
        return [self.split(c * self.length**k) for k, c in enumerate(coefficients)]

    def load(self, size: sympy.Expr, lever: int, scale: Scale) -> Amount:
        return self._amount(self.split_load(size), scale.load(lever), scale)

    def strength(self, value: sympy.Expr, scale: Scale) -> list[Amount]:
        return [self._amount(parts, scale.load(0), scale) for parts in self.strength_terms(value)]

    def _amount(
        self, parts: tuple[sympy.Expr, sympy.Expr], unit: sympy.Expr, scale: Scale
    ) -> Amount:
        return Amount(self(parts[0], unit), self(parts[1], quotient(unit, scale.unknown)))

    def scale(self) -> tuple[Scale, bool]:
        """The units, and whether the unknown is a plastic moment."""
        loads, strengths = [], []
        for load in _distinct(self.problem.loads, lambda load: (load.sizes, lever(load))):
            with place(f"{load.where}: {load.direction}"):
                loads += [(self.split_load(size), lever(load)) for size in load.sizes]
        for run in _distinct(self.problem.runs, lambda run: run.strength):
            with place(f"{run.where}: Mp"):
                strengths += [t for value in run.strength or () for t in self.strength_terms(value)]
        dead, live = (
            _unit(quotient(parts[k], self.length, -power) for parts, power in loads if parts[k])
            for k in (0, 1)
        )
        design = any(growing for _, growing in strengths)
        if design == any(parts[1] for parts, _ in loads):
            raise InputError(self._misplaced(design))
        if design:
            return Scale(
                self.length, dead, quotient(dead, _unit(part for _, part in strengths))
            ), True
        moment = _unit(part for part, _ in strengths)
        return Scale(self.length, moment, quotient(moment, live)), False

    def _misplaced(self, in_both: bool) -> str:
        if in_both:
            return f"find: {self.find} is in both a load and a plastic moment; it must be in one"
        if self.problem.is_factor:
            return "[[loads]]: every load is zero"
        return f"find: no load or plastic moment depends on {self.find}"


def _distinct(entries: Iterable[_T], key: Callable[[_T], object]) -> Iterable[_T]:
    """The first entry with each key."""
    first: dict[object, _T] = {}
    for entry in entries:
        first.setdefault(key(entry), entry)
    return first.values()


def _in_range(x: Real) -> Real:
    """The search and the figures work in floats, in which products of these must not overflow."""
    if type(x) is fmpq and x.height_bits() < 3 * DECADES:
        return x
    if x and not fmpq(1, 10**DECADES) <= abs(approximate(x, 10)) <= 10**DECADES:
        raise InputError(f"its size must lie between 1e-{DECADES} and 1e{DECADES}")
    return x


@cache
def _split(value: sympy.Expr, find: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr]:
    if find not in value.free_symbols:
        return value, _ZERO
    if find not in (multiplier := quotient(value, find)).free_symbols:
        return _ZERO, multiplier
    fixed, growing = value.expand().as_independent(find, as_Add=True)
    multiplier = (growing / find).expand()
    if find in multiplier.free_symbols:
        raise InputError(f"{value} must be a multiple of the unknown {find}, plus a constant")
    return fixed, multiplier


def _unit(values: Iterable[sympy.Expr]) -> sympy.Expr:
    """The symbols of the first value that is not zero, if they make a positive factor."""
    for value in values:
        if value:
            whole = sympy.factor_terms(value) if value.has(sympy.Add) else value
            part = whole.as_independent(*value.free_symbols, as_Add=False)[1]
            if not value.free_symbols or part.is_positive:
                return part if value.free_symbols else _ONE
    return _ONE


def _all_values(problem: Problem) -> Iterator[sympy.Expr]:
    for point in problem.points.values():
        yield from point
    for run in problem.runs:
        yield from run.strength or ()
    for load in problem.loads:
        yield from load.sizes
