"""Values with their own units."""

import subprocess
import sys

import pytest
from sympy import Rational

from symlimit import InputError, solve
from symlimit.model import units as kinds
from symlimit.model.values import Reader
from tests.sections.support import UNITS, beam_text, frame_of
from tests.support.programs import ROOT, case

SI = {"length": "m", "force": "kN"}
FOOT, KIP = Rational("0.3048"), Rational("0.45359237") * Rational("9.80665")  # by definition


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("400 mm", kinds.LENGTH, Rational(2, 5)),
        ("400mm", kinds.LENGTH, Rational(2, 5)),
        ("2.5 m", kinds.LENGTH, Rational(5, 2)),
        ("3 metres", kinds.LENGTH, 3),
        ("20 ft", kinds.LENGTH, 20 * FOOT),
        ("3/8 in", kinds.LENGTH, FOOT / 32),
        ("½ in", kinds.LENGTH, FOOT / 24),
        ("-1.2e3 N", kinds.FORCE, Rational(-6, 5)),
        ("1.5e3kN", kinds.FORCE, 1500),
        ("4 mN", kinds.FORCE, Rational(4, 10**6)),
        ("10 KN", kinds.FORCE, 10),
        ("2 kips", kinds.FORCE, 2 * KIP),
        ("500 lb", kinds.FORCE, KIP / 2),
        ("355 MPa", kinds.STRESS, 355_000),
        ("355 N/mm²", kinds.STRESS, 355_000),
        ("355 N/mm^2", kinds.STRESS, 355_000),
        ("35.5 kN/cm2", kinds.STRESS, 355_000),
        ("50 ksi", kinds.STRESS, 50 * KIP / (FOOT / 12) ** 2),
        ("155.75 cm³", kinds.MODULUS, Rational("155.75e-6")),
        ("8356 cm**4", kinds.INERTIA, Rational("8356e-8")),
        ("2 klf", kinds.LINE_LOAD, 2 * KIP / FOOT),
        ("5 N/mm", kinds.LINE_LOAD, 5),
        *((f"90 {unit}", kinds.MOMENT, 90) for unit in ("kN m", "kNm", "kN*m", "kN·m", "kN-m")),
        ("100 kip-ft", kinds.MOMENT, 100 * KIP * FOOT),
        ("2e4 kN m^2", kinds.STIFFNESS, 20_000),
    ],
)
def test_conversion_is_exact(text, kind, value):
    assert Reader({}, SI)(text, kind) == value


@pytest.mark.parametrize("text", ["2 L", "3 P", "2 h", "0.5 t", "2 Mp", "2 M_p", "3 beta", "3N"])
def test_symbols_are_not_taken_for_units(text):
    assert Reader({}, SI)(text) == Reader({})(text.replace(" ", "*"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (beam_text('Mp = "90 kN"'), "Mp: .*kN is the unit of a force, and a moment is needed"),
        (beam_text("Mp = 9", span='"6 MPa"'), r"\[nodes\] B: .*a stress, and a length is needed"),
        (beam_text("Mp = 9", 'down = "w kN"'), "a force, and a force per length is needed"),
        (beam_text("Mp = 9", 'down = "5 kg/m"'), "unit of mass"),
        (beam_text("Mp = 9", span='"6000*mm"'), "stands inside a formula"),
        (beam_text("Mp = 9", span='"6 sec"'), "unit of time"),
        (beam_text("Mp = 9", span='"6000 mmm"'), 'unknown unit "mmm"; did you mean "mm"'),
        (beam_text("Mp = 9", span='"6 m + 20 cm"'), "stands inside a formula"),
        (beam_text("Mp = 9", span='"6000 mm"', rest=""), r"needs a \[units\] table"),
        (beam_text('Mp = "9 kNm"', rest='[units]\nlength = "m"'), "has no force"),
        (beam_text("Mp = 9", rest=UNITS.replace('"m"', '"kN"')), "length: kN is the unit of a f"),
    ],
)
def test_a_wrong_unit_is_refused_by_name(text, message):
    with pytest.raises(InputError, match=message):
        frame_of(text)


def test_the_answer_is_in_the_units_of_the_file():
    member, span = 'Mp = "100 kip ft"', '"240 in"'
    american = solve(
        frame_of(beam_text(member, span=span, rest='[units]\nlength="ft"\nforce="kip"'))
    )
    assert american.exact == 4 and american.text().endswith("w = 4 kip/ft\n")
    assert solve(frame_of(beam_text(member, span=span))).exact == 4 * KIP / FOOT


def test_a_value_that_is_set_may_have_a_unit():
    text = beam_text('Mp = "M"', span='"L"')
    assert solve(frame_of(text, L="400 cm", M="9e4 N m")).exact == 90
    with pytest.raises(InputError, match="value set for L: kN is the unit of a force"):
        frame_of(text, L="4 kN", M=90)


def test_an_unknown_in_a_unit_of_its_own_is_not_given_the_files():
    solution = solve(frame_of(beam_text("Mp = 90", 'down = "w N/m"')))
    assert solution.exact == 40_000 and solution.text().endswith("w = 40000\n")


def test_pint_is_loaded_only_for_a_value_with_a_unit():
    code = "import sys, symlimit as s; s.solve(s.load(sys.argv[1])).text()"
    code += "; print('pint' in sys.modules)"
    command = [sys.executable, "-c", code, case("two-span-udl")]
    assert subprocess.check_output(command, cwd=ROOT, text=True) == "False\n"
