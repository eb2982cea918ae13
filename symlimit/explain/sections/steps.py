"""From a section's dimensions to its plastic moment."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from sympy import Expr

from symlimit.document.formula import Formula, Frac, Sym, equal, multiplied
from symlimit.document.tree import Block, Equation, Figure, Inline, Table, say, series
from symlimit.explain.sections.figure import draw_section
from symlimit.explain.sections.measures import Measures, is_bulky
from symlimit.explain.sections.parts import times
from symlimit.explain.sections.working import Working
from symlimit.model.units import AREA, INERTIA, MODULUS, MOMENT, NUMBER, STIFFNESS, STRESS, Kind
from symlimit.model.values import DISTANCE
from symlimit.sections.description import WorkingUnits
from symlimit.sections.properties import TABULATED_DIGITS, Properties


def is_varying(section: Properties) -> bool:
    return DISTANCE in section.given.symbols


def lacks_stress(write: Measures, section: Properties) -> bool:
    """Whether a section on its own has a modulus in units, but only a symbol for its stress."""
    given = section.given
    return not given.name and given.symbols == {given.fy} and bool(write.unit(MODULUS))


def conditions(write: Measures, section: Properties, lead: str) -> list[Inline]:
    shown = series(write.conditions(section.conditions))
    return [lead, *shown, "."] if shown else []


def figure_of(write: Measures, section: Properties, name: str) -> Iterator[Block]:
    if section.geometry is not None:
        caption: list[Inline] = ["The section, and its stresses under a sagging moment."]
        if is_varying(section):
            caption.append(" It is drawn at one place along the member.")
        yield Figure(name, caption, partial(draw_section, write, section))


def moduli(
    write: Measures, section: Properties, in_full: bool, elastic: bool = True
) -> Iterator[Block]:
    """The elastic properties of a section that varies are bulky, and play no part in collapse."""
    if section.geometry is None:
        return
    working, elastic = Working(write, section.geometry), elastic and not is_varying(section)
    if in_full:
        yield from working.area(elastic)
        yield from working.elastic() if elastic else ()
        yield from working.neutral_axis()
        yield from working.plastic_modulus()
    if section.given.rolled:
        yield say(
            f"With the root fillets, and to {TABULATED_DIGITS} figures as in section tables, its "
            "properties are:"
        )
    if section.given.rolled or not in_full:
        yield _table(write, section, elastic)


def _table(write: Measures, section: Properties, elastic: bool) -> Table:
    columns = [("A", "", section.area, AREA)]
    if elastic:
        columns += [("I", "", section.inertia, INERTIA)]
        columns += [("W", "el", section.elastic_modulus, MODULUS)]
    columns += [("W", "pl", section.plastic_modulus, MODULUS)]
    return Table(
        [[write.named(*column)] for column in columns],
        [[[write.labelled(value, kind)] for *_, value, kind in columns]],
    )


def moments(
    write: Measures, section: Properties, units: WorkingUnits, with_elastic: bool = True
) -> Iterator[Block]:
    """`units` are those of the answer. The last block gives the plastic moment in them."""
    with_elastic = with_elastic and not is_varying(section)
    given, elastic = section.given, section.elastic_modulus if with_elastic else None
    plastic, stress = section.plastic_modulus, write.named("f", "y", given.fy, STRESS)
    w_pl, own = write.named("W", "pl", plastic, MODULUS), write.in_units(units)

    def product(symbol: Formula, modulus: Sym, size: Expr) -> Formula:
        numbers = given.fy.is_number and size.is_number
        put_in = [times(write(given.fy, STRESS), write(size, MODULUS))] * numbers
        working = symbol, multiplied([stress, modulus]), *put_in
        return write.result(*working, value=given.fy * size, kind=MOMENT)

    def converted(statement: Formula, symbol: Formula, value: Expr, kind: Kind) -> list[Formula]:
        again = own.result(symbol, value=value, kind=kind)
        return [statement] if own.unit(kind) == write.unit(kind) else [statement, again]

    if elastic is not None:
        w_el, first = write.named("W", "el", elastic, MODULUS), section.yield_moment
        put_in = [Frac(write(plastic, MODULUS), write(elastic, MODULUS))] * plastic.is_number
        ratio = write.result(Frac(w_pl, w_el), *put_in, value=section.shape_factor, kind=NUMBER)
        yield from [Equation([ratio], "Shape factor")] * (not is_bulky(section.shape_factor))
    if lacks_stress(write, section):
        return
    if elastic is not None:
        statement = product(write.named("M", "y", first, MOMENT), w_el, elastic)
        symbol = own.named("M", "y", first, MOMENT)
        yield Equation(converted(statement, symbol, first, MOMENT), "First yield")
    if section.stiffness is not None and with_elastic:
        yield _stiffness(own, section.stiffness)
    full = section.plastic_moment
    statement = product(write.plastic_moment(full, MOMENT), w_pl, plastic)
    steps = converted(statement, own.plastic_moment(full, MOMENT), full, MOMENT)
    yield Equation(steps, "Plastic moment")


def _stiffness(write: Measures, value: Expr) -> Equation:
    symbol = write.named("EI", "", value, STIFFNESS)
    return Equation([equal(symbol, write.labelled(value, STIFFNESS))], "Stiffness")
