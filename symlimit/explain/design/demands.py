"""A least-weight design's mechanisms, each as an inequality in the unknown plastic moments."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.terms import content
from symlimit.design.groups import Linear, Loading
from symlimit.design.least import Demand, Least
from symlimit.document.formula import Formula, Sym, added, multiplied, ordered
from symlimit.document.tree import Block, Equation, Figure, Strong, say
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.dimensions import ANGLE, MOMENT, Dimension
from symlimit.explain.figures.mechanism import draw_mechanism
from symlimit.explain.free_hinges import where_they_stand
from symlimit.explain.passage import Passage
from symlimit.explain.rotations import rotations
from symlimit.explain.style import Style
from symlimit.explain.work import external_terms
from symlimit.explain.writer import Writer
from symlimit.kinematics.sliding import held
from symlimit.model.critical import Hinge, Sections, places_of
from symlimit.model.names import Names


@dataclass(frozen=True, eq=False)
class Designer:
    """Writes about one design. Each unknown stands for its value there."""

    least: Least
    style: Style

    def context(self, loading: Loading, hinges: Sequence[Hinge] = ()) -> Context:
        structure = loading.structure
        names = Names(structure, Sections(structure, ONE, places_of(hinges)))
        write = Writer.of(structure, self.style)
        return Context(
            structure, names, write if self.least.is_exact else replace(write, known_digits=5)
        )

    @cached_property
    def first(self) -> Context:
        return self.context(self.least.groups.loadings[0])

    @cached_property
    def letters(self) -> list[Sym]:
        write, pairs = (
            self.first.write,
            zip(self.least.groups.letters, self.least.values, strict=True),
        )
        return [
            replace(write.notation.own(x.name), value=write.precise(m, MOMENT)) for x, m in pairs
        ]

    def linear(self, form: Linear, dimension: Dimension) -> Formula:
        """`dimension` is that of the multipliers."""
        write, pairs = self.first.write, zip(form[1:], self.letters, strict=True)
        terms = [multiplied([write.simple(a, dimension), letter]) for a, letter in pairs if a]
        constant = [write.simple(form[0], dimension._replace(moment=1))] if form[0] else []
        return added(terms + constant)

    def divisor(self, demand: Demand) -> Real:
        """What leaves its multipliers as small whole numbers, or else the largest of them as 1."""
        multipliers = [a for a in demand.internal[1:] if a]
        if all(type(a) is type(ONE) for a in multipliers):
            common = content(multipliers[0])
            for a in multipliers:
                common = common.gcd(a)
            if max(multipliers) / common < 100:
                return common
        return max(multipliers)

    def inequality(self, demand: Demand, relation: str = "≥") -> Formula:
        divisor, write = self.divisor(demand), self.first.write
        left = self.linear((0, *(a / divisor for a in demand.internal[1:])), Dimension())
        right = write.simple((demand.external - demand.internal[0]) / divisor, MOMENT)
        return ordered(left, write.measured(right, MOMENT), relation=relation)

    def places(self, demand: Demand, most: int = 10) -> str:
        """A hinge between unlike members names its member, as either may turn out the weaker."""
        hinges, loading = demand.mechanism.hinges, demand.loading
        names = self.context(loading, hinges).names

        def place(hinge: Hinge) -> str:
            if hinge.end is not None and not names.needs_member(hinge):
                node = loading.structure.elements[hinge.element].nodes[hinge.end]
                others = (loading.strengths[e] for e, _ in loading.structure.bending_ends(node))
                if all(other == loading.strengths[hinge.element] for other in others):
                    return names.spot(hinge)
            return f"{names.spot(hinge)} (in {names.element(hinge.element)})"

        return listed(map(place, hinges), most)

    def worked(self, demand: Demand, number: int) -> Iterator[Block]:
        mechanism, loading = demand.mechanism, demand.loading
        context = self.context(loading, mechanism.hinges)
        passage, write = Passage(context, held(mechanism), "trial"), context.write
        under = f", under {loading.name}" * bool(loading.name)
        yield say(
            Strong(f"Mechanism ({number}){under}."),
            f" Hinges at {self.places(demand, 14)}.",
            *where_they_stand(passage),
        )
        yield Figure(
            f"mechanism-{number}", [f"Mechanism ({number})."], partial(draw_mechanism, passage)
        )
        if self.style.is_full and not context.is_large:
            yield from rotations(passage)
        groups: dict[Formula, list[Formula]] = {}
        for hinge in mechanism.hinges:
            parts = loading.strength(hinge.element, hinge.sense)
            strength = self.linear(tuple(poly.value(p, hinge.t) for p in parts), Dimension())
            groups.setdefault(strength, []).append(write.simple(abs(hinge.rotation), ANGLE))
        internal = added(
            multiplied([m, added(sizes)], dotted=not sizes[1:]) for m, sizes in groups.items()
        )
        external = added(external_terms(write.in_decimals(), mechanism.motion))
        working = [] if context.is_large else [ordered(internal, external, relation="≥")]
        yield Equation([*working, self.inequality(demand)])
