"""The frame as a networkx graph: runs cut into straight edges between neighbouring nodes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

import networkx as nx
import sympy

from symlimit.errors import InputError, listed, place
from symlimit.model.entries import SENSES, Applied, Run, pair
from symlimit.model.geometry import Point, between, floats, inner, inside
from symlimit.model.parts import LineLoad, Member, PointLoad, Value
from symlimit.model.problem import Problem
from symlimit.model.scale import DISTANCE, Numbers
from symlimit.model.values import Reader


def build_graph(problem: Problem) -> nx.DiGraph:
    """Nodes have `point` and `support`; edges have their `run`, its `path` and their `index`."""
    numbers = Numbers(problem)
    points = numbers.points()
    strays, warnings = _strays(problem, points)
    warnings += problem.notes
    graph = nx.DiGraph(numbers=numbers, warnings=warnings)
    for run in problem.runs:
        with place(run.where):
            _add_run(graph, run, list(_with_strays(run, strays)), points)
    for name, data in graph.nodes(data=True):
        data.update(point=points[name], support=problem.supports.get(name))
    warnings += _loose_ends(graph, points)
    return graph


def _add_run(graph: nx.DiGraph, run: Run, path: list[str], points: dict[str, Point]) -> None:
    for pin in sorted(run.pins - set(path)):
        raise InputError(f"pins: {pin} is not a node of this member")
    for index, (a, b) in enumerate(pairwise(path)):
        if points[a] == points[b]:
            raise InputError(f"the member from {a} to {b} has zero length")
        if other := graph.get_edge_data(a, b) or graph.get_edge_data(b, a):
            raise InputError(f"{a} and {b} are already joined by {other['run'].where}")
        graph.add_edge(a, b, run=run, path=path, index=index)


def _with_strays(run: Run, strays: dict[tuple[str, str], list[str]]) -> Iterator[str]:
    yield run.nodes[0]
    for a, b in pairwise(run.nodes):
        yield from strays.get((a, b), ())
        yield b


class _Edges:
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
    edges = _Edges((e for run in problem.runs for e in pairwise(run.nodes) if unlisted), points)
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


def _loose_ends(graph: nx.DiGraph, points: dict[str, Point]) -> list[str]:
    """A run that ends on another without sharing a node is not joined to it, which can surprise."""
    tips = [n for n, degree in graph.degree if degree == 1 and not graph.nodes[n]["support"]]
    edges = _Edges(graph.edges if tips else (), points)
    return [
        f"Node {tip} lies on {a}-{b} but is not joined to it, because that member does not list it."
        for tip in tips
        for a, b in edges.through(tip)
    ]


def in_symbols(graph: nx.DiGraph, problem: Problem) -> nx.DiGraph:
    """The graph that callers see: values in their own symbols, in the form `from_graph` reads."""
    own = problem.own_symbols
    unknowns = [problem.callers.get(name, name) for name in problem.unknowns]
    public = nx.DiGraph(
        loads=tuple(
            _as_given(list(parts), own) for _, parts in groupby(problem.loads, lambda a: a.where)
        ),
        find=None if problem.is_factor else unknowns if unknowns[1:] else unknowns[0],
        title=problem.title,
        units=dict(problem.units),
    )
    if problem.combinations:
        public.graph["combinations"] = {c.name: dict(c.factors) for c in problem.combinations}
    for name, support in graph.nodes(data="support"):
        public.add_node(name, pos=tuple(c.xreplace(own) for c in problem.points[name]))
        public.nodes[name].update({"support": support} if support else {})
    for a, b, data in graph.edges(data=True):
        run = data["run"]
        strength = _edge_strength(run, data["path"][: data["index"] + 1], problem, own)
        public.add_edge(a, b, Mp=strength, pins=tuple(n for n in (a, b) if n in run.pins))
        if run.stiffness is not None:
            public.edges[a, b]["EI"] = run.stiffness.xreplace(own)
    return public


def _edge_strength(
    run: Run, before: list[str], problem: Problem, own: dict[sympy.Symbol, sympy.Symbol]
) -> Value:
    """The run's strength, with `s` measured from the start of this edge."""
    if run.strength is None:
        return "rigid"
    values = run.strength
    if any(value.has(DISTANCE) for value in values):
        steps = (between(problem.points[a], problem.points[b]) for a, b in pairwise(before))
        start = sum(sympy.sqrt(inner(step, step)) for step in steps)
        values = tuple(value.xreplace({DISTANCE: DISTANCE + start}) for value in values)
    sagging, hogging = (value.xreplace(own) for value in values)
    return sagging if sagging == hogging else dict(zip(SENSES, (sagging, hogging), strict=True))


def _as_given(parts: list[Applied], own: dict[sympy.Symbol, sympy.Symbol]) -> PointLoad | LineLoad:
    """The components of one load stay together, since they vary together."""
    load, size = parts[0], {}
    for part in parts:
        sizes = tuple(value.xreplace(own) for value in part.sizes)
        size[part.direction] = sizes if len(set(sizes)) > 1 else sizes[0]
    if len(load.nodes) == 1:
        return PointLoad(load.nodes[0], case=load.case, vary=load.vary, **size)
    per = "projection" if load.projected else "length"
    return LineLoad(load.nodes, per=per, case=load.case, vary=load.vary, **size)


def describe_graph(graph: nx.Graph) -> tuple[dict[str, Value], list[Member], dict[str, str]]:
    """A caller's graph as nodes, members and supports."""
    nodes, members = {}, []
    for name, data in graph.nodes(data=True):
        with place(f"node {name}"):
            nodes[name] = _attribute(data, "pos")
    for a, b, data in graph.edges(data=True):
        with place(f"edge {a}-{b}"):
            ends = [a, b] if graph.is_directed() else _left_to_right(a, b, nodes)
            pins, stiffness = data.get("pins", ()), data.get("EI")
            members.append(Member(ends, _attribute(data, "Mp"), pins=pins, EI=stiffness))
    return nodes, members, {n: kind for n, kind in graph.nodes(data="support") if kind}


def _attribute(data: dict[str, Value], key: str) -> Value:
    if key not in data:
        raise InputError(f'it has no attribute "{key}"')
    return data[key]


def _left_to_right(a: str, b: str, nodes: dict[str, Value]) -> list[str]:
    """An undirected edge is walked left to right, or upwards, which sets its sagging side."""
    read = Reader({})
    step = between(*(pair(nodes[name], read, "(x, y)") for name in (a, b)))
    return [b, a] if (step[0] or step[1]).is_negative else [a, b]
