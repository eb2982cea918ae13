"""Load, solve, bound."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path

import sympy

from symlimit.algebra import budget
from symlimit.api.mechanism import Mechanism
from symlimit.api.solution import Solution
from symlimit.api.symbolic import Symbolic
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.bound import best_mechanism
from symlimit.collapse.places import Between, End, resolved
from symlimit.errors import InputError, listed
from symlimit.files.lines import in_file
from symlimit.files.problem import frame_from
from symlimit.files.text import parse_toml, read_text
from symlimit.kinematics.motion import Compatibility
from symlimit.model.critical import Sections, places_of
from symlimit.model.frame import Frame
from symlimit.model.names import Names
from symlimit.model.parts import Value
from symlimit.model.reduction import reduce
from symlimit.model.scale import OpenRatio


def load(
    path: str | PathLike[str],
    values: Mapping[str, Value] | None = None,
    *,
    symbols: Iterable[sympy.Symbol] = (),
) -> Frame:
    """Read a problem file.

    `values` gives symbols values, as `--set` does. Results use any of `symbols` whose name the
    file has, and otherwise positive symbols, which `Frame.symbols` lists.
    """
    with in_file(path):
        return frame_from(parse_toml(read_text(Path(path))), values or {}, tuple(symbols))


@budget.limited()
def solve(frame: Frame) -> Solution:
    """The proved collapse of a frame. Raises `InputError` if it has none.

    Of several load combinations, it is that of the one that governs.
    """
    if not isinstance(frame, Frame):
        raise InputError("solve takes a Frame; for a file, call solve(load(path))")
    try:
        return _solved(frame)
    except InputError as error:  # a note on the input may be the real cause
        error.args = (". Note: ".join([str(error), *frame._problem.notes[:2]]),)
        raise


def _solved(frame: Frame) -> Solution:
    problem = frame._problem
    if problem.combinations or problem.finds_size or not all(r.is_polynomial for r in problem.runs):
        from symlimit.api.design import solve_in_stages

        return solve_in_stages(frame)
    try:
        structure = reduce(frame)
    except OpenRatio as refusal:
        from symlimit.api.regimes import solve_with_ratios

        return solve_with_ratios(frame, refusal)
    return Solution(frame, Collapse.of(structure))


@budget.limited()
def bound(frame: Frame, hinges: Iterable[str | End | Between]) -> Mechanism:
    """The mechanism with these hinges. Its `load` is an upper bound, or in design a lower one.

    A node's name stands for whichever member ends there are weakest. If the hinges allow several
    motions, this is the most critical.
    """
    structure = reduce(frame)
    mechanism = best_mechanism(Compatibility(structure), *resolved(structure, hinges))
    names = Names(structure, Sections(structure, mechanism.bound or 1, places_of(mechanism.hinges)))
    name = f"Hinges at {listed(map(names.point, mechanism.hinges))}"
    return Mechanism(name, mechanism, names, Symbolic(structure))
