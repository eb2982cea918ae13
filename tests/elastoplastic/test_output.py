"""The commands, and the working that they print."""

import re
from dataclasses import replace

import pytest

import symlimit
from symlimit import Style, history, shakedown
from symlimit.algebra.parse import parse
from tests.elastoplastic.frames import in_symbols, single_span, small_frame
from tests.support.equalities import check
from tests.support.frames import build, random_table
from tests.support.overlap import overlaps
from tests.support.programs import case, run, tex_faults

PORTAL = case("portal-shakedown")
NAMES = ["portal-shakedown", "two-span-live-load", "portal-travelling-hinge", "gable"]


def reports(frame):
    yield history(frame, unload="97%", programme=["95%", "-30%"], cycles=2)
    yield shakedown(frame)


@pytest.mark.parametrize("name", [*NAMES, "two-span-shakedown", "tapered-beam", "portal-sections"])
def test_every_printed_equation_holds(name):
    for report in reports(symlimit.load(case(name))):
        checked, false = check(report._document())
        assert checked > 10
        assert not false


@pytest.mark.parametrize("seed", range(100, 106))
def test_and_on_random_frames(seed):
    table = small_frame(seed)
    for report in reports(build(in_symbols(table) if seed % 2 else table)):
        assert not check(report._document(Style(detail="full" if seed % 3 else "brief")))[1]


def test_and_in_design_and_where_collapse_is_only_approached():
    design = replace(single_span("roller", down="w", vary=(0, 1)), find="M_p")
    for report in (*reports(design), history(build(random_table(132)))):
        assert not check(report._document())[1]
    assert "no limit" in report.text()


@pytest.mark.parametrize("name", NAMES[:3])
def test_no_label_covers_anything_and_tex_finds_no_fault(name, tmp_path):
    for report in reports(symlimit.load(case(name))):
        assert not [o for f in report._document().figures.values() for o in overlaps(f.drawing)]
        if name == "portal-travelling-hinge":
            report.save(tmp_path / "working.tex")
            assert not tex_faults(tmp_path / "working.tex")


@pytest.mark.parametrize("command", ["history", "shakedown"])
def test_every_format(command, tmp_path):
    paths = [tmp_path / f"working.{ending}" for ending in ("tex", "html", "md", "txt", "svg")]
    done = run(command, PORTAL, *(part for path in paths for part in ("-o", path)))
    assert done.status == 0
    assert ("W = 3 M_p/L" if command == "history" else "W = 20 M_p/(7L)") in done.out
    assert all(path.stat().st_size > 500 for path in paths)


def test_a_diagram_for_each_stage_and_the_curve():
    figures = history(symlimit.load(PORTAL)).figures()
    assert figures == ("frame", "stage-1", "stage-2", "stage-3", "collapse", "curve")


def test_a_large_frame_is_summed_up():
    text = history(symlimit.load(case("building-3x2-udl"))).text()
    assert "Followed numerically" in text
    assert len(text.splitlines()) < 150


def test_the_json_of_a_history():
    events = run("history", case("portal-pinned"), "--json", "--set", "L=2").json["events"]
    assert [(e["x"], e["y"]) for e in events] == [(2, 1), (1, 1)]
    assert [e["value"] for e in events] == pytest.approx([16 / 7, 8 / 3])
    assert [parse(e["exact"]) for e in events] == [parse("16*M_p/7"), parse("8*M_p/3")]


def test_the_json_of_a_programme():
    levels = "2.9:0; 2.9:2.9, 0:2.9;0"
    found = run(
        "history", PORTAL, "--json", "--programme", levels, "--cycles", 3, "--unload", 3
    ).json
    assert (found["programme"]["outcome"], len(found["programme"]["cycles"])) == ("ratcheting", 3)
    assert found["unloading"]["displacement"]["exact"] == "11*L^2*M_p/(96*EI)"


def test_the_json_of_a_shakedown():
    found = run("shakedown", PORTAL, "--json").json
    assert (found["find"], found["exact"], found["certified"]) == ("W", "20*M_p/(7*L)", True)
    assert found["value"] == pytest.approx(20 / 7)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["history", "--point", "Z"], 'point: unknown node "Z"'),
        (["history", "--direction", "dwon"], 'did you mean "down"'),
        (["history", "--unload", "4"], "unload: the frame collapses before"),
        (["history", "--unload", "half"], '"half" is no level of W'),
        (["history", "--programme", "2,5"], "could be one number or two"),
        (["history", "--programme", "1;;2"], "programme: level 2: .*empty"),
        (["history", "--programme", "1:2:3"], "one for each of the 2 loads"),
        (["history", "--programme", "1", "--cycle", "1"], "not both"),
        (["history", "--cycles", "3"], "needs something to repeat"),
        (["history", "--cycle", "1", "--cycles", "0"], "from 1 to 200"),
        (["shakedown", "--safety", "1"], "safety: the factor must be greater than 1"),
        (["shakedown", "--safety", "m"], "safety: expected a number"),
    ],
)
def test_options_that_are_refused(arguments, cause):
    done = run(arguments[0], PORTAL, *arguments[1:])
    assert (done.status, done.out) == (2, "")
    assert re.search(cause, done.err)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("EI = 30000", "", r"\[\[members\]\] 2: EI is missing"),
        ("EI = 30000", 'EI = "30000 - 5000*s"', r"\[\[members\]\] 2: EI: it must be positive"),
        ("EI = 30000", 'EI = "k"', r"\[\[members\]\] 2: EI: .*give k a value"),
        ("vary = [-1, 1]", 'vary = [0, "k"]', r"\[\[loads\]\] 3: vary: .*give k a value"),
    ],
)
def test_files_that_are_refused(old, new, cause, tmp_path):
    path = tmp_path / "portal.toml"
    path.write_text(case("portal-travelling-hinge").read_text().replace(old, new))
    done = run("shakedown", path)
    assert done.status == 2
    assert re.search(cause, done.err)
