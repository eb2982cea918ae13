"""Named load cases, and the factored combinations of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy

from symlimit.algebra.parse import parse
from symlimit.errors import InputError, listed, place, unknown
from symlimit.model.parts import Value
from symlimit.model.problem import Applied
from symlimit.model.units import NUMBER
from symlimit.model.values import Reader, name_of

MOST_COMBINATIONS = 200


@dataclass(frozen=True)
class LoadCombination:
    name: str
    factors: tuple[tuple[str, sympy.Expr], ...]  # by load case
    is_named: bool = True  # and not just known by its factors

    def of(self, loads: Sequence[Applied]) -> tuple[Applied, ...]:
        """A load that belongs to no case acts in every combination, as it is given."""
        factors: dict[str | None, sympy.Expr] = dict([(None, sympy.S.One), *self.factors])
        return tuple(
            load._replace(sizes=tuple(x * factors[load.case] for x in load.sizes), case=None)
            for load in loads
            if factors.get(load.case)
        )


def read_combinations(
    given: Mapping[str, Value] | Sequence[Value], loads: Sequence[Applied], read: Reader
) -> tuple[LoadCombination, ...]:
    """With none given, each case stands alone. In a list, each is named by its own text."""
    cases = list(dict.fromkeys(load.case for load in loads if load.case is not None))
    if isinstance(given, str):
        given = [given]
    if not isinstance(given, Mapping | list | tuple):
        raise InputError('combinations: expected a table such as ULS = "1.35 G + 1.5 Q"')
    is_named = bool(given) and isinstance(given, Mapping)
    if not given:
        given = {case: {case: 1} for case in cases}
    if len(given) > MOST_COMBINATIONS:
        raise InputError(f"there may be at most {MOST_COMBINATIONS} load combinations")
    if not isinstance(given, Mapping):
        given = {e if isinstance(e, str) else str(k): e for k, e in enumerate(given, 1)}
    found = []
    for name, entry in given.items():
        with place(f"[combinations] {name}"):
            if not cases:
                raise InputError('no load belongs to a case; give each one, as case = "G"')
            factors = tuple(_factors(entry, cases, read).items())
            found.append(LoadCombination(str(name), factors, is_named or str(name).isdigit()))
    return tuple(found)


def _factors(entry: Value, cases: list[str], read: Reader) -> dict[str, sympy.Expr]:
    if isinstance(entry, Mapping):
        for case in sorted(set(map(str, entry)) - set(cases)):
            raise unknown("load case", case, cases)
        factors = {str(case): read(factor, NUMBER) for case, factor in entry.items()}
    elif isinstance(entry, str):
        factors = _from_sum(entry, cases, read)
    else:
        raise InputError('expected a sum of load cases, as "1.35 G + 1.5 Q"')
    if not any(factors.values()):
        raise InputError("it holds no load case")
    return {case: factors[case] for case in cases if factors.get(case)}


def _from_sum(text: str, cases: list[str], read: Reader) -> dict[str, sympy.Expr]:
    by_name, factors = {name_of(case): case for case in cases}, dict[str, sympy.Expr]()
    read.note_writing(text)
    for term in sympy.Add.make_args(parse(text).expand()):
        named = sorted((x for x in term.free_symbols if x.name in by_name), key=str)
        if not named and term.free_symbols:
            raise unknown("load case", min(map(str, term.free_symbols)), cases)
        if len(named) != 1 or (term / named[0]).has(named[0]):
            raise InputError(f"each term must be a factor times one of {listed(cases)}, not {term}")
        case = by_name[named[0].name]
        factors[case] = factors.get(case, 0) + read(term / named[0], NUMBER)
    return factors


def unused_cases(combinations: Sequence[LoadCombination], loads: Sequence[Applied]) -> list[str]:
    used = {None, *(case for one in combinations for case, _ in one.factors)}
    idle = dict.fromkeys(load.case for load in loads if load.case not in used)
    return [f"Load case {case} is in no combination, and is left out." for case in idle]
