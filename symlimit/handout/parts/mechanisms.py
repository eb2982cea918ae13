"""The count of the independent mechanisms, the mechanisms themselves, and the collapse load."""

from __future__ import annotations

from symlimit.document.formula import equal
from symlimit.document.tree import Block, Equation, Inline, Text, say, series
from symlimit.errors import listed
from symlimit.explain.combinations import combinations
from symlimit.explain.context import Context
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.independent import (
    count_symbols,
    each_independent,
    heading_of,
    section_count,
)
from symlimit.explain.solution import by_statics
from symlimit.explain.statement import question
from symlimit.handout.parts.base import Part, Point, Quantity, Worked, Working
from symlimit.handout.parts.proof import rest_of_proof

_MOST_MARKED = 6  # independent mechanisms that each have a line in the scheme


def _count(working: Working) -> list[Block]:
    return working.once("count", [section_count(working.solved)])


def ask_redundancy(context: Context, part: Part) -> Text:
    return [
        f"State where plastic hinges can form. Find the degree of redundancy of the {context.noun} "
        "in bending, and hence the number of independent mechanisms."
    ]


def redundancy(working: Working, part: Part) -> Worked:
    study, (big_n, x, n) = working.study, count_symbols(working.solved)
    counts = [
        ("sections", big_n, "critical sections", len(study.sections)),
        ("redundants", x, "redundants in bending", study.redundants),
        ("independent", n, "independent mechanisms", len(study.independent)),
    ]
    quantities = [
        working.count(name, symbol, f"How many {what} are there?", value)
        for name, symbol, what, value in counts
    ]
    points = [
        Point(name, [f"The number of {what}, ", quantity.statement], weight)
        for (name, _, what, _), quantity, weight in zip(counts, quantities, (2, 3, 2), strict=True)
    ]
    summary = [*series(quantity.statement for quantity in quantities), "."]
    return Worked(_count(working) or [say(*summary)], summary, points, quantities)


def _independent(working: Working) -> list[Block]:
    count = _count(working) if len(working.study.sections) > 1 else []
    return count + working.once("independent", each_independent(working.solved))


def ask_mechanisms(context: Context, part: Part) -> Text:
    return [
        "Sketch a set of independent mechanisms, and find by virtual work the value of ",
        context.write.unknown,
        " that each gives.",
    ]


def mechanisms(working: Working, part: Part) -> Worked:
    study, unknown = working.study, working.solved.write.unknown
    quantities, lines, points = [], list[Text](), list[Point]()
    for k in working.solved.listing.independent:
        mechanism, title = study.independent[k].mechanism, study.titles[k]
        if not mechanism.is_driven:
            continue
        hinges = listed(map(study.names.place, mechanism.hinges), 14)
        request: Text = [
            *("Find ", unknown, f" for the {study.independent[k].kind} mechanism with hinges at "),
            f"{hinges}.",
        ]
        own = working.solved.write.assuming(mechanism.near_bound).unknown
        quantities.append(working.quantity(title, own, request, mechanism.near_bound, UNKNOWN))
        lines.append([f"{heading_of(title)}: ", quantities[-1].statement])
        points.append(Point(f"mechanisms.{len(points)}", lines[-1], 1))
    if not 0 < len(points) <= _MOST_MARKED:
        points = [Point("mechanisms", ["The value that each independent mechanism gives"], 1)]
    summary: list[Inline] = [*series(lines, "; "), "."] if lines else ["None gives a bound alone."]
    return Worked(_independent(working) or [say(*summary)], summary, points, quantities)


def ask_collapse(context: Context, part: Part) -> Text:
    return [*question(context), " Sketch the collapse mechanism."]


def the_answer(working: Working) -> Quantity:
    unknown, request = working.write.unknown, question(working.solved)
    return working.quantity("answer", unknown, request, working.collapse.p, UNKNOWN)


def collapse_steps(working: Working) -> list[Block]:
    """From the frame to the mechanism that governs, less what earlier parts have printed."""
    solved, method = working.solved, working.solved.style.method
    blocks = _independent(working) if method != "statical" else []
    if method != "statical" and len(working.study.independent) > 1:
        blocks += working.once("combinations", combinations(solved))
    return blocks + (working.once("statics", by_statics(solved)) if method != "mechanism" else [])


def collapse(working: Working, part: Part) -> Worked:
    write, answer = working.write, the_answer(working)
    result = write.result(write.unknown, working.collapse.p, UNKNOWN, extra=1)
    if not working.collapse.proof.is_exact:
        result = equal(
            write.unknown, write.measured(write.approximate(answer.value, UNKNOWN), UNKNOWN)
        )
    pieces = [*collapse_steps(working), Equation([result], boxed=True)]
    if later := working.after(part, "reactions", "moments"):
        pieces.append(say(f"Part {later.letter} goes on to check it by statics."))
    summary: Text = [result, f", with hinges at {_hinges(working)}."]
    points = _points(working, answer)
    return Worked([*pieces, *rest_of_proof(working, part)], summary, points, [answer])


def _hinges(working: Working) -> str:
    names = working.study.names
    places = (
        names.place(h)
        if h.end is not None
        else f"{names.letter(h)} (in {names.element(h.element)})"
        for h in working.collapse.mechanism.hinges
    )
    return listed(places, 14)


def _points(working: Working, answer: Quantity) -> list[Point]:
    """The same lines in every variant, whichever mechanism governs there."""
    notation, tied = working.write.notation, len(working.collapse.tied) > 1
    hinges = f"The mechanism, with hinges at {_hinges(working)}" + ", or one that ties" * tied
    return [
        Point("hinges", [hinges], 3),
        Point("rotations", ["The rotations of the hinges"], 2),
        Point("external", ["The work of the loads, ", notation.external], 2),
        Point("internal", ["The work at the hinges, ", notation.internal], 2),
        Point("answer", ["The answer, ", answer.statement], 2.5),
    ]
