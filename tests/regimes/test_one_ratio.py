import re

import pytest
import sympy
from sympy import Rational, sqrt

import symlimit
from symlimit import Frame, InputError, LineLoad, Member, PointLoad, Style, solve
from symlimit.algebra.parse import parse
from symlimit.regimes import solving
from tests.support import frames
from tests.support.equalities import check
from tests.support.overlap import overlaps
from tests.support.programs import case, run, tex_faults

L, M, P, a, h, beta, k = sympy.symbols("L M P a h beta k", positive=True)
SEEDS = [4, 7, 8, 9, 14, 18, 22, 23, 28, 29, 30, 34, 36, 38, 41, 48, 49, 273, 1328, 2112, 2117]


def holds(when, at):
    """Reads a regime's `when` as another program would."""
    for comparison in when.split(" and "):
        left, relation, right = re.split(r" ([<>]=?) ", comparison)
        gap = (parse(left) - parse(right)).subs(at).evalf(40, chop=1e-30)
        if not sympy.Rel(gap, 0, relation):
            return False
    return True


def answers_at(report, at):
    formulas = [regime["exact"] for regime in report["regimes"] if holds(regime["when"], at)]
    return [formula and float(parse(formula).subs(at).evalf(30)) for formula in formulas]


def same(first, second):
    return sympy.simplify(first - second) == 0


def test_the_side_load_of_a_pinned_portal():
    found = run("solve", case("portal-beta"), "--json").json
    assert (found["exact"], found["value"], found["certified"]) == (None, 4, True)
    assert [(r["when"], r["exact"], r["mechanism"]) for r in found["regimes"]] == [
        ("beta <= 1", "8*M_p/(L*(beta + 1))", "Combined"),
        ("beta >= 1", "4*M_p/(L*beta)", "Sway"),
    ]


def test_the_most_dangerous_place_on_a_propped_cantilever():
    solution = solve(symlimit.load(case("propped-moving-load"), {"M_p": M}))
    assert solution.assumptions == (a < L)
    assert same(solution.exact, M * (L + a) / (a * (L - a)))
    assert same(solution.worst[a], (sqrt(2) - 1) * L)
    assert same(solution.worst[P], (3 + 2 * sqrt(2)) * M / L)
    assert solution.value is None
    assert "0 < a < L, as the drawing implies" in solution.text()


def test_a_free_hinge_moves_to_the_end_of_its_member():
    frame = symlimit.portal(2 * L, L, M, side=beta * P, udl=P / L, find=P)
    beam, combined, sway = solve(frame).regimes
    assert (beam.when, sway.when) == (beta <= Rational(1, 2), beta >= 4)
    [alpha] = combined.mechanism.free_hinges.values()
    assert [alpha.subs(beta, end) for end in (Rational(1, 2), 4)] == [1, 0]
    assert "the hinge inside BD reaches the end B" in solve(frame).text(width=200)


def test_each_regime_by_the_statical_method():
    frame = symlimit.portal(2 * L, L, M, side=beta * P, udl=P / L, find=P)
    solution, style = solve(frame), Style(method="statical")
    text, document = solution.text(style), solution._document(style)
    assert text.count("The statical method.") == 3
    assert "Zero shear" in text
    assert "βPL = M + M + M + M" in text
    assert "θ" not in text
    assert {"free-moments-2", "composite-moments-3", "collapse-1"} <= set(document.figures)
    assert check(document)[1] == []


def test_results_are_in_the_callers_symbols():
    height = sympy.Symbol("h")
    low, tall = solve(
        symlimit.portal(L, height, M, bases="pinned", side=P / 2, point=P, find=P)
    ).regimes
    assert (low.when, tall.when) == (height <= L, height >= L)
    assert (low.exact, tall.exact) == (8 * M / (L + height), 4 * M / height)


def test_bounds_narrow_the_range():
    text = case("portal-beta").read_text() + "[symbols]\nbeta = { between = [2, 3] }\n"
    solution = solve(frames.build(symlimit.files.text.parse_toml(text)))
    [sway] = solution.regimes
    assert sway.when == (beta >= 2) & (beta <= 3)
    assert (solution.exact, solution.value) == (sway.exact, None)
    assert solution.worst[beta] == 3


