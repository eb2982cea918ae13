"""The scale of θ that makes the most of a working right."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from flint import arb, fmpq

from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.rationals import simplest
from symlimit.checking.claims import Claim
from symlimit.checking.ledger import Ledger
from symlimit.checking.marking import Marking
from symlimit.checking.quantity import Quantity, ends, is_tame
from symlimit.checking.truth import Truth
from symlimit.checking.vocabulary import VIRTUAL
from symlimit.collapse.study import Study

_Range: TypeAlias = tuple[Fraction, Fraction]
_MOST_TRIED, _MOST_NATURAL = 8, 6


def best_marking(study: Study, truth: Truth, claims: Sequence[Claim]) -> Marking:
    """That with the fewest fresh mistakes, and then with the most lines that agree on the scale.

    Of two lines that disagree, either could be the wrong one. Then the better reading is the one
    in which some part turns through θ itself, or the mistake has a name.
    """
    natural, markings = _natural(truth), []
    for scale in _distinct(truth, [ONE, *_supported(truth, claims, natural), *natural]):
        markings.append(marking := Marking(study, truth, claims, scale))
        statuses = [line.status for line in marking.lines if line.claim.kind in VIRTUAL]
        is_sure = len(statuses) > 1 or not mistakes(marking) or scale in natural
        if is_sure and set(statuses) <= {"right"}:
            return marking

    def plausibility(marking: Marking) -> tuple[int, bool]:
        is_natural = marking.scale in natural
        named = [line for line in marking.lines if line.status == "mistake" and line.cause]
        return is_natural + bool(named), is_natural

    fewest = min(map(_score, markings))
    tied = [marking for marking in markings if _score(marking) == fewest]
    return max(tied, key=plausibility) if tied[1:] else tied[0]


def mistakes(marking: Marking, *topics: str) -> int:
    wrong = (line for line in marking.lines if line.status == "mistake")
    return sum(not topics or line.claim.entry.topic in topics for line in wrong)


def _score(marking: Marking) -> tuple[int, int]:
    right = sum(line.status == "right" and line.claim.kind in VIRTUAL for line in marking.lines)
    return mistakes(marking), -max(right, 1)  # any one line is right at some scale


def _distinct(truth: Truth, scales: Sequence[Real]) -> list[Real]:
    samples = [truth.trials.here[0], *truth.trials.elsewhere[:1]]
    found: dict[tuple[str, ...], Real] = {}
    for scale in scales:
        found.setdefault(
            tuple(f"{float(Quantity.exact(scale).at(s)):.13g}" for s in samples), scale
        )
    return list(found.values())


def _natural(truth: Truth) -> list[Real]:
    """The scales at which a part or a hinge turns through θ."""
    movement = truth.movement
    turns = [movement.size(part.rotation) for part in movement.parts if part.rotation]
    return [1 / turn for turn in _distinct(truth, [ONE, *turns, *movement.sizes])[:_MOST_NATURAL]]


def _supported(truth: Truth, claims: Sequence[Claim], natural: list[Real]) -> list[Real]:
    """The simplest scales at which lines are right, those that suit the most lines first."""
    movement, found = truth.movement, []
    shifts = (x for part in movement.parts for spot in part.spots for x in spot.shift if x)
    by_shift = [1 / movement.size(x) for x in _distinct(truth, list(shifts))[:_MOST_NATURAL]]
    for base in (ONE, *(scale for scale in natural + by_shift if type(scale) is not fmpq)):
        ranges = [
            r for claim in claims if claim.kind in VIRTUAL for r in _ranges(truth, claim, base)
        ]
        for low in {low for low, _ in ranges}:
            around = [high for start, high in ranges if start <= low <= high]
            factor = simplest(low, min(around))
            found.append((-len(around), factor.height_bits(), float(factor), factor * base))
        # As it is written, for a line that the others were worked out from.
        middles = (simplest(*ends(_middle(*r))) for r in ranges)
        found += [(-1, middle.height_bits(), float(middle), middle * base) for middle in middles]
    ranked = [scale for *_, scale in sorted(found, key=lambda row: row[:3])]
    return _distinct(truth, ranked[: 8 * _MOST_TRIED])[:_MOST_TRIED]


def _middle(low: Fraction, high: Fraction) -> arb:
    return arb(float(low + high) / 2)


def _ranges(truth: Truth, claim: Claim, base: Real) -> Iterator[_Range]:
    """The multiples of `base` at which each of a claim's values is right."""
    ledger = Ledger(truth.trials.here, truth.trials.elsewhere)
    for right in truth.of(claim):
        for given, true in zip(ledger.given(claim), right, strict=True):
            ratio = given / Quantity.exact(true * base)
            values = [ratio.at(sample) for sample in ledger.samples(claim) if not sample.moved]
            if all(is_tame(value) and value > 1e-100 for value in values):
                lows, highs = zip(*map(ends, values), strict=True)
                if max(lows) <= min(highs):
                    yield max(lows), min(highs)
