"""The ratios of symbols that do not scale out of a problem, and the problem at values of them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import sympy
from flint import fmpq_mat

from symlimit.algebra.convert import StandIn, quotient, to_sympy
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import Real
from symlimit.errors import InputError
from symlimit.model.problem import Problem, lever
from symlimit.model.scale import Numbers, Ratio

_Degree = dict[sympy.Symbol, sympy.Rational]
_USUAL_UNITS = ("L", "l", "M_p", "Mp")


def open_ratios(problem: Problem, first: sympy.Symbol | None = None) -> list[Ratio]:
    """The fewest ratios on which every dimensionless value depends, one of them for `first`."""
    rows: list[_Degree] = []
    for value in {sympy.cancel(v) for v in set(_dimensionless(problem)) if v.free_symbols}:
        rows.append(_degree(value, rows))
    symbols = sorted(
        {s for row in rows for s in row}, key=lambda s: (s != first, _as_unit(problem, s))
    )
    if not symbols:
        return []
    table = fmpq_mat([[str(row.get(s, 0)) for s in symbols] for row in rows])
    reduced, rank = table.rref()
    ratios = []
    for row in reduced.tolist()[:rank]:
        (own, _), *others = ((s, k) for s, k in zip(symbols, row, strict=True) if k)
        if any(k.q != 1 for _, k in others):
            raise InputError(f"{own} enters only through a root; give it a value with --set")
        ratios.append(Ratio(own, sympy.Mul(*(s ** -to_sympy(k) for s, k in others))))
    return ratios


def _as_unit(problem: Problem, own: sympy.Symbol) -> tuple[bool, bool, bool, str]:
    """Sorts last the symbols that people measure the others by: the span, and M_p."""
    spans = any(problem.points[node][0].has(own) for node in problem.supports)
    return own.name not in problem.between, own.name in _USUAL_UNITS, spans, own.name


def _dimensionless(problem: Problem) -> Iterator[sympy.Expr]:
    numbers = Numbers(problem)
    scale, _ = numbers.scale()
    for point in problem.points.values():
        yield from (quotient(c, scale.length) for c in point)
    amounts = [
        (numbers.split_load(size), lever(load)) for load in problem.loads for size in load.sizes
    ]
    for value in {value for run in problem.runs for value in run.strength or ()}:
        amounts += [(parts, 0) for parts in numbers.strength_terms(value)]
    for (fixed, growing), power in amounts:
        yield quotient(fixed, scale.load(power))
        yield quotient(growing * scale.unknown, scale.load(power))


def _degree(value: sympy.Expr, rows: list[_Degree]) -> _Degree:
    """The powers of the symbols in a value. A sum adds the ratios of its terms to `rows`."""
    if not value.free_symbols:
        return {}
    if value.is_Symbol:
        return {value: sympy.S.One}
    if value.is_Pow:
        return {s: k * value.exp for s, k in _degree(value.base, rows).items()}
    parts = [_degree(part, rows) for part in value.args]
    if value.is_Mul:
        return {s: sum(part.get(s, 0) for part in parts) for s in value.free_symbols}
    if not value.is_Add and not isinstance(value, sympy.Abs):
        name = min(map(str, value.free_symbols))
        raise InputError(
            f'an angle cannot be left open; give {name} a value, as --set "{name}=pi/6"'
        )
    first, *others = parts
    rows += ({s: p.get(s, 0) - first.get(s, 0) for s in value.free_symbols} for p in others)
    return first


def replacements(values: Mapping[Ratio, Real]) -> dict[sympy.Symbol, sympy.Expr]:
    return {ratio.symbol: StandIn.of(value) * ratio.unit for ratio, value in values.items()}


def replaced(problem: Problem, new: Mapping[sympy.Symbol, sympy.Expr]) -> Problem:
    """The problem with other values in its coordinates, strengths and loads."""

    def changed(values: tuple[sympy.Expr, ...]) -> tuple[sympy.Expr, ...]:
        found = tuple(value.xreplace(new) for value in values)
        if any(value.has(sympy.zoo, sympy.nan) for value in found):
            raise InputError("a value divides by zero")
        return found

    points = {name: changed(point)[:2] for name, point in problem.points.items()}
    return replace(
        problem,
        points={name: (x, y) for name, (x, y) in points.items()},
        runs=tuple(
            run._replace(strength=run.strength and changed(run.strength)) for run in problem.runs
        ),
        loads=tuple(load._replace(sizes=changed(load.sizes)) for load in problem.loads),
    )


def stated_bounds(problem: Problem, values: Mapping[Ratio, Real]) -> Iterator[Real]:
    """What [symbols] says is not negative, as far as it concerns these ratios."""
    new = replacements(values)
    for name, (low, high) in problem.between.items():
        for gap in (symbol(name) - low, high - symbol(name)):
            gap = sympy.factor_terms(gap.xreplace(new))
            number, unit = gap.as_independent(*gap.free_symbols, as_Add=False)
            if gap.has(StandIn) and not (gap.free_symbols and unit.has(sympy.Add)):
                yield Numbers(problem)(number if gap.free_symbols else gap, sympy.S.One)
