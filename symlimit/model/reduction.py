"""From a frame's layout to its structure: numbers for symbols, and elements for edges."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING, TypeAlias

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.roots import nonnegative, touching_points
from symlimit.errors import InputError, place
from symlimit.model.geometry import Point, between, inner, length, same_way
from symlimit.model.layout import Layout
from symlimit.model.parts import DIRECTIONS, X
from symlimit.model.problem import Applied, Problem, Run, lever
from symlimit.model.structure import (
    Amount,
    Element,
    NodalLoad,
    Node,
    Profile,
    SpanLoad,
    Strip,
    Structure,
)

if TYPE_CHECKING:
    import sympy

    from symlimit.model.frame import Frame

_Strengths: TypeAlias = dict[tuple[str, str], tuple[Profile, Profile] | None]  # by edge
_OPPOSITE = {"down": "up", "left": "right", "clockwise": "anticlockwise"}
_OPPOSITE |= {second: first for first, second in _OPPOSITE.items()}


@dataclass(frozen=True)
class _Stretch:
    """A line load, with the nodes that it passes."""

    path: tuple[str, ...]
    direction: str
    projected: bool
    sizes: tuple[Amount, Amount]
    source: Applied


def reduce(frame: Frame, keep: Collection[str] = ()) -> Structure:
    """Neither members nor line loads are merged across the nodes in `keep`."""
    return reduce_layout(frame._layout, keep)


def reduce_problem(problem: Problem, keep: Collection[str] = ()) -> Structure:
    from symlimit.model.scale import Numbers

    return reduce_layout(Layout.of(Numbers(problem)), keep)


def reduce_layout(layout: Layout, keep: Collection[str] = ()) -> Structure:
    return _Reduction(layout, keep).structure()


class _Reduction:
    def __init__(self, layout: Layout, keep: Collection[str]) -> None:
        self.layout, self.keep = layout, keep
        self.numbers, self.points = layout.numbers, layout.points
        self.problem = self.numbers.problem
        self.problem.check_is_one()
        self.scale, self.design = self.numbers.scale()
        self._known: dict[object, tuple[str, list[Amount]]] = {}
        self._strengths: dict[sympy.Expr, Profile] = {}
        self._uniform: dict[tuple[sympy.Expr, sympy.Expr], tuple[Profile, Profile]] = {}

    def structure(self) -> Structure:
        point_loads, stretches = self._loads()
        strengths = {ends: self._strength(*edge) for ends, edge in self.layout.edges.items()}
        busy = {name for name, *_ in point_loads} | {s.path[k] for s in stretches for k in (0, -1)}
        kept = [n for n in self.problem.points if n in self.layout.meeting]
        kept = [n for n in kept if n in busy or n in self.keep or not self._is_plain(n, strengths)]
        number = {name: k for k, name in enumerate(kept)}
        elements = tuple(self._elements(number, strengths))
        by_nodes = {element.nodes: k for k, element in enumerate(elements)}
        return Structure(
            self.problem,
            self.scale,
            self.design,
            tuple(Node(n, self.points[n], self.problem.supports.get(n)) for n in kept),
            elements,
            tuple(NodalLoad(number[n], word, size, by) for n, word, size, by in point_loads),
            tuple(self._span_load(s, number, elements, by_nodes) for s in stretches),
            self.layout.warnings,
        )

    def _step(self, a: str, b: str) -> Point:
        return between(self.points[a], self.points[b])

    def _sizes(self, load: Applied) -> tuple[str, list[Amount]]:
        """With the direction, which is reversed if the load is negative throughout."""
        if (key := (load.direction, load.sizes)) not in self._known:
            with place(f"{load.where}: {load.direction}"):
                sizes = [self.numbers.load(size, lever(load), self.scale) for size in load.sizes]
            direction = load.direction
            if direction in _OPPOSITE and all(part <= 0 for size in sizes for part in size):
                direction, sizes = _OPPOSITE[direction], [size.times(-ONE) for size in sizes]
            self._known[key] = direction, [] if all(size.is_zero for size in sizes) else sizes
        return self._known[key]

    def _loads(self) -> tuple[list[tuple[str, str, Amount, Applied]], list[_Stretch]]:
        point_loads, stretches = [], []
        for load in self.problem.loads:
            direction, sizes = self._sizes(load)
            if len(sizes) == 1:
                point_loads.append((load.nodes[0], direction, sizes[0], load))
            elif sizes:
                path, ends = self._path(load), (sizes[0], sizes[1])
                stretches.append(_Stretch(path, direction, load.projected, ends, load))
        return point_loads, self._joined(stretches)

    def _path(self, load: Applied) -> tuple[str, ...]:
        start, end = load.nodes
        path, way = [start], self._step(start, end)
        while path[-1] != end:
            near = self.layout.neighbours(path[-1])
            ahead = [n for n in near if same_way(self._step(path[-1], n), way)]
            if not ahead:
                raise InputError(
                    f"{load.where}: over: no straight stretch of members runs from {start} to "
                    f"{end}; give each straight stretch its own load"
                )
            path.append(end if end in ahead else ahead[0])
        return tuple(path)

    def _joined(self, stretches: list[_Stretch]) -> list[_Stretch]:
        """Equal uniform loads that follow one another along a line become one."""
        joined: list[_Stretch] = []
        for load in stretches:
            last = joined[-1] if joined else None
            if (
                last
                and last.path[-1] == load.path[0]
                and load.path[0] not in self.keep
                and len(self.layout.meeting[load.path[0]]) == 2
                and load.path[0] not in self.problem.supports
                and (last.direction, last.projected) == (load.direction, load.projected)
                and last.sizes[0] == last.sizes[1] == load.sizes[0] == load.sizes[1]
                and same_way(self._step(*last.path[-2:]), self._step(*load.path[:2]))
            ):
                load = replace(load, path=joined.pop().path + load.path[1:])
            joined.append(load)
        return joined

    def _strength(self, run: Run, path: list[str], index: int) -> tuple[Profile, Profile] | None:
        """The strength of an edge, in terms of the distance from the edge's start."""
        if run.strength is None:
            return None
        if (uniform := self._uniform.get(run.strength)) is not None:
            return uniform
        with place(f"{run.where}: Mp"):
            sagging = self._profile(run.strength[0], path, index)
            if run.strength[1] is run.strength[0]:
                if sagging.degree <= 0:
                    self._uniform[run.strength] = sagging, sagging
                return sagging, sagging
            return sagging, self._profile(run.strength[1], path, index)

    def _profile(self, value: sympy.Expr, path: list[str], index: int) -> Profile:
        if value not in self._strengths:
            terms = self.numbers.strength(value, self.scale)
            self._strengths[value] = Profile(*map(poly.make, zip(*terms, strict=True)))
            if self._strengths[value].degree <= 0:
                _check_positive(self._strengths[value], f"{value} is not")
        profile = self._strengths[value]
        if profile.degree <= 0:
            return profile
        a, b = path[index : index + 2]
        profile, own = _shifted(profile, self._distance(path, index), ONE), length(self._step(a, b))
        _check_positive(_shifted(profile, ZERO, own), f"it reaches zero between {a} and {b}")
        return profile

    def _distance(self, path: list[str], index: int) -> Real:
        return sum((length(self._step(a, b)) for a, b in pairwise(path[: index + 1])), ZERO)

    def _is_plain(self, name: str, strengths: _Strengths) -> bool:
        """Whether a member runs straight through this node, and nothing changes there."""
        if not (through := self.layout.through(name)) or name in self.problem.supports:
            return False
        first, second = (edge.run for edge in through)
        if name in first.pins or name in second.pins or first.section is not second.section:
            return False
        a, b = through[0].ends[0], through[1].ends[1]
        if not same_way(self._step(a, name), self._step(name, b)):
            return False
        earlier, later = strengths[a, name], strengths[name, b]
        if earlier and any(p.degree > 0 for p in earlier):
            return tuple(_shifted(p, length(self._step(a, name)), ONE) for p in earlier) == later
        return earlier == later

    def _elements(
        self,
        number: dict[str, int],
        strengths: _Strengths,
    ) -> Iterator[Element]:
        for (a, b), edge in self.layout.edges.items():
            if a not in number:
                continue
            path, last = [a, b], edge
            while path[-1] not in number and (through := self.layout.through(path[-1])):
                last = through[1]
                path.append(last.ends[1])
            step, strength = self._step(a, path[-1]), strengths[a, b]
            if varies := strength and (strength[0].degree > 0 or strength[1].degree > 0):
                sagging, hogging = (_shifted(p, ZERO, length(step)) for p in strength)
                strength = sagging, hogging
            pinned = a in edge.run.pins, path[-1] in last.run.pins
            marks = tuple([(n, _share(self._step(a, n), step)) for n in path[1:-1]])
            ends, run = (number[a], number[path[-1]]), edge.run
            start = self._distance(edge.path, edge.step) if varies else ZERO
            yield Element(ends, step, pinned, strength, marks, run, start)

    def _span_load(
        self,
        load: _Stretch,
        number: dict[str, int],
        elements: tuple[Element, ...],
        by_nodes: dict[tuple[int, int], int],
    ) -> SpanLoad:
        first, last = load.sizes
        whole = Profile(*(poly.make((a, b - a)) for a, b in zip(first, last, strict=True)))
        way, strips = self._step(load.path[0], load.path[-1]), []
        for a, b in pairwise(n for n in load.path if n in number):
            forwards = (number[a], number[b]) in by_nodes
            ends = (a, b) if forwards else (b, a)
            index = by_nodes[number[ends[0]], number[ends[1]]]
            start, end = (_share(self._step(load.path[0], n), way) for n in ends)
            force = _unit_force(load, self._step(a, b), elements[index])
            strips.append(Strip(index, _shifted(whole, start, end - start), force))
        nodes = number[load.path[0]], number[load.path[-1]]
        return SpanLoad(
            load.direction, load.projected, nodes, load.sizes, tuple(strips), load.source
        )


def _unit_force(load: _Stretch, step: Point, element: Element) -> Point:
    if load.direction == "normal":
        return step[1], -step[0]
    axis, sign = DIRECTIONS[load.direction]
    size = sign * (abs(step[1 - axis]) if load.projected else element.length)
    return (size, ZERO) if axis == X else (ZERO, size)


def _share(part: Point, whole: Point) -> Real:
    return inner(part, whole) / inner(whole, whole)


def _shifted(profile: Profile, start: Real, span: Real) -> Profile:
    return Profile(*(poly.shifted(part, start, span) for part in profile))


def _check_positive(strength: Profile, otherwise: str) -> None:
    """In design, the multiplier of the unknown must be positive, and the rest not negative."""
    main, rest = (strength.growing, strength.fixed) if strength.growing else (strength.fixed, ())
    ends = poly.value(main, ZERO), poly.value(main, ONE)
    if not (nonnegative(main) and nonnegative(rest) and all(ends)) or touching_points(main):
        raise InputError(f"a plastic moment must be positive, and {otherwise}")
