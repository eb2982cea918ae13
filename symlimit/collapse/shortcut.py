"""The collapse of a large frame straight from the floats, with no exact simplex.

The floats say which sections yield. The linkage with hinges there gives the mechanism, and so the
load, and then every force. Like any candidate it goes to the verifier, and if the floats were
wrong the full search follows.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import TypeAlias

from flint import fmpq

from symlimit.algebra.number import sign
from symlimit.algebra.poly import MINUS_ONE, ONE, ZERO
from symlimit.algebra.sparse import Vector
from symlimit.collapse.formulation import everywhere, only_at
from symlimit.kinematics.cone import mechanisms_within
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Compatibility
from symlimit.model.critical import ENDS, Hinge, Sections, plastic_moment
from symlimit.model.structure import Profile, Structure
from symlimit.optimise.program import CONSTANT
from symlimit.statics.equilibrium import Equilibrium

FEWEST_ELEMENTS = 100
_NEARLY = 1 - 1e-9
_Bounds: TypeAlias = tuple[list[float], list[float]]


def applies(structure: Structure) -> bool:
    """Every hinge must be at the end of an element."""
    return len(structure.elements) >= FEWEST_ELEMENTS and not structure.curved


def guess(frame: Compatibility, equilibrium: Equilibrium) -> tuple[Vector, Mechanism] | None:
    """The forces at collapse, and a mechanism."""
    if (found := _in_floats(equilibrium)) is None:
        return None
    hinges = list(_yielding(frame.structure, *found))
    mechanism = next((m for m in mechanisms_within(frame, hinges)[0] if m.is_driven), None)
    if mechanism is None or not mechanism.quotient[1] or sign(p := mechanism.bound or ZERO) <= 0:
        return None
    moments = {
        k: plastic_moment(frame.structure, hinge).at(p) * hinge.rotation
        for k, hinge in enumerate(hinges)
    }
    forces = frame.linkage(hinges).forces(frame.loads(p), moments)
    return forces | {equilibrium.unknown: p, CONSTANT: ONE}, mechanism


def _in_floats(equilibrium: Equilibrium) -> tuple[list[float], _Bounds] | None:
    """The variables at collapse, and their bounds there, which in design depend on the answer."""
    from symlimit.optimise.highs import Floats

    structure = equilibrium.structure
    bounds = None if structure.design else _bounds(structure, 0.0)
    program = (only_at(equilibrium, ()) if bounds else everywhere(equilibrium)).program
    floats = Floats(program, program.limits)
    if bounds:  # far quicker to give than a limit for each
        floats.confine(*bounds)
    if not floats.run():
        return None
    x = floats.point()
    return x, bounds or _bounds(structure, x[-1])


def _bounds(structure: Structure, p: float) -> _Bounds:
    """The least and the greatest value of each variable of the elements."""
    lower: list[float] = []
    upper: list[float] = []
    for element in structure.elements:
        if element.uniform:
            most = float(element.uniform.fixed) + float(element.uniform.growing) * p
            sagging = hogging = most, most
        elif element.strength:
            sagging, hogging = (_at_ends(profile, p) for profile in element.strength)
        else:
            sagging = hogging = inf, inf
        lower += -hogging[0], -hogging[1], -inf
        upper += sagging[0], sagging[1], inf
    return lower, upper


def _at_ends(strength: Profile, p: float) -> tuple[float, float]:
    first, last = (float(fixed) + float(more) * p for fixed, more in map(strength.where, ENDS))
    return first, last


def _yielding(structure: Structure, x: list[float], bounds: _Bounds) -> Iterator[Hinge]:
    sections, (lower, upper) = Sections(structure, fmpq(*x[-1].as_integer_ratio())), bounds
    for number, section in enumerate(sections.all):
        for element, t, side in section.sides:
            k = 3 * element + bool(t)
            if not _NEARLY * lower[k] < x[k] < _NEARLY * upper[k]:
                yield sections.hinge(number, ONE if side * x[k] > 0 else MINUS_ONE)
                break
