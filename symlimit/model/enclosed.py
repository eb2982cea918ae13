"""Plastic moments that are not polynomials in s, each replaced by one that lies just below it.

A moment field within the polynomial is within the true plastic moment. A mechanism's internal
work is at most 1 + slack times what the polynomial gives. So both bounds remain proved.
"""

from __future__ import annotations

from dataclasses import replace

import sympy
from flint import fmpq
from sympy import Expr

from symlimit.algebra.convert import to_sympy
from symlimit.algebra.taylor import WORST, Function
from symlimit.errors import InputError, listed, place
from symlimit.model.members import stations
from symlimit.model.problem import Problem, Run
from symlimit.model.scale import Numbers
from symlimit.model.values import DISTANCE

_SHARE = sympy.Dummy("t", positive=True)  # of the member's length


def enclosed(problem: Problem) -> Problem:
    numbers, runs, slack = Numbers(problem), [], fmpq(0)
    for run in problem.runs:
        if not run.is_polynomial:
            with place(f"{run.where}: {'section' if run.section else 'Mp'}"):
                run, own = _below(run, numbers)
            slack = max(slack, own)
        runs.append(run)
    return replace(problem, runs=tuple(runs), slack=slack)


def _below(run: Run, numbers: Numbers) -> tuple[Run, fmpq]:
    assert run.strength is not None
    length, found, slacks = stations(run, numbers.problem.points)[-1], {}, []
    for value in set(run.strength):
        fixed, growing = (_polynomial(part, length) for part in numbers.split(value))
        found[value] = fixed[0] + numbers.find * growing[0]
        slacks += [fixed[1], growing[1]]
    sagging, hogging = (found[value] for value in run.strength)
    return run._replace(strength=(sagging, hogging), formula=run.strength), max(slacks)


def _polynomial(value: Expr, length: Expr) -> tuple[Expr, fmpq]:
    if value.is_polynomial(DISTANCE):
        return value, fmpq(0)
    along = sympy.factor(value.xreplace({DISTANCE: _SHARE * length}))
    letters = along.free_symbols - {_SHARE}
    unit = along.as_independent(_SHARE, as_Add=False)[0].as_independent(*letters, as_Add=False)[1]
    shape = along / unit if letters else along
    if stray := sorted(map(str, shape.free_symbols - {_SHARE})):
        raise InputError(
            "a plastic moment that is not a polynomial in s cannot depend on an open ratio; give "
            f"{listed(stray)} values with --set"
        )
    function = Function(shape, _SHARE)
    if not function.is_positive():
        raise InputError(
            "a plastic moment must be positive and smooth along its member, and this one reaches "
            "zero, is infinite or has an infinite slope"
        )
    if (below := function.from_below()) is None:
        raise InputError(
            f"it varies too sharply to be enclosed to {WORST:g} of itself; cut the member into "
            "shorter ones, each with s measured from its own first node"
        )
    terms = (to_sympy(a) * (DISTANCE / length) ** k for k, a in enumerate(below.polynomial))
    return (unit if letters else 1) * sympy.Add(*terms), below.slack
