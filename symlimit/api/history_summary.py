"""The JSON object of `history`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy

from symlimit.algebra.sparse import Vector
from symlimit.api.elastoplastic import Quantities
from symlimit.collapse.answer import Answer
from symlimit.elastoplastic.history import Loading, Stage
from symlimit.elastoplastic.programme import Programme, Unloading
from symlimit.elastoplastic.state import State
from symlimit.model.critical import Hinge


def summary(
    loading: Loading, unloading: Unloading | None, programme: Programme | None, exact: Quantities
) -> dict[str, Any]:
    gauge, names = loading.specimen.gauge, loading.names
    labels = list(map(names.section, loading.specimen.sections.all))
    level_unit = sympy.S.One if loading.collapse.structure.design else exact.unit

    def by_name(values: Vector, unit: sympy.Expr) -> dict[str, float | None]:
        return {labels[k]: exact.number(values[k], unit) for k in sorted(values)}

    def load(stage: Stage) -> dict[str, Any]:
        x, is_exact = loading.load(stage)
        if stage is not loading.stages[-1]:
            return exact.entry(x, exact.unit, is_exact)
        closed = Answer(loading.collapse).closed
        text = None if closed is None else exact.spelt(exact.scaled(closed, exact.unit))
        return {"value": exact.number(x, exact.unit), "exact": text}

    def event(stage: Stage, hinge: Hinge, closed: Sequence[Hinge]) -> dict[str, Any]:
        state, bounded = stage.state, loading.is_bounded(stage)
        x, y = (
            exact.number(c, exact.length) for c in loading.structure.point(hinge.element, hinge.t)
        )
        moved = exact.entry(loading.displacement(stage), exact.displacement, state.is_exact)
        return load(stage) | {
            "x": x,
            "y": y,
            "name": names.place(hinge),
            "member": list(map(names.node, loading.structure.elements[hinge.element].nodes)),
            "sense": "sagging" if hinge.sense > 0 else "hogging",
            "numerical": not state.is_exact,
            "dead_load": float(stage.dead),
            "unloaded": list(map(names.place, closed)),
            "displacement": moved if bounded else None,
            "moments": by_name(loading.shown(loading.moments(stage), state.plastic), exact.moment),
            "rotations": by_name(state.rotations, exact.rotation) if bounded else None,
        }

    def left(state: State) -> dict[str, Any]:
        return {
            "numerical": not state.is_exact,
            "displacement": exact.entry(state.permanent, exact.displacement, state.is_exact),
            "rotations": by_name(state.rotations, exact.rotation),
        }

    return {
        "find": exact.spelt(exact.unknown),
        "point": gauge.point.name,
        "direction": gauge.direction,
        "events": [event(*one) for one in loading.events()],
        "unloading": unloading
        and {
            "from": exact.number(unloading.p, level_unit),
            "moments": by_name(loading.residual(unloading.state), exact.moment),
            **left(unloading.state),
        },
        "programme": programme
        and {
            "outcome": programme.outcome,
            "cycles": [
                left(cycle.state)
                | {"dissipated": exact.entry(cycle.dissipated, exact.energy, cycle.state.is_exact)}
                for cycle in programme.cycles
            ],
        },
        "warnings": list(loading.structure.warnings),
    }
