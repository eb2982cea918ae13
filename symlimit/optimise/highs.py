"""The float search. It is not trusted: it only tells the exact method where to start."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from math import inf
from typing import Any, TypeAlias

import highspy
import numpy as np
from flint import fmpq

from symlimit.algebra.poly import ONE
from symlimit.optimise import meanwhile
from symlimit.optimise.program import CONSTANT, Form, Program, Vertex

_Array: TypeAlias = "np.ndarray[Any, Any]"
_TOLERANCE = 1e-10


class _Matrix:
    """Forms as floats: each entry with its row and column, and the constant of each row."""

    def __init__(self, forms: Sequence[Form], units: _Array) -> None:
        rows = np.repeat(np.arange(len(forms)), list(map(len, forms)))
        columns = np.fromiter(chain.from_iterable(forms), int)
        entries = np.fromiter(map(float, chain.from_iterable(map(dict.values, forms))), float)
        varies = columns != CONSTANT
        self.constants = np.zeros(len(forms))
        self.constants[rows[~varies]] = entries[~varies]
        self.rows, self.columns = rows[varies], columns[varies]
        self.entries = entries[varies] * units[self.columns]
        self.lengths = np.bincount(self.rows, minlength=len(forms))


class Floats:
    """Rows are numbered as the simplex numbers them: equations first, then inequalities."""

    def __init__(self, program: Program, inequalities: Sequence[Form]) -> None:
        self.equations = len(program.equations)
        self.units = [program.magnitudes.get(i, 1.0) for i in range(program.size)]
        self.objective_unit = self.units[program.objective]
        self.rows: list[tuple[int, float]] = []  # for each HiGHS row: its number and its divisor
        self.bounds: dict[tuple[int, bool], tuple[int, float]] = {}  # alike, by column, is upper
        self.count = 0
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        for side in ("primal", "dual"):
            self.highs.setOptionValue(f"{side}_feasibility_tolerance", _TOLERANCE)
        matrix = _Matrix((*program.equations, *inequalities), np.array(self.units))
        # A limit on one variable is a bound, which HiGHS handles faster than a row.
        is_bound = matrix.lengths == 1
        is_bound[: self.equations] = False
        self._add_variables(matrix, is_bound)
        self.highs.changeColCost(program.objective, -program.sense)
        self._add_rows(matrix, ~is_bound)

    def _add_variables(self, matrix: _Matrix, is_bound: _Array) -> None:
        own = is_bound[matrix.rows]
        numbers, columns, factors = matrix.rows[own], matrix.columns[own], matrix.entries[own]
        places = -matrix.constants[numbers] / factors
        ends = [-inf] * len(self.units), [inf] * len(self.units)
        lists = (array.tolist() for array in (numbers, columns, factors, places))
        for number, column, factor, at in zip(*lists, strict=True):
            is_upper = factor < 0
            if (at - ends[is_upper][column]) * factor > 0:  # the tightest so far
                ends[is_upper][column] = at
                self.bounds[column, is_upper] = number, factor
        self.highs.addVars(len(self.units), *ends)

    def _add_rows(self, matrix: _Matrix, chosen: _Array) -> None:
        divisors = np.zeros(len(chosen))
        np.maximum.at(divisors, matrix.rows, abs(matrix.entries))
        divisors[divisors == 0] = 1
        numbers, own = self.count + np.flatnonzero(chosen), chosen[matrix.rows]
        lower = -(matrix.constants / divisors)[chosen]
        upper = np.where(numbers < self.equations, lower, inf)
        starts = (np.cumsum(lengths := matrix.lengths[chosen]) - lengths).astype(np.int32)
        columns = matrix.columns[own].astype(np.int32)
        entries = (matrix.entries / divisors[matrix.rows])[own]
        self.highs.addRows(len(lower), lower, upper, len(columns), starts, columns, entries)
        self.rows += zip(numbers.tolist(), divisors[chosen].tolist(), strict=True)
        self.count += len(chosen)

    def add(self, forms: Sequence[Form]) -> None:
        self._add_rows(_Matrix(forms, np.array(self.units)), np.ones(len(forms), bool))

    def confine(self, lower: Sequence[float], upper: Sequence[float]) -> None:
        """Bounds on the first variables. They are no rows, so only `point` may be asked for."""
        units, columns = np.array(self.units[: len(lower)]), np.arange(len(lower), dtype=np.int32)
        self.highs.changeColsBounds(len(lower), columns, lower / units, upper / units)

    def run(self) -> bool:
        meanwhile.during(self.highs.run)
        return self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def vertex(self) -> Vertex:
        found = self.highs.getSolution()
        x = {i: _exact(v * self.units[i]) for i, v in enumerate(found.col_value) if v}
        duals = [(*row, y) for row, y in zip(self.rows, found.row_dual, strict=True)]
        costs = list(found.col_dual)
        duals += [(number, factor, costs[i]) for (i, _), (number, factor) in self.bounds.items()]
        weights = {
            number - self.equations: _exact(y / divisor * self.objective_unit)
            for number, divisor, y in duals
            if number >= self.equations and abs(y) > _TOLERANCE and y / divisor > 0
        }
        return Vertex({**x, CONSTANT: ONE}, weights)

    def point(self) -> list[float]:
        return (np.array(self.highs.getSolution().col_value) * self.units).tolist()

    def working_set(self) -> list[int] | None:
        basis, status = self.highs.getBasis(), highspy.HighsBasisStatus
        if not basis.valid:
            return None
        basic, lower, upper = map(int, (status.kBasic, status.kLower, status.kUpper))
        rows = zip(self.rows, map(int, basis.row_status), strict=True)
        held = [number for (number, _), state in rows if state != basic]
        for column, state in enumerate(map(int, basis.col_status)):
            if state in (lower, upper) and (bound := self.bounds.get((column, state == upper))):
                held.append(bound[0])
        return held


def _exact(value: float) -> fmpq:
    return fmpq(*value.as_integer_ratio())
