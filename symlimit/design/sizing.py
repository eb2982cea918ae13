"""A dimension as the unknown: find the plastic moment first, and then the size that gives it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy
from sympy import Expr

from symlimit.algebra import poly
from symlimit.algebra.convert import Converter, to_sympy
from symlimit.algebra.number import sign
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import Poly, Real
from symlimit.algebra.roots import real_roots
from symlimit.errors import InputError
from symlimit.model.members import with_strength_named
from symlimit.model.problem import Problem
from symlimit.model.units import MOMENT
from symlimit.model.values import DISTANCE
from symlimit.sections.signs import tidy


@dataclass(frozen=True)
class Sizing:
    letter: sympy.Symbol
    moment: Expr  # the plastic moment that it gives
    problem: Problem  # with that plastic moment as the unknown

    @classmethod
    def of(cls, problem: Problem) -> Sizing | None:
        letter = symbol(problem.find)
        first = next(v for run in problem.runs for v in run.strength or () if v.has(letter))
        moment = first.xreplace({DISTANCE: sympy.S.Zero})
        if not moment.has(letter) or any(s.has(letter) for x in problem.loads for s in x.sizes):
            return None
        shares = {
            value: tidy(value / moment)
            for run in problem.runs
            for value in run.strength or ()
            if value.has(letter)
        }
        if any(share.has(letter) for share in shares.values()):
            raise InputError(
                f"find: every plastic moment that depends on {letter} must be a multiple of one "
                "formula; size one section at a time"
            )
        named = with_strength_named(problem, moment, shares)
        [name] = named.definitions
        kinds = {**named.kinds, name: MOMENT}
        return cls(letter, moment, replace(named, find=name, sized=letter.name, kinds=kinds))

    def size(self, needed: Real, unit: Expr) -> Expr:
        """The least size that gives the plastic moment `needed` × `unit`."""
        factor, power = self.moment.as_coeff_exponent(self.letter)
        if not factor.has(self.letter) and power > 0:
            value = (to_sympy(needed) * unit / factor) ** (1 / power)
            self._check_possible(value)
            return value
        formula = tidy(self.moment / unit)
        if formula.free_symbols != {self.letter} or not formula.is_polynomial(self.letter):
            raise InputError(
                f"find: {self.letter} cannot be found from a plastic moment of {self.moment}; give "
                "its other symbols values with --set"
            )
        equation = poly.subtract(self._coefficients(formula), (needed,))
        for root in (root for root in real_roots(equation) if root > 0):
            if not self._broken(sympy.Rational(float(root))):
                if sign(poly.value(poly.derivative(equation), root)) < 0:
                    break
                return to_sympy(root)
        raise self._impossible()

    def _coefficients(self, formula: Expr) -> Poly:
        coefficients = sympy.Poly(formula, self.letter).all_coeffs()[::-1]
        return tuple(map(Converter(coefficients), coefficients))

    def _broken(self, value: Expr) -> bool:
        sections = (run.section for run in self.problem.runs if run.section)
        conditions = (c for section in sections for c in section.conditions)
        return any(c.xreplace({self.letter: value}).is_negative for c in conditions)

    def _check_possible(self, value: Expr) -> None:
        if self._broken(value):
            raise self._impossible()

    def _impossible(self) -> InputError:
        return InputError(
            f"find: no possible section has just the plastic moment that is needed: either every "
            f"{self.letter} that its other dimensions allow is enough, or none is"
        )
