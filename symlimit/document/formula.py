"""Formulas exactly as they are to be printed. Nothing here simplifies: θ + 2θ + θ stays so."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeAlias


@dataclass(frozen=True)
class Num:
    """Digits with no sign, times 10^`exponent`. If not `exact`, they have been rounded."""

    digits: str
    exact: bool = True
    exponent: int = 0


@dataclass(frozen=True)
class Sym:
    """A letter, or a Greek one spelt out. `value` is what it stands for where it is printed."""

    base: str
    sub: str = ""
    value: Formula | None = field(default=None, compare=False)
    upright_sub: bool = False


@dataclass(frozen=True)
class Neg:
    inner: Formula


@dataclass(frozen=True)
class Sum:
    terms: tuple[Formula, ...]


@dataclass(frozen=True)
class Product:
    factors: tuple[Formula, ...]
    dotted: bool = False


@dataclass(frozen=True)
class Frac:
    top: Formula
    bottom: Formula


@dataclass(frozen=True)
class Power:
    base: Formula
    exponent: Formula


@dataclass(frozen=True)
class Call:
    """sqrt, abs, sin, cos or tan of something."""

    function: str
    argument: Formula


@dataclass(frozen=True)
class Derivative:
    of: Formula
    by: Sym
    partial: bool = False


@dataclass(frozen=True)
class Measured:
    """A number with its unit after it."""

    inner: Formula
    unit: str


@dataclass(frozen=True)
class Chain:
    """Formulas joined by =, ≈, <, ≤, > or ≥."""

    sides: tuple[Formula, ...]
    relations: tuple[str, ...]


Formula: TypeAlias = (
    Num | Sym | Neg | Sum | Product | Frac | Power | Call | Derivative | Measured | Chain
)
NOUGHT, UNITY = Num("0"), Num("1")


def children(formula: Formula) -> tuple[Formula, ...]:
    match formula:
        case Neg(inner) | Measured(inner) | Call(_, inner) | Power(inner):
            return (inner,)
        case Sum(parts) | Product(parts) | Chain(parts):
            return parts
        case Frac(first, second) | Derivative(first, second):
            return first, second
    return ()


def walk(formula: Formula) -> Iterator[Formula]:
    yield formula
    for child in children(formula):
        yield from walk(child)


def rebound(formula: Formula, symbol: Sym) -> Formula:
    """The formula with that symbol, wherever it occurs, standing for what `symbol` does."""

    def changed(part: object) -> object:
        if isinstance(part, tuple):
            return tuple(map(changed, part))
        return rebound(part, symbol) if isinstance(part, Formula) else part

    if formula == symbol:
        return symbol
    parts: dict[str, Any] = {f.name: changed(getattr(formula, f.name)) for f in fields(formula)}
    return replace(formula, **parts)


def is_rounded(formula: Formula) -> bool:
    return any(isinstance(part, Num) and not part.exact for part in walk(formula))


def integer(n: int) -> Formula:
    return Num(str(n)) if n >= 0 else Neg(Num(str(-n)))


def negated(formula: Formula) -> Formula:
    if isinstance(formula, Neg):
        return formula.inner
    return formula if formula == NOUGHT else Neg(formula)


def added(terms: Iterable[Formula]) -> Formula:
    flat = tuple(t for term in terms for t in (term.terms if isinstance(term, Sum) else (term,)))
    return Sum(flat) if len(flat) > 1 else flat[0] if flat else NOUGHT


def multiplied(factors: Iterable[Formula], dotted: bool = False) -> Formula:
    """The product, without factors of 1 and with any minus sign in front."""
    given = list(factors)
    negative = sum(isinstance(factor, Neg) for factor in given) % 2
    plain = (factor.inner if isinstance(factor, Neg) else factor for factor in given)
    kept = [factor for factor in plain if factor != UNITY]
    # Side by side, 2 and 3θ would read as 23θ.
    dotted |= any(_starts_with_number(factor) for factor in kept[1:])
    flat = [
        part
        for factor in kept
        for part in (
            factor.factors if isinstance(factor, Product) and factor.dotted == dotted else (factor,)
        )
    ]
    product = Product(tuple(flat), dotted) if len(flat) > 1 else flat[0] if flat else UNITY
    return Neg(product) if negative else product


def _starts_with_number(formula: Formula) -> bool:
    if isinstance(formula, Product | Frac | Power):
        return _starts_with_number(children(formula)[0])
    return isinstance(formula, Num)


def divided(top: Formula, bottom: Formula) -> Formula:
    if isinstance(top, Neg):
        return Neg(divided(top.inner, bottom))
    return top if bottom == UNITY else Frac(top, bottom)


def equal(*sides: Formula) -> Chain:
    """a = b = c, without repeats, and with ≈ beside anything rounded."""
    kept = [side for k, side in enumerate(sides) if not k or side != sides[k - 1]]
    rounded = list(map(is_rounded, kept))
    relations = ("≈" if rounded[k] or rounded[k + 1] else "=" for k in range(len(kept) - 1))
    return Chain(tuple(kept), tuple(relations))


def ordered(*sides: Formula, relation: str = "<") -> Chain:
    return Chain(sides, (relation,) * (len(sides) - 1))


def needs_brackets(factor: Formula) -> bool:
    return isinstance(factor, Sum | Neg)


def is_atom(formula: Formula) -> bool:
    return isinstance(formula, Sym) or (isinstance(formula, Num) and not formula.exponent)
