"""The reserve of strength along every member in floats, and the places where it is least."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import polynomial

from symlimit.algebra.poly import ONE, Poly
from symlimit.elastoplastic.arithmetic import Array, rational
from symlimit.elastoplastic.state import Path, Specimen
from symlimit.model.critical import Hinge

_PLASTIC = 1e-8  # a reserve below this share of the strength is nil
_EDGE = 1e-7  # a peak this near an end is at the end


@dataclass(frozen=True)
class Sites:
    """Places at which hinges stand."""

    rows: Array  # of the table of reserves
    elements: Array
    senses: Array
    places: Array
    inside: Array  # whether each is free to travel

    def only(self, chosen: list[int]) -> Sites:
        return Sites(*(column[chosen] for column in vars(self).values()))

    def hinges(self) -> tuple[Hinge, ...]:
        return tuple(
            Hinge(int(element), rational(t), ONE * int(sense))
            for element, t, sense in zip(self.elements, self.places, self.senses, strict=True)
        )


def _values(table: Array, places: Array) -> Array:
    """Of each row, as a polynomial, at its own place."""
    total = np.zeros(len(table))
    for column in table.T[::-1]:
        total = total * places + column
    return total


def _slopes(table: Array) -> Array:
    return table[:, 1:] * np.arange(1, table.shape[1])


class Reserves:
    """One row of coefficients for each element and sense, as a share of the path is done."""

    def __init__(self, specimen: Specimen, path: Path) -> None:
        capacities = specimen.capacities
        self._row = {key: row for row, key in enumerate(capacities)}
        self.elements, self.senses = np.array(list(capacities)).T
        width = max(3, *map(len, (*capacities.values(), *path.start, *path.rate)))

        def table(curves: Iterable[Poly]) -> Array:
            return np.array([[*map(float, p), *[0.0] * (width - len(p))] for p in curves])

        strengths = table(capacities.values())
        self.unit = float(np.median(strengths[:, 0]))
        self._strengths = strengths / self.unit
        self._sizes = self._strengths[:, 0]
        signs = self.senses[:, None] / self.unit
        self._start = self._strengths - table(path.start)[self.elements] * signs
        self._rate = table(path.rate)[self.elements] * signs * float(path.length)
        self.pace = float(np.max(np.abs(self._rate)))
        self._ends = self._sites(
            [(self._row[h.element, h.sense], float(h.t)) for h in specimen.ends]
        )
        self._curved = np.flatnonzero([bool(specimen.sections.inside(k)) for k in self.elements])
        self._specimen = specimen

    def _sites(self, found: list[tuple[int, float]]) -> Sites:
        rows = np.array([row for row, _ in found], dtype=int)
        places = np.array([t for _, t in found], dtype=float)
        return Sites(rows, self.elements[rows], self.senses[rows], places, places % 1 > 0)

    def _table(self, rows: Array, done: float, residual: Array) -> Array:
        table = self._start[rows] - done * self._rate[rows]
        first, last = (
            residual[3 * self.elements[rows] + end] * self.senses[rows] for end in (0, 1)
        )
        table[:, 0] -= first
        table[:, 1] -= last - first
        return table

    def _shares(self, sites: Sites, done: float, residual: Array) -> Array:
        reserves = _values(self._table(sites.rows, done, residual), sites.places)
        return reserves / self._sizes[sites.rows]

    def rates(self, sites: Sites) -> Array:
        """How fast the elastic moments use up the reserve."""
        return _values(self._rate[sites.rows], sites.places)

    def strengths(self, sites: Sites) -> Array:
        return _values(self._strengths[sites.rows], sites.places)

    def are_plastic(self, sites: Sites, done: float, residual: Array) -> Array:
        return self._shares(sites, done, residual) < _PLASTIC

    def tracked(self, sites: Sites, done: float, residual: Array) -> Sites:
        """With each hinge inside a member moved to the least reserve nearby."""
        slopes, places = _slopes(self._table(sites.rows, done, residual)), sites.places.copy()
        for k in np.flatnonzero(sites.inside):
            places[k] = _lowest_near(slopes[k].tolist(), places[k])
        return replace(sites, places=places)

    def _dips(self, done: float, residual: Array) -> Sites:
        """Every place inside a member where the reserve has a minimum."""
        found = []
        slopes = _slopes(self._table(self._curved, done, residual))
        for row, slope in zip(self._curved.tolist(), slopes.tolist(), strict=True):
            found += [(row, t) for t in _rising_roots(slope) if _EDGE < t < 1 - _EDGE]
        return self._sites(found)

    def least(self, done: float, residual: Array) -> Array:
        """As shares of the strength: the reserve at each end, and the least in each curved row."""
        table, dips = self._table(self._curved, done, residual), self._dips(done, residual)
        lowest = np.minimum(table[:, 0], table.sum(axis=1)) / self._sizes[self._curved]
        rows = np.searchsorted(self._curved, dips.rows)
        np.minimum.at(lowest, rows, self._shares(dips, done, residual))
        return np.concatenate((self._shares(self._ends, done, residual), lowest))

    def plastic(self, done: float, residual: Array) -> Sites:
        """The hinges. One that has just left a node is no longer at that node as well."""
        ends, dips = (
            sites.only(np.flatnonzero(self.are_plastic(sites, done, residual)).tolist())
            for sites in (self._ends, self._dips(done, residual))
        )
        hinges = [*self._specimen.missing(ends.hinges(), dips.hinges()), *dips.hinges()]
        return self._sites(sorted((self._row[h.element, h.sense], float(h.t)) for h in hinges))


def _lowest_near(slope: list[float], start: float) -> float:
    """The nearest minimum of the curve with this slope; an end, if it has run off the element."""
    minima = (min(max(t, 0), 1) for t in _rising_roots(slope) if abs(t - 0.5) < 1)
    found = min(minima, key=lambda t: abs(t - start), default=None)
    return float(polynomial.polyval(start, slope) < 0) if found is None else found


def _rising_roots(p: list[float]) -> list[float]:
    """Where p passes from negative to positive."""
    size = max(map(abs, p))
    while len(p) > 1 and abs(p[-1]) <= 1e-13 * size:
        p = p[:-1]
    if len(p) < 3:
        return [-p[0] / p[1]] if len(p) == 2 and p[1] > 0 else []
    if len(p) == 3:
        if (gap := p[1] ** 2 - 4 * p[0] * p[2]) <= 0:
            return []
        root = gap**0.5  # of two ways to write the same number, the one that does not cancel
        return [-2 * p[0] / (p[1] + root) if p[1] > 0 else (root - p[1]) / (2 * p[2])]
    roots = (float(z.real) for z in polynomial.polyroots(p) if not z.imag)
    return [t for t in roots if polynomial.polyval(t, polynomial.polyder(p)) > 0]
