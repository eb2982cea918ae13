"""The range of a regime as SymPy comparisons, each of which the syntax of values can write."""

from __future__ import annotations

from itertools import pairwise

import sympy
from sympy.core.relational import Relational

from symlimit.algebra import poly
from symlimit.algebra.convert import to_sympy
from symlimit.algebra.homogeneous import compared, sum_as_sympy
from symlimit.algebra.number import has_closed_form
from symlimit.algebra.poly import Poly, Real
from symlimit.algebra.ratio import positive_roots
from symlimit.algebra.recognise import minimal_polynomial
from symlimit.model.scale import Ratio
from symlimit.regimes.stretch import Stretch


def _compare(left: sympy.Expr, relation: str, right: sympy.Expr) -> Relational:
    return sympy.Rel(left, right, relation, evaluate=False)


def of_polynomial(x: Real, strict: bool) -> Relational:
    left, relation, right = compared(x)
    written = {"≤": "<", "≥": ">"}[relation] + "=" * (not strict)
    return _compare(sum_as_sympy(left), written, sum_as_sympy(right))


def of_stretch(ratio: Ratio, stretch: Stretch, includes: tuple[bool, bool]) -> list[Relational]:
    """With an end that is a polynomial's root written as that root."""
    low, high = (">" + "=" * includes[0], "<" + "=" * includes[1])
    ends = [(low, stretch.low)] * bool(stretch.low or stretch.high is None)
    ends += [(high, stretch.high)] * (stretch.high is not None)
    return [_compare(ratio.symbol, how, to_sympy(x) * ratio.unit) for how, x in ends]


def in_plain_syntax(
    ratio: Ratio, stretch: Stretch, includes: tuple[bool, bool]
) -> list[list[Relational]]:
    """The stretch as one or more conjunctions.

    An end with no closed form is where its polynomial changes sign. That says which side is meant
    only as far as the polynomial's next root, so the stretch is cut before that.
    """
    roots = [x for x in (stretch.low, stretch.high) if x is not None and not has_closed_form(x)]
    if not roots:
        return [of_stretch(ratio, stretch, includes)]
    others = positive_roots(list(map(_polynomial, roots)))
    pieces = [
        Stretch(a, b)
        for a, b in pairwise([stretch.low, *filter(stretch.holds, others), stretch.high])
    ]
    cuts = [stretch.low, *dict.fromkeys((pieces[0].typical, pieces[-1].typical)), stretch.high]
    if not pieces[1:]:
        cuts = [stretch.low, stretch.high]
    flags = [includes[0], *[True] * (len(cuts) - 2), includes[1]]
    return [
        _piece(ratio, Stretch(*ends), (low, high), others)
        for ends, (low, high) in zip(pairwise(cuts), pairwise(flags), strict=True)
    ]


def _polynomial(root: Real) -> Poly:
    """One that has this root, and coefficients that the syntax of values can write."""
    own = root.generator.modulus
    return own if all(map(has_closed_form, own)) else minimal_polynomial(root)


def _piece(
    ratio: Ratio, piece: Stretch, includes: tuple[bool, bool], roots: list[Real]
) -> list[Relational]:
    ends, closed, signs = [piece.low, piece.high], list(includes), []
    for k, x in enumerate(ends):
        if x is None or has_closed_form(x):
            continue
        p = _polynomial(x)
        value = sympy.Add(*(to_sympy(a) * ratio.label**n for n, a in enumerate(p)))
        how = (">" if poly.value(p, piece.typical) > 0 else "<") + "=" * includes[k]
        signs.append(_compare(sympy.fraction(sympy.together(value))[0], how, sympy.S.Zero))
        beyond = Stretch(x) if k else Stretch(poly.ZERO, x)
        outside = [root for root in roots if beyond.holds(root)]
        nearest = (outside[0] if k else outside[-1]) if outside else None
        limit = None if k else poly.ZERO
        ends[k] = limit if nearest is None else Stretch(*sorted((x, nearest))).typical
        closed[k] = False
    return [*of_stretch(ratio, Stretch(*ends), (closed[0], closed[1])), *signs]
