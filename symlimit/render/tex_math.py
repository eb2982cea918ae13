"""Formulas as LaTeX mathematics, in pieces between which a long line may break."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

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
    children,
    is_atom,
    needs_brackets,
    walk,
)
from symlimit.document.linear import Run, ems, lettering, runs
from symlimit.document.tree import Equation

_RELATIONS = {"=": "=", "≈": r"\approx", "<": "<", ">": ">", "≤": r"\le", "≥": r"\ge"}
IMPLIES, RELATION, TERM, INNER, NEVER = range(5)


@dataclass(frozen=True)
class Piece:
    tex: str
    ems: float
    breaks: int = NEVER  # how readily a line breaks before it


def width(formula: Formula) -> float:
    """An estimate in em, as displayed."""
    match formula:
        case Frac(top, bottom) | Derivative(top, bottom):
            return max(width(top), width(bottom)) + 0.5 + 0.6 * isinstance(formula, Derivative)
        case Sum(parts) | Chain(parts):
            return sum(map(width, parts)) + 1.35 * (len(parts) - 1)
        case Product(parts, dotted):
            gaps = (0.75 if dotted else 0.1) * (len(parts) - 1)
            return sum(width(part) + 1.2 * needs_brackets(part) for part in parts) + gaps
        case Neg() | Power() | Call():
            return width(children(formula)[0]) + (0.8 if is_atom(children(formula)[0]) else 2)
        case Measured(inner, unit):
            return width(inner) + ems([Run(unit)]) + 1.2
    return ems(runs(formula))


class Math:
    """`text` escapes users' words for the format at hand. With `slash`, fractions lie flat."""

    def __init__(self, text: Callable[[str], str], slash: bool = False) -> None:
        self.text, self.slash = text, slash

    def __call__(self, formula: Formula) -> str:
        return "".join(piece.tex for piece in self.pieces(formula))

    def pieces(self, formula: Formula, level: int = TERM) -> Iterator[Piece]:
        match formula:
            case Chain(sides, relations):
                yield from self.pieces(sides[0])
                for relation, side in zip(relations, sides[1:], strict=True):
                    yield Piece(f" {_RELATIONS[relation]} ", 1.4, RELATION)
                    yield from self.pieces(side)
            case Sum(terms):
                yield from self.pieces(terms[0], INNER)
                for term in terms[1:]:
                    part = term.inner if isinstance(term, Neg) else term
                    yield Piece(" + " if part is term else " - ", 1.3, level)
                    yield from self._factor(part, needs_brackets(part))
            case Neg(inner):
                yield from (Piece("-", 0.8), *self._factor(inner, needs_brackets(inner)))
            case Product(factors, dotted):
                for k, factor in enumerate(factors):
                    if k:
                        yield _between(factors[k - 1], factor, dotted)
                    flat = self.slash and k < len(factors) - 1 and _has_fraction(factor)
                    yield from self._factor(factor, needs_brackets(factor) or flat)
            case Power(base, exponent):
                yield from self._factor(base, not is_atom(base))
                yield Piece(f"^{{{Math(self.text, slash=True)(exponent)}}}", 0.5)
            case Measured(inner, unit):
                yield from self._factor(inner, isinstance(inner, Sum))
                yield Piece(rf"\ \text{{{self.text(unit)}}}", ems([Run(unit)]) + 0.4)
            case _:
                yield Piece(self._unbroken(formula), width(formula))

    def _factor(self, formula: Formula, bracketed: bool) -> Iterator[Piece]:
        if not bracketed:
            return self.pieces(formula, INNER)
        tall = not self.slash and _has_fraction(formula)
        left, right = (r"\Bigl(", r"\Bigr)") if tall else ("(", ")")
        return iter((Piece(left, 0.6), *self.pieces(formula, INNER), Piece(right, 0.6)))

    def _closed(self, formula: Formula, bracketed: bool) -> str:
        return "".join(piece.tex for piece in self._factor(formula, bracketed))

    def _unbroken(self, formula: Formula) -> str:
        match formula:
            case Num(digits, _, exponent):
                return rf"{digits} \times 10^{{{exponent}}}" if exponent else digits
            case Sym():
                return self._symbol(formula)
            case Frac(top, bottom) if self.slash:
                simple = is_atom(bottom) or isinstance(bottom, Power)
                return (
                    f"{self._closed(top, needs_brackets(top))}/{self._closed(bottom, not simple)}"
                )
            case Frac(top, bottom):
                return rf"\frac{{{self(top)}}}{{{self(bottom)}}}"
            case Derivative(of, by, partial):
                rise, run = ((r"\partial " if partial else "d") + self(f) for f in (of, by))
                return f"{rise}/{run}" if self.slash else rf"\frac{{{rise}}}{{{run}}}"
            case Call("sqrt", argument):
                return rf"\sqrt{{{self(argument)}}}"
            case Call("abs", argument):
                return rf"\lvert {self(argument)}\rvert "
            case Call(function, argument):
                return f"\\{function}({Math(self.text, slash=True)(argument)})"
        raise TypeError(formula)

    def _symbol(self, symbol: Sym) -> str:
        base, sub = lettering(symbol)
        stem = base.rstrip("'")
        tex = self._letters(stem) + base[len(stem) :]
        if not sub:
            return tex
        if symbol.upright_sub and not sub.isdigit():
            plain = sub.isascii() and sub.isalnum()
            return tex + (
                rf"_{{\mathrm{{{sub}}}}}" if plain else rf"_{{\text{{{self.text(sub)}}}}}"
            )
        inner = self._letters(sub)
        return f"{tex}_{inner}" if len(inner) == 1 else f"{tex}_{{{inner}}}"

    def _letters(self, name: str) -> str:
        if name in GREEK:
            return f"\\{name}"
        if name.isascii() and name.isalnum():
            return name if len(name) == 1 or name.isdigit() else rf"\mathit{{{name}}}"
        return rf"\text{{{self.text(name)}}}"

    def equation(self, equation: Equation) -> list[Piece]:
        pieces = []
        if equation.remark:
            remark = rf"\text{{{self.text(equation.remark)}:}}\quad "
            pieces.append(Piece(remark, 0.9 * ems([Run(equation.remark)]) + 1.5))
        for k, step in enumerate(equation.steps):
            pieces += [Piece(r" \quad\Rightarrow\quad ", 3.6, IMPLIES)] if k else []
            first, *rest = self.pieces(step)
            pieces += [replace(first, breaks=INNER) if pieces and not k else first, *rest]
        return pieces


