"""The [design] table: the steel that sections are to be chosen in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import sympy

from symlimit.errors import InputError, place, unknown
from symlimit.model.parts import Value
from symlimit.model.sections import GRADES, usual_units, working_units, yield_stress
from symlimit.model.units import is_american, size_in
from symlimit.model.values import Reader
from symlimit.sections.description import WorkingUnits
from symlimit.sections.rolled import INSTALL, family_named, is_installed

STEEL_KEYS = ("fy", "grade", "family")


@dataclass(frozen=True)
class Steel:
    fy: sympy.Expr
    grade: str
    families: tuple[str, ...]  # empty if no section can be chosen
    units: WorkingUnits
    lacks_catalogue: bool = False  # one could be, but the extra is not installed


def read_steel(keys: Mapping[str, Value], read: Reader) -> Steel:
    for key in keys:
        if key not in STEEL_KEYS:
            raise unknown("key", key, STEEL_KEYS)
    fy, grade = yield_stress(keys, read)
    if fy.is_positive is False:
        raise InputError("fy must be positive")
    units, in_numbers = WorkingUnits.of_problem(read.units), len(read.units) == 2 and fy.is_number
    if own := read.unit_of(GRADES.get(grade, keys.get("fy"))):
        units = working_units(read.units, *usual_units(own)) if in_numbers else units
    if "family" not in keys:
        usual = "W" if is_american(own or units.length) else "IPE"
        can_choose = in_numbers and is_installed(usual)
        return Steel(fy, grade, (usual,) * can_choose, units, in_numbers and not can_choose)
    with place("family"):
        words = keys["family"] if isinstance(keys["family"], list | tuple) else [keys["family"]]
        families = tuple(dict.fromkeys(map(family_named, words)))
        if not all(map(is_installed, families)):
            raise InputError(INSTALL)
        if not in_numbers:
            raise InputError("to choose a section, give [units] and a number for the yield stress")
        size_in(read.units, "mm")
    return Steel(fy, grade, families, units)
