"""The frame as its author describes it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import sympy

from symlimit.algebra.parse import symbol
from symlimit.model.layout import Layout
from symlimit.model.parts import LineLoad, Member, PointLoad, Section, Value
from symlimit.model.problem import Problem
from symlimit.model.reading import read_problem
from symlimit.model.scale import Numbers
from symlimit.model.values import name_of

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False, repr=False)
class Frame:
    """A plane beam or frame with its loads. The arguments mirror the problem file.

    `find` is a symbol in the loads or in the plastic moments; left out, the unknown is the
    factor on all loads. `between` bounds symbols, and `values` gives them values. `case`
    picks one of the load `combinations`.
    """

    nodes: Mapping[str, Sequence[Value]]
    members: Sequence[Member]
    supports: Mapping[str, str]
    loads: Sequence[PointLoad | LineLoad]
    _: KW_ONLY
    find: str | sympy.Symbol | Sequence[str | sympy.Symbol] | None = None
    title: str = ""
    units: Mapping[str, str] = field(default_factory=dict)
    sections: Mapping[str, Section] = field(default_factory=dict)
    combinations: Mapping[str, Value] | Sequence[Value] = ()
    case: str | None = None
    design: Mapping[str, Value] | None = None
    between: Mapping[str, Sequence[Value]] = field(default_factory=dict)
    values: Mapping[str, Value] = field(default_factory=dict)
    _own_symbols: Sequence[sympy.Symbol] = ()

    def __post_init__(self) -> None:
        _ = self._problem  # bad input is refused here, and later changes to it have no effect

    @cached_property
    def _problem(self) -> Problem:
        return read_problem(self)

    @cached_property
    def _layout(self) -> Layout:
        return Layout.of(Numbers(self._problem))

    @property
    def graph(self) -> nx.DiGraph:
        """A copy of the frame as a graph: one edge for each straight piece, in walking order."""
        from symlimit.model.graph import in_symbols

        return in_symbols(self._layout, self._problem)

    @property
    def symbols(self) -> dict[str, sympy.Symbol]:
        """The symbols that results are written in, by name."""
        problem = self._problem
        names = sorted(problem.names - problem.definitions.keys())
        return {name: problem.callers.get(name, symbol(name)) for name in names}

    def subs(self, values: Mapping[str | sympy.Symbol, Value]) -> Frame:
        """The frame with these symbols given values, as `--set` gives them."""
        return replace(self, values={**self.values, **{name_of(k): v for k, v in values.items()}})

    def under(self, case: str) -> Frame:
        """The frame under one of its load combinations, as `--case` picks it."""
        return replace(self, case=case)

    @classmethod
    def from_graph(
        cls,
        graph: nx.Graph,
        loads: Sequence[PointLoad | LineLoad] | None = None,
        *,
        find: str | sympy.Symbol | None = None,
        title: str | None = None,
    ) -> Frame:
        """A frame from nodes with `pos` and `support`, and edges with `Mp`, `pins` and `EI`.

        The other arguments default to the graph's attributes of the same names.
        """
        from symlimit.model.graph import describe_graph

        return cls(
            *describe_graph(graph),
            graph.graph.get("loads", ()) if loads is None else loads,
            find=graph.graph.get("find") if find is None else find,
            title=graph.graph.get("title", "") if title is None else title,
            units=graph.graph.get("units", {}),
            combinations=graph.graph.get("combinations", ()),
        )

    def _repr_svg_(self) -> str | None:
        from symlimit.api.display import frame_svg

        return frame_svg(self)

    def __repr__(self) -> str:
        title = f"{self.title!r}, " if self.title else ""
        return f"<Frame {title}{len(self.nodes)} nodes, {len(self.loads)} loads>"
