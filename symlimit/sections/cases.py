"""The formulas that a section has for various values of its symbols: nearly always one set."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from sympy import Expr, Rational

from symlimit.errors import InputError, listed
from symlimit.sections.description import Description, letters_in
from symlimit.sections.properties import Properties
from symlimit.sections.signs import Point, TooLong, Witness, sign_of

MOST_CASES, MOST_SYMBOLS = 6, 6
_SAMPLES, _MOST_PATHS = 240, 40
# In hundredths of the depth: the proportions to try first, since the figure is drawn with them.
_USUAL = {"d": 100, "b": 57, "bf": 71, "tf": 13, "tw": 9, "t": 11, "r": 7}


def cases(given: Description) -> list[Properties]:
    """Each holds under its own conditions, such as that the axis of a T lies in its web."""
    if len(letters_in(tuple(given.sizes.values()))) > MOST_SYMBOLS:
        raise InputError(f"its dimensions may hold at most {MOST_SYMBOLS} symbols; use --set")
    found, paths, refusals = list[Properties](), list[list[Expr]](), []
    for point in _samples(given):
        if any(_holds(path, point) for path in paths):
            continue
        witness = Witness(point)
        try:
            properties = Properties.of(given, witness)
            if not any(map(properties.agrees_with, found)):
                found.append(properties)
        except TooLong:
            raise
        except InputError as refusal:
            refusals.append(refusal)
        paths.append(witness.conditions)
        if len(found) > MOST_CASES or len(paths) > _MOST_PATHS:
            raise open_shape(given)
        if not witness.conditions:
            break
    if not found:
        raise refusals[0]
    return found


def open_shape(given: Description) -> InputError:
    letters = sorted(map(str, letters_in(tuple(given.sizes.values()))))
    return InputError(
        f"its formulas depend on the proportions of {listed(letters)}, which are left open; write "
        "the dimensions as multiples of one symbol, or give them values with --set"
    )


def _samples(given: Description) -> Iterator[Point]:
    """Usual proportions first, then others near them, and at last over eight decades."""
    random, letters = Random(0), sorted(given.symbols, key=str)
    usual = {letter: Rational(random.randrange(400, 1000), 10) for letter in letters}
    sizes = {key: size for key, size in given.sizes.items() if key in _USUAL}
    hundredth = next((v / _USUAL[k] for k, v in sizes.items() if v and v.is_Rational), 1)
    for key, size in reversed(sizes.items()):
        factor, letter = size.as_coeff_Mul()
        if letter.is_Symbol and factor > 0:
            usual[letter] = _USUAL[key] * hundredth / factor
    usual |= {letter: Rational(1, 997) for letter in letters if letter.name == "s"}
    yield usual
    for k in range(_SAMPLES):
        decades = 0.3 if k < _SAMPLES / 3 else 4
        factors = (Rational(f"{10 ** random.uniform(-decades, decades):.5e}") for _ in letters)
        yield {x: usual[x] * factor for x, factor in zip(letters, factors, strict=True)}


def _holds(conditions: Sequence[Expr], point: Point) -> bool:
    values = (condition.xreplace(point) for condition in conditions)
    return all(value.is_real and sign_of(value) >= 0 for value in values)
