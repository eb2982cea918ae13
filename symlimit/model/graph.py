"""The frame as a networkx graph, and a caller's graph as a frame."""

from __future__ import annotations

from itertools import groupby, pairwise

import networkx as nx
import sympy

from symlimit.errors import InputError, place
from symlimit.model.entries import SENSES, pair
from symlimit.model.geometry import between, inner
from symlimit.model.layout import Layout
from symlimit.model.parts import LineLoad, Member, PointLoad, Value
from symlimit.model.problem import Applied, Problem, Run
from symlimit.model.values import DISTANCE, Reader


def in_symbols(layout: Layout, problem: Problem) -> nx.DiGraph:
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
    for name in layout.meeting:
        support = problem.supports.get(name)
        public.add_node(name, pos=tuple(c.xreplace(own) for c in problem.points[name]))
        public.nodes[name].update({"support": support} if support else {})
    for (a, b), edge in layout.edges.items():
        run = edge.run
        strength = _edge_strength(run, edge.passed, problem, own)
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
