"""For two unknowns: the mechanisms that bound the safe designs near the lightest."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from flint import fmpq

from symlimit.design.least import Demand, Least, demands
from symlimit.optimise.cutting import Relaxation
from symlimit.optimise.program import Infeasible
from symlimit.optimise.search import Optimum

_MOST_TRIALS = 40
_CLOSE = 2e-3  # of the window: a curved side is drawn to within this
_Corner = tuple[complex, Demand | None]  # with what bounds the side that starts there


@dataclass(frozen=True)
class Plane:
    """A point of the plane is first unknown + i·second unknown."""

    reach: float  # of the square window
    corners: list[_Corner]  # of the safe part of the window, anticlockwise

    @classmethod
    def of(cls, least: Least) -> Plane:
        reach = float(f"{2.2 * max(map(float, least.values)):.2g}")
        window: list[_Corner] = [(reach * corner, None) for corner in (0, 1, 1 + 1j, 1j)]
        plane, safe = cls(reach, window), set[complex]()
        for demand, _ in least.shares:
            plane = plane._cut(demand)
        for _ in range(_MOST_TRIALS):
            waiting = [point for point, _ in plane.corners if point not in safe]
            if not waiting:
                break
            broken = plane._broken_at(least, waiting[0])
            safe.add(waiting[0])
            for demand in broken:
                plane = plane._cut(demand)
        return plane

    def _broken_at(self, least: Least, point: complex) -> list[Demand]:
        start = [fmpq(*float(f"{x:.6g}").as_integer_ratio()) for x in (point.real, point.imag)]
        relaxation = Relaxation(
            least.weighing.along_diagonal(start, fmpq(*self.reach.as_integer_ratio()))
        )
        try:
            list(relaxation.rounds(1e-5))
            contact = relaxation.contact(relaxation.exact_vertex())
        except Infeasible:
            return []
        found = demands(least.weighing.hinges(Optimum({}, contact, exact=False)))
        curved = _CLOSE if contact.touches else 1e-5
        return [
            d for d in found if any(d.internal[1:]) and _distance(d, point) < -curved * self.reach
        ]

    def _cut(self, demand: Demand) -> Plane:
        corners: list[_Corner] = []
        for (a, side), (b, _) in pairwise([*self.corners, *self.corners[:1]]):
            here, there = _distance(demand, a), _distance(demand, b)
            corners += [(a, side)] if here >= 0 else []
            if (here >= 0) != (there >= 0):
                corners.append((a + (b - a) * here / (here - there), demand if here >= 0 else side))
        ends = pairwise([*corners, *corners[:1]])
        return Plane(self.reach, [c for c, (b, _) in ends if abs(c[0] - b) > 1e-9 * self.reach])

    @property
    def sides(self) -> list[tuple[Demand, complex, complex]]:
        ends = pairwise([*self.corners, *self.corners[:1]])
        return [(demand, a, b) for (a, demand), (b, _) in ends if demand]


def _distance(demand: Demand, point: complex) -> float:
    """From its line: positive on the safe side."""
    constant, first, second = map(float, demand.internal)
    surplus = constant + first * point.real + second * point.imag - float(demand.external)
    return surplus / abs(complex(first, second))
