"""The worked solution with several ratios left open."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq_mpoly

from symlimit.algebra.homogeneous import compared
from symlimit.document.formula import Chain, equal
from symlimit.document.tree import Block, Document, Heading, Strong, Table, Text, say, series
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.derivation import derivation
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.passage import Passage
from symlimit.explain.solution import title_of
from symlimit.explain.statement import question, statement
from symlimit.explain.style import Style
from symlimit.explain.words import counted
from symlimit.explain.writer import Writer
from symlimit.kinematics.parts import normalised
from symlimit.model.names import Names
from symlimit.model.structure import Structure
from symlimit.regimes.several import Candidates

_MOST_WORKED = 12


def _context(structure: Structure, style: Style) -> Context:
    return Context(structure, Names(structure), Writer.of(structure, style))


def comparisons(
    found: Candidates, write: Writer, positive: Iterable[fmpq_mpoly], strict: bool
) -> Text:
    chains = []
    for f in positive:
        left, relation, right = compared(found.domain.letters.number(f))
        relation = {"≤": "<", "≥": ">"}[relation] if strict else relation
        chains.append(Chain((write.open.sum(left), write.open.sum(right)), (relation,)))
    return series(chains) or ["always"]


def candidates_solution(found: Candidates, style: Style) -> Document:
    base = _context(found.domain.structure, style)
    symbols = series(base.write.notation.own(ratio.symbol.name) for ratio in base.structure.ratios)
    blocks: list[Block] = list(statement(base, [*question(base), " Leave ", *symbols, " open."]))
    if assumed := found.domain.assumed:
        blocks.append(
            say(Strong("Range."), " Take ", *comparisons(found, base.write, assumed, True), ".")
        )
    blocks += [Heading("1. The mechanisms that can govern"), _method(base, found)]
    rows: list[list[Text]] = []
    for number, candidate in enumerate(found.all, 1):
        mechanism = normalised(found.shown(candidate))
        context = _context(mechanism.frame.structure, style)
        if number <= _MOST_WORKED and mechanism.is_driven:
            passage = Passage.of(context, mechanism, is_best=True)
            blocks += derivation(passage, f"Mechanism ({number})", f"collapse-{number}", None)
        write = context.write.assuming(mechanism.bound or candidate.p)
        rows.append(
            [
                [f"({number})"],
                [listed(map(context.names.place, mechanism.hinges), 6)],
                [equal(write.unknown, write.measured(write(candidate.p, UNKNOWN), UNKNOWN))],
                comparisons(found, write, candidate.conditions, strict=False),
            ]
        )
    kind = "least that will do" if base.structure.design else "collapse load"
    verdict = f"The {base.best} of these is the {kind}. Comparing them shows where each governs:"
    table = Table([[], ["Hinges"], ["Answer"], ["Governs when"]], rows)
    return Document(title_of(base), [*blocks, Heading("2. The answer"), say(verdict), table])


def _method(base: Context, found: Candidates) -> Block:
    more = f" The first {_MOST_WORKED} are worked below." * (len(found.all) > _MOST_WORKED)
    if base.style.method != "mechanism":
        more += " The statical method needs one mechanism, so it is left out with several ratios."
    return say(
        f"Every mechanism gives {base.kinematic_bound}, and the {base.best} is always that of a "
        "mechanism from which no hinge can be spared. Writing the work equation of every such "
        "mechanism, and leaving out each that can never be more critical than all the rest, leaves "
        f"{counted(len(found.all), 'mechanism')}.{more}"
    )
