"""The history in floats, with hinges that travel.

A hinge inside a member stands where the reserve of strength is least, and leaves its rotation
spread along its track. While the same hinges turn, that is a differential equation. Moments are
scaled by a typical strength, and rotations by that over a typical stiffness.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.sparse import combine
from symlimit.elastoplastic import stepping
from symlimit.elastoplastic.arithmetic import Array, rational, solved, sparse
from symlimit.elastoplastic.complementarity import Collapses, Hinges
from symlimit.elastoplastic.reserves import Reserves, Sites
from symlimit.elastoplastic.state import Leg, Path, Specimen, State
from symlimit.errors import InputError
from symlimit.model.critical import Hinge

# One vector holds the share of the path that is done, the permanent displacement, the energy
# dissipated, the residual moments, and the rotation of each hinge in this leg.
_DONE, _PERMANENT, _DISSIPATED, _RESIDUAL = range(4)
_NOISE = 1e-9  # in rates
_OVERSHOOT = 1e-10  # by which a section that is plastic already must fail to be noticed
_BACKWARDS = 1e-7  # and by which a hinge must turn the wrong way
_SOFTEST = 1e9  # the greatest rate of rotation that is not yet collapse
_MOST_LEGS = 5000


def numeric_legs(specimen: Specimen, state: State, path: Path, done: Real) -> Iterator[Leg]:
    """The rest of the path. Raises `Collapses`."""
    frame = _Frame.of(specimen, path)
    share, length = float(done) / float(path.length), float(path.length)
    for _ in range(_MOST_LEGS):
        if share >= 1 - 1e-12:
            return
        motion = _Motion(frame, state, share)
        if motion.is_soft(motion.start):
            raise Collapses
        trail = list(stepping.points(motion.slope, motion.margins, motion.start, motion.watched))
        y = trail[-1]
        share, after = float(y[_DONE]), motion.state(y)
        moved = motion.followed(y)
        staying = [end for _, end in moved]
        yield Leg(
            path.length if share >= 1 - 1e-12 else rational(share * length),
            after,
            specimen.missing(after.plastic, staying),
            specimen.missing(state.plastic, [start for start, _ in moved]),
            tuple((a, b) for a, b in moved if abs(float(a.t) - float(b.t)) > 1e-9),
            tuple((z[_DONE] * length, motion.permanent(z)) for z in trail[:-1]),
        )
        state = after
        if motion.is_soft(y):
            raise Collapses
    raise lost()


def lost() -> InputError:
    return InputError(
        "the hinges could not be followed; this is a fault in symlimit, and the file is worth "
        "reporting"
    )


@dataclass(frozen=True)
class _Frame:
    specimen: Specimen
    reserves: Reserves
    root: Array  # of the influence matrix
    angle: float  # the unit of rotation
    lever: Array  # the displacement per unit kink

    @classmethod
    def of(cls, specimen: Specimen, path: Path) -> _Frame:
        elastic, reserves = specimen.elastic, Reserves(specimen, path)
        lever = np.array([float(specimen.gauge.ends.get(i, 0)) for i in range(len(elastic.root))])
        return cls(
            specimen, reserves, elastic.root, reserves.unit * elastic.usual_compliance, lever
        )


class _Motion:
    """One leg: the hinges that turn, and the equation that the state obeys while they do."""

    def __init__(self, frame: _Frame, state: State, share: float) -> None:
        self.frame, self.before, self.reserves = frame, state, frame.reserves
        size = len(frame.root)
        self.watched, self._residual = slice(_RESIDUAL + size), slice(_RESIDUAL, _RESIDUAL + size)
        residual = np.array([float(state.residual.get(i, 0)) for i in range(size)])
        residual /= self.reserves.unit
        self.plastic = self.reserves.plastic(share, residual)
        roots = self._roots(self.plastic)
        excess = self.reserves.rates(self.plastic)
        self._scale = max(self.reserves.pace, 1e-300)
        hinges = Hinges(lambda j: roots @ roots[j], excess / self._scale, _NOISE)
        turning = hinges.shared(hinges.solve())
        chosen = sorted({*turning.basis, *np.flatnonzero(turning.rotations > _NOISE).tolist()})
        self.sites, self._is_singular = self.plastic.only(chosen), len(chosen) > len(turning.basis)
        self._may_stay = self.plastic.only(np.flatnonzero(turning.excess >= -_NOISE).tolist())
        self.start = np.concatenate(([share, 0, 0], residual, np.zeros(len(chosen))))
        least = self.reserves.least(share, residual)
        self._floors = np.where(least < _OVERSHOOT, np.minimum(least, 0) - _OVERSHOOT, 0)
        self._fixed: Array | None = None
        if not self.sites.inside.any():
            self._fixed = self.slope(self.start)

    def _roots(self, sites: Sites) -> Array:
        return self.frame.specimen.elastic.root_rows(sites.elements, sites.places, sites.senses)

    def _turning(self, y: Array) -> tuple[Sites, Array, Array]:
        """Where the hinges stand, their rows of the root of K, and their rates of rotation."""
        sites = self.reserves.tracked(self.sites, y[_DONE], y[self._residual])
        roots, excess = self._roots(sites), self.reserves.rates(sites)
        if self._is_singular:
            return sites, roots, np.linalg.lstsq(roots @ roots.T, excess, rcond=1e-12)[0]
        try:
            return sites, roots, solved(roots @ roots.T, excess)
        except np.linalg.LinAlgError:  # a trial step has landed on the mechanism itself
            return sites, roots, np.full(len(excess), 10 * _SOFTEST * self._scale)

    def slope(self, y: Array) -> Array:
        if self._fixed is not None:
            return self._fixed
        sites, roots, rates = self._turning(y)
        permanent = self._influences(sites) @ (sites.senses * rates)
        dissipated = self.reserves.strengths(sites) @ rates
        residual = -self.frame.root @ (roots.T @ rates)
        # Near collapse the load hardly grows, and the rotations measure the progress instead.
        speed = 1 / np.hypot(1, np.linalg.norm(rates) / (30 * self._scale))
        return speed * np.hstack((1, permanent / self._reach, dissipated, residual, rates))

    @property
    def _reach(self) -> float:
        return (
            float(np.max(np.abs(self.frame.lever))) + abs(float(self.frame.specimen.gauge.across))
            or 1
        )

    def _influences(self, sites: Sites) -> Array:
        gauge, t = self.frame.specimen.gauge, sites.places
        first, last = (self.frame.lever[3 * sites.elements + end] for end in (0, 1))
        apex = float(gauge.point.t)
        triangle = np.minimum(t * (1 - apex), apex * (1 - t)) * float(gauge.across)
        return first + (last - first) * t + triangle * (sites.elements == gauge.point.element)

    def margins(self, y: Array) -> Array:
        reserves = self.reserves.least(y[_DONE], y[self._residual]) - self._floors
        if self._fixed is not None:
            return np.append(reserves, 1 - y[_DONE])
        rates = self._turning(y)[2] / self._scale
        fastest = max(float(np.max(np.abs(rates))), 1)
        others = [1 - y[_DONE], 1 / fastest - 1 / _SOFTEST]
        return np.concatenate((reserves, rates / fastest + _BACKWARDS, others))

    def is_soft(self, y: Array) -> bool:
        rates = self._turning(y)[2]
        return self._fixed is None and np.max(np.abs(rates)) > _SOFTEST * self._scale / 2

    def permanent(self, y: Array) -> float:
        turned = np.sum(np.abs(y[self._residual.stop :]))
        moved = y[_PERMANENT] if abs(y[_PERMANENT]) > 1e-12 * turned else 0  # nil by symmetry
        return float(self.before.permanent) + moved * self._reach * self.frame.angle

    def followed(self, y: Array) -> list[tuple[Hinge, Hinge]]:
        """Each hinge that has stayed plastic, where it was and where it is."""
        there = self.reserves.tracked(self._may_stay, y[_DONE], y[self._residual])
        stayed = self.reserves.are_plastic(there, y[_DONE], y[self._residual])
        pairs = zip(self._may_stay.hinges(), there.hinges(), stayed, strict=True)
        return [(start, end) for start, end, has_stayed in pairs if has_stayed]

    def state(self, y: Array) -> State:
        frame, before, residual = self.frame, self.before, y[self._residual]
        turns = zip(self.sites.hinges(), y[self._residual.stop :] * frame.angle, strict=True)
        hinges = (h.turned(h.rotation * rational(max(turn, 0))) for h, turn in turns)
        return State(
            sparse(residual * self.reserves.unit),
            combine((ONE, before.rotations), (ONE, frame.specimen.sections.rotations(hinges))),
            rational(self.permanent(y)),
            rational(float(before.dissipated) + y[_DISSIPATED] * self.reserves.unit * frame.angle),
            self.reserves.plastic(y[_DONE], residual).hinges(),
            is_exact=False,
        )
