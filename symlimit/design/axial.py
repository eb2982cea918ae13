"""Axial forces at collapse, beside the squash loads that the theory takes no account of."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

import sympy
from sympy import Expr

from symlimit.algebra.convert import to_sympy
from symlimit.algebra.poly import ZERO
from symlimit.collapse.analysis import Collapse
from symlimit.errors import listed
from symlimit.model.geometry import floats
from symlimit.model.loading import end_shares
from symlimit.model.names import Names
from symlimit.model.values import DISTANCE
from symlimit.statics.field import Field

# The usual limit in plastic design: below it, an I-section loses little of its plastic moment.
LARGE_SHARE = 0.15


def axial_warnings(collapse: Collapse) -> tuple[str, ...]:
    """For the members whose section is given."""
    runs = collapse.structure.problem.runs
    squash_loads = {run.where: run.squash_load for run in runs if run.squash_load}
    return large_forces([collapse.field], squash_loads) if squash_loads else ()


def large_forces(fields: Iterable[Field], squash_loads: Mapping[str, Expr]) -> tuple[str, ...]:
    """`squash_loads` are by the place of each run."""
    shares: dict[str, float] = {}
    for field in fields:
        structure = field.equilibrium.structure
        for index, element in enumerate(structure.elements):
            if element.run and element.run.where in squash_loads:
                name = Names(structure).element(index)
                found = _shares(field, index, squash_loads[element.run.where])
                shares[name] = max([shares.get(name, 0.0), *found])
    large = sorted(
        (name for name in shares if shares[name] > LARGE_SHARE), key=lambda n: -shares[n]
    )
    if not large:
        return ()
    members = listed((f"{shares[name]:.0%} in {name}" for name in large), 6)
    return (
        f"The axial force at collapse is a large share of the squash load: {members}. It lowers "
        "the plastic moment, which this theory leaves out, so the answer may be unsafe.",
    )


def _shares(field: Field, index: int, squash_load: Expr) -> Iterator[float]:
    """At each end of an element; nothing where it depends on symbols.

    Where statics leaves an axial force open, this is that of the field in hand.
    """
    structure = field.equilibrium.structure
    element, scale = structure.elements[index], structure.scale
    length = float(element.length)
    middle = float(field.x.get(3 * index + 2, ZERO)) * length
    for end, side in ((0, 1), (1, -1)):
        loads = (float(shares[end].at(field.p)) for shares in end_shares(structure, index))
        along = sum(a * b for a, b in zip(loads, floats(element.step), strict=True)) / length
        s = to_sympy(element.start + end * element.length) * scale.length
        unit = scale.load(1) / squash_load.xreplace({DISTANCE: s})
        if (unit := sympy.cancel(unit) if unit.free_symbols else unit).is_number:
            yield abs(middle + side * along) * float(unit)
