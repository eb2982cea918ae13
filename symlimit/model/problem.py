"""A frame's description, checked and with every value read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

import sympy

from symlimit.algebra.parse import parse
from symlimit.errors import InputError, listed, place, unknown
from symlimit.model.entries import Applied, Entries, Run, pair
from symlimit.model.values import Reader, name_of

if TYPE_CHECKING:
    from symlimit.model.frame import Frame

MOST_NODES = 50_000
_FACTOR_NAMES = ("lambda", "mu", "gamma", "lambda_c")


@dataclass(frozen=True)
class Problem:
    title: str
    points: dict[str, tuple[sympy.Expr, sympy.Expr]]
    supports: dict[str, str]
    runs: tuple[Run, ...]
    loads: tuple[Applied, ...]
    find: str
    is_factor: bool  # `find` was left out, and multiplies every load
    units: dict[str, str]
    between: dict[str, tuple[sympy.Expr, sympy.Expr]]
    names: frozenset[str]
    callers: dict[str, sympy.Symbol]
    settings: dict[str, sympy.Expr]
    spellings: dict[str, str]
    decimals: frozenset[Fraction]  # the numbers that were typed as decimals
    fractions: frozenset[Fraction]  # and as fractions


def read_problem(frame: Frame) -> Problem:
    units = _units(frame.units)
    plain = Reader({})
    settings = _settings(frame.values, plain)
    read = Reader(settings, has_units=bool(units))
    if len(frame.nodes) > MOST_NODES:
        raise InputError(f"a frame may have at most {MOST_NODES} nodes")
    entries = Entries(frame.nodes, read)
    runs, loads = entries.runs(frame.members), entries.loads(frame.loads)
    supports = entries.supports(frame.supports)
    for own in (*frame._own_symbols, frame.find):
        if isinstance(own, sympy.Symbol):
            read.symbol(own)
    _check_names("the values to set", settings, read.names)
    names = (read.names - settings.keys()) | plain.names
    find = _find(frame.find, names, settings)
    return Problem(
        title=str(frame.title),
        points=entries.points,
        supports=supports,
        runs=runs,
        loads=loads,
        find=find,
        is_factor=find not in names,
        units=units,
        between=_between(frame.between, read, settings),
        names=frozenset({*names, find}),
        callers=plain.callers | read.callers,
        settings=settings,
        spellings=plain.spellings | read.spellings,
        fractions=frozenset(read.fractions),
        decimals=frozenset(read.decimals | plain.decimals),
    )


def _units(units: Mapping[str, str]) -> dict[str, str]:
    with place("[units]"):
        for kind, unit in units.items():
            if kind not in ("length", "force"):
                raise unknown("key", kind, ("length", "force"))
            if not isinstance(unit, str) or not unit.strip():
                raise InputError(f'{kind} must be the name of a unit, as in length = "m"')
    return {kind: unit.strip() for kind, unit in units.items()}


def _settings(values: Mapping[str, object], read: Reader) -> dict[str, sympy.Expr]:
    settings = {}
    for key, value in values.items():
        with place(f"the value set for {key}"):
            settings[name_of(key)] = read(value)
    by_symbol = Reader(settings).settings
    for name in settings:  # one value may be written in terms of another
        for _ in settings:
            settings[name] = settings[name].xreplace(by_symbol)
        with place(f"the value set for {name}"):
            if settings[name].free_symbols & by_symbol.keys():
                raise InputError("it depends on itself")
            if settings[name].is_negative:
                raise InputError("symbols stand for positive numbers")
    read.names -= settings.keys()
    return settings


def _check_names(where: str, given: Mapping[str, object], names: set[str]) -> None:
    with place(where):
        for name in given:
            if name not in names:
                raise unknown("symbol", name, sorted(names))


def _find(find: object, names: set[str], settings: Mapping[str, object]) -> str:
    if find is None:
        return next((n for n in _FACTOR_NAMES if n not in names), "lambda_" + "c" * len(names))
    with place("find"):
        name = name_of(find)
        if not isinstance(find, sympy.Symbol) and not (
            isinstance(find, str) and parse(name).is_Symbol
        ):
            raise InputError('it must be the name of one symbol, as in find = "P"')
        if name in settings:
            raise InputError(f"{name} is the unknown, so it cannot be given a value")
        if name not in names and name != "lambda":
            if not names:
                raise InputError(f"no load or plastic moment contains {name}")
            raise unknown("symbol", name, sorted(names))
    return name


def _between(
    between: Mapping[str, Sequence[object]], read: Reader, settings: Mapping[str, sympy.Expr]
) -> dict[str, tuple[sympy.Expr, sympy.Expr]]:
    given = {name_of(key): value for key, value in between.items()}
    _check_names("[symbols]", given, read.names)
    bounds = {}
    for name, value in given.items():
        with place(f"[symbols] {name}"):
            low, high = bounds[name] = pair(value, read, "[low, high]")
            if (high - low).is_negative:
                raise InputError(
                    f"the bounds {listed(map(str, (low, high)))} are in the wrong order"
                )
            at = settings.get(name)
            if at is not None and ((at - low).is_negative or (high - at).is_negative):
                raise InputError(f"the value {at} is not between {low} and {high}")
    return {name: ends for name, ends in bounds.items() if name not in settings}
