"""The wrong answers to expect, each with its cause."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import sympy
from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.number import approximate, in_variable, substitute
from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.roots import real_roots
from symlimit.algebra.terms import size
from symlimit.checking.movement import Movement
from symlimit.checking.slips import Cause, Slip, external_slips, internal_slips
from symlimit.collapse.listing import Listing
from symlimit.collapse.study import Study
from symlimit.errors import listed
from symlimit.kinematics.mechanism import balance
from symlimit.kinematics.sliding import Sliding, held, slide
from symlimit.model.structure import Structure

_LARGEST_FACTOR = 3  # a decimal above this is a load, not a factor on one


@dataclass(frozen=True)
class WrongAnswer:
    value: Real  # in the structure's own units, as `Collapse.p`
    cause: Cause


def wrong_answers(study: Study) -> list[WrongAnswer]:
    """The likeliest first. Each is positive, and differs from the answer and from the others."""
    mechanism, p = study.collapse.mechanism, study.collapse.p
    is_free = sum(hinge.end is None for hinge in mechanism.hinges) == 1
    movement = Movement((slide(mechanism) if is_free else None) or held(mechanism), study.names)
    found = [
        *_at_midspan(movement),
        *rivals(study),
        *after_slips(movement, external_slips(movement), ()),
        *after_slips(movement, (), internal_slips(movement, study.at_collapse)),
        *misfactored(study.collapse.structure, p),
    ]
    distinct = {f"{float(p):.9g}": found[:0]}
    for answer in found:
        distinct.setdefault(f"{float(answer.value):.9g}", [answer])
    return [answer for group in distinct.values() for answer in group if answer.value > 0]


def rivals(study: Study) -> Iterator[WrongAnswer]:
    """The loads of the other mechanisms that the worked solution lists."""
    listing = Listing(study)
    driven = (mechanism for _, mechanism in listing.named if mechanism.is_driven)
    for mechanism in sorted(driven, key=lambda m: m.safety):
        text = f"It belongs to the mechanism with hinges at {listing.hinges(mechanism)}."
        yield WrongAnswer(mechanism.near_bound, Cause("other mechanism", text))


def _at_midspan(movement: Movement) -> Iterator[WrongAnswer]:
    sliding, names = movement.sliding, movement.names
    guess = sliding.at({free.alpha.generator: free.ruler.reach / 2 for free in sliding.free})
    if sliding.free and guess is not None and guess.is_driven:
        members = listed(names.element(h.element) for h in guess.hinges if h.end is None)
        text = f"The hinge in {members} is taken at its middle, which is not where it forms."
        yield WrongAnswer(guess.near_bound, Cause("hinge at midspan", text))


def after_slips(
    movement: Movement, external: Iterable[Slip], internal: Iterable[Slip]
) -> Iterator[WrongAnswer]:
    """What each slip leads to, if all that follows it is right."""
    sliding = movement.sliding
    works = [(s, sliding.external.plus(s.change), sliding.internal) for s in external]
    works += [(s, sliding.external, sliding.internal.plus(s.change)) for s in internal]
    for slip, *pair in works:
        top, bottom = balance(*pair)
        if bottom and not slip.change.is_zero:
            yield from (WrongAnswer(p, slip.cause) for p in _best_of(sliding, top, bottom))


def _best_of(sliding: Sliding, top: Real, bottom: Real) -> Iterator[Real]:
    """top/bottom, with a free hinge placed where that is stationary, if there is such a place."""
    if not sliding.free:
        yield _quotient(top, bottom)
        return
    free, load = sliding.free[0], top / bottom
    above, below = in_variable(load, free.alpha)
    slope = poly.subtract(
        poly.multiply(poly.derivative(above), below), poly.multiply(above, poly.derivative(below))
    )
    places = [a for a in (real_roots(slope) if slope else [free.value]) if 0 < a < free.ruler.reach]
    for alpha in sorted(places, key=lambda a: abs(float(a) - float(free.value)))[:1]:
        if poly.value(below, alpha):
            yield substitute(load, {free.alpha.generator: alpha})


def _quotient(top: Real, bottom: Real) -> Real:
    """Exact if it is quick to find, and else to 40 digits."""
    if size(top) + size(bottom) <= 4:
        return top / bottom
    return approximate(top, 140) / approximate(bottom, 140)


def misfactored(structure: Structure, p: Real) -> Iterator[WrongAnswer]:
    """A load factor that divides where it should multiply."""
    if structure.problem.is_factor or structure.problem.find == "lambda":
        text = "The load factor is upside down: it multiplies the loads, so it is |W_I| over W_E."
        yield WrongAnswer(_quotient(ONE, p), Cause("factor divided", text))
    for factor in load_factors(structure):
        text = f"The loads are divided by the factor {float(factor):g}, not multiplied by it."
        yield WrongAnswer(p * factor ** (2 * structure.sense), Cause("factor divided", text))


def load_factors(structure: Structure) -> list[fmpq]:
    """The decimals a little above 1 that the problem has, if they are none of its sizes."""
    problem = structure.problem
    sizes = [c for point in problem.points.values() for c in point]
    sizes += [value for run in problem.runs for value in run.strength or ()]
    sizes += [size for load in problem.loads for size in load.sizes if size.is_Rational]
    taken = {abs(size.as_coeff_Mul()[0]) for size in sizes}
    return [
        fmpq(*decimal.as_integer_ratio())
        for decimal in sorted(problem.decimals)
        if 1 < decimal < _LARGEST_FACTOR and sympy.Rational(decimal) not in taken
    ]
