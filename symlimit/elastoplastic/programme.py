"""Loads that come off again: unloading once, and a programme of levels that is repeated."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Literal, TypeAlias

import numpy as np
from numpy.polynomial import polynomial

from symlimit.algebra import poly
from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.sparse import Vector, combine
from symlimit.elastoplastic.arithmetic import Array
from symlimit.elastoplastic.complementarity import Collapses
from symlimit.elastoplastic.elastic import Moments
from symlimit.elastoplastic.history import Loading, legs
from symlimit.elastoplastic.loads import at_value, corners, entries, multiplied, ranges, reloaded
from symlimit.elastoplastic.melan import melan, rooms
from symlimit.elastoplastic.state import Leg, Path, State
from symlimit.errors import InputError
from symlimit.model.structure import Amount, Profile, Structure
from symlimit.optimise.cutting import Relaxation
from symlimit.optimise.program import Unbounded

Outcome: TypeAlias = Literal["shakedown", "ratcheting", "alternating plasticity", "collapse"]
MOST_CYCLES, MOST_LEVELS = 200, 64
_SETTLING = 40  # further cycles in which the moments may come to repeat themselves
_STEADY = 1e-7


@dataclass(frozen=True)
class Unloading:
    """From the value `p` of the unknown back to nought. The dead load stays."""

    p: Real
    loaded: State
    legs: tuple[Leg, ...]

    @classmethod
    def of(cls, loading: Loading, p: Real) -> Unloading:
        specimen, rising = loading.specimen, Path(loading.dead, loading.live)
        top = rising.at(p)
        try:
            if p == loading.limit:
                if loading.is_asymptotic:
                    raise InputError(
                        "the rotations grow without limit as this frame nears collapse; unload "
                        "it from a lower level, such as 99%"
                    )
                loaded = loading.stages[-1].state
            else:
                *_, last = legs(specimen, loading.under_dead_load, Path.between(loading.dead, top))
                loaded = last.state
        except Collapses:
            raise InputError("the frame collapses before the load reaches that level") from None
        return cls(p, loaded, tuple(legs(specimen, loaded, Path.between(top, loading.dead))))

    @property
    def state(self) -> State:
        return self.legs[-1].state

    @property
    def is_elastic(self) -> bool:
        return float(self.state.dissipated) <= float(self.loaded.dissipated) * (1 + 1e-9)


@dataclass(frozen=True)
class Level:
    values: tuple[Real, ...]  # of the unknown: one for all loads, or one for each that holds it
    loaded: Structure


def growing_entries(structure: Structure) -> list[str]:
    return entries(reloaded(structure, lambda _, size: Amount(ZERO, size.growing)))


def level_at(structure: Structure, values: Sequence[Real]) -> Level:
    growing = growing_entries(structure)
    if len(values) not in (1, len(growing)):
        raise InputError(
            f"a level is one value of {structure.problem.find}, or one for each of the "
            f"{len(growing)} loads that hold it, but this has {len(values)}"
        )
    own = dict(zip(growing, values, strict=False))
    loaded = reloaded(structure, lambda entry, size: Amount(size.at(own.get(entry, values[0]))))
    return Level(tuple(values), loaded)


@dataclass(frozen=True)
class Cycle:
    state: State  # at its end
    before: State
    trail: tuple[tuple[int, float, float], ...]  # level ahead, share of the way, permanent movement
    collapses_at: int | None = None  # the level that is not reached

    @property
    def dissipated(self) -> Real:
        return self.state.dissipated - self.before.dissipated

    @property
    def change(self) -> float:
        """The most by which it changes a residual moment."""
        change = combine((ONE, self.state.residual), (-ONE, self.before.residual))
        return _largest({i: moment for i, moment in change.items() if i % 3 < 2})

    @property
    def turned(self) -> Vector:
        """The net rotations."""
        return combine((ONE, self.state.rotations), (-ONE, self.before.rotations))


@dataclass(frozen=True, eq=False)
class Programme:
    loading: Loading
    preload: Structure  # goes on first
    levels: tuple[Level, ...]
    count: int
    p: Real | None = None  # if the levels are the extremes of `vary` at this value

    @classmethod
    def through(cls, loading: Loading, levels: Sequence[Level], count: int) -> Programme:
        return cls(loading, at_value(loading.structure, ZERO), tuple(levels), count)

    @classmethod
    def round_the_extremes(cls, loading: Loading, p: Real, count: int) -> Programme:
        """The values of each level are then the multiples of the loads that vary."""
        structure = loading.structure
        bounds = ranges(structure)
        if not bounds:
            raise InputError("no load varies; give some load vary = [0, 1], or give a programme")
        if 2 ** len(bounds) > MOST_LEVELS:
            most = MOST_LEVELS.bit_length() - 1
            raise InputError(f"at most {most} loads can be cycled so; give a programme instead")
        lowest, *others = corners(bounds)
        levels = (
            Level(tuple(one[e] for e in bounds), at_value(multiplied(structure, one, ONE), p))
            for one in (*others, lowest)
        )
        return cls(
            loading, at_value(multiplied(structure, lowest, ONE), ZERO), tuple(levels), count, p
        )

    @cached_property
    def moments(self) -> list[Moments]:
        """The elastic moments at each level."""
        return [self.loading.specimen.elastic.moments(level.loaded) for level in self.levels]

    @cached_property
    def readings(self) -> list[Real]:
        return list(map(self.loading.specimen.gauge.reading, self.moments))

    @cached_property
    def preloaded(self) -> Moments:
        return self.loading.specimen.elastic.moments(self.preload)

    def _repeated(self, state: State, start: Moments) -> Iterator[Cycle]:
        while True:
            before, trail = state, []
            for k, end in enumerate(self.moments):
                try:
                    for leg in legs(self.loading.specimen, state, Path.between(start, end)):
                        points = (*leg.trail, (float(leg.reached), float(leg.state.permanent)))
                        trail += [(k, *point) for point in points]
                        state = leg.state
                except Collapses:
                    yield Cycle(state, before, tuple(trail), k)
                    return
                start = end
            yield Cycle(state, before, tuple(trail))

    @cached_property
    def cycles(self) -> list[Cycle]:
        state, path = self.loading.origin, Path([()] * len(self.preloaded), self.preloaded)
        try:
            *_, last = legs(self.loading.specimen, state, path)
        except Collapses:
            raise InputError(
                "the dead load alone, at its least multiples, collapses the frame"
            ) from None
        return list(islice(self._repeated(last.state, self.preloaded), self.count))

    @cached_property
    def margin(self) -> float:
        """By Melan's theorem, the greatest factor on every level at which the frame shakes down."""
        structure = self.loading.structure

        def extremes(index: int, _: int) -> list[Profile]:
            near = (poly.make(approximate(a, 60) for a in m[index]) for m in self.moments)
            return [Profile((), moment) for moment in near]

        program = melan(structure, rooms(structure, extremes, Amount())).program
        program = replace(program, magnitudes={**program.magnitudes, program.objective: 1.0})
        try:
            *_, last = Relaxation(program).rounds(1e-12)
        except Unbounded:
            return float("inf")
        return float(last.vertex.x.get(program.objective, ZERO))

    @cached_property
    def steady(self) -> Cycle:
        """A cycle that leaves the moments as it found them, or as late a one as is followed."""
        cycle = self.cycles[-1]
        later = self._repeated(replace(cycle.state, is_exact=False), self.moments[-1])
        for _ in range(_SETTLING):
            if cycle.collapses_at is not None or cycle.change <= _STEADY * self._strength:
                break
            cycle = next(later)
        return cycle

    @cached_property
    def _strength(self) -> float:
        return min(float(strength[0]) for strength in self.loading.specimen.capacities.values())

    @cached_property
    def outcome(self) -> Outcome:
        """The theorem says whether it shakes down, which a few cycles cannot; they say how not."""
        if self.cycles[-1].collapses_at is not None:
            return "collapse"
        if self.margin > 1 - 1e-9:
            return "shakedown"
        if self.steady.collapses_at is not None:
            return "collapse"
        return "alternating plasticity" if self.reverses and not self._drifts else "ratcheting"

    @cached_property
    def reverses(self) -> bool:
        """Whether the elastic moment somewhere swings by more than the whole plastic range."""
        specimen, places = self.loading.specimen, np.linspace(0, 1, 501)

        def sampled(curve: Poly) -> Array:
            return polynomial.polyval(places, [*map(float, curve), 0.0])

        left = {
            (index, sense): sampled(strength)
            - np.max([sense * sampled(m[index]) for m in self.moments], axis=0)
            for (index, sense), strength in specimen.capacities.items()
        }
        # At a node, the two senses may be limited by different members.
        at_nodes = [left[h.element, h.sense][-int(h.t)] for h in specimen.ends]
        inside = (np.min(room + left[index, -sense]) for (index, sense), room in left.items())
        return bool(min(*inside, *np.add(at_nodes[::2], at_nodes[1::2])) < 0)

    @property
    def _drifts(self) -> bool:
        """Whether the net rotations of a late cycle are a mechanism, which leaves no moment."""
        net, elastic = _largest(self.steady.turned), self.loading.specimen.elastic
        is_mechanism = self.steady.change * elastic.usual_compliance < 1e-3 * net
        return is_mechanism and net * self._strength > 1e-4 * float(self.steady.dissipated)


def _largest(values: Vector) -> float:
    return max((abs(float(value)) for value in values.values()), default=0.0)
