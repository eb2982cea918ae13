"""Where the hinges allow many motions: those that have the rotations that were given.

Only sizes are given, some may be missing and one may be wrong. So each is tried in both senses
and also passed over, and a hinge without one is tried both still and turning.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

from flint import arb

from symlimit.algebra.number import approximate, sign
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.sparse import Vector, combine, dot
from symlimit.checking.motions import Reading, governs, outwards, settled, turning
from symlimit.checking.quantity import agree, rational
from symlimit.checking.sites import Site, owner, spins
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.bound import in_order
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.parts import normalised
from symlimit.model.critical import Hinge

_MOST_STEPS, _MOST_FOUND, _MOST_KEPT = 20_000, 200, 12


@dataclass(frozen=True)
class Family:
    """start + any multiples of the directions."""

    start: Vector
    directions: tuple[Vector, ...]

    def opening(self, form: Vector) -> Vector | None:
        """A direction along which the form grows by 1, if there is any."""
        found = next((d for d in self.directions if dot(form, d)), None)
        return None if found is None else combine((1 / dot(form, found), found))

    def where(self, form: Vector, value: Real) -> Family:
        """Those of its members for which an open form has this value."""
        along = self.opening(form)
        assert along is not None
        rest = (combine((ONE, d), (-dot(form, d), along)) for d in self.directions)
        start = combine((ONE, self.start), (value - dot(form, self.start), along))
        return Family(start, tuple(filter(None, rest)))


def fitted(
    collapse: Collapse,
    sites: Sequence[Site],
    sizes: Mapping[Site, arb],
    reading: Reading,
    work: arb | None = None,
) -> list[Reading]:
    """The most critical of the motions that have the most of these sizes.

    With no sizes, those in which every hinge turns: a joint can be read in several ways. The
    `work` of the loads that drive the motion counts as one more size.
    """
    frame, best = collapse.frame, reading.best
    moved = {owner(sites, hinge): hinge for hinge in best.hinges if hinge.end is None}
    places = in_order(at for s in sites for at in ([moved[s]] if s in moved else s.places))
    forms = {site: _forms(collapse, site, places, sites) for site in sites if site.places}
    order = sorted(forms, key=lambda site: (site not in sizes, len(forms[site])))
    wanted = sizes or {order[0]: arb(1)}
    wishes = [(forms[site], wanted.get(site)) for site in order]
    if work is not None:
        driving = {k: Mechanism(frame, (at.turned(ONE),)).driving for k, at in enumerate(places)}
        wishes.insert(sum(site in sizes for site in order), ([driving], work))
    search = _Search(wishes, all_turn=not sizes)
    everything = Family({}, tuple(frame.freedoms(places)))
    if len(everything.directions) - sum(spins(collapse.structure, site) for site in sites) < 2:
        return []
    for misses in range(3 if sizes else 1):
        found = []
        for rotations in islice(search.completions(everything, misses), _MOST_FOUND):
            mechanism = Mechanism.turning(frame, places, rotations)
            mechanism = settled(
                mechanism.times(sign(mechanism.driving) or 1), sites, best.near_bound
            )
            if mechanism.is_driven and (sizes or turning(sites, mechanism) == len(order)):
                found.append(mechanism)
        if found := sorted(found, key=lambda m: m.safety)[:_MOST_KEPT]:
            return [_chosen(collapse, normalised(mechanism), best) for mechanism in found]
    return []


def _chosen(collapse: Collapse, mechanism: Mechanism, best: Mechanism) -> Reading:
    is_simple = len(collapse.frame.freedoms(mechanism.hinges)) == 1 and mechanism.near_bound > 0
    return Reading(mechanism, mechanism if is_simple else best, governs(collapse, mechanism), True)


def _forms(
    collapse: Collapse, site: Site, places: list[Hinge], sites: Sequence[Site]
) -> list[Vector]:
    """What the rotation at a site may be: at a joint, that between any two of its members."""
    own = [k for k, at in enumerate(places) if owner(sites, at) is site]
    if not spins(collapse.structure, site):
        return [{k: ONE} for k in own]
    return [
        {j: ONE * outwards(places[j]), k: -ONE * outwards(places[k])}
        for j, k in combinations(own, 2)
    ]


@dataclass
class _Search:
    wishes: list[tuple[list[Vector], arb | None]]  # each site's forms, and its size if given
    all_turn: bool
    steps: int = 0

    def completions(self, family: Family, misses: int) -> Iterator[Vector]:
        """Depth first, with at most `misses` of the sizes passed over."""
        waiting = [(family, 0, misses)]
        while waiting and self.steps < _MOST_STEPS:
            self.steps += 1
            family, k, misses = waiting.pop()
            if k == len(self.wishes):
                if family.start and not self._is_open(family):
                    yield family.start
                continue
            waiting += reversed(
                [(f, k + 1, misses - cost) for f, cost in self._ways(family, k) if cost <= misses]
            )

    def _is_open(self, family: Family) -> bool:
        return any(family.opening(form) for forms, _ in self.wishes for form in forms)

    def _ways(self, family: Family, k: int) -> Iterator[tuple[Family, int]]:
        forms, size = self.wishes[k]
        is_met = size is None
        for form in forms if not (self.all_turn and is_met and len(forms) == 1) else ():
            if family.opening(form) is None:
                has = arb(approximate(abs(dot(form, family.start)), 64))
                # Rounding in the sizes that fixed this one adds up.
                is_met = is_met or size is None or agree(size + 2 * (size - size.mid()), has)
                continue
            value = ZERO if size is None else rational(size)
            for signed in (value, -value) if value and family.start else (value,):
                yield family.where(form, signed), 0
        yield family, 0 if is_met else 1
