"""The frame as an engineer reads it: straight spans between joints, and cantilevers off them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from symlimit.algebra.poly import MINUS_ONE, ONE, Real
from symlimit.algebra.sparse import Elimination, Vector
from symlimit.model.geometry import Point, between, same_way
from symlimit.model.parts import X, Y
from symlimit.model.structure import Structure

_HELD = -1
_MANY = 200  # spans


class Span(NamedTuple):
    nodes: tuple[int, ...]
    elements: tuple[int, ...]
    step: Point

    @property
    def is_steep(self) -> bool:
        dx, dy = self.step
        return bool(abs(dy) > abs(dx)) if dx and dy else not dx


class Skeleton:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self._core = [[e for e, _ in ends] for ends in structure.ends]
        self.cantilevers = self._prune()
        self.spans = list(self._spans())

    def _other(self, index: int, node: int) -> int:
        return sum(self.structure.elements[index].nodes) - node

    def _prune(self) -> set[int]:
        """Take off, tip first, the elements that hang from the rest."""
        nodes, pruned = self.structure.nodes, set()
        tips = list(range(len(nodes)))
        while tips:
            tip = tips.pop()
            if len(self._core[tip]) == 1 and not nodes[tip].support:
                pruned.add(index := self._core[tip].pop())
                tips.append(root := self._other(index, tip))
                self._core[root].remove(index)
        return pruned

    def _runs_through(self, node: int) -> bool:
        nodes, core = self.structure.nodes, self._core[node]
        if len(core) != 2 or nodes[node].support:
            return False
        a, b = nodes[self._other(core[0], node)].point, nodes[self._other(core[1], node)].point
        return same_way(between(a, nodes[node].point), between(nodes[node].point, b))

    def _spans(self) -> Iterator[Span]:
        seen = set(self.cantilevers)
        for index, element in enumerate(self.structure.elements):
            if index in seen:
                continue
            nodes, elements = list(element.nodes), [index]
            for _ in range(2):  # grow one way, turn round, grow the other, and turn back
                while self._runs_through(nodes[-1]):
                    elements.append(sum(self._core[nodes[-1]]) - elements[-1])
                    nodes.append(self._other(elements[-1], nodes[-1]))
                nodes.reverse()
                elements.reverse()
            seen.update(elements)
            yield self._span(nodes, elements)

    def _span(self, nodes: Sequence[int], elements: Sequence[int]) -> Span:
        first, last = self.structure.nodes[nodes[0]], self.structure.nodes[nodes[-1]]
        return Span(tuple(nodes), tuple(elements), between(first.point, last.point))

    def flexible_parts(self, span: Span) -> Iterator[Span]:
        """The stretches of a span between its rigid members."""
        rigid = [k for k, e in enumerate(span.elements) if not self.structure.elements[e].strength]
        for before, stop in pairwise([-1, *rigid, len(span.elements)]):
            if stop > before + 1:
                yield self._span(
                    span.nodes[before + 1 : stop + 1], span.elements[before + 1 : stop]
                )

    def ridges(self) -> list[tuple[int, int]]:
        """Pairs of spans that rise from either side to an unsupported apex."""
        falls = defaultdict(list)
        for k, span in enumerate(self.spans):
            if all(span.step):
                falls[span.nodes[0]].append((k, span.step))
                falls[span.nodes[-1]].append((k, (-span.step[0], -span.step[1])))
        return [
            (pair[0][0], pair[1][0])
            for node, pair in falls.items()
            if len(pair) == len(self._core[node]) == 2
            and not self.structure.nodes[node].support
            and pair[0][1][0] * pair[1][1][0] < 0
            and all(step[1] < 0 for _, step in pair)
        ]

    def sways(self, still: set[int]) -> list[Vector]:
        """Chord rotations by span, one vector for each way in which the joints can translate.

        The spans in `still` do not turn. Columns are left free, so that each vector turns one
        storey and no other.
        """
        count, movement = len(self.spans), self._movements(still)
        rows = []
        for k, (nodes, _, (dx, dy)) in enumerate(self.spans):
            for axis, lever in ((X, dy), (Y, dx and -dx)):
                row: dict[int, Real] = {k: lever} if lever and k not in still else {}
                first, last = movement[2 * nodes[0] + axis], movement[2 * nodes[-1] + axis]
                for key, side in ((first, MINUS_ONE), (last, ONE)) if first != last else ():
                    if key != _HELD:
                        row[count + key] = side
                if row:
                    rows.append(row)
        columns = sorted({key for row in rows for key in row})
        system = Elimination(rows, columns, lambda k: k < count and 1 + self.spans[k].is_steep)
        free = sorted((k for k in system.free if k < count), key=self._height)
        return [system.direction(k, stage=1) for k in free]

    def _movements(self, still: set[int]) -> list[int]:
        """By 2·node + axis, a label that equal movements share, as those along one floor do."""
        nodes = self.structure.nodes
        labels = [*range(2 * len(nodes)), _HELD]  # so that labels[_HELD] is _HELD

        def root(key: int) -> int:
            while (parent := labels[key]) != key:
                labels[key] = key = labels[parent]
            return key

        for k, node in enumerate(nodes):
            for axis in (X, Y) if node.support else ():
                if node.holds[axis]:
                    labels[2 * k + axis] = _HELD
        # Elimination finds the same, and in a skew frame slightly simpler sways, but takes longer.
        for k, (ends, _, step) in enumerate(self.spans if len(self.spans) > _MANY else ()):
            for axis in (X, Y):
                if k in still or not step[1 - axis]:
                    first, last = root(2 * ends[0] + axis), root(2 * ends[-1] + axis)
                    labels[max(first, last)] = min(first, last)
        return list(map(root, range(2 * len(nodes))))

    def _height(self, k: int) -> tuple[float, float]:
        """Upwards by the top of the span, and then from the right."""
        points = [self.structure.nodes[self.spans[k].nodes[end]].point for end in (0, -1)]
        return max(float(y) for _, y in points), -float(points[0][0])
