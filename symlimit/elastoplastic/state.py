"""A frame part of the way along a path of loading."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.sparse import Vector
from symlimit.elastoplastic.elastic import Elastic, Moments, line
from symlimit.elastoplastic.gauge import Gauge
from symlimit.elastoplastic.loads import in_general_position
from symlimit.model.critical import Hinge, Sections
from symlimit.model.structure import HOGGING, SAGGING, Structure

_NEAR = 2e-3  # two places this close, as a share of their element, are one hinge


@dataclass(frozen=True)
class State:
    residual: Vector = field(default_factory=dict)  # end moments
    rotations: Vector = field(default_factory=dict)  # by critical section, sagging
    permanent: Real = ZERO  # the displacement from those rotations
    dissipated: Real = ZERO
    plastic: tuple[Hinge, ...] = ()  # where the moment is at its limit, each with its sense
    is_exact: bool = True


@dataclass(frozen=True)
class Leg:
    """A stretch of the path, along which the same hinges turn."""

    reached: Real
    state: State  # at its end
    formed: tuple[Hinge, ...] = ()  # at its end
    closed: tuple[Hinge, ...] = ()  # at its start
    travelled: tuple[tuple[Hinge, Hinge], ...] = ()  # from and to
    trail: tuple[tuple[float, float], ...] = ()  # places on the way, with the permanent movement


@dataclass(frozen=True)
class Path:
    """The elastic moments are start + amount·rate, as the amount goes from nought to `length`."""

    start: Moments
    rate: Moments
    length: Real = ONE

    @classmethod
    def between(cls, start: Moments, end: Moments) -> Path:
        return cls(start, list(map(poly.subtract, end, start)))

    def at(self, amount: Real) -> list[Poly]:
        return [
            poly.add(m, poly.scale(r, amount)) for m, r in zip(self.start, self.rate, strict=True)
        ]


def with_residual(moments: Moments, residual: Vector) -> list[Poly]:
    return [poly.add(moment, line(residual, index)) for index, moment in enumerate(moments)]


@dataclass(frozen=True, eq=False)
class Specimen:
    """The frame whose history is followed, and the point that is watched."""

    gauge: Gauge

    @property
    def elastic(self) -> Elastic:
        return self.gauge.elastic

    @property
    def structure(self) -> Structure:
        return self.elastic.structure

    @cached_property
    def sections(self) -> Sections:
        return Sections(in_general_position(self.structure), ONE)

    @cached_property
    def capacities(self) -> dict[tuple[int, int], Poly]:
        """By element and sense."""
        return {
            (index, sense): element.capacity(sense).fixed
            for index, element in enumerate(self.structure.elements)
            for sense in ((SAGGING, HOGGING) if element.strength else ())
        }

    @cached_property
    def ends(self) -> list[Hinge]:
        """The hinges that can form at nodes, each in the member that is weaker in its sense."""
        numbers = (k for k, section in enumerate(self.sections.all) if section.node is not None)
        return [self.sections.hinge(k, sense) for k in numbers for sense in (ONE, -ONE)]

    def strength(self, hinge: Hinge) -> Real:
        return poly.value(self.capacities[hinge.element, hinge.sense], hinge.t)

    def is_same(self, a: Hinge, b: Hinge) -> bool:
        """Whether these are one hinge, though it may be passing from one element to the next."""
        if (a.element, a.sense) == (b.element, b.sense) and abs(float(a.t) - float(b.t)) < _NEAR:
            return True
        return (section := self._section_beside(a)) is not None and section == self._section_beside(
            b
        )

    def _section_beside(self, hinge: Hinge) -> tuple[int, int] | None:
        end = round(float(hinge.t))
        if abs(float(hinge.t) - end) >= _NEAR:
            return None
        found = self.sections.find(Hinge(hinge.element, ONE * end, ONE))
        return found and (found[0], found[1] * hinge.sense)

    def missing(self, hinges: Iterable[Hinge], among: Sequence[Hinge]) -> tuple[Hinge, ...]:
        known = {(h.element, float(h.t), h.sense) for h in among}
        moved = (h for h in hinges if (h.element, float(h.t), h.sense) not in known)
        return tuple(h for h in moved if not any(self.is_same(h, other) for other in among))


def in_order(hinges: Iterable[Hinge]) -> tuple[Hinge, ...]:
    return tuple(sorted(hinges, key=lambda hinge: (hinge.element, float(hinge.t))))
