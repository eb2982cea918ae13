"""Plain problems, in which every value is a monomial and every symbol scales out.

Importing SymPy takes longer than solving most frames, and these can do without it. Nothing here
explains a refusal: whatever is unusual is left to `model.reading` and `model.scale`.
"""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from symlimit.algebra.monomial import Monomial, Symbols, monomial, product
from symlimit.algebra.poly import ZERO
from symlimit.errors import InputError
from symlimit.model.entries import Entries
from symlimit.model.geometry import Point
from symlimit.model.parts import Value
from symlimit.model.problem import Problem, factor_name, lever
from symlimit.model.structure import Amount
from symlimit.model.units import Kind, checked_units, split_unit

_UNUSUAL = ("sections", "combinations", "case", "design", "between", "values")


class _NotPlain(Exception):
    pass


class Units(NamedTuple):
    length: Symbols
    moment: Symbols
    unknown: Symbols


def plain_numbers(given: Mapping[str, Any]) -> PlainNumbers | None:
    """For the frame that has these arguments; None unless it is plain and has no mistake."""
    try:
        return PlainNumbers(_problem(given))
    except (_NotPlain, InputError):
        return None


def _require(condition: object) -> None:
    if not condition:
        raise _NotPlain


class _Reader:
    def __init__(self, has_units: bool) -> None:
        self.has_units = has_units
        self.known: dict[str, Monomial] = {}

    def __call__(self, value: Value, kind: Kind | None = None) -> Monomial:
        if type(value) not in (str, int, Decimal):
            raise _NotPlain
        if (text := str(value)) not in self.known:
            found = monomial(text)
            if found is None or (type(value) is str and split_unit(text, self.has_units)[1]):
                raise _NotPlain
            self.known[text] = found
        return self.known[text]


def _problem(given: Mapping[str, Any]) -> Problem:
    _require(not any(given[key] for key in _UNUSUAL) and given["design"] is None)
    _require(given["combinations"] in ((), [], {}))
    _require(all(m.section is m.EI is m.shape_factor is None for m in given["members"]))
    _require(all(load.case is load.vary is None for load in given["loads"]))
    units = checked_units(given["units"])
    entries = Entries(given["nodes"], read := _Reader(bool(units)))
    runs, loads = entries.runs(given["members"]), entries.loads(given["loads"])
    names = {name for value in read.known.values() for name, _ in value.symbols}
    find = factor_name(names) if given["find"] is None else given["find"]
    _require("s" not in names and (given["find"] is None or find in [*names, "lambda"]))
    return Problem(
        title=given["title"],
        points=entries.points,
        supports=entries.supports(given["supports"]),
        runs=runs,
        loads=loads,
        find=find,
        is_factor=find not in names,
        units=units,
        names=frozenset({*names, find}),
    )


class PlainNumbers:
    """The `Scaling` of a plain problem: each value's number is its monomial's own."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        coordinates = {c for point in problem.points.values() for c in point}
        length = _shared({c.symbols for c in coordinates if c.number})
        _require(problem.find not in dict(length))
        strengths = {value for run in problem.runs for value in run.strength or ()}
        _require(all(value.number > 0 for value in strengths))
        loads = {(size, lever(load)) for load in problem.loads for size in load.sizes}
        # As moments, and with the unknown in them, these must all come to one unit.
        moments = [(value.symbols, self._grows(value)) for value in strengths]
        self._design = any(grows for _, grows in moments)
        factor = ((problem.find, 1),) if problem.is_factor else ()
        works = [
            (product((size.symbols, 1), (length, power), (factor, 1)), self._grows(size, factor))
            for size, power in loads
            if size.number
        ]
        _require(strengths and works and self._design != any(grows for _, grows in works))
        moment, live = (
            {symbols for symbols, grows in moments + works if grows is way} for way in (False, True)
        )
        unknown = product((_shared(moment), 1), (_shared(live), -1), (((problem.find, 1),), 1))
        self._units = Units(length, _shared(moment), unknown)

    def _grows(self, value: Monomial, factor: Symbols = ()) -> bool:
        power = dict(value.symbols + factor).get(self.problem.find, 0)
        _require(power in (0, 1))
        return power == 1

    def points(self) -> dict[str, Point]:
        return {name: (x.number, y.number) for name, (x, y) in self.problem.points.items()}

    def scale(self) -> tuple[Units, bool]:
        return self._units, self._design

    def load(self, size: Monomial, lever: int, scale: Units) -> Amount:
        return _amount(size, self.problem.is_factor or self._grows(size))

    def strength(self, value: Monomial, scale: Units) -> list[Amount]:
        return [_amount(value, self._grows(value))]


def _shared(symbols: set[Symbols]) -> Symbols:
    _require(len(symbols) == 1)
    return min(symbols)


def _amount(value: Monomial, grows: bool) -> Amount:
    return Amount(ZERO, value.number) if grows else Amount(value.number, ZERO)
