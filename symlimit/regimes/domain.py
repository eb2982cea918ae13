"""The values of several open ratios that fit the drawing, as polynomials that stay positive."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from random import Random

from flint import fmpq, fmpq_mpoly

from symlimit.algebra.factors import Letters
from symlimit.algebra.number import OPEN, Number, approximate, is_open, sign
from symlimit.algebra.poly import Real
from symlimit.algebra.ratio import ratio_near
from symlimit.errors import InputError
from symlimit.model.problem import Problem
from symlimit.model.ratios import stated_bounds
from symlimit.model.scale import Ratio
from symlimit.model.structure import Structure
from symlimit.regimes.cells import OutOfReach
from symlimit.regimes.drawing import Misdrawn, drawn, numbers_in
from symlimit.regimes.positivity import implies

MOST_RATIOS = 6
_PRIMES = (2, 3, 5, 7, 11, 13)
_TRIALS = [fmpq(*pair) for pair in ((1, 2), (1, 4), (3, 4), (3, 2), (3, 1), (1, 10), (8, 1))]
_MOST_TRIALS, _POINTS = 300, 1500


def near(point: Mapping[Ratio, fmpq]) -> dict[Ratio, Number]:
    """Open ratios that stand just beside these values."""
    pairs = zip(point.items(), _PRIMES, strict=False)
    return {r: ratio_near(r.label, x, x / 10_000, prime) for (r, x), prime in pairs}


def as_drawn(problem: Problem, ratios: list[Ratio]) -> Structure:
    """The frame at the first trial values that fit its drawing, with no roof upside down."""
    if len(ratios) > MOST_RATIOS:
        raise InputError(
            f"at most {MOST_RATIOS} ratios may be left open; give some a value with --set"
        )
    ranks = sorted(product(range(len(_TRIALS)), repeat=len(ratios)), key=sum)
    found, refusal = list[Structure](), InputError("[symbols]: no values were found within bounds")
    for rank in ranks[:_MOST_TRIALS]:
        values = near({ratio: _TRIALS[k] for ratio, k in zip(ratios, rank, strict=True)})
        if all(gap > 0 for gap in stated_bounds(problem, values)):
            try:
                found.append(drawn(problem, values))
            except Misdrawn as error:
                refusal = error
        if found and (not _has_valley(found[-1]) or len(found) > len(_TRIALS)):
            return min(found, key=_has_valley)
    if not found:
        raise refusal
    return found[0]


def _has_valley(structure: Structure) -> bool:
    return any(
        not node.support
        and len(ends) > 1
        and all(structure.elements[e].step[1] * (1 - 2 * end) > 0 for e, end in ends)
        for node, ends in zip(structure.nodes, structure.ends, strict=True)
    )


@dataclass
class Domain:
    structure: Structure
    letters: Letters
    assumed: list[fmpq_mpoly] = field(default_factory=list)

    @classmethod
    def of(cls, structure: Structure) -> Domain:
        """Every member keeps its direction and its strength, and [symbols] holds."""
        letters = Letters([*structure.ratios.values(), *numbers_in(structure)])
        if any(g.modulus if g.rank[0] == OPEN else g.number < 0 for g in letters.generators):
            raise OutOfReach("they stand under a root")
        domain = cls(structure, letters)
        for element in structure.elements:
            strengths = [a for profile in element.strength or () for part in profile for a in part]
            marks = [x for _, t in element.marks for x in (t, 1 - t)]
            domain.assume(x * sign(x) for x in (*element.step, *strengths, *marks))
        domain.assume(stated_bounds(structure.problem, structure.ratios))
        return domain

    def assume(self, positive: Iterable[Real]) -> None:
        for x in filter(is_open, positive):
            if not implies(self.assumed, f := self.sign_of(x)):
                self.assumed = pruned([*self.assumed, f])

    def sign_of(self, x: Real) -> fmpq_mpoly:
        """A polynomial with the sign of x: what is left when factors of known sign are gone."""
        top, bottom = self.letters.fraction(x)
        return self.reduced(top * bottom)

    def reduced(self, f: fmpq_mpoly) -> fmpq_mpoly:
        lead, factors = f.factor()
        rest = self.letters.ring.constant(sign(lead))
        for factor in (factor for factor, power in factors if power % 2):
            rest *= self._known_sign(factor) or factor
        return rest

    def _known_sign(self, f: fmpq_mpoly) -> int:
        if not any(g.rank[0] == OPEN for g in self.letters.used(f)):
            return sign(self.letters.number(f))
        signs = {sign(f(*point)) for point in self.points[:60]}
        return next((s for s in (1, -1) if -s not in signs and implies(self.assumed, s * f)), 0)

    def fixed_sign(self, x: Real) -> int:
        """The sign that x has all over the domain; 0 if it is not known to have one."""
        rest = self.sign_of(x)
        return sign(rest.leading_coefficient()) if rest.is_constant() and not rest.is_zero() else 0

    @property
    def points(self) -> list[tuple[fmpq, ...]]:
        """Values of the letters inside the domain, the simplest first."""
        return [p for p in self._scattered if all(f(*p) > 0 for f in self.assumed)]

    @cached_property
    def _scattered(self) -> list[tuple[fmpq, ...]]:
        rng = Random(0)

        def value(most: int) -> fmpq:
            return fmpq(rng.randint(1, most), rng.randint(1, most))

        return [
            tuple(
                value(3 + k // 20) ** (1 + k // 1000)
                if g.rank[0] == OPEN
                else approximate(g.number, 80)
                for g in self.letters.generators
            )
            for k in range(_POINTS)
        ]

    def ratios_at(self, point: tuple[fmpq, ...]) -> dict[Ratio, fmpq]:
        place = self.letters.generators.index
        return {r: point[place(x.generator)] for r, x in self.structure.ratios.items()}


def pruned(positive: list[fmpq_mpoly], given: Iterable[fmpq_mpoly] = ()) -> list[fmpq_mpoly]:
    """Without those that the rest imply. The longest are tried first."""
    kept, known = list[fmpq_mpoly](), list(given)
    waiting = sorted(positive, key=len)
    while waiting:
        f = waiting.pop()
        if not implies([*known, *kept, *waiting], f):
            kept.insert(0, f)
    return kept
