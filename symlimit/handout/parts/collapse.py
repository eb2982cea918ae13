"""The collapse load, or in design the plastic moment or the size that is needed."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from symlimit.algebra.convert import Converter, to_sympy
from symlimit.algebra.number import approximate
from symlimit.algebra.poly import Real
from symlimit.api.design import Sized
from symlimit.checking.pitfalls import wrong_answers
from symlimit.document.formula import equal
from symlimit.document.tree import Equation, Text, say
from symlimit.errors import InputError, listed, place
from symlimit.explain.context import Context
from symlimit.explain.design.choice import required_size
from symlimit.explain.design.loading import measures_of
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.numerals import from_sympy
from symlimit.explain.statement import question
from symlimit.handout.layout import Subheading
from symlimit.handout.parts import judges
from symlimit.handout.parts.base import Part, Point, Quantity, Worked, Working, Wrong
from symlimit.handout.parts.proof import rest_of_proof
from symlimit.handout.parts.section import measures_up
from symlimit.handout.parts.steps import collapse_steps
from symlimit.model.problem import Problem
from symlimit.model.units import NUMBER, Kind
from symlimit.sections.description import WorkingUnits

_MOST_WRONG = 12  # answers to expect


def ask_collapse(context: Context, part: Part) -> Text:
    return [*question(context), " Sketch the collapse mechanism."]


def the_answer(working: Working) -> Quantity:
    """That of `solve`: the unknown, or the dimension that gives the plastic moment it needs."""
    if not isinstance(working.solution, Sized):
        return _unknown(working)
    problem, size = working.collapse.structure.problem, working.solution._size
    write, kind = measures_of(working.solved), _kind_of_size(problem)
    letter = replace(write.notation.own(problem.sized), value=write.precise(size, kind))
    number, symbols = (
        size.as_independent(*size.free_symbols, as_Add=False) if size.free_symbols else (size, None)
    )
    unit: Text = [from_sympy(symbols)] if symbols else [write.unit(kind)] * bool(write.unit(kind))
    return Quantity(
        "size", letter, question(working.solved), write.near(size, kind), float(number), unit
    )


def _kind_of_size(problem: Problem) -> Kind:
    return problem.kinds.get(problem.sized, NUMBER) if problem.sections else NUMBER


def _unknown(working: Working) -> Quantity:
    unknown, request = working.write.unknown, question(working.solved)
    if isinstance(working.solution, Sized):
        request = ["Find the least plastic moment, ", unknown, ", that carries the loads."]
    return working.quantity("answer", unknown, request, working.collapse.p, UNKNOWN)


def _to_expect(working: Working) -> Iterator[Wrong]:
    write = working.write
    found = [(wrong.value, wrong.cause.text) for wrong in wrong_answers(working.study)]
    for value, cause in [*found[:_MOST_WRONG], *_at_first_yield(working)]:
        yield Wrong(write.labelled(value, UNKNOWN), float(value), [cause])


def _at_first_yield(working: Working) -> Iterator[tuple[Real, str]]:
    """With one shape factor throughout and no dead load, the answer scales with it."""
    structure = working.collapse.structure
    factor, *others = {run.section and run.section.shape_factor for run in structure.problem.runs}
    if factor and factor.is_number and not others and not structure.has_dead_load:
        cause = "The elastic modulus is used, so the hinges are given the moment at first yield."
        yield approximate(working.collapse.p, 60) / Converter([factor])(factor), cause


def collapse(working: Working, part: Part) -> Worked:
    write, answer = working.write, replace(_unknown(working), wrong=list(_to_expect(working)))
    result = write.result(write.unknown, working.collapse.p, UNKNOWN, extra=1)
    if not working.collapse.proof.is_exact:
        result = equal(
            write.unknown, write.measured(write.approximate(working.collapse.p, UNKNOWN), UNKNOWN)
        )
    pieces = [*collapse_steps(working), Equation([result], boxed=True)]
    if later := working.after(part, "reactions", "moments"):
        pieces.append(say(f"Part {later.letter} goes on to check it by statics."))
    summary: Text = [result, f", with hinges at {_hinges(working)}."]
    points = _points(working, answer)
    worked = Worked([*pieces, *rest_of_proof(working, part)], summary, points, [answer])
    return (
        _with_size(working, working.solution, worked)
        if isinstance(working.solution, Sized)
        else worked
    )


def _with_size(working: Working, solution: Sized, worked: Worked) -> Worked:
    size, structure = the_answer(working), working.collapse.structure
    moment = to_sympy(working.answer.number) * structure.scale.unknown
    blocks = required_size(
        working.solved, solution._sizing, moment, solution._size, solution._design_warnings
    )
    judge = partial(_judged_size, solution, _kind_of_size(structure.problem))
    return Worked(
        [*worked.pieces, Subheading("The size"), *blocks],
        [*worked.summary, " So ", size.statement, "."],
        [*worked.points, Point("size", ["The size, ", size.statement], 2.5, judge)],
        [*worked.quantities, size],
    )


def _judged_size(solution: Sized, kind: Kind, script: judges.Script) -> judges.Earned:
    texts, units = script.typed("size"), WorkingUnits.of_problem(script.structure.problem.units)
    if len(texts) != 1:
        return judges.WRONG if texts else judges.MISSING
    with place("size"):
        if measures_up(script, texts[0], solution._size, kind, units):
            return judges.RIGHT
    with suppress(InputError):  # no size gives the student's own plastic moment
        if script.answer and measures_up(
            script, texts[0], solution._size_for(script.answer), kind, units
        ):
            return judges.CARRIED
    return judges.WRONG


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
        Point("hinges", [hinges], 3, judges.hinges),
        Point(
            "rotations",
            ["The rotations of the hinges"],
            2,
            judges.step("rotation", "internal", "load"),
        ),
        Point(
            "external",
            ["The work of the loads, ", notation.external],
            2,
            judges.step("external", "load"),
        ),
        Point(
            "internal",
            ["The work at the hinges, ", notation.internal],
            2,
            judges.step("internal", "load"),
        ),
        Point("answer", ["The answer, ", answer.statement], 2.5, judges.answer(working.collapse.p)),
    ]
