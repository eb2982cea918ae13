"""One solve with the ratio open, and the stretch of its range that this proves."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

from flint import fmpq

from symlimit.algebra import budget
from symlimit.algebra.number import Number, signs_asked
from symlimit.algebra.poly import ZERO
from symlimit.algebra.ratio import may_vanish_at, ratio_near
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.proof import is_admissible, prove
from symlimit.kinematics.motion import Compatibility
from symlimit.model.problem import Problem
from symlimit.model.scale import Ratio
from symlimit.model.structure import Structure
from symlimit.optimise.completion import complete
from symlimit.optimise.program import Unbounded
from symlimit.regimes.drawing import drawn, numbers_in
from symlimit.regimes.stretch import Stretch
from symlimit.regimes.validity import field_reach, keeps_its_sign, mechanism_reach, reach
from symlimit.statics.field import Field

_SECONDS_TO_WIDEN = 5


class OutOfReach(Exception):
    """The frame has an answer, but no formula for it was found. The message says why."""


@dataclass(frozen=True, eq=False)
class Cell:
    ratio: Number
    sample: fmpq  # the simple value that the ratio stands just beside
    collapse: Collapse
    stretch: Stretch  # on which the proof holds
    limit: Stretch  # on which all of it but the moment field does


def sampled(ratio: Ratio, gap: Stretch) -> Number:
    return ratio_near(ratio.label, gap.typical, gap.width / 1000)


def cell_in(problem: Problem, ratio: Ratio, gap: Stretch) -> Cell:
    """A cell whose sample lies in the gap. Raises `InputError` if there is no answer there."""
    x = sampled(ratio, gap)
    with signs_asked() as asked:
        structure = drawn(problem, {ratio: x})
    stretch = reach(x, Stretch(), [*asked, *numbers_in(structure)])
    stretch = stretch.around(x, may_vanish_at(asked))
    collapse = Collapse.of(structure)
    if not collapse.proof.is_exact:
        raise OutOfReach(
            f"near {ratio.label} = {gap.typical} several free hinges move together, and their "
            "places have no formula"
        )
    limit = mechanism_reach(x, _dead_load_reach(x, stretch, structure), collapse.proof.mechanism)
    return Cell(x, gap.typical, collapse, field_reach(x, limit, collapse.proof.field), limit)


def widened(cell: Cell) -> Cell:
    """With the best choice for what a partial collapse leaves open, which holds to the end."""
    collapse = cell.collapse
    if cell.stretch == cell.limit or not collapse.openness.is_partial:
        return cell
    field, program = collapse.proof.field, collapse.proof.formulation.program
    fixed = set(range(program.size)) - collapse.openness.variables
    with suppress(budget.OutOfTime), budget.within(_SECONDS_TO_WIDEN):
        x = complete(program, {i: field.x.get(i, ZERO) for i in fixed}, roomy=True, best=True)
        if x is not None and is_admissible(roomy := Field(field.equilibrium, x)):
            return replace(cell, stretch=cell.stretch | field_reach(cell.ratio, cell.limit, roomy))
    return cell


def _dead_load_reach(x: Number, within: Stretch, structure: Structure) -> Stretch:
    """Where the frame can carry its dead load alone."""
    if structure.design or not structure.has_dead_load:
        return within
    try:
        field = prove(Compatibility(structure.dead_load_alone())).field
    except Unbounded:
        return within
    return field_reach(x, reach(x, within, (), [keeps_its_sign(field.p - 1)]), field)
