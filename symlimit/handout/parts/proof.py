"""The parts that prove the answer: the reactions, and the moment diagram."""

from __future__ import annotations

from collections.abc import Iterator

from symlimit.design.axial import axial_warnings
from symlimit.document.formula import equal
from symlimit.document.tree import Block, Inline, Text, say, series
from symlimit.explain.capacity import within_capacity
from symlimit.explain.check import equilibrium
from symlimit.explain.conclusion import conclusion
from symlimit.explain.context import Context
from symlimit.explain.dimensions import FORCE, MOMENT
from symlimit.explain.sections.in_frame import in_dimensions
from symlimit.explain.statement import warned
from symlimit.explain.unknowns import Unknowns
from symlimit.handout.layout import Piece, Subheading
from symlimit.handout.parts import judges
from symlimit.handout.parts.base import Part, Point, Quantity, Worked, Working
from symlimit.handout.parts.steps import collapse_steps
from symlimit.model.parts import ROTATION
from symlimit.statics.bodies import Moment

_PROVING = ("collapse", "reactions", "moments")
_MOST_LISTED = 12
_AXES = (
    ("right", "horizontal reaction", "leftward", "rightward"),
    ("up", "vertical reaction", "downward", "upward"),
    ("anticlockwise", "reaction couple", "clockwise", "anticlockwise"),
)


def _start(working: Working, part: Part) -> list[Block]:
    """Equilibrium at collapse needs the mechanism, even if no part has asked for it."""
    return collapse_steps(working) + working.once("equilibrium", equilibrium(working.solved))


def _diagram(working: Working) -> list[Block]:
    blocks = working.once("diagram", within_capacity(working.solved))
    return blocks + working.once("conclusion", _conclusion(working))


def _conclusion(working: Working) -> Iterator[Block]:
    solved, closed = working.solved, working.answer.closed
    yield from warned(axial_warnings(working.collapse))
    yield from conclusion(solved, working.answer)
    if (
        solved.structure.problem.definitions
        and closed is not None
        and not solved.structure.problem.sized
    ):
        yield from in_dimensions(solved, closed)


def rest_of_proof(working: Working, part: Part) -> list[Piece]:
    """After the last part that could ask for it, whatever of the proof none has asked for."""
    if working.after(part, *_PROVING):
        return []
    is_plain = len(working.study.sections) == 1
    blocks = [] if is_plain else working.once("equilibrium", equilibrium(working.solved))
    blocks += _diagram(working)
    return [Subheading("Statical check (not asked for)"), *blocks] if blocks else []


def ask_reactions(context: Context, part: Part) -> Text:
    return ["Find the reactions at collapse, as far as statics determines them."]


def reactions(working: Working, part: Part) -> Worked:
    quantities, lines = list[Quantity](), list[Text]()
    for node, values in working.collapse.reactions.items():
        for axis, ((key, what, *ways), value) in enumerate(zip(_AXES, values, strict=True)):
            if not value:
                continue
            dimension = MOMENT if axis == ROTATION else FORCE
            size = working.write.precise(abs(value), dimension)
            symbol = working.write.notation.indexed("HVC"[axis], node, size)
            request = [f"Find the {what} at {node} at collapse, taking {ways[1]} as positive."]
            name = f"reactions.{node}.{key}"
            quantities.append(working.quantity(name, symbol, request, value, dimension))
            shown = working.write.labelled(abs(value), dimension)
            lines.append([equal(symbol, shown), f" {ways[value > 0]}"])
    summary = _listed(lines, "Statics leaves every reaction open, or makes it zero")
    pieces = _start(working, part) or [say("They were found above: ", *summary)]
    # A couple may stand among the moments instead.
    forces = sum(not one.name.endswith("clockwise") for one in quantities)
    text = ["The reactions, shared equally: ", *summary[:-1]]
    points = [Point("reactions", text, 1, judges.reactions(forces))]
    return Worked([*pieces, *rest_of_proof(working, part)], summary, points, quantities)


def _listed(lines: list[Text], otherwise: str) -> list[Inline]:
    more = [[f"{len(lines) - _MOST_LISTED} more"]] if lines[_MOST_LISTED:] else []
    return [*(series([*lines[:_MOST_LISTED], *more]) or [otherwise]), "."]


def ask_moments(context: Context, part: Part) -> Text:
    return [
        f"Draw the bending moment diagram at collapse, on the {context.style.moments_on} side, "
        "with its principal values. Use it to prove that your value of ",
        context.write.unknown,
        " is exact.",
    ]


def moments(working: Working, part: Part) -> Worked:
    unknowns, names = Unknowns(working.solved), working.study.names
    check, quantities, at_hinges, elsewhere = unknowns.check, [], list[Text](), list[Text]()
    for k, section in enumerate(unknowns.sections.all):
        moment = Moment(k)
        if k in check.plastic:
            at_hinges.append([unknowns.statement(moment)])
        elif section.node is not None and not check.is_open(moment):
            elsewhere.append([unknowns.statement(moment)])
            place, size = names.section(section), abs(check.value(moment))
            request = [f"Find the size of the bending moment at {place} at collapse."]
            symbol = unknowns.symbol(moment)
            quantities.append(working.quantity(f"moments.{place}", symbol, request, size, MOMENT))
    summary = _listed(elsewhere + at_hinges, "")
    pieces = _start(working, part) + _diagram(working)
    text: Text = ["The plastic moment at each hinge, in the right sense"]
    needed = sum(hinge.end is not None for hinge in working.collapse.mechanism.hinges)
    points = [Point("moments at hinges", text, 2, judges.moments(needed, at_hinges=True))]
    if elsewhere:
        text = ["The other moments, by equilibrium: ", *_listed(elsewhere, "")[:-1]]
        points.append(
            Point("other moments", text, 3, judges.moments(len(elsewhere), at_hinges=False))
        )
    text = ["No moment exceeds the plastic moment, so the value is exact"]
    points.append(Point("proof", text, 1, judges.proof(*(point.judge for point in points))))
    return Worked(pieces, summary, points, quantities)
