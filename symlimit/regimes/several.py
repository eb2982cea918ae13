"""Several open ratios, under point loads.

The collapse load is the least bound over the elementary mechanisms: those from which no hinge can
be spared. All of them are listed, with their work equations in the ratios, so the least is proved.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product
from math import prod

from flint import fmpq, fmpq_mpoly

from symlimit.algebra import budget
from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.ratio import Elsewhere
from symlimit.algebra.sparse import Elimination, Vector, combine
from symlimit.collapse.refusals import cannot_collapse, refuse_free_motion
from symlimit.errors import InputError
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Compatibility
from symlimit.model.critical import Hinge, Section, Sections, plastic_moment
from symlimit.model.problem import Problem
from symlimit.model.scale import Ratio
from symlimit.regimes.cells import OutOfReach
from symlimit.regimes.domain import Domain, as_drawn, near, pruned
from symlimit.regimes.drawing import drawn
from symlimit.regimes.positivity import is_empty


@dataclass(frozen=True, eq=False)
class Candidate:
    """A mechanism that governs wherever all its conditions are positive or zero."""

    mechanism: Mechanism
    p: Real
    conditions: list[fmpq_mpoly]
    point: tuple[fmpq, ...] | None  # values at which it governs, if any were found


@dataclass(frozen=True, eq=False)
class Candidates:
    domain: Domain
    all: list[Candidate]

    @classmethod
    def of(cls, problem: Problem, ratios: list[Ratio]) -> Candidates:
        structure = as_drawn(problem, ratios)
        sections = Sections(structure, ONE)
        varying = any(p.degree > 0 for e in structure.elements for p in e.strength or ())
        if varying or any(section.node is None for section in sections.all):
            raise OutOfReach("a hinge is free to move, under a line load or a varying strength")
        frame, domain = Compatibility(structure), Domain.of(structure)
        refuse_free_motion(frame)
        _check_rank(frame, domain)
        mechanisms = list(_elementary(frame, sections, domain))
        return cls(domain, _Contest(domain, mechanisms).candidates())

    def shown(self, candidate: Candidate) -> Mechanism:
        """The mechanism in a frame of such proportions that it governs."""
        if candidate.point is None:
            return candidate.mechanism
        own, values = self.domain.structure, near(self.domain.ratios_at(candidate.point))
        there = Elsewhere({own.ratios[ratio].generator: x for ratio, x in values.items()})
        hinges = (h.turned(there(h.rotation)) for h in candidate.mechanism.hinges)
        return Mechanism(Compatibility(drawn(own.problem, values)), tuple(hinges))


def _check_rank(frame: Compatibility, domain: Domain) -> None:
    """Where members come into line, a frame can have mechanisms that it has nowhere else."""
    for rows in (frame.rows[::3], frame.rows):
        system = Elimination(rows, frame.columns)
        minor = prod((system.rows[row][column] for row, column in system.pivots), start=ONE)
        if not domain.fixed_sign(minor):
            raise OutOfReach("for some of their values members come into line")


def _circuits(basis: list[Vector], count: int) -> Iterator[Vector]:
    """The motions with the fewest hinges: each keeps n − 1 independent sections still."""
    found: list[Vector] = []
    for still in combinations(range(count), len(basis) - 1) if basis else ():
        budget.check()
        if any(circuit.keys().isdisjoint(still) for circuit in found):
            continue
        rows = [{k: vector[j] for k, vector in enumerate(basis) if j in vector} for j in still]
        if len(ways := list(Elimination(rows, range(len(basis))).nullspace())) == 1:
            found.append(combine(*((factor, basis[k]) for k, factor in ways[0].items())))
            yield found[-1]


def _elementary(frame: Compatibility, sections: Sections, domain: Domain) -> Iterator[Mechanism]:
    """Each in both senses, and with each hinge in whichever member can be the weaker."""
    places = [Hinge(section.element, section.t, ONE) for section in sections.all]
    for circuit in _circuits(frame.freedoms(places), len(places)):
        if not all(map(domain.fixed_sign, circuit.values())):
            raise OutOfReach("for some of their values a hinge turns the other way")
        for side in (1, -1):
            turns = ((sections.all[k], side * circuit[k]) for k in sorted(circuit))
            for hinges in product(*(_weaker(section, r, domain) for section, r in turns)):
                yield Mechanism(frame, hinges)


def _weaker(section: Section, rotation: Real, domain: Domain) -> list[Hinge]:
    structure = domain.structure
    hinges = [
        Hinge(e, t, s * rotation) for e, t, s in section.sides if structure.elements[e].strength
    ]
    for weak, strong in (hinges, hinges[::-1]) if hinges[1:] else ():
        gaps = plastic_moment(structure, strong).plus(plastic_moment(structure, weak).times(-ONE))
        if all(not gap or domain.fixed_sign(gap) > 0 for gap in gaps):
            return [weak]
    return hinges


@dataclass(frozen=True, eq=False)
class _Bound:
    """A mechanism's bound is top/bottom. It is no bound where `bottom` is not positive."""

    mechanism: Mechanism
    top: fmpq_mpoly
    bottom: fmpq_mpoly


