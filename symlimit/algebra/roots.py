"""Real roots and signs of polynomials with exact coefficients."""

from __future__ import annotations

from itertools import pairwise
from math import comb

from flint import acb_poly, arb, ctx, fmpq, fmpq_poly

from symlimit.algebra import poly
from symlimit.algebra.factors import irreducible_factors
from symlimit.algebra.number import Generator, Number, approximate, ball, exactly, is_open, sign
from symlimit.algebra.poly import HALF, ONE, ZERO, Poly, Real
from symlimit.algebra.surds import sqrt

_HAIR = fmpq(1, 2**80)


def real_roots(p: Poly) -> list[Real]:
    """The distinct real roots in rising order: in square roots where they can be."""
    if poly.is_rational(p):
        factors = [tuple(f.coeffs()) for f, _ in fmpq_poly(list(p)).factor()[1]]
    else:
        pieces = irreducible_factors(p) if any(map(is_open, p)) else [p]
        factors = [factor for piece in pieces for factor in _split(_squarefree(piece))]
    return sorted((root for f in factors for root in _roots(poly.monic(f))), key=float)


def _squarefree(p: Poly) -> Poly:
    return p if len(p) > 3 and _isolated_in_balls(p) is not None else poly.squarefree(p)


def _split(p: Poly) -> list[Poly]:
    """Take out the roots at the ends of a member, which pins and free tips bring in."""
    for end in (ZERO, ONE):
        if len(p) > 2 and not poly.value(p, end):
            return [(-end, ONE), *_split(poly.divide(p, (-end, ONE))[0])]
    p = poly.monic(p)
    if len(p) > 3 and poly.is_rational(p):
        return [tuple(f.coeffs()) for f, _ in fmpq_poly(list(p)).factor()[1]]
    return [p] if len(p) > 1 else []


def _roots(p: Poly) -> list[Real]:
    if len(p) == 2:
        return [-p[0]]
    if len(p) == 3:
        return _quadratic_roots(p[1], p[0])
    if len(p) == 5 and (found := _quartic_roots(p)) is not None:
        return found
    return [_root_between(p, low, high) for low, high in _isolate(p)]


def _quadratic_roots(b: Real, c: Real) -> list[Real]:
    discriminant = b * b / 4 - c
    if sign(discriminant) < 0:
        return []
    gap = sqrt(discriminant)
    return [-b / 2 - gap, -b / 2 + gap]


def _quartic_roots(p: Poly) -> list[Real] | None:
    """The roots in square roots, if the quartic splits into two quadratics over one."""
    shift = -p[3] / 4
    r, q, s = poly.shifted(p, shift, ONE)[:3]  # y⁴ + s·y² + q·y + r
    if not q:
        squares = [z for z in _quadratic_roots(s, r) if sign(z) > 0]
        return [shift + side * sqrt(z) for z in squares for side in (-1, 1)]
    if not poly.is_rational(p):
        return None
    for z, _ in fmpq_poly([-q * q, s * s - 4 * r, 2 * s, 1]).roots():
        if z > 0:
            u = sqrt(z)
            pairs = [_quadratic_roots(w, (s + z - q / w) / 2) for w in (u, -u)]
            return [shift + y for pair in pairs for y in pair]
    return None


def _sturm(p: Poly) -> list[Poly]:
    chain = [p, poly.derivative(p)]
    while len(chain[-1]) > 1:
        chain.append(poly.scale(poly.divide(chain[-2], chain[-1])[1], -ONE))
    return chain


def _sign_changes(chain: list[Poly], t: fmpq) -> int:
    signs = [s for p in chain if (s := sign(poly.value(p, t)))]
    return sum(a != b for a, b in pairwise(signs))


def _isolate(p: Poly, within: tuple[fmpq, fmpq] | None = None) -> list[tuple[fmpq, fmpq]]:
    """Intervals (low, high] that each hold one root of the monic, squarefree p."""
    if within is None and len(p) > 5 and poly.is_rational(p):
        return _isolated_by_flint(p)
    if within is None and not poly.is_rational(p) and (quick := _isolated_in_balls(p)) is not None:
        return quick
    reach = fmpq(2 + max(abs(approximate(a, 10)) for a in p).ceil() * 2)
    chain, found, waiting = _sturm(p), [], [within or (-reach, reach)]
    while waiting:
        low, high = waiting.pop()
        inside = _sign_changes(chain, low) - _sign_changes(chain, high)
        if inside == 1 and poly.value(p, low):
            found.append((low, high))
        elif inside:
            waiting += [((low + high) / 2, high), (low, (low + high) / 2)]
    return found


def _isolated_by_flint(p: Poly) -> list[tuple[fmpq, fmpq]]:
    """For an irreducible p, whose Sturm chain can be long."""
    with ctx.workprec(200):
        real = (z.real for z, _ in fmpq_poly(list(p)).numer().complex_roots() if z.imag.is_zero())
        return [(exactly(x.lower()), exactly(x.upper())) for x in real]


