"""`history` and its result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy
from flint import fmpq

from symlimit.algebra import budget
from symlimit.algebra.poly import Real
from symlimit.algebra.sparse import Vector
from symlimit.api.elastoplastic import Quantities, number_of, unknown_of
from symlimit.api.report import USUAL, Report
from symlimit.elastoplastic import programme as programmes
from symlimit.elastoplastic.history import Loading, Stage
from symlimit.elastoplastic.programme import MOST_CYCLES, MOST_LEVELS, Programme, level_at
from symlimit.elastoplastic.state import State
from symlimit.errors import InputError, place
from symlimit.explain.style import Style
from symlimit.model.critical import Hinge
from symlimit.model.frame import Frame
from symlimit.model.parts import Value

if TYPE_CHECKING:
    from symlimit.document.tree import Document

USUAL_CYCLES = 6
Sectional = dict[str, sympy.Expr]  # by the name of a critical section; sagging is positive


@dataclass(frozen=True)
class Event:
    """A hinge forms. Hinges that form together have an event each, with the same load."""

    load: sympy.Expr
    name: str
    member: tuple[str, str]
    position: tuple[sympy.Expr, sympy.Expr]
    sense: str  # "sagging" or "hogging"
    moments: Sectional
    rotations: Sectional | None  # so far; None where they grow without limit
    displacement: sympy.Expr | None  # likewise
    unloaded: tuple[str, ...]  # the hinges that have begun to unload since the last event
    dead_load: sympy.Expr  # the share of it that acts
    is_exact: bool


@dataclass(frozen=True)
class Unloading:
    """What is left when the unknown has gone back to nought from `load`."""

    load: sympy.Expr
    moments: Sectional  # residual: without those of the dead load
    rotations: Sectional
    displacement: sympy.Expr  # permanent
    is_exact: bool


@dataclass(frozen=True)
class Cycle:
    """The state at the end of one round of a programme."""

    rotations: Sectional
    displacement: sympy.Expr  # permanent
    dissipated: sympy.Expr  # in this cycle
    is_exact: bool


@budget.limited()
def history(
    frame: Frame,
    *,
    point: str | None = None,
    direction: str | None = None,
    unload: Value = None,
    programme: Sequence[Value | Sequence[Value]] | None = None,
    cycle: Value = None,
    cycles: int = USUAL_CYCLES,
) -> History:
    """The elastic-plastic history of a frame up to collapse, with the displacement of `point`.

    `unload` is a level to unload from. `programme` lists levels to go through `cycles` times, each
    one value or one for each load; `cycle` goes round the extremes of `vary` at one level instead.
    A level is a value of the unknown, a share of the collapse load such as "90%", or "collapse".
    """
    if programme is not None and cycle is not None:
        raise InputError("give either a programme or a level to cycle at, not both")
    if isinstance(cycles, bool) or not isinstance(cycles, int) or not 1 <= cycles <= MOST_CYCLES:
        raise InputError(f"cycles: it must be a whole number from 1 to {MOST_CYCLES}")
    loading, unloading, repeated = Loading.of(frame, point, direction), None, None
    _ = loading.stages
    if unload is not None:
        with place("unload"):
            unloading = programmes.Unloading.of(loading, _level(loading, unload))
    with place("programme" if cycle is None else "cycle"):
        if cycle is not None:
            repeated = Programme.round_the_extremes(loading, _level(loading, cycle), cycles)
        elif programme is not None:
            repeated = Programme.through(loading, _levels(loading, programme), cycles)
        _ = repeated and repeated.outcome
    return History(frame, loading, unloading, repeated)


def _level(loading: Loading, given: Value) -> Real:
    text = given.strip().lower() if isinstance(given, str) else ""
    if text == "collapse":
        return loading.limit
    if text.endswith("%"):
        share = number_of(loading.structure.problem, given.strip()[:-1]) / 100
        if type(loading.limit) is fmpq or share in (0, 1):
            return share * loading.limit
        # A share of a surd would bring that surd into every later number, to no purpose.
        return fmpq(*Fraction(f"{float(share * loading.limit):.8g}").as_integer_ratio())
    return unknown_of(loading.structure, given)


def _levels(loading: Loading, given: object) -> list[programmes.Level]:
    if not isinstance(given, list | tuple) or not 1 <= len(given) <= MOST_LEVELS:
        raise InputError(f"it must be a list of 1 to {MOST_LEVELS} levels")
    levels = []
    for number, level in enumerate(given, 1):
        with place(f"level {number}"):
            values = level if isinstance(level, list | tuple) else [level]
            levels.append(level_at(loading.structure, [_level(loading, v) for v in values]))
    return levels


class History(Report):
    """Made by `history`; its constructor is not part of the API."""

    def __init__(
        self,
        frame: Frame,
        loading: Loading,
        unloading: programmes.Unloading | None,
        programme: Programme | None,
    ) -> None:
        self.frame, self._loading = frame, loading
        self._unloading, self._programme = unloading, programme
        self._exact = Quantities(loading.collapse.structure, loading.specimen.gauge)

    @property
    def find(self) -> sympy.Symbol:
        return self._exact.unknown

    @property
    def point(self) -> str:
        """That whose displacement is given."""
        return self._loading.specimen.gauge.point.name

    @property
    def direction(self) -> str:
        return self._loading.specimen.gauge.direction

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._loading.structure.warnings

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """In order. The load of the last is that of `solve`."""
        return tuple(self._event(*one) for one in self._loading.events())

    def _event(self, stage: Stage, hinge: Hinge, closed: Sequence[Hinge]) -> Event:
        loading, exact, state = self._loading, self._exact, stage.state
        names, is_exact, bounded = loading.names, state.is_exact, loading.is_bounded(stage)
        first, last = map(names.node, loading.structure.elements[hinge.element].nodes)
        point = loading.structure.point(hinge.element, hinge.t)
        x, y = (exact.value(c, exact.length, is_exact or hinge.end is not None) for c in point)
        load, load_is_exact = loading.load(stage)
        moved = loading.displacement(stage)
        return Event(
            exact.value(load, exact.unit, load_is_exact),
            names.place(hinge),
            (first, last),
            (x, y),
            "sagging" if hinge.sense > 0 else "hogging",
            self._by_name(
                loading.shown(loading.moments(stage), state.plastic), exact.moment, state
            ),
            self._by_name(state.rotations, exact.rotation, state) if bounded else None,
            exact.value(moved, exact.displacement, is_exact) if bounded else None,
            tuple(map(names.place, closed)),
            exact.value(stage.dead, sympy.S.One, is_exact or stage.dead == 1),
            is_exact,
        )

    def _by_name(self, values: Vector, unit: sympy.Expr, state: State) -> Sectional:
        names, sections = self._loading.names, self._loading.specimen.sections.all
        return {
            names.section(sections[k]): self._exact.value(values[k], unit, state.is_exact)
            for k in sorted(values)
        }

    @cached_property
    def unloading(self) -> Unloading | None:
        """None unless `unload` was given."""
        if self._unloading is None:
            return None
        loading, exact, state = self._loading, self._exact, self._unloading.state
        return Unloading(
            exact.value(self._unloading.p, exact.unit if self._is_load else 1, state.is_exact),
            self._by_name(loading.residual(state), exact.moment, state),
            self._by_name(state.rotations, exact.rotation, state),
            exact.value(state.permanent, exact.displacement, state.is_exact),
            state.is_exact,
        )

    @property
    def _is_load(self) -> bool:
        return not self._loading.collapse.structure.design

    @cached_property
    def cycles(self) -> tuple[Cycle, ...]:
        """Of the programme, if there is one. Collapse cuts them short."""
        exact = self._exact
        return tuple(
            Cycle(
                self._by_name(one.state.rotations, exact.rotation, one.state),
                exact.value(one.state.permanent, exact.displacement, one.state.is_exact),
                exact.value(one.dissipated, exact.energy, one.state.is_exact),
                one.state.is_exact,
            )
            for one in (self._programme.cycles if self._programme else ())
        )

    @property
    def outcome(self) -> str | None:
        """Of the programme: "shakedown", "ratcheting", "alternating plasticity" or "collapse"."""
        return self._programme.outcome if self._programme else None

    @budget.limited()
    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        from symlimit.api.history_summary import summary

        return summary(self._loading, self._unloading, self._programme, self._exact)

    def _write(self, style: Style) -> Document:
        from symlimit.explain.elastoplastic.history import worked_history

        return worked_history(self._loading, self._unloading, self._programme, style)

    def __repr__(self) -> str:
        return f"<History of {len(self.events)} events, to {self.find} = {self.events[-1].load}>"