class _Contest:
    def __init__(self, domain: Domain, mechanisms: list[Mechanism]) -> None:
        self.domain, self.sense = domain, domain.structure.sense
        self.bounds: list[_Bound] = []
        self._assume_it_stands(mechanisms)
        for mechanism in sorted(mechanisms, key=lambda m: len(m.hinges)):
            top, bottom = (part * self.sense for part in mechanism.quotient)
            if bottom and domain.fixed_sign(bottom) >= 0 and domain.fixed_sign(top) >= 0 and top:
                self._add(mechanism, top, bottom)

    def _assume_it_stands(self, mechanisms: list[Mechanism]) -> None:
        """Under its dead load; in design, where no member of unknown strength can help."""
        design = self.domain.structure.design
        spare = [m.quotient[0] for m in mechanisms if not (design and m.internal.growing)]
        if any(not x or self.domain.fixed_sign(x) < 0 for x in spare):
            cause = (
                "members whose plastic moment is given fail" if design else "dead load collapses it"
            )
            raise InputError(f"the frame has no answer for any ratios: the {cause}")
        self.domain.assume(spare)

    def _add(self, mechanism: Mechanism, top: Real, bottom: Real) -> None:
        (a, b), (c, d) = map(self.domain.letters.fraction, (top, bottom))
        side = self.domain.reduced(b * d)  # a constant, as no rotation or length passes zero
        new = _Bound(mechanism, a * d * side, c * b * side)
        if all(new.top * old.bottom != old.top * new.bottom for old in self.bounds):
            self.bounds.append(new)

    def _winners(self) -> dict[_Bound, tuple[fmpq, ...]]:
        """Those that govern at some trial point, each with a point where it does so clearly."""
        margins: dict[_Bound, tuple[float, tuple[fmpq, ...]]] = {}
        for point in self.domain.points:
            budget.check()
            values = [(b.top(*point), b.bottom(*point), b) for b in self.bounds]
            ranked = sorted(
                ((float(t / u) ** self.sense, k) for k, (t, u, _) in enumerate(values) if t > 0 < u)
            )
            if ranked:
                lead = min(ranked[1][0] / ranked[0][0], 1.1) if ranked[1:] else 1.1
                best = self.bounds[ranked[0][1]]
                if lead > margins.get(best, (1 + 1e-9,))[0]:
                    margins[best] = lead, point
        return {bound: point for bound, (_, point) in margins.items()}

    def _conditions(self, own: _Bound, rivals: list[_Bound]) -> list[fmpq_mpoly]:
        gaps = (
            (rival.top * own.bottom - own.top * rival.bottom) * self.sense
            for rival in rivals
            if rival is not own
        )
        return list(map(self.domain.reduced, (own.top, own.bottom, *gaps)))

    def candidates(self) -> list[Candidate]:
        """A mechanism is dropped only where it is proved never to beat those that stay."""
        winners, assumed = self._winners(), self.domain.assumed
        kept = [
            bound
            for bound in self.bounds
            if bound in winners or not is_empty([*assumed, *self._conditions(bound, list(winners))])
        ]
        for bound in [bound for bound in kept if bound not in winners]:
            if is_empty([*assumed, *self._conditions(bound, kept)]):
                kept.remove(bound)
        if not kept:
            raise cannot_collapse()
        return [
            Candidate(
                bound.mechanism,
                self.domain.letters.number(bound.top) / self.domain.letters.number(bound.bottom),
                pruned(self._conditions(bound, kept), assumed),
                winners.get(bound),
            )
            for bound in kept
        ]
