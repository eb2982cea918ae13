"""The whole working of a history."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from symlimit.algebra.poly import ONE, ZERO
from symlimit.collapse.answer import Answer
from symlimit.document.drawing import LINE, Drawing
from symlimit.document.formula import multiplied
from symlimit.document.tree import Block, Document, Figure, Slider, Stop, Table, Text, say
from symlimit.elastoplastic.history import Loading, Stage
from symlimit.elastoplastic.programme import Programme, Unloading
from symlimit.errors import listed
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.elastoplastic.answer import boxed
from symlimit.explain.elastoplastic.elastic import (
    Load,
    elastic_analysis,
    influence_matrix,
    stiffness_text,
)
from symlimit.explain.elastoplastic.figures import draw_curves, draw_state, plateau
from symlimit.explain.elastoplastic.narrator import BENDING, MOST_ROWS, Narrator, numbered, rows_of
from symlimit.explain.elastoplastic.programme import repeated
from symlimit.explain.elastoplastic.stages import stage_blocks
from symlimit.explain.elastoplastic.step import Step
from symlimit.explain.elastoplastic.unloading import load_curve, unloaded
from symlimit.explain.figures.moments import largest_moment, strongest
from symlimit.explain.solution import section_steps
from symlimit.explain.statement import statement
from symlimit.explain.style import Style
from symlimit.explain.writer import Writer
from symlimit.model.critical import Hinge
from symlimit.model.structure import Profile

_MOST_DRAWN, _MOST_STOPS = 16, 100  # stages
_MOST_WORKED = 20  # critical sections


def _narrator(loading: Loading, style: Style) -> Narrator:
    structure, specimen = loading.structure, loading.specimen
    write = Writer.of(structure, style)
    if not loading.stages[-1].state.is_exact:
        write = replace(write, known_digits=6)
    return Narrator(structure, loading.names, write, specimen.sections, specimen.gauge)


def history_steps(loading: Loading, style: Style) -> list[tuple[str, Iterable[Block]]]:
    """From the elastic moments to collapse. The key of an exam prints these too."""
    narrator = _narrator(loading, style)
    return [
        ("Elastic moments", _elastic(narrator, loading)),
        ("Hinge by hinge", _stages(narrator, loading)),
        ("Load and displacement", _summary(narrator, loading)),
    ]


def worked_history(
    loading: Loading, unloading: Unloading | None, programme: Programme | None, style: Style
) -> Document:
    narrator = _narrator(loading, style)
    steps = [
        *section_steps(narrator),
        *history_steps(loading, style),
        ("Unloading", unloaded(narrator, loading, unloading) if unloading else ()),
        ("Repeated loading", repeated(narrator, programme) if programme else ()),
    ]
    title = loading.structure.problem.title.strip()
    title = title or f"Hinge-by-hinge history of a {narrator.noun}"
    asked = [*stiffness_text(narrator, narrator.elastic.flexures), *_question(narrator, loading)]
    return Document(title, [*statement(narrator, asked, BENDING), *numbered(steps)])


def _question(narrator: Narrator, loading: Loading) -> Text:
    unknown, given = narrator.write.unknown, loading.collapse.structure
    text: Text = [f"Follow the hinges, and the {narrator.watched}, ", narrator.delta, ", as "]
    if given.design:
        write = Writer.of(given, narrator.style).assuming(loading.collapse.p)
        needed = write.result(write.unknown, loading.collapse.p, UNKNOWN)
        return [
            "The strength is that of the design, ",
            needed,
            ", the least that carries the loads. ",
            *text,
            "the factor ",
            unknown,
            " on them grows to 1.",
        ]
    factor = ["the factor ", unknown, " on all the loads"] if given.problem.is_factor else [unknown]
    return [*text, *factor, " grows", ", once the dead load is on." if given.has_dead_load else "."]


def _places(loading: Loading) -> Iterator[dict[int, Hinge] | None]:
    """For each stage, where each hinge so far stands; None once one has stood in two places."""
    places: dict[int, Hinge] | None = loading.places(())
    for stage in loading.stages:
        now = loading.places(stage.state.plastic)
        if (
            places is None
            or stage.travelled
            or any(abs(float(places[k].t - now[k].t)) > 1e-9 for k in places.keys() & now.keys())
        ):
            places = None
        else:
            places = places | now
        yield places


def _is_worked(narrator: Narrator, loading: Loading) -> bool:
    return len(loading.stages) <= _MOST_DRAWN and len(narrator.sections) <= _MOST_WORKED


def _elastic(narrator: Narrator, loading: Loading) -> Iterator[Block]:
    moments, sections = list(map(Profile, loading.dead, loading.live)), narrator.sections.all
    yield from elastic_analysis(narrator, [Load("", loading.structure, moments)])
    if len(sections) > MOST_ROWS:
        return
    unit = narrator.letter("m", "u")
    load = "couple" if narrator.gauge.is_rotation else "load"
    yield say(
        "The elastic moments follow. So do those of a unit "
        + load
        + " in the place and direction of ",
        narrator.delta,
        ", ",
        unit,
        ". By virtual work they give the elastic part of ",
        narrator.delta,
        ", and a hinge rotation ",
        narrator.write.notation.theta,
        " adds ",
        multiplied([unit, narrator.write.notation.theta]),
        " to it.",
    )
    yield Table(
        [["Section"], ["Elastic moment"], narrator.heading(unit, narrator.lever)],
        rows_of(
            [[narrator.row_name(k)] for k in range(len(sections))],
            narrator.amounts([moments[s.element].where(s.t) for s in sections]),
            narrator.cells(narrator.gauge.influence(s.element, s.t) for s in sections),
        ),
    )
    worked = [
        (s, found) for s, found in zip(loading.stages, _places(loading), strict=True) if found
    ]
    if worked and narrator.style.is_full and _is_worked(narrator, loading):
        stage, places = worked[-1]
        if turned := {k: places[k] for k in sorted(stage.state.rotations)}:
            yield from influence_matrix(
                narrator, dict(sorted((loading.places(()) | turned).items())), turned
            )


def _draw_stage(narrator: Narrator, loading: Loading, stage: Stage) -> Drawing:
    """All to the scale of the last."""
    largest = max(largest_moment(loading.moments(loading.stages[-1])), strongest(narrator, ONE))
    return draw_state(
        narrator, loading.moments(stage), stage.state.is_exact, stage.state.plastic, largest
    )


def _stages(narrator: Narrator, loading: Loading) -> Iterator[Block]:
    stages, is_worked = loading.stages, _is_worked(narrator, loading)
    if not is_worked:
        yield say(
            "Between one event and the next, each hinge turns at its plastic moment and the rest "
            f"of the {narrator.noun} is elastic. A hinge that would have to turn back unloads."
        )
    before = Stage(ZERO if loading.dead_stages else ONE, ZERO, loading.origin)
    for number, (stage, places) in enumerate(zip(stages, _places(loading), strict=True), 1):
        if is_worked:
            step = Step(narrator.at(stage.p), loading, before, stage, places)
            yield from stage_blocks(step, f"Stage {number}")
        draw, before = partial(_draw_stage, narrator, loading, stage), stage
        if stage is stages[-1]:
            yield Figure("collapse", ["Moments at collapse."], draw)
        elif len(stages) <= _MOST_DRAWN:
            yield Figure(f"stage-{number}", [f"Moments at the end of stage {number}."], draw)
    if _MOST_DRAWN < len(stages) <= _MOST_STOPS:
        yield Slider(["Step through the stages:"], partial(_stops, narrator, loading))


def _stops(narrator: Narrator, loading: Loading) -> tuple[list[Stop], int]:
    stages = enumerate(loading.stages, 1)
    return [Stop([f"Stage {k}"], _draw_stage(narrator, loading, stage)) for k, stage in stages], 0


def _summary(narrator: Narrator, loading: Loading) -> Iterator[Block]:
    write, stages = narrator.write, loading.stages

    def at(hinges: tuple[Hinge, ...]) -> Text:
        return [listed(map(narrator.names.place, hinges))] if hinges else []

    def row(number: int, stage: Stage, following: Stage | None) -> list[Text]:
        moved = loading.displacement(stage) if loading.is_bounded(stage) else None
        dead = "Dead load" if stage.dead == 1 else f"{float(stage.dead):.3g} of dead load"
        return [
            [f"{number}" + "*" * (not stage.state.is_exact)],
            [write.approximate(stage.p, extra=1) if stage.p else dead],
            at(stage.formed),
            at(following.closed if following else ()),
            ["no limit" if moved is None else write.approximate(moved, extra=1)],
        ]

    header = [
        ["Stage"],
        narrator.heading(write.unknown, UNKNOWN),
        ["Hinge forms at"],
        ["Then unloads"],
        narrator.heading(narrator.delta, narrator.movement),
    ]
    rows = list(map(row, range(1, len(stages) + 1), stages, [*stages[1:], None]))
    yield Table(header, rows).without_empty_columns()
    if not stages[-1].state.is_exact:
        yield say("* Followed numerically: not exact.")
    caption = ["Load against displacement. Each dot ends a stage."]
    yield Figure("curve", caption, partial(_draw_history, narrator, loading))
    given = loading.collapse.structure
    lead = "This ends in a mechanism with no moment beyond its limit, so by the uniqueness theorem "
    lead += (
        "this plastic moment is the least that will do"
        if given.design
        else "its load is the collapse load"
    )
    yield from boxed(
        Writer.of(given, narrator.style),
        Answer(loading.collapse),
        loading.collapse.proof.is_exact,
        lead,
    )


def _draw_history(narrator: Narrator, loading: Loading) -> Drawing:
    points, few = load_curve(loading), len(loading.stages) <= _MOST_DRAWN
    marks = [
        (
            complex(float(loading.displacement(stage)), float(stage.p)),
            few * ", ".join(dict.fromkeys(map(narrator.names.spot, stage.formed))),
        )
        for stage in loading.stages
        if loading.is_bounded(stage)
    ]
    names = (
        narrator.heading(narrator.delta, narrator.movement),
        narrator.heading(narrator.write.unknown, UNKNOWN),
    )
    return draw_curves([(points, LINE), plateau(points)], marks, names)
