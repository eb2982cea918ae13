"""Design: from the plastic moment that is needed, to a modulus and a rolled section."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial

from sympy import Expr

from symlimit.algebra.convert import to_sympy
from symlimit.design.choice import Need, lightest
from symlimit.document.formula import equal
from symlimit.document.tree import Inline, Text, series
from symlimit.errors import InputError, listed, place
from symlimit.explain.design.choice import choice_of_sections
from symlimit.explain.design.loading import measures_of
from symlimit.explain.sections.in_frame import members_of
from symlimit.handout.layout import Subheading
from symlimit.handout.parts import judges
from symlimit.handout.parts.base import Given, Part, Point, Worked, Working
from symlimit.handout.parts.collapse import ask_collapse, collapse
from symlimit.handout.parts.section import meant, measures_up, quantity_of
from symlimit.model.units import MODULUS, STRESS


def design_data(given: Given) -> Text:
    if not given.structure.design:
        raise InputError("the unknown of the problem is a load; for design, find a plastic moment")
    if (steel := given.structure.problem.steel) is None:
        return []
    write, grade = measures_of(given).in_units(steel.units), f" (grade {steel.grade})"
    stress = equal(write.named("f", "y", steel.fy, STRESS), write.labelled(steel.fy, STRESS))
    return ["The steel has the yield stress ", stress, f"{grade * bool(steel.grade)}. "]


def _request(given: Given) -> str:
    steel = given.structure.problem.steel
    if steel is None:
        return ""
    choose = f", and choose the lightest {listed(steel.families)} section that has it"
    return f" Find the plastic modulus that each member needs{choose * bool(steel.families)}."


def ask_design(given: Given, part: Part) -> Text:
    if "collapse" not in given.asks:
        return [*ask_collapse(given, part), _request(given)]
    if not _request(given):
        raise InputError("with no [design] table in the problem, it asks only what collapse does")
    return [_request(given).strip()]


def design(working: Working, part: Part) -> Worked:
    """With no part of its own for the plastic moment, this one finds that first."""
    is_alone = all(other.ask != "collapse" for other in working.parts)
    first = collapse(working, part) if is_alone else Worked([], [], [])
    steel, needs = working.collapse.structure.problem.steel, working.solution._needs
    if steel is None or not needs:
        return first
    write = measures_of(working.solved)
    write = write.in_units(steel.units) if all(n.moment.is_number for n in needs) else write
    points, quantities, lines = list(first.points), list(first.quantities), list[list[Inline]]()
    for need in needs:
        whose = f" for {members_of(working.solved, need.runs)}" * (len(needs) > 1)
        symbol = write.named("W", "pl", need.modulus, MODULUS)
        lines.append([equal(symbol, write.near(need.modulus, MODULUS)), whose])
        judge = partial(_modulus, working, need)
        points.append(Point("Wpl", ["The modulus, ", *lines[-1]], 2, judge))
        if need.modulus.is_number:
            words = f"plastic modulus that is needed{whose}"
            one = quantity_of(write, f"Wpl{whose}", symbol, words, need.modulus, MODULUS)
            quantities.append(replace(one, shown=write.near(need.modulus, MODULUS)))
        if need.section:
            name = need.section.given.rolled
            points.append(
                Point("use", [f"The section{whose}: {name}"], 2, partial(_section, working, need))
            )
            lines[-1].append(f", so {name}")
    blocks = choice_of_sections(working.solved, steel, needs, working.solution._design_warnings)
    pieces = [*first.pieces, *[Subheading("Choice of sections")] * is_alone, *blocks]
    summary = [*first.summary, *[" "] * is_alone, *series(lines, "; "), "."]
    return Worked(pieces, summary, points, quantities)


def _from_own_moment(working: Working, need: Need, script: judges.Script) -> list[Expr]:
    """The modulus that the student's own answer asks for."""
    own = script.answer
    ratio = None if own is None else to_sympy(own) / to_sympy(working.answer.number)
    return [need.modulus * ratio] if ratio and ratio.is_positive else []


def _modulus(working: Working, need: Need, script: judges.Script) -> judges.Earned:
    steel, texts = script.structure.problem.steel, script.typed("Wpl")
    assert steel is not None
    if not texts or len(texts) > len(working.solution._needs):
        return judges.WRONG if texts else judges.MISSING
    with place("Wpl"):
        for k, value in enumerate([need.modulus, *_from_own_moment(working, need, script)]):
            if any(measures_up(script, text, value, MODULUS, steel.units) for text in texts):
                return judges.CARRIED if k else judges.RIGHT
    return judges.WRONG


def _plain(name: str) -> str:
    return re.sub(r"[\s-]", "", name).casefold().replace("×", "x")


def _section(working: Working, need: Need, script: judges.Script) -> judges.Earned:
    problem, names = script.structure.problem, list(map(_plain, script.typed("use")))
    assert problem.steel is not None and need.section is not None
    if not names or len(names) > len(working.solution._needs):
        return judges.WRONG if names else judges.MISSING
    if _plain(need.section.given.rolled) in names:
        return judges.RIGHT
    with place("Wpl"):
        own = [
            meant(problem, text, need.modulus, MODULUS, problem.steel.units)
            for text in script.typed("Wpl")
        ]
    for modulus in filter(None, own or _from_own_moment(working, need, script)):
        found = lightest(problem.steel, problem.units, modulus)
        if found and _plain(found.given.rolled) in names:
            return judges.CARRIED
    return judges.WRONG
