"""Typed values to SymPy expressions. A value is data: nothing here runs it as code."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from math import ceil, comb, prod

import sympy

from symlimit.algebra.tokens import Token, tokens
from symlimit.errors import InputError

DEEPEST = 50
HIGHEST_POWER = 64
MOST_DIGITS = 100
MOST_TERMS = 200
FUNCTIONS = {"sqrt": sympy.sqrt, "sin": sympy.sin, "cos": sympy.cos, "tan": sympy.tan}
_END = Token("end", "")
# Read as a symbol times a bracket, these would be misread in silence.
_OTHER_FUNCTION = re.compile(
    "abs|a(rc)?(sin|cos|tan)|(sin|cos|tan)[dh]|cbrt|cot|csc|sec|deg|rad|"
    "exp|ln|log|max|min|pow|root|sqr"
)


def symbol(name: str) -> sympy.Symbol:
    return sympy.Symbol(name, positive=True)


@lru_cache(maxsize=4096)
def parse(text: str) -> sympy.Expr:
    try:
        return _Parser(tokens(text)).whole()
    except InputError as error:
        shown = text if len(text) <= 60 else text[:57] + "..."
        raise InputError(f'cannot read "{shown}": {error}') from None


def _number(text: str) -> sympy.Rational:
    digits, _, exponent = text.lower().partition("e")
    if len(digits) + abs(int(exponent or 0)) > MOST_DIGITS:
        raise InputError(f"a number may have at most {MOST_DIGITS} digits")
    exact = Fraction(text)
    return sympy.Rational(exact.numerator, exact.denominator)


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    if not exponent.is_Rational:
        raise InputError("an exponent must be a whole number or a fraction")
    inner = max((abs(p.exp) for p in base.atoms(sympy.Pow)), default=1)
    digits = max((len(str(max(abs(r.p), r.q))) for r in base.atoms(sympy.Rational)), default=1)
    if max(abs(exponent) * inner, exponent.q) > HIGHEST_POWER:
        raise InputError(f"an exponent may be at most {HIGHEST_POWER}")
    if digits * abs(exponent) > 2 * MOST_DIGITS:
        raise InputError(f"a number may have at most {MOST_DIGITS} digits")
    if base.is_zero and exponent.is_negative:
        raise InputError("it divides by zero")
    if base.is_negative and not exponent.is_Integer:
        raise InputError("it takes the root of a negative number")
    return base**exponent


def _checked(value: sympy.Expr) -> sympy.Expr:
    """Refuses a value that is short to write, but too large to work with."""
    if value.is_Atom:
        return value
    if _expanded_terms(value) > MOST_TERMS:
        raise InputError(f"multiplied out, a value may have at most {MOST_TERMS} terms")
    return value


def _expanded_terms(value: sympy.Expr) -> int:
    counts = [_expanded_terms(part) for part in value.args]
    if value.is_Pow:
        return comb(counts[0] + ceil(abs(value.exp)) - 1, counts[0] - 1)
    return min(sum(counts) if value.is_Add else prod(counts), MOST_TERMS + 1)


class _Parser:
    """Recursive descent. Juxtaposition binds tighter than `/`: 16M_p/3L is 16M_p/(3L)."""

    def __init__(self, words: list[Token]) -> None:
        self.words, self.at, self.depth = [*words, _END], 0, 0

    @property
    def next(self) -> Token:
        return self.words[self.at]

    def take(self, *signs: str) -> str:
        """The next sign, consumed, if it is one of `signs`."""
        if self.next.kind != "sign" or self.next.text not in signs:
            return ""
        self.at += 1
        return self.words[self.at - 1].text

    def whole(self) -> sympy.Expr:
        value = self.sum()
        if self.next is not _END:
            raise InputError(f'"{self.next.text}" is out of place')
        return _checked(value)

    def sum(self) -> sympy.Expr:
        total = self.product()
        while operator := self.take("+", "-"):
            total = total + self.product() if operator == "+" else total - self.product()
        return total

    def product(self) -> sympy.Expr:
        factors = self.juxtaposed()
        total = sympy.Mul(*factors)
        while operator := self.take("*", "/"):
            plain, factors = total.is_Rational, self.juxtaposed()
            if operator == "/" and plain and factors[0].is_Rational and len(factors) > 1:
                top, bottom, rest = total, factors[0], sympy.Mul(*factors[1:])
                raise InputError(
                    f"it could mean ({top}/{bottom})*{rest} or {top}/({bottom}*{rest}); "
                    "write one of those"
                )
            value = sympy.Mul(*factors)
            total *= value if operator == "*" else _power(value, sympy.S.NegativeOne)
        return total

    def juxtaposed(self) -> list[sympy.Expr]:
        factors = [self.signed()]
        while self.next.kind == "name" or self.next.text in ("(", "√"):
            factors.append(self.signed())
        return factors

    def signed(self) -> sympy.Expr:
        self.depth += 1
        if self.depth > DEEPEST:
            raise InputError(f"it is nested more than {DEEPEST} deep")
        if operator := self.take("+", "-"):
            value = self.signed() if operator == "+" else -self.signed()
        else:
            value = self.atom()
            if self.take("^"):
                value = _power(value, self.signed())
        self.depth -= 1
        return value

    def atom(self) -> sympy.Expr:
        word = self.next
        if word is _END:
            raise InputError("it ends too soon" if self.at else "it is empty")
        self.at += 1
        if word.kind == "number":
            return _number(word.text)
        if word.kind == "name":
            return self.named(word.text)
        if word.text == "√" and self.next.text != "√":
            return _power(self.atom(), sympy.S.Half)
        if word.text != "(":
            raise InputError(f'"{word.text}" is out of place')
        value = self.sum()
        if not self.take(")"):
            raise InputError("a bracket is not closed")
        return value

    def named(self, name: str) -> sympy.Expr:
        called = self.next.text == "("
        function = name.lower() if called else name
        if function in FUNCTIONS:
            if not called:
                raise InputError(f"{name} needs brackets, as in {name}(2)")
            return self.applied(function, self.atom())
        if called and _OTHER_FUNCTION.fullmatch(function):
            raise InputError(f"{name} is not a function here; there are sqrt, sin, cos and tan")
        return sympy.pi if name == "pi" else symbol(name)

    def applied(self, function: str, argument: sympy.Expr) -> sympy.Expr:
        if function == "sqrt":
            return _power(argument, sympy.S.Half)
        value = FUNCTIONS[function](argument)
        if value is sympy.zoo:
            raise InputError(f"{function}({argument}) is infinite")
        return value
