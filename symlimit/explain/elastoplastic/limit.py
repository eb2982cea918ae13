"""The shakedown limit from both sides: a mechanism or a section that fails, and Melan's theorem."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, Poly
from symlimit.document.formula import added, equal, multiplied
from symlimit.document.tree import Block, Equation, Figure, Inline, Table, Text, say
from symlimit.elastoplastic.shakedown import Shaking
from symlimit.elastoplastic.state import with_residual
from symlimit.errors import listed
from symlimit.explain.dimensions import ANGLE, MOMENT, PURE, UNKNOWN, WORK
from symlimit.explain.elastoplastic.figures import draw_envelope, draw_state
from symlimit.explain.elastoplastic.narrator import MOST_ROWS, Narrator, rows_of, tidied_amounts
from symlimit.explain.figures.mechanism import draw_mechanism
from symlimit.explain.passage import Passage
from symlimit.explain.rotations import rotations
from symlimit.explain.words import agreeing
from symlimit.kinematics.mechanism import total
from symlimit.kinematics.sliding import held
from symlimit.model.critical import plastic_moment
from symlimit.model.structure import HOGGING, SAGGING

_MOST_TERMS = 12


def incremental(narrator: Narrator, shaking: Shaking) -> Iterator[Block]:
    mechanism, proof, noun = shaking.mechanism, shaking.limits.plastic, narrator.noun
    if mechanism is None:
        yield say(
            f"The {noun} cannot ratchet first: no mechanism, turning a little further in each "
            "cycle, gives a more critical value than the one that follows."
        )
        return
    p, is_exact = proof.field.p, shaking.is_sharp(proof)
    narrator, hinges = narrator.at(p), mechanism.hinges
    places = listed(map(narrator.names.place, hinges), 14)
    yield say(
        f"If the hinges of a mechanism yield in turn, the {noun} moves a little further in every "
        "cycle. Residual moments do no work in a mechanism, so this happens once the extreme "
        "elastic moments, each in the sense of its hinge, do as much work as the plastic moments. "
        f"Every mechanism gives {narrator.kinematic_bound}, and the {narrator.best} comes from "
        f"{agreeing(hinges, 'a hinge', 'hinges')} at {places}."
    )
    passage = Passage(narrator, held(mechanism))
    yield Figure(
        "collapse", ["The mechanism of incremental collapse."], partial(draw_mechanism, passage)
    )
    if narrator.style.is_full and not narrator.is_large and is_exact:
        yield from rotations(passage)
    moments = tidied_amounts(
        [shaking.envelope.extreme(h.element, h.t, h.sense, p).times(ONE * h.sense) for h in hinges]
    )
    strengths = [plastic_moment(narrator.structure, hinge) for hinge in hinges]
    sizes = [abs(hinge.rotation) for hinge in hinges]
    sides = []
    for name, amounts in (("Elastic moments", moments), ("Plastic moments", strengths)):
        pairs = [pair for pair in zip(amounts, sizes, strict=True) if not pair[0].is_zero]
        terms = [
            multiplied([narrator.linear(a), narrator.factor(size, ANGLE)], dotted=True)
            for a, size in pairs
        ]
        sides.append(narrator.linear(total(a.times(size) for a, size in pairs), WORK))
        if 1 < len(terms) <= _MOST_TERMS:
            yield Equation([equal(added(terms), sides[-1])], name)
    yield Equation([equal(*sides), narrator.stated(narrator.write.unknown, p, UNKNOWN, is_exact)])


def alternating(narrator: Narrator, shaking: Shaking) -> Iterator[Block]:
    limits, onset = shaking.limits, shaking.limits.alternating
    between = shaking.alternates and len({hinge.element for hinge in shaking.hinges}) == 2
    if between and (onset is None or onset.p != shaking.p):
        yield from _between_members(narrator, shaking)
        return
    if onset is None:
        return
    p, hinge = onset
    narrator, index = narrator.at(p), hinge.element
    least, greatest = (
        shaking.envelope.extreme(index, hinge.t, sense, p) for sense in (HOGGING, SAGGING)
    )
    factor = shaking.elastic.flexures[index].shape_factor
    room: Text = ["from the plastic moment in one sense to that in the other"]
    if factor != 1:
        room = [
            "twice the yield moment ",
            narrator.letter("M", "y"),
            ", which is the plastic moment over the shape factor ",
            narrator.number(factor, PURE),
        ]
    where = narrator.located(hinge, shaking.envelope.is_exact)
    yield say(
        "A residual moment shifts both ends of a range alike, so it cannot help a section whose "
        "moment swings by more than the elastic range: ",
        *room,
        ". That happens first at ",
        *where,
        ":",
    )
    least, greatest = tidied_amounts([least, greatest])
    swing = added(narrator.linear(a) for a in (greatest, least.times(-ONE)) if not a.is_zero)
    whole = narrator.linear(limits.elastic_range(index).where(hinge.t))
    yield Equation(
        [
            equal(swing, whole),
            narrator.stated(narrator.write.unknown, p, UNKNOWN, shaking.envelope.is_exact),
        ]
    )
    if shaking.mechanism is not None and shaking.is_exact and p == limits.plastic.field.p:
        yield say("The two limits are equal.")
    else:
        yield say(f"So {shaking.governs} governs.")


def _between_members(narrator: Narrator, shaking: Shaking) -> Iterator[Block]:
    """At a node, one member is the weaker in one sense and the other in the other."""
    narrator, hinges, p = narrator.at(shaking.p), shaking.hinges, shaking.p
    members = listed(narrator.names.element(hinge.element) for hinge in hinges)
    yield say(
        f"At {narrator.names.spot(hinges[0])}, {members} yield in opposite senses in turn, once "
        "the moment swings from the plastic moment of one to that of the other:"
    )
    swing = added(
        narrator.linear(shaking.envelope.extreme(h.element, h.t, h.sense, p).times(ONE * h.sense))
        for h in hinges
    )
    room = added(narrator.linear(plastic_moment(narrator.structure, hinge)) for hinge in hinges)
    yield Equation(
        [equal(swing, room), narrator.stated(narrator.write.unknown, p, UNKNOWN, shaking.is_exact)]
    )
    yield say("So alternating plasticity governs.")


def residual_moments(narrator: Narrator, shaking: Shaking) -> Iterator[Block]:
    residual, p, noun = shaking.residual, shaking.p, narrator.noun
    rho, is_exact = narrator.letter("rho"), residual.is_exact
    at = narrator.stated(narrator.write.unknown, p, UNKNOWN, shaking.is_exact)
    text: list[Inline] = [
        f"By Melan’s theorem the {noun} shakes down if some residual moments ",
        rho,
        ", in equilibrium with no load, keep the whole envelope within the plastic moments. Take ",
        at,
        ". ",
    ]
    if not residual.rotations:
        yield say(
            *text, "The envelope is within them already, along every member, so none are needed."
        )
        return
    how = (
        "At each hinge they make up the difference between the plastic moment and the envelope. "
        * (not shaking.alternates)
    )
    yield say(*text, how, "Where equilibrium leaves a choice, they are kept small.")
    places = shaking.places
    if len(places) <= MOST_ROWS:
        moments = shaking.residual_moments
        ends = [(1, "max"), (0, "min")][: 1 + bool(shaking.envelope.varying)]
        symbols = [
            narrator.letter("M", sub if shaking.envelope.varying else "e") for _, sub in ends
        ]
        columns = [[shaking.extremes[k][end].at(p) for k in places] for end, _ in ends]
        sums = [[m + moments[k] for m, k in zip(column, places, strict=True)] for column in columns]
        header: list[Text] = [
            ["Section"],
            *([s] for s in symbols),
            [rho],
            *([added([s, rho])] for s in symbols),
        ]
        cells = (
            narrator.cells(column, is_exact) for column in (*columns, list(moments.values()), *sums)
        )
        if unit := narrator.write.unit_of(MOMENT):
            yield say("In units of ", *unit, ":")
        yield Table(
            header, rows_of([[narrator.row_name(k, shaking.hinged)] for k in places], *cells)
        )
    lines = with_residual([()] * len(narrator.structure.elements), residual.moments)
    yield Figure(
        "residual-moments", ["Residual moments."], partial(draw_state, narrator, lines, is_exact)
    )

    def extremes(index: int, sense: int) -> list[Poly]:
        return [
            poly.add(m.at(p), lines[index]) for m in shaking.envelope.extremes(index, sense, [p])
        ]

    caption = "The envelope with the residual moments added is everywhere within the limits."
    yield Figure(
        "moments",
        [caption],
        partial(draw_envelope, narrator, extremes, p, is_exact, shaking.hinges),
    )
