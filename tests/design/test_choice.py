"""From a plastic moment to a section or a size, and under several load combinations."""

import pytest
from sympy import Rational, simplify, sqrt

from symlimit import InputError, Section, bound, load, section, solve
from symlimit.sections.rolled import catalogue
from tests.sections.support import UNITS, assert_sound, beam_text, frame_of
from tests.support.programs import case, run

SIMPLE = ("pinned", "roller")
FLANGED = 'shape = "I"\nbf = "150 mm"\ntf = "12 mm"\nfy = "355 MPa"\n'


def designed(table, load="down = 40", units=UNITS):
    rest = f"{units}[design]\n{table}"
    return solve(frame_of(beam_text('Mp = "M"', load, ends=SIMPLE, rest=rest, find="M")))


def combined(combinations, find="M", live="10", strength="M"):
    text = beam_text(f'Mp = "{strength}"', 'down = 8\ncase = "G"', 4, rest=combinations, find=find)
    text += f'[[loads]]\nover = ["A", "B"]\ndown = "{live}"\ncase = "Q"\n'
    return frame_of(text + '[[loads]]\nover = ["A", "B"]\nup = 30\ncase = "W"\n')


def sized(keys, find, load="down = 40"):
    rest = f"{UNITS}[sections.x]\n{keys}"
    return solve(frame_of(beam_text('section = "x"', load, ends=SIMPLE, rest=rest, find=find)))


def test_the_required_modulus_and_the_lightest_section():
    solution = designed('grade = "S355"')  # wL²/8 = 180 kN m; an IPE 270 has 171.8
    [choice] = solution.choices
    assert (choice.M_p, choice.W_pl, choice.section) == (180, Rational(180, 355_000), "IPE 300")
    assert solution.as_dict()["design"][0]["section"]["kg_per_m"] == pytest.approx(42.2, abs=0.1)
    assert_sound(solution)


def test_american_units_take_w_shapes():
    """AISC's Table 3-2 has W18x35, with Z = 66.5 in³, as the lightest for Z ≥ 60 in³."""
    solution = designed('fy = "50 ksi"', 'down = "500/9"', '[units]\nlength="ft"\nforce="kip"\n')
    assert (solution.exact, solution.choices[0].section) == (250, "W18x35")


def test_no_lighter_section_of_the_families_is_strong_enough():
    [choice] = designed('fy = "275 MPa"\nfamily = ["HEA", "UPE"]', "down = 25").choices
    units = {"length": "m", "force": "kN"}
    rows = [row for family in ("HEA", "UPE") for row in catalogue(family)]
    every = {row.name: section(Section(row.name, fy="275 MPa"), units=units) for row in rows}
    enough = [name for name, found in every.items() if found.M_p >= choice.M_p]
    assert choice.section == min(enough, key=lambda name: every[name].area)


def test_the_modulus_is_still_given_where_no_section_is():
    heavy = designed('grade = "S235"', "down = 4000")
    assert heavy.choices[0].section is None and "none is strong enough" in heavy.text()
    symbolic = designed('fy = "f_y"', 'down = "w"', units="")
    w, fy = (symbolic.frame.symbols[name] for name in ("w", "f_y"))
    assert symbolic.choices[0].W_pl == 9 * w / (2 * fy)
    assert_sound(symbolic)


def test_the_section_that_is_chosen_is_checked_for_axial_force():
    """An IPE 300 in S355 squashes at 1910 kN."""
    solution = designed('grade = "S355"', 'down = 40\n[[loads]]\nat = "B"\nleft = 955')
    assert "50% in AB" in solution.warnings[0] and "Warning." in solution.text()


def test_a_design_table_needs_a_plastic_moment_to_find():
    with pytest.raises(InputError, match=r"\[design\]: .*find is a plastic moment"):
        frame_of(beam_text("Mp = 9", rest=f'{UNITS}[design]\ngrade = "S355"'))


