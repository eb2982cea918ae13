"""The wrong answers to expect, each with its cause."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from symlimit.algebra import poly
from symlimit.algebra.calculus import in_variable, substitute
from symlimit.algebra.number import approximate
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
from symlimit.model.problem import Problem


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
        *_upside_down(study.collapse.structure.problem, p),
    ]
    distinct: dict[str, WrongAnswer] = {}
    for answer in (answer for answer in found if answer.value > 0):
        distinct.setdefault(f"{float(answer.value):.9g}", answer)
    distinct.pop(f"{float(p):.9g}", None)
    return list(distinct.values())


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


def _upside_down(problem: Problem, p: Real) -> Iterator[WrongAnswer]:
    if problem.is_factor or problem.find == "lambda":
        text = "The load factor is upside down: it multiplies the loads, and is not a divisor."
        yield WrongAnswer(_quotient(ONE, p), Cause("factor divided", text))
