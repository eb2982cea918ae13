"""A frame whose plastic moments are linear in several unknowns, under each of its loadings."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import sympy
from sympy import Expr

from symlimit.algebra import poly
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import HALF, ONE, ZERO, Poly, Real
from symlimit.algebra.roots import nonnegative
from symlimit.errors import InputError, listed, place
from symlimit.kinematics.motion import Compatibility
from symlimit.model.problem import Problem, Run
from symlimit.model.reduction import reduce_problem
from symlimit.model.scale import Numbers
from symlimit.model.structure import Profile, Structure
from symlimit.model.values import DISTANCE
from symlimit.statics.equilibrium import Equilibrium

# A constant, and then the multiplier of each unknown.
Linear: TypeAlias = tuple[Real, ...]
MOST_UNKNOWNS = 40


def value_of(form: Linear, values: Sequence[Real]) -> Real:
    return sum((a * m for a, m in zip(form[1:], values, strict=True)), form[0])


@dataclass(frozen=True, eq=False)
class Loading:
    """`structure` has stand-ins for the strengths, which tell apart those that differ."""

    name: str
    structure: Structure
    strengths: tuple[tuple[tuple[Poly, ...], ...] | None, ...]  # by element, then by sense

    @cached_property
    def equilibrium(self) -> Equilibrium:
        return Equilibrium(self.structure)

    @cached_property
    def frame(self) -> Compatibility:
        return Compatibility(self.structure)

    def strength(self, index: int, sense: int) -> tuple[Poly, ...]:
        """Along the element: the constant part, and then the multiplier of each unknown."""
        found = self.strengths[index]
        assert found is not None
        return found[sense < 0]

    def designed(self, values: Sequence[Real]) -> Equilibrium:
        """The frame with these values for the unknowns."""

        def profile(parts: tuple[Poly, ...]) -> Profile:
            total = parts[0]
            for part, value in zip(parts[1:], values, strict=True):
                total = poly.add(total, poly.scale(part, value))
            return Profile(total)

        elements = (
            replace(element, strength=(profile(own[0]), profile(own[1])) if own else None)
            for element, own in zip(self.structure.elements, self.strengths, strict=True)
        )
        return Equilibrium(replace(self.structure, elements=tuple(elements)))


class Groups:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.letters = problem, tuple(map(symbol, problem.unknowns))
        self._check()
        under = [(one.name, problem.under(one)) for one in problem.combinations] or [("", problem)]
        self.loadings = [self._loading(name, one) for name, one in under]
        self.scale = self.loadings[0].structure.scale
        if any(one.structure.scale.moment != self.scale.moment for one in self.loadings):
            raise InputError(
                "the design depends on a ratio of the symbols in the loads; give them values "
                "with --set"
            )

    def _check(self) -> None:
        problem = self.problem
        if len(self.letters) > MOST_UNKNOWNS:
            raise InputError(f"find: there may be at most {MOST_UNKNOWNS} unknowns")
        strengths = [value for run in problem.runs for value in run.strength or ()]
        others = [size for load in problem.loads for size in load.sizes]
        others += [c for point in problem.points.values() for c in point]
        for letter in self.letters:
            if not any(v.has(letter) for v in strengths) or any(v.has(letter) for v in others):
                raise InputError(
                    f"find: several unknowns must all be plastic moments, and {letter} is not, or "
                    "is also a load or a length"
                )

    def _parts(self, value: Expr) -> list[Expr]:
        slopes = [value.diff(letter) for letter in self.letters]
        if any(slope.has(*self.letters) for slope in slopes) or not value.is_polynomial(DISTANCE):
            raise InputError(
                f"for least weight it must be linear in {listed(map(str, self.letters))} and a "
                "polynomial in s"
            )
        return [value.xreplace(dict.fromkeys(self.letters, sympy.S.Zero)), *slopes]

    def _loading(self, name: str, problem: Problem) -> Loading:
        # With unrelated multiples of one unknown, members that differ are never merged.
        first = self.letters[0]
        ratios = (sympy.Rational(sympy.prime(200 + k), 1223) for k in range(len(self.letters)))
        stand_ins = {
            letter: first * ratio for letter, ratio in zip(self.letters, ratios, strict=True)
        }

        def stood_in(run: Run) -> Run:
            if run.strength is None:
                return run
            with place(f"{run.where}: Mp"):
                for value in run.strength:
                    self._parts(value)
            sagging, hogging = (value.xreplace(stand_ins) for value in run.strength)
            return run._replace(strength=(sagging, hogging), formula=run.strength)

        problem = replace(problem, runs=tuple(map(stood_in, problem.runs)), other_unknowns=())
        with place(f"under {name}") if name else nullcontext():
            structure = reduce_problem(problem)
        numbers = Numbers(problem)
        strengths = (self._strengths(structure, k, numbers) for k in range(len(structure.elements)))
        return Loading(name, structure, tuple(strengths))

    def _strengths(
        self, structure: Structure, index: int, numbers: Numbers
    ) -> tuple[tuple[Poly, ...], ...] | None:
        element, scale = structure.elements[index], structure.scale
        if element.run is None or element.run.formula is None:
            return None

        def along(part: Expr, unit: Expr) -> Poly:
            p = poly.make(numbers(c, unit) for c, _ in numbers.strength_terms(part))
            p = poly.shifted(p, element.start, element.length) if len(p) > 1 else p
            if not nonnegative(p):
                raise InputError("no unknown may be subtracted in it, nor any constant")
            return p

        units = [scale.moment, *[sympy.S.One] * len(self.letters)]
        with place(f"{element.run.where}: Mp"):
            return tuple(
                tuple(map(along, self._parts(value), units)) for value in element.run.formula
            )

    @cached_property
    def weight(self) -> Linear:
        """Where sagging and hogging differ, their mean counts."""
        loading, total = self.loadings[0], [ZERO] * (1 + len(self.letters))
        for element, senses in zip(loading.structure.elements, loading.strengths, strict=True):
            for parts in senses or ():
                for k, part in enumerate(parts):
                    if part:
                        total[k] += poly.value(poly.integral(part), ONE) * element.length * HALF
        return tuple(total)

    @cached_property
    def bounds(self) -> list[tuple[Real, Real | None]]:
        """The least and greatest value of each unknown, from [symbols]."""
        numbers, found = Numbers(self.problem), list[tuple[Real, Real | None]]()
        for letter in self.letters:
            with place(f"[symbols] {letter}"):
                ends = [
                    numbers(x, self.scale.moment) for x in self.problem.between.get(letter.name, ())
                ]
            found.append((max(ends[0], ZERO), ends[1]) if ends else (ZERO, None))
        return found