def test_each_combination_is_solved_and_the_worst_governs():
    table = '[combinations]\ndown = "1.35 G + 1.5 Q"\nuplift = { G = 1, W = 1.5 }'
    solution = solve(combined(table))
    assert {name: one.exact for name, one in solution.cases.items()} == {
        "down": Rational("25.8"),
        "uplift": 37,
    }
    assert (solution.case, solution.exact) == ("uplift", 37)
    assert solve(solution.frame.under("down")).exact == Rational("25.8")
    assert_sound(solution)
    with pytest.raises(InputError, match="choose one of down and uplift with --case"):
        bound(solution.frame, ["A", "B"])


def test_cases_with_no_combination_stand_alone():
    assert {n: s.exact for n, s in solve(combined("")).cases.items()} == {"G": 8, "Q": 10, "W": 30}


def test_a_combination_without_the_unknown_must_still_be_carried():
    listed = 'combinations = ["1.4 G", "1.2 G + 1.6 Q"]'
    solution = solve(combined(listed, find="q", live="q", strength=16))
    assert solution.exact == 4 and solution.cases["1.4 G"] is None
    assert "Load case W is in no combination" in solution.warnings[0]
    assert_sound(solution)
    with pytest.raises(InputError, match=r"under 1.4 G: .*collapses at 0.9821 times"):
        solve(combined(listed, find="q", live="q", strength=11))


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ('"1.35 G + 1.5 S"', 'unknown load case "S"'),
        ("{ g1 = 1 }", 'unknown load case "g1"'),
        ('"G*Q"', "a factor times one of"),
        ('"G + 2"', "a factor times one of"),
        ("1.5", "expected a sum"),
    ],
)
def test_a_bad_combination_is_refused(entry, message):
    with pytest.raises(InputError, match=rf"\[combinations\] ULS: .*{message}"):
        combined(f"[combinations]\nULS = {entry}")


def test_the_command_reports_every_combination():
    found = run("solve", case("portal-design"), "--json").json
    assert found["case"] == "sway" and found["value"] == found["cases"]["sway"]["value"]
    # The beam mechanism: 31.2·9²/8 = (1 + 1.5) M_p.
    assert found["cases"]["gravity"]["exact"] == str(Rational("126.36"))
    assert (
        run("solve", case("portal-design"), "--json", "--case", "gravity").json["value"] == 126.36
    )
    assert_sound(solve(load(case("portal-design"))))


def test_the_unknown_may_be_a_dimension():
    bar = sized('shape = "rectangle"\nb = "50 mm"\nd = "d"\nfy = "360 MPa"', "d")
    assert (str(bar.find), bar.exact) == ("d", Rational(1, 5))
    assert bar.text().endswith("d = 0.2 m\n") and bar.as_dict()["exact"] == "1/5"
    assert bar.enclosure[0] <= bar.exact <= bar.enclosure[1]
    general = sized('shape = "rectangle"\nb = "b"\nd = "d"\nfy = "f"', "d")
    b, f = (general.frame.symbols[name] for name in "bf")
    assert simplify(general.exact - sqrt(720 / (b * f))) == 0
    assert_sound(bar)
    assert_sound(general)


@pytest.mark.parametrize(
    "keys",
    [
        FLANGED + 'd = "x"\ntw = "8 mm"',
        FLANGED + 'd = "250 mm"\ntw = "x"',
        'shape = "tube"\nd = "x"\nt = "10 mm"\nfy = "355 MPa"',
        'shape = "box"\nd = 0.25\nb = 0.15\nt = "x"\nfy = "355 MPa"',
        'Wpl = "x cm^3"\nfy = "355 MPa"',
    ],
)
def test_the_size_that_is_found_has_just_the_plastic_moment(keys):
    solution = sized(keys, "x")
    text = beam_text('section = "x"', rest=f"{UNITS}[sections.x]\n{keys}")
    assert float(section(frame_of(text, x=solution.value)).M_p) == pytest.approx(180)
    assert_sound(solution)


@pytest.mark.parametrize("load", ["down = 1", "down = 4000"])
def test_a_size_that_the_section_cannot_have_is_refused(load):
    with pytest.raises(InputError, match="no possible section"):
        sized(FLANGED + 'd = "250 mm"\ntw = "x"', "x", load)
