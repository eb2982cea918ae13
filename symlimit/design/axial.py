"""Axial forces at collapse, beside the squash loads that the theory takes no account of."""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from symlimit.algebra.convert import to_sympy
from symlimit.algebra.poly import ZERO
from symlimit.collapse.analysis import Collapse
from symlimit.errors import listed
from symlimit.model.entries import DISTANCE
from symlimit.model.geometry import floats
from symlimit.model.loading import end_shares
from symlimit.model.names import Names

# Below this share of the squash load, an I-section loses under 5% of its plastic moment.
LARGE_SHARE = 0.15


def axial_warnings(collapse: Collapse) -> tuple[str, ...]:
    if not any(run.squash_load for run in collapse.structure.problem.runs):
        return ()
    elements = range(len(collapse.structure.elements))
    shares = {index: max(_shares(collapse, index), default=0.0) for index in elements}
    large = sorted((k for k in shares if shares[k] > LARGE_SHARE), key=lambda k: -shares[k])
    if not large:
        return ()
    names = Names(collapse.structure)
    members = listed((f"{shares[k]:.0%} in {names.element(k)}" for k in large), 6)
    return (
        f"The axial force at collapse is a large share of the squash load: {members}. It lowers "
        "the plastic moment, which this theory leaves out, so the answer may be unsafe.",
    )


def _shares(collapse: Collapse, index: int) -> Iterator[float]:
    """At each end of an element; nothing where it depends on symbols or statics leaves it open."""
    structure, tension = collapse.structure, 3 * index + 2
    element, openness = structure.elements[index], collapse.openness
    if not (element.run and element.run.squash_load):
        return
    if tension in openness.variables and not openness.is_partial:
        return
    length, scale = float(element.length), structure.scale
    middle = float(collapse.field.x.get(tension, ZERO)) * length
    for end, side in ((0, 1), (1, -1)):
        loads = (float(shares[end].at(collapse.p)) for shares in end_shares(structure, index))
        along = sum(a * b for a, b in zip(loads, floats(element.step), strict=True)) / length
        s = to_sympy(element.start + end * element.length) * scale.length
        unit = scale.load(1) / element.run.squash_load.xreplace({DISTANCE: s})
        if (unit := sympy.cancel(unit) if unit.free_symbols else unit).is_number:
            yield abs(middle + side * along) * float(unit)
