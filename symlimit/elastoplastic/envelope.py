"""The greatest and least elastic moments, as the loads vary independently."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import pairwise

from numpy.polynomial import polynomial

from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.elastoplastic.arithmetic import doublings, rational
from symlimit.elastoplastic.elastic import Elastic, moments_of
from symlimit.elastoplastic.loads import at_value, growing_part, multiplied, ranges
from symlimit.model.structure import Amount, Profile, Structure
from symlimit.statics.field import Field

_MOST_DOUBLINGS, _BITS = 4, 80  # beyond that many square roots in the loads, moments are rounded


@dataclass(frozen=True, eq=False)
class Case:
    """Loads that act together, at any multiple from `low` to `high`."""

    entry: str | None  # None for all the loads that do not vary
    loaded: Structure
    fields: tuple[Field, Field]  # elastic: from the part that is fixed, and the part that grows
    low: Real = ONE
    high: Real = ONE
    is_rounded: bool = False

    @cached_property
    def moments(self) -> list[Profile]:
        parts = list(map(moments_of, self.fields))
        if self.is_rounded:
            parts = [[tuple(approximate(a, _BITS) for a in m) for m in part] for part in parts]
        return list(map(Profile, *parts))

    def multiple(self, moment: Real, sense: int) -> Real:
        """That which makes this moment greatest in this sense."""
        return self.high if moment * sense > 0 else self.low


@dataclass(frozen=True, eq=False)
class Envelope:
    elastic: Elastic
    cases: tuple[Case, ...]

    @classmethod
    def of(cls, elastic: Elastic) -> Envelope:
        structure, bounds = elastic.structure, ranges(elastic.structure)

        def case(entry: str | None, loaded: Structure, *ends: Real) -> Case:
            fields = elastic.field(at_value(loaded, ZERO)), elastic.field(growing_part(loaded))
            return Case(entry, loaded, fields, *ends)

        steady = multiplied(structure, dict.fromkeys(bounds, ZERO), ONE)
        cases = [case(e, multiplied(structure, {e: ONE}, ZERO), *bounds[e]) for e in bounds]
        cases += [case(None, steady)] if steady.nodal_loads or steady.span_loads else []
        numbers = (a for one in cases for moment in one.moments for part in moment for a in part)
        is_rounded = doublings(numbers) > _MOST_DOUBLINGS
        return cls(elastic, tuple(replace(one, is_rounded=is_rounded) for one in cases))

    @property
    def is_exact(self) -> bool:
        is_rounded = self.structure.problem.slack or any(case.is_rounded for case in self.cases)
        return self.elastic.is_exact and not is_rounded

    @property
    def structure(self) -> Structure:
        return self.elastic.structure

    @property
    def varying(self) -> list[Case]:
        return [case for case in self.cases if case.low != case.high]

    @cached_property
    def depends_on_load(self) -> bool:
        """Whether the worst combination at a section can change as p does."""
        return any(all(map(any, zip(*case.moments, strict=True))) for case in self.varying)

    def multiples(self, index: int, t: Real, sense: int, p: Real) -> tuple[Real, ...]:
        """Of each case, in the combination that is worst here."""
        return tuple(
            case.multiple(case.moments[index].where(t).at(p), sense) for case in self.cases
        )

    def combined(self, index: int, multiples: Sequence[Real]) -> Profile:
        parts = (c.moments[index].times(k) for c, k in zip(self.cases, multiples, strict=True))
        return reduce(Profile.plus, filter(any, parts), Profile())

    def extreme(self, index: int, t: Real, sense: int, p: Real) -> Amount:
        return self.combined(index, self.multiples(index, t, sense, p)).where(t)

    def stations(self, index: int, p: Real) -> list[Real]:
        """The ends, and a place on each stretch along which no load's moment changes sign."""
        moments = [case.moments[index] for case in self.cases]
        strength = self.structure.elements[index].strength or ()
        if all(curve.degree < 2 for curve in (*moments, *strength)):
            return [ZERO, ONE]
        varying = (case.moments[index].at(p) for case in self.varying)
        changes = sorted({0.0, 1.0, *(t for moment in varying for t in _roots(moment))})
        return [ZERO, *(rational((a + b) / 2) for a, b in pairwise(changes) if b - a > 1e-13), ONE]

    def combinations(self, index: int, sense: int, ps: Iterable[Real]) -> list[tuple[Real, ...]]:
        """Each that is the worst somewhere along the element, at one of these values of p."""
        found: list[tuple[Real, ...]] = []
        for multiples in (
            self.multiples(index, t, sense, p) for p in ps for t in self.stations(index, p)
        ):
            found += [] if multiples in found else [multiples]
        return found

    def extremes(self, index: int, sense: int, ps: Iterable[Real]) -> list[Profile]:
        if self.depends_on_load or (index, sense) not in self._extremes:
            found = self.combinations(index, sense, ps)
            self._extremes[index, sense] = [self.combined(index, one) for one in found]
        return self._extremes[index, sense]

    @cached_property
    def _extremes(self) -> dict[tuple[int, int], list[Profile]]:
        return {}

    def swings(self, index: int, ps: Iterable[Real]) -> list[Profile]:
        """The curves whose greatest is the range of the moment."""
        return [
            self.combined(
                index, [2 * k - c.low - c.high for c, k in zip(self.cases, one, strict=True)]
            )
            for one in self.combinations(index, 1, ps)
        ]


def _roots(p: Poly) -> list[float]:
    roots = polynomial.polyroots(list(map(float, p))) if len(p) > 1 else ()
    return [float(z.real) for z in roots if 0 < z.real < 1]
