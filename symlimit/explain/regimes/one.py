"""The worked solution with one ratio left open."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from symlimit.algebra.number import has_closed_form, is_open
from symlimit.algebra.poly import Real
from symlimit.algebra.ratio import Elsewhere
from symlimit.collapse.study import MOST_WORKED
from symlimit.document.formula import NOUGHT, Derivative, Formula, equal, rebound
from symlimit.document.tree import (
    Block,
    Document,
    Equation,
    Figure,
    Heading,
    Inline,
    Strong,
    Table,
    Text,
    say,
)
from symlimit.errors import listed
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.independent import heading_of, section_count
from symlimit.explain.regimes.plot import draw_regimes
from symlimit.explain.regimes.working import Working, worked_through
from symlimit.explain.solution import section_steps, title_of
from symlimit.explain.statement import question, statement
from symlimit.explain.style import Style
from symlimit.kinematics.parts import normalised
from symlimit.regimes.drawing import Misdrawn
from symlimit.regimes.regime import Regimes
from symlimit.regimes.worst import Worst


def regime_solution(regimes: Regimes, worst: Worst, style: Style) -> Document:
    workings = [Working(regimes, r, k, style) for k, r in enumerate(regimes.all, 1)]
    typical = regimes.sweep.stretch.typical
    base = next((w for w in workings if w.regime.holds(typical)), workings[0])
    asked = [*question(base.solved), " Leave ", base.ranges.symbol, " open."]
    blocks = [*statement(base.solved, asked), *_assumptions(base)]
    steps = [(heading, list(step)) for heading, step in section_steps(base.solved)]
    steps.append(("Independent mechanisms", list(_independent(base, workings))))
    for working, following in pairwise([*workings, None]):
        assert working is not None
        heading = f"Regime {working.number}" if workings[1:] else "The mechanism that governs"
        steps.append(
            (heading, [*working.blocks(), *(_boundary(working, following) if following else ())])
        )
    steps.append(("The answer", list(_answer(base, workings, worst))))
    for number, (heading, step) in enumerate((step for step in steps if step[1]), 1):
        blocks += [Heading(f"{number}. {heading}"), *step]
    return Document(title_of(base.solved), blocks)


def _assumptions(base: Working) -> Iterator[Block]:
    regimes, sweep = base.regimes, base.regimes.sweep
    if not sweep.stretch.low and sweep.stretch.high is None:
        return
    includes = regimes.all[0].includes[0], regimes.all[-1].includes[1]
    text: list[Inline] = [
        Strong("Range."),
        " Take ",
        base.ranges.over(sweep.stretch, includes, from_zero=True),
    ]
    refusals = [(side, e) for side, e in zip(("Below", "Above"), sweep.refusals, strict=True) if e]
    as_drawn = any(isinstance(error, Misdrawn) for _, error in refusals)
    text.append(", as the drawing implies." if as_drawn else ".")
    for side, error in refusals:
        cause = str(error).partition(": ")[0]
        text += [] if isinstance(error, Misdrawn) else [f" {side} that, {cause}."]
    yield say(*text)


def _independent(base: Working, workings: Sequence[Working]) -> Iterator[Block]:
    study, governing = base.solved.study, {working.title for working in workings}
    if len(study.sections) == 1 or base.style.method == "statical":
        return
    yield section_count(base.solved)
    others = [k for k, title in enumerate(study.titles) if title not in governing]
    if not others or not base.style.is_full or len(study.titles) > MOST_WORKED:
        return
    yield say(
        "Those that govern for some ",
        base.ranges.symbol,
        " are worked further on. The others follow, each in the sense that it has near ",
        base.ranges.at(base.cell.sample),
        ".",
    )
    for k in others:
        mechanism, title = normalised(study.independent[k].mechanism), heading_of(study.titles[k])
        yield from worked_through(base.solved, mechanism, title, f"mechanism-{k + 1}", False)


def _boundary(before: Working, after: Working) -> Iterator[Block]:
    x, ranges = after.regime.stretch.low, before.ranges
    if not (before.regime.includes[1] and after.regime.includes[0]):
        return
    arrival = next(filter(None, (_arrival(working, x) for working in (before, after))), "")
    yield say(
        f"It gives way to regime {after.number} where {arrival or _new_hinges(before, after)}:"
    )
    steps: list[Formula] = []
    if before.formula and after.formula and before.formula != after.formula and not arrival:
        steps = [rebound(equal(before.formula, after.formula), ranges.standing_at(x))]
    yield Equation([*steps, ranges.at(x)])


def _new_hinges(before: Working, after: Working) -> str:
    old, new = (
        [w.solved.names.point(h) for h in w.solved.collapse.hinges] for w in (before, after)
    )
    if fresh := [name for name in dict.fromkeys(new) if name not in old]:
        return f"the plastic moment is reached at {listed(fresh)}, and the two give the same value"
    return "the two give the same value"


def _arrival(working: Working, x: Real) -> str:
    """The words for a free hinge that is at the end of its member when the ratio is x."""
    names, there = working.solved.names, Elsewhere({working.cell.ratio.generator: x})
    for hinge in working.solved.collapse.mechanism.hinges:
        if not (is_open(hinge.t) and has_closed_form(hinge.t) and has_closed_form(x)):
            continue
        try:
            t = there(hinge.t)
        except ArithmeticError:
            continue
        if not t or t == 1:
            end = names.node(names.structure.elements[hinge.element].nodes[bool(t)])
            return f"the hinge inside {names.element(hinge.element)} reaches the end {end}"
    return ""


def _answer(base: Working, workings: Sequence[Working], worst: Worst) -> Iterator[Block]:
    unknown = base.solved.write.unknown
    if workings[1:] or is_open(base.cell.collapse.p):
        caption: Text = [unknown, " against ", base.ranges.bare, "."]
        yield Figure("regimes", caption, partial(draw_regimes, workings, worst))
        yield from _worst(next(w for w in workings if w.regime is worst.regime), worst)
    kind = "least that will do" if base.solved.structure.design else "collapse load"
    theorem = f"is both an upper and a lower bound over its whole range, so it is the {kind}:"
    if not workings[1:] and base.formula:
        yield say(f"The formula {theorem}")
        yield Equation([base.answer[0]], boxed=True)  # type: ignore[list-item]
        return
    yield say(f"Each formula {theorem}")
    rows: list[list[Text]] = [
        [
            [f"({w.number})"],
            [w.when],
            [w.title],
            [w.solved.listing.hinges(w.solved.collapse.mechanism, 6)],
            w.answer,
        ]
        for w in workings
    ]
    yield Table([[], ["Range"], ["Mechanism"], ["Hinges"], ["Answer"]], rows)


def _worst(working: Working, worst: Worst) -> Iterator[Block]:
    solved, ranges = working.solved, working.ranges
    write = solved.write
    lead: Text = [Strong("The worst case."), " ", solved.write.unknown]
    if worst.kind == "limit":
        end: Text = ["grows"] if worst.at is None else ["approaches ", ranges.value(worst.at)]
        way = "highest" if solved.structure.design else "lowest"
        yield say(
            *lead,
            f" has no {solved.best} value: it is {way} in the limit, as ",
            ranges.symbol,
            " ",
            *end,
            ".",
        )
        return
    result = write.result(write.assuming(worst.p).unknown, worst.p, UNKNOWN, extra=1)
    if worst.kind == "level":
        yield say(*lead, f" is {solved.best} wherever ", working.when, ". There ", result, ".")
        return
    yield say(*lead, f" is {solved.best} where")
    steps = [ranges.at(worst.at), result]
    if worst.kind == "turning" and working.formula:
        by = ranges.standing_at(worst.at)
        curve = rebound(replace(write.unknown, value=working.formula), by)
        steps.insert(0, equal(Derivative(curve, by), NOUGHT))
    yield Equation(steps)
