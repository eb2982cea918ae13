"""From a frame as its author describes it to a problem in SymPy expressions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import sympy

from symlimit.algebra.parse import parse, symbol
from symlimit.errors import InputError, listed, place, unknown
from symlimit.model.combinations import read_combinations, unused_cases
from symlimit.model.doubts import doubts
from symlimit.model.entries import Entries, pair
from symlimit.model.parts import Section
from symlimit.model.problem import Problem, factor_name
from symlimit.model.units import checked_units
from symlimit.model.values import Reader, name_of

if TYPE_CHECKING:
    from symlimit.model.frame import Frame
    from symlimit.model.steel import Steel
    from symlimit.sections.description import Description


def readers(units: Mapping[str, str], values: Mapping[str, object]) -> tuple[Reader, Reader]:
    """The reader that has read the values set, and one for the rest, which puts them in."""
    with place("[units]"):
        plain = Reader({}, checked_units(units))
    read = Reader(_settings(values, plain), plain.units)
    read.own_units = {name_of(k): unit for k, v in values.items() if (unit := plain.unit_of(v))}
    read.expected = set(map(name_of, values))
    return plain, read


def read_problem(frame: Frame) -> Problem:
    plain, read = readers(frame.units, frame.values)
    settings = {letter.name: value for letter, value in read.settings.items()}
    wanted = list(frame.find) if isinstance(frame.find, list | tuple) else [frame.find]
    read.expected.update(map(name_of, wanted))
    entries = Entries(frame.nodes, read)
    runs, loads = entries.runs(frame.members), entries.loads(frame.loads)
    supports = entries.supports(frame.supports)
    sections, chosen = _sections(frame, read)
    combinations, steel = read_combinations(frame.combinations, loads, read), _steel(frame, read)
    for own in (*frame._own_symbols, *wanted):
        if isinstance(own, sympy.Symbol):
            read.symbol(own)
    check_names("the values to set", settings, read.names)
    names = (read.names - settings.keys()) | plain.names
    if not wanted:
        raise InputError("find: the list of unknowns is empty")
    find, *others = dict.fromkeys(_find(one, names, settings) for one in wanted)
    problem = Problem(
        title=str(frame.title),
        points=entries.points,
        supports=supports,
        runs=runs,
        loads=loads,
        find=find,
        is_factor=find not in names,
        units=dict(read.units),
        between=_between(frame.between, read, settings),
        names=frozenset({*names, find}),
        callers=plain.callers | read.callers,
        settings=settings,
        spellings=plain.spellings | read.spellings,
        fractions=frozenset(read.fractions),
        decimals=frozenset(read.decimals | plain.decimals),
        kinds=read.kinds,
        sections=sections,
        notes=tuple(unused_cases(combinations, loads)),
        other_unknowns=tuple(others),
        combinations=combinations,
        steel=steel,
    )
    problem = _under_case(replace(problem, notes=(*problem.notes, *doubts(problem))), frame.case)
    strengths = (value for run in runs for value in run.strength or ())
    if steel and (problem.finds_size or not any(v.has(symbol(find)) for v in strengths)):
        raise InputError("[design]: sections are chosen only when find is a plastic moment")
    if not sections:
        return problem
    from symlimit.model.members import with_sections

    return with_sections(problem, chosen)


def _steel(frame: Frame, read: Reader) -> Steel | None:
    if frame.design is None:
        return None
    from symlimit.model.steel import read_steel

    with place("[design]"):
        return read_steel(frame.design, read)


def _under_case(problem: Problem, case: str | None) -> Problem:
    """Under the combination that is named, or under the only one."""
    by_name = {one.name: one for one in problem.combinations}
    if case is not None and case not in by_name:
        raise unknown("load combination", case, by_name)
    if case is None and len(by_name) != 1:
        return problem
    return problem.under(problem.combinations[0] if case is None else by_name[case])


def _sections(frame: Frame, read: Reader) -> tuple[dict[str, Description], list[str | None]]:
    """The sections by name, and the name of each member's."""
    given, chosen = {str(name): section for name, section in frame.sections.items()}, []
    for k, member in enumerate(frame.members, 1):
        name = None if member.section is None else str(member.section)
        if isinstance(member.section, Section):
            known = (name for name, section in given.items() if section is member.section)
            fresh = (str(n) for n in range(1, len(given) + 2) if str(n) not in given)
            given[name := next(known, None) or next(fresh)] = member.section
        elif name is not None and name not in given:
            with place(f"[[members]] {k}: section"):
                raise unknown("section", name, given)
        chosen.append(name)
    if not given:
        return {}, chosen
    from symlimit.model.sections import read_sections

    return read_sections(given, read), chosen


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


def check_names(where: str, given: Mapping[str, object], names: set[str]) -> None:
    with place(where):
        for name in given:
            if name not in names:
                raise unknown("symbol", name, sorted(names))


def _find(find: object, names: set[str], settings: Mapping[str, object]) -> str:
    if find is None:
        return factor_name(names)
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
    check_names("[symbols]", given, read.names)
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
