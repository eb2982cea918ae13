import itertools

import networkx as nx
import pytest
import sympy
from sympy import Rational, sqrt

import symlimit
from symlimit import Between, End, Frame, InputError, LineLoad, Member, PointLoad, bound, solve
from tests.support.programs import case, run

L, M, P, w = sympy.symbols("L M P w")  # with no assumptions, as most callers make them


def test_results_are_in_the_callers_own_symbols():
    solution = solve(symlimit.portal(L, L / 2, M, bases="pinned", side=P / 2, point=P, find=P))
    assert solution.find is P
    assert solution.exact.subs({M: 120, L: 4}) == 160
    assert solution.moments == {"B": M / 3, "C": M, "D": -M}
    mechanism = solution.mechanism
    assert mechanism.external_work == 3 * P * L * mechanism.theta / 4
    assert mechanism.internal_work == 4 * M * mechanism.theta
    assert mechanism.displacements["C"] == (L * mechanism.theta / 2, -L * mechanism.theta / 2)


def test_a_file_takes_the_callers_symbols_and_values():
    frame = symlimit.load(case("portal-pinned"), {"M_p": 3}, symbols=[L])
    assert solve(frame).exact == 16 / L
    assert solve(frame.subs({L: 2})).exact == 8


def test_a_frame_in_a_few_lines():
    frame = Frame(
        {"A": (0, 0), "B": (L, 0)},
        [Member("AB", M)],
        {"A": "fixed", "B": "roller"},
        [LineLoad("AB", down=w)],
        find=w,
    )
    assert sympy.expand(solve(frame).exact - (6 + 4 * sqrt(2)) * M / L**2) == 0


def test_a_frame_from_an_undirected_graph():
    graph = nx.Graph()
    graph.add_node(2, pos=(L, 0), support="fixed")
    graph.add_node(1, pos=(L / 2, 0))
    graph.add_node(0, pos=(0, 0), support="fixed")
    nx.add_path(graph, [2, 1, 0], Mp={"sagging": 2 * M, "hogging": M})
    assert solve(Frame.from_graph(graph, [PointLoad(1, down=P)], find=P)).exact == 12 * M / L


@pytest.mark.parametrize("name", ["gable", "tapered-beam", "closed-frame-pin", "two-span-udl"])
def test_a_frame_survives_its_own_graph(name):
    frame = symlimit.load(case(name))
    assert solve(Frame.from_graph(frame.graph)).exact == solve(frame).exact


@pytest.mark.parametrize(
    ("frame", "exact"),
    [
        (lambda: symlimit.beam(L, M, point=P, find=P), 4 * M / L),
        (lambda: symlimit.beam(L, M, ends=("fixed", None), udl=w, find=w), 2 * M / L**2),
        (lambda: symlimit.beam(L, M, ends=("fixed", "fixed"), udl=w, find=M), w * L**2 / 16),
        (lambda: symlimit.beam([L, L], M, point=P), 6 * M / (P * L)),
        (lambda: symlimit.gable(2 * L, L, L / 2, M, point=P, find=P), 5 * M / L),
        (lambda: symlimit.building([L, L], [L] * 3, M, beam_Mp="rigid", side=P, find=P), 2 * M / L),
    ],
)
def test_builders(frame, exact):
    assert solve(frame()).exact == exact


def test_floats_are_the_decimals_that_were_typed():
    assert solve(symlimit.beam(0.3, 0.1, point=1)).exact == Rational(4, 3)


def test_the_bound_of_chosen_hinges():
    frame = symlimit.load(case("portal-udl"))
    assert bound(frame, "ABCD").value == pytest.approx(40 / 9)
    free = bound(frame, ["A", Between("B", "C"), End("C", "B"), "D"])
    assert sympy.expand(free.load - solve(frame).exact) == 0
    with pytest.raises(InputError, match="rigid"):
        bound(frame, "AD")
    with pytest.raises(InputError, match="unknown node"):
        bound(frame, "AZ")


def test_combinations_come_lazily():
    solution = solve(symlimit.load(case("building-10x3")))
    count = len(solution.independent)
    assert count > 60
    assert len(list(itertools.islice(solution.combinations(), count + 5))) == count + 5


def test_an_answer_that_square_roots_cannot_write_says_so():
    frame = Frame(
        {"A": (0, 0), "B": (1, 0)},
        [Member("AB", 1)],
        {"A": "fixed", "B": "roller"},
        [LineLoad("AB", down=(0, 1))],
    )
    solution = solve(frame)
    report = solution.as_dict()
    assert (solution.form, report["exact"]) == ("root", None)
    assert sympy.Poly(report["polynomial"], w).eval(solution.exact.evalf(40)) < 1e-25
    assert solution.enclosure[0] < solution.exact < solution.enclosure[1]


def test_the_api_gives_what_the_command_prints(monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    solution = solve(symlimit.load(case("gable")))
    assert solution.as_dict() == run("solve", case("gable"), "--json").json
    assert solution.text() == run("solve", case("gable")).out


def test_every_public_name_is_there():
    assert all(getattr(symlimit, name).__doc__ for name in symlimit.__all__)


def test_the_components_of_a_load_stay_together_in_the_graph():
    load = PointLoad("B", down=P, right=2 * P, vary=(0, 1))
    frame = Frame({"A": (0, 0), "B": (0, L)}, [Member("AB", M)], {"A": "fixed"}, [load], find=P)
    assert frame.graph.graph["loads"] == (load,)
