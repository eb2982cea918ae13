"""The properties of cross-sections, on their own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import sympy
from sympy import Expr

from symlimit.algebra.budget import limited
from symlimit.algebra.parse import symbol
from symlimit.api.report import USUAL, Report
from symlimit.api.symbolic import spelt
from symlimit.errors import InputError, listed, place, unknown
from symlimit.explain.style import Style
from symlimit.model.frame import Frame
from symlimit.model.parts import Section, Value
from symlimit.model.problem import Problem
from symlimit.model.reading import check_names, readers
from symlimit.model.sections import own_unit, read_sections, usual_units, working_units
from symlimit.model.units import is_american
from symlimit.model.values import name_of
from symlimit.sections.cases import cases
from symlimit.sections.description import Description, WorkingUnits
from symlimit.sections.properties import Properties

if TYPE_CHECKING:
    from symlimit.document.tree import Document

# The public name of each property, and its name in `Properties`.
_FIELDS = {
    "area": "area",
    "centroid": "centroid",
    "I": "inertia",
    "W_el": "elastic_modulus",
    "neutral_axis": "neutral_axis",
    "W_pl": "plastic_modulus",
    "shape_factor": "shape_factor",
    "M_y": "yield_moment",
    "M_p": "plastic_moment",
    "EI": "stiffness",
    "squash_load": "squash_load",
}


@dataclass(frozen=True)
class _Source:
    """What the sections of one file share."""

    title: str
    units: Mapping[str, str]
    callers: Mapping[str, sympy.Symbol]
    spellings: Mapping[str, str]
    are_implied: bool = False  # nobody chose the units, so moments are printed in the usual ones

    def document(self, sections: Sequence[SectionProperties], style: Style) -> Document:
        from symlimit.explain.sections.alone import section_document

        units = WorkingUnits.of_problem(self.units)
        if self.are_implied and not any(one._given.symbols for one in sections):
            length, force = ("ft", "kip") if is_american(units.length) else ("m", "kN")
            units = working_units(self.units, length, force)
        return section_document(self.title, [one._cases for one in sections], units, style)


def _field(public: str, meaning: str) -> Any:
    return property(lambda self: self._value(_FIELDS[public]), doc=meaning)


class SectionProperties(Report):
    """Made by `section`; its constructor is not part of the API.

    Each property is exact, in the units of the problem, or None if what was given does not fix
    it. Heights are from the bottom. Where the formula depends on proportions, it is a `Piecewise`.
    """

    area = _field("area", "The area.")
    centroid = _field("centroid", "The height of the centroid.")
    I = _field("I", "The second moment of area.")  # noqa: E741
    W_el = _field("W_el", "The elastic modulus, for the face that yields first.")
    neutral_axis = _field("neutral_axis", "The height of the plastic neutral axis.")
    W_pl = _field("W_pl", "The plastic modulus.")
    shape_factor = _field("shape_factor", "M_p/M_y.")
    M_y = _field("M_y", "The moment at first yield.")
    M_p = _field("M_p", "The plastic moment.")
    EI = _field("EI", "The bending stiffness.")
    squash_load = _field("squash_load", "The axial force at which the whole section yields.")

    def __init__(self, given: Description, source: _Source) -> None:
        self.name, self._given, self._source = given.name, given, source
        with place(f"[sections.{self.name}]" if self.name else "the section"):
            self._cases = cases(given)

    def _value(self, field: str) -> Expr | None:
        values = [getattr(case, field) for case in self._cases]
        if len(set(values)) > 1:
            where = (sympy.And(*(c >= 0 for c in case.conditions)) for case in self._cases)
            values = [sympy.Piecewise(*zip(values, where, strict=True))]
        own = {symbol(name): caller for name, caller in self._source.callers.items()}
        return values[0] and values[0].xreplace(own)

    def _summary(self) -> dict[str, Any]:
        given, (first, *others) = self._given, self._cases
        head = {"shape": given.rolled or given.pattern, "fy": self._entry(given.fy)}
        if others:
            return head | {"cases": list(map(self._case, self._cases))}
        return head | self._case(first)

    def _case(self, case: Properties) -> dict[str, Any]:
        when = " and ".join(f"{spelt(c, self._source.spellings)} >= 0" for c in case.conditions)
        values = {public: self._entry(getattr(case, own)) for public, own in _FIELDS.items()}
        return {"when": when or None, **values}

    def _entry(self, value: Expr | None) -> dict[str, Any] | None:
        if value is None:
            return None
        number = float(value) if value.is_number else None
        return {"exact": spelt(value, self._source.spellings), "value": number}

    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        return Sections([self]).as_dict(style)

    def _write(self, style: Style) -> Document:
        return self._source.document([self], style)

    def __repr__(self) -> str:
        return f"<SectionProperties M_p = {self.M_p}>"


class Sections(Report):
    """Several sections of one file, as the command reports them."""

    def __init__(self, sections: Sequence[SectionProperties]) -> None:
        self.sections, self._source = sections, sections[0]._source

    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        entries = {one.name or "section": one._summary() for one in self.sections}
        return {"units": dict(self._source.units), "sections": entries}

    def _write(self, style: Style) -> Document:
        return self._source.document(self.sections, style)


def sections_of(problem: Problem) -> dict[str, SectionProperties]:
    source = _Source("", problem.units, problem.callers, problem.spellings)
    return {name: SectionProperties(given, source) for name, given in problem.sections.items()}


@limited()
def sections_alone(
    sections: Mapping[str, Section],
    units: Mapping[str, str] | None,
    values: Mapping[str, Value],
    title: str = "",
) -> dict[str, SectionProperties]:
    """With no frame, the yield stress may stay a symbol, and the units may follow the values."""
    sections = {name: _with_yield_stress(one) for name, one in sections.items()}
    plain, read = readers(units or _implied_units(sections, values), values)
    found = read_sections(sections, read)
    check_names("the values to set", {name_of(key): None for key in values}, read.names)
    callers, spellings = plain.callers | read.callers, plain.spellings | read.spellings
    source = _Source(title, read.units, callers, spellings, bool(read.units) and not units)
    return {name: SectionProperties(given, source) for name, given in found.items()}


def _with_yield_stress(given: Section) -> Section:
    if not isinstance(given, Section) or given.keys.keys() & {"fy", "f_y", "grade"}:
        return given
    return Section(given.shape, fy="f_y", **given.keys)


def _implied_units(sections: Mapping[str, Section], values: Mapping[str, Value]) -> dict[str, str]:
    unit = own_unit([*sections.values(), *values.values()])
    return dict(zip(("length", "force"), usual_units(unit), strict=True)) if unit else {}


def named(sections: Mapping[str, SectionProperties], name: str) -> SectionProperties:
    if name not in sections:
        raise unknown("section", name, sections)
    return sections[name]


def section(
    given: Section | Frame,
    name: str | None = None,
    *,
    units: Mapping[str, str] | None = None,
    values: Mapping[str, Value] | None = None,
) -> SectionProperties:
    """The properties of a `Section`, or of the section of a frame that has this `name`.

    `units` are those of bare numbers and of the results. Left out, they are mm and N, or in and
    kip, if any value has a unit of its own. A frame brings its own.
    """
    if isinstance(given, Frame):
        if units:
            raise InputError("a frame brings its own units")
        found = sections_of((given.subs(values) if values else given)._problem)
    else:
        found = sections_alone({name or "": given}, units, values or {})
    if name is None and len(found) != 1:
        raise InputError(
            f"name one of the sections {listed(found)}" if found else "it has no section"
        )
    return named(found, next(iter(found)) if name is None else name)
