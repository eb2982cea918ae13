import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.programs import ROOT, case, run


def process(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    env = os.environ | environment
    return subprocess.run(command, capture_output=True, check=False, env=env, cwd=ROOT)


def test_the_terminal_solution_ends_in_the_answer():
    done = process("-m", "symlimit", "solve", case("portal-pinned"), PYTHONIOENCODING="utf-8")
    assert (done.returncode, done.stderr) == (0, b"")
    assert "P = 16 M_p/(3L)" in done.stdout.decode().splitlines()[-1]


def test_a_terminal_that_is_not_utf8_gets_plain_text():
    done = process("-m", "symlimit", "solve", case("portal-udl"), PYTHONIOENCODING="ascii")
    text = done.stdout.decode("ascii")
    assert "theta" in text
    assert "?" not in text


@pytest.mark.parametrize(
    "arguments", [["--help"], ["solve", "absent"], ["solve", "pyproject.toml"]]
)
def test_help_and_a_refused_file_do_not_wait_for_sympy(arguments):
    imports = process("-X", "importtime", "-m", "symlimit", *arguments).stderr
    assert b"symlimit.cli" in imports
    assert b"sympy" not in imports


def test_the_json_of_a_plain_problem_does_not_wait_for_sympy():
    done = process("-X", "importtime", "-m", "symlimit", "solve", case("portal-pinned"), "--json")
    assert b'"exact": "16*M_p/(3*L)"' in done.stdout
    assert b"sympy" not in done.stderr


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_textbook_frame_does_not_wait_for_networkx(flags):
    done = process("-X", "importtime", "-m", "symlimit", "solve", case("portal-udl"), *flags)
    assert b"M_p" in done.stdout
    assert b"networkx" not in done.stderr


@pytest.mark.parametrize("shape", ["portal", "beam", "gable", "building"])
def test_each_starter_solves_and_is_never_overwritten(tmp_path, monkeypatch, shape):
    monkeypatch.chdir(tmp_path)
    assert run("new", shape).status == 0
    assert run("solve", f"{shape}.toml", "--json").json["certified"] is True
    (tmp_path / f"{shape}.toml").write_text("mine")
    assert run("new", shape).status == 2
    assert (tmp_path / f"{shape}.toml").read_text() == "mine"


def test_the_fields_of_the_json():
    found = run("solve", case("portal-pinned"), "--json", "--set", "L=4", "--set", "M_p=3").json
    assert (found["find"], found["exact"], found["value"]) == ("P", "4", 4)
    assert [(h["x"], h["y"]) for h in found["hinges"]] == [(2, 2), (4, 2)]
    assert [m["value"] for m in found["mechanisms"]] == [6, 6, 4]
    assert found["reactions"]["E"] == {"right": -1.5, "up": 3, "anticlockwise": 0}


def test_slow_work_shows_a_clock_and_ctrl_c_ends_it_cleanly(tmp_path):
    pty = pytest.importorskip("pty")
    os.mkfifo(endless := tmp_path / "never.toml")  # reading it waits for ever
    terminal, theirs = pty.openpty()
    command = [sys.executable, "-m", "symlimit", "solve", endless, "-o", tmp_path / "a.tex"]

    def as_in_a_shell():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stderr=theirs, cwd=ROOT, preexec_fn=as_in_a_shell) as running:
        shown = os.read(terminal, 1000)
        running.send_signal(signal.SIGINT)
    assert b"Solving" in shown
    assert running.returncode == 130
    assert b"Traceback" not in os.read(terminal, 10_000)
    assert list(tmp_path.iterdir()) == [endless]


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_no_internal_fault():
    command = [sys.executable, "-m", "symlimit", "solve", case("portal-pinned"), "--json"]
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, check=False, cwd=ROOT)
    assert done.returncode == 2
    assert done.stderr.startswith(b"symlimit: cannot write the output")
