"""The float search. It is not trusted: it only tells the exact method where to start."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf

import highspy
from flint import fmpq

from symlimit.algebra.poly import ONE
from symlimit.optimise.program import CONSTANT, Form, Program, Vertex

_TOLERANCE = 1e-10


class Floats:
    """Rows are numbered as the simplex numbers them: equations first, then inequalities."""

    def __init__(self, program: Program, inequalities: Sequence[Form]) -> None:
        self.equations = len(program.equations)
        self.units = [program.magnitudes.get(i, 1.0) for i in range(program.size)]
        self.rows: list[tuple[int, float]] = []  # for each HiGHS row: its number and its divisor
        self.bounds: dict[tuple[int, bool], tuple[float, int, float]] = {}  # by column, is upper
        self.count = self.equations + len(inequalities)
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        for side in ("primal", "dual"):
            self.highs.setOptionValue(f"{side}_feasibility_tolerance", _TOLERANCE)
        forms = enumerate((*program.equations, *inequalities))
        rows = [(k, f) for k, f in forms if k < self.equations or not self._bound(k, f)]
        lower, upper = (
            [self.bounds.get((i, is_upper), (missing,))[0] for i in range(program.size)]
            for is_upper, missing in ((False, -inf), (True, inf))
        )
        self.highs.addVars(program.size, lower, upper)
        self.highs.changeColCost(program.objective, -program.sense)
        self.objective_unit = self.units[program.objective]
        self._add_rows(rows)

    def _bound(self, number: int, form: Form) -> bool:
        """Record a limit on one variable as a bound, which HiGHS handles faster than a row."""
        if len(form) - (CONSTANT in form) != 1:
            return False
        column = max(form)
        factor = float(form[column]) * self.units[column]
        at, key = -float(form.get(CONSTANT, 0)) / factor, (column, factor < 0)
        if key not in self.bounds or (at - self.bounds[key][0]) * factor > 0:
            self.bounds[key] = at, number, factor
        return True

    def _add_rows(self, rows: Iterable[tuple[int, Form]]) -> None:
        lower, upper, starts = [], [], []
        columns: list[int] = []
        entries: list[float] = []
        for number, form in rows:
            row = {i: float(a) * self.units[i] for i, a in form.items() if i != CONSTANT}
            divisor = max(map(abs, row.values()), default=0.0) or 1.0
            self.rows.append((number, divisor))
            lower.append(-float(form.get(CONSTANT, 0)) / divisor)
            upper.append(lower[-1] if number < self.equations else inf)
            starts.append(len(columns))
            columns += row
            entries += [a / divisor for a in row.values()]
        self.highs.addRows(len(lower), lower, upper, len(columns), starts, columns, entries)

    def add(self, forms: Sequence[Form]) -> None:
        self._add_rows(enumerate(forms, self.count))
        self.count += len(forms)

    def run(self) -> bool:
        self.highs.run()
        return self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def vertex(self) -> Vertex:
        found = self.highs.getSolution()
        x = {i: _exact(v * self.units[i]) for i, v in enumerate(found.col_value) if v}
        duals = [(*row, y) for row, y in zip(self.rows, found.row_dual, strict=True)]
        costs = list(found.col_dual)
        duals += [(number, factor, costs[i]) for (i, _), (_, number, factor) in self.bounds.items()]
        weights = {
            number - self.equations: _exact(y / divisor * self.objective_unit)
            for number, divisor, y in duals
            if number >= self.equations and abs(y) > _TOLERANCE and y / divisor > 0
        }
        return Vertex({**x, CONSTANT: ONE}, weights)

    def working_set(self) -> list[int] | None:
        basis, status = self.highs.getBasis(), highspy.HighsBasisStatus
        if not basis.valid:
            return None
        basic, lower, upper = map(int, (status.kBasic, status.kLower, status.kUpper))
        rows = zip(self.rows, map(int, basis.row_status), strict=True)
        held = [number for (number, _), state in rows if state != basic]
        for column, state in enumerate(map(int, basis.col_status)):
            if state in (lower, upper) and (bound := self.bounds.get((column, state == upper))):
                held.append(bound[1])
        return held


def _exact(value: float) -> fmpq:
    return fmpq(*value.as_integer_ratio())
