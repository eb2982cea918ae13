"""Formulas on one line, with slashes: for the terminal, for figures, and to estimate widths."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from symlimit.algebra.tokens import GREEK
from symlimit.document.formula import (
    Call,
    Chain,
    Derivative,
    Formula,
    Frac,
    Measured,
    Neg,
    Num,
    Power,
    Product,
    Sum,
    Sym,
    is_atom,
    needs_brackets,
)


class Run(NamedTuple):
    text: str
    italic: bool = False
    level: int = 0  # -1 for a subscript, 1 for a superscript


GAP = Run("")  # between factors that stand side by side


def lettering(symbol: Sym) -> tuple[str, str]:
    """The base and subscript as typeset: P1 reads as P₁, and Mp as M_p."""
    base, sub = symbol.base, symbol.sub
    if not sub and (found := re.fullmatch(r"(M)((?:pl|[puy])\d*)|([A-Za-z]+?)(\d+)", base)):
        base, sub = found[1] or found[3], found[2] or found[4]
    return base, sub


def _greek(name: str) -> str:
    stem = name.rstrip("'")
    return GREEK.get(stem, stem) + "′" * (len(name) - len(stem))


def runs(formula: Formula, as_typed: bool = False) -> Iterator[Run]:
    def inner(part: Formula, bracketed: bool = False) -> Iterable[Run]:
        return (Run("("), *runs(part, as_typed), Run(")")) if bracketed else runs(part, as_typed)

    match formula:
        case Num(digits, _, exponent):
            yield Run(digits)
            yield from (
                (Run("×10"), Run(str(exponent).replace("-", "−"), level=1)) if exponent else ()
            )
        case Sym():
            base, sub = (formula.base, formula.sub) if as_typed else lettering(formula)
            yield Run(_greek(base), italic=True)
            if sub:
                upright = formula.upright_sub or sub.isdigit()
                yield Run(sub if formula.upright_sub else _greek(sub), not upright, -1)
        case Neg(part):
            yield from (Run("−"), *inner(part, needs_brackets(part)))
        case Sum(terms):
            yield from inner(terms[0])
            for term in terms[1:]:
                part = term.inner if isinstance(term, Neg) else term
                yield from (
                    Run(" + " if part is term else " − "),
                    *inner(part, needs_brackets(part)),
                )
        case Product(factors, dotted):
            for k, factor in enumerate(factors):
                slashed = _ends_in_slash(factor) and k < len(factors) - 1
                yield from (Run("·") if dotted else GAP,) if k else ()
                yield from inner(factor, needs_brackets(factor) or slashed)
        case Frac(top, bottom):
            yield from inner(top, needs_brackets(top) or _ends_in_slash(top))
            yield from (
                Run("/"),
                *inner(bottom, not (is_atom(bottom) or isinstance(bottom, Power))),
            )
        case Power(base, exponent):
            yield from inner(base, not is_atom(base))
            yield Run("".join(run.text for run in inner(exponent)), level=1)
        case Call("abs", argument):
            yield from (Run("|"), *inner(argument), Run("|"))
        case Call("sqrt", argument):
            yield from (Run("√"), *inner(argument, not is_atom(argument)))
        case Call(function, argument):
            yield from (Run(function), *inner(argument, True))
        case Derivative(of, by, partial):
            d = Run("∂" if partial else "d", italic=True)
            yield from (d, *inner(of), Run("/"), d, *inner(by))
        case Measured(part, unit):
            yield from (*inner(part, isinstance(part, Sum)), Run(f" {unit}"))
        case Chain(sides, relations):
            yield from inner(sides[0])
            for relation, side in zip(relations, sides[1:], strict=True):
                yield from (Run(f" {relation} "), *inner(side))


def _ends_in_slash(formula: Formula) -> bool:
    return (
        _ends_in_slash(formula.factors[-1])
        if isinstance(formula, Product)
        else isinstance(formula, Frac)
    )


# Widths in em, a little on the generous side of Computer Modern and Times.
_WIDTHS = {
    **dict.fromkeys("0123456789/aoθ", 0.51),
    **dict.fromkeys(" .,:;|'′!ijl", 0.32),
    **dict.fromkeys("()[]ftrI-", 0.42),
    **dict.fromkeys("cesz", 0.47),
    **dict.fromkeys("+−=≈<≤>≥×√wm&%#@·", 0.8),
    **dict.fromkeys("MW", 1.05),
}


def _em(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if ord(character) > 0x3FF and unicodedata.category(character)[0] in "LS":
        return 4.6  # TeX prints its code point
    return 0.8 if character.isupper() else 0.58


def ems(line: Iterable[Run]) -> float:
    return sum(sum(map(_em, run.text)) * (0.78 if run.level else 1) + 0.03 for run in line)
