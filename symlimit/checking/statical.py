"""Marking reactions and moments: each is fixed by equilibrium, or is the author's choice."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.sparse import Elimination, Vector, combine, dot
from symlimit.checking.bounds import Condition, openings
from symlimit.checking.claims import Claim
from symlimit.checking.fitting import Family
from symlimit.checking.layout import Layout
from symlimit.checking.ledger import Ledger, Line, Values, exactly
from symlimit.checking.quantity import Quantity, Sample, evaluate, is_tame, rational, summed
from symlimit.checking.recall import Recall
from symlimit.checking.sites import owner, spelt_as
from symlimit.checking.slips import Cause
from symlimit.checking.vocabulary import Vocabulary
from symlimit.collapse.analysis import Collapse
from symlimit.errors import InputError, place, unknown
from symlimit.model.critical import Hinge
from symlimit.model.parts import DIRECTIONS
from symlimit.optimise.completion import complete
from symlimit.optimise.program import CONSTANT, Form
from symlimit.statics.equilibrium import Equilibrium

_BACKWARDS = {
    "reaction": Cause("sign", "It acts the other way."),
    "moment": Cause("sign", "It has the other sign: a sagging moment is positive."),
}
_BEYOND = Cause(
    "capacity", "Statics leaves it open, but this value takes some moment past the plastic moment."
)


def at_collapse(collapse: Collapse) -> Family:
    """The fields that are plastic at every hinge of the collapse."""
    equilibrium = collapse.proof.field.equilibrium
    system = Elimination(equilibrium.equations, collapse.openness.variables)
    return Family(collapse.field.x, tuple(system.nullspace()))


def meeting(collapse: Collapse, p: Real, conditions: Sequence[Condition]) -> Family:
    """The fields in equilibrium at p that meet the conditions."""
    equilibrium = collapse.proof.field.equilibrium
    rows = [*equilibrium.equations, *(form for form, _ in conditions)]
    right = {len(equilibrium.equations) + k: value for k, (_, value) in enumerate(conditions)}
    x = Elimination(rows, range(equilibrium.unknown)).solve(
        right, {CONSTANT: ONE, equilibrium.unknown: p}
    )
    assert x is not None
    return Family(x, tuple(openings(collapse, conditions)))


def form_of(claim: Claim, layout: Layout, hinges: Sequence[Hinge] = ()) -> Form:
    """`hinges` say where those that were free stand."""
    equilibrium, entry = Equilibrium(layout.structure), claim.entry
    with place(claim.key):
        if entry.topic == "reaction":
            return _reaction(equilibrium, entry.subject, entry.way)
        places, sites = layout.places_named(entry.subject), layout.sites_named(entry.subject)
        places = [h for h in hinges if h.end is None and owner(layout.sites, h) in sites] or places
        at = places[0]
        if len(places) > 1:
            numbers = {found[0] for one in places if (found := layout.sections.find(one))}
            if len(numbers) > 1:
                example = layout.names.subscript(layout.sections.all[min(numbers)])
                raise InputError(
                    f"each member there has its own moment; name one end, as {example}"
                )
            at = next(
                (
                    Hinge(layout.sections.all[k].element, layout.sections.all[k].t, ONE)
                    for k in numbers
                ),
                at,
            )
    return combine(
        (-ONE if entry.way == "hogging" else ONE, equilibrium.moment(at.element).at(at.t))
    )


def _reaction(equilibrium: Equilibrium, name: str, way: str) -> Form:
    nodes = equilibrium.structure.nodes
    supports = {node.name: k for k, node in enumerate(nodes) if node.support}
    if (found := spelt_as(name, supports)) is None:
        raise unknown("support", name, supports)
    axis, side = DIRECTIONS[way or ("up" if nodes[supports[found]].holds.y else "right")]
    return combine((ONE * side, equilibrium.reactions.get((supports[found], axis), {})))


class Statics:
    """`family` narrows with each choice. With `is_critical`, a choice must leave it admissible."""

    def __init__(
        self,
        collapse: Collapse,
        family: Family,
        recall: Recall,
        vocabulary: Vocabulary,
        is_critical: bool,
    ) -> None:
        self.collapse, self.family, self.recall, self.is_critical = (
            collapse,
            family,
            recall,
            is_critical,
        )
        self.p = family.start[collapse.proof.field.equilibrium.unknown]
        self.vocabulary = vocabulary
        self.ledger = Ledger(
            [self._at_load(sample, Quantity.exact(self.p)) for sample in vocabulary.samples]
        )
        self.choices: list[Condition] = []
        self._slack: list[tuple[Vector, Quantity]] = []  # how the rounding of each choice spreads

    def _at_load(self, sample: Sample, p: Quantity) -> Sample:
        value = p.at(sample) * evaluate(self.vocabulary.unit("unknown"), sample.symbols)
        return replace(sample, symbols={**sample.symbols, self.vocabulary.unknown: value})

    def mark(self, claim: Claim, form: Form) -> None:
        along, true = self.family.opening(form), dot(form, self.family.start)
        given = self.ledger.given(claim, 0)[0].at(self.ledger.here[0])
        if along is not None and claim.is_sound and is_tame(given):
            value = true if self.ledger.matches(claim, exactly([true])) else rational(given)
            [believed] = self._choose(claim, form, value, along)
        else:
            backwards = _BACKWARDS[claim.entry.topic], exactly([-true])
            [believed] = self.ledger.enter(
                claim, [(true,)], self._followed(form, true), lambda: [backwards]
            )
        self.recall.learn(form, believed)

    def _followed(self, form: Form, true: Real) -> Iterator[Values]:
        spread = (error.times(dot(form, along)) for along, error in self._slack)
        yield (summed([Quantity.exact(true), *spread]),)
        yield from ((value,) for value in self.recall.derived(form, self.family.start))

    def _choose(self, claim: Claim, form: Form, value: Real, along: Vector) -> Values:
        family, old = self.family.where(form, value), dot(form, self.family.start)
        if self.is_critical and value != old:
            if (x := self._admissible([*self.choices, (form, value)])) is None:
                return self.ledger.record(
                    Line(claim, "mistake", (old,), is_choice=True, diagnose=lambda: _BEYOND)
                )
            family = replace(family, start=x)
        self.family = family
        self.choices.append((form, value))
        believed = self.ledger.record(Line(claim, "right", (value,), is_choice=True))
        self._slack.append((along, believed[0] - Quantity.exact(value)))
        return believed

    def _admissible(self, choices: Sequence[Condition]) -> Vector | None:
        program, field = self.collapse.proof.formulation.program, self.collapse.field
        rows = (combine((ONE, form), (-value, {CONSTANT: ONE})) for form, value in choices)
        opened = self.collapse.openness.variables
        known = {i: field.x.get(i, ZERO) for i in range(program.size) if i not in opened}
        return complete(replace(program, equations=(*program.equations, *rows)), known)
