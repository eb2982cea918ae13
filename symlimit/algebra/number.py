"""Exact real numbers beyond the rationals.

Rationals are plain `flint.fmpq`. Anything else is a `Number`: a polynomial in one generator (a
square root, a polynomial's root, π) whose coefficients involve only generators that rank lower.
Generators need not be independent. Signs come from intervals, and a value that intervals cannot
separate from zero is tested against the generator's own polynomial, so no answer is a guess.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from itertools import count

from flint import arb, ctx, fmpq, fmpq_poly

from symlimit.algebra import budget, poly
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.errors import InputError

# Ranks: roots of primes need nothing below them, open ratios and the roots that depend on them
# stand above all constants, and variables stand on top of everything.
PRIME, CONSTANT, OPEN, VARIABLE = range(4)
MOST_BITS = 1 << 15
_UNIT = (ONE,)
_serial = count()
_asked: ContextVar[list[Number] | None] = ContextVar("asked", default=None)


class Undecided(InputError):
    """Two ways of writing one transcendental value could not be shown to be equal."""

    def __init__(self) -> None:
        super().__init__(
            "two values agree to thousands of digits but cannot be proved equal; write equal "
            "angles in the same way, or give the coordinates as decimals"
        )


@dataclass(frozen=True, eq=False)
class Generator:
    """A real number adjoined to the rationals, or a free variable."""

    enclose: Callable[[], arb] | None  # at the working precision; None for a variable
    modulus: Poly = ()  # monic and squarefree; empty if the generator is not algebraic
    radicand: Real = None  # for a square root
    label: object = None  # how it is written, where its polynomial does not say
    rank: tuple[int, int] = field(default_factory=lambda: (CONSTANT, next(_serial)))

    def __post_init__(self) -> None:
        if any(map(is_open, self.modulus)):
            object.__setattr__(self, "rank", (OPEN, self.rank[1]))

    @property
    def number(self) -> Number:
        return Number(self, (ZERO, ONE))


class Number:
    """top(g) / bottom(g) for the generator g. `bottom` is monic, and 1 when g is algebraic."""

    __slots__ = ("_ball", "_bits", "bottom", "generator", "top")

    def __init__(self, generator: Generator, top: Poly, bottom: Poly = _UNIT) -> None:
        self.generator, self.top, self.bottom = generator, top, bottom
        self._bits = 0
        self._ball: arb = None

    def __add__(self, other: Real) -> Real:
        if type(other) is Number:
            if other.generator is self.generator:
                return self._add_level(other)
            if other.generator.rank > self.generator.rank:
                return other + self
        if len(self.bottom) == 1:
            return Number(self.generator, (self.top[0] + other, *self.top[1:]))
        top = poly.add(self.top, poly.scale(self.bottom, other))
        return Number(self.generator, top, self.bottom)

    def _add_level(self, other: Number) -> Real:
        if len(self.bottom) == 1 == len(other.bottom):
            return _number(self.generator, poly.add(self.top, other.top))
        top = poly.add(poly.multiply(self.top, other.bottom), poly.multiply(other.top, self.bottom))
        return _fraction(self.generator, top, poly.multiply(self.bottom, other.bottom))

    def __mul__(self, other: Real) -> Real:
        if type(other) is Number:
            if other.generator is self.generator:
                return self._multiply_level(other)
            if other.generator.rank > self.generator.rank:
                return other * self
        if not other:
            return ZERO
        return Number(self.generator, tuple(a * other for a in self.top), self.bottom)

    def _multiply_level(self, other: Number) -> Real:
        g = self.generator
        if type(self.top[0]) is Number or len(self.top) > 2:
            budget.check()
        if g.radicand is not None:
            (a, b), (c, d) = self.top, other.top
            return _number(g, poly.make((a * c + b * d * g.radicand, a * d + b * c)))
        if g.modulus and poly.is_rational(self.top + other.top + g.modulus):
            product = fmpq_poly(list(self.top)) * fmpq_poly(list(other.top))
            return _number(g, tuple((product % fmpq_poly(list(g.modulus))).coeffs()))
        top = poly.multiply(self.top, other.top)
        if g.modulus:
            return _number(g, poly.divide(top, g.modulus)[1])
        return _fraction(g, top, poly.multiply(self.bottom, other.bottom))

    def _inverse(self) -> Real:
        g = self.generator
        if not self:
            raise ZeroDivisionError
        if g.radicand is not None:
            a, b = self.top
            norm = a * a - b * b * g.radicand
            # A zero norm means that the root was a/b all along.
            return Number(g, (a, -b)) * (1 / norm) if norm else 1 / (2 * a)
        if not g.modulus:
            return _fraction(g, self.bottom, self.top)
        if poly.is_rational(self.top + g.modulus):
            common, u, _ = fmpq_poly(list(self.top)).xgcd(fmpq_poly(list(g.modulus)))
            if common.is_one():
                return _number(g, tuple(u.coeffs()))
        return _number(g, poly.inverse_modulo(self.top, g.modulus))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Number:
        return Number(self.generator, tuple(-a for a in self.top), self.bottom)

    def __sub__(self, other: Real) -> Real:
        return self + -other

    def __rsub__(self, other: Real) -> Real:
        return -self + other

    def __truediv__(self, other: Real) -> Real:
        return self * (ONE / other)

    def __rtruediv__(self, other: Real) -> Real:
        return self._inverse() * other

    def __pow__(self, exponent: int) -> Real:
        if exponent <= 0:
            return 1 / self**-exponent if exponent else ONE
        root = self ** (exponent // 2)
        return root * root * self if exponent % 2 else root * root

    def __bool__(self) -> bool:
        # Roots of distinct primes are independent, and so are variables: their form decides.
        g = self.generator
        may_vanish = g.rank[0] == CONSTANT or (g.rank[0] == OPEN and bool(g.modulus))
        return not may_vanish or sign(self) != 0

    def __eq__(self, other: Real) -> bool:
        return isinstance(other, Number | fmpq | int) and not self - other

    def __lt__(self, other: Real) -> bool:
        return sign(self - other) < 0

    def __le__(self, other: Real) -> bool:
        return sign(self - other) <= 0

    def __gt__(self, other: Real) -> bool:
        return sign(self - other) > 0

    def __ge__(self, other: Real) -> bool:
        return sign(self - other) >= 0

    def __abs__(self) -> Number:
        return -self if sign(self) < 0 else self

    def __float__(self) -> float:
        return float(approximate(self, 60))

    def __repr__(self) -> str:
        return f"Number({self.generator.label if is_variable(self) else float(self)})"

    def ball(self) -> arb:
        if self._bits < ctx.prec:
            if self.generator.enclose is None:
                raise TypeError("a variable has no value")
            at = self.generator.enclose()
            top, bottom = (poly.value(tuple(map(ball, p)), at) for p in (self.top, self.bottom))
            self._ball, self._bits = top / bottom, ctx.prec
        return self._ball

    def vanishes(self) -> bool:
        """Whether the generator is a root of `top`, decided from the generator's polynomial."""
        g = self.generator
        common = poly.gcd(g.modulus, self.top) if g.modulus else _UNIT
        if len(common) == 1:
            return False
        # The generator is a root of exactly one of the two factors.
        factors = _number(g, common), _number(g, poly.divide(g.modulus, common)[0])
        bits = 64
        while bits <= MOST_BITS:
            for index, factor in enumerate(factors):
                if _interval_sign(factor, bits):
                    return index == 1
            bits *= 4
        raise Undecided


