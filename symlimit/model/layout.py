"""How the members are joined: runs cut into straight edges between neighbouring nodes.

It is kept in plain tables, since importing networkx takes longer than solving most frames.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple, Protocol

from symlimit.errors import InputError, listed, place
from symlimit.model.geometry import Point, between, floats, inner, inside
from symlimit.model.problem import Problem, Run
from symlimit.model.structure import Amount


class Scaling(Protocol):
    """Turns the values of one problem into pure numbers."""

    problem: Problem

    def points(self) -> dict[str, Point]: ...

    def scale(self) -> tuple[Any, bool]:
        """The units, and whether the unknown is a plastic moment."""

    def load(self, size: Any, lever: int, scale: Any) -> Amount: ...

    def strength(self, value: Any, scale: Any) -> list[Amount]:
        """Its coefficients in powers of the distance along the run."""


class Edge(NamedTuple):
    run: Run
    path: list[str]  # the run's nodes, with those that lie on it unlisted
    step: int  # the place in `path` of this edge's first node

    @property
    def ends(self) -> tuple[str, str]:
        return self.path[self.step], self.path[self.step + 1]

    @property
    def passed(self) -> list[str]:
        """The nodes from the start of the run to the start of this edge."""
        return self.path[: self.step + 1]


@dataclass(frozen=True, eq=False)
class Layout:
    numbers: Scaling
    points: dict[str, Point]
    edges: dict[tuple[str, str], Edge]  # in walking order
    meeting: dict[str, list[Edge]]  # at each node that is part of the frame
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, numbers: Scaling) -> Layout:
        problem, points = numbers.problem, numbers.points()
        strays, warnings = _strays(problem, points)
        edges: dict[tuple[str, str], Edge] = {}
        for run in problem.runs:
            path = _with_strays(run, strays) if strays else run.nodes
            with place(run.where):
                _add_run(edges, run, list(path), points)
        meeting: dict[str, list[Edge]] = {}
        for ends, edge in edges.items():
            for name in ends:
                meeting.setdefault(name, []).append(edge)
        tips = [n for n, own in meeting.items() if len(own) == 1 and n not in problem.supports]
        warnings += (*problem.notes, *_loose_ends(tips, edges, points))
        return cls(numbers, points, edges, meeting, tuple(warnings))

    def neighbours(self, name: str) -> list[str]:
        return [other for edge in self.meeting[name] for other in edge.ends if other != name]

    def through(self, name: str) -> tuple[Edge, Edge] | None:
        """The edge that arrives and the one that leaves, at a node that has just those."""
        if len(own := self.meeting[name]) != 2:
            return None
        arriving, leaving = own if own[0].ends[1] == name else own[::-1]
        return (arriving, leaving) if arriving.ends[1] == name == leaving.ends[0] else None


def _add_run(
    edges: dict[tuple[str, str], Edge], run: Run, path: list[str], points: dict[str, Point]
) -> None:
    for pin in sorted(run.pins.difference(path)) if run.pins else ():
        raise InputError(f"pins: {pin} is not a node of this member")
    for step, (a, b) in enumerate(pairwise(path)):
        if points[a] == points[b]:
            raise InputError(f"the member from {a} to {b} has zero length")
        if other := edges.get((a, b)) or edges.get((b, a)):
            raise InputError(f"{a} and {b} are already joined by {other.run.where}")
        edges[a, b] = Edge(run, path, step)


def _with_strays(run: Run, strays: dict[tuple[str, str], list[str]]) -> Iterator[str]:
    yield run.nodes[0]
    for a, b in pairwise(run.nodes):
        yield from strays.get((a, b), ())
        yield b


class _Segments:
    """Finds the edges that pass through a point, with floats to rule out nearly all of them."""

    def __init__(self, edges: Iterable[tuple[str, str]], points: dict[str, Point]) -> None:
        self.points = points
        self.boxes = []
        for a, b in edges:
            (x0, y0), (x1, y1) = floats(points[a]), floats(points[b])
            pad = 1e-9 * (abs(x0) + abs(y0) + abs(x1) + abs(y1))
            box = min(x0, x1) - pad, max(x0, x1) + pad, min(y0, y1) - pad, max(y0, y1) + pad
            self.boxes.append((*box, a, b))

    def through(self, name: str) -> list[tuple[str, str]]:
        x, y = floats(point := self.points[name])
        return [
            (a, b)
            for left, right, low, high, a, b in self.boxes
            if low <= y <= high
            and left <= x <= right
            and inside(point, self.points[a], self.points[b])
        ]


def _strays(
    problem: Problem, points: dict[str, Point]
) -> tuple[dict[tuple[str, str], list[str]], list[str]]:
    """The nodes that no run lists, in order along the edge that each lies on."""
    joined = {name for run in problem.runs for name in run.nodes}
    unlisted = [name for name in points if name not in joined]
    used = {*problem.supports, *(name for load in problem.loads for name in load.nodes)}
    edges = _Segments((e for run in problem.runs for e in pairwise(run.nodes) if unlisted), points)
    strays, warnings = defaultdict(list), []
    for name in unlisted:
        hosts = edges.through(name)
        if len(hosts) == 1:
            strays[hosts[0]].append(name)
            continue
        where = listed(f"{a}-{b}" for a, b in hosts) if hosts else "no member"
        if name in used:
            raise InputError(
                f"[nodes] {name}: it lies on {where}; list it in the nodes of the member that "
                "it belongs to"
            )
        warnings.append(f"Node {name} lies on {where} and is left out.")
    for (a, _), names in strays.items():
        names.sort(key=lambda name: inner(*[between(points[a], points[name])] * 2))
    return strays, warnings


def _loose_ends(
    tips: list[str], edges: Iterable[tuple[str, str]], points: dict[str, Point]
) -> list[str]:
    """A run that ends on another without sharing a node is not joined to it, which can surprise."""
    segments = _Segments(edges if tips else (), points)
    return [
        f"Node {tip} lies on {a}-{b} but is not joined to it, because that member does not list it."
        for tip in tips
        for a, b in segments.through(tip)
    ]
