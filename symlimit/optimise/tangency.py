"""Where exactly the curves touch their limits, given which of them do.

With the contact's limits held at zero, a few parameters z are left. Each touching curve has a
double root, and the objective is stationary. The roots are found in closed form for one curve
and for any number of separable parabolas, and else recognised from their digits.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from symlimit.algebra import poly
from symlimit.algebra.calculus import in_variable, substitute
from symlimit.algebra.number import is_open, sign, variable
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.recognise import recognise
from symlimit.algebra.roots import real_roots
from symlimit.algebra.sparse import Elimination, Vector, combine
from symlimit.optimise import newton
from symlimit.optimise.parabolas import separable
from symlimit.optimise.program import CONSTANT, Contact, Curve, Program

_MOST_TO_RECOGNISE = 6
_BITS = 3000


@dataclass(frozen=True)
class Tangency:
    values: Vector  # of the objective and of every variable in a touching curve
    contact: Contact


def locate(program: Program, contact: Contact, near: Vector) -> Tangency | None:
    """The exact tangency close to the point `near`, or None if it has no form within reach."""
    touching = [program.curves[touch.curve] for touch in contact.touches]
    wanted = {program.objective}.union(*(curve.terms for curve in touching))
    directions = _directions(program, contact, wanted)
    if directions is None:
        return None
    curves = [
        Curve({k: p for k, direction in directions.items() if (p := curve.under(direction))})
        for curve in touching
    ]
    found = _solve(curves, program, contact, {k: near.get(k, ZERO) for k in directions})
    if found is None or not all(0 <= t <= 1 for t in found[1]):
        return None
    z, places = found
    x = combine(*((z.get(k, ZERO), direction) for k, direction in directions.items()))
    touches = tuple(replace(touch, t=t) for touch, t in zip(contact.touches, places, strict=True))
    return Tangency({i: x.get(i, ZERO) for i in wanted}, replace(contact, touches=touches))


def _directions(program: Program, contact: Contact, wanted: set[int]) -> dict[int, Vector] | None:
    """The `wanted` variables as Σ zₖ·directionₖ, where each parameter is one of them."""
    system = Elimination(
        [*program.equations, *(program.limits[k] for k in contact.limits)],
        range(program.size),
        stage=lambda i: (i in wanted) + (i == program.objective),
    )
    if any(system.rows[index] for index in system.spare):
        return None
    return {
        k: {i: entry for i, entry in system.direction(k).items() if i in wanted | {CONSTANT}}
        for k in (CONSTANT, *(i for i in system.free if i in wanted))
    }


def _solve(
    curves: list[Curve], program: Program, contact: Contact, near: Vector
) -> tuple[Vector, list[Real]] | None:
    if not curves:
        return ({CONSTANT: ONE}, []) if len(near) == 1 else None
    if program.objective not in near:
        return None
    guesses = [touch.t for touch in contact.touches]
    if len(curves) == 1:
        return _single(curves[0], program.objective, guesses[0])
    if found := separable(curves, guesses):
        return found
    if any(is_open(a) for curve in curves for p in curve.terms.values() for a in p):
        return _either_pair(curves, guesses) if len(curves) == 2 == len(near) - 1 else None
    if len(curves) > _MOST_TO_RECOGNISE:
        return None
    digits = newton.places(curves, program, contact, near, _BITS)
    places = recognise(digits, _BITS) if digits else None
    z = _parameters(curves, places) if places else None
    return (z, places) if z and places else None


def _single(curve: Curve, objective: int, guess: Real) -> tuple[Vector, list[Real]] | None:
    others = [p for k, p in curve.terms.items() if k not in (objective, CONSTANT)]
    if others:  # the objective is stationary where the other parameter has no effect
        condition = others[0]
    else:
        fixed, growing = curve.terms.get(CONSTANT, ()), curve.terms.get(objective, ())
        condition = poly.subtract(
            poly.multiply(poly.derivative(fixed), growing),
            poly.multiply(fixed, poly.derivative(growing)),
        )
    inside = [t for t in real_roots(condition) if 0 <= t <= 1] if condition else [guess]
    for t in sorted(inside, key=lambda t: abs(float(t) - float(guess))):
        z = _parameters([curve], [t])
        if z and sign(poly.value(curve.slope().slope().under(z), t)) >= 0:
            return z, [t]
    return None


def _either_pair(curves: list[Curve], guesses: list[Real]) -> tuple[Vector, list[Real]] | None:
    """A curve that always peaks at the same place decides nothing, and then the other must."""
    if found := _pair(curves, guesses[0]):
        return found
    found = _pair(curves[::-1], guesses[1])
    return (found[0], found[1][::-1]) if found else None


def _pair(curves: list[Curve], guess: Real) -> tuple[Vector, list[Real]] | None:
    """Two curves with two parameters, which the place where the first touches decides.

    Digits cannot be recognised as a function of an open ratio, so this eliminates.
    """
    t = variable("t")
    general = _parameters(curves[:1], [t])
    if general is None or not all(k in general for k in curves[1].terms):
        return None
    condition, _ = in_variable(poly.discriminant(curves[1].under(general)), t)
    roots = real_roots(condition) if condition else []
    if not roots:
        return None
    place = min(roots, key=lambda root: abs(float(root) - float(guess)))
    z = {k: substitute(value, {t.generator: place}) for k, value in general.items()}
    second = curves[1].under(z)
    double = (
        poly.derivative(second) if len(second) == 3 else poly.gcd(second, poly.derivative(second))
    )
    return (z, [place, -double[0] / double[1]]) if len(double) == 2 else None


def _parameters(curves: list[Curve], places: list[Real]) -> Vector | None:
    """The one z that gives each curve a double root at its place."""
    rows = [
        c.at(t) for curve, t in zip(curves, places, strict=True) for c in (curve, curve.slope())
    ]
    system = Elimination(rows, {k for curve in curves for k in curve.terms} - {CONSTANT})
    return None if system.free else system.solve(given={CONSTANT: ONE})
