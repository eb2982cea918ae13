"""A lecturer's own words. They are text, but for values in braces: {2L} and {M_p=}."""

from __future__ import annotations

import re

from flint import fmpq
from sympy import Expr

from symlimit.algebra.parse import parse
from symlimit.document.formula import Formula, equal
from symlimit.document.tree import Inline, Paragraph, Text
from symlimit.errors import InputError, place, unknown
from symlimit.explain.context import Context
from symlimit.explain.numerals import from_sympy
from symlimit.model.values import Reader

_BRACES = re.compile(r"(\{\{|\}\}|\{[^{}]*\}|[{}])")


def own_paragraphs(context: Context, text: str) -> list[Paragraph]:
    return [Paragraph(own_text(context, part)) for part in re.split(r"\n\s*\n", text)]


def own_text(context: Context, text: str) -> Text:
    pieces: list[Inline] = []
    with place("text"):
        for k, piece in enumerate(_BRACES.split(" ".join(text.split()))):
            if k % 2 == 0 or piece in ("{{", "}}"):
                pieces.append(piece[0] if k % 2 else piece)
            elif len(piece) == 1:
                raise InputError(f"a {piece} stands alone; write {piece * 2} to print one")
            else:
                with place(piece):
                    pieces.append(filled(context, piece[1:-1].strip()))
    return pieces


def filled(context: Context, typed: str) -> Formula:
    if typed.endswith("="):
        return equal(shown(context, parse(typed[:-1])), filled(context, typed[:-1]))
    problem = context.structure.problem
    value = (read := Reader(problem.settings, problem.units))(typed)
    known = {*problem.names, *problem.settings, problem.sized} - {""}
    for name in sorted(read.names - known):
        raise unknown("symbol", name, sorted(known))
    return shown(context, value)


def shown(context: Context, value: Expr) -> Formula:
    if value.is_Rational:
        return context.write.exact(fmpq(value.p, value.q))
    return context.write.notation.own(value.name) if value.is_Symbol else from_sympy(value)
