"""The order in which a person finds the reactions and moments at collapse, one equation each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias

from symlimit.algebra.poly import ZERO, Real
from symlimit.algebra.sparse import Vector
from symlimit.collapse.choice import supports_first
from symlimit.collapse.study import Study
from symlimit.model.critical import Hinge
from symlimit.model.parts import ROTATION
from symlimit.model.structure import Amount
from symlimit.statics.bodies import Balance, Moment, Reaction, balances, is_bending_moment

Unknown: TypeAlias = Reaction | Moment


@dataclass(frozen=True, eq=False)
class VirtualWork:
    """An independent mechanism as an equation of equilibrium: Σ M·rotation = W_E."""

    number: int
    rotations: Vector
    work: Amount


Source: TypeAlias = Balance | VirtualWork


@dataclass(frozen=True)
class Step:
    """Unknowns and the equations that give them; with none, they are chosen or just stated."""

    found: tuple[Unknown, ...]
    sources: tuple[Source, ...] = ()
    is_choice: bool = False


def coefficients(source: Source) -> dict[Unknown, Real]:
    if isinstance(source, VirtualWork):
        return {Moment(section): rotation for section, rotation in source.rotations.items()}
    found: dict[Unknown, Real] = {}
    for term in source.terms:
        if not isinstance(term.what, Amount):
            found[term.what] = found.get(term.what, ZERO) + term.lever
    return {unknown: factor for unknown, factor in found.items() if factor}


class StaticalCheck:
    def __init__(self, study: Study) -> None:
        self.study, self.collapse, self.sections = study, study.collapse, study.sections
        self.plastic = {k for h in self.collapse.hinges if (k := self._section_of(h)) is not None}
        self.virtual = [
            VirtualWork(k, self.sections.rotations(m.hinges), m.external)
            for k, m in enumerate(study.at_collapse.mechanisms)
        ]

    def _section_of(self, hinge: Hinge) -> int | None:
        found = self.sections.find(hinge)
        return found[0] if found else None

    def unknowns(self) -> list[Unknown]:
        structure, field = self.collapse.structure, self.collapse.field
        reactions = [
            Reaction(node, axis)
            for node, axis in field.equilibrium.reactions
            if axis != ROTATION or not is_bending_moment(structure, node)
        ]
        moments = [
            Moment(k)
            for k, section in enumerate(self.sections.all)
            if k not in self.plastic and section.node is not None
        ]
        return [*reactions, *moments]

    def value(self, unknown: Unknown) -> Real:
        field = self.collapse.field
        if isinstance(unknown, Reaction):
            return field.reaction(unknown.node, unknown.axis)
        return field.at(self.sections.all[unknown.section])

    def is_open(self, unknown: Unknown) -> bool:
        openness = self.collapse.openness
        if isinstance(unknown, Reaction):
            return openness.is_open(
                self.collapse.field.equilibrium.reactions[unknown.node, unknown.axis]
            )
        return openness.is_open_at(self.sections.all[unknown.section])

    def usable_work_equations(self) -> list[VirtualWork]:
        """Those that need no moment inside a member but at a hinge."""
        sections = self.sections.all
        return [
            equation
            for equation in self.virtual
            if all(k in self.plastic or sections[k].node is not None for k in equation.rotations)
        ]

    def _choices(self) -> list[Unknown]:
        order = supports_first(self.collapse.structure)
        redundants = set(self.collapse.openness.redundants(order))
        ends = (Hinge(i // 3, i % 3 + ZERO, ZERO) for i in order if i in redundants)
        return [Moment(k) for end in ends if (k := self._section_of(end)) is not None]

    def steps(self) -> Iterator[Step]:
        inside = [hinge for hinge in self.collapse.hinges if hinge.end is None]
        sources: list[Source] = [*balances(self.sections, inside), *self.usable_work_equations()]
        table = {source: coefficients(source) for source in sources}
        waiting, choices = self.unknowns(), self._choices()
        while waiting:
            step = _one_at_a_time(table, waiting) or _two_together(table, waiting)
            if step is None and (chosen := [u for u in choices if u in waiting]):
                step = Step((chosen[0],), is_choice=True)
            if step is None:
                break
            yield step
            waiting = [unknown for unknown in waiting if unknown not in step.found]
        for is_open in (False, True):
            if rest := tuple(u for u in waiting if self.is_open(u) == is_open):
                yield Step(rest, is_choice=is_open)


def _length(source: Source) -> float:
    """Free bodies come before virtual work, unless they are much longer."""
    if isinstance(source, VirtualWork):
        return len(source.rotations) + 4
    cut = source.body.cut
    # About a free hinge every lever arm is awkward, and a cut beyond a joint is harder to see.
    extra = (
        0
        if cut is None
        else 3
        if cut.end is None
        else (cut.element not in source.body.stretches) / 2
    )
    return len(source.terms) + extra


def _one_at_a_time(table: dict[Source, dict[Unknown, Real]], waiting: list[Unknown]) -> Step | None:
    ready = [
        (source, left[0])
        for source, factors in table.items()
        if len(left := [unknown for unknown in factors if unknown in waiting]) == 1
    ]
    if not ready:
        return None
    source, unknown = min(ready, key=lambda pair: (isinstance(pair[1], Moment), _length(pair[0])))
    return Step((unknown,), (source,))


def _two_together(table: dict[Source, dict[Unknown, Real]], waiting: list[Unknown]) -> Step | None:
    pairs: dict[tuple[Unknown, ...], list[Source]] = {}
    for source in sorted(table, key=_length):
        if len(left := tuple(unknown for unknown in waiting if unknown in table[source])) == 2:
            pairs.setdefault(left, []).append(source)
    for (u, v), sources in pairs.items():
        for a, b in combinations(sources, 2):
            if table[a][u] * table[b][v] != table[a][v] * table[b][u]:
                return Step((u, v), (a, b))
    return None
