"""The plastic modulus and the plastic moment of a cross-section."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import sympy
from sympy import Expr

from symlimit.algebra.convert import Converter
from symlimit.checking.assess import is_right
from symlimit.document.formula import Formula
from symlimit.document.tree import Figure, Text, say, series
from symlimit.errors import InputError, listed, place, unknown
from symlimit.explain.context import Context
from symlimit.explain.sections.figure import draw_outline
from symlimit.explain.sections.measures import Measures
from symlimit.handout import settings
from symlimit.handout.parts import judges
from symlimit.handout.parts.base import Part, Point, Quantity, Worked, Working, Wrong
from symlimit.model.frame import Frame
from symlimit.model.problem import Problem
from symlimit.model.units import MODULUS, MOMENT, Kind, size_in, split_unit
from symlimit.model.values import Reader
from symlimit.sections.description import WorkingUnits
from symlimit.sections.properties import Properties
from symlimit.sections.signs import tidy

_MOST_DRAWN = 3


def sections_of(problem: Problem) -> dict[str, Properties]:
    """Those that members have. One that changes its formulas is taken where it starts."""
    found: dict[str, Properties] = {}
    for section in filter(None, (run.section for run in problem.runs)):
        found.setdefault(section.given.name, section)
    return found


def section_figures(context: Context) -> Iterator[Figure]:
    """For a paper: the outline and its size, with no axis and no stress."""
    found = sections_of(context.structure.problem)
    for name, section in found.items() if len(found) <= _MOST_DRAWN else ():
        if section.geometry is not None and not section.given.rolled:
            write = Measures(section.given.units, context.write.notation, context.style)
            caption = f"Section {name}." if len(found) > 1 else "Its cross-section."
            yield Figure("outline", [caption], partial(draw_outline, write, section))


def ask_section(context: Context, part: Part) -> Text:
    if not (found := sections_of(context.structure.problem)):
        raise InputError("no member of the problem has a section")
    which = "the section" if len(found) == 1 else f"each of the sections {listed(found)}"
    return [f"Find the plastic modulus and the plastic moment of {which}."]


def _key(problem: Problem, key: str, name: str) -> str:
    return key if len(sections_of(problem)) == 1 else f"{key}.{name}"


def section(working: Working, part: Part) -> Worked:
    problem, write = working.collapse.structure.problem, working.write
    quantities, points, lines = list[Quantity](), list[Point](), list[Text]()
    for name, found in sections_of(problem).items():
        own = Measures(found.given.units, write.notation, write.style)
        outer = own.in_units(WorkingUnits.of_problem(problem.units))
        of = f" of section {name}" if len(sections_of(problem)) > 1 else ""
        modulus, moment = found.plastic_modulus, found.plastic_moment
        w_pl, m_p = own.named("W", "pl", modulus, MODULUS), outer.plastic_moment(moment, MOMENT)
        for key, what, measures, symbol, kind, value, elastic in (
            ("Wpl", "modulus", own, w_pl, MODULUS, modulus, found.elastic_modulus),
            ("Mp", "moment", outer, m_p, MOMENT, moment, found.yield_moment),
        ):
            result, words = measures.result(symbol, value=value, kind=kind), f"plastic {what}{of}"
            lines.append([result, of.replace(" of ", " in ")])
            judge = partial(_judged, problem, found, key)
            points.append(Point(_key(problem, key, name), [f"The {words}, ", result], 1, judge))
            if value.is_number:
                one = quantity_of(measures, points[-1].key, symbol, words, value, kind)
                quantities.append(replace(one, wrong=_elastic(measures, elastic, kind)))
    summary = [*series(lines), "."]
    return Worked(working.sections() or [say(*summary)], summary, points, quantities)


def quantity_of(
    write: Measures, name: str, symbol: Formula, words: str, value: Expr, kind: Kind
) -> Quantity:
    unit = [write.unit(kind)] if write.unit(kind) else []
    number = float(value / write.units.size(*kind))
    return Quantity(name, symbol, [f"Find the {words}."], write.labelled(value, kind), number, unit)


def _elastic(write: Measures, value: Expr | None, kind: Kind) -> list[Wrong]:
    if value is None:
        return []
    cause = "The elastic modulus is used, which gives first yield and not full plasticity."
    return [Wrong(write.labelled(value, kind), float(value / write.units.size(*kind)), [cause])]


def _typed(script: judges.Script, key: str, name: str) -> str:
    """With several sections, the key holds a table by their names."""
    given = script.results.get(key, "")
    with place(key):
        if isinstance(given, Mapping):
            for stray in given.keys() - sections_of(script.structure.problem):
                raise unknown("section", stray, sections_of(script.structure.problem))
            return settings.value_as_typed(given.get(name, ""))
        if given and len(found := sections_of(script.structure.problem)) > 1:
            raise InputError(f'name each section, as in {key} = {{ "{min(found)}" = "..." }}')
        return settings.value_as_typed(given)


def _readings(problem: Problem, text: str, kind: Kind, own: WorkingUnits) -> tuple[str, list[Expr]]:
    """A typed value without its unit, and what one of that unit may be in the problem's units.

    A bare number may be in those, or in the section's own. They are too far apart to be confused.
    """
    number, unit = split_unit(text.rpartition("=")[2], bool(problem.units))
    if unit:
        return number, [size_in(problem.units, unit, kind)]
    return number, [WorkingUnits().size(*kind), own.size(*kind)]


def measures_up(
    script: judges.Script, text: str, value: Expr, kind: Kind, own: WorkingUnits
) -> bool:
    problem = script.structure.problem
    number, sizes = _readings(problem, text, kind, own)
    if value.is_number:
        exact = (Converter()(sympy.Rational(str((value / size).evalf(30)))) for size in sizes)
        return any(is_right(script.structure, number, x, "pure") for x in exact)
    return any(not tidy(Reader(problem.settings)(number) * size - value) for size in sizes)


def meant(problem: Problem, text: str, true: Expr, kind: Kind, own: WorkingUnits) -> Expr | None:
    """A wrong value, in whichever unit brings it nearest to the true one."""
    number, sizes = _readings(problem, text, kind, own)
    ratios = [tidy(Reader(problem.settings)(number) * size / true) for size in sizes]
    ratios = [ratio for ratio in ratios if ratio.is_number and ratio.is_positive]
    return true * min(ratios, key=lambda ratio: max(ratio, 1 / ratio)) if ratios else None


def _judged(problem: Problem, found: Properties, key: str, script: judges.Script) -> judges.Earned:
    name, own = found.given.name, found.given.units
    if not (text := _typed(script, key, name)):
        return judges.MISSING
    true, kind = (
        (found.plastic_modulus, MODULUS) if key == "Wpl" else (found.plastic_moment, MOMENT)
    )
    with place(key):
        if measures_up(script, text, true, kind, own):
            return judges.RIGHT
    if key == "Mp" and (earlier := _typed(script, "Wpl", name)):
        with place("Wpl"):
            modulus = meant(problem, earlier, found.plastic_modulus, MODULUS, own)
        if modulus and measures_up(script, text, modulus * found.given.fy, MOMENT, own):
            return judges.CARRIED
    return judges.WRONG


def with_own_moments(frame: Frame, script: judges.Script) -> Frame | None:
    """The frame with the plastic moments that the student found, if any of them differs."""
    problem, moments = script.structure.problem, dict[str, Expr]()
    for name, found in sections_of(problem).items():
        if text := _typed(script, "Mp", name):
            own = meant(problem, text, found.plastic_moment, MOMENT, found.given.units)
            moments |= {name: own} if own and own != found.plastic_moment else {}
    members = [
        replace(m, section=None, Mp=moments[str(m.section)]) if str(m.section) in moments else m
        for m in frame.members
    ]
    return replace(frame, members=members) if moments else None
