"""The statical method: redundants, and the free, reactant and composite moments."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from symlimit.algebra.poly import HALF
from symlimit.collapse.redundants import Released, release
from symlimit.collapse.statical_check import StaticalCheck
from symlimit.document.formula import added, equal, integer
from symlimit.document.tree import Block, Figure, Paragraph, Table, Text, series
from symlimit.explain.check import sign_convention
from symlimit.explain.context import Solved
from symlimit.explain.dimensions import MOMENT
from symlimit.explain.figures.moments import draw_composite, draw_part
from symlimit.explain.independent import count_symbols, critical_sections
from symlimit.explain.unknowns import Unknowns
from symlimit.explain.words import agreeing
from symlimit.explain.yielding import MOST_NAMED, YieldConditions, share_of
from symlimit.statics.bodies import Moment

_MOST_ROWS = 24


def statical_method(solved: Solved, drawn: Solved | None = None) -> Iterator[Block]:
    """With a ratio open, the diagrams are of `drawn`: the same frame at one value of it."""
    unknowns, released = Unknowns(solved), release(solved.study)
    yield Paragraph(_redundants(solved, unknowns, list(released.units)))
    shown = release(drawn.study, released.units) if drawn else released
    parts, composite = _diagrams(drawn or solved, shown)
    yield from parts
    yield from _table(solved, unknowns, released)
    yield from composite
    yield from YieldConditions(solved, unknowns, released).blocks()


def _redundants(solved: Solved, unknowns: Unknowns, chosen: list[int]) -> Text:
    text = [*critical_sections(solved), f". {sign_convention(solved)} The {solved.noun} "]
    if not chosen:
        return [*text, "is statically determinate in bending, so the loads alone give its moments."]
    symbols = series(unknowns.symbol(Moment(k)) for k in chosen[:MOST_NAMED])
    if len(chosen) > MOST_NAMED:
        symbols = [f"the moments at {len(chosen)} sections, the hinges among them"]
    pins = agreeing(chosen, "a pin in its place", "pins in their places")
    alone = agreeing(chosen, "redundant alone gives", "redundants alone give")
    return [
        *text,
        "has ",
        equal(count_symbols(solved)[1], integer(len(chosen))),
        f" {agreeing(chosen, 'redundant')} in bending; take ",
        *symbols,
        f". With {pins}, the loads give the free moments, and the {alone} the reactant moments.",
    ]


def _diagrams(solved: Solved, released: Released) -> tuple[list[Figure], list[Figure]]:
    """Those of the two parts, and that of their sum."""
    check = StaticalCheck(solved.study)
    values, part = {k: check.value(Moment(k)) for k in released.units}, partial(draw_part, solved)
    caption = "Free moments." if values else "Bending moments."
    parts, whole = [Figure("free-moments", [caption], partial(part, released, None))], []
    if values:
        caption = "Reactant moments, drawn as they are at collapse."
        parts.append(Figure("reactant-moments", [caption], partial(part, released, values)))
        fields = released.free_field(solved.collapse.p), released.reactant_field(values)
        caption = "The composite diagram: the free and reactant moments together."
        whole = [Figure("composite-moments", [caption], partial(draw_composite, solved, *fields))]
    return [] if solved.is_large else parts, whole


def _table(solved: Solved, unknowns: Unknowns, released: Released) -> Iterator[Block]:
    others = [k for k in range(len(unknowns.sections)) if k not in released.units]
    if released.units and len(others) <= _MOST_ROWS:
        rows = [_row(solved, unknowns, released, k) for k in others]
        yield Table([["Section"], ["Free moment"], ["Reactant moment"]], rows)


def _row(solved: Solved, unknowns: Unknowns, released: Released, k: int) -> list[Text]:
    section, write = unknowns.sections.all[k], unknowns.write
    name, t = solved.names.section(section), section.t
    if section.node is None:
        name, t = f"Middle of {solved.names.element(section.element)}", HALF
    shares = released.reactant(section.element, t).items()
    reactant = added(share_of(write, share, unknowns.symbol(Moment(j))) for j, share in shares)
    return [[name], [write.amount(released.free(section.element, t), MOMENT)], [reactant]]
