"""Walks a document and evaluates both sides of everything that it prints as equal or ordered.

Evaluation is in intervals: a rounded number is as wide as its last digit, and a free symbol
takes an arbitrary value.
"""

from itertools import pairwise
from math import prod
from random import Random

from flint import arb, ctx

from symlimit.document import formula as f
from symlimit.document.tree import Equation, Figure, Paragraph, Table
from symlimit.render.text import text_of


def printed(document):
    """Every formula in the text, the tables and the figures."""
    for block in document.blocks:
        texts = []
        if isinstance(block, Paragraph):
            texts = [block.text]
        elif isinstance(block, Equation):
            texts = [block.steps]
        elif isinstance(block, Table):
            texts = [cell for row in (block.header, *block.rows) for cell in row]
        elif isinstance(block, Figure):
            texts = [block.caption]
        yield from (item for text in texts for item in text if isinstance(item, f.Formula))


def evaluate(formula, given):
    match formula:
        case f.Num(digits, exact, exponent):
            width = 0 if exact else arb("0.5000001") / 10 ** len(digits.partition(".")[2])
            return (arb(digits) + arb(0, 1) * width) * arb(10) ** exponent
        case f.Sym("pi", ""):
            return arb.pi()
        case f.Sym(base, sub, value):
            if (base, sub) in given:
                return given[base, sub]
            if value is not None:
                return evaluate(value, given)
            return arb(Random(f"{base}_{sub}").uniform(0.1, 0.9))
        case f.Neg(inner):
            return -evaluate(inner, given)
        case f.Measured(inner):
            return evaluate(inner, given)
        case f.Sum(terms):
            return sum(evaluate(term, given) for term in terms)
        case f.Product(factors):
            return prod(evaluate(factor, given) for factor in factors)
        case f.Frac(top, bottom):
            return evaluate(top, given) / evaluate(bottom, given)
        case f.Power(base, exponent):
            return evaluate(base, given) ** evaluate(exponent, given)
        case f.Call("abs", argument):  # |W_I| is one symbol
            return evaluate(argument, given)
        case f.Call(function, argument):
            return getattr(evaluate(argument, given), function)()
        case f.Derivative(of, by):
            at = evaluate(by, given)
            return _slope(of, by, at.lower()).union(_slope(of, by, at.upper()))
    raise TypeError(formula)


def _slope(of, by, at):
    step = arb(10) ** -10
    high, low = (evaluate(of, {(by.base, by.sub): at + d}) for d in (step, -step))
    return (high - low) / (2 * step) + arb(0, 1e-5) * high / at


def _holds(left, relation, right):
    if relation in "<≤":
        return not left > right
    if relation in ">≥":
        return not left < right
    return (left - right + arb(0, 1e-22) * (abs(left) + abs(right))).contains(0)


def check(document):
    """The number of relations checked, and those that are false."""
    checked, false = 0, []
    with ctx.workprec(300):
        for chain in (c for formula in printed(document) for c in f.walk(formula)):
            if isinstance(chain, f.Chain):
                values = [evaluate(side, {}) for side in chain.sides]
                for (left, right), relation in zip(pairwise(values), chain.relations, strict=True):
                    checked += 1
                    if not (left - right).is_finite() or not _holds(left, relation, right):
                        false.append(f"{text_of([chain])}   [{left.str(8)} vs {right.str(8)}]")
    return checked, false