def _number(generator: Generator, top: Poly) -> Real:
    return Number(generator, top) if len(top) > 1 else poly.coefficient(top, 0)


def _fraction(generator: Generator, top: Poly, bottom: Poly) -> Real:
    if not top:
        return ZERO
    budget.check()
    if poly.is_rational(top + bottom):
        return _rational_fraction(generator, fmpq_poly(list(top)), fmpq_poly(list(bottom)))
    common = poly.gcd(top, bottom)
    if len(common) > 1:
        top, bottom = poly.divide(top, common)[0], poly.divide(bottom, common)[0]
    top = poly.scale(top, 1 / bottom[-1])
    if len(bottom) == 1:
        return _number(generator, top)
    return Number(generator, top, poly.monic(bottom))


def _rational_fraction(generator: Generator, top: fmpq_poly, bottom: fmpq_poly) -> Real:
    common = top.gcd(bottom) * bottom.leading_coefficient()
    above, below = tuple((top // common).coeffs()), tuple((bottom // common).coeffs())
    return Number(generator, above, below) if len(below) > 1 else _number(generator, above)


def ball(x: Real) -> arb:
    """A rigorous enclosure at the working precision."""
    return x.ball() if type(x) is Number else arb(x)


def _interval_sign(x: Real, bits: int) -> int:
    with ctx.workprec(bits):
        enclosure = ball(x)
    return (enclosure > 0) - (enclosure < 0)


def sign(x: Real) -> int:
    if type(x) is not Number:
        return 0 if not x else 1 if abs(x) == x else -1  # flint's < and > are far slower
    bits = 64
    while not (found := _interval_sign(x, bits)):
        if bits == 256 and x.vanishes():
            return 0
        bits *= 4
        if bits > MOST_BITS:
            raise Undecided
    if (asked := _asked.get()) is not None and is_open(x):
        asked.append(x)
    return found


@contextmanager
def signs_asked() -> Iterator[list[Number]]:
    """The open numbers whose signs are asked for inside the block.

    What the block does at the sample, it does wherever none of them has changed sign.
    """
    asked: list[Number] = []
    token = _asked.set(asked)
    try:
        yield asked
    finally:
        _asked.reset(token)


def open_ratio(label: object, enclose: Callable[[], arb]) -> Number:
    return Generator(enclose, label=label, rank=(OPEN, next(_serial))).number


def is_open(x: Real) -> bool:
    """Whether x depends on an open ratio, and on no variable."""
    return type(x) is Number and x.generator.rank[0] == OPEN


def exactly(point: arb) -> fmpq:
    """The rational that an interval of no width stands for."""
    mantissa, exponent = point.man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def enclosure(x: Real, bits: int) -> tuple[fmpq, fmpq]:
    """Rationals on either side of x that agree to about `bits` bits."""
    if type(x) is not Number:
        return x, x
    if not x:
        return ZERO, ZERO
    working = bits + 4
    while True:
        with ctx.workprec(working):
            around = x.ball()
            if around.rel_accuracy_bits() >= bits:
                return exactly(around.lower()), exactly(around.upper())
        working *= 2


def approximate(x: Real, bits: int) -> fmpq:
    return enclosure(x, bits)[0]


def variable(name: str) -> Number:
    return Generator(None, label=name, rank=(VARIABLE, next(_serial))).number


def is_variable(x: Real) -> bool:
    """Whether x depends on a variable."""
    return type(x) is Number and x.generator.rank[0] == VARIABLE


def fingerprint(x: Real) -> object:
    """A hashable value, equal for numbers that are written alike."""
    if type(x) is not Number:
        return x
    return x.generator, tuple(map(fingerprint, x.top)), tuple(map(fingerprint, x.bottom))


def generators(x: Real) -> set[Generator]:
    """Every generator that x is built from, those under roots included."""
    if type(x) is not Number:
        return set()
    return {x.generator}.union(*map(generators, (*x.top, *x.bottom, *x.generator.modulus)))


def has_closed_form(x: Real) -> bool:
    return all(g.label is not None or g.radicand is not None for g in generators(x))
