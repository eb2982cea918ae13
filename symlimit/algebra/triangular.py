"""Sparse systems that are mostly triangular, as those of frames are."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from heapq import heapify, heappop, heappush

from symlimit.algebra.poly import Real
from symlimit.algebra.sparse import Elimination, Vector, add_multiple, balancing, dot, take_out


class Triangular:
    """What `Elimination` finds, several times sooner, where any choice of pivots will do.

    A row with one unknown is solved first, and a column in one row is solved last. Taking those
    away uncovers more, and costs no arithmetic. Only the core that is left is eliminated. The
    rows are not copied, so they must not change, and no entry may be zero.
    """

    def __init__(self, rows: Sequence[Mapping[int, Real]], columns: Iterable[int]) -> None:
        self.rows = rows
        holders: dict[int, list[int]] = {column: [] for column in columns}
        unknowns = []
        for index, row in enumerate(rows):
            count = 0
            for key in row:
                if key in holders:
                    holders[key].append(index)
                    count += 1
            unknowns.append(count)
        self._first = self._take_lone_rows(holders, unknowns)
        used = {index for index, _ in self._first}
        self._checks = [i for i, count in enumerate(unknowns) if not count and i not in used]
        self._holders = dict(holders)
        self._last = self._take_lone_columns(holders, unknowns)
        self._middle = [index for index, count in enumerate(unknowns) if count]
        core = [{k: a for k, a in self.rows[i].items() if k in holders} for i in self._middle]
        held = set[int]().union(*core)
        self._core = Elimination(core, held)
        self.free = sorted([*self._core.free, *(holders.keys() - held)])

    def _take_lone_rows(
        self, holders: dict[int, list[int]], unknowns: list[int]
    ) -> list[tuple[int, int]]:
        pivots, waiting = [], [index for index, count in enumerate(unknowns) if count == 1]
        for index in waiting:
            if unknowns[index]:
                for column in self.rows[index]:
                    if column in holders:
                        break
                pivots.append((index, column))
                for other in holders.pop(column):
                    unknowns[other] -= 1
                    if unknowns[other] == 1:
                        waiting.append(other)
        return pivots

    def _take_lone_columns(
        self, holders: dict[int, list[int]], unknowns: list[int]
    ) -> list[tuple[int, int]]:
        counts = {column: len(own) for column, own in holders.items()}
        pivots, waiting = [], [column for column, count in counts.items() if count == 1]
        for column in waiting:
            if counts[column]:
                for index in holders.pop(column):
                    if unknowns[index]:
                        break
                pivots.append((index, column))
                unknowns[index] = 0
                for key in self.rows[index]:
                    if key in holders:
                        counts[key] -= 1
                        if counts[key] == 1:
                            waiting.append(key)
        return pivots

    @property
    def spare(self) -> list[int]:
        """The rows that depend on the others."""
        return self._checks + [self._middle[place] for place in self._core.spare]

    @property
    def is_regular(self) -> bool:
        """Whether every right-hand side has just one solution."""
        return not (self.free or self.spare)

    def solve(
        self, right: Mapping[int, Real] | None = None, given: Mapping[int, Real] | None = None
    ) -> Vector | None:
        """The x with rowᵢ·x = rightᵢ, taking free and data columns from `given`; None if none."""
        right, x = right or {}, dict(given or {})
        self._substitute(self._first, right, x)
        if self._residuals(self._checks, right, x):
            return None
        free = {column: x.pop(column) for column in self._core.free if column in x}
        core = self._core.solve(self._residuals(self._middle, right, x), free)
        if core is None:
            return None
        x |= core
        self._substitute(reversed(self._last), right, x)
        return x

    def _substitute(
        self, pivots: Iterable[tuple[int, int]], right: Mapping[int, Real], x: Vector
    ) -> None:
        rows = self.rows
        for index, column in pivots:
            row = rows[index]
            if total := dot(row, x) - right[index] if index in right else dot(row, x):
                x[column] = balancing(total, row[column])

    def _residuals(self, indices: list[int], right: Mapping[int, Real], x: Vector) -> Vector:
        """Those that are not zero, by their place in `indices`."""
        rows, found = self.rows, {}
        for place, index in enumerate(indices):
            total = dot(rows[index], x)
            if rest := right[index] - total if index in right else total and -total:
                found[place] = rest
        return found

    def weights(self, target: Mapping[int, Real]) -> Vector:
        """The y with Σ yᵢ·rowᵢ = target in every pivot column."""
        rest = dict(target)
        y = self._weigh(self._last, rest)
        for place, weight in self._core.weights(rest).items():
            y[self._middle[place]] = weight
            if place in self._early:
                add_multiple(rest, self._early[place], -weight)
        return y | self._weigh(reversed(self._first), rest)

    @cached_property
    def _early(self) -> dict[int, Vector]:
        """By their place, the entries that rows of the core have in the columns solved first."""
        columns = {column for _, column in self._first}
        return {
            place: {key: entry for key, entry in row.items() if key in columns}
            for place, index in enumerate(self._middle)
            if not columns.isdisjoint(row := self.rows[index])
        }

    def _weigh(self, pivots: Iterable[tuple[int, int]], rest: Vector) -> Vector:
        y = {}
        for index, column in pivots:
            if rest.get(column):
                y[index] = take_out(rest, self.rows[index], column)
        return y

    @cached_property
    def _places(self) -> dict[int, int]:
        """Of the rows that are solved last; the least comes first."""
        return {index: -place for place, (index, _) in enumerate(self._last)}

    def nullspace(self) -> Iterator[Vector]:
        return (self._completed(self._core.direction(column)) for column in self.free)

    def _completed(self, x: Vector) -> Vector:
        """With the columns that are solved last. Only the rows that x reaches are visited."""
        places = self._places
        seen = {places[i] for key in x for i in self._holders[key] if i in places}
        heapify(queue := list(seen))
        while queue:
            index, column = self._last[-heappop(queue)]
            if total := dot(self.rows[index], x):
                x[column] = balancing(total, self.rows[index][column])
                for other in self._holders[column]:
                    if (place := places[other]) not in seen:
                        seen.add(place)
                        heappush(queue, place)
        return x
