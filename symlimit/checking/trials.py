"""The samples at which lines are compared, with the free hinges at various places."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import TypeAlias

from flint import fmpq

from symlimit.algebra.poly import Real
from symlimit.checking.quantity import Quantity, Sample, evaluate, is_tame
from symlimit.checking.sites import Site, owner
from symlimit.checking.vocabulary import Vocabulary
from symlimit.kinematics.sliding import Sliding

Places: TypeAlias = Mapping[Site, Real]  # how far along its element each free hinge is
_GRID, _NARROWINGS, _SWEEPS = 24, 36, 8
_GOLDEN = (3 - 5**0.5) / 2


class Trials:
    def __init__(self, vocabulary: Vocabulary, sliding: Sliding, sites: Sequence[Site]) -> None:
        self.vocabulary, self.sliding = vocabulary, sliding
        hinges = sliding.mechanism.hinges
        self._owners = {k: owner(sites, h) for k, h in enumerate(hinges) if h.end is None}
        self.own: Places = {
            site: hinges[k].t for k, site in self._owners.items() if site and site.variable
        }
        self.here = [self.placed(sample, self.own) for sample in vocabulary.samples]

    @cached_property
    def elsewhere(self) -> list[Sample]:
        def places(k: int) -> Places:
            own = enumerate(self.own.items())
            return {site: t * fmpq(37 - 5 * k, 41 + j) for j, (site, t) in own}

        return [self.placed(self.here[k % 2], places(k)) for k in range(3) if self.sliding.free]

    def placed(self, sample: Sample, places: Places) -> Sample:
        symbols, alphas = dict(sample.symbols), dict(sample.places)
        for site, t in places.items():
            assert site.variable is not None
            pure = sample.ball(site.variable.start + site.variable.slope * t)
            unit = self.vocabulary.variables[site.variable.symbol]
            symbols[site.variable.symbol] = pure * evaluate(unit, symbols)
        for free in self.sliding.free:
            own = self._owners[free.index]
            alpha = free.ruler.distance(places[own]) if own and own in places else free.value
            try:
                alphas[free.alpha.generator] = sample.near(alpha)
            except ArithmeticError:  # it has no best place at this value of an open ratio
                return self.placed(self.vocabulary.samples[0], places)
        return replace(sample, symbols=symbols, places=alphas)

    def fixed_at(self, quantity: Quantity, places: Places, faults: frozenset[str]) -> Quantity:
        return Quantity(lambda s: quantity.at(self.placed(s, places)), quantity.faults | faults)

    def best_places(self, load: Quantity) -> Places:
        """Where a load, which may be a wrong one, is most critical."""
        places, sense = dict(self.own), self.vocabulary.structure.sense

        def along(site: Site) -> Callable[[float], float]:
            def safety(t: float) -> float:
                value = load.at(self.placed(self.here[0], {**places, site: _exactly(t)}))
                return sense * float(value.mid()) if is_tame(value) and value > 0 else inf

            return safety

        for _ in range(_SWEEPS if len(places) > 1 else 1):
            for site, t in places.items():
                places[site] = _exactly(_lowest(along(site), float(t)))
        return places


def _exactly(t: float) -> fmpq:
    return fmpq(*t.as_integer_ratio())


def _lowest(f: Callable[[float], float], start: float) -> float:
    """The dip of f between 0 and 1 that is nearest to `start`; with none, `start`."""
    ts = [0.001, *(k / _GRID for k in range(1, _GRID)), 0.999]
    values = list(map(f, ts))
    dips = [k for k in range(1, _GRID) if values[k - 1] > values[k] <= values[k + 1]]
    if not dips:
        return start
    k = min(dips, key=lambda k: abs(ts[k] - start))
    low, high = ts[k - 1], ts[k + 1]
    for _ in range(_NARROWINGS):
        left, right = low + _GOLDEN * (high - low), high - _GOLDEN * (high - low)
        low, high = (low, right) if f(left) < f(right) else (left, high)
    return (low + high) / 2
