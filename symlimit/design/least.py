"""The design of least weight, with the proof that it is safe and that none is lighter."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.number import sign
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.collapse import verify
from symlimit.collapse.proof import WIDEST, unproved
from symlimit.collapse.refusals import cannot_collapse, refuse_free_motion
from symlimit.design.groups import Groups, Linear, Loading, value_of
from symlimit.design.weight import Weighing
from symlimit.errors import InputError, listed
from symlimit.kinematics.cone import mechanisms_within
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.parts import normalised
from symlimit.model.critical import Hinge
from symlimit.model.problem import Problem
from symlimit.optimise.program import CONSTANT, Infeasible, Program
from symlimit.optimise.search import candidates
from symlimit.optimise.simplex import Simplex
from symlimit.statics.field import Field


@dataclass(frozen=True, eq=False)
class Demand:
    """What one mechanism asks of the unknowns: its internal work is at least its external."""

    loading: Loading
    mechanism: Mechanism
    internal: Linear
    external: Real

    def surplus(self, values: Sequence[Real]) -> Real:
        return value_of(self.internal, values) - self.external

    @property
    def pattern(self) -> object:
        """Its hinges, wherever those inside members may stand."""
        return self.loading, frozenset((h.element, h.end, h.sense) for h in self.mechanism.hinges)


def demands(hinges: Mapping[Loading, list[Hinge]]) -> Iterator[Demand]:
    """Of the simple mechanisms that these hinges allow, each as the verifier finds it."""
    for loading, own in hinges.items():
        own = sorted(own, key=lambda hinge: (hinge.element, float(hinge.t)))
        mechanisms, is_all = mechanisms_within(loading.frame, own)
        if not is_all and loading.frame.motion(own):  # too many to list: their sum will do
            mechanisms.append(Mechanism(loading.frame, tuple(own)))
        for mechanism in map(normalised, mechanisms):
            works = verify.work_equation(
                loading.structure, mechanism.hinges, mechanism.motion.nodes
            )
            terms = (
                [poly.value(p, h.t) * abs(h.rotation) for p in loading.strength(h.element, h.sense)]
                for h in mechanism.hinges
            )
            internal = tuple(sum(column, ZERO) for column in zip(*terms, strict=True))
            if works is not None and works[0].fixed > internal[0]:  # else it asks for nothing
                yield Demand(loading, mechanism, internal, works[0].fixed)


@dataclass(frozen=True, eq=False)
class Least:
    weighing: Weighing
    values: tuple[Real, ...]
    fields: tuple[Field, ...]  # admissible, so the design is safe
    shares: tuple[tuple[Demand, Real], ...]  # whose sum shows that no design weighs under `floor`
    floor: Real

    @classmethod
    def of(cls, problem: Problem) -> Least:
        weighing = Weighing(Groups(problem))
        for loading in weighing.groups.loadings:
            refuse_free_motion(loading.frame)
        try:
            for optimum in candidates(weighing.program):
                fields, values = weighing.fields(optimum.x), weighing.values(optimum.x)
                if fields is None:
                    continue
                found = list(demands(weighing.hinges(optimum)))
                least = cls(weighing, values, tuple(fields), *_floor(weighing.groups, found))
                if not least.weight:
                    raise cannot_collapse()
                if least.is_exact or (not optimum.exact and least.gap < WIDEST):
                    return least
        except Infeasible:
            raise InputError(
                f"no values of {listed(problem.unknowns)} are enough: the members whose plastic "
                "moment is given, or is bounded in [symbols], collapse under these loads"
            ) from None
        raise unproved()

    @property
    def groups(self) -> Groups:
        return self.weighing.groups

    @cached_property
    def weight(self) -> Real:
        return value_of(self.groups.weight, self.values)

    @cached_property
    def is_exact(self) -> bool:
        return bool(self.weight == self.floor)

    @property
    def gap(self) -> float:
        return 1 - float(self.floor) / float(self.weight)

    @cached_property
    def remainders(self) -> list[Real]:
        return _remainders(self.groups, self.shares)


def _remainders(groups: Groups, shares: Sequence[tuple[Demand, Real]]) -> list[Real]:
    """The weight, less the sum of the mechanisms' surpluses. An unknown is left only at a bound."""
    constant, *rest = (
        cost - sum((demand.internal[k] * share for demand, share in shares), ZERO)
        for k, cost in enumerate(groups.weight)
    )
    return [constant + sum((demand.external * share for demand, share in shares), ZERO), *rest]


def _floor(groups: Groups, found: list[Demand]) -> tuple[tuple[tuple[Demand, Real], ...], Real]:
    """Shares of these demands, and the weight that they prove to be needed (Foulkes' theorem)."""
    count = len(groups.letters)
    limits = [
        {k: a for k, a in enumerate(d.internal) if k and a} | {CONSTANT: d.internal[0] - d.external}
        for d in found
    ]
    for k, (low, high) in enumerate(groups.bounds, 1):
        limits += [{k: ONE, CONSTANT: -low}]
        limits += [] if high is None else [{k: -ONE, CONSTANT: high}]
    weight = {k: -cost for k, cost in enumerate(groups.weight) if k} | {0: ONE}
    vertex = Simplex(Program(1 + count, 0, -1, (weight,), tuple(limits)), limits).solve()
    weights = sorted(vertex.weights.items())
    shares = tuple((found[k], w) for k, w in weights if k < len(found) and sign(w) > 0)
    # The bound is worked out afresh from the shares, so it does not rest on the simplex.
    floor, *rest = _remainders(groups, shares)
    for remainder, (low, high) in zip(rest, groups.bounds, strict=True):
        if sign(remainder) < 0 and high is None:
            return (), ZERO
        floor += remainder * (low if sign(remainder) >= 0 else high)
    return shares, floor
