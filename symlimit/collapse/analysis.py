"""The proved collapse of a structure, with the mechanisms that tie and what stays open."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

from symlimit.algebra.poly import Real
from symlimit.collapse import shortcut
from symlimit.collapse.choice import pleasant_field
from symlimit.collapse.proof import WIDEST, Proof
from symlimit.collapse.refusals import proved
from symlimit.collapse.rounding import has_many_roots, widened, with_rounded_loads
from symlimit.kinematics.cone import mechanisms_within
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Compatibility
from symlimit.kinematics.parts import normalised
from symlimit.model.critical import Hinge, Sections, places_of
from symlimit.model.structure import Structure
from symlimit.optimise import meanwhile
from symlimit.statics.field import Field, Openness


@dataclass(frozen=True, eq=False)
class Collapse:
    frame: Compatibility
    proof: Proof

    @classmethod
    def of(
        cls, structure: Structure, chore: Callable[[Compatibility], object] | None = None
    ) -> Collapse:
        """`chore` fills caches, and is called if there is time to spare while HiGHS runs."""
        if has_many_roots(structure):
            frame = Compatibility(with_rounded_loads(structure))
            return cls(frame, widened(proved(frame), structure))
        frame = Compatibility(structure)
        with meanwhile.offering(chore and partial(chore, frame)):
            return cls(frame, proved(frame))

    @property
    def structure(self) -> Structure:
        return self.frame.structure

    @property
    def p(self) -> Real:
        """The answer; in an enclosure, its safe end."""
        return self.proof.field.p

    @property
    def bounds(self) -> tuple[Real, Real]:
        ends = self.p, self.proof.unsafe
        return ends[:: self.structure.sense]

    @cached_property
    def _yielding(self) -> tuple[Sections, list[Hinge]]:
        """A hinge of unit rotation at each section where the proof's field yields."""
        sections = Sections(self.structure, self.p)
        hinges = list(self.proof.field.yielding(sections, self._tolerance))
        if not self.structure.curved:
            return sections, hinges
        # In an enclosure the mechanism's own free hinges are the ones known to fit together.
        own = [hinge for hinge in self.proof.mechanism.hinges if hinge.end is None]
        hinges = [next((o for o in own if _is_near(o, h)), h) for h in hinges]
        sections = Sections(self.structure, self.p, places_of(hinges + own))
        return sections, list(sections.hinges(sections.rotations(hinges)))

    @cached_property
    def _ties(self) -> tuple[list[Mechanism], bool]:
        """By duality, every mechanism that gives this load turns only where this field yields."""
        (sections, hinges), own = self._yielding, self.proof.mechanism.hinges
        proven = Mechanism(self.frame, sections.hinges(sections.rotations(own)))
        if len(hinges) == len(proven.hinges):
            return [proven], True
        found, complete = mechanisms_within(self.frame, hinges)
        found = [mechanism for mechanism in found if mechanism.is_driven]
        if not found or not complete:
            found = [proven, *(m for m in found if _sites(m) != _sites(proven))]
        return sorted(found, key=lambda m: (len(m.hinges), _sites(m))), complete

    @property
    def _tolerance(self) -> float:
        gap = abs(float(self.proof.unsafe - self.p) / float(self.p))
        return 0 if self.proof.is_exact else min(max(1e3 * gap, 1e-12), WIDEST)

    @property
    def tied(self) -> list[Mechanism]:
        """The simple mechanisms that give the collapse load: usually one."""
        return self._ties[0]

    @property
    def lists_every_tie(self) -> bool:
        return self._ties[1]

    @cached_property
    def mechanism(self) -> Mechanism:
        return normalised(self.tied[0])

    @cached_property
    def hinges(self) -> list[Hinge]:
        """Every hinge of every tied mechanism, once."""
        unique = {_site(h): h for mechanism in reversed(self.tied) for h in mechanism.hinges}
        return [unique[site] for site in sorted(unique)]

    @cached_property
    def openness(self) -> Openness:
        stress = None
        if shortcut.applies(self.structure):  # the linkage is there already
            yielding, turning = self._yielding[1], set(map(_site, self.hinges))
            idle = {k for k, hinge in enumerate(yielding) if _site(hinge) in turning}
            if len(idle) == len(turning):
                stress = self.frame.linkage(yielding).self_stress(idle)
        return Openness(self.proof.field.equilibrium, self.hinges, stress)

    @property
    def reactions(self) -> dict[str, list[Real | None]]:
        """By support: rightward, upward and anticlockwise, or None where statics leaves it open."""
        field = self.proof.field

        def reaction(node: int, axis: int) -> Real | None:
            form = field.equilibrium.reactions.get((node, axis), {})
            return None if self.openness.is_open(form) else field.reaction(node, axis)

        supported = ((k, node) for k, node in enumerate(self.structure.nodes) if node.support)
        return {node.name: [reaction(k, axis) for axis in range(3)] for k, node in supported}

    @cached_property
    def field(self) -> Field:
        """The moments to show: where statics leaves some open, with round values for those."""
        return pleasant_field(self.proof, self.openness)


def _site(hinge: Hinge) -> tuple[int, float]:
    return hinge.element, float(hinge.t)


def _sites(mechanism: Mechanism) -> list[tuple[int, float]]:
    return sorted(map(_site, mechanism.hinges))


def _is_near(a: Hinge, b: Hinge) -> bool:
    alike = a.element == b.element and a.sense == b.sense and b.end is None
    return alike and abs(float(a.t) - float(b.t)) < 1e-2
