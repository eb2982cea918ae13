"""The second step of the mechanism method: combine, and find the mechanism that governs."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from symlimit.algebra.poly import Real
from symlimit.collapse.listing import ALL_COMBINED
from symlimit.document.formula import Formula, Power, added, equal, integer, negated
from symlimit.document.tree import Block, Inline, Paragraph, Strong, Table, Text, say
from symlimit.errors import listed
from symlimit.explain.context import Solved, counted
from symlimit.explain.derivation import derivation
from symlimit.explain.independent import count_symbols, value_cell
from symlimit.explain.passage import Passage
from symlimit.explain.writer import UNKNOWN, WORK
from symlimit.kinematics.combination import Combination
from symlimit.kinematics.mechanism import Mechanism
from symlimit.model.structure import Amount

_MOST_ADDED = 5  # terms shown in a cell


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
    if combined:
        recipe = f" {listing.recipe(study.governing)}" if len(study.governing.factors) <= 6 else ""
        passage = Passage.of(solved, solved.collapse.mechanism, is_best=True)
        yield from derivation(
            passage, f"Combined mechanism{recipe}", "collapse", solved.collapse.field
        )
    if study.rivals:
        yield from _rivals(solved)
    yield Paragraph(_verdict(solved))
    yield from ties(solved)


class _Columns:
    """The parts of W_E and |W_I| that are not zero throughout, each under its own unit."""

    def __init__(self, solved: Solved, mechanisms: list[Mechanism]) -> None:
        self.write, notation = solved.write, solved.write.notation
        self.columns: list[tuple[bool, int]] = []
        self.header: list[Text] = []
        for internal, symbol in ((False, notation.external), (True, notation.internal)):
            works = [m.internal if internal else m.external for m in mechanisms]
            parts = [part for part in (1, 0) if any(work[part] for work in works)]
            for part in parts:
                note = [" (constant part)"] * (len(parts) > 1 and not part)
                self.columns.append((internal, part))
                self.header.append([self.write.per(symbol, WORK._replace(per_unknown=part)), *note])

    def cells(self, cell: Callable[[bool, int], Formula]) -> list[Text]:
        return [[cell(internal, part)] for internal, part in self.columns]

    def sum(self, combination: Combination) -> list[Text]:
        parts = [combination.part(k) for k in sorted(combination.factors)]
        saved = combination.saved

        def cell(internal: bool, part: int) -> Formula:
            terms = [self.write.simple(_work(m, internal)[part]) for m in parts]
            terms += [negated(self.write.simple(saved[part]))] if internal and saved[part] else []
            total = self.write.simple(_work(combination.mechanism, internal)[part])
            return equal(added(terms), total) if len(parts) <= _MOST_ADDED else total

        return self.cells(cell)

    def step(self, before: Mechanism, added_part: Mechanism, after: Mechanism) -> list[Text]:
        def cell(internal: bool, part: int) -> Formula:
            old, more, new = (_work(m, internal)[part] for m in (before, added_part, after))
            terms: list[Real] = [x for x in (old, more, new - old - more) if x]
            return equal(added(map(self.write.simple, terms)), self.write.simple(new))

        return self.cells(cell)


def _work(mechanism: Mechanism, internal: bool) -> Amount:
    return mechanism.internal if internal else mechanism.external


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
    columns = _Columns(solved, [row.mechanism for row in rows])
    body = [
        [
            [listing.recipe(row).replace(" ", "") + " †" * (row in idle)],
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
    columns = _Columns(solved, [study.governing.mechanism])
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
    if len(combination.factors) == 1:
        return f"mechanism {solved.listing.recipe(combination)}"
    if len(combination.factors) <= 6:
        return f"the combination {solved.listing.recipe(combination)}"
    return "the combined mechanism"


def _verdict(solved: Solved) -> Text:
    write, study = solved.write, solved.study
    name = name_of(solved, study.governing)
    value = equal(
        write.assuming(solved.collapse.p).unknown, write.labelled(solved.collapse.p, UNKNOWN)
    )
    why = ", since the members must resist every mechanism" * solved.structure.design
    return [f"The {solved.best} value, ", value, f", comes from {name}, which governs{why}."]


def ties(solved: Solved) -> Iterator[Block]:
    collapse, listing = solved.collapse, solved.listing
    if not listing.ties:
        return
    others, same = (
        len(collapse.tied) - 1,
        "the same value" + ", to within the enclosure" * (not collapse.proof.is_exact),
    )
    count = (
        f"{'At least ' * (not collapse.lists_every_tie)}{others} other mechanisms give"
        if others > 1
        else "Another mechanism gives"
    )
    shown = f"; these are the first {len(listing.ties)}" * (len(listing.ties) < others)
    yield say(Strong("Tied mechanisms."), f" {count} {same}, so they can form together{shown}:")
    own = set(map(solved.names.place, collapse.mechanism.hinges))
    rows: list[list[Text]] = []
    for tie in listing.ties:
        places = list(map(solved.names.place, tie.mechanism.hinges))
        hinges = listed(places, 10)
        if len(places) > 10:
            new, gone = [p for p in places if p not in own], sorted(own - set(places))
            hinges = f"as above, but with {listed(new, 6) or 'no more'} and without {listed(gone, 6) or 'none'}"
        title = solved.study.title(tie)
        rows.append(
            [
                [
                    title
                    if len(tie.factors) > 6
                    else listing.recipe(tie) + f" {title}" * (len(tie.factors) == 1)
                ],
                [hinges],
            ]
        )
    yield Table([["Mechanism"], ["Hinges"]], rows)
