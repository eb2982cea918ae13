"""The frame of least weight, when several plastic moments are unknown.

The weight is Σ length × M_p. It is linear in the unknowns, and so is the static theorem, so one
program holds a moment field for every load combination. Its dual is Foulkes' mechanism.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.sparse import Vector
from symlimit.collapse.formulation import everywhere, only_at
from symlimit.collapse.proof import is_admissible
from symlimit.design.groups import Groups, Loading
from symlimit.model.critical import Hinge
from symlimit.optimise.program import CONSTANT, Curve, Form, Program
from symlimit.optimise.search import Optimum
from symlimit.statics.field import Field

Site = tuple[Loading, Hinge]


@dataclass(frozen=True, eq=False)
class Weighing:
    """The variables are the objective, then the unknowns, then each loading's moments."""

    groups: Groups

    @property
    def count(self) -> int:
        return len(self.groups.letters)

    @cached_property
    def _offsets(self) -> dict[Loading, int]:
        offsets, start = {}, 1 + self.count
        for loading in self.groups.loadings:
            offsets[loading], start = start, start + loading.equilibrium.unknown
        return offsets

    def _moved(self, loading: Loading, terms: dict[int, Real]) -> dict[int, Real]:
        offset = self._offsets[loading]
        return {i if i == CONSTANT else i + offset: entry for i, entry in terms.items()}

    def _reserve(self, loading: Loading, index: int, sense: int) -> Curve:
        moment = self._moved(loading, dict(loading.equilibrium.moment(index).terms))
        terms = {i: poly.scale(p, -ONE * sense) for i, p in moment.items()}
        for k, p in enumerate(loading.strength(index, sense)):
            terms[k or CONSTANT] = poly.add(terms.get(k or CONSTANT, ()), p)
        return Curve({i: p for i, p in terms.items() if p})

    @cached_property
    def _places(self) -> tuple[list[Site], list[tuple[Loading, int, int]]]:
        """The member ends that can yield, and the stretches inside which a hinge can form."""
        sites, stretches = [], []
        for loading in self.groups.loadings:
            found = everywhere(loading.equilibrium)
            sites += [(loading, hinge) for hinge in found.sites]
            stretches += [(loading, *stretch) for stretch in found.stretches]
        return sites, stretches

    @cached_property
    def program(self) -> Program:
        sites, stretches = self._places
        loadings = self.groups.loadings
        weight = {k: -cost for k, cost in enumerate(self.groups.weight) if k} | {0: ONE}
        balance = (self._moved(one, f) for one in loadings for f in one.equilibrium.equations)
        limits = (self._reserve(one, h.element, h.sense).at(h.t) for one, h in sites)
        return Program(
            size=1 + self.count + sum(one.equilibrium.unknown for one in loadings),
            objective=0,
            sense=-1,
            equations=(weight, *balance),
            limits=(*limits, *self._bounds()),
            curves=tuple(self._reserve(*stretch) for stretch in stretches),
            magnitudes=self._magnitudes(),
        )

    def _bounds(self) -> list[Form]:
        bounds = list(enumerate(self.groups.bounds, 1))
        lows = [{k: ONE, CONSTANT: -low} for k, (low, _) in bounds]
        return lows + [{k: -ONE, CONSTANT: high} for k, (_, high) in bounds if high is not None]

    def _magnitudes(self) -> dict[int, float]:
        sizes: dict[int, float] = {}
        for loading in self.groups.loadings:
            own = dict(only_at(loading.equilibrium, []).program.magnitudes)
            del own[loading.equilibrium.unknown]
            sizes |= self._moved(loading, own)
        moment = sizes[1 + self.count]
        weight = moment * sum(map(float, self.groups.weight[1:]))
        return sizes | dict.fromkeys(range(1, 1 + self.count), moment) | {0: weight}

    def along_diagonal(self, start: Sequence[Real], ahead: Real) -> Program:
        """The least amount that makes a design safe when it is added to every unknown.

        The objective is that amount plus `ahead`, which keeps it positive.
        """
        ties = ({k: ONE, 0: -ONE, CONSTANT: ahead - m} for k, m in enumerate(start, 1))
        program = self.program
        return replace(
            program,
            equations=(*ties, *program.equations[1:]),
            limits=(*program.limits[: len(self._places[0])], {0: ONE}),
        )

    def hinges(self, optimum: Optimum) -> dict[Loading, list[Hinge]]:
        """With the rotations of Foulkes' mechanism, where the optimum has them."""
        (sites, stretches), contact, found = self._places, optimum.contact, list[Site]()
        for k in (k for k in contact.limits if k < len(sites)):
            (loading, hinge), weight = sites[k], (optimum.weights or {}).get(k, ONE)
            found.append((loading, hinge.turned(hinge.rotation * weight)))
        for touch in contact.touches:
            loading, index, sense = stretches[touch.curve]
            t = touch.t if optimum.exact else approximate(touch.t, 100)  # surds would only slow it
            found.append((loading, Hinge(index, t, ONE * sense)))
        hinges: dict[Loading, list[Hinge]] = {}
        for loading, hinge in found:
            if hinge not in hinges.setdefault(loading, []):
                hinges[loading].append(hinge)
        return hinges

    def values(self, x: Vector) -> tuple[Real, ...]:
        return tuple(x.get(k, ZERO) for k in range(1, 1 + self.count))

    def fields(self, x: Vector) -> list[Field] | None:
        """The moments of each loading in the frame that x designs, if the verifier passes them."""
        fields = []
        for loading, offset in self._offsets.items():
            equilibrium = loading.designed(self.values(x))
            own = {i: x[i + offset] for i in range(equilibrium.unknown) if i + offset in x}
            fields.append(Field(equilibrium, own | {CONSTANT: ONE}))
        return fields if all(map(is_admissible, fields)) else None
