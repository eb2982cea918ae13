"""The equations that lead from one stage of a history to the next."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.document.formula import Formula, added, equal, multiplied
from symlimit.document.tree import (
    Block,
    Equation,
    say,
    series,
)
from symlimit.elastoplastic.history import Loading, Stage
from symlimit.explain.dimensions import MOMENT, PURE, SPRING, TURN, UNKNOWN
from symlimit.explain.elastoplastic.elastic import influence
from symlimit.explain.elastoplastic.narrator import Narrator, tidied_amounts
from symlimit.explain.numerals import raised
from symlimit.model.critical import Hinge
from symlimit.model.structure import Amount, Profile

_MOST_EQUATIONS = 4


@dataclass(frozen=True, eq=False)
class Step:
    """From one stage to the next. Unless a hinge has travelled, all is linear in the load."""

    narrator: Narrator
    loading: Loading
    before: Stage
    stage: Stage
    places: dict[int, Hinge] | None  # of the hinges so far, by section; None once one has travelled

    @cached_property
    def turning(self) -> list[int]:
        before, after = self.before.state.rotations, self.stage.state.rotations
        return [k for k in sorted({*before, *after}) if before.get(k) != after.get(k)]

    @property
    def is_worked(self) -> bool:
        is_linear = self.places is not None and self.stage.p > self.before.p
        return is_linear and self.narrator.style.is_full

    def _linear(self, first: Real, last: Real) -> Amount:
        rate = (last - first) / (self.stage.p - self.before.p)
        return Amount(first - rate * self.before.p, rate)

    @cached_property
    def moments(self) -> list[Profile]:
        """Along each element, in terms of the load."""
        found = []
        for first, last in zip(*map(self.loading.moments, (self.before, self.stage)), strict=True):
            rate = poly.scale(poly.subtract(last, first), 1 / (self.stage.p - self.before.p))
            found.append(Profile(poly.subtract(first, poly.scale(rate, self.before.p)), rate))
        return found

    def _rotation(self, k: int) -> Formula:
        return self.narrator.indexed(
            self.narrator.theta, k, self.stage.state.rotations.get(k, ZERO), TURN
        )

    def hinge_equations(self) -> Iterator[Block]:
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
            moment = self.moments[place.element].where(place.t).at(self.stage.p)
            equation = equal(
                added([narrator.linear(elastic), *terms]), narrator.factor(moment, MOMENT)
            )
            yield Equation(
                [equation] if results[1:] else [equation, *results], f"At {narrator.section(k)}"
            )
        if results[1:]:
            yield say("These give ", *series(results), ".")

    def plastic_at(self, k: int, place: Hinge, moment: Amount) -> Real | None:
        if not moment.growing:
            return None
        sense = ONE if moment.growing > 0 else -ONE
        hinge = place.turned(sense) if place.end is None else self.narrator.sections.hinge(k, sense)
        return (sense * self.loading.specimen.strength(hinge) - moment.fixed) / moment.growing

    def next_hinge(self) -> Iterator[Block]:
        narrator, stage = self.narrator, self.stage
        if not stage.formed:
            return
        hinge = stage.formed[0]
        result = narrator.stated(narrator.write.unknown, stage.p, UNKNOWN, stage.state.is_exact)
        moment = self.moments[hinge.element]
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

    def displacement(self) -> Iterator[Block]:
        narrator, loading, state = self.narrator, self.loading, self.stage.state
        if not loading.is_bounded(self.stage):
            return
        total = narrator.stated(
            narrator.delta, loading.displacement(self.stage), narrator.movement, state.is_exact
        )
        terms = []
        if (
            self.is_worked
            and self.places is not None
            and len(state.rotations) <= 2 * _MOST_EQUATIONS
        ):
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
