"""A frame's description, checked and with every value read.

The values are SymPy expressions; in a problem from `model.plain` they are monomials. So this
module, like all that lies between it and a proof, imports SymPy only where it is used.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from symlimit.algebra.poly import ZERO
from symlimit.errors import InputError, listed
from symlimit.model.parts import DIRECTIONS, ROTATION

if TYPE_CHECKING:
    from fractions import Fraction

    import sympy

    from symlimit.model.combinations import LoadCombination
    from symlimit.model.steel import Steel
    from symlimit.model.units import Kind
    from symlimit.sections.description import Description
    from symlimit.sections.properties import Properties

_PURE_NAMES = {"lambda", "mu", "gamma", "nu", "k", "n", "LF"}
_FACTOR_NAMES = ("lambda", "mu", "gamma", "lambda_c")


class Run(NamedTuple):
    where: str
    nodes: tuple[str, ...]
    strength: tuple[sympy.Expr, sympy.Expr] | None  # sagging and hogging; None if rigid
    pins: frozenset[str]
    stiffness: sympy.Expr | None
    shape_factor: sympy.Expr | None = None  # M_p/M_y; like the stiffness, it may depend on s
    squash_load: sympy.Expr | None = None
    section: Properties | None = None
    offset: sympy.Expr = 0  # the section's own s at the first node, in a cut member
    formula: tuple[sympy.Expr, sympy.Expr] | None = None  # if `strength` only stands in for it

    @property
    def is_polynomial(self) -> bool:
        return not self.varies or all(v.is_polynomial(_symbol("s")) for v in self.strength or ())

    @property
    def varies(self) -> bool:
        return any(x.name == "s" for value in self.strength or () for x in value.free_symbols)


class Applied(NamedTuple):
    """A load in one direction: at one node with one size, or between two with a size at each."""

    where: str
    nodes: tuple[str, ...]
    direction: str
    sizes: tuple[sympy.Expr, ...]
    projected: bool = False
    vary: tuple[sympy.Expr, sympy.Expr] | None = None
    case: str | None = None


def lever(load: Applied) -> int:
    """The power of a length that turns this load into a moment."""
    return 2 if len(load.nodes) == 2 else int(DIRECTIONS[load.direction][0] != ROTATION)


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
    names: frozenset[str]
    between: dict[str, tuple[sympy.Expr, sympy.Expr]] = field(default_factory=dict)
    callers: dict[str, sympy.Symbol] = field(default_factory=dict)
    settings: dict[str, sympy.Expr] = field(default_factory=dict)
    spellings: dict[str, str] = field(default_factory=dict)
    decimals: frozenset[Fraction] = frozenset()  # the numbers that were typed as decimals
    fractions: frozenset[Fraction] = frozenset()  # and as fractions
    kinds: dict[str, Kind] = field(default_factory=dict)  # what symbols measure, where it shows
    sections: dict[str, Description] = field(default_factory=dict)
    definitions: dict[str, sympy.Expr] = field(default_factory=dict)  # of symbols brought in
    notes: tuple[str, ...] = ()
    other_unknowns: tuple[str, ...] = ()  # in a least-weight design
    combinations: tuple[LoadCombination, ...] = ()  # still to be applied to the loads
    case: LoadCombination | None = None  # the one that has been
    steel: Steel | None = None
    sized: str = ""  # the dimension that is wanted, if `find` is the plastic moment that it gives
    slack: fmpq = ZERO  # the true plastic moments may exceed those of the runs by this share

    @property
    def unknowns(self) -> tuple[str, ...]:
        return self.find, *self.other_unknowns

    @property
    def finds_size(self) -> bool:
        """Whether the unknown is part of a section, or a plastic moment is not linear in it."""
        find = _symbol(self.find)
        values = {v for run in self.runs for v in run.strength or () if find in v.free_symbols}
        in_section = any(find in given.symbols for given in self.sections.values())
        return bool(values) and (in_section or any(_is_curved(v, find) for v in values))

    def under(self, case: LoadCombination) -> Problem:
        return replace(self, loads=case.of(self.loads), combinations=(), case=case)

    def check_is_one(self) -> None:
        """An analysis needs one set of loads and one unknown."""
        if self.combinations:
            names = listed(one.name for one in self.combinations)
            raise InputError(f"it has several load combinations; choose one of {names} with --case")
        if self.other_unknowns:
            raise InputError(
                f"find: {listed(self.unknowns)} are all unknown, which is a least-weight design: "
                "use symlimit solve, or least_weight in Python"
            )

    @property
    def is_pure_factor(self) -> bool:
        """Whether the unknown is, or has the name of, a factor on loads, which has no unit."""
        return self.is_factor or self.find in _PURE_NAMES

    @property
    def own_symbols(self) -> dict[sympy.Symbol, sympy.Expr]:
        """What each symbol is to the caller."""
        own = {_symbol(name): caller for name, caller in self.callers.items()}
        meanings = (pair for pair in self.definitions.items() if pair[0] != self.find)
        return own | {_symbol(name): meaning.xreplace(own) for name, meaning in meanings}


def _is_curved(value: sympy.Expr, find: sympy.Symbol) -> bool:
    return value.as_coeff_Mul()[1] != find and value.diff(find).has(find)


def factor_name(taken: Collection[str]) -> str:
    """For the factor on all loads."""
    return next((n for n in _FACTOR_NAMES if n not in taken), "lambda_" + "c" * len(taken))


def _symbol(name: str) -> sympy.Symbol:
    from symlimit.algebra.parse import symbol

    return symbol(name)