def _isolated_in_balls(p: Poly) -> list[tuple[fmpq, fmpq]] | None:
    """Without exact arithmetic in the coefficients. None unless every root is proved simple."""
    with ctx.workprec(400):
        balls = tuple(map(ball, p))
        try:
            roots = acb_poly(list(balls)).roots(tol=2.0**-100)
        except ValueError:
            return None
        # No more roots than these are real, so a change of sign across each accounts for all.
        middles = sorted(exactly(z.real.mid()) for z in roots if z.imag.contains(0))
        brackets = [(x - _HAIR, x + _HAIR) for x in middles]
        apart = all(a[1] < b[0] for a, b in pairwise(brackets))
        crossed = all(
            poly.value(balls, arb(a)) * poly.value(balls, arb(b)) < 0 for a, b in brackets
        )
    return brackets if apart and crossed and len(roots) == len(p) - 1 else None


def _root_between(p: Poly, low: fmpq, high: fmpq) -> Real:
    if not poly.value(p, high):
        return high
    return Generator(_Bracket(p, low, high).enclose, p).number


class _Bracket:
    """An interval around one simple root, narrowed as precision is asked for."""

    def __init__(self, p: Poly, low: fmpq, high: fmpq) -> None:
        self.p, self.low, self.high = p, low, high
        self.rising = sign(poly.value(p, high))

    def enclose(self) -> arb:
        bits = ctx.prec
        while (self.high - self.low) * 2**bits > 1:
            with ctx.workprec(2 * bits + 64):
                self._narrow()
        return arb(self.low).union(arb(self.high))

    def _narrow(self) -> None:
        width, middle = self.high - self.low, (self.low + self.high) / 2
        balls = tuple(map(ball, self.p))
        slope = poly.value(poly.derivative(balls), arb(self.low).union(arb(self.high)))
        if not slope.contains(0):  # interval Newton
            step = middle - poly.value(balls, arb(middle)) / slope
            self.low = max(self.low, exactly(step.lower()))
            self.high = min(self.high, exactly(step.upper()))
        if self.high - self.low > width / 2:
            middle = (self.low + self.high) / 2
            side = sign(poly.value(self.p, middle)) * self.rising
            self.low = middle if side <= 0 else self.low
            self.high = middle if side >= 0 else self.high


def bernstein(p: Poly) -> list[Real]:
    """Coefficients whose least and greatest bound p on [0, 1]; the outer two are p(0) and p(1)."""
    n = len(p) - 1
    if n == 2:  # under a uniform load
        return [p[0], p[0] + p[1] * HALF, p[0] + p[1] + p[2]]
    return [
        sum((p[k] * fmpq(comb(i, k), comb(n, k)) for k in range(i + 1)), ZERO) for i in range(n + 1)
    ]


def nonnegative(p: Poly, depth: int | None = None) -> bool:
    """Whether p ≥ 0 on all of [0, 1]."""
    if len(p) < 3:
        return not p or (sign(p[0]) >= 0 and sign(poly.value(p, ONE)) >= 0)
    if depth is None:  # at a high degree, halving many times is far cheaper than a Sturm chain
        depth = 40 if len(p) > 8 and poly.is_rational(p) else 3
    hull = bernstein(p)
    signs = list(map(sign, hull))
    if all(s >= 0 for s in signs):
        return True
    if signs[0] < 0 or signs[-1] < 0:
        return False
    if len(p) == 3:
        return sign(hull[0] * hull[2] - hull[1] * hull[1]) >= 0
    if depth:
        return all(nonnegative(poly.shifted(p, start, HALF), depth - 1) for start in (ZERO, HALF))
    # p keeps its sign between neighbouring roots, so one point from each stretch decides.
    brackets = _isolate(poly.monic(poly.squarefree(p)), (ZERO, ONE))
    points = [t for bracket in brackets for t in bracket] or [HALF]
    return all(sign(poly.value(p, t)) >= 0 for t in points)


def touching_points(p: Poly) -> list[Real]:
    """Where p, which is ≥ 0 on [0, 1] and not zero throughout, is zero strictly inside it."""
    if len(p) < 3 or all(sign(b) >= 0 for b in bernstein(p)):
        return []
    if len(p) == 3:
        return [] if p[1] * p[1] - 4 * p[0] * p[2] else [-p[1] / (2 * p[2])]
    double = poly.gcd(p, poly.derivative(p))
    return [t for t in real_roots(double) if 0 < t < 1] if len(double) > 1 else []


def turning_points(p: Poly, bits: int = 60) -> list[fmpq]:
    """Rationals within about 2^-bits of each point strictly inside [0, 1] where p is level."""
    slope = poly.make(approximate(a, bits + 20) for a in poly.derivative(p))
    if len(slope) < 2:
        return []
    if len(slope) == 2:
        level = [-slope[0] / slope[1]]
    else:
        with ctx.workprec(bits + 20):
            roots = fmpq_poly(list(slope)).numer().complex_roots()
            level = [exactly(z.real.mid()) for z, _ in roots if z.imag.is_zero()]
    steps = 2**bits
    return [fmpq(k, steps) for t in level if 0 < (k := (t * steps + HALF).floor()) < steps]


def is_algebraic(x: Real) -> bool:
    if type(x) is not Number:
        return True
    modulus = x.generator.modulus
    return bool(modulus) and all(map(is_algebraic, x.top + modulus))
