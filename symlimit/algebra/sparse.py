"""Exact sparse linear algebra: one Gaussian elimination, and all that can be read from it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from heapq import heapify, heappop, heappush
from itertools import chain
from random import Random
from typing import TypeAlias

from flint import fmpq

from symlimit.algebra.number import is_variable
from symlimit.algebra.poly import MINUS_ONE, ONE, ZERO, Real
from symlimit.algebra.terms import size

Vector: TypeAlias = dict[int, Real]  # entries that are left out are zero
_MANY = 300  # columns


def without_zeros(row: Mapping[int, Real]) -> Mapping[int, Real]:
    return row if all(row.values()) else {key: entry for key, entry in row.items() if entry}


def add_multiple(target: Vector, source: Mapping[int, Real], factor: Real) -> None:
    for key, entry in source.items():
        term = entry if factor is ONE else factor * entry
        if total := target[key] + term if key in target else term:
            target[key] = total
        else:
            target.pop(key, None)


def combine(*parts: tuple[Real, Mapping[int, Real]]) -> Vector:
    """The sum of factor × vector."""
    total: Vector = {}
    for factor, vector in parts:
        add_multiple(total, vector, factor)
    return total


def dot(row: Mapping[int, Real], values: Mapping[int, Real]) -> Real:
    total = None
    for key in row:
        if key in values:
            entry, value = row[key], values[key]
            if entry is MINUS_ONE:
                total = -value if total is None else total - value
            else:
                term = value if entry is ONE else entry if value is ONE else entry * value
                total = term if total is None else total + term
    return ZERO if total is None else total


def balancing(total: Real, entry: Real) -> Real:
    """The x for which total + entry·x = 0."""
    return total if entry is MINUS_ONE else -total if entry is ONE else -total / entry


def take_out(rest: Vector, row: Mapping[int, Real], column: int) -> Real:
    """Subtract the multiple of `row` that clears `column`, and return that multiple."""
    less = balancing(rest.pop(column), row[column])
    weight = -less
    for key, entry in row.items():
        if key != column:
            term = less if entry is ONE else weight if entry is MINUS_ONE else less * entry
            rest[key] = rest[key] + term if key in rest else term
    return weight


def generic() -> Iterator[Real]:
    """Numbers that meet no linear condition, but for a chance of one in 10¹⁸."""
    generator = Random(0)
    while True:
        yield fmpq(generator.getrandbits(60) + 1)


def awkwardness(entry: Real) -> int:
    """Dividing by a rational keeps every other entry as simple as it was."""
    return 0 if type(entry) is fmpq else size(entry) + 1000 * is_variable(entry)


class Elimination:
    """Rows reduced to echelon form, with pivots chosen to keep them sparse.

    Only `columns` are pivoted on: those of a lower `stage` first, so that the columns of the
    highest stages are the ones left free. Other keys in a row are carried along as data.
    """

    def __init__(
        self,
        rows: Sequence[Mapping[int, Real]],
        columns: Iterable[int],
        stage: Callable[[int], int] = lambda column: 0,
    ) -> None:
        self.rows = [dict(without_zeros(row)) for row in rows]
        self.pivots: list[tuple[int, int]] = []  # (row, column), in the order of elimination
        self.free: list[int] = []
        self._stage = stage
        self._steps: list[tuple[int, int, Real]] = []  # target row += factor × source row
        holders = self._holders = defaultdict[int, set[int]](set)
        for index, row in enumerate(self.rows):
            for key in row:
                holders[key].add(index)
        stages: dict[int, list[int]] = defaultdict(list)
        for column in columns:
            stages[stage(column)].append(column)
        for level in sorted(stages):
            own = stages[level]
            self._eliminate(self._sweep(own) if len(own) > _MANY else own)
        self._holders.clear()  # the largest part, and of no more use
        used = {index for index, _ in self.pivots}
        self.spare = [index for index in range(len(rows)) if index not in used]

    def _sweep(self, columns: list[int]) -> list[int]:
        """Eliminate the columns in one row or two, and return the others.

        These make no fill in any order, so they need no queue, which costs more than they do.
        """
        rows, holders = self.rows, self._holders
        while True:
            others = []
            for column in columns:
                if not 0 < len(own := holders[column]) < 3:
                    others.append(column)
                    continue
                if len(own) == 1:
                    index = own.pop()
                else:
                    self._clear(index := self._best_row(column), column)
                self.pivots.append((index, column))
                for key in rows[index]:
                    holders[key].discard(index)
            if len(others) >= 0.9 * len(columns):
                return others
            columns = others

    def _eliminate(self, columns: list[int]) -> None:
        """The column with the fewest holders goes next.

        The queue holds count × len(columns) + rank, since whole numbers sort faster than pairs.
        """
        rows, holders, order = self.rows, self._holders, sorted(set(columns))
        waiting, width = {column: rank for rank, column in enumerate(order)}, len(order)
        singles = [index for index, row in enumerate(rows) if len(row) == 1]
        queue = [len(holders[column]) * width + rank for column, rank in waiting.items()]
        heapify(queue)
        while waiting:
            # A row with one entry makes no fill, and neither does a column with one.
            if singles:
                index = singles.pop()
                column = next(iter(rows[index]), -1)
                if column not in waiting or index not in holders[column]:
                    continue
            else:
                held, rank = divmod(heappop(queue), width)
                if (column := order[rank]) not in waiting or held != len(holders[column]):
                    continue
                if not held:
                    del waiting[column]
                    self.free.append(column)
                    continue
                index = self._best_row(column) if held > 1 else next(iter(holders[column]))
            del waiting[column]
            self.pivots.append((index, column))
            if len(holders[column]) > 1:
                singles += self._clear(index, column)
            for key in rows[index]:
                (others := holders[key]).discard(index)
                if key in waiting:
                    heappush(queue, len(others) * width + waiting[key])

    def _best_row(self, column: int) -> int:
        rows, holders = self.rows, self._holders[column]
        if len(holders) == 2:
            i, j = holders
            if type(rows[i][column]) is type(rows[j][column]) is fmpq:
                return i if (len(rows[i]), i) < (len(rows[j]), j) else j
        return min([(awkwardness(rows[i][column]), len(rows[i]), i) for i in holders])[-1]

    def _clear(self, index: int, column: int) -> list[int]:
        """Clear `column` from the other rows, and return those left with one entry."""
        source, holders, singles = self.rows[index], self._holders, list[int]()
        targets = holders.pop(column)
        targets.discard(index)
        others = [(key, entry) for key, entry in source.items() if key != column]
        inverse = balancing(ONE, source[column])
        for target in targets:
            row = self.rows[target]
            factor = row.pop(column) * inverse
            self._steps.append((target, index, factor))
            for key, entry in others:
                if key not in row:
                    row[key] = factor * entry
                    holders[key].add(target)
                elif total := row[key] + factor * entry:
                    row[key] = total
                else:
                    del row[key]
                    holders[key].discard(target)
            if len(row) == 1:
                singles.append(target)
        return singles

    def solve(
        self, right: Mapping[int, Real] | None = None, given: Mapping[int, Real] | None = None
    ) -> Vector | None:
        """The x with rowᵢ·x = rightᵢ, taking free and data columns from `given`; None if none."""
        rest, x = dict(right or {}), dict(given or {})
        for target, source, factor in self._steps if rest else ():
            if source in rest:
                rest[target] = rest.get(target, ZERO) + factor * rest[source]
        if any(rest.get(index, ZERO) - dot(self.rows[index], x) for index in self.spare):
            return None
        for index, column in reversed(self.pivots):
            row = self.rows[index]
            if total := dot(row, x) - rest[index] if index in rest else dot(row, x):
                x[column] = balancing(total, row[column])
        return x

    def weights(self, target: Mapping[int, Real]) -> Vector:
        """The y with Σ yᵢ·rowᵢ = target in every pivot column."""
        rest, y = dict(target), {}
        for index, column in self.pivots:
            if rest.get(column):
                y[index] = take_out(rest, self.rows[index], column)
        return self._of_original_rows(y)

    def origin(self, index: int) -> Vector:
        """The weights of the original rows that add up to reduced row `index`."""
        return self._of_original_rows({index: ONE})

    def _of_original_rows(self, y: Vector) -> Vector:
        for target, source, factor in reversed(self._steps):
            if target in y:
                term = y[target] if factor is ONE else factor * y[target]
                y[source] = y[source] + term if source in y else term
        return {index: weight for index, weight in y.items() if weight}

    @cached_property
    def _users(self) -> dict[int, list[int]]:
        """For each column, the places in `pivots` of the rows that depend on it."""
        users = defaultdict(list)
        for place, (index, column) in enumerate(self.pivots):
            for key in self.rows[index]:
                if key != column:
                    users[key].append(place)
        return users

    def direction(self, column: int, stage: int | None = None) -> Vector:
        """How the pivot columns change when one free or data column grows by 1.

        With `stage`, only the columns of that stage and higher ones.
        """
        x = {column: ONE}
        queue = [-place for place in self._users[column]]
        heapify(queue)
        seen = set(queue)
        while queue:
            index, pivot = self.pivots[-heappop(queue)]
            if stage is not None and self._stage(pivot) < stage:
                break
            if total := dot(self.rows[index], x):
                x[pivot] = balancing(total, self.rows[index][pivot])
                for place in self._users[pivot]:
                    if -place not in seen:
                        seen.add(-place)
                        heappush(queue, -place)
        return x

    def nullspace(self) -> Iterator[Vector]:
        return map(self.direction, self.free)


class Span:
    """Vectors added one at a time, keeping only those that are independent of the earlier."""

    def __init__(self) -> None:
        self._reduced: dict[int, tuple[int, Vector]] = {}  # pivot → (order, vector)

    def __len__(self) -> int:
        return len(self._reduced)

    def add(self, vector: Mapping[int, Real]) -> bool:
        rest = {key: entry for key, entry in vector.items() if entry}
        while shared := [key for key in rest if key in self._reduced]:
            key = min(shared, key=lambda k: self._reduced[k][0])
            row = self._reduced[key][1]
            add_multiple(rest, row, -rest[key] / row[key])
        if rest:
            pivot = min(rest, key=lambda k: awkwardness(rest[k]))
            self._reduced[pivot] = len(self._reduced), rest
        return bool(rest)


def independent(vectors: Sequence[Vector]) -> list[int]:
    """The places of those that are independent of the earlier ones. No entry may be zero."""
    doubtful = list(range(len(vectors)))
    for _ in range(3):  # a vector with an entry of its own is in no relation with the others
        holders = Counter(chain.from_iterable(vectors[k] for k in doubtful))
        doubtful = [k for k in doubtful if 1 not in map(holders.__getitem__, vectors[k])]
    span = Span()
    dependent = {k for k in doubtful if not span.add(vectors[k])}
    return [k for k in range(len(vectors)) if k not in dependent]
