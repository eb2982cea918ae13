"""A free hinge in motion: the bound against its position, and the moments as it moves."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.calculus import in_variable
from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO
from symlimit.algebra.roots import turning_points
from symlimit.collapse.redundants import field_of
from symlimit.document.drawing import Drawing
from symlimit.document.formula import equal
from symlimit.document.plot import plot
from symlimit.document.tree import Stop, Text
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.figures.moments import draw_moments, strongest
from symlimit.explain.passage import Passage
from symlimit.kinematics.sliding import FreeHinge
from symlimit.model.structure import HOGGING, SAGGING
from symlimit.statics.field import Field

_SAMPLES, _STOPS = 80, 24
_RANGE = 1.6  # bounds up to this many times the best, or the best over this, are shown


def _is_near(value: float, best: float) -> bool:
    return 1 / _RANGE <= value / best <= _RANGE if best else abs(value) < 1


def draw_bound(passage: Passage) -> Drawing:
    write, free = passage.write, passage.sliding.free[0]
    top, bottom = (tuple(map(float, p)) for p in in_variable(passage.sliding.bound, free.alpha))
    reach, best = float(free.ruler.reach), complex(float(free.value), passage.mechanism.value or 0)

    def branch(end: float) -> Iterator[complex]:
        for k in range(1, _SAMPLES // 2):
            x = best.real + (end - best.real) * k / (_SAMPLES // 2)
            below = poly.value(bottom, x)
            if not below or not _is_near(y := poly.value(top, x) / below, best.imag):
                return
            yield complex(x, y)

    points = [*reversed(list(branch(0))), best, *branch(reach)]
    note = [
        write.approximate(passage.mechanism.near_bound),
        " at ",
        equal(passage.alpha(free), write.approximate(free.value)),
    ]
    return plot(points, reach, best, ([passage.alpha(free)], [write.bare_unknown()]), note)


def _overstress(field: Field) -> float:
    """The greatest ratio of moment to plastic moment."""
    ratios = [0.0]
    for index, element in enumerate(field.equilibrium.structure.elements):
        moment = field.moment(index)
        for sense in (SAGGING, HOGGING) if element.strength else ():
            capacity = element.capacity(sense).at(field.p)
            places = (
                ZERO,
                ONE,
                *turning_points(poly.subtract(capacity, poly.scale(moment, ONE * sense))),
            )
            ratios += [
                sense * float(poly.value(moment, t)) / float(poly.value(capacity, t))
                for t in places
            ]
    return max(ratios)


def slider_stops(passage: Passage, free: FreeHinge, like: Field) -> tuple[list[Stop], int]:
    """The other free hinges stay at their best places."""
    best, reach = approximate(free.value, 50), approximate(free.ruler.reach, 50)
    grid = (reach * fmpq(k, _STOPS) for k in range(1, _STOPS))
    places = sorted([best, *(alpha for alpha in grid if abs(alpha - best) * _STOPS * 3 > reach)])
    stops = {alpha: stop for alpha in places if (stop := _stop(passage, free, alpha, like))}
    return list(stops.values()), sum(alpha < best for alpha in stops)


def _stop(passage: Passage, free: FreeHinge, alpha: fmpq, like: Field) -> Stop | None:
    context, write, own = passage.context, passage.write, passage.mechanism
    mechanism = passage.sliding.at({**passage.sliding.near, free.alpha.generator: alpha})
    if not mechanism or [h.sense for h in mechanism.hinges] != [h.sense for h in own.hinges]:
        return None
    if not _is_near(mechanism.value or 0, own.value or 0) or not (
        field := field_of(mechanism, like)
    ):
        return None
    excess = _overstress(field) - 1
    verdict = "is nowhere exceeded" if excess < 1e-9 else f"is exceeded by {100 * excess:.3g}%"
    load = write.measured(write.approximate(field.p, UNKNOWN, extra=1), UNKNOWN)
    place = equal(passage.alpha(free), write.approximate(alpha))
    caption: Text = [
        place,
        " gives ",
        equal(write.unknown, load),
        f". The plastic moment {verdict}.",
    ]
    largest = 1.3 * strongest(context, like.p)
    return Stop(caption, draw_moments(context, field, mechanism.hinges, largest))
