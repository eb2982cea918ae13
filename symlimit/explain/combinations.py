"""The second step of the mechanism method: combine, and find the mechanism that governs."""

from __future__ import annotations

from collections.abc import Iterator

from symlimit.collapse.listing import ALL_COMBINED
from symlimit.document.formula import Power, added, equal, integer
from symlimit.document.tree import Block, Inline, Paragraph, Strong, Table, Text, say
from symlimit.errors import listed
from symlimit.explain.context import Solved
from symlimit.explain.derivation import derivation
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.independent import count_symbols, value_cell
from symlimit.explain.passage import Passage
from symlimit.explain.ties import ties
from symlimit.explain.words import counted
from symlimit.explain.work_columns import WorkColumns
from symlimit.kinematics.combination import Combination


def combinations(solved: Solved) -> Iterator[Block]:
    study, listing = solved.study, solved.listing
    combined = len(study.governing.factors) > 1
    if listing.table and (solved.style.is_full or listing.everything):
        yield from _table(solved)
    elif combined and solved.style.is_full:
        yield from _build_up(solved)
    if listing.everything and len(study.independent) > ALL_COMBINED:
        yield say(
            f"Every combination is listed only for up to {ALL_COMBINED} independent mechanisms."
        )
    if combined and listing.table and solved.style.is_full and not _table_shows_it(solved):
        yield say(
            f"Once its free hinges move to their best places, {name_of(solved, study.governing)} "
            "is at least as critical as any row of the table."
        )
    if combined:
        title = f"Combined mechanism {listing.recipe(study.governing)}".strip()
        passage = Passage.of(solved, solved.collapse.mechanism, is_best=True)
        yield from derivation(passage, title, "collapse", solved.collapse.field)
    if study.rivals:
        yield from _rivals(solved)
    yield Paragraph(_verdict(solved))
    yield from ties(solved)


def _table_shows_it(solved: Solved) -> bool:
    """Whether the most critical row is the combination that governs."""
    best = min(row.mechanism.safety for row in solved.listing.table)
    own = solved.study.governing.factors.keys()
    rows = [row for row in solved.listing.table if row.factors.keys() == own]
    has_free_hinge = any(hinge.end is None for hinge in solved.collapse.mechanism.hinges)
    return not has_free_hinge or any(row.mechanism.safety == best for row in rows)


def _sections(solved: Solved, numbers: list[int]) -> str:
    """By node alone: which ends close there shows in the work taken off."""
    places = (solved.names.section(solved.study.sections.all[k]) for k in numbers)
    nodes = (solved.study.sections.all[k].node for k in numbers)
    names = (p if n is None else solved.names.node(n) for p, n in zip(places, nodes, strict=True))
    return listed(dict.fromkeys(names), 4)


def _table(solved: Solved) -> Iterator[Block]:
    listing, notation, n = solved.listing, solved.write.notation, count_symbols(solved)[2]
    rows, governing = listing.table, solved.study.governing
    count = equal(added([Power(integer(2), n), integer(-1)]), integer(len(rows)))
    text: list[Inline] = [
        *(
            "Mechanisms add, and so do their works. Where two turn a hinge in opposite senses it "
            "cancels, and the work of the cancelled rotations comes off ",
            notation.internal,
        ),
        *(
            ". These are all ",
            count,
            " combinations, each part scaled so as to close a hinge where it can.",
        ),
    ]
    idle = [row for row in rows if len(row.factors) > 1 and row.saved.is_zero]
    if idle:
        text.append(
            " In those marked † nothing cancels, so they cannot be more critical than their parts."
        )
    if any(hinge.end is None for row in rows for hinge in row.mechanism.hinges):
        text.append(" Hinges inside members stay where the independent mechanisms have them.")
    yield Paragraph(text)
    columns = WorkColumns(solved, [row.mechanism for row in rows])
    body = [
        [
            [listing.recipe(row, ALL_COMBINED).replace(" ", "") + " †" * (row in idle)],
            *columns.sum(row),
            [_sections(solved, row.closed)] if row.closed else [],
            [*value_cell(solved, row.mechanism), *_mark(solved, row, governing)],
        ]
        for row in rows
    ]
    table = Table(
        [["Mechanisms"], *columns.header, ["Closes"], [solved.write.bare_unknown()]], body
    )
    yield table.without_empty_columns()


def _mark(solved: Solved, row: Combination, governing: Combination) -> Text:
    if row.factors.keys() != governing.factors.keys() or not row.mechanism.is_driven:
        return []
    top, bottom = row.mechanism.quotient
    return [" ", Strong("governs")] if top == bottom * solved.collapse.p else []


def _build_up(solved: Solved) -> Iterator[Block]:
    study, steps = solved.study, solved.listing.build_up()
    yield say(
        "There are too many combinations to try them all. The one that governs is built up below, "
        "each part scaled to fit those before it. Each row adds the work of the new part to the "
        "running total, and takes the work of the cancelled rotations off ",
        solved.write.notation.internal,
        ".",
    )
    columns = WorkColumns(solved, [study.governing.mechanism])
    before, rows = study.governing.basis.combined({}), []
    for batch, after in steps:
        new = after.basis.combined({k: after.factors[k] for k in batch})
        name = f"({batch[0] + 1}) {study.titles[batch[0]]}"
        if batch[1:]:
            name = counted(len(batch), f"{study.independent[batch[0]].kind} mechanism")
        closed = sorted(before.rotations.keys() - after.rotations.keys())
        works = columns.step(before.mechanism, new.mechanism, after.mechanism)
        bound = (
            [solved.write.approximate(after.mechanism.near_bound)]
            if after.mechanism.is_driven
            else []
        )
        rows.append([[name], *works, [str(len(closed))], bound])
        before = after
    yield Table([["Add"], *columns.header, ["Hinges closed"], [solved.write.bare_unknown()]], rows)


def _rivals(solved: Solved) -> Iterator[Block]:
    study, listing = solved.study, solved.listing
    if listing.table:
        yield say("Closing a different hinge gives:")
    else:
        held = any(hinge.end is None for hinge in solved.collapse.hinges)
        yield say(
            "The nearest rivals differ from the governing mechanism by one independent mechanism"
            + ", with the hinges inside members left where they are" * held
            + ":"
        )
    few = all(len(rival.mechanism.hinges) <= 6 for rival in study.rivals)
    rows = [
        [
            [listing.change(rival)],
            [listing.hinges(m) if few else str(len(m.hinges))],
            value_cell(solved, m),
        ]
        for rival in study.rivals
        for m in [rival.mechanism]
    ]
    yield Table([["Mechanism"], ["Hinges"], [solved.write.bare_unknown()]], rows)


def name_of(solved: Solved, combination: Combination) -> str:
    recipe = solved.listing.recipe(combination)
    if len(combination.factors) == 1:
        return f"mechanism {recipe}"
    return f"the combination {recipe}" if recipe else "the combined mechanism"


def _verdict(solved: Solved) -> Text:
    write, study = solved.write, solved.study
    name = name_of(solved, study.governing)
    value = equal(
        write.assuming(solved.collapse.p).unknown, write.labelled(solved.collapse.p, UNKNOWN)
    )
    why = ", since the members must resist every mechanism" * solved.structure.design
    return [f"The {solved.best} value, ", value, f", comes from {name}, which governs{why}."]
