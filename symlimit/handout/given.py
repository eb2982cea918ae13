"""What a paper says of a problem. Nothing here solves it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from symlimit.design.sizing import Sizing
from symlimit.document.tree import Block, Figure, Paragraph, say, series
from symlimit.explain.context import Context
from symlimit.explain.design.loading import factors_text, table_of_loads
from symlimit.explain.figures.frame import draw_frame
from symlimit.explain.statement import description
from symlimit.explain.style import Style
from symlimit.explain.writer import Writer
from symlimit.handout.own_text import own_paragraphs
from symlimit.handout.parts.base import Given
from symlimit.handout.parts.section import section_figures
from symlimit.model.enclosed import enclosed
from symlimit.model.frame import Frame
from symlimit.model.names import Names
from symlimit.model.reduction import reduce, reduce_problem


def given_by(frame: Frame, style: Style, asks: Iterable[str]) -> Given:
    """With every load case as it is given: to show one combination would say that it governs."""
    problem = frame._problem
    sizing = Sizing.of(problem) if problem.finds_size else None
    problem = sizing.problem if sizing else problem
    if problem.combinations:
        problem = replace(problem, combinations=())
    if not all(run.is_polynomial for run in problem.runs):
        problem = enclosed(problem)
    structure = reduce(frame) if problem is frame._problem else reduce_problem(problem)
    return Given(structure, Names(structure), Writer.of(structure, style), frame, frozenset(asks))


def statement(given: Given, own: str) -> list[Block]:
    """The problem's title is left out, since it may well name the mechanism."""
    if given.frame._problem.combinations:
        bare = _under(given)
        return [*_words(bare, own), *_cases(given), *section_figures(given)]
    caption = f"The {given.noun} and its loads."
    frame = Figure("frame", [caption], partial(draw_frame, given))
    return [*_words(given, own), frame, *section_figures(given)]


def _words(context: Context, own: str) -> list[Paragraph]:
    return own_paragraphs(context, own) if own else [Paragraph(description(context))]


def _under(given: Given, *cases: str | None) -> Context:
    """With the loads of these cases alone. None is the case of those that always act."""
    structure = given.structure
    nodal = (n for n in structure.nodal_loads if n.source and n.source.case in cases)
    spans = (s for s in structure.span_loads if s.source and s.source.case in cases)
    return replace(
        given, structure=replace(structure, nodal_loads=tuple(nodal), span_loads=tuple(spans))
    )


def _cases(given: Given) -> Iterator[Block]:
    problem = given.frame._problem
    yield from table_of_loads(given, problem)
    combinations = (
        [f"{one.name} (", *factors_text(given, one), ")"]
        if one.is_named
        else list(factors_text(given, one))
        for one in problem.combinations
    )
    yield say("It must carry each of these combinations: ", *series(combinations), ".")
    for case in dict.fromkeys(load.case for load in problem.loads):
        loads = f"load case {case}" if case else "the loads that always act"
        caption = f"The {given.noun} under {loads}."
        yield Figure("frame", [caption], partial(draw_frame, _under(given, case)))
