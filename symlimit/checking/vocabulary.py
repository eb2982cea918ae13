"""What the symbols of a hand calculation stand for, and each of its formulas read with them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from random import Random
from typing import Literal, TypeAlias

import sympy
from flint import arb, fmpq

from symlimit.algebra.convert import Converter, quotient
from symlimit.algebra.number import approximate, is_open
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import Real
from symlimit.algebra.ratio import Elsewhere
from symlimit.algebra.tokens import tokens
from symlimit.checking.quantity import Sample, agree, evaluate
from symlimit.checking.spelling import groupings, is_made_of, words_of
from symlimit.checking.typed import Typed
from symlimit.errors import InputError
from symlimit.model import units
from symlimit.model.ratios import replacements
from symlimit.model.structure import Structure
from symlimit.model.values import DISTANCE

Kind: TypeAlias = Literal["pure", "length", "angle", "shift", "force", "moment", "work", "unknown"]

THETA = symbol("theta_")  # whichever letter the author uses
VIRTUAL = ("angle", "shift", "work")  # the kinds that grow with θ
_ANGLES, _SHIFTS = ("theta", "phi", "psi", "Theta"), ("delta", "Delta")
_VARIABLE = re.compile(r"(alpha|beta|xi|eta|zeta|[abkxyz])(_?\d)?")
_LABEL = re.compile(r"\s*\|?[^\W\d]\w*\|?\s*")
_ONE = sympy.S.One
# What open ratios are multiplied by, so that a number that fits at one value is no formula.
_ELSEWHERE = (fmpq(61, 101), fmpq(139, 103))
_MEASURES = {"pure": units.NUMBER, "angle": units.NUMBER, "force": units.FORCE}
_MEASURES |= dict.fromkeys(("length", "shift"), units.LENGTH)
_MEASURES |= dict.fromkeys(("moment", "work"), units.MOMENT)


@dataclass(frozen=True, eq=False)
class Vocabulary:
    structure: Structure
    # The variables that place free hinges, each with its unit.
    variables: Mapping[sympy.Symbol, sympy.Expr] = field(default_factory=dict)
    rotation: sympy.Expr = _ONE  # as 1/L, where the author takes a displacement as 1
    defined: Mapping[str, sympy.Expr] = field(default_factory=dict)  # by a line, as δ = Lθ/2

    @property
    def unknown(self) -> sympy.Symbol:
        return symbol(self.structure.problem.find)

    @cached_property
    def meanings(self) -> dict[str, sympy.Expr]:
        problem = self.structure.problem
        usual = dict.fromkeys(_ANGLES, THETA)
        usual |= dict.fromkeys(_SHIFTS, THETA * self.structure.scale.length)
        strengths = {value for run in problem.runs for value in run.strength or ()}
        is_named = any(name.replace("_", "").lower() == "mp" for name in self._given)
        if len(strengths) == 1 and not is_named and not (only := strengths.pop()).has(DISTANCE):
            usual["M_p"] = only
        return usual | dict(self.defined) | {v.name: v for v in self.variables} | self._given

    @cached_property
    def _given(self) -> dict[str, sympy.Expr]:
        problem = self.structure.problem
        return {name: symbol(name) for name in problem.names - {DISTANCE.name}} | problem.settings

    def unit(self, kind: Kind) -> sympy.Expr:
        """Leaving θ aside."""
        scale = self.structure.scale
        sizes = {"length": scale.length, "shift": scale.length, "unknown": scale.unknown}
        sizes |= {"moment": scale.moment, "work": scale.moment, "force": scale.load(1)}
        return sizes.get(kind, _ONE) * (self.rotation if kind in VIRTUAL else _ONE)

    @cached_property
    def samples(self) -> list[Sample]:
        """Two with unrelated values for the symbols, and two more if any ratio of them is open."""
        ratios = self.structure.ratios
        found = [self._sample(k, None) for k in range(2)]
        for k, factor in enumerate(_ELSEWHERE if any(map(is_open, ratios.values())) else ()):
            others = {
                x.generator: approximate(x, 12) * factor ** (j + 1)
                for j, x in enumerate(ratios.values())
            }
            found.append(self._sample(k, Elsewhere(others)))
        return found

    def _sample(self, seed: int, moved: Elsewhere | None) -> Sample:
        problem, sample = self.structure.problem, Sample({}, moved=moved)
        names = (*problem.names, THETA.name)
        symbols = {symbol(name): arb(Random(f"{name} {seed}").uniform(1.1, 2.9)) for name in names}
        for ratio, x in self.structure.ratios.items():
            symbols[ratio.symbol] = sample.ball(x) * evaluate(ratio.unit, symbols)
        for name, meaning in problem.definitions.items():
            if meaning.free_symbols <= symbols.keys():  # as M_p, in a section's dimensions
                symbols[symbol(name)] = evaluate(meaning, symbols)
        # As pure numbers, these are the same in every sample.
        symbols[self.unknown] = 0.7321 * evaluate(self.unit("unknown"), symbols)
        symbols |= {v: 0.3719 * evaluate(unit, symbols) for v, unit in self.variables.items()}
        return replace(sample, symbols=symbols)

    def is_sound(self, typed: Typed) -> bool:
        """Whether it has the dimension that it should."""
        return agree(*map(typed.quantity(0).at, self.samples[:2]))

    def number(self, pure: sympy.Expr) -> Real | None:
        """The exact value of what should be a pure number; None if it is not one."""
        pure = pure.xreplace(replacements(self.structure.ratios))
        pure = sympy.cancel(pure) if pure.free_symbols else pure
        return None if pure.free_symbols else Converter()(pure)

    def read(self, text: str, kind: Kind) -> Typed:
        """Of a chain a = b = c this reads the last, and solves PL/Mp = 16/3 for the unknown."""
        try:
            first, *others = re.split("[=≈]", text)
            if not others:
                return self._formula(text, first, kind)
            last = self._formula(text, others[-1], kind)
            is_solved = _LABEL.fullmatch(first) and not last.formula.has(self.unknown)
            if kind != "unknown" or (is_solved and self.is_sound(last)):
                return last
            return self._solved(first, last)
        except InputError as error:
            shown = text if len(text) <= 60 else f"{text[:57]}..."
            raise InputError(f'cannot read "{shown}": {error}') from None

    def _solved(self, first: str, last: Typed) -> Typed:
        try:
            left = self._formula(first, first, "pure").literal
        except InputError:
            if _LABEL.fullmatch(first):  # as P_c
                return last
            raise
        for ratio in (quotient(last.formula, left), quotient(left, last.formula)):
            if not (value := ratio * self.unknown).has(self.unknown):
                return last.rewritten(value)
        return last

    def _formula(self, text: str, side: str, kind: Kind) -> Typed:
        side, size = self._without_unit(side, kind)
        words, readings = words_of(side, self.meanings), []
        meanings = {symbol(name): value for name, value in self.meanings.items()}
        angles = [name for name, value in self.meanings.items() if value.has(THETA)]
        for grouped in groupings(words, angles):
            typed = Typed.of(text, grouped, self.structure.problem.decimals)
            formula, unit = typed.formula.xreplace(meanings) * size, self.unit(kind)
            if kind in VIRTUAL and formula.has(THETA):
                unit *= THETA
            readings.append(typed := replace(typed, formula=formula, unit=unit))
            if typed.literal.has(sympy.zoo, sympy.nan, sympy.I):
                raise InputError("it divides by zero, or takes the root of a negative number")
            if self.is_sound(self.factored(typed) if kind == "work" else typed):
                return typed
        return readings[0]

    def factored(self, work: Typed) -> Typed:
        """Where the unknown is a factor on all loads, their work may be written without it."""
        structure = self.structure
        on_all = structure.problem.is_pure_factor and not structure.has_dead_load
        if not on_all or work.formula.has(self.unknown):
            return work
        with_factor = work.rewritten(work.formula * self.unknown)
        return with_factor if self.is_sound(with_factor) else work

    def _without_unit(self, text: str, kind: Kind) -> tuple[str, sympy.Expr]:
        """The value, and the size of any unit at its end in the problem's own units."""
        problem = self.structure.problem
        value, unit = units.split_unit(text, True, self.meanings) if problem.units else (text, "")
        names = re.findall(r"[A-Za-z]+", unit)
        if not unit or all(is_made_of(name, self.meanings) for name in names):
            return text, _ONE
        wanted = problem.kinds.get(problem.find) if kind == "unknown" else _MEASURES[kind]
        return value, units.size_in(problem.units, unit, wanted)

    def defining(self, text: str, kind: Kind) -> Vocabulary:
        """With the name that a line such as δ = Lθ/2 gives its value, for the lines after it."""
        label, *sides = re.split("[=≈]", text)
        if (
            not sides
            or not _LABEL.fullmatch(label)
            or len(words := tokens(label.replace("|", ""))) != 1
        ):
            return self
        name, value = words[0].text, self.read(text, kind).literal
        if name in (*_ANGLES, *self._given) or not value.has(THETA):
            return self
        return replace(self, defined={**self.defined, name: value})

    def with_variable(self, text: str) -> tuple[Vocabulary, sympy.Symbol | None]:
        """With the one new letter that a hinge's distance has, as α in αL, if it has any."""
        found = (match[0] for word in tokens(text) if (match := _VARIABLE.match(word.text)))
        for name in dict.fromkeys(name for name in found if name not in self.meanings):
            for unit in (_ONE, self.unit("length")):
                wider = replace(self, variables={**self.variables, symbol(name): unit})
                distance = wider.read(text, "length")
                if distance.formula.has(symbol(name)) and wider.is_sound(distance):
                    return wider, symbol(name)
        return self, None
