"""The stages by which a frame comes to collapse: dead load first, then the load that grows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.collapse.analysis import Collapse
from symlimit.elastoplastic.complementarity import Collapses
from symlimit.elastoplastic.elastic import Elastic, Moments
from symlimit.elastoplastic.exact import exact_legs
from symlimit.elastoplastic.flexure import flexible
from symlimit.elastoplastic.gauge import chosen_gauge
from symlimit.elastoplastic.loads import as_designed, at_value, growing_part
from symlimit.elastoplastic.numeric import lost, numeric_legs
from symlimit.elastoplastic.state import Leg, Path, Specimen, State, in_order, with_residual
from symlimit.model.critical import Hinge
from symlimit.model.frame import Frame
from symlimit.model.names import Names
from symlimit.model.structure import Structure

_AGREEMENT = 1e-6  # between the load at which floats find a mechanism and the proved one


def legs(specimen: Specimen, state: State, path: Path) -> Iterator[Leg]:
    """Exact for as long as they can be. Raises `Collapses` if the end is not reached."""
    done = ZERO
    if state.is_exact and specimen.elastic.is_exact:
        for leg in exact_legs(specimen, state, path):
            yield leg
            done, state = leg.reached, leg.state
    if done < path.length:
        yield from numeric_legs(specimen, state, path, done)


@dataclass(frozen=True)
class Stage:
    """Where hinges form or begin to unload, or the dead load is all on."""

    dead: Real  # the share of the dead load that acts
    p: Real
    state: State
    formed: tuple[Hinge, ...] = ()
    closed: tuple[Hinge, ...] = ()  # on the way from the last stage
    travelled: tuple[tuple[Hinge, Hinge], ...] = ()  # likewise
    trail: tuple[tuple[float, float], ...] = ()  # likewise: p, and the permanent displacement


@dataclass(frozen=True, eq=False)
class Loading:
    """One frame, loaded until it collapses. In design it has the plastic moment that it needs."""

    specimen: Specimen
    collapse: Collapse  # of the frame as it is given

    @classmethod
    def of(cls, frame: Frame, point: str | None, direction: str | None) -> Loading:
        structure, flexures = flexible(frame)
        collapse = Collapse.of(structure)
        if structure.design:
            structure = as_designed(structure, collapse.p)
        elastic = Elastic(structure, flexures)
        gauge = chosen_gauge(elastic, collapse.tied[0].motion, point, direction)
        return cls(Specimen(gauge), collapse)

    @property
    def structure(self) -> Structure:
        return self.specimen.structure

    @property
    def limit(self) -> Real:
        return ONE if self.collapse.structure.design else self.collapse.p

    @cached_property
    def origin(self) -> State:
        given = self.collapse.structure
        rounded = given.problem.slack or (given.design and not self.collapse.proof.is_exact)
        fitted = any(flexure.is_fitted for flexure in self.specimen.elastic.flexures)
        return State(is_exact=self.specimen.elastic.is_exact and not rounded and not fitted)

    @cached_property
    def dead(self) -> list[Poly]:
        """The elastic moments from the loads that stay."""
        return self.specimen.elastic.moments(at_value(self.structure, ZERO))

    @cached_property
    def live(self) -> list[Poly]:
        """And from those that grow, at p = 1."""
        return self.specimen.elastic.moments(growing_part(self.structure))

    @cached_property
    def readings(self) -> tuple[Real, Real]:
        """The elastic displacement from each."""
        return self.specimen.gauge.reading(self.dead), self.specimen.gauge.reading(self.live)

    def moments(self, stage: Stage) -> list[Poly]:
        start = [poly.scale(moment, stage.dead) for moment in self.dead]
        return with_residual(Path(start, self.live).at(stage.p), stage.state.residual)

    def displacement(self, stage: Stage) -> Real:
        return stage.dead * self.readings[0] + stage.p * self.readings[1] + stage.state.permanent

    @cached_property
    def dead_stages(self) -> list[Stage]:
        if not self.structure.has_dead_load:
            return []
        path = Path([()] * len(self.dead), self.dead)
        found = legs(self.specimen, self.origin, path)
        return self._gathered([replace(_stage(leg, leg.reached, ZERO), trail=()) for leg in found])

    @property
    def under_dead_load(self) -> State:
        return self.dead_stages[-1].state if self.dead_stages else self.origin

    @cached_property
    def followed(self) -> list[Stage]:
        """Under the load that grows, until the hinges are found to make a mechanism."""
        path = Path(self.dead, self.live, approximate(self.limit, 20) * 5 / 4)
        found: list[Stage] = []
        with suppress(Collapses):
            for leg in legs(self.specimen, self.under_dead_load, path):
                found.append(_stage(leg, ONE, leg.reached))
        return found

    @cached_property
    def stages(self) -> list[Stage]:
        found = self.followed
        if not found or abs(float(found[-1].p) / float(self.limit) - 1) > _AGREEMENT:
            raise lost()
        *before, last = self._gathered(found)
        if not last.state.is_exact:
            last = replace(last, p=self.limit)
        return [*self.dead_stages, *before, last]

    def _gathered(self, found: list[Stage]) -> list[Stage]:
        """Without the stops at which nothing happens but that floats take a fresh start."""
        kept: list[Stage] = []
        for stage in found:
            if kept and not kept[-1].formed and not stage.closed and not kept[-1].state.is_exact:
                stage = self._joined(kept.pop(), stage)
            kept.append(stage)
        return kept

    def _joined(self, first: Stage, second: Stage) -> Stage:
        tracks = list(first.travelled)
        for start, end in second.travelled:
            earlier = [track for track in tracks if self.specimen.is_same(track[1], start)]
            tracks = [track for track in tracks if track not in earlier]
            tracks.append((earlier[0][0] if earlier else start, end))
        between = float(first.p), float(first.state.permanent)
        trail = (*first.trail, between, *second.trail) if second.p else ()
        return replace(second, closed=first.closed, travelled=tuple(tracks), trail=trail)

    @property
    def is_asymptotic(self) -> bool:
        """Whether a hinge travels into place to make the mechanism, turning without limit."""
        return not self.stages[-1].formed

    def hinges(self, stage: Stage) -> tuple[Hinge, ...]:
        """Those that form at this stage, or else complete the mechanism by travelling."""
        if stage.formed or stage is not self.stages[-1]:
            return stage.formed
        ends = [end for _, end in stage.travelled]
        idle = self.specimen.missing(self.collapse.hinges, ends)
        arrived = [hinge for hinge in self.collapse.hinges if hinge not in idle]
        return in_order(arrived or ends or self.collapse.hinges)

    def is_bounded(self, stage: Stage) -> bool:
        return stage is not self.stages[-1] or not self.is_asymptotic

    def events(self) -> Iterator[tuple[Stage, Hinge, tuple[Hinge, ...]]]:
        """Each hinge that forms, with those that have begun to unload since the one before."""
        closed: tuple[Hinge, ...] = ()
        for stage in self.stages:
            closed += stage.closed
            for hinge in self.hinges(stage):
                yield stage, hinge, closed
                closed = ()

    def load(self, stage: Stage) -> tuple[Real, bool]:
        """The value of the frame's own unknown, and whether that is exact.

        In design it is the plastic moment over the load factor, and so falls to the answer.
        """
        if stage is self.stages[-1]:
            return self.collapse.p, self.collapse.proof.is_exact
        p = self.collapse.p / stage.p if self.collapse.structure.design else stage.p
        return p, stage.state.is_exact or not p

    def residual(self, state: State) -> dict[int, Real]:
        """By critical section at a node."""
        return self.shown(with_residual([()] * len(self.dead), state.residual), ())

    @cached_property
    def names(self) -> Names:
        return Names(self.specimen.sections.structure, self.specimen.sections)

    def places(self, hinges: Iterable[Hinge]) -> dict[int, Hinge]:
        """By critical section: those at nodes, and those inside elements that have these hinges."""
        sections = self.specimen.sections
        inside = {found[0]: h for h in hinges if h.end is None and (found := sections.find(h))}
        return {
            k: inside.get(k) or Hinge(section.element, section.t, ONE)
            for k, section in enumerate(sections.all)
            if section.node is not None or k in inside
        }

    def shown(self, moments: Moments, hinges: Iterable[Hinge]) -> dict[int, Real]:
        """The moment at each of those places."""
        return {k: poly.value(moments[h.element], h.t) for k, h in self.places(hinges).items()}


def _stage(leg: Leg, dead: Real, p: Real) -> Stage:
    return Stage(dead, p, leg.state, in_order(leg.formed), leg.closed, leg.travelled, leg.trail)
