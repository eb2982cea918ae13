"""A typed formula, printed as it was understood."""

from __future__ import annotations

from decimal import Decimal

import sympy

from symlimit.checking.typed import Typed
from symlimit.checking.vocabulary import THETA
from symlimit.document.formula import Call, Formula, Num, Power, added, divided, integer, multiplied
from symlimit.explain.numerals import from_sympy
from symlimit.explain.writer import Writer


def as_read(write: Writer, typed: Typed) -> Formula:
    structure = write.structure

    def rank(factor: sympy.Expr) -> tuple[int, str]:
        """Numbers, brackets, the unknown, the other symbols, lengths, and θ last."""
        base = factor.as_base_exp()[0]
        places = (
            factor.is_Rational,
            base in typed.numerals or factor.is_number,
            not (base.is_Symbol or base.has(THETA)),
            str(base) == structure.problem.find,
            base.is_Symbol and base != THETA and not structure.scale.length.has(base),
            not base.has(THETA),
            True,
        )
        return places.index(True), str(base)

    def printed(value: sympy.Expr) -> Formula:
        if value in typed.numerals:
            return _as_typed(Decimal(typed.numerals[value].text))
        if value.is_Symbol:
            return write.notation.theta if value == THETA else write.notation.own(value.name)
        if value.is_Add:
            terms = sorted(
                value.args, key=lambda t: (t.could_extract_minus_sign(), _first(typed, t))
            )
            return added(map(printed, terms))
        if value.is_Mul or (value.is_Pow and value.exp < 0):
            top, bottom = (sorted(sympy.Mul.make_args(x), key=rank) for x in sympy.fraction(value))
            return divided(multiplied(map(printed, top)), multiplied(map(printed, bottom)))
        if value.is_Pow:
            base = printed(value.base)
            return Call("sqrt", base) if 2 * value.exp == 1 else Power(base, from_sympy(value.exp))
        if value.is_Function:
            return Call(type(value).__name__.lower(), printed(value.args[0]))
        return integer(int(value)) if value.is_Integer else from_sympy(value)

    return printed(typed.formula)


def _as_typed(number: Decimal) -> Formula:
    if -5 < number.adjusted() < 9:
        return Num(f"{number:f}")
    digits, _, exponent = f"{number:e}".partition("e")
    return Num(digits, exponent=int(exponent))


def _first(typed: Typed, term: sympy.Expr) -> str:
    """Terms with decimals keep the order in which they were typed."""
    return min((str(s) for s in term.free_symbols if s in typed.numerals), default="~")
