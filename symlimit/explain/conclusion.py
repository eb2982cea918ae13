"""The answer, in the best form that it has."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR
from math import floor, log10

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.number import generators, variable
from symlimit.algebra.poly import Real
from symlimit.algebra.terms import size, terms
from symlimit.collapse.answer import Answer
from symlimit.document.formula import (
    NOUGHT,
    Call,
    Formula,
    Frac,
    Num,
    Sym,
    divided,
    equal,
    integer,
    multiplied,
    ordered,
    walk,
)
from symlimit.document.linear import ems, runs
from symlimit.document.tree import Block, Equation, Text, say
from symlimit.explain.context import Solved
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.numerals import from_sympy, raised, rounded
from symlimit.explain.writer import Writer

_WIDEST_EMS = 26  # of anything that cannot be broken across lines
_MOST_TERMS = 40


def conclusion(solved: Solved, answer: Answer) -> Iterator[Block]:
    write, p = solved.write.assuming(solved.collapse.p), solved.collapse.p
    decimal = write.measured(write.approximate(p, UNKNOWN, extra=1), UNKNOWN)
    if not solved.collapse.proof.is_exact:
        yield from _enclosure(solved, write, answer)
        yield Equation([equal(write.unknown, decimal)], boxed=True)
        return
    kind = "least that will do" if solved.structure.design else "collapse load"
    subject = (
        "This value is both a lower and an upper bound"
        if solved.structure.design
        else "The load is both an upper and a lower bound"
    )
    theorem = f"{subject}, so by the uniqueness theorem it is the {kind}"
    if write.numerals.is_short(p):
        yield say(f"{theorem}:")
        yield Equation([write.result(write.unknown, p, UNKNOWN, extra=1)], boxed=True)
        return
    closed, definitions = closed_form(write, answer)
    if closed is not None and write.numerals.prefers_decimals and _is_unwieldy(closed, definitions):
        exactly: Text = ["Its closed form is too long to be of use"]
        if type(p) is fmpq:
            exactly = ["It is exactly ", write.measured(closed, UNKNOWN)]
        yield say(f"{theorem}. ", *exactly, ":")
        yield Equation([equal(write.unknown, decimal)], boxed=True)
        return
    if closed is not None:
        yield say(f"{theorem}. With" if definitions else f"{theorem}:")
        yield from (Equation([definition]) for definition in definitions)
        yield from [say("it is")] if definitions else []
        yield Equation([equal(write.unknown, write.measured(closed, UNKNOWN), decimal)], boxed=True)
        return
    yield from _without_formula(write, answer, theorem)
    yield Equation([equal(write.unknown, decimal)], boxed=True)


def _is_unwieldy(closed: Formula, definitions: list[Formula]) -> bool:
    """Of no use to someone whose problem is in decimals."""
    digits = max(len(part.digits) for part in (NOUGHT, *walk(closed)) if isinstance(part, Num))
    return bool(definitions) or digits > 7 or ems(runs(closed)) > _WIDEST_EMS


def fits(formula: Formula) -> bool:
    """Whether no fraction or root in it is too wide for a line."""
    wholes = (part for part in walk(formula) if isinstance(part, Frac | Call | Num))
    return all(ems(runs(whole)) <= _WIDEST_EMS + 8 * isinstance(whole, Frac) for whole in wholes)


def _spread_out(write: Writer, x: Real) -> Formula:
    """x exactly, with a long numerator beside its fraction and not on top of it."""
    whole = write.numerals.factored(x)
    top, bottom = integer(int(whole.coefficient.p)), integer(int(whole.coefficient.q))
    stacked = divided(multiplied([top, *whole.tops]), multiplied([bottom, *whole.bottoms]))
    beside = multiplied([divided(top, multiplied([bottom, *whole.bottoms])), *whole.tops])
    return stacked if fits(stacked) else beside


def closed_form(write: Writer, answer: Answer) -> tuple[Formula | None, list[Formula]]:
    """The exact value, and the definitions of the long radicands that it names."""
    base, exponent = answer.power
    definitions: list[Formula] = []
    if answer.closed is None or size(base) > _MOST_TERMS:
        return None, []
    if answer.polynomial:
        whole = write.times(from_sympy(answer.closed), UNKNOWN)
    elif type(base) is fmpq:
        whole = write.exact(base, UNKNOWN)
    else:
        write, definitions = _named_radicands(write, base)
        whole = write.times(raised(_spread_out(write, base), exponent), UNKNOWN)
    return (whole, definitions) if all(map(fits, (whole, *definitions))) else (None, [])


def _named_radicands(write: Writer, x: Real) -> tuple[Writer, list[Formula]]:
    long = sorted(
        (g for g in generators(x) if g.label is None and size(g.radicand) > 3), key=lambda g: g.rank
    )
    definitions: list[Formula] = []
    for k, generator in enumerate(long, 1):
        name = write.notation.fresh(
            Sym("D", str(k) * (len(long) > 1), write.precise(generator.radicand))
        )
        definitions.append(equal(name, _spread_out(write, generator.radicand)))
        write = write.naming({generator: Call("sqrt", name)})
    return write, definitions


def _without_formula(write: Writer, answer: Answer, theorem: str) -> Iterator[Block]:
    p = answer.polynomial
    if p and max(a.height_bits() for a in p) < 64:
        z = variable("z")
        letter = write.notation.fresh(Sym("z", value=write.precise(answer.number)))
        bare = write.bare_unknown()
        letter = bare if isinstance(bare, Sym) else letter
        how = (
            "No real radicals can write it"
            if len(p) == 4 and answer.closed is None
            else "It has no short form in radicals"
        )
        yield say(f"{theorem}. {how}; ", equal(letter, bare), " is exactly a root of")
        numerals = write.numerals.naming({z.generator: letter})
        yield Equation([equal(numerals.sum(terms(poly.value(p, z))[::-1], in_order=True), NOUGHT)])
    elif p:
        yield say(
            f"{theorem}. It is known exactly, as a root of a polynomial of degree {len(p) - 1}:"
        )
    else:
        form = (
            "in closed form, which is too long to print"
            if answer.closed is not None
            else "as a root of a polynomial"
        )
        yield say(f"{theorem}. It is known exactly, {form}:")


def _enclosure(solved: Solved, write: Writer, answer: Answer) -> Iterator[Block]:
    low, high = answer.enclosure
    digits = min(max(floor(-log10(float((high - low) / high) or 1e-20)) + 1, 4), 14)
    ends = rounded(low, digits, ROUND_FLOOR), rounded(high, digits, ROUND_CEILING)
    lower, upper = (write.measured(write.times(end, UNKNOWN), UNKNOWN) for end in ends)
    yield say(
        "The answer has no closed form within reach. The mechanism and the moment diagram, each "
        "worked in exact arithmetic, enclose it rigorously:"
    )
    yield Equation([ordered(lower, write.unknown, upper, relation="≤")])
