"""The statical check: the reactions and moments at collapse, from equilibrium."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from symlimit.collapse.statical_check import Step
from symlimit.document.tree import (
    Block,
    Equation,
    Figure,
    Paragraph,
    Strong,
    Table,
    Text,
    say,
    series,
)
from symlimit.errors import listed
from symlimit.explain.capacity import within_capacity
from symlimit.explain.context import Context, Solved
from symlimit.explain.figures.bodies import draw_bodies, draw_reactions
from symlimit.explain.unknowns import Unknowns
from symlimit.explain.words import agreeing
from symlimit.statics.bodies import Balance, Moment, Reaction

_MOST_BODIES = 3
_MOST_SUPPORTS = 12


def statical_check(solved: Solved) -> Iterator[Block]:
    yield from equilibrium(solved)
    yield from within_capacity(solved)


def equilibrium(solved: Solved) -> Iterator[Block]:
    unknowns = Unknowns(solved)
    yield Paragraph([_opening(solved, unknowns), *_what_is_open(solved, unknowns)])
    if not solved.is_large:
        caption = f"The {solved.noun} as a free body, with the reactions in their true directions."
        yield Figure("reactions", [caption], partial(draw_reactions, solved))
    if solved.style.is_full and not solved.is_large:
        yield from _equations(solved, unknowns)
    else:
        yield from _reactions(solved, unknowns)


def sign_convention(context: Context) -> str:
    elements = context.structure.elements
    if context.is_beam and all(element.step[0] > 0 for element in elements):
        return "Sagging moments are positive."
    walks: list[list[int]] = []
    for element in elements:
        if walks and walks[-1][-1] == element.nodes[0]:
            walks[-1].append(element.nodes[1])
        else:
            walks.append(list(element.nodes))
    along = listed((context.names.run(map(context.names.node, walk)) for walk in walks), len(walks))
    way = along if len(along) < 120 else "each member in the order in which its nodes are given"
    return f"A moment is positive if it puts tension on the right of someone walking along {way}."


def _opening(solved: Solved, unknowns: Unknowns) -> str:
    text = "With the plastic moment at each hinge, equilibrium gives the rest."
    has_moments = any(isinstance(unknown, Moment) for unknown in unknowns.check.unknowns())
    if has_moments and solved.style.method == "mechanism" and not solved.is_large:
        return f"{text} {sign_convention(solved)}"
    return text


def _what_is_open(solved: Solved, unknowns: Unknowns) -> Text:
    if solved.collapse.openness.is_partial:
        consequence = (
            f" part of the {solved.noun} stays statically indeterminate, so statics leaves some "
            "values open. Any choice of them within the plastic moment proves the bound, and one "
            "is shown."
        )
        return [" ", Strong("The collapse is partial:"), consequence]
    if opened := [u for u in unknowns.check.unknowns() if unknowns.check.is_open(u)]:
        cause = " open, through axial forces that have no effect on the moments."
        symbols = series(map(unknowns.symbol, opened)) if len(opened) <= 8 else ["some reactions"]
        return [" Statics leaves ", *symbols, cause]
    return []


def _is_trivial(unknowns: Unknowns, step: Step) -> bool:
    """A reaction that is zero because nothing pushes that way."""
    quiet = all(isinstance(u, Reaction) and not unknowns.check.value(u) for u in step.found)
    return quiet and all(isinstance(s, Balance) and len(s.terms) == 1 for s in step.sources)


def _rows(unknowns: Unknowns, step: Step) -> Iterator[list[Text]]:
    for k, unknown in enumerate(step.found):
        if step.sources:
            reason = unknowns.describe(step.sources[k]) + (", with the line above" if k else "")
            equation = unknowns.equation(step.sources[k], unknown)
            yield [[reason], [equation], unknowns.result(unknown)]
        else:
            choice = "Open: one set in equilibrium" if step.found[1:] else "Open: one choice"
            reason = choice if step.is_choice else "The other equations, together"
            yield [[reason], [], unknowns.result(unknown)]


def _equations(solved: Solved, unknowns: Unknowns) -> Iterator[Block]:
    steps = [step for step in unknowns.check.steps() if not _is_trivial(unknowns, step)]
    sources = [source for step in steps for source in step.sources]
    balances = [source for source in sources if isinstance(source, Balance)]
    cut = {unknowns.body_name(balance): balance.body for balance in balances if balance.body.cut}
    if shown := list(cut)[:_MOST_BODIES]:
        caption = f"Free {agreeing(shown, 'body', 'bodies')} {listed(shown)}."
        draw = partial(draw_bodies, solved, [cut[name] for name in shown])
        yield Figure(
            "free-bodies", [caption, " The forces at a cut have no moment about it."], draw
        )
    if rows := [row for step in steps for row in _rows(unknowns, step)]:
        yield Table([["Free body"], ["Equation"], ["Result"]], rows)
    if len(balances) == len(sources):
        yield from _by_virtual_work(solved, unknowns)


def _by_virtual_work(solved: Solved, unknowns: Unknowns) -> Iterator[Block]:
    """One unknown moment, found a second way."""
    check = unknowns.check
    for equation in check.usable_work_equations():
        rest = [Moment(k) for k in equation.rotations if k not in check.plastic]
        if len(rest) == 1 and len(equation.rotations) > 1:
            hinges = listed(solved.names.section(check.sections.all[k]) for k in equation.rotations)
            yield say(
                "Virtual work gives ",
                unknowns.symbol(rest[0]),
                " without the reactions. Put the collapse moments through the mechanism with "
                f"hinges at {hinges}, each rotation signed like a moment that would cause it:",
            )
            yield Equation([unknowns.equation(equation, rest[0]), unknowns.statement(rest[0])])
            return


def _reactions(solved: Solved, unknowns: Unknowns) -> Iterator[Block]:
    supports: dict[int, list[Text]] = {}
    for node, axis in solved.collapse.field.equilibrium.reactions:
        cells = supports.setdefault(node, [[solved.names.node(node)], [], [], []])
        note = [" (open)"] if unknowns.check.is_open(Reaction(node, axis)) else []
        cells[1 + axis] = [*unknowns.size_and_way(Reaction(node, axis)), *note]
    if rows := list(supports.values())[:_MOST_SUPPORTS]:
        header = [["Support"], ["Horizontal"], ["Vertical"], ["Couple"]]
        yield Table(header, rows).without_empty_columns()
    if len(supports) > _MOST_SUPPORTS:
        yield say(f"These are the first {_MOST_SUPPORTS} of {len(supports)} supports.")
