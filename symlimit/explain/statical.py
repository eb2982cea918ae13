"""The statical method: free and reactant moments, put together so that a mechanism forms."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from symlimit.algebra.number import differentiate, variable
from symlimit.algebra.poly import HALF, Real
from symlimit.collapse.redundants import Released, release
from symlimit.document.formula import (
    UNITY,
    Formula,
    Frac,
    Neg,
    added,
    divided,
    equal,
    integer,
    multiplied,
    negated,
)
from symlimit.document.tree import (
    Block,
    Equation,
    Figure,
    Inline,
    Paragraph,
    Table,
    Text,
    say,
    series,
)
from symlimit.errors import listed
from symlimit.explain.check import sign_convention
from symlimit.explain.context import Solved
from symlimit.explain.figures.moments import draw_composite, draw_part
from symlimit.explain.free_hinges import position, stationary_equation
from symlimit.explain.independent import count_symbols, critical_sections
from symlimit.explain.passage import MOST_FREE, Passage
from symlimit.explain.unknowns import Unknowns
from symlimit.explain.writer import LENGTH, MOMENT, PURE, UNKNOWN, Writer
from symlimit.kinematics.sliding import Ruler
from symlimit.model.critical import Hinge
from symlimit.model.structure import Amount
from symlimit.statics.bodies import Moment

_MOST_ROWS = 24


class StaticalMethod:
    def __init__(self, solved: Solved) -> None:
        self.solved, self.unknowns = solved, Unknowns(solved)
        self.released: Released = release(solved.study)
        self.sections, self.write = solved.study.sections, self.unknowns.write
        self.hinges = self.sections.rotations(solved.collapse.mechanism.hinges)

    def blocks(self) -> Iterator[Block]:
        yield Paragraph(self._redundants())
        yield from self._diagrams()
        yield from self._hinges()

    def _symbols(self, sections: list[int]) -> list[Inline]:
        if len(sections) > 8:
            return [f"the moments at {len(sections)} sections"]
        return series(self.unknowns.symbol(Moment(k)) for k in sections)

    def _redundants(self) -> Text:
        solved, chosen = self.solved, list(self.released.units)
        text = [*critical_sections(solved), f". {sign_convention(solved)} The {solved.noun} "]
        if not chosen:
            return [
                *text,
                "is statically determinate in bending, so the loads alone give its moments.",
            ]
        many = len(chosen) > 1
        return [
            *(*text, "has ", equal(count_symbols(solved)[1], integer(len(chosen)))),
            *(f" redundant{'s' * many} in bending; take ", *self._symbols(chosen)),
            f". With {'pins in their places' if many else 'a pin in its place'}, the loads give the free "
            f"moments, and the redundant{'s' * many} alone give{'s' * (not many)} the reactant moments.",
        ]

    def _reactant(self, write: Writer, shares: dict[int, Real], known: bool) -> list[Formula]:
        moment = self.unknowns.moment if known else lambda k: self.unknowns.symbol(Moment(k))
        return [_times(write, share, moment(k)) for k, share in shares.items()]

    def _diagrams(self) -> Iterator[Block]:
        solved, released, p = self.solved, self.released, self.solved.collapse.p
        values = {k: self.unknowns.check.value(Moment(k)) for k in released.units}
        free, reactant = released.free_field(p), released.reactant_field(values)
        if not solved.is_large:
            caption = "Free moments" if values else "Bending moments"
            yield Figure(
                "free-moments", [f"{caption}."], partial(draw_part, solved, released, None)
            )
        if values and not solved.is_large:
            yield Figure(
                "reactant-moments",
                ["Reactant moments, drawn as they are at collapse."],
                partial(draw_part, solved, released, values),
            )
        numbers = [k for k in range(len(self.sections)) if k not in released.units]
        if values and len(numbers) <= _MOST_ROWS:
            yield Table(
                [["Section"], ["Free moment"], ["Reactant moment"]], list(map(self._row, numbers))
            )
        if values:
            caption = "The composite diagram: the sum of the two, with the hinges marked."
            yield Figure(
                "composite-moments", [caption], partial(draw_composite, solved, free, reactant)
            )

    def _row(self, k: int) -> list[Text]:
        section = self.sections.all[k]
        names, element, t, name = self.solved.names, section.element, section.t, None
        if section.node is None:
            t, name = HALF, f"Middle of {names.element(element)}"
        free = self.write.amount(self.released.free(element, t), MOMENT)
        reactant = self._reactant(self.write, self.released.reactant(element, t), False)
        return [[name or names.section(section)], [free], [added(reactant)]]

    def _hinges(self) -> Iterator[Block]:
        solved, mechanism = self.solved, self.solved.collapse.mechanism
        places = listed(map(solved.names.place, mechanism.hinges), 12)
        known = [k for k in self.hinges if k in self.released.units]
        text: list[Inline] = [
            f"A mechanism forms when the moment reaches the plastic moment at {places}."
        ]
        if known and len(known) <= 8:
            values = (
                equal(self.unknowns.symbol(Moment(k)), self.unknowns.moment(k)) for k in known
            )
            text += [" That sets ", *series(values), "."]
        rest = [k for k in self.hinges if k not in known]
        inside = [k for k in rest if self.sections.all[k].node is None]
        yield Paragraph(
            [
                *text,
                " The free and reactant moments must add up to the plastic moment at the other hinge"
                + "s" * (len(rest) > 1)
                + ":",
            ]
            if known
            else text
        )
        result = self.write.result(self.write.unknown, solved.collapse.p, UNKNOWN)
        for k in (k for k in rest if k not in inside):
            section = self.sections.all[k]
            statement = self._yield_condition(self.write, k, section.t)
            yield Equation(
                [statement, result] if not inside else [statement],
                f"At {solved.names.section(section)}",
            )
        if inside:
            yield from self._free_hinges(inside)
            yield Equation([result])

    def _yield_condition(self, write: Writer, k: int, t: Real, by: Real = None) -> Formula:
        """Free moment = plastic moment − reactant moment; with `by`, their slopes."""
        section, sense = self.sections.all[k], 1 if self.hinges[k] > 0 else -1
        hinge = self.sections.hinge(k, self.hinges[k])
        at = t if section.node is None else hinge.t
        capacity = self.solved.structure.elements[hinge.element].capacity(hinge.sense).where(at)
        free, shares = (
            self.released.free(section.element, t),
            self.released.reactant(section.element, t),
        )
        if by is not None:
            free, capacity = (Amount(*(differentiate(x, by) for x in a)) for a in (free, capacity))
            shares = {
                j: slope for j, share in shares.items() if (slope := differentiate(share, by))
            }
        right = [] if capacity.is_zero else [write.amount(capacity, MOMENT)]
        right += self._reactant(write, {j: -sense * share for j, share in shares.items()}, True)
        return equal(write.amount(free.times(sense), MOMENT), added(right))

    def _free_hinges(self, inside: list[int]) -> Iterator[Block]:
        solved, alpha = self.solved, self.write.notation.alpha
        passage = Passage.of(solved, solved.collapse.mechanism, is_best=True)
        results = []
        for number, k in enumerate(inside[:MOST_FREE], 1):
            section, free = self.sections.all[k], variable("alpha")
            element = solved.structure.elements[section.element]
            ruler, hinge = Ruler.along(element), Hinge(section.element, section.t, self.hinges[k])
            value = ruler.distance(section.t)
            letter = replace(
                alpha, sub=str(number) * (len(inside) > 1), value=self.write.precise(value)
            )
            write = self.write.naming({free.generator: letter})
            level = element.capacity(hinge.sense).degree < 1
            yield say(
                *(
                    f"Let {solved.names.section(section)} lie ",
                    *position(passage, hinge, write(free, LENGTH)),
                ),
                ". The moment peaks there, so the shear is zero"
                if level
                else ". The diagrams of moment and plastic moment touch there",
                *(", and both sides have the same derivative by ", letter, " too."),
            )
            yield Equation([self._yield_condition(write, k, ruler.t(free))], "Moment")
            yield Equation(
                [self._yield_condition(write, k, ruler.t(free), free)],
                "Zero shear" if level else "Slope",
            )
            results.append(write.result(letter, value, PURE))
        if len(inside) > MOST_FREE:
            yield say(
                f"The same two conditions hold at each of the other {len(inside) - MOST_FREE} hinges inside members."
            )
        if len(passage.sliding.free) == 1 and len(passage.sliding.stationary) > 2:
            yield say(
                "Eliminate ",
                self.write.unknown,
                f", and take the root that lies in the member and gives the {solved.best} value:",
            )
            equation = stationary_equation(
                passage.write_at_best, passage.sliding.stationary, passage.sliding.free[0]
            )
            yield Equation([equation, results[0]])
        else:
            yield say("Solved together, these give ", *series(results), ", and")


def _times(write: Writer, share: Real, moment: Formula) -> Formula:
    factor = write(share)
    if (
        isinstance(plain := factor.inner if isinstance(factor, Neg) else factor, Frac)
        and plain.top == UNITY
        and not isinstance(moment, Frac)
    ):
        part = divided(moment, plain.bottom)
        return part if plain is factor else negated(part)
    return multiplied([factor, moment])
