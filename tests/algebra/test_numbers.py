"""Exact numbers, against identities and against SymPy's own evaluation."""

from random import Random

import pytest
import sympy
from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.convert import Converter, to_sympy
from symlimit.algebra.number import sign
from symlimit.algebra.parse import parse
from symlimit.algebra.recognise import minimal_polynomial
from symlimit.algebra.roots import nonnegative, real_roots
from symlimit.algebra.sparse import Elimination, dot


def number(text):
    return Converter([value := parse(text)])(value)


@pytest.mark.parametrize(
    "zero",
    [
        "sqrt(2)*sqrt(3) - sqrt(6)",
        "sqrt(3 + 2sqrt(2)) - 1 - sqrt(2)",
        "sqrt(2 + sqrt(2))*sqrt(2 - sqrt(2)) - sqrt(2)",
        "sin(1)^2 + cos(1)^2 - 1",
        "sin(2pi/9) - 2sin(pi/9)cos(pi/9)",
        "(2^(1/3) + 1)*(2^(2/3) - 2^(1/3) + 1) - 3",
    ],
)
def test_identities_are_exactly_zero(zero):
    assert sign(number(zero)) == 0
    assert sign(number(zero) + fmpq(1, 10**90)) == 1


@pytest.mark.parametrize("seed", range(10))
def test_arithmetic_agrees_with_sympy(seed):
    rng = Random(seed)
    a, b, c = (parse(f"{rng.randint(1, 9)} + sqrt({rng.randint(2, 30)})/3") for _ in range(3))
    value = (a * b - sympy.sqrt(c)) / (a + sympy.pi)
    assert abs((to_sympy(Converter()(value)) - value).evalf(60)) < 1e-50


@pytest.mark.parametrize("seed", range(20))
def test_real_roots_are_all_found(seed):
    rng = Random(seed)
    whole = [rng.randint(-9, 9) for _ in range(rng.randint(2, 6))] + [1]
    p = tuple(map(fmpq, whole))
    expected = sorted({float(r) for r in sympy.Poly(whole[::-1], sympy.Dummy()).real_roots()})
    assert list(map(float, real_roots(p))) == pytest.approx(expected)
    assert not any(poly.value(p, root) for root in real_roots(p))


def test_the_minimal_polynomial_of_a_sum_of_roots():
    assert minimal_polynomial(number("sqrt(2) + sqrt(3)")) == (1, 0, -10, 0, 1)


def test_a_curve_that_touches_zero_is_told_from_one_that_dips():
    square = poly.multiply(*[(fmpq(-1, 2), fmpq(0), fmpq(1))] * 2)
    assert nonnegative(square)
    assert not nonnegative(poly.add(square, (fmpq(-1, 10**40),)))


@pytest.mark.parametrize("seed", range(10))
def test_elimination_gives_the_whole_nullspace(seed):
    rng = Random(seed)
    dense = [[rng.choice([0, 0, 0, 1, -2, 3]) for _ in range(8)] for _ in range(6)]
    rows = [dict(enumerate(map(fmpq, row))) for row in dense]
    directions = list(Elimination(rows, range(8)).nullspace())
    assert len(directions) == 8 - sympy.Matrix(dense).rank()
    assert not any(dot(row, direction) for row in rows for direction in directions)


@pytest.mark.parametrize(("gap", "count"), [("1/9", 3), ("10^-40", 3), ("0", 2), ("-10^-40", 1)])
def test_roots_with_irrational_coefficients_however_close(gap, count):
    # ((x − √2)² − gap²·sign)(x + √3): two roots that meet, and then leave the real line.
    a, b, d = number("sqrt(2)"), number("sqrt(3)"), number(gap)
    p = poly.multiply((a * a - d * abs(d), -2 * a, fmpq(1)), (b, fmpq(1)))
    roots = real_roots(p)
    assert len(roots) == count
    assert not any(poly.value(p, root) for root in roots)
    assert float(roots[0]) == pytest.approx(-(3**0.5))
