"""Judging lines one by one: right, a fresh mistake, or an earlier one carried forward."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Literal, TypeAlias

from flint import arb

from symlimit.algebra.poly import Real
from symlimit.checking.claims import Claim
from symlimit.checking.quantity import Quantity, Sample, agree
from symlimit.checking.slips import Cause

Status: TypeAlias = Literal["right", "mistake", "carried", "unchecked"]
Values: TypeAlias = tuple[Quantity, ...]  # one for each value of a claim
# A slip and the values that it gives; None if it is already known to be the cause.
Suspect: TypeAlias = tuple[Cause, Values | None]
Suspects: TypeAlias = Callable[[], Iterable[Suspect]]

# A value worked out from rounded ones is right, as long as it stays this near the true one.
_DRIFT = 0.01
_MODES: tuple[Literal["digits", "true", "rounded"], ...] = ("digits", "true", "rounded")
_DIMENSION = Cause(
    "dimension", "Its dimension is wrong: a length or a force is missing, or is extra."
)
_EARLY = Cause("rounding", "It follows from values that were rounded too early.")
_ROUNDING = Cause("rounding", "Its last digit is not the true value's, rounded.")


@dataclass(frozen=True, eq=False)
class Line:
    claim: Claim
    status: Status
    expected: tuple[Real, ...] = ()  # at the author's scale
    follows: frozenset[str] = frozenset()  # the keys of the mistakes that it carries
    is_choice: bool = False  # statics leaves it open
    diagnose: Callable[[], Cause | None] = lambda: None

    @property
    def key(self) -> str:
        return self.claim.key

    @cached_property
    def cause(self) -> Cause | None:
        return self.diagnose()


def exactly(values: Iterable[Real]) -> Values:
    return tuple(map(Quantity.exact, values))


def faults_of(values: Values) -> frozenset[str]:
    return frozenset[str]().union(*(value.faults for value in values))


class Ledger:
    def __init__(self, here: Sequence[Sample], elsewhere: Sequence[Sample] = ()) -> None:
        self.here, self.elsewhere = here, elsewhere
        self.lines: list[Line] = []
        self.is_fitted = False  # the true values themselves rest on rounded rotations
        # What a value becomes with the free hinges where the author puts them.
        self.relocated: Callable[[Quantity], Quantity] | None = None

    def given(self, claim: Claim, width: float = 1) -> Values:
        """What a claim says. Where only a size is asked for, its sign is a convention."""
        values = tuple(typed.quantity(width) for typed in claim.values)
        topic = claim.entry.topic
        is_size = topic in ("rotation", "internal") or (
            topic == "displacement" and not claim.entry.way
        )
        if is_size and sum(value.at(self.here[0]).mid() for value in values) < 0:
            return tuple(value.times(-1) for value in values)
        return values

    def samples(self, claim: Claim) -> list[Sample]:
        return [*self.here, *(self.elsewhere if claim.varies else ())]

    def matches(self, claim: Claim, values: Values, width: float = 1) -> bool:
        return _agree(self.given(claim, width), values, self.samples(claim))

    def follows(self, claim: Claim, values: Values) -> bool:
        """From the earlier lines as they are written, or as they were before being rounded."""
        modes = _MODES if faults_of(values) or self.is_fitted else _MODES[:2]
        samples = ([replace(s, earlier=mode) for s in self.samples(claim)] for mode in modes)
        return any(_agree(self.given(claim), values, some) for some in samples)

    def enter(
        self,
        claim: Claim,
        rights: Sequence[tuple[Real, ...]],
        followed: Iterable[Values] = (),
        suspects: Suspects = tuple,
    ) -> Values:
        """Judge a claim, and return what later lines are to make of it.

        `rights` are the true values, the usual one first. `followed` are the values that the
        author's earlier lines lead to.
        """
        for right in rights:
            if self.matches(claim, exactly(right)):
                return self.record(Line(claim, "right", right))
        true, is_early = exactly(rights[0]), False
        if self.relocated and not claim.varies:
            followed = chain(followed, [tuple(map(self.relocated, true))])
        for values in followed:
            if self.follows(claim, values):
                if faults := faults_of(values):
                    return self.record(Line(claim, "carried", rights[0], faults))
                if self._is_near(values, true):
                    return self.record(Line(claim, "right", rights[0]))
                is_early = True

        def diagnose() -> Cause | None:
            return _EARLY if is_early else next(self._causes(claim, true, suspects), None)

        return self.record(Line(claim, "mistake", rights[0], diagnose=diagnose))

    def record(self, line: Line) -> Values:
        self.lines.append(line)
        claim, is_right = line.claim, line.status == "right"
        faults = frozenset([line.key]) if line.status == "mistake" else line.follows
        written, rounded = self.given(claim, 0), self.given(claim)
        true = exactly(line.expected) if is_right and not line.is_choice else rounded

        def believed(*meanings: Quantity) -> Quantity:
            return Quantity(lambda s: meanings[_MODES.index(s.earlier)].at(s), faults)

        return tuple(map(believed, written, true, rounded))

    def _is_near(self, values: Values, true: Values) -> bool:
        pairs = (
            (a.at(self.here[0]), b.at(self.here[0])) for a, b in zip(values, true, strict=True)
        )
        return all(agree(a, b * arb(1, _DRIFT)) for a, b in pairs)

    def _causes(self, claim: Claim, true: Values, suspects: Suspects) -> Iterator[Cause]:
        yield from (
            cause for cause, values in suspects() if values is None or self.follows(claim, values)
        )
        if not claim.is_sound:
            yield _DIMENSION
        digits = [n.digits for typed in claim.values for n in typed.numerals.values() if n.radius]
        if digits and min(digits) > 2 and self.matches(claim, true, width=3):
            yield _ROUNDING


def _agree(given: Values, values: Values, samples: Sequence[Sample]) -> bool:
    if len(given) != len(values):
        return False
    return all(s.agree(a, b) for a, b in zip(given, values, strict=True) for s in samples)
