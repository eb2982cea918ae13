"""The document of `symlimit section`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from symlimit.document.formula import Formula, Sym
from symlimit.document.tree import Block, Document, Equation, Heading, Strong, Table, Text, say
from symlimit.explain.notation import Notation
from symlimit.explain.sections.given import section_in_words
from symlimit.explain.sections.measures import Measures
from symlimit.explain.sections.steps import (
    conditions,
    figure_of,
    is_varying,
    lacks_stress,
    moduli,
    moments,
)
from symlimit.explain.style import Style
from symlimit.explain.words import capitalised
from symlimit.model.units import MODULUS, MOMENT
from symlimit.sections.description import WorkingUnits
from symlimit.sections.properties import Properties


def section_document(
    title: str, sections: Sequence[Sequence[Properties]], units: WorkingUnits, style: Style
) -> Document:
    """Each section comes as its cases."""
    blocks: list[Block] = []
    answers: list[tuple[str, Formula]] = []
    for cases in sections:
        given = cases[0].given
        write = Measures(given.units, Notation(frozenset(map(str, given.symbols)), style), style)
        blocks += [Heading(f"Section {given.name}")] if sections[1:] else []
        blocks.append(say("The section is ", *section_in_words(write, given)))
        for k, case in enumerate(cases, 1):
            name = [f"Section {given.name}"] * bool(sections[1:]) + [f"case {k}"] * bool(cases[1:])
            figure = "section" + f"-{len(answers) + 1}" * bool(answers)
            blocks += _case(write, case, k if cases[1:] else 0, figure, units)
            answers.append((", ".join(name), _result(write, case, units)))
    return Document(title.strip() or _title(sections), [*blocks, _answer(answers)])


def _title(sections: Sequence[Sequence[Properties]]) -> str:
    return f"Properties of {'the cross-sections' if sections[1:] else 'a cross-section'}"


def _case(
    write: Measures, case: Properties, number: int, figure: str, units: WorkingUnits
) -> Iterator[Block]:
    if number:
        yield say(Strong(f"Case {number}."), *conditions(write, case, " Let "))
    elif case.conditions:
        yield say(*conditions(write, case, "Take "))
    if case.given.pattern in ("polygon", "plates", "channel") and number < 2:
        yield say("It is held so that it bends about the horizontal axis.")
    if is_varying(case) and number < 2:
        yield say("Give ", Sym("s"), " a value to see the elastic properties at that place too.")
    yield from figure_of(write, case, figure)
    yield from moduli(write, case, write.style.is_full)
    yield from moments(write, case, units)


def _result(write: Measures, case: Properties, units: WorkingUnits) -> Formula:
    if lacks_stress(write, case):
        value = case.plastic_modulus
        return write.result(write.named("W", "pl", value, MODULUS), value=value, kind=MODULUS)
    write, value = write.in_units(units), case.plastic_moment
    return write.result(write.plastic_moment(value, MOMENT), value=value, kind=MOMENT)


def _answer(answers: Sequence[tuple[str, Formula]]) -> Block:
    if len(answers) == 1:
        return Equation([answers[0][1]], boxed=True)
    rows: list[list[Text]] = [[[capitalised(name)], [result]] for name, result in answers]
    return Table([[], ["Plastic moment"]], rows)
