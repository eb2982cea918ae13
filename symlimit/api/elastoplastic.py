"""What `history` and `shakedown` share: their units, and the values that callers give them."""

from __future__ import annotations

from typing import Any

import sympy

from symlimit.algebra.convert import has_closed_form, quotient
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import Real
from symlimit.api.symbolic import Symbolic
from symlimit.elastoplastic.gauge import Gauge
from symlimit.model.parts import Value
from symlimit.model.scale import Numbers
from symlimit.model.structure import Structure
from symlimit.model.values import Reader


class Quantities(Symbolic):
    """A value that is not exact comes back as a Float times its symbols."""

    def __init__(self, structure: Structure, gauge: Gauge) -> None:
        super().__init__(structure)
        own = {symbol(name): caller for name, caller in self.problem.callers.items()}
        self.spring = quotient(structure.scale.stiffness.xreplace(own), self.length)
        self.rotation = quotient(self.moment, self.spring)
        self.displacement = self.rotation if gauge.is_rotation else self.rotation * self.length
        self.energy = self.rotation * self.moment

    def value(self, x: Real, unit: sympy.Expr, is_exact: bool) -> sympy.Expr:
        return self(x, unit) if is_exact else sympy.Float(float(x), 10) * unit

    def entry(self, x: Real, unit: sympy.Expr, is_exact: bool) -> dict[str, Any]:
        """For the JSON."""
        closed = is_exact and has_closed_form(x)
        return {
            "value": self.number(x, unit),
            "exact": self.spelt(self(x, unit)) if closed else None,
        }


def number_of(structure: Structure, given: Value, unit: sympy.Expr = sympy.S.One) -> Real:
    """As a multiple of `unit`, which a plain number is taken to be already."""
    problem = structure.problem
    value = Reader(problem.settings, bool(problem.units))(given)
    return Numbers(problem)(value, unit if value.free_symbols else sympy.S.One)
