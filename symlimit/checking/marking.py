"""Marking a mechanism's working at one scale of θ, from its centres to its answer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from flint import arb

from symlimit.algebra.poly import ONE, Real
from symlimit.checking.claims import Claim, split
from symlimit.checking.geometry import Geometry
from symlimit.checking.ledger import Ledger, Line, Suspect, Values, exactly, faults_of
from symlimit.checking.pictures import Picture
from symlimit.checking.pitfalls import rivals, wrong_answers
from symlimit.checking.quantity import Quantity, evaluate, is_tame, rational, summed
from symlimit.checking.sites import Site
from symlimit.checking.slips import Cause, Slip, external_slips, internal_slips
from symlimit.checking.truth import Truth
from symlimit.collapse.study import Study
from symlimit.kinematics.mechanism import balance

_DIVIDED = Cause(
    "factor divided", "The loads are divided by the load factor, not multiplied by it."
)
_UPSIDE_DOWN = Cause("factor divided", "The work equation is solved upside down.")
_OF_ANOTHER = Cause("other mechanism", "That is the true answer, but these hinges do not give it.")
_PLACED_WITHIN = 1e-6  # of its element, where a hinge is placed by a search in floats


class Marking:
    def __init__(self, study: Study, truth: Truth, claims: Sequence[Claim], scale: Real) -> None:
        self.study, self.truth, self.claims, self.scale = study, truth, claims, scale
        self.trials, self.movement = truth.trials, truth.movement
        self.ledger = Ledger(self.trials.here, self.trials.elsewhere)
        self.ledger.is_fitted = truth.reading.mechanism is not truth.reading.best
        self.geometry = Geometry(truth, self.ledger, scale, claims)
        self.believed: dict[str, Values] = {}  # by topic
        self._relocate()
        self.geometry.mark()
        steps = dict.fromkeys(("external", "internal"), self._work)
        steps |= {"load": self._load, "position": self._position, "answer": self._load}
        for topic, step in steps.items():
            for claim in (claim for claim in claims if claim.entry.topic == topic):
                self.believed[topic] = step(claim)

    @property
    def lines(self) -> list[Line]:
        return self.ledger.lines

    @cached_property
    def answer(self) -> Quantity:
        """The load that the author goes on with."""
        return self.believed.get("answer", next(self._answers()))[0]

    def _relocate(self) -> None:
        """Lines in numbers may have been worked out with the free hinges at the author's places."""
        places, faults = dict[Site, Real](), set[str]()
        for claim in (claim for claim in self.claims if claim.entry.topic == "position"):
            site = self.truth.site(claim)
            value = self.ledger.given(claim, 0)[0].at(self.trials.here[0])
            if site.variable and is_tame(value):
                t = (rational(value) - site.variable.start) / site.variable.slope
                places[site] = t
                if not self.ledger.matches(claim, exactly(self.truth.of(claim)[0])):
                    faults.add(claim.key)
        if places:
            self.ledger.relocated = lambda x: self.trials.fixed_at(x, places, frozenset(faults))

    def _external(self, picture: Picture) -> Values:
        """The true work, changed by each load whose point is believed to move otherwise."""
        terms = [[part] for part in exactly(self.movement.sliding.external)]
        for share in (share for load in self.movement.loads for share in load.shares):
            spot, axis = share.spot, share.axis
            believed = self.geometry.shifts.get((spot.key, axis))
            if believed is None and picture.factors:
                believed = picture.shifts(spot, self.movement.owners[spot.key], axis)[0]
            for part, force in zip(terms, share.force, strict=True):
                if believed is not None and force:
                    part.append((believed - Quantity.exact(spot.shift[axis])).times(force))
        return tuple(summed(part).times(self.scale) for part in terms)

    def _internal(self, picture: Picture) -> Values:
        given, is_from_centres = self.geometry.rotations, bool(picture.centres)
        pictured = picture if is_from_centres else Picture(self.movement)
        hinges = [
            (given.get(k) or pictured.rotation(k), capacity)
            for k, capacity in enumerate(self.movement.sliding.capacities())
        ]
        hinges += self.geometry.strays
        return tuple(
            summed(size.times(capacity[part]) for size, capacity in hinges if capacity[part]).times(
                self.scale
            )
            for part in (0, 1)
        )

    def _works(self, topic: str) -> Iterator[Values]:
        work = self._external if topic == "external" else self._internal
        return map(work, self.geometry.pictures)

    def _work(self, claim: Claim) -> Values:
        true = tuple(x * self.scale for x in self.truth.of(claim)[0])
        followed = self._works(claim.entry.topic)
        return self.ledger.enter(
            claim, [true], followed, lambda: self._suspects(claim, exactly(true))
        )

    def slips(self, topic: str) -> Iterable[Slip]:
        if topic == "external":
            return external_slips(self.movement)
        slips = internal_slips(self.movement, self.truth.basis, ONE / self.scale)
        if any(site.flaw == "pin" for site in self.truth.layout.sites):
            return sorted(slips, key=lambda slip: slip.cause.kind != "pin counted")
        return slips

    def _suspects(self, claim: Claim, true: Values) -> Iterator[Suspect]:
        topic, vocabulary = claim.entry.topic, self.trials.vocabulary
        starts = [true, *filter(faults_of, [next(self._works(topic))])]
        for slip in self.slips(topic):
            changes = exactly(slip.change.times(self.scale))
            for start in starts:
                yield slip.cause, tuple(a + b for a, b in zip(start, changes, strict=True))
        typed, unknown = claim.shown[0], vocabulary.unknown
        upright = typed.rewritten(typed.formula.xreplace({unknown: 1 / unknown}))
        if self.ledger.matches(replace(claim, values=split(upright, vocabulary)), true):
            yield _DIVIDED, None

    def _loads(self) -> Iterator[Quantity]:
        """The load as the author's working has it, with any free hinge still free."""
        if "load" in self.believed:
            yield self.believed["load"][0]
            return
        for picture in self.geometry.pictures[::-1]:
            external = self.believed.get("external") or self._external(picture)
            internal = self.believed.get("internal") or self._internal(picture)
            yield (internal[0] - external[0]) / (external[1] - internal[1])

    def _answers(self) -> Iterator[Values]:
        for load in self._loads():
            if self.ledger.relocated:
                yield (self.ledger.relocated(load),)
            if load.faults and self.trials.elsewhere:
                yield (self.trials.fixed_at(load, self.trials.best_places(load), frozenset()),)
            yield (load,)

    def _load(self, claim: Claim) -> Values:
        followed = ((load,) for load in self._loads()) if claim.varies else self._answers()
        rights = self.truth.of(claim)
        return self.ledger.enter(claim, rights, followed, lambda: self._wrong_loads(claim))

    def _wrong_loads(self, claim: Claim) -> Iterator[Suspect]:
        study, sliding = self.study, self.movement.sliding
        if not self.truth.reading.governs:
            yield _OF_ANOTHER, exactly([study.collapse.p])
        elif not {"external", "internal", "load"} & self.believed.keys():
            yield from ((wrong.cause, exactly([wrong.value])) for wrong in wrong_answers(study))
        for topic in ("external", "internal"):  # a slip in a work that is not written down
            for slip in () if topic in self.believed else self.slips(topic):
                works = {"external": sliding.external, "internal": sliding.internal}
                works[topic] = works[topic].plus(slip.change)
                top, bottom = exactly(balance(**works))
                yield slip.cause, (top / bottom,)
        load, unit = next(self._loads()), self.trials.vocabulary.unit("unknown")
        inverse = Quantity.exact(ONE) / load
        square = Quantity(lambda sample: evaluate(unit, sample.symbols) ** 2)
        yield from ((_UPSIDE_DOWN, (value,)) for value in (inverse, inverse / square))
        for wrong in () if claim.varies else rivals(study):
            yield wrong.cause, exactly([wrong.value])

    def _position(self, claim: Claim) -> Values:
        site = self.truth.site(claim)
        variable = site.variable
        assert variable is not None

        def followed() -> Iterator[Values]:
            for load in self._loads() if site in self.trials.own else ():
                if load.faults:
                    t = arb(float(self.trials.best_places(load)[site])) + arb(0, _PLACED_WITHIN)
                    along = Quantity.constant(t, load.faults).times(variable.slope)
                    yield (along + Quantity.exact(variable.start),)

        return self.ledger.enter(claim, self.truth.of(claim), followed())
