"""The working for a load that comes off again."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from symlimit.document.drawing import GHOST, LINE, Drawing, Spot
from symlimit.document.tree import Block, Equation, Figure, Inline, Table, say
from symlimit.elastoplastic.history import Loading
from symlimit.elastoplastic.programme import Unloading
from symlimit.elastoplastic.state import Path, with_residual
from symlimit.errors import listed
from symlimit.explain.dimensions import MOMENT, TURN, UNKNOWN
from symlimit.explain.elastoplastic.figures import draw_curves, draw_state
from symlimit.explain.elastoplastic.narrator import MOST_ROWS, Narrator, rows_of

_NEARLY = 0.9999  # of the collapse load: how far a curve that never reaches it is drawn


def load_curve(loading: Loading) -> list[Spot]:
    """Displacement and load, up to collapse."""
    dead, live = map(float, loading.readings)
    points = [0j]
    for stage in loading.stages:
        points += (complex(dead + p * live + permanent, p) for p, permanent in stage.trail)
        points.append(complex(float(loading.displacement(stage)), float(stage.p)))
    top = _NEARLY * float(loading.limit)
    return [point for point in points if not loading.is_asymptotic or point.imag <= top]


def unloaded(narrator: Narrator, loading: Loading, unloading: Unloading) -> Iterator[Block]:
    state, write = unloading.state, narrator.write
    level = narrator.stated(write.unknown, unloading.p, UNKNOWN)
    text: list[Inline] = [
        "Load to ",
        level,
        " and unload",
        "; the dead load stays. " if loading.dead_stages else ". ",
    ]
    if not state.rotations and unloading.is_elastic:
        yield say(
            *text, f"No hinge has turned, so the {narrator.noun} springs back and nothing remains."
        )
        return
    if unloading.is_elastic:
        text += [
            "No section yields on the way down, so the elastic moments of that load come off. "
        ]
    else:
        places = listed(
            dict.fromkeys(narrator.names.place(h) for leg in unloading.legs for h in leg.formed)
        )
        text += [
            f"On the way down, the {narrator.noun} yields "
            f"again{f' at {places}' if places else ''}. "
        ]
    yield say(
        *text,
        "What is left is the residual moment ",
        narrator.letter("rho"),
        ", which is in equilibrium with no load.",
    )
    yield from _residuals(narrator, loading, unloading)
    residual = with_residual([()] * len(loading.dead), state.residual)
    if any(abs(float(x)) > 1e-12 for x in loading.residual(state).values()):
        yield Figure(
            "residual-moments",
            ["Residual moments."],
            partial(draw_state, narrator, residual, state.is_exact),
        )
    yield Figure(
        "unloading",
        ["Loading and unloading."],
        partial(_draw_unloading, narrator, loading, unloading),
    )
    yield say(f"The hinge rotations leave a permanent {narrator.watched}:")
    yield Equation(
        [
            narrator.stated(
                narrator.letter("delta", "r"), state.permanent, narrator.movement, state.is_exact
            )
        ],
        boxed=True,
    )


def _residuals(narrator: Narrator, loading: Loading, unloading: Unloading) -> Iterator[Block]:
    state, elastic = unloading.state, Path(loading.dead, loading.live).at(unloading.p)
    residual = loading.residual(state)
    rows = sorted({*residual, *state.rotations})
    if len(rows) > MOST_ROWS:
        return
    moment = narrator.heading(narrator.letter("M"), MOMENT)
    columns = [
        (
            ["Loaded ", *moment],
            loading.shown(with_residual(elastic, unloading.loaded.residual), ()),
        ),
        (["Elastic ", *moment], loading.shown(elastic, ())),
        (narrator.heading(narrator.letter("rho"), MOMENT), residual),
        (narrator.heading(narrator.write.notation.theta, TURN), state.rotations),
    ]
    cells = (narrator.cells(map(values.get, rows), state.is_exact) for _, values in columns)
    yield Table(
        [["Section"], *(heading for heading, _ in columns)],
        rows_of([[narrator.section(k)] for k in rows], *cells),
    )


def _draw_unloading(narrator: Narrator, loading: Loading, unloading: Unloading) -> Drawing:
    dead, live = map(float, loading.readings)
    top = float(unloading.p)
    shares = [(0.0, float(unloading.loaded.permanent))]
    for leg in unloading.legs:
        shares += [*leg.trail, (float(leg.reached), float(leg.state.permanent))]
    down = [
        complex(dead + top * (1 - share) * live + left, top * (1 - share)) for share, left in shares
    ]
    whole = load_curve(loading)
    up = [*(point for point in whole if point.imag < top or not point.imag), down[0]]
    names = (
        narrator.heading(narrator.delta, narrator.movement),
        narrator.heading(narrator.write.unknown, UNKNOWN),
    )
    return draw_curves(
        [(whole, GHOST), (up, LINE), (down, LINE)], [(down[0], ""), (down[-1], "")], names
    )
