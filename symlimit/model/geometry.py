"""Points and vectors in the plane, in exact numbers."""

from __future__ import annotations

from typing import TypeAlias

from symlimit.algebra.number import sign
from symlimit.algebra.poly import Real
from symlimit.algebra.surds import sqrt

Point: TypeAlias = tuple[Real, Real]


def between(a: Point, b: Point) -> Point:
    return b[0] - a[0], b[1] - a[1]


def along(start: Point, step: Point, t: Real) -> Point:
    return start[0] + step[0] * t, start[1] + step[1] * t


def cross(a: Point, b: Point) -> Real:
    if not a[1]:  # level, as most are
        return a[0] * b[1]
    return a[0] * b[1] - a[1] * b[0]


def inner(a: Point, b: Point) -> Real:
    return a[0] * b[0] + a[1] * b[1]


def left_of(a: Point) -> Point:
    """`a` turned a quarter anticlockwise."""
    return -a[1], a[0]


def length(a: Point) -> Real:
    return sqrt(inner(a, a)) if a[0] and a[1] else abs(a[0] + a[1])


def same_way(a: Point, b: Point) -> bool:
    if not (a[1] or b[1]):
        return sign(a[0] * b[0]) > 0
    return not cross(a, b) and sign(inner(a, b)) > 0


def inside(point: Point, a: Point, b: Point) -> bool:
    """Whether `point` lies strictly between `a` and `b`."""
    return same_way(between(a, point), between(point, b))


def floats(a: Point) -> tuple[float, float]:
    return float(a[0]), float(a[1])
