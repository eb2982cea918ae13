"""One regime, worked through: its mechanism, and why its moments stay within capacity."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

from symlimit.algebra import budget
from symlimit.algebra.homogeneous import homogeneous
from symlimit.algebra.number import is_open
from symlimit.collapse.study import Study
from symlimit.document.drawing import Drawing
from symlimit.document.formula import Chain, Formula, equal
from symlimit.document.tree import Block, Figure, Strong, Table, Text, say
from symlimit.explain.check import equilibrium, sign_convention
from symlimit.explain.context import Context, Solved
from symlimit.explain.derivation import derivation
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.figures.mechanism import draw_mechanism
from symlimit.explain.figures.moments import draw_moments
from symlimit.explain.independent import heading_of
from symlimit.explain.passage import Passage
from symlimit.explain.regimes.ranges import Ranges
from symlimit.explain.solution import solved_in
from symlimit.explain.statical import statical_method
from symlimit.explain.style import Style
from symlimit.explain.unknowns import Unknowns
from symlimit.kinematics.mechanism import Mechanism
from symlimit.regimes.cells import Cell
from symlimit.regimes.regime import Regime, Regimes
from symlimit.statics.bodies import Moment

_SECONDS_WITHOUT_A_FORMULA = 10


def worked_through(
    context: Context, mechanism: Mechanism, title: str, name: str, is_best: bool
) -> list[Block]:
    """The derivation, unless it would have to print a hinge's place that has no short formula."""
    passage = Passage.of(context, mechanism, is_best)
    places = all(context.write.can_print(hinge.t) for hinge in mechanism.hinges)
    if places:
        return list(derivation(passage, title, name, None))
    with suppress(budget.OutOfTime), budget.within(_SECONDS_WITHOUT_A_FORMULA):
        if 0 < len(passage.sliding.free) <= 2:
            return list(derivation(passage, title, name, None))
    return [say(Strong(f"{title}."), " Its hinges inside members have no short formula.")]


@dataclass(frozen=True, eq=False)
class Working:
    regimes: Regimes
    regime: Regime
    number: int
    style: Style

    @cached_property
    def cell(self) -> Cell:
        return self.regimes.typical_cell(self.regime)

    @cached_property
    def solved(self) -> Solved:
        return solved_in(self.style, Study(self.cell.collapse))

    @cached_property
    def ranges(self) -> Ranges:
        return Ranges(self.solved.write, self.regimes.ratio)

    @property
    def when(self) -> Chain:
        return self.ranges.over(self.regime.stretch, self.regime.includes)

    @property
    def title(self) -> str:
        return self.solved.study.title(self.solved.study.governing)

    @cached_property
    def formula(self) -> Formula | None:
        write, p = self.solved.write, self.cell.collapse.p
        if not is_open(p):
            return (
                write.labelled(p, UNKNOWN)
                if not write.numerals.is_short(p)
                else write.measured(write(p, UNKNOWN), UNKNOWN)
            )
        return (
            write.in_ratios(homogeneous(p, self.regime.holds), UNKNOWN)
            if write.can_print(p)
            else None
        )

    @property
    def answer(self) -> Text:
        unknown = self.solved.write.assuming(self.cell.collapse.p).unknown
        if self.formula:
            return [equal(unknown, self.formula)]
        passage = Passage.of(self.solved, self.solved.collapse.mechanism, is_best=True)
        if len(free := passage.sliding.free) != 1:
            return ["no short formula"]
        general = passage.write_at_best(passage.sliding.bound, UNKNOWN)
        return [equal(unknown, general), ", with ", passage.alpha(free[0]), " as above"]

    def _name(self, figure: str) -> str:
        return f"{figure}-{self.number}" if self.regimes.all[1:] else figure

    def blocks(self) -> Iterator[Block]:
        solved, title, method = self.solved, heading_of(self.title), self.style.method
        if method != "statical" or not self._has_formulas:
            yield from worked_through(
                solved, solved.collapse.mechanism, title, self._name("collapse"), True
            )
        if method != "mechanism":
            yield from self._by_statics()
        if others := solved.collapse.tied[1:4]:
            hinges = "; or at ".join(map(solved.listing.hinges, others))
            yield say(Strong("Tied mechanisms."), f" Hinges at {hinges} give the same value.")
        if self.style.is_full:
            yield from self._statics()
        yield say(*self._verdict())

    @cached_property
    def _at_sample(self) -> Solved:
        return solved_in(self.style, Study(self.regimes.at(self.cell.sample)))

    @property
    def _has_formulas(self) -> bool:
        collapse = self.solved.collapse
        return all(map(self.solved.write.can_print, (collapse.p, *(h.t for h in collapse.hinges))))

    def _by_statics(self) -> Iterator[Block]:
        lead = Strong("The statical method.")
        if not self._has_formulas:
            yield say(lead, " Its equations have no short solution here, so it is not shown.")
            return
        sample = self.ranges.at(self.cell.sample)
        yield say(lead, " The diagrams are drawn for ", sample, ".")
        for block in statical_method(self.solved, self._at_sample):
            if isinstance(block, Figure):
                block = replace(block, name=self._name(block.name))
            yield block
        if self.style.method == "statical":
            passage = Passage.of(self.solved, self.solved.collapse.mechanism, is_best=True)
            caption: Text = ["The mechanism at collapse."]
            yield Figure(self._name("collapse"), caption, partial(draw_mechanism, passage))

    def _statics(self) -> Iterator[Block]:
        solved = self.solved
        by_hand = all(hinge.end is not None for hinge in solved.collapse.hinges)
        if by_hand and not solved.collapse.openness.is_partial and not solved.is_large:
            yield from [b for b in equilibrium(solved) if not isinstance(b, Figure)][:2]
        elif rows := list(self._known_moments()):
            yield say(f"Equilibrium gives the other moments. {sign_convention(solved)}")
            yield Table([["Section"], ["Moment"]], rows)
        by_statics = self.style.method != "mechanism" and self._has_formulas
        if by_statics and solved.study.redundants and not solved.is_beam:
            return  # a frame's composite diagram has shown these moments
        sample = self.ranges.at(self.cell.sample)
        caption: Text = [
            "Bending moments at collapse for ",
            sample,
            f", on the {self.style.moments_on} side.",
        ]
        yield Figure(self._name("moments"), caption, self._draw_moments)

    def _known_moments(self) -> Iterator[list[Text]]:
        unknowns, names = Unknowns(self.solved), self.solved.names
        check = unknowns.check
        for moment in check.unknowns() if not self.solved.is_large else ():
            if not isinstance(moment, Moment) or check.is_open(moment):
                continue
            if unknowns.write.can_print(check.value(moment)):
                yield [[names.section(check.sections.all[moment.section])], unknowns.result(moment)]

    def _draw_moments(self) -> Drawing:
        solved = self._at_sample
        return draw_moments(solved, solved.collapse.field, solved.collapse.hinges)

    def _verdict(self) -> Text:
        lead = "These moments stay"
        if self.solved.collapse.openness.is_partial:
            lead = (
                "The collapse is partial, and the moments that it leaves open can be chosen to stay"
            )
        elif not self.style.is_full:
            lead = "The moments stay"
        return [
            f"{lead} within the plastic moment, along every member, wherever ",
            self.when,
            ". So this mechanism governs there.",
        ]
