"""Members whose strength varies, against the mechanism's own formula minimised in floats."""

from math import pi, sin, sqrt

import numpy as np
import pytest

from symlimit import InputError, Section, Style, bound, load, section, solve
from tests.sections.support import UNITS, assert_sound, beam_text, frame_of
from tests.support.programs import case, tex_faults

PROPPED = ("fixed", "roller")


def collapse_load(strength, span, far_end_fixed=True):
    """Of a uniformly loaded beam: the least over the place of its span hinge."""

    def load_for(x):
        ends = strength(0) * (1 - x / span) + far_end_fixed * strength(span) * x / span
        return 2 * (ends + strength(x)) / (x * (span - x))

    low, high = 0.05 * span, 0.95 * span
    for _ in range(7):
        places = np.linspace(low, high, 21)
        k = min(range(1, 20), key=lambda k: load_for(places[k]))
        low, high = places[k - 1], places[k + 1]
    return load_for(low)


def tee_modulus(d, bf=200, tf=15, tw=10):
    web, flange = tw * (d - tf), bf * tf
    if web > flange:
        y = (web + flange) / 2 / tw
        return tw * y**2 / 2 + tw * (d - tf - y) ** 2 / 2 + flange * (d - tf / 2 - y)
    u = (web + flange) / 2 / bf
    return bf * u**2 / 2 + bf * (tf - u) ** 2 / 2 + web * ((d + tf) / 2 - u)


def with_section(keys, **more):
    rest = f'{UNITS}[sections.x]\nfy = "355 MPa"\n{keys}\n'
    return frame_of(beam_text('section = "x"', rest=rest, **more))


def test_the_hinge_is_derived_from_equal_ordinates_and_slopes():
    solution = solve(load(case("tapered-beam")))
    text = solution.text()
    assert "Ordinates:" in text and "Slopes:" in text and "18(α − 2/3)² M_p" in text
    assert_sound(solution, Style(method="both"))


def test_a_tapered_i_section_works_from_its_dimensions():
    def strength(s):
        d = 600 - 30 * s
        return 355e-6 * (200 * 15 * (d - 15) + 10 * (d - 30) ** 2 / 4)

    solution = solve(load(case("tapered-girder")))
    assert solution.form == "exact"
    assert solution.value == pytest.approx(collapse_load(strength, 10, False), rel=1e-9)
    assert_sound(solution)


@pytest.mark.parametrize("taper", [50, 20, -40])
def test_a_tapered_tee_is_exact_wherever_its_axis_lies(taper):
    start = 450 if taper > 0 else 200
    keys = f'shape = "T"\nd = "({start} - {taper}*s) mm"\nbf = 0.2\ntf = 0.015\ntw = 0.01'
    solution = solve(with_section(keys))
    expected = collapse_load(lambda s: 355e-6 * tee_modulus(start - taper * s), 6)
    assert solution.exact is not None and solution.value == pytest.approx(expected, rel=1e-9)
    # The axis passes from the web to the flange where d = 315 mm.
    assert any("Node X is added" in note for note in solution.warnings) == (taper != 20)
    assert_sound(solution)


@pytest.mark.parametrize(
    ("formula", "strength"),
    [
        ("sqrt(1 + s/L)", lambda s: sqrt(1 + s)),
        ("1/(1 + s/L)", lambda s: 1 / (1 + s)),
        ("(2 - sin(pi*s/L))", lambda s: 2 - sin(pi * s)),
        ("(3 - 2s/L)^(3/2)", lambda s: (3 - 2 * s) ** 1.5),
    ],
)
def test_a_strength_that_is_no_polynomial_is_enclosed(formula, strength):
    solution = solve(frame_of(beam_text(f'Mp = "M_p*{formula}"', span='"L"', rest="")))
    found = solution.as_dict()
    (low, high), expected = found["enclosure"], collapse_load(strength, 1)
    assert (found["exact"], found["form"], found["scale"]) == (None, "enclosure", "M_p/L^2")
    assert low <= expected <= high < low * (1 + 1e-8)
    assert_sound(solution, Style(method="both"))


def test_an_enclosure_holds_in_design_and_with_dead_load():
    expected = collapse_load(lambda s: sqrt(1 + s), 6, far_end_fixed=False)
    designed = beam_text('Mp = "M*sqrt(1 + s)"', "down = 1", ends=PROPPED, find="M")
    loaded = beam_text('Mp = "sqrt(1 + s)"', 'down = "w + 0.25"', ends=PROPPED)
    for text, value in ((designed, 1 / expected), (loaded, expected - 0.25)):
        low, high = solve(frame_of(text)).as_dict()["enclosure"]
        assert low <= value <= high < low * (1 + 1e-7)


def test_a_tapered_polygon_is_enclosed(tmp_path):
    def corners(width):
        return [[0, 0], ["0.1", 0], [width, "0.2"], [0, "0.2"]]

    def strength(s):
        points = corners(round(0.05 - 0.005 * s, 12))
        return float(section(Section("polygon", points=points, fy=355_000)).M_p)

    solution = solve(with_section(f'shape = "polygon"\npoints = {corners("0.05 - 0.005*s")}'))
    [x] = (float(hinge.position[0]) for hinge in solution.hinges if hinge.sense == "sagging")
    ends = strength(0) * (1 - x / 6) + strength(6) * x / 6
    assert solution.value == pytest.approx(2 * (ends + strength(x)) / (x * (6 - x)), rel=1e-8)
    solution.save(tmp_path / "tapered.tex")
    assert tex_faults(tmp_path / "tapered.tex") == []


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("9 - 2s", "reaches zero between A and B"),
        ("sqrt(6 - s)", "reaches zero"),
        ("2 - sqrt(1 + s)", "reaches zero"),
        ("1/(3 - s)", "is infinite"),
        ("1/(0.01 + (s - 3)^2)", "varies too sharply"),
        ("sqrt(1 + k*s)", "--set"),
    ],
)
def test_a_strength_that_cannot_be_used_is_refused(formula, message):
    with pytest.raises(InputError, match=message):
        solve(frame_of(beam_text(f'Mp = "{formula}"')))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('shape = "rectangle"\nb = 0.1\nd = "0.3 - s/20"', "at s = 6: d must be positive"),
        ('shape = "rectangle"\nb = 0.1\nd = "(s - 2)^2/9"', "at s = 2: d must be positive"),
        ('shape = "I"\nd = "0.3 - 0.046*s"\nbf = 0.2\ntf = 0.02\ntw = 0.01', "thicker than the d"),
    ],
)
def test_a_section_must_be_possible_all_along(keys, message):
    with pytest.raises(InputError, match=message):
        with_section(keys)


def test_other_analyses_do_not_take_the_stand_in_for_the_strength():
    with pytest.raises(InputError, match="polynomial in s"):
        bound(frame_of(beam_text('Mp = "sqrt(1 + s)"')), ["A", "B"])
