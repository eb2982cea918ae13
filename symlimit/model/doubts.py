"""Input that is valid as it stands, but is probably not what its author meant."""

from __future__ import annotations

from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import TYPE_CHECKING

import sympy

if TYPE_CHECKING:
    from symlimit.model.problem import Problem

_WIDEST_RADIANS = 2
_LEAST_STRESS = 2000  # below this, a stress per square metre or foot was meant in MPa or ksi


def doubts(problem: Problem) -> Iterator[str]:
    yield from _degrees(problem)
    yield from _bare_sections(problem) if "length" in problem.units else ()


def _degrees(problem: Problem) -> Iterator[str]:
    values = {c for point in problem.points.values() for c in point}
    values |= {size for load in problem.loads for size in load.sizes}
    calls = {c for v in values if not v.is_Atom for c in v.atoms(sympy.sin, sympy.cos, sympy.tan)}
    for call in sorted(calls, key=str):
        if (angle := call.args[0]).is_Rational and abs(angle) >= _WIDEST_RADIANS:
            yield f"{call} is in radians; for degrees write {call.func}({angle}°)."


def _bare_sections(problem: Problem) -> Iterator[str]:
    length, force = problem.units["length"], problem.units.get("force", "force")
    coordinates = [c for point in problem.points.values() for c in point if c.is_Rational]
    reach = max(coordinates) - min(coordinates) if coordinates and problem.sections else 0
    for name, section in problem.sections.items():
        depth = section.sizes.get("d")
        if reach and depth is not None and depth.is_Rational and depth > reach:
            yield (
                f"Section {name} is {float(depth):g} {length} deep, more than the whole frame: a "
                'bare number is in the units of the file, so write the unit, as "300 mm".'
            )
        if length in ("m", "ft") and section.fy.is_Rational and section.fy < _LEAST_STRESS:
            yield (
                f"The yield stress of section {name} is {float(section.fy):g} {force}/{length}²: "
                'a bare number is in the units of the file, so write the unit, as "275 MPa".'
            )


def near_duplicates(name: str, names: frozenset[str]) -> Iterator[str]:
    """For the symbol of an open ratio, which may be another one misspelt."""

    def plain(word: str) -> str:
        return word.replace("_", "").lower()

    for other in sorted(names - {name}):
        likeness = SequenceMatcher(None, plain(name), plain(other)).ratio()
        if likeness > 0.85:
            yield f"{name} and {other} are two symbols, so their ratio is left open."
