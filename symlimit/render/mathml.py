"""Formulas as MathML, which browsers show with no script and no font to fetch."""

from __future__ import annotations

from collections.abc import Iterable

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
    walk,
)
from symlimit.document.linear import lettering
from symlimit.render.svg import xml_text
from symlimit.render.tex_math import width

# MathML does not wrap, so a formula is cut into elements this narrow, between which lines break.
_PHONE_EMS = 15


def to_mathml(formula: Formula, display: bool = False) -> str:
    style = ' displaystyle="true"' * display
    return "<wbr>".join(f"<math{style}>{part}</math>" for part in _parts(formula))


def _parts(formula: Formula, lead: str = "") -> list[str]:
    if width(formula) <= _PHONE_EMS and not isinstance(formula, Chain):
        return [lead + _row(formula)]
    match formula:
        case Chain(sides, relations):
            leads = (lead, *map(_infix, relations))
            return [
                p for side, first in zip(sides, leads, strict=True) for p in _parts(side, first)
            ]
        case Sum(terms):
            parts = _parts(terms[0], lead)
            for term in terms[1:]:
                inner = term.inner if isinstance(term, Neg) else term
                parts += _opened(
                    inner, _infix("+" if inner is term else "−"), needs_brackets(inner)
                )
            return parts
        case Product(factors, dotted):
            leads = (lead, *[_infix("·") if dotted else ""] * (len(factors) - 1))
            pairs = zip(factors, leads, strict=True)
            return [p for f, first in pairs for p in _opened(f, first, needs_brackets(f))]
        case Power(Sum() as base, exponent):
            *parts, last = _parts(base, lead + _fence("("))
            return [*parts, f"{last}<msup>{_fence(')')}{_row(exponent)}</msup>"]
    return [lead + _row(formula)]


def _opened(formula: Formula, lead: str, bracketed: bool) -> list[str]:
    if not bracketed or width(formula) <= _PHONE_EMS:
        return [lead + _bracketed(formula)] if bracketed else _parts(formula, lead)
    *parts, last = _parts(formula, lead + _fence("("))
    return [*parts, last + _fence(")")]


def _infix(sign: str) -> str:
    return f'<mo form="infix">{xml_text(sign)}</mo>'


def _fence(sign: str) -> str:
    return f'<mo stretchy="false">{sign}</mo>'


def _joined(parts: Iterable[str]) -> str:
    return f"<mrow>{''.join(parts)}</mrow>"


def _bracketed(formula: Formula, needed: bool = True) -> str:
    if not needed:
        return _row(formula)
    tall = any(isinstance(part, Frac) for part in walk(formula))
    left, right = (f"<mo>{sign}</mo>" if tall else _fence(sign) for sign in "()")
    return _joined((left, _row(formula), right))


def _letter(name: str) -> str:
    stem = name.rstrip("'")
    letter = xml_text(GREEK.get(stem, stem))
    return f'<mi mathvariant="normal"><i>{letter}</i>{"′" * (len(name) - len(stem))}</mi>'


def _row(formula: Formula) -> str:
    match formula:
        case Num(digits, _, exponent):
            power = f"<mo>×</mo><msup><mn>10</mn><mn>{exponent}</mn></msup>" * bool(exponent)
            return _joined((f"<mn>{digits}</mn>", power.replace("-", "−")))
        case Sym():
            base, sub = lettering(formula)
            upright = formula.upright_sub or sub.isdigit()
            index = f"<mtext>{xml_text(sub)}</mtext>" if upright else _letter(sub)
            return f"<msub>{_letter(base)}{index}</msub>" if sub else _letter(base)
        case Neg(inner):
            return _joined(("<mo>−</mo>", _bracketed(inner, needs_brackets(inner))))
        case Sum(terms):
            signed = ((t.inner, "−") if isinstance(t, Neg) else (t, "+") for t in terms[1:])
            later = (_infix(sign) + _bracketed(t, needs_brackets(t)) for t, sign in signed)
            return _joined((_row(terms[0]), *later))
        case Product(factors, dotted):
            gap = _infix("·") if dotted else '<mspace width="0.08em"></mspace>'
            return _joined([gap.join(_bracketed(f, needs_brackets(f)) for f in factors)])
        case Frac(top, bottom):
            return f"<mfrac>{_row(top)}{_row(bottom)}</mfrac>"
        case Derivative(of, by, partial):
            d = _letter("∂" if partial else "d")
            return f"<mfrac>{_joined((d, _row(of)))}{_joined((d, _row(by)))}</mfrac>"
        case Power(base, exponent):
            return f"<msup>{_bracketed(base, not is_atom(base))}{_row(exponent)}</msup>"
        case Call("sqrt", argument):
            return f"<msqrt>{_row(argument)}</msqrt>"
        case Call("abs", argument):
            return _joined(("<mtext>|</mtext>", _row(argument), "<mtext>|</mtext>"))
        case Call(function, argument):
            return _joined((f"<mi>{function}</mi>", _bracketed(argument)))
        case Measured(inner, unit):
            text = f"<mtext>\u00a0{xml_text(unit)}</mtext>"
            return _joined((_bracketed(inner, isinstance(inner, Sum)), text))
    return _joined(_parts(formula))
