"""Combining independent mechanisms so that hinges cancel."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from symlimit.algebra.number import sign
from symlimit.algebra.poly import MINUS_ONE, ONE, ZERO, Real
from symlimit.algebra.sparse import Elimination, Vector, combine
from symlimit.kinematics.mechanism import Mechanism, balance, total
from symlimit.model.critical import Sections
from symlimit.model.structure import Amount


class Basis:
    """The independent mechanisms, as rotations of the critical sections."""

    def __init__(self, sections: Sections, mechanisms: Sequence[Mechanism]) -> None:
        self.sections, self.mechanisms = sections, mechanisms
        self.vectors = [sections.rotations(mechanism.hinges) for mechanism in mechanisms]

    def mechanism(self, rotations: Vector) -> Mechanism:
        return Mechanism(self.mechanisms[0].frame, self.sections.hinges(rotations))

    def combined(self, factors: Vector) -> Combination:
        rotations = combine(*((factor, self.vectors[k]) for k, factor in factors.items()))
        return Combination(self, factors, rotations)

    def resolve(self, mechanism: Mechanism) -> Combination:
        """A mechanism whose hinges stand at the critical sections, as a sum of the basis."""
        rotations = self.sections.rotations(mechanism.hinges)
        factors = self._by_section.solve(rotations)
        assert factors is not None
        return Combination(self, factors, rotations)

    @cached_property
    def _by_section(self) -> Elimination:
        rows: list[Vector] = [{} for _ in range(len(self.sections))]
        for k, vector in enumerate(self.vectors):
            for section, rotation in vector.items():
                rows[section][k] = rotation
        return Elimination(rows, range(len(self.vectors)))

    def combinations(self) -> Iterator[Combination]:
        """All 2ⁿ − 1, smallest first, each the best way found to add up its mechanisms."""
        count = len(self.vectors)
        level: dict[tuple[int, ...], Combination]
        level = {(k,): self.combined({k: ONE}) for k in range(count)}
        yield from level.values()
        for size in range(2, count + 1):
            smaller, level = level, {}
            for subset in combinations(range(count), size):
                ways = (
                    way
                    for k in reversed(subset)
                    for way in self._natural(smaller[tuple(j for j in subset if j != k)], k)
                )
                level[subset] = best = min(ways, key=_merit)
                yield best

    def _natural(self, start: Combination, k: int) -> Iterator[Combination]:
        """Mechanism k added in the sense that the loads drive it; in either, if they do not."""
        either = self.mechanisms[k].external.is_zero
        for factor in start.cancelling(k):
            if either or sign(factor) > 0:
                yield start.plus(k, factor)
        yield start.plus(k, ONE)

    def neighbours(self, start: Combination) -> Iterator[Combination]:
        """What `start` becomes when one mechanism is added or taken away to close a hinge.

        The most critical come first. Each is ranked by the few sections that change.
        """
        moves = [(k, factor) for k in range(len(self.vectors)) for factor in start.cancelling(k)]
        for k, factor in sorted(moves, key=lambda move: self._safety_after(start, *move)):
            if (found := start.plus(k, factor)).rotations:
                yield found.driven()

    def _safety_after(self, start: Combination, k: int, factor: Real) -> float:
        before = {j: start.rotations[j] for j in self.vectors[k] if j in start.rotations}
        after = combine((ONE, before), (factor, self.vectors[k]))
        gain, loss = (self.mechanism(rotations).internal for rotations in (after, before))
        internal = start.mechanism.internal.plus(gain).plus(loss.times(-ONE))
        external = start.mechanism.external.plus(self.mechanisms[k].external.times(factor))
        top, bottom = map(float, balance(external, internal))
        structure = self.sections.structure
        if sign(external.fixed if structure.design else external.growing) <= 0 or not bottom:
            return start.plus(k, factor).driven().mechanism.safety
        return structure.sense * top / bottom


@dataclass(frozen=True, eq=False)
class Combination:
    basis: Basis
    factors: Vector  # by independent mechanism
    rotations: Vector  # by section

    @cached_property
    def mechanism(self) -> Mechanism:
        return self.basis.mechanism(self.rotations)

    def part(self, k: int) -> Mechanism:
        return self.basis.mechanism(combine((self.factors[k], self.basis.vectors[k])))

    @cached_property
    def closed(self) -> list[int]:
        """The sections that turn in some of the parts but not in their sum."""
        turning = {section for k in self.factors for section in self.basis.vectors[k]}
        return sorted(turning - self.rotations.keys())

    @property
    def saved(self) -> Amount:
        """The internal work of the parts that their sum does not do."""
        apart = total(self.part(k).internal for k in self.factors)
        return apart.plus(self.mechanism.internal.times(-ONE))

    def cancelling(self, k: int) -> list[Real]:
        """The multiples of mechanism k that close a hinge of this one."""
        factors: list[Real] = []
        for section, rotation in self.basis.vectors[k].items():
            if section in self.rotations:
                factor = -self.rotations[section] / rotation
                factors += [] if factor in factors else [factor]
        return factors

    def plus(self, k: int, factor: Real) -> Combination:
        rotations = combine((ONE, self.rotations), (factor, self.basis.vectors[k]))
        factors = {**self.factors, k: self.factors.get(k, ZERO) + factor}
        return Combination(self.basis, {j: f for j, f in factors.items() if f}, rotations)

    def driven(self) -> Combination:
        """In the sense in which the loads drive it."""
        if sign(self.mechanism.driving) >= 0:
            return self
        opposite = (combine((MINUS_ONE, part)) for part in (self.factors, self.rotations))
        return Combination(self.basis, *opposite)


def _merit(way: Combination) -> tuple[bool, bool, float, int]:
    mechanism = way.mechanism
    safety = float(f"{mechanism.safety:.12g}")
    return not mechanism.is_driven, not way.closed, safety, len(way.rotations)
