"""What must hold for every frame, tried on seeded random ones."""

import pytest

from symlimit import history, shakedown, solve
from tests.elastoplastic.frames import at_one, small_frame, varied_table, with_shape_factors
from tests.elastoplastic.oracle import Model
from tests.support.frames import build, mirrored, random_table, relabelled, scaled


def is_loaded(table):
    return table["find"] == "P"


def cycles(table):
    return is_loaded(table) and 1 < sum("vary" in load for load in table["loads"]) < 4


def loads_of(found):
    return [event["value"] for event in found.as_dict()["events"]]


@pytest.mark.parametrize("seed", range(30))
def test_the_history_ends_at_the_collapse_load(seed):
    frame = build(small_frame(seed))
    found, collapse = history(frame), solve(frame)
    # What the steps themselves arrive at, before the proved value is put in its place.
    reached = found._loading.followed[-1].p / found._loading.limit
    assert float(reached) == pytest.approx(1, abs=1e-7)
    assert reached == 1 or not found.events[-1].is_exact
    assert found.as_dict()["events"][-1]["exact"] == collapse.as_dict()["exact"]
    assert loads_of(found) == sorted(loads_of(found), reverse=frame.find != "P")


@pytest.mark.parametrize("seed", range(30, 54))
def test_first_hinge_then_shakedown_then_collapse(seed):
    table = small_frame(seed)
    found, sense = shakedown(build(table)), 1 if is_loaded(table) else -1
    limits = (found.first_hinge, found.value, found.worst_collapse)
    values = [sense * float(value) for value in limits if value is not None]
    assert found.certified
    assert values == pytest.approx(sorted(values), rel=1e-9)
    assert found.value == pytest.approx(Model(table).shakedown_value(found.value), rel=1e-4)


@pytest.mark.parametrize("seed", range(54, 60))
def test_with_shape_factors_against_the_oracle(seed):
    table = with_shape_factors(small_frame(seed, cycles), seed)
    found = shakedown(build(table))
    assert found.value == pytest.approx(Model(table).shakedown_value(found.value), rel=1e-4)
    assert float(found.first_yield or 0) <= found.value * (1 + 1e-9)


def test_a_frame_with_too_many_roots_is_enclosed():
    table = varied_table(199)
    found = shakedown(build(table))
    low, high = found.as_dict()["enclosure"]
    assert (found.exact, found.certified) == (None, True)
    assert high / low < 1 + 1e-9
    assert found.value == pytest.approx(Model(table).shakedown_value(found.value), rel=1e-4)


@pytest.mark.parametrize("seed", range(60, 68))
def test_cycling_settles_just_below_the_limit_and_not_just_above(seed):
    table = small_frame(seed, cycles)
    frame, point = build(table), table["members"][0]["nodes"][1]
    limit = shakedown(frame, safety="1.02", point=point)
    options = {"point": point, "direction": limit.direction}
    below = history(frame, cycle=f"{limit.value / 1.02:.6g}", cycles=12, **options)
    above = history(frame, cycle=f"{limit.value * 1.02:.6g}", cycles=12, **options)
    dissipated = [at_one(cycle.dissipated) for cycle in below.cycles]
    assert below.outcome == "shakedown" != above.outcome
    assert dissipated[-1] <= 0.02 * sum(dissipated)
    assert sum(dissipated) <= at_one(limit.dissipation_bound) + 1e-9
    bounds = at_one(limit.tighter_displacement_bound), at_one(limit.displacement_bound)
    assert at_one(below.cycles[-1].displacement) - 1e-9 <= bounds[0] <= bounds[1] + 1e-8
    if above.outcome != "collapse":
        assert at_one(above.cycles[-1].dissipated) > 10 * dissipated[-1] + 1e-6


def against_small_steps(table):
    frame, point = build(table), table["members"][0]["nodes"][1]
    top = solve(frame).value
    levels = [round(0.98 * top, 5), 0]
    found = history(frame, point=point, programme=levels, cycles=1)
    (cycle,) = found.cycles
    expected = Model(table).follow(levels, point, found.direction, steps=100)
    own = at_one(cycle.displacement), at_one(cycle.dissipated)
    assert own == pytest.approx(expected, rel=1e-2, abs=1e-4)
    return found


@pytest.mark.parametrize("seed", range(68, 78))
def test_loading_and_unloading_against_small_steps(seed):
    against_small_steps(small_frame(seed, is_loaded))


@pytest.mark.parametrize("seed", [260, 376])
def test_hinges_that_unload_against_small_steps(seed):
    assert any(event.unloaded for event in against_small_steps(random_table(seed)).events)


@pytest.mark.parametrize("seed", [21, 29, 37, 43])
def test_hinges_that_travel_against_small_steps(seed):
    assert not against_small_steps(random_table(seed)).cycles[0].is_exact


def test_a_hinge_that_leaves_the_light_end_of_a_triangular_load_forms_once():
    events = history(build(varied_table(1001))).events
    assert [event.name for event in events] == ["G", "C", "D in DG"]


@pytest.mark.parametrize("seed", range(78, 82))
def test_neither_names_nor_units_nor_a_mirror_change_a_history(seed):
    table = small_frame(seed, is_loaded)
    table["loads"] = [{k: v for k, v in load.items() if k != "vary"} for load in table["loads"]]
    table["members"] = [{k: v for k, v in m.items() if k != "EI"} for m in table["members"]]
    expected = loads_of(history(build(table)))
    for changed in (mirrored(table), relabelled(table, seed), scaled(table, 1000, 10**8)):
        assert loads_of(history(build(changed))) == pytest.approx(expected, rel=1e-7)
