"""The quicker routes that large frames take say just what the general ones say."""

import threading
import tomllib
from fractions import Fraction

import pytest

from symlimit import InputError, solve
from symlimit.algebra import sparse
from symlimit.collapse import proof, shortcut
from symlimit.kinematics import skeleton
from symlimit.optimise import meanwhile
from tests.benchmarks.buildings import building
from tests.support import frames


def with_point_loads_only(seed):
    table = frames.random_table(seed)
    points = [load for load in table["loads"] if "at" in load]
    return table | {"loads": points or table["loads"]}


def outcome(table):
    try:
        return solve(frames.build(table)).as_dict()
    except InputError as error:
        return str(error)


def forbid_the_full_search(monkeypatch):
    monkeypatch.setattr(proof, "candidates", lambda *_, **__: pytest.fail("the shortcut failed"))


@pytest.mark.parametrize("seed", range(80))
def test_the_shortcut_on_frames_of_every_kind(seed, monkeypatch):
    table = with_point_loads_only(seed)
    expected = outcome(table)
    monkeypatch.setattr(shortcut, "FEWEST_ELEMENTS", 0)
    assert outcome(table) == expected


@pytest.mark.parametrize("size", [(12, 3), (5, 8), (34, 2)])
@pytest.mark.parametrize("wind", [Fraction(1, 50), 1])
def test_buildings(size, wind, monkeypatch):
    table = tomllib.loads(building(*size), parse_float=Fraction)
    for load in (load for load in table["loads"] if "right" in load):
        load["right"] *= wind
    with monkeypatch.context() as general:
        general.setattr(shortcut, "FEWEST_ELEMENTS", 10**6)
        general.setattr(skeleton, "_MANY", 10**6)
        general.setattr(sparse, "_MANY", 10**6)
        expected = outcome(table)
    monkeypatch.setattr(skeleton, "_MANY", 0)
    forbid_the_full_search(monkeypatch)
    assert outcome(table) == expected


@pytest.mark.parametrize("weakest", [0, 17, 59])
def test_a_span_that_floats_cannot_tell_from_the_others_still_governs(weakest):
    """Sixty spans between fixed supports, each of which fails at 8·Mp/2."""
    less = 1 - Fraction(1, 10**13)
    table = {
        "nodes": {f"N{k}": [k, 0] for k in range(121)},
        "supports": {f"N{k}": "fixed" for k in range(0, 121, 2)},
        "members": [
            {"nodes": [f"N{2 * k + j}" for j in range(3)], "Mp": less if k == weakest else 1}
            for k in range(60)
        ],
        "loads": [{"at": f"N{k}", "down": 1} for k in range(1, 121, 2)],
    }
    found = outcome(table)
    assert Fraction(found["exact"]) == 4 * less
    assert [hinge["x"] for hinge in found["hinges"]] == [2 * weakest + j for j in range(3)]


@pytest.mark.parametrize("seed", [60, 195, *frames.solvable(0, 10)])
def test_the_loads_do_no_work_in_a_mechanism_that_is_passed_over_as_idle(seed):
    """In the first two, a loaded rigid member turns with a joint."""
    found = frames.solved(seed)._study.independent
    assert [one.safety for one in found] == [one.mechanism.safety for one in found]


def test_a_chore_is_done_once_beside_the_wait_and_its_failure_is_left_for_later():
    threads = []

    def chore():
        threads.append(threading.current_thread())
        raise InputError("refused")

    with meanwhile.offering(chore):
        for _ in range(2):
            meanwhile.during(lambda: None)
    assert len(threads) == 1 and threads[0] is not threading.current_thread()
    assert not threads[0].is_alive()
