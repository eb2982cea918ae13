"""One stage of a history: the hinges that turn, the next to form, and the state there."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from symlimit.document.tree import (
    Block,
    Inline,
    Strong,
    Table,
    Text,
    say,
    series,
)
from symlimit.errors import listed
from symlimit.explain.dimensions import MOMENT, TURN, UNKNOWN
from symlimit.explain.elastoplastic.narrator import tidied_amounts
from symlimit.explain.elastoplastic.step import Step
from symlimit.explain.words import agreeing
from symlimit.model.critical import Hinge


def stage_blocks(step: Step, title: str) -> Iterator[Block]:
    opening = Strong(f"{title}."), *_opening(step)
    if step.is_worked:
        equations = list(step.hinge_equations())
        lead = agreeing(
            step.turning,
            " It keeps its plastic moment, which fixes its rotation:",
            " Each keeps its plastic moment, which fixes the rotations:",
        )
        yield say(*opening, lead * bool(equations))
        yield from equations
        yield _table(step)
        yield from step.next_hinge()
    then = " The displacement is then" * step.loading.is_bounded(step.stage)
    if step.is_worked:
        yield say(*(["So "] if step.stage.formed else _when(step)), *_what_happens(step), then)
        yield from step.displacement()
    else:
        yield say(*opening, " ", *_when(step), *_what_happens(step), then)
        yield from step.displacement()
        yield _table(step)


def _hinges_at(places: Sequence[str]) -> str:
    return f"{agreeing(places, 'hinge')} at {listed(places)}"


def _opening(step: Step) -> Iterator[Inline]:
    narrator, stage, place = step.narrator, step.stage, step.narrator.names.place
    if closed := list(map(place, stage.closed)):
        verbs = agreeing(
            closed, "it unloads and keeps its rotation", "they unload and keep their rotations"
        )
        yield f" The {_hinges_at(closed)} would have to turn back, so {verbs}."
    if turning := list(map(narrator.section, step.turning)):
        yield f" The {_hinges_at(turning)} {agreeing(turning, 'turns', 'turn')}."
    else:
        yield f" The {narrator.noun} is elastic."
    for start, end in stage.travelled:
        yield f" The hinge at {place(start)} travels with the peak of the moment, to "
        yield from narrator.whereabouts(end, False) if end.end is None else [place(end)]
        yield "."
    if not stage.state.is_exact and step.before.state.is_exact:
        yield " This is followed numerically, and the values from here on are not exact."


def _when(step: Step) -> Text:
    narrator, stage = step.narrator, step.stage
    if stage.p:
        is_exact = step.loading.load(stage)[1]
        return ["At ", narrator.stated(narrator.write.unknown, stage.p, UNKNOWN, is_exact), ", "]
    if stage.dead == 1:
        return ["With all the dead load on, "]
    return ["With ", narrator.write.approximate(stage.dead), " of the dead load on, "]


def _what_happens(step: Step) -> Text:
    narrator, stage = step.narrator, step.stage
    is_last = stage is step.loading.stages[-1]

    def described(hinge: Hinge) -> Text:
        sense = "sagging" if hinge.sense > 0 else "hogging"
        where = [", ", *narrator.whereabouts(hinge, stage.state.is_exact)] * (hinge.end is None)
        return [f"{narrator.names.place(hinge)} ({sense}", *where, ")"]

    if stage.formed:
        return [
            agreeing(stage.formed, "a hinge forms at ", "hinges form together at "),
            *series(map(described, stage.formed)),
            f", and the {narrator.noun} is a mechanism." if is_last else ".",
        ]
    if is_last:
        return [
            "the hinges stand in the places of a mechanism. That load is approached ever more "
            "slowly, with rotations that grow without limit."
        ]
    if stage.p or stage.dead < 1:
        return ["a hinge comes to rest."]
    return ["no further hinge has formed." if stage.state.plastic else "no hinge has formed."]


def _table(step: Step) -> Table:
    narrator, loading, state = step.narrator, step.loading, step.stage.state
    hinges = [*step.before.state.plastic * step.is_worked, *state.plastic]
    places, moments = loading.places(hinges), loading.shown(loading.moments(step.stage), hinges)
    rows = sorted({*places, *state.rotations})
    columns: list[tuple[Text, Mapping[int, Text]]] = []

    def add(heading: Text, keys: Iterable[int], cells: Iterable[Text]) -> None:
        columns.append((heading, dict(zip(keys, cells, strict=True))))

    if step.is_worked:
        amounts = tidied_amounts([step.moments[h.element].where(h.t) for h in places.values()])
        limits = map(step.plastic_at, places, places.values(), amounts)
        load = narrator.heading(narrator.write.unknown, UNKNOWN)
        add(["Moment"], places, narrator.amounts(amounts))
        add(["Plastic at ", *load], places, narrator.cells(limits, is_exact=False))
    moment = ["Then " * step.is_worked, *narrator.heading(narrator.letter("M"), MOMENT)]
    add(moment, moments, narrator.cells(moments.values(), state.is_exact))
    if state.rotations and loading.is_bounded(step.stage):
        rotation = narrator.heading(narrator.write.notation.theta, TURN)
        add(rotation, state.rotations, narrator.cells(state.rotations.values(), state.is_exact))
    return Table(
        [["Section"], *(heading for heading, _ in columns)],
        [[[narrator.section(k)], *(cells.get(k, []) for _, cells in columns)] for k in rows],
    )
