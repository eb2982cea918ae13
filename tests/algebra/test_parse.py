from random import Random

import pytest
import sympy
from sympy import Rational, pi, sqrt

from symlimit import InputError
from symlimit.algebra.parse import parse

L, M_p, P, beta = sympy.symbols("L M_p P beta", positive=True)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.9", Rational(9, 10)),
        ("1e-3", Rational(1, 1000)),
        ("3L/8", 3 * L / 8),
        ("16M_p/3L", 16 * M_p / (3 * L)),
        ("-L^2", -(L**2)),
        ("2**-1", Rational(1, 2)),
        ("2^3^2", 512),
        ("L sqrt(2)", L * sqrt(2)),
        ("√2 L", L * sqrt(2)),
        ("L*cos(pi/6)", L * sqrt(3) / 2),
        ("2(L + 1)", 2 * L + 2),
        ("0.5P", P / 2),
        ("½·P", P / 2),
        ("1½ L", 3 * L / 2),
        ("P/L²", P / L**2),
        ("−2 × βP", -2 * beta * P),
        ("π", pi),
    ],
)
def test_values_as_people_type_them(text, value):
    assert parse(text) == value


@pytest.mark.parametrize("name", ["E", "I", "N", "S", "Q", "beta", "gamma", "lambda", "oo"])
def test_every_other_name_is_a_positive_symbol(name):
    assert parse(name) == sympy.Symbol(name, positive=True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("2 +", "ends too soon"),
        ("(L", "not closed"),
        ("1,5", "comma"),
        ("1/2P", "could mean"),
        ("1/0", "divides by zero"),
        ("sqrt(-1)", "negative"),
        ("tan(pi/2)", "infinite"),
        ("exp(1)", "not a function"),
        ("2^L", "exponent"),
        ("9^9^9^9", "at most"),
        ("1e999999999", "digits"),
        ("(a + b + c + d)^60", "200 terms"),
        ("(" * 5000 + "1" + ")" * 5000, "at most"),
        ("(" * 500 + "1" + ")" * 500, "nested"),
        ("__import__('os')", "character"),
        ("L.real", "character"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


def test_any_text_is_read_or_refused():
    rng, read = Random(1), 0
    words = [*"0129.+-*/^()()eLP ,_√²½−θ", "sqrt(", "sin(", "tan(", "pi", "**", "99", "1e9"]
    for _ in range(4000):
        try:
            value = parse("".join(rng.choices(words, k=rng.randint(1, 9))))
        except InputError:
            continue
        assert not value.has(sympy.Float, sympy.zoo, sympy.nan)
        read += 1
    assert read > 400
