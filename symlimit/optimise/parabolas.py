"""Any number of touching parabolas that separate into one quadratic equation.

A parabola with end values A and C and leading coefficient K touches zero when √A + √C = √K.
Suppose that, for every parabola, K and one end value are each constant or a multiple of the same
linear form u². Then the other end, C = K + A − 2√(AK), is linear in u² and u, and so is
everything that depends linearly on those ends.
"""

from __future__ import annotations

from dataclasses import dataclass

from symlimit.algebra import poly
from symlimit.algebra.number import sign
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.roots import real_roots
from symlimit.algebra.sparse import Elimination, Vector, combine, dot
from symlimit.algebra.surds import sqrt
from symlimit.algebra.terms import size
from symlimit.optimise.program import CONSTANT, Curve, Form

# A sum of more different square roots than this is slow to prove and no use to a reader.
MOST_SURDS = 8


@dataclass(frozen=True)
class _Square:
    """factor·u^(2·power), where power is 0 or 1."""

    factor: Real
    power: int


@dataclass(frozen=True)
class _Parabola:
    known_end: int  # 0 or 1
    end: _Square
    lead: _Square
    other_end: Form

    def other_end_in_u(self) -> Poly:
        a, k = self.end, self.lead
        total = [ZERO] * 3
        total[2 * a.power] += a.factor
        total[2 * k.power] += k.factor
        total[a.power + k.power] -= 2 * sqrt(a.factor * k.factor)
        return tuple(total)

    def place(self, u: Real, inverse: Real) -> Real:
        scale = (inverse, ONE, u)[1 + self.end.power - self.lead.power]
        distance = sqrt(self.end.factor / self.lead.factor) * scale
        return 1 - distance if self.known_end else distance


def separable(curves: list[Curve], guesses: list[Real]) -> tuple[Vector, list[Real]] | None:
    """The parameters and the places of touching, or None if these curves do not separate."""
    if any(curve.degree != 2 for curve in curves):
        return None
    leads = [{k: p[2] for k, p in curve.terms.items() if len(p) > 2} for curve in curves]
    ends = [curve.at(t) for curve in curves[:1] for t in (ZERO, ONE)]
    varying = [form for form in leads if _varies(form)][:1] or ends
    for common in varying:
        parabolas = [_parabola(c, lead, common) for c, lead in zip(curves, leads, strict=True)]
        if all(parabolas):
            return _solve([p for p in parabolas if p], curves, common, guesses)
    return None


def _varies(form: Form) -> bool:
    return any(k != CONSTANT for k in form)


def _square(form: Form, common: Form) -> _Square | None:
    if not _varies(form):
        value = form.get(CONSTANT, ZERO)
        return _Square(value, 0) if sign(value) >= 0 else None
    key = max(form)
    factor = form[key] / common[key] if key in common else ZERO
    proportional = sign(factor) > 0 and not combine((ONE, form), (-factor, common))
    return _Square(factor, 1) if proportional else None


def _parabola(curve: Curve, lead: Form, common: Form) -> _Parabola | None:
    leading = _square(lead, common)
    for end in (0, 1):
        known = _square(curve.at(ONE * end), common)
        if leading and leading.factor and known:
            return _Parabola(end, known, leading, curve.at(ONE - end))
    return None


def _solve(
    parabolas: list[_Parabola], curves: list[Curve], common: Form, guesses: list[Real]
) -> tuple[Vector, list[Real]] | None:
    parameters = {k for curve in curves for k in curve.terms} - {CONSTANT}
    system = Elimination([p.other_end for p in parabolas], parameters)
    if system.free or system.spare:
        return None
    ends = [p.other_end_in_u() for p in parabolas]
    by_power = [
        system.solve(
            {row: end[power] for row, end in enumerate(ends)}, {} if power else {CONSTANT: ONE}
        )
        or {}
        for power in range(3)
    ]
    equation = poly.subtract(poly.make(dot(common, z) for z in by_power), (ZERO, ZERO, ONE))
    if not equation or max(map(size, equation)) > MOST_SURDS:
        return None
    roots = [(u, 1 / u) for u in real_roots(equation) if sign(u) > 0]
    if not roots:
        return None
    u, inverse = min(roots, key=lambda r: abs(float(parabolas[0].place(*r)) - float(guesses[0])))
    z = combine(*zip((ONE, u, u * u), by_power, strict=True))
    return z, [p.place(u, inverse) for p in parabolas]
