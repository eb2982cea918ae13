"""The count of the independent mechanisms, and the mechanisms themselves."""

from __future__ import annotations

from functools import partial

from flint import fmpq

from symlimit.algebra.poly import ONE, Real
from symlimit.collapse.study import Study
from symlimit.document.tree import Inline, Text, say, series
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.independent import (
    count_symbols,
    heading_of,
)
from symlimit.handout.parts import judges
from symlimit.handout.parts.base import Part, Point, Worked, Working
from symlimit.handout.parts.steps import count_step, independent_steps
from symlimit.model.critical import Hinge


def ask_redundancy(context: Context, part: Part) -> Text:
    return [
        f"State where plastic hinges can form. Find the degree of redundancy of the {context.noun} "
        "in bending, and hence the number of independent mechanisms."
    ]


def _difference(script: judges.Script) -> Real | None:
    redundants = script.value("redundancy", "pure")
    sections = (
        fmpq(len(script.typed("sections")))
        if _lists_them(script)
        else script.value("sections", "pure")
    )
    return None if sections is None or redundants is None else sections - redundants


def _lists_them(script: judges.Script) -> bool:
    return isinstance(script.results.get("sections"), list)


def _sections(study: Study, script: judges.Script) -> judges.Earned:
    """Their number, or a list of their names, with a joint's once for each member end."""
    if not _lists_them(script):
        return judges.result("sections", fmpq(len(study.sections)), "pure")(script)
    names, typed = study.names, script.typed("sections")
    left = [
        judges.spellings(names, Hinge(one.element, one.t, ONE)) | {names.subscript(one).casefold()}
        for one in study.sections.all
    ]
    for name in typed:
        if found := next((known for known in left if name.casefold() in known), None):
            left.remove(found)
    return judges.of(len(study.sections) - len(left), len(study.sections), len(typed))


def redundancy(working: Working, part: Part) -> Worked:
    study, (big_n, x, n) = working.study, count_symbols(working.solved)
    quantities, points = [], []
    for key, symbol, what, value, weight in (
        ("sections", big_n, "critical sections", len(study.sections), 2),
        ("redundancy", x, "redundants in bending", study.redundants, 3),
        ("independent", n, "independent mechanisms", len(study.independent), 2),
    ):
        quantities.append(working.count(key, symbol, f"How many {what} are there?", value))
        judge = judges.result(key, fmpq(value), "pure", _difference if symbol is n else None)
        text: Text = [f"The number of {what}, ", quantities[-1].statement]
        points.append(
            Point(key, text, weight, partial(_sections, study) if symbol is big_n else judge)
        )
    summary = [*series(quantity.statement for quantity in quantities), "."]
    return Worked(count_step(working) or [say(*summary)], summary, points, quantities)


def ask_mechanisms(context: Context, part: Part) -> Text:
    return [
        "Sketch a set of independent mechanisms, and find by virtual work the value of ",
        context.write.unknown,
        " that each gives.",
    ]


def mechanisms(working: Working, part: Part) -> Worked:
    study, unknown = working.study, working.solved.write.unknown
    quantities, lines = [], list[Text]()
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
    # A student may well choose another set, so any mechanism that the key lists will do.
    known = [found.near_bound for _, found in working.solved.listing.named if found.is_driven]
    text: Text = ["The value of ", unknown, " for each mechanism, shared equally"]
    points = [Point("mechanisms", text, 1, judges.results_among("mechanisms", known, len(lines)))]
    summary: list[Inline] = [*series(lines, "; "), "."] if lines else ["None gives a bound alone."]
    return Worked(independent_steps(working) or [say(*summary)], summary, points, quantities)
