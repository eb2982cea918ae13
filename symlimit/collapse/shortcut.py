"""The collapse of a large frame straight from the floats, with no exact simplex.

The floats say which sections yield. The linkage with hinges there gives the mechanism, and so the
load, and then every force. Like any candidate it goes to the verifier, and if the floats were
wrong the full search follows.
"""

from __future__ import annotations

from flint import fmpq

from symlimit.algebra.number import sign
from symlimit.algebra.poly import ONE, ZERO
from symlimit.algebra.sparse import Vector
from symlimit.collapse.formulation import Formulation
from symlimit.kinematics.cone import mechanisms_within
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Compatibility
from symlimit.model.critical import Sections, plastic_moment
from symlimit.model.structure import Structure
from symlimit.optimise.program import CONSTANT

FEWEST_ELEMENTS = 100


def applies(structure: Structure) -> bool:
    """Every hinge must be at the end of an element."""
    return len(structure.elements) >= FEWEST_ELEMENTS and not structure.curved


def guess(frame: Compatibility, formulation: Formulation) -> tuple[Vector, Mechanism] | None:
    """The forces at collapse, and a mechanism."""
    from symlimit.optimise.highs import Floats

    structure, program, sites = frame.structure, formulation.program, formulation.sites
    if not (floats := Floats(program, program.limits)).run():
        return None
    near, reached = floats.reached()
    sections = Sections(structure, fmpq(*near.as_integer_ratio()))
    hinges = sections.one_each(sites[k] for k in reached if k < len(sites))
    mechanism = next((m for m in mechanisms_within(frame, hinges)[0] if m.is_driven), None)
    if mechanism is None or not mechanism.quotient[1] or sign(p := mechanism.bound or ZERO) <= 0:
        return None
    moments = {k: plastic_moment(structure, h).at(p) * h.rotation for k, h in enumerate(hinges)}
    forces = frame.linkage(hinges).forces(frame.loads(p), moments)
    return forces | {program.objective: p, CONSTANT: ONE}, mechanism
