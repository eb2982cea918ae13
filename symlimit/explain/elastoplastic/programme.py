"""The working for a programme of loads that is repeated."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from symlimit.algebra.poly import ZERO, Real
from symlimit.document.drawing import LINE, Drawing
from symlimit.document.tree import Block, Figure, Strong, Table, Text, say, series
from symlimit.elastoplastic.loads import ranges
from symlimit.elastoplastic.programme import Level, Programme, growing_entries
from symlimit.explain.dimensions import ENERGY, TURN, UNKNOWN, Dimension
from symlimit.explain.elastoplastic.elastic import load_names
from symlimit.explain.elastoplastic.figures import draw_curves
from symlimit.explain.elastoplastic.narrator import Narrator, rows_of
from symlimit.explain.words import capitalised

_MOST_HINGES = 6  # whose rotations have a column each


def _levels(narrator: Narrator, programme: Programme) -> Iterator[Block]:
    write, levels, structure = narrator.write, programme.levels, narrator.structure
    if programme.p is None and all(len(level.values) == 1 for level in levels):
        values = series(narrator.number(level.values[0], UNKNOWN) for level in levels)
        yield say("In each cycle ", write.unknown, " goes to ", *values, ", in that order.")
        return
    if programme.p is None:
        entries = growing_entries(structure)
        yield say(
            "Each cycle goes through these values of ",
            *narrator.heading(write.unknown, UNKNOWN),
            ", one for each load:",
        )
    else:
        entries = list(ranges(structure))
        at = narrator.stated(write.unknown, programme.p, UNKNOWN)
        yield say("With ", at, ", each cycle takes the loads that vary through these multiples:")
    names = load_names(narrator, entries)

    def row(number: int, level: Level) -> list[Text]:
        values = level.values * (len(entries) // len(level.values))
        return [[str(number)], *narrator.cells(values)]

    yield Table(
        [["Step"], *([capitalised(names[e])] for e in entries)],
        list(map(row, range(1, len(levels) + 1), levels)),
    )


def repeated(narrator: Narrator, programme: Programme) -> Iterator[Block]:
    yield from _levels(narrator, programme)
    cycles = programme.cycles
    turned = sorted({k for cycle in cycles for k in cycle.state.rotations})
    largest = sorted(turned, key=lambda k: -abs(float(cycles[-1].state.rotations.get(k, 0))))
    shown, write = sorted(largest[:_MOST_HINGES]), narrator.write
    permanent, energy = narrator.letter("delta", "r"), narrator.letter("D")

    def unit(dimension: Dimension) -> Text:
        found = write.unit_of(dimension)
        return [" (in ", *found, ")"] if found else []

    yield say(
        "The table has the " + "largest " * (shown != turned) + "hinge rotations",
        *unit(TURN),
        " and the permanent displacement ",
        permanent,
        *unit(narrator.movement),
        " at the end of each cycle, and the energy ",
        energy,
        *unit(ENERGY),
        " that the cycle dissipates.",
    )
    columns: list[list[Real]] = [
        [cycle.state.rotations.get(k, ZERO) for cycle in cycles] for k in shown
    ]
    columns += [[cycle.state.permanent for cycle in cycles], [cycle.dissipated for cycle in cycles]]
    numbers = [[f"{k}" + "*" * (not cycle.state.is_exact)] for k, cycle in enumerate(cycles, 1)]
    header: list[Text] = [
        ["Cycle"],
        *([narrator.indexed(narrator.theta, k, ZERO, TURN)] for k in shown),
        [permanent],
        [energy],
    ]
    yield Table(header, rows_of(numbers, *(narrator.cells(column, False) for column in columns)))
    if not cycles[-1].state.is_exact:
        yield say("* Followed numerically: not exact.")
    yield Figure(
        "cycles",
        ["The displacement as the cycles go by."],
        partial(_draw_cycles, narrator, programme),
    )
    yield say(*_verdict(narrator, programme))


def _verdict(narrator: Narrator, programme: Programme) -> Text:
    noun, outcome = narrator.noun, programme.outcome
    if outcome == "collapse":
        cycle = programme.steady
        return [
            Strong(f"The {noun} collapses"),
            f" on the way to step {(cycle.collapses_at or 0) + 1} of the cycle.",
        ]
    if outcome == "shakedown":
        if not any(cycle.dissipated for cycle in programme.cycles):
            return [Strong(f"The {noun} stays elastic"), " in every cycle: it has shaken down."]
        return [
            Strong(f"The {noun} shakes down."),
            " Some residual moments keep every level within the plastic moments, so by Melan’s "
            "theorem the yielding dies away.",
        ]
    steady = programme.steady
    cost = narrator.number(steady.dissipated, ENERGY, False)
    why = [
        " No residual moments keep every level within the plastic moments. In the end each cycle "
        "dissipates ",
        cost,
    ]
    if outcome == "ratcheting":
        growth = narrator.number(
            steady.state.permanent - steady.before.permanent, narrator.movement, False
        )
        return [
            Strong(f"The {noun} ratchets."),
            *why,
            " and adds ",
            growth,
            " to ",
            narrator.delta,
            ": this is incremental collapse.",
            " Some sections yield back and forth as well." * programme.reverses,
        ]
    return [
        Strong(f"The {noun} yields back and forth."),
        *why,
        " and leaves the shape as it was: this is alternating plasticity.",
    ]


def _draw_cycles(narrator: Narrator, programme: Programme) -> Drawing:
    readings, steps = list(map(float, programme.readings)), len(programme.levels)
    start = float(narrator.gauge.reading(programme.preloaded))
    points = [complex(0, start + float(programme.cycles[0].before.permanent))]
    for number, cycle in enumerate(programme.cycles):
        for k, share, permanent in cycle.trail:
            last = readings[k - 1] if number or k else start
            points.append(
                complex(
                    number + (k + share) / steps, last + (readings[k] - last) * share + permanent
                )
            )
    return draw_curves(
        [(points, LINE)], [], (["cycles"], narrator.heading(narrator.delta, narrator.movement))
    )
