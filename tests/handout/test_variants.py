"""Which values the variants get."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod

import pytest

import symlimit
from symlimit.errors import InputError
from symlimit.handout.conditions import margin_of
from symlimit.handout.variants import Plan
from tests.handout.sheets import ON_BEAM, planned, sheet_in
from tests.support.programs import case

HEIGHTS, SIDES = (1, 2, 3, 4), ("1/4", "1/2", "1", "2")
ON_PORTAL = f"""variants = 40
[[questions]]
problem = "portal.toml"
choose = {{ h = {list(HEIGHTS)}, k = {list(SIDES)}, M_p = 60 }}
"""


def by_hand(values):
    """P for each mechanism of the portal. The last is the one with hinges at B and C."""
    kh = Fraction(values["k"]) * int(values["h"])
    loads = {"beam": 120, "sway": 120 / kh, "combined": 240 / (2 + kh)}
    return loads | ({"other": 240 / (2 - kh)} if kh < 2 else {})


def qualifying(folder, require):
    plan, variants = planned(sheet_in(folder, f"{ON_PORTAL}require = {{ {require} }}"))
    return plan, {(int(v["h"]), v["k"]) for [v] in variants}


def those_with(test):
    return {(h, k) for h, k in product(HEIGHTS, SIDES) if test(by_hand({"h": h, "k": k}))}


def test_the_seed_alone_decides_and_more_variants_change_none(tmp_path):
    def values(head):
        return planned(sheet_in(tmp_path, head + ON_BEAM * 2))[1]

    few, many = values("seed = 7\nvariants = 4\n"), values("seed = 7\nvariants = 30\n")
    assert few == many[:4]
    assert few != values("seed = 8\nvariants = 4\n")
    # Papers that are already printed depend on this order.
    assert [" ".join(first.values()) for first, _ in few] == ["5 120", "4 90", "2 120", "5 90"]


@pytest.mark.parametrize("sizes", [(1,), (4, 4), (2, 3, 4), (6, 1, 4), (9, 3)])
def test_papers_differ_while_the_choices_last(sizes):
    plan = Plan([list(range(size)) for size in sizes], ())
    papers = [plan.values(k + 1) for k in range(prod(sizes))]
    assert len(set(papers)) == len(papers)
    for question, size in enumerate(sizes):
        assert len({paper[question] for paper in papers[:size]}) == size
        assert len(set(Counter(paper[question] for paper in papers).values())) == 1


def test_a_vast_choice_is_never_listed(tmp_path):
    span = "{ from = 1, to = 10000 }"
    text = f"""variants = 50\n[[questions]]\nproblem = "portal.toml"
        choose = {{ h = {span}, k = {span}, M_p = {span} }}"""
    plan, variants = planned(sheet_in(tmp_path, text))
    assert len({str(variant) for variant in variants}) == 50
    assert not plan.notes


def test_a_named_mechanism_governs_in_all(tmp_path):
    _, found = qualifying(tmp_path, 'mechanism = "Sway", margin = 0.001')
    assert found == those_with(lambda p: p["sway"] < p["combined"])


def test_the_same_mechanism_is_the_commonest(tmp_path):
    _, found = qualifying(tmp_path, "same_mechanism = true")
    assert found == those_with(lambda p: p["combined"] < p["sway"])


def test_the_runner_up_keeps_its_distance(tmp_path):
    plan, found = qualifying(tmp_path, 'margin = "25%"')
    assert found == those_with(lambda p: sorted(p.values())[1] >= min(p.values()) * Fraction(5, 4))
    assert f"only {len(found)} of its 16 sets" in plan.notes[0]
    assert f"margin removes {16 - len(found)}" in plan.notes[0]


@pytest.mark.parametrize(("step", "unit"), [("10", 10), ("true", Fraction(1, 10))])
def test_answers_are_round(tmp_path, step, unit):
    _, found = qualifying(tmp_path, f"round = {step}")
    assert found == those_with(lambda p: min(p.values()) % unit == 0)


def test_answers_differ(tmp_path):
    _, found = qualifying(tmp_path, "different_answers = true")
    every = {min(by_hand({"h": h, "k": k}).values()) for h, k in product(HEIGHTS, SIDES)}
    assert sorted(min(by_hand({"h": h, "k": k}).values()) for h, k in found) == sorted(every)


def test_with_none_left_each_condition_is_accounted_for(tmp_path):
    with pytest.raises(InputError, match=r"none of its 16 sets.*: mechanism removes 16"):
        qualifying(tmp_path, 'mechanism = "beam"')


def test_values_with_no_collapse_load_can_be_passed_over(tmp_path):
    text = "variants = 9\n" + ON_BEAM.replace("90", "0") + "require = { solvable = true }"
    plan, variants = planned(sheet_in(tmp_path, text))
    assert {v["M_p"] for [v] in variants} == {"120"}
    assert "solvable removes 3 (as L=" in plan.notes[0]


def test_the_margin_counts_a_runner_up_with_a_free_hinge():
    """The beam mechanism gives 4M_p/L, and the combined one 3.12984M_p/L."""
    study = symlimit.solve(symlimit.load(case("portal-udl")))._study
    assert margin_of(study) == pytest.approx(4 / 3.12984312 - 1)
