"""The whole worked solution."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from symlimit.collapse.answer import Answer
from symlimit.collapse.listing import Listing
from symlimit.collapse.study import Study
from symlimit.design.axial import axial_warnings
from symlimit.document.tree import Block, Document, Figure, Heading
from symlimit.explain.capacity import within_capacity
from symlimit.explain.check import statical_check
from symlimit.explain.combinations import combinations
from symlimit.explain.conclusion import conclusion
from symlimit.explain.context import Context, Solved
from symlimit.explain.figures.mechanism import draw_mechanism
from symlimit.explain.independent import independent
from symlimit.explain.passage import Passage
from symlimit.explain.statement import statement, warned
from symlimit.explain.statical import statical_method
from symlimit.explain.style import Style
from symlimit.explain.ties import ties
from symlimit.explain.writer import Writer

if TYPE_CHECKING:
    from symlimit.design.cases import Cases


def title_of(context: Context) -> str:
    return context.structure.problem.title.strip() or f"Plastic collapse of a {context.noun}"


def solved_in(style: Style, study: Study) -> Solved:
    structure = study.collapse.structure
    write = Writer.of(structure, style)
    write = write if study.collapse.proof.is_exact else replace(write, known_digits=3)
    return Solved(structure, study.names, write, Listing(study, style.all_mechanisms))


def worked_solution(
    study: Study,
    answer: Answer,
    style: Style,
    cases: Cases | None = None,
    sequel: tuple[str, Callable[[Context], Iterable[Block]]] | None = None,
) -> Document:
    """`sequel` is a step that follows from the answer, with its heading."""
    solved = solved_in(style, study)
    steps = [*section_steps(solved), *_case_steps(solved, cases), *_steps(solved)]
    blocks = list(statement(solved))
    for number, (heading, step) in enumerate(steps, 1):
        is_alone = not heading and len(steps) == 1 and not sequel
        blocks += [] if is_alone else [Heading(f"{number}. {heading or 'Collapse'}")]
        blocks += step
    blocks += warned(axial_warnings(study.collapse))
    blocks += conclusion(solved, answer)
    if sequel:
        blocks += [Heading(f"{len(steps) + 1}. {sequel[0]}"), *sequel[1](solved)]
    elif solved.structure.problem.definitions and answer.closed is not None:
        from symlimit.explain.sections.in_frame import in_dimensions

        blocks += in_dimensions(solved, answer.closed)
    return Document(title_of(solved), blocks)


def section_steps(context: Context) -> list[tuple[str, Iterable[Block]]]:
    """The step that derives the plastic moments, if any member has a section."""
    if not any(run.section for run in context.structure.problem.runs):
        return []
    from symlimit.explain.sections.in_frame import section_step

    return [section_step(context)]


def _case_steps(context: Context, cases: Cases | None) -> list[tuple[str, Iterable[Block]]]:
    if cases is None:
        return []
    from symlimit.explain.design.cases import load_combinations

    return [("Load combinations", load_combinations(context, cases))]


def _steps(solved: Solved) -> Iterable[tuple[str, Iterable[Block]]]:
    study, method = solved.study, solved.style.method
    if len(study.sections) == 1 and method == "mechanism":
        # With one critical section, its moment is the largest and nothing is left to check.
        yield "", [*independent(solved), *within_capacity(solved)]
        return
    if method != "statical":
        several = len(study.independent) > 1
        yield "Independent mechanisms" if several else "The mechanism", independent(solved)
        if several:
            yield (
                "The governing mechanism" if study.is_trivial else "Combinations",
                combinations(solved),
            )
    if method != "mechanism":
        yield "The statical method", by_statics(solved)
    yield "Statical check", statical_check(solved)


def by_statics(solved: Solved) -> Iterable[Block]:
    yield from statical_method(solved)
    if solved.style.method == "statical":
        passage = Passage.of(solved, solved.collapse.mechanism, is_best=True)
        yield Figure("collapse", ["The mechanism at collapse."], partial(draw_mechanism, passage))
        yield from ties(solved)
