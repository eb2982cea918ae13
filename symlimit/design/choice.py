"""From the plastic moments that are needed to the lightest rolled sections that have them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy
from sympy import Expr

from symlimit.model.problem import Problem, Run
from symlimit.model.sections import usual_units, working_units
from symlimit.model.steel import Steel
from symlimit.model.units import size_in
from symlimit.model.values import DISTANCE
from symlimit.sections.description import Description
from symlimit.sections.properties import Properties
from symlimit.sections.rolled import Rolled, catalogue
from symlimit.sections.signs import Witness

DENSITY = 7850  # kg/m³


@dataclass(frozen=True)
class Need:
    """Members that need the same plastic moment."""

    runs: tuple[Run, ...]
    formula: Expr  # in the unknowns
    moment: Expr
    modulus: Expr
    section: Properties | None  # None if none was sought, or none is strong enough
    is_sought: bool

    @property
    def squash_loads(self) -> list[tuple[Run, Expr]]:
        return [(run, self.section.squash_load) for run in self.runs] if self.section else []


def needs(problem: Problem, values: Mapping[sympy.Symbol, Expr]) -> list[Need]:
    """A rolled section is the same all along, so a member whose strength varies is left out."""
    steel, groups = problem.steel, dict[Expr, list[Run]]()
    if steel is None:
        return []
    for run in problem.runs:
        sought = [v for v in run.formula or run.strength or () if v.free_symbols & values.keys()]
        if sought and not any(value.has(DISTANCE) for value in run.formula or run.strength or ()):
            greater = max(run.strength or (), key=lambda v: at_one(v.xreplace(values)))
            groups.setdefault(greater, []).append(run)
    found = []
    for formula, runs in groups.items():
        modulus = (moment := formula.xreplace(values)) / steel.fy
        is_sought = bool(steel.families) and modulus.is_number and modulus > 0
        section = lightest(steel, problem.units, modulus) if is_sought else None
        found.append(Need(tuple(runs), formula, moment, modulus, section, bool(is_sought)))
    return found


def at_one(value: Expr) -> float:
    return float(value.xreplace(dict.fromkeys(value.free_symbols, sympy.S.One)))


def lightest(steel: Steel, units: Mapping[str, str], modulus: Expr) -> Properties | None:
    rows: Sequence[Rolled] = [row for family in steel.families for row in catalogue(family)]
    sizes = {unit: size_in(units, unit) for unit in {row.unit for row in rows}}
    wanted = {unit: float(modulus / size**3) for unit, size in sizes.items()}
    # No section has a modulus above its area times half its depth.
    hopeful = (row for row in rows if row.area * float(row.sizes["d"]) / 2 >= wanted[row.unit])
    for row in sorted(hopeful, key=lambda row: row.area * float(sizes[row.unit]) ** 2):
        dimensions = {key: value * sizes[row.unit] for key, value in row.sizes.items()}
        shown = working_units(units, *usual_units(row.unit))
        given = Description(
            row.name, row.pattern, dimensions, steel.fy, rolled=row.name, units=shown
        )
        section = Properties.of(given, Witness({}))
        if section.plastic_modulus >= modulus:
            return section
    return None


def mass(section: Properties, units: Mapping[str, str]) -> Expr:
    """In kilograms a metre."""
    assert section.area is not None
    return section.area / size_in(units, "m") ** 2 * DENSITY
