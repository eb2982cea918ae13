"""A cross-section as its author gave it, with every value read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import sympy
from sympy import Expr


class WorkingUnits(NamedTuple):
    """The units that a section is worked in, and their sizes in the units of the problem."""

    length: str = ""
    force: str = ""
    length_size: Expr = sympy.S.One
    force_size: Expr = sympy.S.One

    @classmethod
    def of_problem(cls, units: Mapping[str, str]) -> WorkingUnits:
        return cls(units.get("length", ""), units.get("force", ""))

    def size(self, length: int, force: int = 0) -> Expr:
        return self.length_size**length * self.force_size**force


@dataclass(frozen=True, eq=False)
class Description:
    name: str
    pattern: str | None  # None if it is given by its properties
    sizes: Mapping[str, Any]  # by key: a value, or for corners and plates, tuples of them
    fy: Expr
    E: Expr | None = None
    minor_axis: bool = False
    rolled: str = ""  # its name in the catalogue
    grade: str = ""
    units: WorkingUnits = WorkingUnits()  # noqa: RUF009

    @property
    def symbols(self) -> set[sympy.Symbol]:
        return letters_in((*self.sizes.values(), self.fy, self.E or sympy.S.One))


def letters_in(value: Expr | tuple[Any, ...]) -> set[sympy.Symbol]:
    return set().union(*map(letters_in, value)) if isinstance(value, tuple) else value.free_symbols
