"""Least-weight design, against hand solutions and against designs in one unknown."""

from copy import deepcopy
from itertools import pairwise
from math import dist

import pytest
from sympy import Rational, sqrt, symbols

from symlimit import Frame, InputError, LineLoad, Member, PointLoad, least_weight, load, solve
from tests.sections.support import assert_sound
from tests.support.frames import build, random_table
from tests.support.oracle import collapse_value
from tests.support.programs import EXAMPLES, run, tex_faults

PORTAL = EXAMPLES / "design" / "portal-least-weight.toml"
M1, M2 = symbols("M_1 M_2")
SEATS = {"A": "pinned", "C": "roller", "E": "roller"}
NODES = {"A": (0, 0), "B": (3, 0), "C": (6, 0), "D": (10, 0), "E": (14, 0)}
POINT_LOADS = PointLoad("B", down=4), PointLoad("D", down=6)


def two_spans(loads=POINT_LOADS, **more):
    members = [Member("ABC", M1), Member("CDE", M2)]
    return Frame(NODES, members, SEATS, loads, find=[M1, M2], **more)


def test_two_spans_under_point_loads():
    """By hand: 3M₁ ≥ 12 and M₁ + 2M₂ ≥ 24 meet at (4, 10), where 6M₁ + 8M₂ is least."""
    design = least_weight(two_spans())
    assert (design.moments, design.weight, design.form) == ({M1: 4, M2: 10}, 104, "exact")
    assert "design-plane" in design.figures()
    assert_sound(design)


def test_a_free_hinge_gives_a_design_in_surds():
    design = least_weight(two_spans([LineLoad("AC", down=1), LineLoad("CE", down=1)]))
    support = 18 * (3 - 2 * sqrt(2))  # the short span fails as a propped cantilever
    assert (design.moments[M1] - support).expand() == 0
    assert (design.moments[M2] - 8 * (1 - support / 32) ** 2).expand() == 0
    assert_sound(design)


def test_one_design_carries_every_combination():
    loads = PointLoad("B", down=4, case="left"), PointLoad("D", down=6, case="right")
    frame = two_spans(loads, combinations={"both": "left + right", "heavy": "2 left"})
    design = least_weight(frame)
    assert design.moments == {M1: 8, M2: 8}
    assert_sound(design)


def test_bounds_on_the_unknowns_are_kept():
    design = least_weight(two_spans(between={"M_1": (5, 100)}))
    assert design.moments == {M1: 5, M2: Rational(19, 2)}
    assert_sound(design)
    with pytest.raises(InputError, match="no values of M_1 and M_2 are enough"):
        least_weight(two_spans(between={"M_1": (0, 3)}))


def test_the_command_designs_for_a_list_of_unknowns(tmp_path):
    found = run("solve", PORTAL, "--json", "-o", tmp_path / "w.tex").json
    assert found["certified"] and set(found["moments"]) == {"M_b", "M_c"}
    assert tex_faults(tmp_path / "w.tex") == []
    with pytest.raises(InputError, match="least_weight"):
        solve(load(PORTAL))


def test_sections_follow_from_the_design():
    loads = PointLoad("B", down=80), PointLoad("D", down=120)
    frame = two_spans(loads, units={"length": "m", "force": "kN"}, design={"grade": "S355"})
    design = least_weight(frame)
    assert [choice.section for choice in design.choices] == ["IPE 220", "IPE 300"]
    assert_sound(design)


def test_unknowns_that_are_not_plastic_moments_are_refused():
    with pytest.raises(InputError, match="M_2 is not, or is also a load"):
        least_weight(two_spans([PointLoad("B", down=M2)]))


def grouped(seed, count):
    """A random frame under fixed loads, with its members shared out among unknowns."""
    table = random_table(seed)
    for load_ in table["loads"]:
        for key in load_.keys() - {"at", "over", "per"}:
            sizes = load_[key] if isinstance(load_[key], list) else [load_[key]] * 2
            first, last = (str(size).replace("P", "(3)") for size in sizes)
            load_[key] = first if first == last else [first, last]
    for k, member in enumerate(table["members"]):
        member["Mp"] = f"M{k % count}"
    return table | {"find": sorted({member["Mp"] for member in table["members"]})}


def weight_in_proportion(table, sizes):
    """Of the lightest design with the unknowns in these proportions, by the float oracle."""
    table, weight = deepcopy(table) | {"find": "M"}, 0
    for member in table["members"]:
        size = sizes[member["Mp"]]
        member["Mp"] = f"{size:.12f}*M"
        weight += size * sum(dist(*map(table["nodes"].get, e)) for e in pairwise(member["nodes"]))
    return weight * collapse_value(table)


@pytest.mark.parametrize("seed", range(12))
def test_random_designs_are_just_safe_and_no_neighbour_is_lighter(seed):
    table = grouped(seed, 2 + seed % 2)
    design = least_weight(build(table))
    sizes, weight = {str(x): float(m) for x, m in design.moments.items()}, float(design.weight)
    assert weight_in_proportion(table, sizes) == pytest.approx(weight, rel=2e-4)
    for name, size in sizes.items():
        for other in (0.8 * size, size + 0.2 * max(sizes.values())):
            if any((sizes | {name: other}).values()) and size:
                assert weight_in_proportion(table, sizes | {name: other}) > weight * (1 - 2e-4)
    if seed < 6:
        assert_sound(design)
