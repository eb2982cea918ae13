"""Where curves touch, to many digits, by Newton's method on the optimality conditions."""

from __future__ import annotations

from flint import arb, arb_mat, ctx, fmpq

from symlimit.algebra import poly
from symlimit.algebra.number import ball, exactly
from symlimit.algebra.sparse import Vector
from symlimit.optimise.program import CONSTANT, Contact, Curve, Program

_MOST_STEPS = 40


def places(
    curves: list[Curve], program: Program, contact: Contact, near: Vector, bits: int
) -> list[fmpq] | None:
    parameters = [k for k in near if k != CONSTANT]
    with ctx.workprec(bits + 128):
        table = [
            [tuple(map(ball, curve.terms.get(k, ()))) for k in (*parameters, CONSTANT)]
            for curve in curves
        ]
        pull = [program.sense * (k == program.objective) for k in parameters]
        start = [*(c.t for c in contact.touches), *(c.weight for c in contact.touches)]
        state = [ball(value).mid() for value in (*start, *(near[k] for k in parameters))]
        for _ in range(_MOST_STEPS):
            jacobian, residual = _conditions(table, pull, state)
            try:
                step = jacobian.solve(residual, algorithm="approx").entries()
            except ZeroDivisionError:
                return None
            state = [(value - change).mid() for value, change in zip(state, step, strict=True)]
            if all(abs(change) < arb(2) ** -bits for change in step[: len(curves)]):
                return [exactly(t) for t in state[: len(curves)]]
    return None


def _conditions(
    table: list[list[poly.Poly]], pull: list[int], state: list[arb]
) -> tuple[arb_mat, arb_mat]:
    """The state is (places, weights, parameters); the conditions are value, slope, stationarity."""
    n, count = len(state), len(table)
    z = [*state[2 * count :], arb(1)]
    jacobian, residual = arb_mat(n, n), arb_mat(n, 1)
    for k, force in enumerate(pull):
        residual[2 * count + k, 0] = force
    for j, terms in enumerate(table):
        t, weight = state[j], state[count + j]
        for k, p in enumerate(terms):
            slope = poly.derivative(p)
            value, rise, bend = (poly.value(q, t) for q in (p, slope, poly.derivative(slope)))
            residual[j, 0] += z[k] * value
            residual[count + j, 0] += z[k] * rise
            jacobian[j, j] += z[k] * rise
            jacobian[count + j, j] += z[k] * bend
            if k < len(pull):
                column = 2 * count + k
                residual[column, 0] += weight * value
                jacobian[j, column], jacobian[count + j, column] = value, rise
                jacobian[column, j], jacobian[column, count + j] = weight * rise, value
    return jacobian.mid(), residual.mid()
