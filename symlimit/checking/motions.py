"""The motions that the hinges of a working allow."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.checking.sites import Site, owner, spins
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.bound import StillRigid, best_mechanism, in_order, tied_with
from symlimit.errors import InputError
from symlimit.kinematics.cone import mechanisms_within
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.parts import normalised
from symlimit.model.critical import Hinge

_MOST_TIES = 12
_ENCLOSED = 1e-9  # the share of a load known only by its bounds, within which another ties with it


@dataclass(frozen=True)
class Reading:
    """A mechanism that the working may have in mind."""

    mechanism: Mechanism
    best: Mechanism  # itself, unless its hinges cannot all be plastic at once; then their best
    governs: bool
    is_chosen: bool = False  # by the working, among motions of which another is more critical


def governs(collapse: Collapse, mechanism: Mechanism) -> bool:
    if mechanism.value is None or abs(mechanism.value / float(collapse.p) - 1) > 1e-6:
        return False
    if collapse.proof.is_exact:
        top, bottom = mechanism.quotient
        return bool(top == collapse.p * bottom)
    return mechanism.safety <= collapse.proof.mechanism.safety + _ENCLOSED * mechanism.value


def readings(collapse: Collapse, sites: Sequence[Site]) -> list[Reading]:
    """The most critical motions, the likeliest first. None if the loads can drive no motion."""
    literal = _readings(collapse, sites, _best(collapse, sites))
    unrounded = _readings(collapse, sites, _with_exact_distances(collapse, sites))
    if unrounded and unrounded[0].governs:
        return [*unrounded, *(replace(reading, governs=True) for reading in literal)]
    return literal + unrounded


def _readings(collapse: Collapse, sites: Sequence[Site], tied: list[Mechanism]) -> list[Reading]:
    if len(tied) > 1 and collapse.proof.is_exact:
        # Someone who names the hinges of mechanisms that tie means them all to turn.
        together = settled(_sum(tied), sites, tied[0].bound)
        if turning(sites, together) > turning(sites, tied[0]):
            tied = [normalised(together), *tied]
    is_critical = bool(tied) and governs(collapse, tied[-1])
    return [Reading(mechanism, mechanism, is_critical) for mechanism in tied[:_MOST_TIES]]


def turning(sites: Sequence[Site], mechanism: Mechanism) -> int:
    """How many of the sites turn."""
    return len({owner(sites, hinge) for hinge in mechanism.hinges})


def _best(collapse: Collapse, sites: Sequence[Site]) -> list[Mechanism]:
    exact = [replace(site, rounding=0) for site in sites]
    own = [hinge for hinge in collapse.hinges if _may_form(exact, hinge)]
    if found := [m for m in mechanisms_within(collapse.frame, own)[0] if m.is_driven]:
        return list(map(normalised, found))
    fixed, free = ([at for s in sites if s.is_free == kind for at in s.places] for kind in (0, 1))
    try:
        best = best_mechanism(collapse.frame, _distinct(fixed), free)
    except StillRigid:
        return []
    if not best.is_driven or not best.near_bound > 0:
        return []
    return tied_with(best, _distinct([*best.hinges, *fixed]))


def _may_form(sites: Sequence[Site], hinge: Hinge) -> bool:
    site = owner(sites, hinge)
    return site is not None and not (site.is_free and hinge.end is not None)


def _with_exact_distances(collapse: Collapse, sites: Sequence[Site]) -> list[Mechanism]:
    """The same with each hinge at its best place, if the distances are those places rounded."""
    if not any(site.rounding for site in sites):
        return []
    loose = [replace(site, is_free=site.is_free or bool(site.rounding)) for site in sites]
    with suppress(InputError):  # they have no best place
        found = _best(collapse, loose)
        return [m for m in found if all(_rounds_to(sites, hinge) for hinge in m.hinges)]
    return []


def _rounds_to(sites: Sequence[Site], hinge: Hinge) -> bool:
    site = owner(sites, hinge)
    if site is None or not site.rounding:
        return site is not None
    return abs(float(hinge.t) - float(site.places[0].t)) <= site.rounding


def _distinct(hinges: Sequence[Hinge]) -> list[Hinge]:
    return list({(h.element, float(h.t)): h.turned(ONE) for h in hinges}.values())


def _sum(mechanisms: Sequence[Mechanism]) -> Mechanism:
    return _added(mechanisms[0], [hinge for other in mechanisms[1:] for hinge in other.hinges])


def _added(mechanism: Mechanism, more: Sequence[Hinge]) -> Mechanism:
    hinges = {(hinge.element, float(hinge.t)): hinge for hinge in mechanism.hinges}
    for hinge in more:
        old = hinges.get(key := (hinge.element, float(hinge.t)))
        hinges[key] = hinge.turned(hinge.rotation + (old.rotation if old else ZERO))
    return Mechanism(mechanism.frame, tuple(in_order(h for h in hinges.values() if h.rotation)))


def outwards(hinge: Hinge) -> int:
    """What turns the rotation of a hinge at a joint into that of its member, anticlockwise."""
    return -1 if hinge.end else 1


def weakest_at(mechanism: Mechanism, site: Site, p: Real) -> list[Mechanism]:
    """The mechanism with a joint turning with whichever of its members costs the least work."""

    def with_member(kept: Hinge) -> Mechanism:
        here = (h for h in mechanism.hinges if (h.element, h.t) == (kept.element, kept.t))
        turn = sum((h.rotation for h in here), ZERO) * outwards(kept)
        return _added(mechanism, [at.turned(-turn * outwards(at)) for at in site.places])

    def costs() -> Iterator[tuple[Real, Mechanism]]:
        for other in (mechanism, *map(with_member, site.places)):
            yield other.internal.at(p) - other.external.at(p), other

    own, *others = costs()
    least = min(cost for cost, _ in others)
    # Under a couple, a joint can be weakest when it turns with none of them.
    return [mechanism] if own[0] < least else [other for cost, other in others if cost == least]


def settled(mechanism: Mechanism, sites: Sequence[Site], p: Real) -> Mechanism:
    """With the weakest reading of each joint that is named alone."""
    for site in sites:
        if spins(mechanism.frame.structure, site):
            mechanism = min(weakest_at(mechanism, site, p), key=lambda m: len(m.hinges))
    return mechanism
