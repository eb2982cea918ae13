"""The last steps of a design: the modulus that is needed, and a section or a size that has it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy
from sympy import Expr

from symlimit.design.choice import Need, mass
from symlimit.design.sizing import Sizing
from symlimit.document.formula import Frac, Sym, equal
from symlimit.document.tree import (
    Block,
    Equation,
    Inline,
    Strong,
    Table,
    Text,
    say,
    series,
)
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.design.loading import measures_of
from symlimit.explain.sections.in_frame import members_of
from symlimit.explain.sections.measures import Measures
from symlimit.explain.statement import warned
from symlimit.model.steel import Steel
from symlimit.model.units import MODULUS, MOMENT, NUMBER, STRESS, is_american
from symlimit.sections.rolled import INSTALL

_POUNDS_A_FOOT = sympy.Rational("0.3048") / sympy.Rational("0.45359237")


def choice_of_sections(
    context: Context, steel: Steel, needs: Sequence[Need], warnings: Sequence[str] = ()
) -> Iterator[Block]:
    """The last block sums up the design."""
    own = measures_of(context)
    write = own.in_units(steel.units) if all(n.moment.is_number for n in needs) else own
    stress = write.named("f", "y", steel.fy, STRESS)
    yield say(
        "A section reaches its plastic moment when all of it is at the yield stress, ",
        equal(stress, write.labelled(steel.fy, STRESS)),
        f" (grade {steel.grade})" * bool(steel.grade),
        ". So its plastic modulus must be at least the plastic moment over that stress",
        f", here in {write.unit(MOMENT)} and {write.unit(STRESS)}" * (write != own),
        ":",
    )
    for need in needs:
        working = Frac(write(need.moment, MOMENT), write(steel.fy, STRESS))
        symbol = write.named("W", "pl", need.modulus, MODULUS)
        remark = members_of(context, need.runs) if needs[1:] else ""
        yield Equation([write.result(symbol, working, value=need.modulus, kind=MODULUS)], remark)
    if any(need.is_sought for need in needs):
        yield from _lightest(context, steel, write, needs)
    elif steel.lacks_catalogue:
        yield say(f"No section is chosen: {INSTALL}")
    yield from warned(warnings)
    clauses = (_verdict(context, own, write, need, len(needs) > 1) for need in needs)
    yield say(Strong("Design."), " ", *series(clauses, "; "), ".")


def _lightest(
    context: Context, steel: Steel, write: Measures, needs: Sequence[Need]
) -> Iterator[Block]:
    yield say(
        f"The lightest {listed(steel.families, 12)} section with that modulus is chosen on bending "
        "strength alone. Its buckling, class, shear and deflection are still to be checked."
    )
    own, units = measures_of(context), context.structure.problem.units
    rows: list[list[Text]] = []
    for need in (need for need in needs if need.is_sought):
        members: Text = [members_of(context, need.runs)]
        if (section := need.section) is None:
            rows.append([members, ["none is strong enough"], [], [], [], []])
            continue
        per_length, unit = mass(section, units), "kg/m"
        if is_american(section.given.units.length):
            per_length, unit = per_length * _POUNDS_A_FOOT, "lb/ft"
        rows.append(
            [
                members,
                [section.given.rolled],
                [f"{float(per_length):.1f} {unit}"],
                [write.labelled(section.plastic_modulus, MODULUS)],
                [own.near(section.plastic_moment, MOMENT)],
                [f"{float(need.moment / section.plastic_moment):.1%}"],
            ]
        )
    modulus = Sym("W", "pl", upright_sub=True)
    header: list[Text] = [
        ["Members"],
        ["Section"],
        ["Mass"],
        [modulus],
        ["Plastic moment"],
        ["Used"],
    ]
    yield Table(header, rows).without_empty_columns()


def _verdict(context: Context, own: Measures, write: Measures, need: Need, several: bool) -> Text:
    subject = members_of(context, need.runs) if several else "The members"
    verb = "needs" if several and not need.runs[1:] else "need"
    text: list[Inline] = [f"{subject} {verb} a plastic moment of ", own.near(need.moment, MOMENT)]
    if need.section:
        return [*text, ", so use ", Strong(need.section.given.rolled)]
    return [*text, ", or a plastic modulus of ", write.near(need.modulus, MODULUS)]


def required_size(
    context: Context, sizing: Sizing, moment: Expr, size: Expr, warnings: Sequence[str]
) -> Iterator[Block]:
    write, problem = measures_of(context), context.structure.problem
    kind = problem.kinds.get(sizing.letter.name, NUMBER) if problem.sections else NUMBER
    letter = replace(write.notation.own(sizing.letter.name), value=write.precise(size, kind))
    yield from warned(warnings)
    lead = "The least ", letter, " is the one that gives just this plastic moment"
    if sizing.moment.free_symbols == {sizing.letter} and sizing.moment.is_polynomial():
        yield say(*lead, ":")
        yield Equation([equal(write.polynomial(sizing.moment, letter), write(moment, MOMENT))])
    else:
        yield say(*lead, ", which is ", write(sizing.moment, MOMENT), ":")
    yield Equation([write.result(letter, value=size, kind=kind)], boxed=True)
