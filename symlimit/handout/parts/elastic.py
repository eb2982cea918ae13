"""The parts that need elastic moments: the order of the hinges, and the shakedown limit."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from flint import fmpq

from symlimit.algebra.poly import Real
from symlimit.document.formula import Sym
from symlimit.document.tree import Block, Inline, Text, say, series
from symlimit.elastoplastic.flexure import flexible
from symlimit.elastoplastic.history import Loading
from symlimit.elastoplastic.loads import ranges
from symlimit.elastoplastic.shakedown import Shaking
from symlimit.errors import InputError, listed
from symlimit.explain.context import Context
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.elastoplastic.elastic import stiffness_text
from symlimit.explain.elastoplastic.history import history_steps
from symlimit.explain.elastoplastic.shakedown import shakedown_question, shakedown_steps, variation
from symlimit.explain.sections.in_frame import members_of
from symlimit.explain.writer import Writer
from symlimit.handout.layout import Piece, Subheading
from symlimit.handout.own_text import shown
from symlimit.handout.parts import judges
from symlimit.handout.parts.base import Given, Part, Point, Quantity, Worked, Working, Wrong
from symlimit.model.critical import Hinge
from symlimit.model.names import Names

_MOST_LISTED = 10  # stages
_SAFETY = fmpq(2)  # for the bounds on displacement, which a key leaves out


def _stiffness(given: Given) -> tuple[Context, Text]:
    structure, flexures = flexible(given.frame, with_shape=True)
    context = Context(structure, Names(structure), Writer.of(structure, given.style))
    return context, stiffness_text(context, flexures)


def _headed(steps: Iterable[tuple[str, Iterable[Block]]]) -> Iterator[Piece]:
    for heading, step in steps:
        yield from [Subheading(heading), *blocks] if (blocks := list(step)) else ()


def _load(working: Working, name: str, request: Text, value: Real) -> Quantity:
    return working.quantity(name, working.write.assuming(value).unknown, request, value, UNKNOWN)


def history_data(given: Given) -> Text:
    return _stiffness(given)[1]


def ask_history(given: Given, part: Part) -> Text:
    unknown = given.write.unknown
    if given.structure.design:
        raise InputError(
            "the order of the hinges needs a load as the unknown, not a plastic moment"
        )
    return [
        *("Find the order in which the hinges form as ", unknown, " grows"),
        *(", once the dead load is on" * given.structure.has_dead_load, ", and the value of "),
        *(unknown, " at which each forms."),
    ]


def history(working: Working, part: Part) -> Worked:
    loading, unknown = Loading.of(working.frame, None, None), working.write.unknown
    stages = [(stage.p, found) for stage in loading.stages if (found := loading.hinges(stage))]
    loads, names = [p for p, _ in stages if p], loading.names
    lines: list[Text] = [
        [
            listed(map(names.place, hinges)),
            *([" at ", _load(working, "", [], p).statement] if p else [" under the dead load"]),
        ]
        for p, hinges in stages[:_MOST_LISTED]
    ]
    summary = [
        "Hinges form at ",
        *series(lines, ", then "),
        ", and so on." if stages[_MOST_LISTED:] else ".",
    ]
    request: Text = ["Find the value of ", unknown, " at which the first hinge forms as it grows."]
    first = _load(working, "events.1", request, loads[0])
    if loads[1:]:
        cause = "That is the collapse load. The first hinge forms sooner."
        first = replace(
            first,
            wrong=[Wrong(working.write.labelled(loads[-1], UNKNOWN), float(loads[-1]), [cause])],
        )
    groups = [[judges.spellings(names, hinge) for hinge in hinges] for _, hinges in stages]
    order = ", then ".join(listed(map(names.place, hinges)) for _, hinges in stages[:_MOST_LISTED])
    points = [
        Point("order", [f"The order of the hinges: {order}"], 2, partial(_in_order, groups)),
        Point(
            "events",
            ["The value of ", unknown, " at each, shared equally"],
            5,
            judges.results_among("events", loads, len(loads)),
        ),
    ]
    gauge, delta = loading.specimen.gauge, working.write.notation.fresh(Sym("delta"))
    way = f"{gauge.direction} rotation" if gauge.is_rotation else f"{gauge.direction}ward movement"
    aside = say("The working also follows ", delta, f", the {way} of {gauge.point.name}.")
    pieces = [*working.sections(), aside, *_headed(history_steps(loading, working.solved.style))]
    return Worked(pieces, summary, points, [first, *_later_loads(working, names, stages)])


def _later_loads(
    working: Working, names: Names, stages: Sequence[tuple[Real, Sequence[Hinge]]]
) -> Iterator[Quantity]:
    """Each is asked for by its hinge, which may have formed and unloaded before."""
    seen, number = Counter[str](), 0
    for p, hinges in stages:
        number += bool(p)
        seen.update(map(names.place, hinges))
        if number > 1:
            at, again = hinges[0], " again" * (seen[names.place(hinges[0])] > 1)
            where = (
                f"inside {names.element(at.element)}" if at.end is None else f"at {names.place(at)}"
            )
            request: Text = [
                "Find the value of ",
                working.write.unknown,
                f" at which a hinge forms {where}{again}.",
            ]
            yield _load(working, f"events.{number}", request, p)


def _in_order(groups: Sequence[Sequence[set[str]]], script: judges.Script) -> judges.Earned:
    """As far as the order is right. Hinges that form together may stand either way round."""
    typed, good = [name.casefold() for name in script.typed("order")], 0
    waiting = [list(group) for group in groups]
    for name in typed:
        group = next((group for group in waiting if group), [])
        if (hinge := next((names for names in group if name in names), None)) is None:
            break
        group.remove(hinge)
        good += 1
    return judges.of(good, sum(map(len, groups)), len(typed))


def shakedown_data(given: Given) -> Text:
    context, stiffness = _stiffness(given)
    if not ranges(context.structure):
        raise InputError("no load of the problem varies; give one vary = [0, 1], say")
    runs = [run for run in context.structure.problem.runs if run.shape_factor and not run.section]
    clauses: list[list[Inline]] = [
        [
            shown(given, factor),
            f" in {members_of(given, [r for r in runs if r.shape_factor == factor])}",
        ]
        for factor in dict.fromkeys(run.shape_factor for run in runs)
    ]
    shapes = ["The shape factor is ", *series(clauses), ". "] if clauses else []
    return [*stiffness, *shapes, *variation(context)]


def ask_shakedown(given: Given, part: Part) -> Text:
    return [
        *(
            "Find the value of ",
            given.write.unknown,
            " at which the first hinge can form as the loads vary. ",
        ),
        *shakedown_question(given),
        " Say whether incremental collapse or alternating plasticity sets that limit.",
    ]


def shakedown(working: Working, part: Part) -> Worked:
    shaking, unknown = Shaking.of(working.frame, _SAFETY, None, None), working.write.unknown
    limit = _load(working, "shakedown", shakedown_question(working.solved), shaking.p)
    quantities, points = [], []
    others = [(working.collapse.p, "That is for collapse under loads that do not vary.")]
    if onset := shaking.limits.first_hinge:
        request: Text = [
            "Find the value of ",
            unknown,
            " at which the first hinge can form as the loads vary.",
        ]
        quantities.append(_load(working, "first_hinge", request, onset.p))
        text = ["The elastic envelope, and the first hinge at ", quantities[0].statement]
        points.append(
            Point("first_hinge", text, 3, judges.result("first_hinge", onset.p, "unknown"))
        )
        others.append((onset.p, "That is for the first hinge: no residual moment is counted."))
    wrong = [
        Wrong(working.write.labelled(p, UNKNOWN), float(p), [cause])
        for p, cause in others
        if abs(float(p) / float(shaking.p) - 1) > 1e-9
    ]
    points += [
        Point(
            "shakedown",
            ["The limit, ", limit.statement],
            5,
            judges.result("shakedown", shaking.p, "unknown"),
        ),
        Point(
            "governs", [f"It is set by {shaking.governs}"], 1, partial(_names_it, shaking.governs)
        ),
    ]
    summary: list[Inline] = ["Shakedown at ", limit.statement, f", set by {shaking.governs}."]
    summary += [" First hinge at ", quantities[0].statement, "."] if quantities else []
    steps = shakedown_steps(shaking, working.solved.style, with_bounds=False)
    pieces = [*working.sections(), *_headed(steps)]
    return Worked(pieces, summary, points, [*quantities, replace(limit, wrong=wrong)])


def _names_it(governs: str, script: judges.Script) -> judges.Earned:
    typed = " ".join(script.typed("governs")).lower().replace("ratchet", "incremental")
    said = [word for word in ("incremental", "alternating") if word in typed]
    return judges.of(said == [governs.split()[0]], 1, bool(typed))