def test_dead_load_ends_the_range():
    loads = [PointLoad("B", down=P), LineLoad("AC", down="g")]
    nodes, supports = {"A": (0, 0), "B": (L / 2, 0), "C": (L, 0)}, {"A": "pinned", "C": "roller"}
    solution = solve(Frame(nodes, [Member("ABC", M)], supports, loads, find=P))
    g = solution.frame.symbols["g"]
    assert same(solution.exact, 4 * M / L - g * L / 2)
    assert solution.assumptions.subs({M: 1, L: 1, g: 7})
    assert not solution.assumptions.subs({M: 1, L: 1, g: 8})


def test_design():
    frame = symlimit.portal(L, L / 2, M, beam_Mp=k * M, bases="pinned", side=P / 2, point=P, find=M)
    report = solve(frame).as_dict()
    for value in (Rational(1, 3), 1, 2, 7):
        expected = solve(frame.subs({k: value})).value
        assert answers_at(report, {k: value, L: 1, P: 1})[0] == pytest.approx(expected)


def test_a_triangle_that_goes_flat_is_a_regime_of_its_own():
    nodes = {"A": (0, 1), "B": (1, h), "C": (2, 1), "D": (3, 1)}
    loads = [PointLoad("B", down=P), PointLoad("D", down=P / 8)]
    frame = Frame(nodes, [Member("ABCD", 1)], dict.fromkeys("AC", "pinned"), loads, find=P)
    report = solve(frame).as_dict()
    assert answers_at(report, {h: 1}) == [pytest.approx(solve(frame.subs({h: 1})).value)]
    assert answers_at(report, {h: Rational(1001, 1000)}) == [8]


def test_what_needs_one_collapse_asks_for_a_value():
    with pytest.raises(InputError, match="--set"):
        _ = solve(symlimit.load(case("portal-beta"))).reactions


def test_an_open_angle_is_refused():
    with pytest.raises(InputError, match=r"angle.*--set"):
        solve(symlimit.gable(L, L, "L*tan(phi)", M, point=P, find=P))


def test_it_gives_up_after_the_stated_time(monkeypatch):
    monkeypatch.setattr(solving, "SECONDS", 0)
    status, _, err = run("solve", case("portal-beta"))
    assert status == 2
    assert "out of reach: it takes more than 0 seconds" in err
    assert "--set" in err


@pytest.mark.parametrize("seed", SEEDS)
def test_the_regimes_of_a_random_frame_are_what_set_gives(seed):
    frame = frames.build(frames.opened(seed))
    solution = solve(frame)
    report = solution.as_dict()
    ends = {c.rhs for r in solution.regimes for c in r.when.atoms(sympy.Rel) if c.is_Relational}
    points = {end for end in ends if end.is_number and not end.has(sympy.CRootOf)}
    points |= {Rational(1 + (seed * 37 + 101 * n) % 997, 200 + 400 * (n % 3)) for n in range(5)}
    inside = [x for x in points if x > 0 and solution.assumptions.subs(k, x)]
    assert inside
    for x in inside:
        found, expected = answers_at(report, {k: x}), solve(frame.subs({k: x})).value
        assert found
        assert all(value in (None, pytest.approx(expected, rel=1e-10)) for value in found)


@pytest.mark.parametrize("seed", [*SEEDS[1::4], 53, 81, 139, 140, 1302])
def test_the_working_of_a_random_frame(seed, tmp_path):
    solution = solve(frames.build(frames.opened(seed)))
    document = solution._document(style := Style(method="both"))
    assert check(document)[1] == []
    assert [f for figure in document.figures.values() for f in overlaps(figure.drawing)] == []
    solution.save(tmp_path / "a.tex", style)
    assert tex_faults(tmp_path / "a.tex") == []
    assert "<svg" in solution.html()


def test_a_formula_that_needs_a_cubic_still_covers_the_whole_range():
    nodes, loads = {"A": (0, 0), "B": (L, 0)}, [LineLoad("AB", down=(P, k * P))]
    frame = Frame(nodes, [Member("AB", M)], {"A": "fixed", "B": "roller"}, loads, find=P)
    solution = solve(frame)
    assert [(r["when"], r["exact"]) for r in solution.as_dict()["regimes"]] == [("k > 0", None)]
    assert solution.value == pytest.approx(6 + 4 * 2**0.5)
    assert "<svg" in frame._repr_svg_()
