"""The statical check: reactions and moments at collapse, none above the plastic moment."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from symlimit.algebra import poly
from symlimit.algebra.roots import turning_points
from symlimit.collapse.statical_check import Step
from symlimit.document.tree import (
    Block,
    Equation,
    Figure,
    Inline,
    Paragraph,
    Strong,
    Table,
    Text,
    say,
    series,
)
from symlimit.errors import listed
from symlimit.explain.context import Solved
from symlimit.explain.figures.bodies import draw_bodies, draw_reactions
from symlimit.explain.figures.moments import draw_moments, is_busy
from symlimit.explain.unknowns import Unknowns
from symlimit.explain.writer import LENGTH, MOMENT
from symlimit.kinematics.sliding import Ruler
from symlimit.model.critical import is_curved
from symlimit.model.structure import HOGGING, SAGGING
from symlimit.statics.bodies import Balance, Moment, Reaction

_MOST_BODIES = 3
_MOST_SUPPORTS = 12


def statical_check(solved: Solved) -> Iterator[Block]:
    unknowns = Unknowns(solved)
    in_full = solved.style.is_full and not solved.is_large
    yield Paragraph([*_opening(solved, unknowns, in_full), *_what_is_open(solved, unknowns)])
    if not solved.is_large:
        caption = [
            f"The {solved.noun} as a free body, with the reactions in their true directions."
        ]
        yield Figure("reactions", caption, partial(draw_reactions, solved))
    yield from _equations(solved, unknowns) if in_full else _results(solved, unknowns)
    if not solved.is_large:
        yield from _peaks(solved)
    yield moment_figure(solved)
    yield Paragraph(_within_capacity(solved))


def moment_figure(solved: Solved) -> Figure:
    caption = f"Bending moments at collapse, on the {solved.style.moments_on} side. Dashed lines mark the plastic moment."
    unit = solved.write.unit_of(MOMENT) if is_busy(solved) else []
    return Figure(
        "moments",
        [caption, *([" Values are in units of ", *unit, "."] if unit else [])],
        partial(draw_moments, solved, solved.collapse.field, solved.collapse.hinges),
    )


def sign_convention(solved: Solved) -> str:
    elements = solved.structure.elements
    if solved.is_beam and all(element.step[0] > 0 for element in elements):
        return "Sagging moments are positive."
    walks: list[list[int]] = []
    for element in elements:
        if walks and walks[-1][-1] == element.nodes[0]:
            walks[-1].append(element.nodes[1])
        else:
            walks.append(list(element.nodes))
    along = listed(solved.names.run(map(solved.names.node, walk)) for walk in walks)
    way = f"along {along}" if len(along) < 40 else "along the member in the order of its name"
    return f"A moment is positive if it puts tension on the right of someone walking {way}."


def _opening(solved: Solved, unknowns: Unknowns, in_full: bool) -> Text:
    has_moments = any(isinstance(unknown, Moment) for unknown in unknowns.check.unknowns())
    convention = f" {sign_convention(solved)}" * (has_moments and not solved.is_large)
    return [f"With the plastic moment at each hinge, equilibrium gives the rest.{convention}"]


def _what_is_open(solved: Solved, unknowns: Unknowns) -> Text:
    collapse = solved.collapse
    if collapse.openness.is_partial:
        return [
            " ",
            Strong("The collapse is partial:"),
            f" part of the {solved.noun} stays statically indeterminate, so some moments and "
            "reactions are open. Any choice of them within the plastic moment proves the bound, "
            "and one is shown.",
        ]
    if opened := [u for u in unknowns.check.unknowns() if unknowns.check.is_open(u)]:
        symbols = series(map(unknowns.symbol, opened[:6]))
        return [
            " Statics leaves ",
            *symbols,
            " open, through axial forces that have no effect on the moments.",
        ]
    return []


def _is_trivial(unknowns: Unknowns, step: Step) -> bool:
    """A reaction that is zero because nothing pushes that way."""
    quiet = all(isinstance(u, Reaction) and not unknowns.check.value(u) for u in step.found)
    return quiet and all(isinstance(s, Balance) and len(s.terms) == 1 for s in step.sources)


def _equations(solved: Solved, unknowns: Unknowns) -> Iterator[Block]:
    steps = [step for step in unknowns.check.steps() if not _is_trivial(unknowns, step)]
    rows: list[list[Text]] = []
    for step in steps:
        if len(step.sources) == 1:
            source = step.sources[0]
            rows.append(
                [
                    [unknowns.describe(source)],
                    [unknowns.equation(source, step.found)],
                    unknowns.result(step.found[0]),
                ]
            )
            continue
        for k, unknown in enumerate(step.found):
            if step.sources:
                reason = unknowns.describe(step.sources[k]) + ", with the line above" * k
                rows.append(
                    [[reason], [unknowns.equation(step.sources[k])], unknowns.result(unknown)]
                )
            else:
                reason = "Open: one choice" if step.is_choice else "The other equations, together"
                rows.append([[reason], [], unknowns.result(unknown)])
    sources = [s for step in steps for s in step.sources if isinstance(s, Balance) and s.body.cut]
    if bodies := list({unknowns.body_name(s): s.body for s in sources}.items())[:_MOST_BODIES]:
        caption = f"Free bod{'ies' if bodies[1:] else 'y'} {listed(name for name, _ in bodies)}. The forces at a cut have no moment about it."
        yield Figure(
            "free-bodies", [caption], partial(draw_bodies, solved, [body for _, body in bodies])
        )
    if rows:
        yield Table([["Free body"], ["Equation"], ["Result"]], rows)
    if all(isinstance(source, Balance) for step in steps for source in step.sources):
        yield from _by_virtual_work(solved, unknowns)


def _by_virtual_work(solved: Solved, unknowns: Unknowns) -> Iterator[Block]:
    """One unknown moment found a second way."""
    check = unknowns.check
    for equation in check.usable_work_equations():
        rest = [Moment(k) for k in equation.rotations if k not in check.plastic]
        if len(rest) == 1 and len(equation.rotations) > 1:
            kind = solved.study.independent[equation.number].kind
            yield say(
                "Virtual work gives ",
                unknowns.symbol(rest[0]),
                f" without the reactions. Put the collapse moments through the {kind} mechanism, "
                "giving each rotation the sign of the moment that would cause it:",
            )
            yield Equation([unknowns.equation(equation), unknowns.statement(rest[0])])
            return


def _results(solved: Solved, unknowns: Unknowns) -> Iterator[Block]:
    check, supports = unknowns.check, dict[int, list[Text]]()
    for node, axis in solved.collapse.field.equilibrium.reactions:
        reaction = Reaction(node, axis)
        cells = supports.setdefault(node, [[], [], []])
        cells[axis] = [*unknowns.result(reaction), *[" (open)"] * check.is_open(reaction)]
    rows = [
        [[solved.names.node(node)], *cells]
        for node, cells in list(supports.items())[:_MOST_SUPPORTS]
    ]
    if rows:
        yield Table(
            [["Support"], ["Horizontal"], ["Vertical"], ["Couple"]], rows
        ).without_empty_columns()
    if len(supports) > _MOST_SUPPORTS:
        yield say(f"These are the first {_MOST_SUPPORTS} of {len(supports)} supports.")


def _peaks(solved: Solved) -> Iterator[Block]:
    """The turning points of the moment in loaded members that have no hinge."""
    structure, field, write = solved.structure, solved.collapse.field, solved.write
    hinged = {hinge.element for hinge in solved.collapse.hinges if hinge.end is None}
    peaks: list[Text] = []
    for index, element in enumerate(structure.elements):
        if is_curved(structure, index) and index not in hinged:
            moment, ruler = field.moment(index), Ruler.along(element)
            for t in turning_points(moment):
                value, origin = (
                    write.measured(write.approximate(poly.value(moment, t), MOMENT), MOMENT),
                    solved.names.node(element.nodes[ruler.origin]),
                )
                distance = write.measured(write.approximate(ruler.distance(t), LENGTH), LENGTH)
                peaks.append(
                    [
                        value,
                        f" in {solved.names.element(index)} (",
                        distance,
                        f" from {origin}{' on plan' * all(element.step)})",
                    ]
                )
    if peaks:
        yield say(
            "Between the sections, the moment peaks where the shear is zero: ", *series(peaks), "."
        )


def _within_capacity(solved: Solved) -> Text:
    structure, collapse, names = solved.structure, solved.collapse, solved.names
    text: list[Inline] = []
    inside = [hinge for hinge in collapse.hinges if hinge.end is None]
    level = [h for h in inside if structure.elements[h.element].capacity(h.sense).degree < 1]
    if level:
        text.append(
            f"The shear is zero at {listed(map(names.letter, level))}, so the moment peaks there. "
        )
    if tapered := [h for h in inside if h not in level]:
        text.append(
            f"At {listed(map(names.letter, tapered))} the diagrams of moment and plastic moment touch, with equal ordinates and slopes. "
        )
    whole = (
        [
            names.element(index)
            for index, element in enumerate(structure.elements)
            if element.strength
            and any(
                not collapse.field.equilibrium.reserve(index, s).under(collapse.field.x)
                for s in (SAGGING, HOGGING)
            )
        ]
        if not solved.is_large
        else []
    )
    if whole:
        text.append(f"The whole of {listed(whole)} is at the plastic moment. ")
    return [*text, "The moment nowhere exceeds the plastic moment."]
