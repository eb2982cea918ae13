import pytest
import sympy
from sympy import Rational

import symlimit
from symlimit import interaction
from tests.support.equalities import check
from tests.support.overlap import overlaps
from tests.support.programs import case, run, tex_faults

L, M, H, V, P = sympy.symbols("L M H V P")


def portal(**loads):
    return symlimit.portal(2 * L, L, M, side=H, **loads)


def test_the_octagon_of_a_fixed_portal():
    quarter = interaction(portal(point=V), H, V)
    assert [(h * L / M, v * L / M) for h, v in quarter.corners] == [(0, 4), (2, 4), (4, 2), (4, 0)]
    assert [side.mechanism.name for side in quarter.sides] == ["Beam", "Combined", "Sway"]
    assert quarter.sides[1].equation == sympy.Eq(H * L + V * L, 6 * M)
    whole = interaction(portal(point=V), H, V, all_quadrants=True)
    assert len(whole.sides) == len(set(whole.corners)) == 8
    assert {(-h, v) for h, v in whole.corners} == set(whole.corners)


def test_a_side_is_curved_where_the_hinge_is_free():
    frame = portal(udl=V)
    sides = interaction(frame, H, V).sides
    assert [side.curved for side in sides] == [False, True, False]
    for ratio in (1, Rational(5, 2)):
        w = symlimit.solve(symlimit.portal(2, 1, 1, side=ratio * V, udl=V, find=V)).exact
        gap = sides[1].equation.lhs - sides[1].equation.rhs
        assert sympy.expand(gap.subs({L: 1, M: 1, H: ratio * w, V: w})) == 0


def test_a_load_that_cannot_collapse_the_frame_leaves_the_region_open():
    nodes, loads = {"A": (0, 0), "B": (0, L)}, [symlimit.PointLoad("B", right=H, down=V)]
    frame = symlimit.Frame(nodes, [symlimit.Member("AB", M)], {"A": "fixed"}, loads)
    region = interaction(frame, H, V)
    assert region.sides[0].ends == (None, (M / L, 0))
    assert "<svg" in region.svg("interaction")


@pytest.mark.parametrize("loads", [{"point": V}, {"udl": V, "point": M / L}])
def test_the_working(loads, tmp_path):
    region = interaction(portal(**loads), H, V, all_quadrants=True)
    document = region._document()
    assert check(document)[1] == []
    assert [f for figure in document.figures.values() for f in overlaps(figure.drawing)] == []
    region.save(tmp_path / "a.tex")
    assert tex_faults(tmp_path / "a.tex") == []


def test_the_command():
    found = run("interaction", case("portal-two-loads"), "H", "V", "--json").json
    assert [corner["value"] for corner in found["corners"]] == [[0, 8], [4, 8], [8, 4], [8, 0]]
    assert found["sides"][1]["equation"] == "H*L + L*V = 12*M_p"
    status, _, err = run("interaction", case("portal-two-loads"), "H", "W")
    assert status == 2
    assert 'unknown load "W"' in err