def _has_fraction(formula: Formula) -> bool:
    return any(isinstance(part, Frac) for part in walk(formula))


def _between(first: Formula, second: Formula, dotted: bool) -> Piece:
    if dotted:
        return Piece(r" \cdot ", 0.75, INNER)
    if isinstance(first, Frac | Call) or isinstance(second, Frac):
        return Piece(r"\,", 0.2)
    return Piece("" if isinstance(first, Num | Sum) or isinstance(second, Sum) else " ", 0.1)


def broken(pieces: Sequence[Piece], room: float, level: int = IMPLIES) -> list[list[Piece]]:
    """Lines no wider than `room`, broken at the most natural places that will do."""
    if level == NEVER or sum(piece.ems for piece in pieces) <= room:
        return [list(pieces)]
    groups: list[list[Piece]] = []
    for piece in pieces:
        if not groups or piece.breaks == level:
            groups.append([])
        groups[-1].append(piece)
    lines: list[list[Piece]] = [[]]
    for group in groups:
        used = sum(piece.ems for piece in lines[-1])
        if used + sum(piece.ems for piece in group) <= room:
            lines[-1] += group
        elif used < 6:  # a lone left-hand side keeps the start of what follows it
            lines += broken(lines.pop() + group, room, level + 1)
        else:
            lines += broken(group, room, level + 1)
    return lines


def lines_of(pieces: Sequence[Piece], room: float) -> list[str]:
    lines = ("".join(piece.tex for piece in line) for line in broken(pieces, room))
    return [line.strip().removeprefix(r"\quad") for line in lines]


def displayed(math: Math, equation: Equation, room: float) -> str:
    """The contents of a display, as an `aligned` block if it takes several lines."""
    first, *rest = lines_of(math.equation(equation), room)
    if rest:
        rows = " \\\\\n".join([f"  &{first}", *(rf"  &\qquad {{}}{line}" for line in rest)])
        first = f"\\begin{{aligned}}\n{rows}\n\\end{{aligned}}"
    return rf"\boxed{{{first}}}" if equation.boxed else first
