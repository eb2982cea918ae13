"""The simplex method in exact arithmetic, from any starting basis."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from symlimit.algebra.number import sign
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.sparse import Elimination, Vector, add_multiple, dot, without_zeros
from symlimit.algebra.triangular import Triangular
from symlimit.optimise.program import CONSTANT, Form, Infeasible, Program, Unbounded, Vertex

# After this many pivots that gain nothing, Bland's rule takes over, so the method cannot cycle.
_PATIENCE = 25


class Kind(Enum):
    EQUATION = auto()
    INEQUALITY = auto()
    PIN = auto()  # holds a free variable at zero until something else decides it


class Row(NamedTuple):
    kind: Kind
    number: int  # among the rows of its kind
    form: Form


class Simplex:
    """A vertex is `size` independent rows held at zero: the working set."""

    def __init__(
        self, program: Program, inequalities: Iterable[Form], start: Iterable[int] | None = None
    ) -> None:
        """`start` numbers the first working rows: equations first, then inequalities."""
        self.size, self.cost = program.size, {program.objective: -ONE * program.sense}
        self.rows = [Row(Kind.EQUATION, k, f) for k, f in enumerate(program.equations)]
        self.rows += [Row(Kind.INEQUALITY, k, f) for k, f in enumerate(inequalities)]
        self.inequalities = len(self.rows) - len(program.equations)
        self.working = list(range(len(program.equations)) if start is None else start)
        self.basis = self._factor()
        if not self.basis.is_regular:
            rows = [{i: a for i, a in row.items() if i != CONSTANT} for row in self.basis.rows]
            held = Elimination(rows, range(self.size))
            self.working = [self.working[place] for place, _ in held.pivots]
            for column in held.free:
                self.working.append(len(self.rows))
                self.rows.append(Row(Kind.PIN, column, {column: ONE}))
            self.basis = self._factor()

    def add(self, form: Form) -> None:
        self.rows.append(Row(Kind.INEQUALITY, self.inequalities, form))
        self.inequalities += 1

    def solve(self) -> Vertex:
        x, y = self._improve(self._make_feasible())
        held = ((self.rows[self.working[place]], weight) for place, weight in y.items())
        weights = {row.number: weight for row, weight in held if row.kind is Kind.INEQUALITY}
        return Vertex(x, weights)

    def _factor(self) -> Triangular:
        forms = [without_zeros(self.rows[i].form) for i in self.working]
        return Triangular(forms, range(self.size))

    def _exchange(self, place: int, entering: int) -> None:
        self.working[place] = entering
        self.basis = self._factor()

    def _kind(self, place: int) -> Kind:
        return self.rows[self.working[place]].kind

    def _point(self) -> Vector:
        x = self.basis.solve(given={CONSTANT: ONE})
        assert x is not None
        return x

    def _idle(self) -> Iterable[tuple[int, Row]]:
        held = set(self.working)
        return [(i, r) for i, r in enumerate(self.rows) if i not in held and r.kind is not Kind.PIN]

    def _broken(self, x: Vector) -> list[tuple[int, Real]]:
        return [
            (i, value)
            for i, (kind, _, form) in self._idle()
            if (value := dot(form, x)) and (sign(value) < 0 or kind is Kind.EQUATION)
        ]

    def _make_feasible(self) -> Vector:
        """Dual simplex, for the nearest objective that the starting basis is optimal for."""
        x, y, stalled = self._point(), None, 0
        while broken := self._broken(x):
            if y is None:
                y = self.basis.weights(self.cost)
                y = {k: w for k, w in y.items() if self._kind(k) is Kind.INEQUALITY and sign(w) > 0}
            worst = max(broken, key=lambda pair: abs(float(pair[1])))
            entering, value = broken[0] if stalled > _PATIENCE else worst
            side = -ONE * sign(value)
            row = {i: side * a for i, a in self.rows[entering].form.items()}
            w = self.basis.weights(row)
            steps = [
                (y.get(k, ZERO) / rate, self._kind(k) is not Kind.PIN, self.working[k], k)
                for k, rate in w.items()
                if self._kind(k) is Kind.PIN or (self._kind(k) is Kind.INEQUALITY and rate > 0)
            ]
            if not steps:
                raise Infeasible
            step, _, _, place = min(steps)
            stalled = 0 if step else stalled + 1
            add_multiple(y, w, -step)
            y[place] = step
            self._exchange(place, entering)
            x = self._point()
        return x

    def _improve(self, x: Vector) -> tuple[Vector, Vector]:
        """Primal simplex from the feasible x. Returns the optimum and its multipliers."""
        stalled = 0
        while True:
            y = self.basis.weights(self.cost)
            loose = [
                k
                for k, w in y.items()
                if self._kind(k) is Kind.PIN or (self._kind(k) is Kind.INEQUALITY and w < 0)
            ]
            if not loose:
                return x, y
            if stalled > _PATIENCE:
                place = min(loose, key=self.working.__getitem__)
            else:
                place = max(loose, key=lambda k: (self._kind(k) is Kind.PIN, abs(float(y[k]))))
            direction = self.basis.solve({place: -ONE * sign(y[place])}) or {}
            step, entering = self._first_blocking(x, direction)
            stalled = 0 if step else stalled + 1
            add_multiple(x, direction, step)
            self._exchange(place, entering)

    def _first_blocking(self, x: Vector, direction: Vector) -> tuple[Real, int]:
        steps = [
            (dot(row.form, x) / -rate, i)
            for i, row in self._idle()
            if (rate := dot(row.form, direction)) and (row.kind is Kind.EQUATION or rate < 0)
        ]
        if not steps:
            raise Unbounded
        return min(steps)
