"""What a free body gives for a reaction or a moment, from the author's own earlier values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, product

from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.sparse import Vector, combine, dot
from symlimit.checking.quantity import Quantity, summed
from symlimit.collapse.statical_check import Source, Unknown, VirtualWork, coefficients
from symlimit.kinematics.combination import Basis
from symlimit.kinematics.mechanism import total
from symlimit.model.critical import Hinge, plastic_moment
from symlimit.model.structure import Amount
from symlimit.optimise.program import Form
from symlimit.statics.bodies import Moment, Reaction, balances
from symlimit.statics.equilibrium import Equilibrium

_MOST_ELEMENTS, _MOST_WAYS = 40, 24
_DEPTH = 2  # of the equations that may lie between two lines without being written down


class Recall:
    """`load` is the author's, and the moment is plastic at the `hinges`."""

    def __init__(self, basis: Basis, hinges: Sequence[Hinge], load: Quantity) -> None:
        self.basis, self.hinges, self.load = basis, hinges, load
        self.equilibrium = Equilibrium(basis.sections.structure)
        self.known: dict[Unknown, Quantity] = {}
        for hinge in hinges:
            if found := basis.sections.find(hinge):
                capacity = plastic_moment(basis.sections.structure, hinge)
                self.known[Moment(found[0])] = self._at_load(capacity).times(found[1] * hinge.sense)

    def _at_load(self, amount: Amount) -> Quantity:
        fixed = Quantity.exact(amount.fixed)
        return fixed + self.load.times(amount.growing) if amount.growing else fixed

    @cached_property
    def _equations(self) -> list[tuple[dict[Unknown, Real], Amount]]:
        """Each is Σ factor × unknown + amount = 0."""
        sections = self.basis.sections
        if len(sections.structure.elements) > _MOST_ELEMENTS:
            return []
        sources: list[Source] = [*balances(sections, [h for h in self.hinges if h.end is None])]
        sources += (
            VirtualWork(k, self.basis.vectors[k], mechanism.external)
            for k, mechanism in enumerate(self.basis.mechanisms)
        )
        return [(coefficients(source), _loads_in(source)) for source in sources]

    @cached_property
    def _forms(self) -> dict[Unknown, Form]:
        equilibrium, sections = self.equilibrium, self.basis.sections.all
        moments = (equilibrium.moment(section.element).at(section.t) for section in sections)
        forms: dict[Unknown, Form] = {Moment(k): form for k, form in enumerate(moments)}
        return {**{Reaction(*key): form for key, form in equilibrium.reactions.items()}, **forms}

    def _named(self, form: Form) -> Iterator[tuple[Unknown, Real]]:
        """The unknowns that a form stands for, each with its sign."""
        for side in (ONE, -ONE):
            signed = combine((side, form))
            yield from ((unknown, side) for unknown, own in self._forms.items() if own == signed)

    def learn(self, form: Form, value: Quantity) -> None:
        self.known.update((unknown, value.times(side)) for unknown, side in self._named(form))

    def derived(self, form: Form, x: Vector) -> Iterator[Quantity]:
        """`x` is the true field, for what the author has not written down."""
        for unknown, side in self._named(form):
            if unknown in self.known:
                yield self.known[unknown].times(side)
            yield from (value.times(side) for value in self._solved([unknown], x))

    def _solved(self, chain: list[Unknown], x: Vector) -> Iterator[Quantity]:
        """The last of a chain of unknowns, from each equation that has none of the others."""
        *waiting, sought = chain
        for factors, amount in self._equations:
            if sought not in factors or any(unknown in factors for unknown in waiting):
                continue
            others = [unknown for unknown in factors if unknown != sought]
            options = (self._options([*chain, unknown], x) for unknown in others)
            for values in islice(product(*options), _MOST_WAYS):
                terms = (v.times(factors[u]) for u, v in zip(others, values, strict=True))
                yield summed([self._at_load(amount), *terms]).times(-1 / factors[sought])

    def _options(self, chain: list[Unknown], x: Vector) -> list[Quantity]:
        if chain[-1] in self.known:
            return [self.known[chain[-1]]]
        derived = self._solved(chain, x) if len(chain) <= _DEPTH else ()
        faulty = islice((value for value in derived if value.faults), _MOST_WAYS)
        return [Quantity.exact(dot(self._forms[chain[-1]], x)), *faulty]


def _loads_in(source: Source) -> Amount:
    if isinstance(source, VirtualWork):
        return source.work.times(-ONE)
    return total(
        term.what.times(term.lever) for term in source.terms if isinstance(term.what, Amount)
    )
