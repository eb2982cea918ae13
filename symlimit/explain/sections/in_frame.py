"""The sections of a frame: in its statement, and as the first step of its solution."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sympy import Expr

from symlimit.document.formula import Sym, equal
from symlimit.document.tree import Block, Equation, Inline, Strong, Table, Text, say
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.notation import valued
from symlimit.explain.numerals import from_sympy
from symlimit.explain.sections.given import section_in_words
from symlimit.explain.sections.measures import Measures
from symlimit.explain.sections.steps import conditions, figure_of, is_varying, moduli, moments
from symlimit.model.members import stations
from symlimit.model.problem import Run
from symlimit.model.units import AREA, LENGTH, MODULUS, MOMENT
from symlimit.model.values import DISTANCE
from symlimit.sections.description import Description, WorkingUnits
from symlimit.sections.properties import Properties

_MOST_WORKED = 3


def _measures(context: Context, given: Description) -> Measures:
    return Measures(given.units, context.write.notation, context.style)


def _runs_by_section(context: Context) -> dict[Properties, list[Run]]:
    found: dict[Properties, list[Run]] = {}
    for run in context.structure.problem.runs:
        if run.section:
            twin = (s for s in found if s.given is run.section.given and s.agrees_with(run.section))
            found.setdefault(next(twin, run.section), []).append(run)
    return found


def members_of(context: Context, runs: Sequence[Run]) -> str:
    """A long run goes by its two ends."""
    nodes = ((run.nodes[0], run.nodes[-1]) if run.nodes[5:] else run.nodes for run in runs)
    return listed(map(context.names.run, nodes))


def sections_given(context: Context) -> list[Inline]:
    """Sentences for the statement of the problem."""
    problem, text = context.structure.problem, list[Inline]()
    for name, given in problem.sections.items():
        runs = [run for run in problem.runs if run.section and run.section.given is given]
        if not runs:
            continue
        subject: list[Inline] = ["Section ", Strong(name), f", in {members_of(context, runs)}, is "]
        text += ["Its section is "] if len(runs) == len(problem.runs) else subject
        text += [*section_in_words(_measures(context, given), given), " "]
        if DISTANCE in given.symbols:
            starts = listed(run.nodes[0] for run in runs if not run.offset)
            unit = f" in {problem.units['length']}" if "length" in problem.units else ""
            text += ["Here ", Sym("s"), f" is the distance{unit} along the member from {starts}. "]
    return text


def section_step(context: Context) -> tuple[str, Iterator[Block]]:
    several = len({section.given for section in _runs_by_section(context)}) > 1
    return f"The cross-section{'s' * several}", _sections(context)


def _sections(context: Context) -> Iterator[Block]:
    found = _runs_by_section(context)
    in_full = context.style.is_full and len(found) <= _MOST_WORKED
    units = WorkingUnits.of_problem(context.structure.problem.units)
    elastic = not context.structure.problem.sized  # in an unknown size, they would say little
    for k, (section, runs) in enumerate(found.items(), 1):
        write, name = _measures(context, section.given), section.given.name
        if len(found) > 1:
            yield say(Strong(f"Section {name}"), f", in {members_of(context, runs)}.")
        if section.conditions and not is_varying(section):
            yield say(*conditions(write, section, "Take "))
        if len(found) <= _MOST_WORKED:
            yield from figure_of(write, section, "section" + f"-{k}" * (k > 1))
        if not section.plastic_moment.is_polynomial(DISTANCE):
            yield from _at_places(context, write, section, runs)
            continue
        yield from moduli(write, section, in_full and not section.given.rolled, elastic)
        yield from moments(write, section, units, elastic)
    for name, meaning in context.structure.problem.definitions.items():
        if len(found) > 1 or any(map(is_varying, found)):
            symbol = valued(context.write.notation.own(name), from_sympy(meaning))
            yield say("From here on, ", equal(symbol, from_sympy(meaning)), ".")


def _at_places(
    context: Context, write: Measures, section: Properties, runs: list[Run]
) -> Iterator[Block]:
    """Values along the member, where the formulas would be too long to help."""
    problem = context.structure.problem
    own, marks = (
        write.in_units(WorkingUnits.of_problem(problem.units)),
        stations(runs[0], problem.points),
    )
    yield say(
        "At each place the plastic neutral axis halves the area, and the plastic modulus is the "
        "sum of area × distance from that axis over the stress blocks:"
    )
    columns = (
        ("Area", write, section.area, AREA),
        ("Height of the axis", write, section.neutral_axis, LENGTH),
        ("Plastic modulus", write, section.plastic_modulus, MODULUS),
        ("Plastic moment", own, section.plastic_moment, MOMENT),
    )
    rows: list[list[Text]] = [
        [
            [own.near(s, LENGTH)],
            *(
                [] if v is None else [by.near(v.xreplace({DISTANCE: s}), kind)]
                for _, by, v, kind in columns
            ),
        ]
        for s in (runs[0].offset + marks[-1] * k / 4 for k in range(5))
    ]
    yield Table([[Sym("s")], *([words] for words, *_ in columns)], rows).without_empty_columns()


def in_dimensions(context: Context, number: Expr) -> Iterator[Block]:
    """The answer again, with a section's formula in place of the symbol that stood for it."""
    problem, unit = context.structure.problem, context.structure.scale.unknown
    meanings = {letter: problem.definitions.get(letter.name) for letter in unit.free_symbols}
    whole = from_sympy(number * unit.xreplace({x: v for x, v in meanings.items() if v}))
    yield say("In the dimensions of the section, that is")
    yield Equation([equal(valued(context.write.unknown, whole), whole)], boxed=True)
