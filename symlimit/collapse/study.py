"""The mechanism method for one collapse: which mechanisms a worked solution goes through."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from symlimit.algebra.poly import ZERO, Real
from symlimit.algebra.roots import turning_points
from symlimit.algebra.sparse import combine
from symlimit.collapse.analysis import Collapse
from symlimit.kinematics.combination import Basis, Combination
from symlimit.kinematics.cone import mechanisms_within
from symlimit.kinematics.independent import Independent, independent_mechanisms
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Compatibility
from symlimit.kinematics.parts import normalised
from symlimit.kinematics.skeleton import Skeleton
from symlimit.kinematics.titles import titles
from symlimit.model.critical import Hinge, Sections, places_of
from symlimit.model.names import Names

MOST_TABULATED = 4  # independent mechanisms for which every combination is shown
MOST_WORKED = 6  # for which each is worked through
MOST_PLACED = 60  # for which each free hinge is moved to its own best place
MOST_RIVALS = 4
MOST_SEARCHED = 400  # for which rivals are looked for
_FAR = 4  # a mechanism this many times stronger is no rival
_COMBINED = "Combined"


@lru_cache(maxsize=1)
def _skeleton(frame: Compatibility) -> Skeleton:
    return Skeleton(frame.structure)


@lru_cache(maxsize=1)
def groundwork(frame: Compatibility) -> tuple[Sections, list[Independent]] | None:
    """The sections and the independent mechanisms, if they do not depend on the answer."""
    if frame.structure.curved or frame.structure.design:
        return None
    sections = Sections(frame.structure, ZERO)
    return sections, independent_mechanisms(frame, _skeleton(frame), sections)


@dataclass(frozen=True, eq=False)
class Study:
    collapse: Collapse

    @cached_property
    def skeleton(self) -> Skeleton:
        return _skeleton(self.collapse.frame)

    def _sections(self, places: dict[int, list[Real]]) -> Sections:
        structure, field = self.collapse.structure, self.collapse.proof.field
        # Along most cantilevers the moment only grows, and the root is the one section to check.
        plain: dict[int, list[Real]] = {
            index: []
            for index in self.skeleton.cantilevers
            if all(p.degree < 1 for p in structure.elements[index].strength or ())
            and not turning_points(field.moment(index))
        }
        return Sections(structure, self.collapse.p, plain | places)

    @cached_property
    def _where_they_fail(self) -> tuple[Sections, list[Independent]]:
        """The sections and the basis, with free hinges where they stand at collapse."""
        if found := groundwork(self.collapse.frame):
            return found
        sections = self._sections(places_of(self.collapse.hinges))
        return sections, independent_mechanisms(self.collapse.frame, self.skeleton, sections)

    @property
    def sections(self) -> Sections:
        return self._where_they_fail[0]

    @cached_property
    def names(self) -> Names:
        return Names(self.collapse.structure, self.sections)

    @cached_property
    def _on_their_own(self) -> tuple[Sections, list[Independent]]:
        """The same, with each free hinge where its own beam mechanism has it."""
        sections, found = self._where_they_fail
        if len(found) > MOST_PLACED or self.collapse.structure.problem.slack:
            return sections, found
        frame = self.collapse.frame
        if any(section.node is None for section in sections.all):
            sections = self._sections({})
            found = independent_mechanisms(frame, self.skeleton, sections)
            places = places_of(_best_places(found, sections))
            sections = self._sections(places)
            found = independent_mechanisms(frame, self.skeleton, sections)
        return sections, [one._replace(mechanism=normalised(one.mechanism)) for one in found]

    @property
    def independent(self) -> list[Independent]:
        return self._on_their_own[1]

    @cached_property
    def basis(self) -> Basis:
        return Basis(self._on_their_own[0], [one.mechanism for one in self.independent])

    @cached_property
    def at_collapse(self) -> Basis:
        if not places_of(self.collapse.hinges):
            return self.basis
        return Basis(self.sections, [one.mechanism for one in self._where_they_fail[1]])

    @cached_property
    def governing(self) -> Combination:
        return self.at_collapse.resolve(self.collapse.mechanism)

    def resolve(self, mechanism: Mechanism) -> Combination:
        """One of the tied mechanisms, as a sum of the independent ones."""
        return self.at_collapse.resolve(mechanism)

    @cached_property
    def titles(self) -> list[str]:
        return titles(self.independent, self.names, self._on_their_own[0])

    def title(self, combination: Combination) -> str:
        if len(combination.factors) == 1:
            return self.titles[min(combination.factors)]
        return _COMBINED

    def title_of(self, mechanism: Mechanism) -> str:
        """Of a tied mechanism. Unless it is a multiple of an independent one, it is combined."""
        sections, found = self._where_they_fail
        rotations = sections.rotations(mechanism.hinges)
        near = {element for k in rotations for element, _, _ in sections.all[k].sides}
        for k, one in enumerate(found):
            hinges = one.mechanism.hinges
            if len(hinges) == len(rotations) and hinges[0].element in near:
                own, key = sections.rotations(hinges), min(rotations)
                if key in own and not combine((own[key], rotations), (-rotations[key], own)):
                    return self.titles[k]
        return _COMBINED

    @property
    def redundants(self) -> int:
        return len(self.sections) - len(self.independent)

    @property
    def is_trivial(self) -> bool:
        """Whether each independent mechanism has one hinge, so that none can cancel."""
        return all(len(one.mechanism.hinges) == 1 for one in self.independent)

    @cached_property
    def table(self) -> list[Combination]:
        """All 2ⁿ − 1 combinations where they are few."""
        if not 1 < len(self.independent) <= MOST_TABULATED or self.is_trivial:
            return []
        return list(self.combinations())

    def combinations(self) -> Iterator[Combination]:
        """Lazily. The one that holds a governing mechanism's parts is that mechanism."""
        found = map(self._at_trial_places, reversed(self.collapse.tied[: 2**MOST_TABULATED]))
        governing = {frozenset(row.factors): row for row in found if row and len(row.factors) > 1}
        return (governing.get(frozenset(row.factors), row) for row in self.basis.combinations())

    def _at_trial_places(self, mechanism: Mechanism) -> Combination | None:
        """The same hinges, with the free ones where the independent mechanisms have them."""
        hinges = self.basis.sections.hinges(self.sections.rotations(mechanism.hinges))
        found, _ = mechanisms_within(self.collapse.frame, hinges)
        return self.basis.resolve(normalised(found[0])) if len(found) == 1 else None

    @cached_property
    def rivals(self) -> list[Combination]:
        """The nearest mechanisms that are listed nowhere else."""
        count = len(self.independent)
        if count > MOST_SEARCHED or (count <= MOST_TABULATED and not self._table_hides_a_rival()):
            return []
        start = self.governing if count > MOST_TABULATED else self.table[0]
        known = [row.rotations for row in self.table] + self.basis.vectors
        known += [self.sections.rotations(mechanism.hinges) for mechanism in self.collapse.tied]
        seen, rivals, best = set(map(frozenset, known)), [], float(self.collapse.p)
        for found in start.basis.neighbours(start):
            value, key = found.mechanism.value, frozenset(found.rotations)
            if value is not None and best / _FAR <= value <= best * _FAR and key not in seen:
                seen.add(key)
                rivals.append(found)
            if len(rivals) == MOST_RIVALS:
                break
        return rivals

    def _table_hides_a_rival(self) -> bool:
        """Two mechanisms combine in several ways, and their row shows the only one that matters
        unless it closes no hinge or the loads leave the sense of one of them open."""
        if len(self.independent) != 2 or not self.table:
            return False
        first, second = self.independent
        if first.kind == second.kind == "beam" and first.nodes != second.nodes:
            return False
        return not self.table[-1].closed or any(m.external.is_zero for m in self.basis.mechanisms)


def _best_places(found: list[Independent], sections: Sections) -> list[Hinge]:
    """For each section inside an element, its best place in the first mechanism that has it."""
    from symlimit.kinematics.sliding import slide  # slow to import, and only line loads need it

    places: dict[object, Hinge] = {}
    for mechanism in (one.mechanism for one in found):
        inside = [hinge for hinge in mechanism.hinges if hinge.end is None]
        sliding = slide(mechanism) if len(inside) == 1 and mechanism.is_driven else None
        best = (sliding.best() if sliding else None) or mechanism
        for guess, moved in zip(inside, (h for h in best.hinges if h.end is None), strict=True):
            taken = any((h.element, h.t) == (moved.element, moved.t) for h in places.values())
            places.setdefault(sections.find(guess), guess if taken else moved)
    return list(places.values())
