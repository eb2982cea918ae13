"""What `history` and `shakedown` share: their units, and the values that callers give them."""

from __future__ import annotations

from typing import Any

import sympy

from symlimit.algebra.convert import quotient
from symlimit.algebra.number import has_closed_form
from symlimit.algebra.poly import Real
from symlimit.api.symbolic import Symbolic
from symlimit.elastoplastic.arithmetic import is_manageable
from symlimit.elastoplastic.gauge import Gauge
from symlimit.errors import InputError
from symlimit.model.parts import Value
from symlimit.model.problem import Problem
from symlimit.model.scale import Numbers, OpenRatio
from symlimit.model.structure import Structure
from symlimit.model.units import NUMBER
from symlimit.model.values import Reader


class Quantities(Symbolic):
    """A value that is not exact comes back as a Float times its symbols."""

    def __init__(self, structure: Structure, gauge: Gauge) -> None:
        super().__init__(structure)
        self.spring = quotient(structure.scale.stiffness.xreplace(self.own), self.length)
        self.rotation = quotient(self.moment, self.spring)
        self.displacement = self.rotation if gauge.is_rotation else self.rotation * self.length
        self.energy = self.rotation * self.moment

    def value(self, x: Real, unit: sympy.Expr, is_exact: bool) -> sympy.Expr:
        return self(x, unit) if is_exact else sympy.Float(float(x), 10) * unit

    def entry(self, x: Real, unit: sympy.Expr, is_exact: bool) -> dict[str, Any]:
        """For the JSON."""
        closed = is_exact and has_closed_form(x) and is_manageable(x)
        return {
            "value": self.number(x, unit),
            "exact": self.spelt(self(x, unit)) if closed else None,
        }


def number_of(problem: Problem, given: Value) -> Real:
    value = Reader(problem.settings, problem.units)(given, NUMBER)
    if value.free_symbols:
        raise InputError(f"expected a number, not {value}")
    return Numbers(problem)(value, sympy.S.One)


def unknown_of(structure: Structure, given: Value) -> Real:
    """A value of the unknown. A plain number is a multiple of the symbols that scale out."""
    problem, unit = structure.problem, structure.scale.unknown
    kind = NUMBER if problem.is_factor else problem.kinds.get(problem.find)
    value = Reader(problem.settings, problem.units)(given, kind)
    try:
        return Numbers(problem)(value, unit if value.free_symbols else sympy.S.One)
    except OpenRatio:
        multiple = f", or a multiple of {unit}".replace("**", "^") if unit.free_symbols else ""
        raise InputError(
            f'"{given}" is no level of {problem.find}; give a number{multiple}, a share of the '
            "collapse load such as 90%, or the word collapse"
        ) from None
