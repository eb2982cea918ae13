from random import Random

import pytest
import sympy
from sympy import Rational

import symlimit
from symlimit import Frame, InputError, Member, PointLoad, solve
from tests.regimes.test_one_ratio import answers_at
from tests.support.equalities import check

L, M, P, a, b, h, beta, k = sympy.symbols("L M P a b h beta k", positive=True)


def two_loads():
    nodes = {"A": (0, 0), "B": (a, 0), "C": (b, 0), "D": (L, 0)}
    loads = [PointLoad("B", down=P), PointLoad("C", down=P)]
    return Frame(nodes, [Member("ABCD", M)], {"A": "fixed", "D": "roller"}, loads, find=P)


FRAMES = {
    "fixed": lambda: symlimit.portal(L, h, M, side=beta * P, point=P, find=P),
    "strong beam": lambda: symlimit.portal(L, h, M, beam_Mp=k * M, side=beta * P, point=P, find=P),
    "design": lambda: symlimit.portal(L, h, M, beam_Mp=k * M, side=P, point=P, find=M),
    "dead load": lambda: symlimit.portal(L, h, M, side=P, point=k * M / L, find=P),
    "gable": lambda: symlimit.gable(L, h, a, M, side=P, point=P, find=P),
    "two bays": lambda: symlimit.building([L, L], [h], M, side=beta * P, point=P, find=P),
    "two loads": two_loads,
}


def test_a_pinned_portal_of_any_height_under_any_side_load():
    frame = symlimit.portal(L, h, M, bases="pinned", side=beta * P, point=P, find=P)
    assert [(regime.when, regime.exact) for regime in solve(frame).regimes] == [
        (2 * beta * h <= L, 8 * M / (L + 2 * beta * h)),
        (2 * beta * h >= L, 2 * M / (beta * h)),
    ]


def test_the_order_of_the_nodes_is_assumed():
    assert solve(two_loads()).as_dict()["assumptions"] in ("a < b and b < L", "b > a and b < L")


@pytest.mark.parametrize("name", FRAMES)
def test_the_regimes_are_what_set_gives(name):
    frame, rng, tried = FRAMES[name](), Random(name), 0
    solution = solve(frame)
    report, others = solution.as_dict(), set(frame.symbols.values()) - {solution.find}
    assert check(solution._document())[1] == []
    while tried < 10:
        at = {s: Rational(rng.randint(1, 9), rng.randint(1, 9)) for s in sorted(others, key=str)}
        if solution.assumptions.subs(at):
            found, tried = answers_at(report, at), tried + 1
            assert found
            assert found == [pytest.approx(solve(frame.subs(at)).value)] * len(found)


def test_a_free_hinge_is_out_of_reach():
    with pytest.raises(InputError, match=r"out of reach.*hinge is free.*--set"):
        solve(symlimit.portal(L, h, M, side=beta * P, udl=P / L, find=P))
