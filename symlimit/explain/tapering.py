"""A hinge in a member of varying strength: where the two diagrams touch."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.number import Number, variable
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.document.formula import (
    Formula,
    Power,
    added,
    equal,
    integer,
    multiplied,
)
from symlimit.document.tree import Block, Equation, Strong, say, series
from symlimit.explain.context import Solved
from symlimit.explain.dimensions import LENGTH, MOMENT, PURE, UNKNOWN
from symlimit.explain.free_hinges import position
from symlimit.explain.numerals import rounded
from symlimit.explain.writer import Writer
from symlimit.kinematics.sliding import Ruler
from symlimit.model.critical import Hinge, plastic_moment
from symlimit.model.loading import free_moment
from symlimit.model.structure import Amount, Profile

_MOST_WORKED = 3


def touching_diagrams(solved: Solved) -> Iterator[Block]:
    elements = solved.structure.elements
    inside = (hinge for hinge in solved.collapse.hinges if hinge.end is None)
    tapered = [h for h in inside if elements[h.element].capacity(h.sense).degree > 0]
    for hinge in tapered[:_MOST_WORKED] if solved.style.is_full else ():
        yield from _Touch(solved, hinge).blocks()
    if slack := solved.structure.problem.slack:
        yield say(
            "The plastic moment is not a polynomial. The working uses one that interval arithmetic "
            "proves to lie below it, by at most ",
            rounded(slack * 11 / 10, 2),
            " of itself, and the bounds allow for that.",
        )


def without_noise(value: Amount, solved: Solved, hinge: Hinge) -> Amount:
    """Where the true plastic moment is level, the slope of its stand-in means nothing."""
    size = plastic_moment(solved.structure, hinge)
    reach = Ruler.along(solved.structure.elements[hinge.element]).reach
    return Amount(
        *(x if abs(x) * reach * 10**7 > m else ZERO for x, m in zip(value, size, strict=True))
    )


@dataclass(frozen=True, eq=False)
class _Touch:
    solved: Solved
    hinge: Hinge

    @cached_property
    def _ruler(self) -> Ruler:
        return Ruler.along(self.solved.structure.elements[self.hinge.element])

    @cached_property
    def _free(self) -> Number:
        return variable("alpha")

    @property
    def _place(self) -> Real:
        return self._ruler.distance(self.hinge.t)

    def _writer(self, at_hinge: bool) -> Writer:
        write = self.solved.write.assuming(self.solved.collapse.p)
        alpha = replace(
            write.notation.alpha, value=write.precise(self._place) if at_hinge else None
        )
        return write.naming({self._free.generator: alpha})

    def _in_alpha(self, along: Profile) -> Profile:
        start = self._ruler.t(ZERO)
        return Profile(*(poly.shifted(p, start, self._ruler.t(ONE) - start) for p in along))

    def _written(self, write: Writer, profile: Profile) -> Formula:
        parts = zip(profile[::-1], (MOMENT._replace(per_unknown=1), MOMENT), strict=True)
        return added(
            write(poly.value(p, self._free), of)
            if all(type(a) is fmpq and write.numerals.is_short(a) for a in p) and of != MOMENT
            else write.times(write.numerals.polynomial(p, self._free), of)
            for p, of in parts
            if p
        )

    def blocks(self) -> Iterator[Block]:
        solved, hinge, field = self.solved, self.hinge, self.solved.collapse.field
        element, names = solved.structure.elements[hinge.element], solved.names
        first, last = (field.x.get(3 * hinge.element + end, ZERO) for end in (0, 1))
        along = free_moment(solved.structure, hinge.element).plus(
            Profile(poly.make((first, last - first)))
        )
        moment = self._in_alpha(along.times(ONE * hinge.sense))
        capacity = self._in_alpha(element.capacity(hinge.sense))
        write, sense = self._writer(at_hinge=True), "sagging" if hinge.sense > 0 else "hogging"
        ends = series(
            [write.labelled(value * hinge.sense, MOMENT), f" at {names.node(node)}"]
            for value, node in zip((first, last), element.nodes, strict=True)
        )
        yield say(
            Strong(f"Where the hinge {names.letter(hinge)} forms."),
            f" The strength of {names.element(hinge.element)} varies, so the hinge is not where "
            "the shear is zero. It is where the diagrams of moment and plastic moment touch, with "
            f"equal ordinates and equal slopes. The {sense} moments at the ends are ",
            *ends,
            ". At ",
            *position(solved, hinge.element, write(self._free, LENGTH)),
            ", set the moment that they and the load give against the plastic moment:",
        )
        slopes = (Profile(*map(poly.derivative, profile)) for profile in (moment, capacity))
        for remark, sides in (("Ordinates", (moment, capacity)), ("Slopes", tuple(slopes))):
            yield Equation([self._condition(write, *sides)], remark)
        alpha = replace(write.notation.alpha, value=write.precise(self._place))
        results = (
            write.result(alpha, self._place, PURE),
            write.result(write.unknown, field.p, UNKNOWN),
        )
        if not solved.collapse.proof.is_exact:
            yield say("Both hold at ", *series(results), ".")
            return
        yield say("Both hold at ", *series(results), ". The plastic moment less the moment is then")
        yield Equation([self._reserve(poly.subtract(capacity.at(field.p), moment.at(field.p)))])
        yield say(f"which is nowhere negative along {names.element(hinge.element)}.")

    def _condition(self, write: Writer, moment: Profile, capacity: Profile) -> Formula:
        """Where the plastic moment has no polynomial of its own, only its value is shown."""
        if not self.solved.structure.problem.slack:
            return equal(self._written(write, moment), self._written(write, capacity))
        value = without_noise(capacity.where(self._place), self.solved, self.hinge)
        return equal(self._written(write, moment), write.amount(value, MOMENT))

    def _reserve(self, reserve: Poly) -> Formula:
        """With its double root taken out."""
        write, root = self._writer(at_hinge=False), (-self._place, ONE)
        rest = poly.divide(reserve, poly.multiply(root, root))[0]
        square = Power(write.numerals.polynomial(root, self._free), integer(2))
        factored = multiplied([write.numerals.polynomial(rest, self._free), square])
        return equal(self._written(write, Profile(reserve)), write.times(factored, MOMENT))
