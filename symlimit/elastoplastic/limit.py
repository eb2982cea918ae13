"""The shakedown limit, proved from both sides, and the loads at which the frame first yields."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.roots import nonnegative
from symlimit.algebra.sparse import Vector, dot
from symlimit.collapse.formulation import Formulation
from symlimit.collapse.proof import WIDEST, Proof
from symlimit.elastoplastic.envelope import Envelope
from symlimit.elastoplastic.loads import unloaded
from symlimit.elastoplastic.melan import Rooms, melan, rooms
from symlimit.elastoplastic.reach import reach
from symlimit.elastoplastic.state import in_order
from symlimit.elastoplastic.verify import NotElastic, Verifier
from symlimit.errors import InputError
from symlimit.kinematics.cone import mechanisms_within
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Compatibility
from symlimit.model.critical import Hinge
from symlimit.model.structure import HOGGING, SAGGING, Profile, Structure
from symlimit.optimise.completion import complete
from symlimit.optimise.program import Infeasible, Unbounded
from symlimit.optimise.search import Optimum, candidates
from symlimit.statics.equilibrium import Equilibrium
from symlimit.statics.field import Field

_MOST_TRIALS = 40  # values of p at which the worst combinations are looked for
_MOST_FOR_TIES = 40  # elements


class Onset(NamedTuple):
    """A value of the unknown at which some limit is just reached, and where."""

    p: Real
    hinge: Hinge


def _unproved() -> InputError:
    return InputError(
        "the shakedown limit could not be proved, so none is given; this is a fault in symlimit, "
        "and the file is worth reporting"
    )


@dataclass(frozen=True, eq=False)
class Limits:
    envelope: Envelope

    @property
    def structure(self) -> Structure:
        return self.envelope.structure

    @cached_property
    def verifier(self) -> Verifier:
        verifier = Verifier(self.envelope)
        try:
            _ = verifier.error
        except NotElastic:
            raise _unproved() from None
        return verifier

    @cached_property
    def frame(self) -> Compatibility:
        return Compatibility(self.structure)

    @property
    def _first_trials(self) -> list[Real]:
        return [ONE / 10**9, ONE * 10**9] if self.envelope.depends_on_load else [ONE]

    def rooms(self, trials: Sequence[Real]) -> Rooms:
        def extremes(index: int, sense: int) -> list[Profile]:
            return self.envelope.extremes(index, sense, trials)

        return rooms(self.structure, extremes, self.verifier.error)

    def _onset(self, left: Callable[[Sequence[Real]], Rooms]) -> Onset | None:
        """With no residual moment. None if that limit is never reached, or is passed already."""
        trials, design = self._first_trials, self.structure.design
        for _ in range(_MOST_TRIALS):
            keyed = [(key, room) for key, choices in left(trials).items() for room in choices]
            # In design the amount that grows is the inverse of the plastic moment.
            reserves = [Profile(*room[::-1]) if design else room for _, room in keyed]
            found = reach(reserves) if all(nonnegative(room.fixed) for room in reserves) else None
            if found is None or not found.amount:
                return None
            p = 1 / found.amount if design else found.amount
            if not self.envelope.depends_on_load or p in trials:
                index, sense = keyed[found.reserve][0]
                return Onset(p, Hinge(index, found.t, ONE * sense))
            trials = [*trials, p]
        raise _unproved()

    @cached_property
    def first_hinge(self) -> Onset | None:
        return self._onset(self.rooms)

    @property
    def has_shape_factors(self) -> bool:
        return any(flexure.shape_factor != 1 for flexure in self.envelope.elastic.flexures)

    def _elastic_strength(self, index: int, sense: int) -> Profile:
        factor = self.envelope.elastic.flexures[index].shape_factor
        return self.structure.elements[index].capacity(sense).times(1 / factor)

    @cached_property
    def first_yield(self) -> Onset | None:
        def left(trials: Sequence[Real]) -> Rooms:
            return {
                (index, sense): [
                    self._elastic_strength(index, sense).plus(moment.times(-ONE * sense))
                    for moment in self.envelope.extremes(index, sense, trials)
                ]
                for index, sense in self._yielding
            }

        return self._onset(left) if self.has_shape_factors else self.first_hinge

    @property
    def _yielding(self) -> list[tuple[int, int]]:
        elements = enumerate(self.structure.elements)
        return [(k, sense) for k, e in elements if e.strength for sense in (SAGGING, HOGGING)]

    def elastic_range(self, index: int) -> Profile:
        return self._elastic_strength(index, SAGGING).plus(self._elastic_strength(index, HOGGING))

    @cached_property
    def alternating(self) -> Onset | None:
        """Where the moment first swings by the whole of the elastic range."""
        doubt = Profile(*((2 * part,) if part else () for part in self.verifier.error))

        def left(trials: Sequence[Real]) -> Rooms:
            return {
                (index, sense): [
                    self.elastic_range(index).plus(swing.plus(doubt).times(-ONE))
                    for swing in self.envelope.swings(index, trials)
                ]
                for index, sense in self._yielding
                if sense == SAGGING
            }

        return self._onset(left) if self.envelope.varying else None

    @cached_property
    def plastic(self) -> Proof:
        """Melan's limit for the plastic moments, whatever the elastic range."""
        trials = self._first_trials
        for _ in range(_MOST_TRIALS):
            formulation = melan(self.structure, self.rooms(trials))
            try:
                for optimum in candidates(formulation.program):
                    p = optimum.x.get(formulation.program.objective, ZERO)
                    if not p:
                        raise self._needless() if self.structure.design else self._hopeless()
                    if proof := self._verified(formulation, optimum, p):
                        return proof
                    if self.envelope.depends_on_load and p not in trials:
                        trials = [*trials, p]
                        break
                else:
                    break
            except Infeasible:
                raise self._hopeless() from None
            except Unbounded:
                raise self._needless() from None
        raise _unproved()

    def _hopeless(self) -> InputError:
        find = self.structure.problem.find
        if self.structure.design:
            return InputError(
                f"no value of {find} is enough: the members whose plastic moment is given do not "
                "shake down under these loads"
            )
        return InputError(f"the frame does not shake down even under the loads without {find}")

    def _needless(self) -> InputError:
        how = "small" if self.structure.design else "large"
        return InputError(
            f"there is no shakedown limit: however {how} {self.structure.problem.find} is, the "
            "frame carries these loads without bending any member past its plastic moment"
        )

    def _field(self, x: Vector) -> Field:
        return Field(Equilibrium(unloaded(self.structure)), x)

    def _verified(self, formulation: Formulation, optimum: Optimum, p: Real) -> Proof | None:
        if not self.verifier.shakes_down(p, optimum.x, with_range=False):
            return None
        hinges = formulation.hinges(optimum.contact)
        if len(self.structure.elements) <= _MOST_FOR_TIES:
            sites = zip(formulation.sites, formulation.program.limits, strict=False)
            hinges += (site for site, limit in sites if not dot(limit, optimum.x))
        unique = in_order(h for k, h in enumerate(hinges) if h not in hinges[:k])
        enclosed = not optimum.exact or not self.verifier.error.is_zero
        found = mechanisms_within(self.frame, unique)[0]
        for mechanism in sorted(found, key=_simplest_first):
            bound = self.verifier.incremental_bound(mechanism.hinges, p)
            if bound is not None and (bound == p or (enclosed and _is_close(bound, p))):
                return Proof(
                    formulation, self._field(optimum.x), mechanism, p if bound == p else bound
                )
        return None

    @cached_property
    def proof(self) -> Proof:
        """The limit: the less favourable of that and the one that the elastic range sets."""
        plastic, onset = self.plastic, self.alternating
        comes_first = onset and (plastic.unsafe - onset.p) * self.structure.sense > 0
        if onset and comes_first and (proof := self._at_alternation(onset)):
            return proof
        if self.verifier.shakes_down(plastic.field.p, plastic.field.x):
            return plastic
        raise _unproved() if onset else self._hopeless()

    def _at_alternation(self, onset: Onset) -> Proof | None:
        p, hinge = onset
        formulation = melan(self.structure, self.rooms([p]))
        x = complete(formulation.program, {formulation.program.objective: p})
        bound = self.verifier.alternating_bound(hinge.element, hinge.t, p)
        if x is None or bound is None or not self.verifier.shakes_down(p, x):
            return None
        both_ways = Mechanism(self.frame, (hinge, replace(hinge, rotation=-hinge.rotation)))
        return Proof(formulation, self._field(x), both_ways, p if bound == p else bound)


def is_alternation(mechanism: Mechanism) -> bool:
    """Whether its hinges undo one another, so that nothing moves."""
    if len(mechanism.hinges) != 2:
        return False
    structure, (a, b) = mechanism.frame.structure, mechanism.hinges
    if a.element == b.element:
        return bool(a.t == b.t)
    if a.end is None or b.end is None:
        return False
    node = structure.elements[a.element].nodes[a.end]
    shared = node == structure.elements[b.element].nodes[b.end]
    return (
        shared
        and set(mechanism.motion.nodes) == {3 * node + 2}
        and (node, 2) not in structure.forces
    )


def _simplest_first(mechanism: Mechanism) -> tuple[bool, int, list[tuple[int, float]]]:
    places = [(hinge.element, float(hinge.t)) for hinge in mechanism.hinges]
    return is_alternation(mechanism), len(places), places


def _is_close(a: Real, b: Real) -> bool:
    return abs(float(approximate(a, 60) / approximate(b, 60)) - 1) < WIDEST
