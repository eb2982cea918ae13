"""The loads at which the elastic envelope first reaches a limit, with no residual moment."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.roots import nonnegative
from symlimit.elastoplastic.envelope import Envelope
from symlimit.elastoplastic.melan import Rooms, rooms
from symlimit.elastoplastic.reach import reach
from symlimit.elastoplastic.verify import NotElastic, Verifier
from symlimit.errors import InputError
from symlimit.model.critical import Hinge
from symlimit.model.structure import HOGGING, SAGGING, Amount, Profile, Structure

MOST_TRIALS = 40  # values of p at which the worst combinations are looked for


class Onset(NamedTuple):
    """A value of the unknown at which some limit is just reached, and where."""

    p: Real
    hinge: Hinge


def unproved() -> InputError:
    return InputError(
        "the shakedown limit could not be proved, so none is given; this is a fault in symlimit, "
        "and the file is worth reporting"
    )


@dataclass(frozen=True, eq=False)
class Onsets:
    envelope: Envelope

    @property
    def structure(self) -> Structure:
        return self.envelope.structure

    @cached_property
    def verifier(self) -> Verifier:
        verifier = Verifier(self.envelope)
        try:
            _ = verifier.error
        except NotElastic:
            raise unproved() from None
        return verifier

    @property
    def first_trials(self) -> list[Real]:
        return [ONE / 10**9, ONE * 10**9] if self.envelope.depends_on_load else [ONE]

    def rooms(self, trials: Sequence[Real]) -> Rooms:
        def extremes(index: int, sense: int) -> list[Profile]:
            return self.envelope.extremes(index, sense, trials)

        return rooms(self.structure, extremes, self.verifier.error)

    def _onset(self, left: Callable[[Sequence[Real]], Rooms]) -> Onset | None:
        """With no residual moment. None if that limit is never reached, or is passed already."""
        trials, design = self.first_trials, self.structure.design
        for _ in range(MOST_TRIALS):
            keyed = [(key, room) for key, choices in left(trials).items() for room in choices]
            # In design the amount that grows is the inverse of the plastic moment.
            reserves = [Profile(*room[::-1]) if design else room for _, room in keyed]
            found = reach(reserves) if all(nonnegative(room.fixed) for room in reserves) else None
            if found is None or not found.amount:
                return None
            p = 1 / found.amount if design else found.amount
            if not self.envelope.depends_on_load or p in trials:
                index, sense = keyed[found.reserve][0]
                return Onset(p, Hinge(index, found.t, ONE * sense))
            trials = [*trials, p]
        raise unproved()

    @cached_property
    def first_hinge(self) -> Onset | None:
        return self._onset(self.rooms)

    @cached_property
    def first_hinge_as_written(self) -> Onset | None:
        """With no load varied, as in a history."""
        envelope = self.envelope

        def written(index: int, _: int) -> list[Profile]:
            return [envelope.combined(index, [ONE] * len(envelope.cases))]

        return self._onset(lambda _: rooms(self.structure, written, Amount()))

    @property
    def has_shape_factors(self) -> bool:
        return any(flexure.shape_factor != 1 for flexure in self.envelope.elastic.flexures)

    def _elastic_strength(self, index: int, sense: int) -> Profile:
        factor = self.envelope.elastic.flexures[index].shape_factor
        return self.structure.elements[index].capacity(sense).times(1 / factor)

    @cached_property
    def first_yield(self) -> Onset | None:
        def left(trials: Sequence[Real]) -> Rooms:
            return {
                (index, sense): [
                    self._elastic_strength(index, sense).plus(moment.times(-ONE * sense))
                    for moment in self.envelope.extremes(index, sense, trials)
                ]
                for index, sense in self._yielding
            }

        return self._onset(left) if self.has_shape_factors else self.first_hinge

    @property
    def _yielding(self) -> list[tuple[int, int]]:
        elements = enumerate(self.structure.elements)
        return [(k, sense) for k, e in elements if e.strength for sense in (SAGGING, HOGGING)]

    def elastic_range(self, index: int) -> Profile:
        return self._elastic_strength(index, SAGGING).plus(self._elastic_strength(index, HOGGING))

    @cached_property
    def alternating(self) -> Onset | None:
        """Where the moment first swings by the whole of the elastic range."""
        doubt = Profile(*((2 * part,) if part else () for part in self.verifier.error))

        def left(trials: Sequence[Real]) -> Rooms:
            return {
                (index, sense): [
                    self.elastic_range(index).plus(swing.plus(doubt).times(-ONE))
                    for swing in self.envelope.swings(index, trials)
                ]
                for index, sense in self._yielding
                if sense == SAGGING
            }

        return self._onset(left) if self.envelope.varying else None
