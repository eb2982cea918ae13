"""Residual rotations, and the bounds on dissipation and residual displacement."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import ROUND_CEILING

from symlimit.algebra.poly import Real
from symlimit.document.formula import (
    UNITY,
    Formula,
    Frac,
    Measured,
    Num,
    Power,
    added,
    divided,
    equal,
    multiplied,
    negated,
)
from symlimit.document.tree import Block, Equation, Text, say
from symlimit.elastoplastic.arithmetic import rational
from symlimit.elastoplastic.shakedown import Shaking
from symlimit.errors import listed
from symlimit.explain.dimensions import ENERGY, MOMENT, PURE, TURN, Dimension
from symlimit.explain.elastoplastic.elastic import influence_matrix
from symlimit.explain.elastoplastic.narrator import Narrator
from symlimit.explain.numerals import rounded
from symlimit.explain.words import agreeing

_MOST_TERMS = 10


def residual_rotations(narrator: Narrator, shaking: Shaking) -> Iterator[Block]:
    if not shaking.elastic.units:
        return
    turned, is_exact = shaking.residual_rotations, shaking.residual.is_exact
    places = {k: h for k, h in shaking.places.items() if h.end is not None or k in turned}
    yield from influence_matrix(narrator, places or shaking.places, places or shaking.places)
    if not turned:
        yield say("No hinge need turn, so nothing is dissipated and no displacement remains.")
        return
    rho, z, theta = narrator.letter("rho"), narrator.letter("Z"), narrator.write.notation.theta
    lead: Text = ["The residual moments ", rho, " are ", multiplied([z, theta])]
    if len(turned) > _MOST_TERMS:
        yield say(*lead, f", with rotations at {listed(map(narrator.section, turned))}.")
        return
    yield say(
        *lead,
        f" for {agreeing(turned, 'this rotation', 'these rotations')}. A mechanism leaves no "
        "moment, so any may be added.",
    )
    for k, rotation in turned.items():
        symbol = narrator.indexed(narrator.theta, k, rotation, TURN)
        yield Equation([narrator.stated(symbol, rotation, TURN, is_exact)])


def _after(
    narrator: Narrator,
    symbol: Formula,
    working: list[Formula],
    x: Real,
    dimension: Dimension,
    is_exact: bool,
) -> Equation:
    """symbol = working = result."""
    result = narrator.stated(symbol, x, dimension, is_exact)
    return Equation([equal(result.sides[0], *working, *result.sides[1:])])


def _at_most(narrator: Narrator, x: Real, dimension: Dimension) -> Formula:
    """Rounded up, so that it is still a bound; small lengths in metres are given in millimetres."""
    write = narrator.write
    if write.dimensions.unit(dimension) == "m" and x < 1:
        return Measured(rounded(1000 * x, write.style.digits, ROUND_CEILING), "mm")
    return write.measured(
        write.times(rounded(x, write.style.digits, ROUND_CEILING), dimension), dimension
    )


def bounds(narrator: Narrator, shaking: Shaking) -> Iterator[Block]:
    found, write, is_exact = shaking.bounds, narrator.write, shaking.residual.is_exact
    if not shaking.residual.rotations:
        return
    m = write.standing_for(narrator.letter("m"), found.safety, PURE)
    safety = (
        rounded(found.safety, 12)
        if 10**6 % getattr(found.safety, "q", 7) == 0
        else write(found.safety)
    )
    stored = write.standing_for(narrator.letter("U", "r"), found.energy, ENERGY)
    spent = write.standing_for(narrator.letter("D", "max"), found.dissipation, ENERGY)
    rho = narrator.letter("rho")
    yield say(
        "Let every load be that of the limit divided by the safety factor ",
        equal(m, safety),
        ". The residual moments store the elastic energy ",
        stored,
        ", the integral of ",
        divided(Power(rho, Num("2")), multiplied([Num("2"), narrator.letter("EI")])),
        ", which is also half their work against the rotations that cause them:",
    )
    products = [
        multiplied(
            [narrator.factor(-shaking.residual_moments[k], MOMENT), narrator.factor(turn, TURN)],
            dotted=True,
        )
        for k, turn in shaking.residual_rotations.items()
    ]
    working = [multiplied([Frac(UNITY, Num("2")), added(products)], dotted=True)]
    yield _after(
        narrator, stored, working * (len(products) <= _MOST_TERMS), found.energy, ENERGY, is_exact
    )
    yield say("However the loads come and go, the hinges can dissipate no more than")
    ratios = (divided(a, added([a, negated(UNITY)])) for a in (m, safety))
    working = [
        multiplied(pair, dotted=True)
        for pair in zip(ratios, (stored, narrator.factor(found.energy, ENERGY)), strict=True)
    ]
    yield _after(narrator, spent, working, found.dissipation, ENERGY, is_exact)
    yield from _displacement(narrator, shaking, spent)


def _displacement(narrator: Narrator, shaking: Shaking, spent: Formula) -> Iterator[Block]:
    found, is_exact = shaking.bounds, shaking.residual.is_exact
    hinge, energy = found.best_hinge, _at_most(narrator, found.dissipation, ENERGY)
    if hinge is None:
        yield say(
            "So at most ", energy, f" is dissipated. No hinge adds to the {narrator.watched}."
        )
        return
    lever = hinge.rotation * narrator.gauge.influence(hinge.element, hinge.t)
    theta, bound = narrator.write.notation.theta, narrator.letter("delta", "max")
    where = narrator.located(hinge)
    yield say(
        "A hinge rotation ",
        theta,
        f" adds to the {narrator.watched} in proportion to the elastic moment "
        "from a unit load there. The most for the energy spent comes from a hinge at ",
        *where,
        ", which adds ",
        multiplied([narrator.factor(lever, narrator.lever), theta]),
        ". If it took all the energy,",
    )
    turn = divided(
        narrator.factor(found.dissipation, ENERGY), narrator.factor(found.strength(hinge), MOMENT)
    )
    working = [multiplied([narrator.factor(lever, narrator.lever), turn], dotted=True)]
    yield _after(narrator, bound, working, found.displacement, narrator.movement, is_exact)
    tighter, hinges = found.admissible
    places = listed(
        dict.fromkeys(
            narrator.names.place(h) if h.end is not None else narrator.gauge.point.name
            for h in hinges
        )
    )
    yield say(
        "But once the frame has shaken down, its residual moments must keep the envelope within "
        "the "
        "plastic moments. A linear program finds the rotations that move the point furthest under "
        "both conditions" + f", here at {places}:" * bool(places) + ":" * (not places)
    )
    yield Equation(
        [
            narrator.stated(
                narrator.letter("delta", "adm"), rational(tighter), narrator.movement, False
            )
        ]
    )
    yield say(
        "Rounded up: at most ",
        energy,
        " is dissipated, which alone bounds the residual displacement by ",
        _at_most(narrator, found.displacement, narrator.movement),
        "; with admissible residual moments the bound is ",
        _at_most(narrator, rational(tighter), narrator.movement),
        ".",
    )
