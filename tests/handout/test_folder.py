"""A run takes effect whole or not at all, and only on its own files."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from symlimit.handout.folder import RECORD
from symlimit.handout.run import write_handout
from tests.handout.sheets import ON_BEAM, contents, handout, sheet_in, written
from tests.support.programs import ROOT, run


@pytest.fixture
def out(tmp_path):
    """The output of three variants, with a file of the lecturer's among them."""
    folder = written(sheet_in(tmp_path, "variants = 3\n" + ON_BEAM))
    (folder / "paper-00.tex").write_text("mine")
    return folder


def test_a_run_that_fails_late_changes_nothing(out):
    before, text = contents(out), "variants = 6\nseed = 5\n" + ON_BEAM.replace("120", "0")
    assert handout(sheet_in(out.parent, text), "-j", "2").status == 2
    assert contents(out) == before


def test_a_move_that_fails_takes_back_the_others(out, monkeypatch):
    before, replace = contents(out), Path.replace

    def locked(source, target):
        if source == out / "key-02.tex":
            raise PermissionError(13, "it is open in another program")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    done = handout(sheet_in(out.parent, "variants = 2\nseed = 5\n" + ON_BEAM))
    assert (done.status, contents(out)) == (2, before)
    assert "open in another program" in done.err


@pytest.mark.skipif(os.name != "posix", reason="it signals a process group")
@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_changes_nothing(out, interruption):
    before, sheet = contents(out), sheet_in(out.parent, "variants = 5000\n" + ON_BEAM)
    command = [sys.executable, "-m", "symlimit", "handout", sheet, "-o", out, "-j", "2"]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, start_new_session=True) as p:
        while p.poll() is None and not any(out.glob(".*/key-05.tex")):
            time.sleep(0.02)
        os.killpg(p.pid, interruption)
        assert (p.communicate()[1], p.returncode) == (b"", 130)
    assert contents(out) == before


def test_what_an_earlier_sheet_left_goes_unless_it_was_edited(out):
    (out / "key-03.tex").write_text("edited")
    done = handout(sheet_in(out.parent, "variants = 1\n" + ON_BEAM))
    left = ["answers.tex", "key-01.tex", "key-03.tex", "paper-00.tex", "paper-01.tex"]
    assert sorted(path.name for path in out.glob("*.tex")) == left
    assert "kept, as edited, though from an earlier sheet: key-03.tex" in done.err


def test_other_outputs_of_the_same_sheet_stay(out):
    written(out.parent / "sheet.toml", "--as", "exercises")
    assert (out / "paper-03.tex").exists()
    written(sheet_in(out.parent, "variants = 3\nseed = 1\n" + ON_BEAM))
    assert not list(out.glob("exercises*"))


def test_an_edited_file_is_replaced_only_by_force(out):
    original = (out / "paper-02.tex").read_text()
    (out / "paper-02.tex").write_text("edited")
    before, done = contents(out), handout(out.parent / "sheet.toml")
    assert (done.status, contents(out)) == (2, before)
    assert "paper-02.tex would be replaced" in done.err
    written(out.parent / "sheet.toml", "--force")
    assert (out / "paper-02.tex").read_text() == original
    assert (out / "paper-00.tex").read_text() == "mine"


def test_an_input_is_never_replaced(tmp_path):
    text, listing = 'students = "register.csv"\n' + ON_BEAM, "name\nStudent 01\n"
    done = run("handout", sheet_in(tmp_path, text, register_csv=listing), "-o", tmp_path, "--force")
    assert "register.csv is an input" in done.err
    assert (tmp_path / "register.csv").read_text() == listing


def test_the_record_reaches_nothing_outside_its_folder(out):
    record = json.loads((out / RECORD).read_text())
    (out.parent / "copy.tex").write_bytes((out / "key-01.tex").read_bytes())
    record["files"]["../copy.tex"] = record["files"]["key-01.tex"]
    (out / RECORD).write_text(json.dumps(record))
    written(sheet_in(out.parent, ON_BEAM))
    assert (out.parent / "copy.tex").exists()


def test_several_processes_write_what_one_does(tmp_path):
    sheet = sheet_in(tmp_path, "variants = 8\n" + ON_BEAM + "require = { round = 10 }")
    one, two = (
        write_handout(sheet, tmp_path / str(jobs), formats=["tex", "moodle"], jobs=jobs)
        for jobs in (1, 2)
    )
    assert contents(tmp_path / "1") == contents(tmp_path / "2")
    assert {*two.files, tmp_path / "2" / RECORD} == set((tmp_path / "2").iterdir())
    assert one.notes == two.notes
