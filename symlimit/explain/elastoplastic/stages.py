"""One stage of a history: the hinges that turn, the next to form, and the state there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.document.formula import Formula, added, equal, multiplied
from symlimit.document.tree import (
    Block,
    Equation,
    Inline,
    Strong,
    Table,
    Text,
    say,
    series,
)
from symlimit.elastoplastic.history import Loading, Stage
from symlimit.errors import listed
from symlimit.explain.dimensions import MOMENT, PURE, SPRING, TURN, UNKNOWN
from symlimit.explain.elastoplastic.elastic import influence
from symlimit.explain.elastoplastic.narrator import Narrator, rows_of, tidied_amounts
from symlimit.explain.numerals import raised
from symlimit.explain.words import agreeing, capitalised
from symlimit.model.critical import Hinge
from symlimit.model.structure import Amount, Profile

_MOST_EQUATIONS = 4


def hinges_at(narrator: Narrator, hinges: Sequence[Hinge]) -> str:
    return f"the {agreeing(hinges, 'hinge')} at {listed(map(narrator.names.place, hinges))}"


def _formed(narrator: Narrator, hinges: Sequence[Hinge], is_exact: bool) -> list[Inline]:
    def one(hinge: Hinge) -> Text:
        sense = "sagging" if hinge.sense > 0 else "hogging"
        where = [", ", *narrator.whereabouts(hinge, is_exact)] if hinge.end is None else []
        return [f"{narrator.names.place(hinge)} ({sense}", *where, ")"]

    return [
        agreeing(hinges, "a hinge forms at ", "hinges form together at "),
        *series(map(one, hinges)),
    ]


@dataclass(frozen=True, eq=False)
class Step:
    narrator: Narrator
    loading: Loading
    before: Stage
    stage: Stage
    places: dict[int, Hinge] | None  # of the hinges so far, by section; None once one has travelled

    @cached_property
    def turning(self) -> list[int]:
        before, after = self.before.state.rotations, self.stage.state.rotations
        return [k for k in sorted({*before, *after}) if before.get(k) != after.get(k)]

    def _linear(self, first: Real, last: Real) -> Amount:
        rate = (last - first) / (self.stage.p - self.before.p)
        return Amount(first - rate * self.before.p, rate)

    @cached_property
    def _moments(self) -> list[Profile]:
        """Along each element, in terms of the load."""
        found = []
        for first, last in zip(*map(self.loading.moments, (self.before, self.stage)), strict=True):
            rate = poly.scale(poly.subtract(last, first), 1 / (self.stage.p - self.before.p))
            found.append(Profile(poly.subtract(first, poly.scale(rate, self.before.p)), rate))
        return found

    def blocks(self, title: str) -> Iterator[Block]:
        stage = self.stage
        worked = self.places is not None and self.narrator.style.is_full and stage.p > self.before.p
        if not worked:
            yield say(Strong(f"{title}."), *self._opening(), " ", *self._closing())
            yield from self._table(worked)
            yield from self._displacement(worked)
            return
        equations = list(self._hinge_equations())
        lead = (
            " Each keeps its plastic moment, which fixes the rotations:"
            if self.turning[1:]
            else " It keeps its plastic moment, which fixes its rotation:"
        )
        yield say(Strong(f"{title}."), *self._opening(), lead * bool(equations))
        yield from equations
        yield from self._table(worked)
        yield from self._next_hinge()
        yield say(
            *self._closing(known=True), " The displacement is then" * self.loading.is_bounded(stage)
        )
        yield from self._displacement(worked)

    def _opening(self) -> Iterator[Inline]:
        narrator, stage = self.narrator, self.stage
        if stage.closed:
            verbs = agreeing(
                stage.closed,
                "it unloads and keeps its rotation",
                "they unload and keep their rotations",
            )
            yield f" {capitalised(hinges_at(narrator, stage.closed))} would have to turn back, so {verbs}."
        if self.turning:
            places = listed(map(narrator.section, self.turning))
            yield f" The {agreeing(self.turning, 'hinge')} at {places} {agreeing(self.turning, 'turns', 'turn')}."
        else:
            yield f" The {narrator.noun} is elastic."
        for start, end in stage.travelled:
            yield f" As the shear changes, the peak of the moment moves, and the hinge at {narrator.names.place(start)} travels with it to "
            yield from (
                narrator.whereabouts(end, False) if end.end is None else [narrator.names.place(end)]
            )
            yield "."
        if not stage.state.is_exact and self.before.state.is_exact:
            yield " This is followed numerically, and the values from here on are not exact."

    def _closing(self, known: bool = False) -> Text:
        """The load is `known` if it has just been worked out."""
        narrator, stage, is_exact = self.narrator, self.stage, self.stage.state.is_exact
        is_last = stage is self.loading.stages[-1]
        if known and stage.formed:
            when: Text = ["So "]
        elif stage.p:
            known = is_exact or (is_last and self.loading.load(stage)[1])
            when = [
                "At ",
                narrator.stated(narrator.write.unknown, stage.p, UNKNOWN, known),
                ", ",
            ]
        elif stage.dead == 1:
            when = ["With all the dead load on, "]
        else:
            when = ["With ", narrator.write.approximate(stage.dead), " of the dead load on, "]
        if stage.formed:
            return [
                *when,
                *_formed(narrator, stage.formed, is_exact),
                f", and the {narrator.noun} is a mechanism." if is_last else ".",
            ]
        if is_last:
            return [
                *when,
                "the hinges have come into the places of a mechanism. It is approached ever more "
                "slowly, with rotations that grow without limit.",
            ]
        return [
            *when,
            "a hinge comes to rest."
            if stage.p
            else "no further hinge has formed."
            if stage.state.plastic
            else "no hinge has formed.",
        ]

    def _rotation(self, k: int) -> Formula:
        return self.narrator.indexed(
            self.narrator.theta, k, self.stage.state.rotations.get(k, ZERO), TURN
        )

    def _hinge_equations(self) -> Iterator[Block]:
        """Elastic moment + Σ Z·θ = the plastic moment."""
        narrator, loading, rotations = self.narrator, self.loading, self.stage.state.rotations
        assert self.places is not None
        if not self.turning or len(rotations) > _MOST_EQUATIONS:
            return
        amounts = [
            self._linear(self.before.state.rotations.get(k, ZERO), rotations.get(k, ZERO))
            for k in self.turning
        ]
        results = [
            equal(self._rotation(k), narrator.linear(a, TURN))
            for k, a in zip(self.turning, tidied_amounts(amounts), strict=True)
        ]
        for k in self.turning:
            place = self.places[k]
            elastic = Profile(loading.dead[place.element], loading.live[place.element]).where(
                place.t
            )
            entries = (
                (j, influence(narrator, place, self.places[j]))
                for j in sorted({*rotations, *self.turning})
            )
            terms = [
                multiplied([narrator.factor(z, SPRING), self._rotation(j)]) for j, z in entries if z
            ]
            moment = self._moments[place.element].where(place.t).at(self.stage.p)
            equation = equal(
                added([narrator.linear(elastic), *terms]), narrator.factor(moment, MOMENT)
            )
            yield Equation(
                [equation] if results[1:] else [equation, *results], f"At {narrator.section(k)}"
            )
        if results[1:]:
            yield say("These give ", *series(results), ".")

    def _table(self, worked: bool) -> Iterator[Block]:
        narrator, loading, state = self.narrator, self.loading, self.stage.state
        places = loading.places([*self.before.state.plastic, *state.plastic])
        moments = loading.moments(self.stage)
        rows = sorted({*places, *state.rotations})
        header: list[Text] = [["Section"]]
        columns: list[list[Text]] = [[[narrator.section(k)] for k in rows]]
        if worked:
            amounts = tidied_amounts([self._moments[h.element].where(h.t) for h in places.values()])
            linear = dict(zip(places, amounts, strict=True))
            header += [
                ["Moment"],
                ["Plastic at ", *narrator.heading(narrator.write.unknown, UNKNOWN)],
            ]
            columns.append([[narrator.linear(linear[k])] if k in linear else [] for k in rows])
            limits = (
                self._plastic_at(k, places[k], linear[k]) if k in linear else None for k in rows
            )
            columns.append(
                [[] if x is None else [narrator.write.approximate(x, extra=1)] for x in limits]
            )
        header += [["Then " * worked, *narrator.heading(narrator.letter("M"), MOMENT)]]
        values = (
            poly.value(moments[places[k].element], places[k].t) if k in places else None
            for k in rows
        )
        columns.append(narrator.cells(values, state.is_exact))
        if loading.is_bounded(self.stage):
            header.append(narrator.heading(narrator.write.notation.theta, TURN))
            columns.append(narrator.cells(map(state.rotations.get, rows), state.is_exact))
        yield Table(header, rows_of(*columns)).without_empty_columns()

    def _plastic_at(self, k: int, place: Hinge, moment: Amount) -> Real | None:
        if not moment.growing:
            return None
        sense = ONE if moment.growing > 0 else -ONE
        hinge = (
            replace(place, rotation=sense)
            if place.end is None
            else self.narrator.sections.hinge(k, sense)
        )
        return (sense * self.loading.specimen.strength(hinge) - moment.fixed) / moment.growing

    def _next_hinge(self) -> Iterator[Block]:
        narrator, stage = self.narrator, self.stage
        if not stage.formed:
            return
        hinge = stage.formed[0]
        result = narrator.stated(narrator.write.unknown, stage.p, UNKNOWN, stage.state.is_exact)
        moment = self._moments[hinge.element]
        if hinge.end is not None:
            strength = narrator.factor(hinge.sense * self.loading.specimen.strength(hinge), MOMENT)
            yield say(f"The least of those loads is that for {narrator.names.place(hinge)}:")
            yield Equation([equal(narrator.linear(moment.where(hinge.t)), strength), result])
            return
        element, write = narrator.structure.elements[hinge.element], narrator.write
        alpha = write.standing_for(write.notation.alpha, hinge.t, PURE)
        first, last = map(narrator.names.node, element.nodes)
        yield say(
            "At the fraction ",
            alpha,
            f" of the way from {first} to {last}, the moment just touches the plastic moment, so "
            "the two have equal values and equal slopes:",
        )
        capacity = element.capacity(hinge.sense).times(ONE * hinge.sense)
        for _ in ("value", "slope"):
            yield Equation(
                [equal(self._polynomial(moment, alpha), self._polynomial(capacity, alpha))]
            )
            moment, capacity = (Profile(*map(poly.derivative, p)) for p in (moment, capacity))
        yield say(
            "These give ",
            narrator.stated(alpha, hinge.t, PURE, stage.state.is_exact),
            " and ",
            result,
            ".",
        )

    def _polynomial(self, curve: Profile, variable: Formula) -> Formula:
        terms = [
            Amount(*(poly.coefficient(part, k) for part in curve)) for k in range(curve.degree + 1)
        ]
        return added(
            multiplied([self.narrator.linear(term), *[raised(variable, k)] * bool(k)])
            for k, term in enumerate(tidied_amounts(terms))
            if not term.is_zero
        )

    def _displacement(self, worked: bool) -> Iterator[Block]:
        narrator, loading, state = self.narrator, self.loading, self.stage.state
        if not loading.is_bounded(self.stage):
            return
        total = narrator.stated(
            narrator.delta, loading.displacement(self.stage), narrator.movement, state.is_exact
        )
        terms = []
        if worked and self.places is not None and len(state.rotations) <= 2 * _MOST_EQUATIONS:
            terms = [narrator.linear(Amount(*loading.readings), narrator.movement)] * any(
                loading.readings
            )
            for k, rotation in sorted(state.rotations.items()):
                if lever := narrator.gauge.influence(self.places[k].element, self.places[k].t):
                    factors = (
                        narrator.factor(lever, narrator.lever),
                        narrator.factor(rotation, TURN),
                    )
                    terms.append(multiplied(factors, dotted=True))
        yield Equation(
            [
                equal(total.sides[0], *[added(terms)] * bool(terms), *total.sides[1:])
                if terms
                else total
            ]
        )
