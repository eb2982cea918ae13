"""`shakedown` and its result."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy

from symlimit.algebra import budget
from symlimit.algebra.convert import to_sympy
from symlimit.algebra.poly import Real
from symlimit.api.elastoplastic import Quantities, number_of
from symlimit.api.mechanism import Hinge, described
from symlimit.api.report import USUAL, Report
from symlimit.collapse.analysis import Collapse
from symlimit.elastoplastic.onsets import Onset
from symlimit.elastoplastic.shakedown import Shaking
from symlimit.errors import InputError, place
from symlimit.explain.style import Style
from symlimit.model.frame import Frame
from symlimit.model.parts import Value

if TYPE_CHECKING:
    from symlimit.document.tree import Document


@budget.limited()
def shakedown(
    frame: Frame, *, safety: Value = "1.01", point: str | None = None, direction: str | None = None
) -> Shakedown:
    """The proved shakedown limit of a frame whose loads `vary`.

    The bounds on dissipation, and on the residual displacement of `point`, are for the loads of
    that limit divided by `safety`.
    """
    with place("safety"):
        if not (factor := number_of(frame._problem, safety)) > 1:
            raise InputError(f"the factor must be greater than 1, not {safety}")
    return Shakedown(frame, Shaking.of(frame, factor, point, direction))


class Shakedown(Report):
    """Made by `shakedown`; its constructor is not part of the API.

    Moments and rotations are keyed by the names of critical sections, and sagging is positive.
    """

    def __init__(self, frame: Frame, shaking: Shaking) -> None:
        self.frame, self._shaking = frame, shaking
        self._exact = Quantities(shaking.structure, shaking.gauge)

    @property
    def find(self) -> sympy.Symbol:
        return self._exact.unknown

    @cached_property
    def exact(self) -> sympy.Expr | None:
        """The limit: in closed form, or with a `CRootOf`. None if it is only enclosed."""
        answer = self._shaking.answer
        if not self._shaking.is_exact:
            return None
        number = to_sympy(answer.number) if answer.form == "root" else answer.closed
        return None if number is None else self._exact.scaled(number, self._exact.unit)

    @property
    def value(self) -> float | None:
        """With each symbol taken as 1; None if that is outside a symbol's bounds."""
        return self._exact.number(self._shaking.p, self._exact.unit)

    @property
    def certified(self) -> bool:
        """Whether both bounds were verified for elastic moments that are exact, or enclosed."""
        return self._shaking.limits.verifier.is_rigorous

    @property
    def governs(self) -> str:
        """Which of "incremental collapse" and "alternating plasticity" sets the limit."""
        return self._shaking.governs

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._shaking.structure.warnings

    def _onset(self, onset: Onset | None) -> sympy.Expr | None:
        is_exact = self._shaking.envelope.is_exact
        return onset and self._exact.value(onset.p, self._exact.unit, is_exact)

    def _collapse(self, found: Collapse | None) -> sympy.Expr | None:
        return found and self._exact.value(found.p, self._exact.unit, found.proof.is_exact)

    @property
    def first_yield(self) -> sympy.Expr | None:
        """Where the envelope first reaches M_y. None if the dead load alone takes it there."""
        return self._onset(self._shaking.limits.first_yield)

    @property
    def first_hinge(self) -> sympy.Expr | None:
        """The same for M_p."""
        return self._onset(self._shaking.limits.first_hinge)

    @property
    def alternating(self) -> sympy.Expr | None:
        """Where some moment swings by the whole elastic range. None if none ever does."""
        return self._onset(self._shaking.limits.alternating)

    @property
    def collapse(self) -> sympy.Expr | None:
        """Under the loads as they are written, as `solve` gives it."""
        return self._collapse(self._shaking.as_written)

    @property
    def worst_collapse(self) -> sympy.Expr | None:
        """Under the worst combination. None if more than four loads vary."""
        return self._collapse(self._shaking.worst)

    @property
    def hinges(self) -> tuple[Hinge, ...]:
        """Of the mechanism of incremental collapse; or the one section, turning each way."""
        return tuple(described(h, self._shaking.names, self._exact) for h in self._shaking.hinges)

    def _name(self, section: int) -> str:
        return self._shaking.names.section(self._shaking.sections.all[section])

    def _moment(self, x: Real) -> sympy.Expr:
        return self._exact.value(x, self._exact.moment, self._shaking.has_exact_moments)

    @property
    def envelope(self) -> dict[str, tuple[sympy.Expr, sympy.Expr]]:
        """The least and greatest elastic moment, at the limit."""
        p = self._shaking.p
        return {
            self._name(k): (self._moment(least.at(p)), self._moment(greatest.at(p)))
            for k, (least, greatest) in self._shaking.extremes.items()
        }

    def _residual(self, x: Real, unit: sympy.Expr) -> sympy.Expr:
        return self._exact.value(x, unit, self._shaking.residual.is_exact)

    @property
    def residual_moments(self) -> dict[str, sympy.Expr]:
        moments = self._shaking.residual_moments.items()
        return {self._name(k): self._residual(x, self._exact.moment) for k, x in moments}

    @property
    def residual_rotations(self) -> dict[str, sympy.Expr]:
        """Hinge rotations that give those moments."""
        rotations = self._shaking.residual_rotations.items()
        return {self._name(k): self._residual(x, self._exact.rotation) for k, x in rotations}

    @property
    def influence(self) -> dict[str, dict[str, sympy.Expr]]:
        """Z: `influence[a][b]` is the moment at a from a unit rotation of a hinge at b."""
        shaking, exact = self._shaking, self._exact
        return {
            self._name(i): {
                self._name(j): exact.value(z, exact.spring, shaking.has_exact_moments)
                for j, z in row.items()
            }
            for i, row in shaking.influence.items()
        }

    @property
    def point(self) -> str:
        """That whose displacement is bounded."""
        return self._shaking.gauge.point.name

    @property
    def direction(self) -> str:
        return self._shaking.gauge.direction

    @property
    def dissipation_bound(self) -> sympy.Expr:
        return self._residual(self._shaking.bounds.dissipation, self._exact.energy)

    @property
    def displacement_bound(self) -> sympy.Expr:
        """On the residual displacement, from the dissipation alone."""
        return self._residual(self._shaking.bounds.displacement, self._exact.displacement)

    @property
    def tighter_displacement_bound(self) -> sympy.Expr:
        """The same with the final residual moments admissible. It is found numerically."""
        return self._exact.value(
            self._shaking.bounds.admissible[0], self._exact.displacement, False
        )

    @budget.limited()
    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        from symlimit.api.shakedown_summary import summary

        return summary(self._shaking, self._exact)

    def _write(self, style: Style) -> Document:
        from symlimit.explain.elastoplastic.shakedown import worked_shakedown

        return worked_shakedown(self._shaking, style)

    def __repr__(self) -> str:
        answer = f"= {self.exact}" if self.exact is not None else f"≈ {self.value}"
        return f"<Shakedown {self.find} {answer}>"
