"""The elastic analysis: stiffnesses, the flexibility method, and the influence matrix."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.document.formula import NOUGHT, UNITY, Formula, added, divided, equal, multiplied
from symlimit.document.tree import Block, Equation, Inline, Paragraph, Table, Text, say, series
from symlimit.elastoplastic.elastic import line, moments_of
from symlimit.elastoplastic.flexure import Flexure
from symlimit.elastoplastic.loads import at_value, entry_of, growing_part
from symlimit.errors import listed
from symlimit.explain.check import sign_convention
from symlimit.explain.context import Context
from symlimit.explain.dimensions import MOMENT, PURE, SPRING, Dimension
from symlimit.explain.elastoplastic.narrator import (
    MOST_ROWS,
    Narrator,
    rows_of,
    tidied,
    tidied_amounts,
)
from symlimit.explain.notation import valued
from symlimit.explain.words import agreeing, counted
from symlimit.model.critical import Hinge
from symlimit.model.structure import Amount, Profile, Structure

_MOST_WORKED = 3  # redundants, and loads, whose equations are written out
_MOST_IN_MATRIX = 10
_STIFFNESS = Dimension(stiffness=1)


class Load(NamedTuple):
    """Loads that are analysed together."""

    name: str
    loaded: Structure
    moments: Sequence[Profile]


def stiffness_text(context: Context, flexures: Sequence[Flexure]) -> Text:
    structure, write = context.structure, context.write
    groups: dict[tuple[Inline, ...], list[str]] = {}
    for index, flexure in enumerate(flexures):
        words: tuple[Inline, ...] = (
            "as it varies along the member" if flexure.is_fitted else "infinite",
        )
        if len(flexure.compliance) == 1:
            stiffness = structure.elements[index].length / flexure.compliance[0]
            words = (write.labelled(stiffness, _STIFFNESS), *_stiffness_unit(context))
        groups.setdefault(words, []).append(context.names.element(index))
    if len(groups) == 1:
        return ["The bending stiffness is ", *next(iter(groups)), ". "]
    if sum(map(len, groups.values())) > 12:
        return [f"The members have {len(groups)} different bending stiffnesses. "]
    clauses = ([*words, f" in {listed(members, 12)}"] for words, members in groups.items())
    return ["The bending stiffness is ", *series(clauses, ", and "), ". "]


def _stiffness_unit(context: Context) -> list[str]:
    moment = context.write.dimensions.unit(MOMENT)
    return [f" {moment}²"] if moment and context.structure.scale.stiffness == 1 else []


def elastic_analysis(
    narrator: Narrator, loads: Sequence[Load], named: Sequence[int] = ()
) -> Iterator[Block]:
    """Up to the redundants. The caller tabulates the moments that follow."""
    units, noun = narrator.elastic.units, narrator.noun
    if not units:
        yield say(
            f"The {noun} is statically determinate in bending, so equilibrium alone gives its "
            f"moments. {sign_convention(narrator)}"
        )
        return
    opening = f"The {noun} has {counted(len(units), 'redundant')} in bending"
    worked = max(len(units), len(loads)) <= _MOST_WORKED and len(narrator.sections) <= MOST_ROWS
    if not worked or not narrator.style.is_full:
        yield say(
            f"{opening}, found by the flexibility method: the members bend so that they still fit "
            f"together. {sign_convention(narrator)}"
        )
    else:
        yield from _flexibility_method(narrator, opening, loads, named)
    if not narrator.elastic.is_exact:
        why = (
            "The stiffness varies along a member"
            if any(f.is_fitted for f in narrator.elastic.flexures)
            else "Their exact forms are too long to be of use"
        )
        yield say(f"{why}, so the elastic moments are found numerically.")


def _flexibility_method(
    narrator: Narrator, opening: str, loads: Sequence[Load], named: Sequence[int]
) -> Iterator[Block]:
    elastic, sections = narrator.elastic, narrator.sections.all
    count = len(elastic.units)
    subs = [str(k + 1) for k in range(count)]
    redundants, units = ([narrator.letter(base, sub) for sub in subs] for base in "Xm")
    places = listed(narrator.names.place(Hinge(i // 3, ONE * (i % 3), ONE)) for i in elastic.units)
    free = narrator.letter("M", "0")
    yield say(
        f"{opening}. Take the {agreeing(count, 'moment')} ",
        *series(redundants),
        f" at {places}. With {agreeing(count, 'a pin', 'pins')} there, the loads give the free "
        "moments ",
        free,
        f", and {agreeing(count, 'a unit redundant gives', 'unit redundants give')} ",
        *series(units),
        f". {sign_convention(narrator)}",
    )
    frees = [_free_moments(narrator, load) for load in loads]
    columns: list[list[Text]] = [[[narrator.row_name(k, named)] for k in range(len(sections))]]
    columns += (narrator.amounts([m[s.element].where(s.t) for s in sections]) for m in frees)
    for unit in elastic.units.values():
        columns.append(narrator.cells(poly.value(line(unit, s.element), s.t) for s in sections))
    headings: list[Text] = [[free, f", {load.name}"] if loads[1:] else [free] for load in loads]
    yield Table([["Section"], *headings, *([unit] for unit in units)], rows_of(*columns))
    yield Paragraph(_how_gaps_close(narrator, count))
    for load, moments in zip(loads, frees, strict=True):
        yield from [say(f"For {load.name}:")] if loads[1:] else []
        yield from _compatibility(narrator, redundants, load, moments)


def _free_moments(narrator: Narrator, load: Load) -> list[Profile]:
    parts = at_value(load.loaded, ZERO), growing_part(load.loaded)
    return list(map(Profile, *(moments_of(narrator.elastic.free_field(part)) for part in parts)))


def _how_gaps_close(narrator: Narrator, count: int) -> Text:
    moment, unit, stiffness = (narrator.letter(base) for base in ("M", "m", "EI"))
    text: list[Inline] = [
        f"There is no kink at {agreeing(count, 'the pin', 'any pin')}. By virtual work, the kink "
        "is the integral of ",
        divided(multiplied([moment, unit]), stiffness),
        " along the members",
    ]
    common = narrator.factor(_typical_stiffness(narrator), SPRING)
    return [*text, *([":"] if common == UNITY else [". Multiplied by ", common, ", that is:"])]


def _typical_stiffness(narrator: Narrator) -> Real:
    pairs = zip(narrator.structure.elements, narrator.elastic.flexures, strict=True)
    return next((e.length / f.compliance[0] for e, f in pairs if len(f.compliance) == 1), ONE)


def _compatibility(
    narrator: Narrator, redundants: Sequence[Formula], load: Load, free: Sequence[Profile]
) -> Iterator[Block]:
    elastic, write = narrator.elastic, narrator.write
    values = [load.moments[i // 3].where(ONE * (i % 3)) for i in elastic.units]
    symbols = [_standing_for(narrator, *pair) for pair in zip(redundants, values, strict=True)]
    gaps = (elastic.gaps(elastic.kinks([m[part] for m in free])) for part in (0, 1))
    equations, scale = [], _typical_stiffness(narrator)
    for row, gap in zip(elastic.flexibility, map(Amount, *gaps), strict=True):
        terms = [
            multiplied([narrator.factor(f * scale, PURE), x])
            for f, x in zip(row, symbols, strict=True)
            if f
        ]
        equations.append(
            equal(added([*terms, *[narrator.linear(gap.times(scale))] * (not gap.is_zero)]), NOUGHT)
        )
    results = [
        equal(x, write.measured(narrator.linear(value), MOMENT))
        for x, value in zip(symbols, tidied_amounts(values), strict=True)
    ]
    if len(equations) == 1:
        yield Equation([*equations, *results])
        return
    yield from (Equation([equation]) for equation in equations)
    yield say("These give ", *series(results), ".")


def _standing_for(narrator: Narrator, symbol: Formula, amount: Amount) -> Formula:
    dimensions = MOMENT, MOMENT._replace(per_unknown=1)
    return valued(symbol, added(map(narrator.write.precise, amount, dimensions)))


def influence_matrix(
    narrator: Narrator, rows: Mapping[int, Hinge], columns: Mapping[int, Hinge]
) -> Iterator[Block]:
    """`rows` and `columns` hold a place for each of their critical sections."""
    z = narrator.letter("Z")
    lead: Text = [
        "A unit sagging rotation of a hinge acts as a kink that the redundants must close. The "
        "moments that it leaves are one column of the influence matrix ",
        z,
    ]
    if len(columns) > _MOST_IN_MATRIX or len(rows) > MOST_ROWS:
        yield say(*lead, ", which is too large to print.")
        return
    unit = narrator.write.unit_of(SPRING)
    yield say(*lead, *([", here in ", *unit] if unit else []), ":")
    entries = tidied([influence(narrator, i, j) for j in columns.values() for i in rows.values()])
    cells = narrator.cells(entries, narrator.elastic.is_exact)
    by_column = (cells[k : k + len(rows)] for k in range(0, len(cells), len(rows)))
    names = [[narrator.row_name(k, columns)] for k in rows]
    yield Table(
        [["Moment at"], *([narrator.section(k)] for k in columns)], rows_of(names, *by_column)
    )


def influence(narrator: Narrator, at: Hinge, of: Hinge) -> Real:
    moments = narrator.elastic.influence(Hinge(of.element, of.t, ONE))
    return poly.value(line(moments, at.element), at.t)


def load_names(context: Context, entries: Sequence[str]) -> dict[str, str]:
    """By entry: "load at B" or "load on BD", with its number in the file if that is not enough."""
    structure, names, found = context.structure, context.names, dict[str, str]()
    for point in structure.nodal_loads:
        found[entry_of(point)] = f"at {names.node(point.node)}"
    for span in structure.span_loads:
        found[entry_of(span)] = f"on {names.run(map(names.node, span.ends))}"
    repeats = Counter(found.values())
    return {
        entry: f"load {entry.split()[-1]} {found[entry]}"
        if repeats[found[entry]] > 1
        else f"load {found[entry]}"
        for entry in entries
    }
