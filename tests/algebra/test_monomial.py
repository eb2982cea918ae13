from random import Random

import pytest

from symlimit.algebra.monomial import monomial
from symlimit.algebra.parse import parse

WORDS = ["2", "3", "0", "1", "0.5", "12.25", "L", "M_p", "w", "e", "E1", "L^2", "pi", "sin"]
SIGNS = ["*", "*", "/", "/", " * ", " / ", "", " ", "-", "^", "**"]


def typed(rng):
    pairs = (rng.choice(SIGNS) + rng.choice(WORDS) for _ in range(rng.randint(0, 3)))
    return rng.choice(["", "", "-"]) + rng.choice(WORDS) + "".join(pairs)


def test_a_monomial_is_what_the_parser_reads_and_prints_as_sympy_does():
    rng = Random(0)
    read = {text: found for _ in range(4000) if (found := monomial(text := typed(rng)))}
    assert len(read) > 500
    for text, found in read.items():
        assert str(found) == str(parse(text)).replace("**", "^"), text


@pytest.mark.parametrize(
    ("text", "printed"),
    [("0.5P", "P/2"), ("16*M_p/3/L", "16*M_p/(3*L)"), ("0*L", "0"), ("1/L^2", "L^(-2)")],
)
def test_usual_values_are_monomials(text, printed):
    assert str(monomial(text)) == printed


@pytest.mark.parametrize("text", ["P/2L", "2e3", "1/0", "L+1", "2*pi", "5 kN", "", "9" * 40])
def test_the_rest_is_left_to_the_parser(text):
    assert monomial(text) is None
