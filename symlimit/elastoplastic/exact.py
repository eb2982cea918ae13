"""From event to event in exact arithmetic, for as long as no hinge travels."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.roots import touching_points
from symlimit.algebra.sparse import combine
from symlimit.elastoplastic.arithmetic import is_manageable
from symlimit.elastoplastic.complementarity import Turning
from symlimit.elastoplastic.elastic import Moments, kinks_of
from symlimit.elastoplastic.reach import reach
from symlimit.elastoplastic.state import Leg, Path, Specimen, State, in_order, with_residual
from symlimit.model.critical import Hinge
from symlimit.model.structure import Profile


def exact_legs(specimen: Specimen, state: State, path: Path) -> Iterator[Leg]:
    """As far as they go: floats must follow the rest. Raises `Collapses`."""
    done, basis = ZERO, list[Hinge]()
    moments = with_residual(path.start, state.residual)
    while done < path.length and is_manageable(done) and is_manageable(state.permanent):
        rising = [(h, h.rotation * poly.value(path.rate[h.element], h.t)) for h in state.plastic]
        hinges = specimen.elastic.hinges(rising)
        turning = hinges.shared(hinges.solve(k for k, h in enumerate(state.plastic) if h in basis))
        basis = [state.plastic[k] for k in turning.basis]
        rate = _rate(specimen, state.plastic, turning)
        slopes = with_residual(path.rate, rate.residual)
        if any(_travels(hinge, slopes) for hinge in state.plastic):
            return
        reserves = [
            Profile(_reserve(specimen, moments, k, sense), poly.scale(slopes[k], -ONE * sense))
            for k, sense in specimen.capacities
        ]
        found = reach(reserves, path.length - done)
        if found is None or not (step := found.amount):
            return
        done, moments = done + step, Path(moments, slopes).at(step)
        staying = [h for h, left in zip(state.plastic, turning.excess, strict=True) if not left]
        plastic = _plastic(specimen, moments)
        closed = tuple(hinge for hinge in state.plastic if hinge not in staying)
        state = replace(_advanced(state, rate, step), plastic=plastic)
        yield Leg(done, state, tuple(hinge for hinge in plastic if hinge not in staying), closed)


def _rate(specimen: Specimen, plastic: Sequence[Hinge], turning: Turning) -> State:
    """How the state changes for a unit step along the path."""
    sizes = zip(plastic, turning.rotations, strict=True)
    hinges = [hinge.turned(hinge.rotation * size) for hinge, size in sizes if size]
    return State(
        specimen.elastic.restraint(kinks_of(hinges)),
        specimen.sections.rotations(hinges),
        sum((h.rotation * specimen.gauge.influence(h.element, h.t) for h in hinges), ZERO),
        sum((abs(hinge.rotation) * specimen.strength(hinge) for hinge in hinges), ZERO),
    )


def _advanced(state: State, rate: State, step: Real) -> State:
    return State(
        combine((ONE, state.residual), (step, rate.residual)),
        combine((ONE, state.rotations), (step, rate.rotations)),
        state.permanent + step * rate.permanent,
        state.dissipated + step * rate.dissipated,
    )


def _travels(hinge: Hinge, slopes: Moments) -> bool:
    """A hinge inside a member stays where it is only if the shear there does not change."""
    slope = slopes[hinge.element]
    if hinge.end is not None or poly.value(slope, hinge.t):
        return False
    return bool(poly.value(poly.derivative(slope), hinge.t))


def _reserve(specimen: Specimen, moments: Moments, index: int, sense: int) -> Poly:
    return poly.subtract(specimen.capacities[index, sense], poly.scale(moments[index], ONE * sense))


def _plastic(specimen: Specimen, moments: Moments) -> tuple[Hinge, ...]:
    found = [
        hinge
        for hinge in specimen.ends
        if hinge.rotation * poly.value(moments[hinge.element], hinge.t) == specimen.strength(hinge)
    ]
    for index, sense in specimen.capacities:
        if specimen.sections.inside(index):
            places = touching_points(_reserve(specimen, moments, index, sense))
            found += (Hinge(index, t, ONE * sense) for t in places)
    return in_order(found)
