"""The JSON object of `shakedown`."""

from __future__ import annotations

from math import inf, nextafter
from typing import Any

import sympy

from symlimit.algebra.sparse import Vector
from symlimit.api.elastoplastic import Quantities
from symlimit.collapse.analysis import Collapse
from symlimit.elastoplastic.arithmetic import is_manageable
from symlimit.elastoplastic.onsets import Onset
from symlimit.elastoplastic.shakedown import Shaking
from symlimit.model.critical import Hinge

_MOST_IN_MATRIX = 60  # sections


def summary(shaking: Shaking, exact: Quantities) -> dict[str, Any]:
    limits, bounds, names = shaking.limits, shaking.bounds, shaking.names
    labels = list(map(names.section, shaking.sections.all))
    closed = shaking.answer.closed if shaking.is_exact and is_manageable(shaking.p) else None
    low, high = shaking.answer.enclosure

    def by_name(values: Vector, unit: sympy.Expr) -> dict[str, float | None]:
        return {labels[k]: exact.number(x, unit) for k, x in values.items()}

    def hinge(one: Hinge) -> dict[str, Any]:
        x, y = (exact.number(c, exact.length) for c in shaking.structure.point(one.element, one.t))
        return {"x": x, "y": y, "name": names.place(one)}

    def onset(found: Onset | None) -> dict[str, Any] | None:
        if found is None:
            return None
        return exact.entry(found.p, exact.unit, shaking.envelope.is_exact) | hinge(found.hinge)

    def collapse(found: Collapse | None) -> dict[str, Any] | None:
        return exact.entry(found.p, exact.unit, found.proof.is_exact) if found else None

    return {
        "find": exact.spelt(exact.unknown),
        "exact": None if closed is None else exact.spelt(exact.scaled(closed, exact.unit)),
        "value": exact.number(shaking.p, exact.unit),
        "certified": limits.verifier.is_rigorous,
        "governs": shaking.governs,
        "scale": exact.spelt(exact.unit),
        "enclosure": [nextafter(float(low), -inf), nextafter(float(high), inf)],
        "hinges": [
            hinge(one) | {"sense": "sagging" if one.sense > 0 else "hogging"}
            for one in shaking.hinges
        ],
        "first_yield": onset(limits.first_yield),
        "first_hinge": onset(limits.first_hinge),
        "alternating": onset(limits.alternating),
        "collapse": collapse(shaking.as_written),
        "worst_collapse": collapse(shaking.worst),
        "envelope": {
            labels[k]: [exact.number(end.at(shaking.p), exact.moment) for end in ends]
            for k, ends in shaking.extremes.items()
        },
        "residual_moments": by_name(shaking.residual_moments, exact.moment),
        "residual_rotations": by_name(shaking.residual_rotations, exact.rotation),
        "influence": {labels[k]: by_name(row, exact.spring) for k, row in shaking.influence.items()}
        if len(shaking.places) <= _MOST_IN_MATRIX
        else None,
        "safety": float(shaking.safety),
        "point": shaking.gauge.point.name,
        "direction": shaking.gauge.direction,
        "dissipation_bound": exact.number(bounds.dissipation, exact.energy),
        "displacement_bound": exact.number(bounds.displacement, exact.displacement),
        "tighter_displacement_bound": exact.number(bounds.admissible[0], exact.displacement),
        "warnings": list(shaking.structure.warnings),
    }
