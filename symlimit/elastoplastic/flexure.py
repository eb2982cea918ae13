"""How the members bend: their stiffnesses and shape factors, as pure numbers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any, cast

import numpy as np
import sympy
from flint import fmpq, fmpq_poly, fmpz_poly
from numpy.polynomial import chebyshev

from symlimit.algebra import poly
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import HALF, ONE, ZERO, Poly, Real
from symlimit.algebra.roots import bernstein, nonnegative
from symlimit.elastoplastic.arithmetic import Array, rational
from symlimit.errors import InputError, place
from symlimit.model.frame import Frame
from symlimit.model.geometry import between, length
from symlimit.model.layout import Edge, Layout
from symlimit.model.problem import Run
from symlimit.model.reduction import reduce_problem
from symlimit.model.scale import Numbers
from symlimit.model.structure import Element, Structure
from symlimit.model.values import DISTANCE

MOST_ELEMENTS = 600
_USUAL = symbol("EI")
_DEGREES, _FIT, _DOUBT = (16, 32, 64, 128), 1e-14, fmpq(1, 2**38)


@dataclass(frozen=True)
class Flexure:
    """Of one element."""

    compliance: Poly  # length/EI along it; empty if it does not bend
    shape_factor: Real = ONE
    doubt: Real | None = ZERO  # the proved share by which a fitted compliance may be out
    least: Real = ZERO  # no true compliance along it is lower

    @property
    def is_fitted(self) -> bool:
        """Whether EI varies along it, so that the compliance is only a close approximation."""
        return len(self.compliance) > 1


def flexible(frame: Frame, with_shape: bool = False) -> tuple[Structure, tuple[Flexure, ...]]:
    """The structure, with a node wherever the stiffness changes or a load ends."""
    layout, problem = frame._layout, frame._problem
    problem.check_is_one()
    if problem.finds_size:
        raise InputError(
            f"find: the stiffness depends on the size {problem.find}; find that with solve, and "
            "then give it as a value"
        )
    if not all(run.is_polynomial for run in problem.runs):
        from symlimit.model.enclosed import enclosed

        problem = enclosed(problem)
    stiffnesses = _stiffnesses(problem.runs)
    keep = {name for load in problem.loads for name in load.nodes}
    keep |= {name for name, edges in layout.meeting.items() if _changes_at(edges, stiffnesses)}
    structure = reduce_problem(problem, keep)
    if len(structure.elements) > MOST_ELEMENTS:
        raise InputError(
            f"an elastic analysis takes at most {MOST_ELEMENTS} pieces of member between joints "
            f"and point loads, and this frame has {len(structure.elements)}"
        )
    scale = replace(structure.scale, stiffness=_unit(next(iter(stiffnesses.values()))))
    structure = replace(structure, scale=scale)
    return structure, tuple(
        _flexure(layout, structure, e, stiffnesses, with_shape) for e in structure.elements
    )


def _stiffnesses(runs: tuple[Run, ...]) -> dict[str, sympy.Expr]:
    """By run. Among members with stiffnesses of their own, a rigid one without does not bend."""
    given = {run.where: run.stiffness for run in runs if run.stiffness is not None}
    if all(value.has(_USUAL) for value in given.values()):
        return {run.where: given.get(run.where, _USUAL) for run in runs}
    for run in runs:
        if run.where not in given and run.strength is not None:
            raise InputError(
                f"{run.where}: EI is missing, though {next(iter(given))} has a stiffness; give "
                "EI to every member, or to none"
            )
    return given


def _unit(stiffness: sympy.Expr) -> sympy.Expr:
    at_start = sympy.factor_terms(stiffness.xreplace({DISTANCE: sympy.S.Zero}))
    if not at_start.free_symbols:
        return sympy.S.One
    return at_start.as_independent(*at_start.free_symbols, as_Add=False)[1]


def _changes_at(edges: list[Edge], stiffnesses: dict[str, sympy.Expr]) -> bool:
    runs = {edge.run.where: edge.run for edge in edges}
    kinds = {(stiffnesses.get(where), run.shape_factor) for where, run in runs.items()}
    varies = any(value is not None and value.has(DISTANCE) for kind in kinds for value in kind)
    return len(kinds) > 1 or (varies and len(runs) > 1)


def _flexure(
    layout: Layout,
    structure: Structure,
    element: Element,
    stiffnesses: dict[str, sympy.Expr],
    with_shape: bool,
) -> Flexure:
    first, last = (structure.nodes[node].name for node in element.nodes)
    edge = layout.edges[first, element.marks[0][0] if element.marks else last]
    run, points = edge.run, [layout.points[name] for name in edge.passed]
    along = _Along(cast(Numbers, layout.numbers), points, element.length)
    flexure = Flexure(())
    if run.where in stiffnesses:
        with place(f"{run.where}: EI"):
            flexure = along.flexure(stiffnesses[run.where], structure.scale.stiffness)
    if run.shape_factor is None or not with_shape:
        return flexure
    with place(f"{run.where}: shape_factor"):
        # Where it varies, the greatest gives the narrowest elastic range, which is safe.
        factors = (along.value(run.shape_factor, sympy.S.One, t) for t in (ZERO, HALF, ONE))
        return replace(flexure, shape_factor=max(factors))


@dataclass(frozen=True)
class _Along:
    """Values that may depend on `s`, along an element whose run has passed `points`."""

    numbers: Numbers
    points: list[tuple[Real, Real]]
    span: Real

    @property
    def start(self) -> Real:
        return sum((length(between(a, b)) for a, b in pairwise(self.points)), ZERO)

    def value(self, given: sympy.Expr, unit: sympy.Expr, t: Real) -> Real:
        if given.has(DISTANCE):
            distance = sympy.Rational(float(self.start) + float(self.span) * float(t))
            given = given.xreplace({DISTANCE: distance * self.numbers.length})
        found = ZERO if given.has(sympy.zoo, sympy.nan) else self.numbers(given, unit)
        if not found > 0:
            raise InputError("it must be positive along the whole member")
        return found

    def flexure(self, stiffness: sympy.Expr, unit: sympy.Expr) -> Flexure:
        at = partial(self.value, stiffness, unit)
        ends = at(ZERO), at(ONE)
        if not stiffness.has(DISTANCE):
            return Flexure((self.span / ends[0],), least=self.span / ends[0])
        fit = _fitted(lambda t: float(self.span) / float(at(t)))
        if not stiffness.is_polynomial(DISTANCE):
            return Flexure(fit, doubt=None)
        terms = enumerate(sympy.Poly(stiffness, DISTANCE).all_coeffs()[::-1])
        in_s = poly.make(self.numbers(a * self.numbers.length**k, unit) for k, a in terms)
        inverse = poly.scale(poly.shifted(in_s, self.start, self.span), 1 / self.span)
        error = poly.subtract(poly.multiply(fit, inverse), (ONE,))
        is_close = all(
            nonnegative(poly.add((_DOUBT,), poly.scale(error, side)), depth=8)
            for side in (ONE, -ONE)
        )
        return Flexure(fit, doubt=_DOUBT if is_close else None, least=1 / max(bernstein(inverse)))


def _fitted(function: Callable[[float], float]) -> Poly:
    """The polynomial that agrees with it on [0, 1] as well as floats can."""

    def sampled(xs: Array) -> Any:
        return np.array([function((x + 1) / 2) for x in xs])

    for degree in _DEGREES:
        series = chebyshev.chebinterpolate(sampled, degree)
        if np.max(np.abs(series[-2:])) < _FIT * series[0]:
            terms = (
                fmpq_poly(fmpz_poly.chebyshev_t(k)) * rational(a) for k, a in enumerate(series)
            )
            return poly.make(sum(terms, fmpq_poly())(fmpq_poly([-1, 2])).coeffs())
    raise InputError("it changes too sharply; give the member as several, each with its own EI")
