"""symlimit check: statuses, formats, and a class."""

import csv
import io

import pytest

import symlimit
from tests.support import equalities
from tests.support.overlap import overlaps
from tests.support.programs import EXAMPLES, case, run, tex_faults

WORK, PORTAL = EXAMPLES / "work", case("portal-udl")
PAIRS = [
    ("gable", "gable"),
    ("portal-udl", "portal-udl-peak"),
    ("portal-udl", "portal-udl-full"),
    ("portal-pinned", "portal-pinned-statical"),
]


def test_the_fixed_fields_of_the_json():
    done = run("check", PORTAL, "--json", WORK / "portal-udl-peak.toml")
    assert done.status == 1
    assert [done.json[key] for key in ("verdict", "wrong", "upper", "lower")] == [
        "mistake",
        ["external"],
        pytest.approx(60 / 19),
        pytest.approx(900 / 293),
    ]


@pytest.mark.parametrize(
    ("options", "status"),
    [
        (["--hinges", "C,D", "--answer", "16Mp/3L"], 0),
        (["--hinges", "B,C,D", "--answer", "8Mp/L"], 1),
        (["--hinges", "B,D"], 1),
        (["--hinges", "C"], 1),
        (["--hinges", "C,Q"], 2),
        (["--answer", "1", WORK / "gable.toml"], 2),
        ([], 2),
    ],
)
def test_quick_use_and_its_exit_status(options, status):
    assert run("check", case("portal-pinned"), *options).status == status


def test_a_file_as_windows_saves_it(tmp_path):
    path = tmp_path / "my wörk.toml"
    path.write_text('Hinges = [“C”, “D”]\r\nANSWER = "16·Mp/3L"\r\n', encoding="utf-16")
    assert run("check", case("portal-pinned"), path).status == 0


@pytest.mark.parametrize(("problem", "work"), PAIRS)
def test_reports_print_only_what_is_true_and_no_label_covers_another(problem, work):
    document = symlimit.check(symlimit.load(case(problem)), WORK / f"{work}.toml")._document()
    checked, false = equalities.check(document)
    assert checked
    assert false == []
    assert [fault for f in document.figures.values() for fault in overlaps(f.drawing)] == []


def test_every_format(tmp_path):
    outputs = [tmp_path / f"report.{ending}" for ending in ("tex", "html", "md", "txt")]
    flags = [part for path in outputs for part in ("-o", path)]
    assert (
        "A mistake in the external work"
        in run("check", PORTAL, WORK / "portal-udl-peak.toml", *flags).out
    )
    assert all("carried forward" in path.read_text(encoding="utf-8") for path in outputs)
    assert tex_faults(outputs[0]) == []


def test_a_class_gives_one_table_and_a_bad_file_costs_one_row(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = {"=1+1": 'answer = "3.13Mp/L"', "b": "answer = [", "c": 'answer = "4Mp/L"'}
    for name, text in texts.items():
        (tmp_path / f"{name}.toml").write_text(text)
    done = run("check", PORTAL, "=1+1.toml", "b.toml", "c.toml", "missing.toml")
    rows = list(csv.DictReader(io.StringIO(done.out)))
    assert done.status == 1
    assert [(row["file"], row["verdict"], row["wrong"]) for row in rows] == [
        ("'=1+1.toml", "correct", ""),
        ("b.toml", "unreadable", ""),
        ("c.toml", "mistake", "answer"),
        ("missing.toml", "unreadable", ""),
    ]
    assert "not valid TOML" in rows[1]["comment"]
    assert "1 correct, 1 unreadable, 1 mistake" in run("check", PORTAL, ".", "-o", "all.csv").out
    assert (tmp_path / "all.csv").read_text().splitlines() == done.out.splitlines()[:4]
    assert len(run("check", PORTAL, ".", "--json").json["works"]) == 3
    assert run("check", PORTAL, ".", "-o", "all.tex").status == 2
