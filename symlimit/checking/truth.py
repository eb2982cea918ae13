"""What each line of a working should say, for one mechanism at its own scale."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property

from symlimit.algebra.calculus import substitute
from symlimit.algebra.number import Number, is_variable, variable
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import ZERO, Real
from symlimit.algebra.surds import sqrt
from symlimit.algebra.tokens import spelt
from symlimit.checking.claims import Claim
from symlimit.checking.layout import Layout
from symlimit.checking.motions import Reading, weakest_at
from symlimit.checking.movement import Movement
from symlimit.checking.sites import Site, owner, spins
from symlimit.checking.slips import pin_rotations
from symlimit.checking.trials import Trials
from symlimit.checking.vocabulary import Vocabulary
from symlimit.errors import place
from symlimit.kinematics.combination import Basis
from symlimit.kinematics.independent import independent_mechanisms
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.parts import Part, Spot
from symlimit.kinematics.skeleton import Skeleton
from symlimit.kinematics.sliding import held, slide
from symlimit.model.critical import Hinge, Sections, places_of
from symlimit.model.geometry import inner
from symlimit.model.parts import DIRECTIONS, X, Y

_MOST_FREE = 6  # hinges whose places are kept as variables


def basis_for(mechanism: Mechanism, p: Real) -> Basis:
    """The independent mechanisms, with any hinge inside a member where this one has it."""
    structure = mechanism.frame.structure
    sections = Sections(structure, p, places_of(mechanism.hinges))
    found = independent_mechanisms(mechanism.frame, Skeleton(structure), sections)
    return Basis(sections, [one.mechanism for one in found])


class Truth:
    def __init__(
        self, reading: Reading, layout: Layout, vocabulary: Vocabulary, claims: Sequence[Claim]
    ) -> None:
        self.reading, self.layout, self.mechanism = reading, layout, reading.mechanism
        is_general = any(claim.varies or claim.entry.topic == "position" for claim in claims)
        is_few = len([hinge for hinge in self.mechanism.hinges if hinge.end is None]) <= _MOST_FREE
        sliding = (slide(self.mechanism) if is_general and is_few else None) or held(self.mechanism)
        self.movement = Movement(sliding, layout.names)
        self.trials = Trials(vocabulary, sliding, layout.sites)
        self.owners = [owner(layout.sites, hinge) for hinge in self.mechanism.hinges]
        self.of = cache(self._of)

    @cached_property
    def basis(self) -> Basis:
        return basis_for(self.mechanism, self.layout.p)

    def _of(self, claim: Claim) -> list[tuple[Real, ...]]:
        """Every value that is right, the usual one first."""
        sliding, topic = self.movement.sliding, claim.entry.topic
        with place(claim.key):
            if topic == "centre":
                part = self.part(claim)
                return [part.centre or ()] if part else []
            if topic in ("rotation", "displacement"):
                values = self._rotations(claim) if topic == "rotation" else self._shifts(claim)
                return [(value,) for value in values]
        if topic in ("external", "internal"):
            return [tuple(sliding.external if topic == "external" else sliding.internal)]
        if topic == "position":
            site = self.site(claim)
            assert site.variable is not None
            own = zip(self.mechanism.hinges, self.owners, strict=True)
            t = next((hinge.t for hinge, other in own if other is site), site.places[0].t)
            return [(site.variable.start + site.variable.slope * t,)]
        return [(sliding.bound if claim.varies else self.mechanism.near_bound,)]

    def site(self, claim: Claim) -> Site:
        """The one whose variable the claim is about."""
        letter = symbol(spelt(claim.entry.subject))
        return next(s for s in self.layout.sites if s.variable and s.variable.symbol == letter)

    def hinges(self, claim: Claim) -> list[int]:
        """Those that a claim is about, by their number in the mechanism."""
        sites = self.layout.sites_named(claim.entry.subject)
        places = [(at.element, at.t) for at in self._places(claim.entry.subject)]
        return [
            k
            for k, (hinge, site) in enumerate(zip(self.mechanism.hinges, self.owners, strict=True))
            if site in sites
            and ((hinge.element, hinge.t) in places or not self.layout.names.needs_member(hinge))
        ]

    def _places(self, name: str) -> list[Hinge]:
        """With a hinge that was free where this mechanism has it."""
        places, sites = self.layout.places_named(name), self.layout.sites_named(name)
        pairs = zip(self.mechanism.hinges, self.owners, strict=True)
        return [hinge for hinge, site in pairs if hinge.end is None and site in sites] or places

    def _rotations(self, claim: Claim) -> list[Real]:
        sizes = [self.movement.sizes[k] for k in self.hinges(claim)]
        groups = [sizes] if sizes else []
        places = self._places(claim.entry.subject)
        for site in self.layout.sites_named(claim.entry.subject):
            if len(places) > 2 and spins(self.layout.structure, site):
                tied = weakest_at(self.mechanism, site, self.mechanism.near_bound)
                groups += [[abs(h.rotation) for h in m.hinges if owner([site], h)] for m in tied]
        rights = [
            size for group in groups if group for size in (sum(group), *group * (len(group) > 1))
        ]
        if self.layout.is_pin(places):
            rights += [*pin_rotations(self.movement, places[0]), *[ZERO] * (not rights)]
        return rights or [ZERO]

    def spot(self, claim: Claim) -> tuple[Spot, list[Part]]:
        return self.movement.spot(self._places(claim.entry.subject)[0])

    def direction(self, claim: Claim) -> tuple[int, int]:
        """The axis and sign of a displacement. A bare size is along the load there, if any."""
        if claim.entry.way:
            return DIRECTIONS[claim.entry.way]
        spot = self.spot(claim)[0]
        axis = min(self._loaded_axes(spot), key=lambda axis: not spot.shift[axis])
        return axis, self.movement.sliding.sign(spot.shift[axis]) or 1

    def _loaded_axes(self, spot: Spot) -> list[int]:
        return [axis for axis in (Y, X) if (spot.key, axis) in self.layout.structure.forces] or [
            Y,
            X,
        ]

    def _shifts(self, claim: Claim) -> list[Real]:
        shift, (axis, side) = self.spot(claim)[0].shift, self.direction(claim)
        rights = [shift[axis] * side]
        if not claim.entry.way and all(shift):
            if len(self._loaded_axes(self.spot(claim)[0])) > 1:
                rights.append(self.movement.size(shift[1 - axis]))
            if not any(map(is_variable, shift)):
                rights.append(sqrt(inner(shift, shift)))
        return rights

    def part(self, claim: Claim) -> Part | None:
        """The one that holds all the points that a claim names, if any does."""
        points = self.layout.points_of(claim.entry.subject)
        owners = [self.movement.spot(self._places(name)[0])[1] for name in points]
        return next((part for part in owners[0] if all(part in parts for parts in owners)), None)

    @cached_property
    def letters(self) -> dict[Site, Number]:
        """The author's variable for each free hinge, as a pure number."""
        sites = self.trials.own
        return {site: variable(site.variable.symbol.name) for site in sites if site.variable}

    def as_asked(self, claim: Claim, x: Real) -> Real:
        """In the author's own variables if the claim has any, and else with no variable."""
        values = {}
        for free in self.movement.sliding.free:
            site, values[free.alpha.generator] = self.owners[free.index], free.value
            if claim.varies and site is not None and site.variable:
                t = (self.letters[site] - site.variable.start) / site.variable.slope
                values[free.alpha.generator] = free.ruler.distance(t)
        return substitute(x, values)
