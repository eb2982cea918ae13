"""`solve --json` without SymPy says just what it says with it."""

from decimal import Decimal
from fractions import Fraction

import pytest

from symlimit import InputError, solve
from symlimit.algebra.parse import parse
from symlimit.api.plain import plain_summary
from symlimit.files.problem import arguments_from
from symlimit.files.text import parse_toml
from symlimit.model.plain import plain_numbers
from tests.support.frames import build, random_table, scaled

PORTAL = """
find = "P"
[nodes]
A = [0, 0]
B = [0, "L"]
C = ["L", "L"]
D = ["2L", "L"]
E = ["2*L", "0*L"]
[supports]
A = "fixed"
E = "pin"
[[members]]
nodes = ["A", "B", "D", "E"]
Mp = "M"
[[loads]]
at = "B"
right = "0.5P"
[[loads]]
at = "C"
down = "P"
"""


def as_typed(value):
    """With no brackets, as people write values."""
    if isinstance(value, dict):
        return {key: as_typed(part) for key, part in value.items()}
    if isinstance(value, list):
        return list(map(as_typed, value))
    if isinstance(value, Fraction) or (isinstance(value, str) and "(" in value):
        top, bottom = parse(str(value)).as_numer_denom()
        return "/".join([str(top), *map(str, bottom.as_ordered_factors())]).replace("**", "^")
    return value


def outcome(solver):
    try:
        return solver()
    except InputError as error:
        return str(error)


def assert_the_same(table):
    numbers = plain_numbers(arguments_from(table, {}))
    assert numbers is not None
    assert outcome(lambda: plain_summary(numbers)) == outcome(lambda: solve(build(table)).as_dict())


@pytest.mark.parametrize("seed", range(40))
def test_random_frames(seed):
    table = random_table(seed)
    assert_the_same(as_typed(scaled(table, moment="M_p") if seed % 2 else table))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('find = "P"', 'find = "M"'),
        ('find = "P"', 'find = "lambda"'),
        ('find = "P"', '[units]\nlength = "m"\nforce = "kN"'),
        ('"0.5P"', '"-M/L"'),
        ('"0.5P"', "0"),
        ('Mp = "M"', "Mp = 2.5"),
        ('Mp = "M"', 'Mp = "1/M^2"'),
        ('Mp = "M"', 'Mp = { sagging = "M", hogging = "2M" }'),
        ('Mp = "M"', 'Mp = "M"\npins = ["A", "B", "D"]'),
        ('at = "C"\ndown = "P"', 'over = ["B", "D"]\ndown = "4*P/L"'),
        ("[supports]", 'X = ["9L", 0]\n[supports]'),
        ('["L", "L"]', '["L", "3L"]'),
    ],
)
def test_variations_on_a_portal(old, new):
    assert old in PORTAL
    assert_the_same(parse_toml(PORTAL.replace(old, new)))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"0.5P"', '"beta*P"'),
        ('"0.5P"', '"P^2"'),
        ('"0.5P"', '"5kN"'),
        ('"0.5P"', '"0kN"'),
        ('"0.5P"', "true"),
        ('"0.5P"', "nan"),
        ('"0.5P"', '"0.5P"\ncase = "W"'),
        ('Mp = "M"', 'Mp = "-M"'),
        ('Mp = "M"', 'Mp = "M*P"'),
        ('Mp = "M"', 'Mp = "M*s"'),
        ('Mp = "M"', 'Mp = "rigid"'),
        ('Mp = "M"', 'Mp = "M"\nEI = -1'),
        ('[0, "L"]', '[0, "h"]'),
        ('find = "P"', 'find = "L"'),
        ('find = "P"', 'find = "Q"'),
        ('find = "P"', 'find = ["M"]'),
        ('find = "P"', "combinations = 0"),
        ('find = "P"', "[design]"),
        ('at = "C"', 'at = "Z"'),
    ],
)
def test_what_is_unusual_or_wrong_is_not_plain(old, new):
    assert old in PORTAL
    assert plain_numbers(arguments_from(parse_toml(PORTAL.replace(old, new)), {})) is None


def test_a_value_that_is_set_is_not_passed_over():
    assert plain_numbers(arguments_from(parse_toml(PORTAL), {"L": Decimal(4)})) is None
