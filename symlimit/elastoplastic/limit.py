"""The shakedown limit, proved from both sides."""

from __future__ import annotations

from functools import cached_property

from symlimit.algebra.poly import ZERO, Real
from symlimit.algebra.sparse import Vector, dot
from symlimit.collapse.formulation import Formulation
from symlimit.collapse.proof import WIDEST, Proof
from symlimit.elastoplastic.loads import unloaded
from symlimit.elastoplastic.melan import melan
from symlimit.elastoplastic.onsets import MOST_TRIALS, Onset, Onsets, unproved
from symlimit.elastoplastic.state import in_order
from symlimit.errors import InputError
from symlimit.kinematics.cone import mechanisms_within
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Compatibility
from symlimit.optimise.completion import complete
from symlimit.optimise.program import Infeasible, Unbounded
from symlimit.optimise.search import Optimum, candidates
from symlimit.statics.equilibrium import Equilibrium
from symlimit.statics.field import Field

_MOST_FOR_TIES = 40  # elements


class Limits(Onsets):
    """And those that residual moments push further."""

    @cached_property
    def frame(self) -> Compatibility:
        return Compatibility(self.structure)

    @cached_property
    def plastic(self) -> Proof:
        """Melan's limit for the plastic moments, whatever the elastic range."""
        trials = self.first_trials
        for _ in range(MOST_TRIALS):
            formulation = melan(self.structure, self.rooms(trials))
            try:
                for optimum in candidates(formulation.program, enclose=self._is_inexact):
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
        raise unproved()

    @property
    def _is_inexact(self) -> bool:
        return bool(self.structure.problem.slack) or not self.verifier.error.is_zero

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

    def _proof(
        self, formulation: Formulation, x: Vector, mechanism: Mechanism, bound: Real
    ) -> Proof:
        field = Field(Equilibrium(unloaded(self.structure)), x)
        return Proof(formulation, field, mechanism, field.p if bound == field.p else bound)

    def _verified(self, formulation: Formulation, optimum: Optimum, p: Real) -> Proof | None:
        if not self.verifier.shakes_down(p, optimum.x, with_range=False):
            return None
        hinges = formulation.hinges(optimum.contact)
        if len(self.structure.elements) <= _MOST_FOR_TIES:
            sites = zip(formulation.sites, formulation.program.limits, strict=False)
            hinges += (site for site, limit in sites if not dot(limit, optimum.x))
        unique = in_order(h for k, h in enumerate(hinges) if h not in hinges[:k])
        enclosed = not optimum.exact or self._is_inexact
        found = mechanisms_within(self.frame, unique)[0]
        for mechanism in sorted(found, key=_simplest_first):
            bound = self.verifier.incremental_bound(mechanism.hinges, p)
            if bound is not None and (bound == p or (enclosed and self._is_close(bound, p))):
                return self._proof(formulation, optimum.x, mechanism, bound)
        return None

    def _is_close(self, a: Real, b: Real) -> bool:
        return abs(float(a) / float(b) - 1) < WIDEST + 100 * float(self.structure.problem.slack)

    @cached_property
    def proof(self) -> Proof:
        """The limit: the less favourable of that and the one that the elastic range sets."""
        plastic, onset = self.plastic, self.alternating
        comes_first = onset and (plastic.unsafe - onset.p) * self.structure.sense > 0
        if onset and comes_first and (proof := self._at_alternation(onset)):
            return proof
        if self.verifier.shakes_down(plastic.field.p, plastic.field.x):
            return plastic
        raise unproved() if onset else self._hopeless()

    def _at_alternation(self, onset: Onset) -> Proof | None:
        p, hinge = onset
        formulation = melan(self.structure, self.rooms([p]))
        x = complete(formulation.program, {formulation.program.objective: p})
        bound = self.verifier.alternating_bound(hinge.element, hinge.t, p)
        if x is None or bound is None or not self.verifier.shakes_down(p, x):
            return None
        both_ways = Mechanism(self.frame, (hinge, hinge.turned(-hinge.rotation)))
        return self._proof(formulation, x, both_ways, bound)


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
