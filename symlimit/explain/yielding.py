"""The statical method's equations: free and reactant moments add up to the plastic moment."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.calculus import differentiate
from symlimit.algebra.number import sign, variable
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.sparse import Vector
from symlimit.collapse.redundants import Released
from symlimit.document.formula import (
    UNITY,
    Formula,
    Frac,
    Sym,
    added,
    divided,
    equal,
    multiplied,
    negated,
)
from symlimit.document.tree import Block, Equation, Inline, Paragraph, say, series
from symlimit.errors import listed
from symlimit.explain.context import Solved
from symlimit.explain.dimensions import LENGTH, MOMENT, PURE, UNKNOWN
from symlimit.explain.free_hinges import position, stationary_equation
from symlimit.explain.passage import MOST_FREE, Passage
from symlimit.explain.tapering import without_noise
from symlimit.explain.unknowns import Unknowns
from symlimit.explain.words import agreeing
from symlimit.explain.writer import Writer
from symlimit.kinematics.sliding import Ruler
from symlimit.model.critical import Hinge
from symlimit.model.structure import Amount, Profile
from symlimit.statics.bodies import Moment

MOST_NAMED = 8


def share_of(write: Writer, share: Real, moment: Formula) -> Formula:
    """share × moment, with a half of M written M/2."""
    factor = write(share)
    for size, signed in ((factor, lambda f: f), (negated(factor), negated)):
        if isinstance(size, Frac) and size.top == UNITY and not isinstance(moment, Frac):
            return signed(divided(moment, size.bottom))
    return multiplied([factor, moment])


@dataclass(frozen=True, eq=False)
class YieldConditions:
    solved: Solved
    unknowns: Unknowns
    released: Released

    @cached_property
    def _hinges(self) -> Vector:
        return self.unknowns.sections.rotations(self.solved.collapse.mechanism.hinges)

    def blocks(self) -> Iterator[Block]:
        write, sections = self.unknowns.write, self.unknowns.sections.all
        rest = [k for k in self._hinges if k not in self.released.units]
        inside = [k for k in rest if sections[k].node is None]
        result = write.result(write.unknown, self.solved.collapse.p, UNKNOWN)
        yield Paragraph(self._opening(rest))
        for k in (k for k in rest if k not in inside):
            steps = [self._condition(write, k, sections[k].t), *([] if inside else [result])]
            yield Equation(steps, f"At {self.solved.names.section(sections[k])}")
        if inside:
            yield from self._free_hinges(inside)
            yield Equation([result])

    def _opening(self, rest: list[int]) -> list[Inline]:
        places = listed(map(self.solved.names.place, self.solved.collapse.mechanism.hinges), 12)
        text: list[Inline] = [f"A mechanism forms when the plastic moment is reached at {places}."]
        known, unknowns = [k for k in self._hinges if k not in rest], self.unknowns
        if 0 < len(known) <= MOST_NAMED:
            values = (equal(unknowns.symbol(Moment(k)), unknowns.moment(k)) for k in known)
            text += [" That sets ", *series(values), "."]
        if known:
            others = agreeing(rest, "the other hinge", "each other hinge")
            text.append(
                f" At {others}, the free and reactant moments add up to the plastic moment."
            )
        return text

    def _condition(self, write: Writer, k: int, t: Real, by: Real = None) -> Formula:
        """Free moment = plastic moment − reactant moment; with `by`, the slopes of both sides."""
        sections, sense = self.unknowns.sections, sign(self._hinges[k])
        section, hinge = sections.all[k], sections.hinge(k, self._hinges[k])
        strength = self.solved.structure.elements[hinge.element].capacity(hinge.sense)
        capacity = strength.where(t if section.node is None else hinge.t)
        free = self.released.free(section.element, t)
        shares = self.released.reactant(section.element, t)
        if by is not None:
            free, capacity = (Amount(*(differentiate(x, by) for x in a)) for a in (free, capacity))
            shares = {j: differentiate(share, by) for j, share in shares.items()}
        if self.solved.structure.problem.slack and section.node is None:
            capacity = self._stand_in(hinge, by is not None)
        right = [] if capacity.is_zero else [write.amount(capacity, MOMENT)]
        right += (
            share_of(write, -sense * s, self.unknowns.moment(j)) for j, s in shares.items() if s
        )
        return equal(write.amount(free.times(sense), MOMENT), added(right))

    def _stand_in(self, hinge: Hinge, is_slope: bool) -> Amount:
        """The value of a plastic moment whose polynomial is not worth printing, or its slope."""
        element = self.solved.structure.elements[hinge.element]
        strength, ruler = element.capacity(hinge.sense), Ruler.along(element)
        if not is_slope:
            return strength.where(hinge.t)
        slope = Profile(*map(poly.derivative, strength)).where(hinge.t)
        return without_noise(slope.times(ruler.t(ONE) - ruler.t(ZERO)), self.solved, hinge)

    def _free_hinges(self, inside: list[int]) -> Iterator[Block]:
        write, results = self.unknowns.write, []
        for number, k in enumerate(inside[:MOST_FREE], 1):
            section = self.unknowns.sections.all[k]
            value = Ruler.along(self.solved.structure.elements[section.element]).distance(section.t)
            index = str(number) if inside[1:] else ""
            alpha = replace(write.notation.alpha, sub=index, value=write.precise(value))
            yield from self._tangency(k, alpha)
            results.append(write.result(alpha, value, PURE))
        if (more := len(inside) - MOST_FREE) > 0:
            yield say(f"The same two conditions hold at {more} more inside members.")
        passage = Passage.of(self.solved, self.solved.collapse.mechanism, is_best=True)
        sliding = passage.sliding
        if len(sliding.free) == 1 and len(sliding.stationary) > 2:
            choice = f", and take the root in the member that gives the {self.solved.best} value:"
            yield say("Eliminate ", write.unknown, choice)
            equation = stationary_equation(
                passage.write_at_best, sliding.stationary, sliding.free[0]
            )
            yield Equation([equation, *results])
        else:
            yield say("Solved together, these give ", *series(results), ", and")

    def _tangency(self, k: int, alpha: Sym) -> Iterator[Block]:
        section, free = self.unknowns.sections.all[k], variable("alpha")
        element = self.solved.structure.elements[section.element]
        write, t = self.unknowns.write.naming({free.generator: alpha}), Ruler.along(element).t(free)
        remark, reason = "Zero shear", "The moment peaks there, so the shear is zero"
        if element.capacity(sign(self._hinges[k])).degree > 0:
            remark, reason = "Slope", "The diagrams of moment and plastic moment touch there"
        yield say(
            f"Let {self.solved.names.section(section)} lie ",
            *position(self.solved, section.element, write(free, LENGTH)),
            f". {reason}, and the two sides also have the same derivative by ",
            alpha,
            ".",
        )
        yield Equation([self._condition(write, k, t)], "Moment")
        yield Equation([self._condition(write, k, t, free)], remark)
