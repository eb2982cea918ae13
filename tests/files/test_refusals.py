"""Bad input exits with 2, and the message names the place and the cause."""

import pytest

from tests.support.programs import case, run

PORTAL = case("portal-pinned").read_text()
TRIANGLE = """
nodes = { A = [0, 0], B = [1, 1], C = [2, 0] }
supports = { A = "pinned", C = "roller" }
members = [{ nodes = ["A", "B", "C", "A"], Mp = 1 }]
loads = [{ at = "B", down = 1 }]
"""


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('at = "C"', 'at = "c"', ["[[loads]] 2", 'unknown node "c"', 'did you mean "C"']),
        ("down =", "donw =", ["[[loads]] 2", 'did you mean "down"']),
        ("[supports]", "[suports]", ['did you mean "supports"']),
        ('E = "pinned"', 'E = "pined"', ["[supports] E", 'did you mean "pinned"']),
        ('C = ["L/2", "L/2"]', 'C = [0, "L/2"]', ["[[members]] 1", "B to C has zero length"]),
        ('Mp = "M_p"', "Mp = 0", ["[[members]] 1: Mp", "must be positive"]),
        ('Mp = "M_p"', 'Mp = "-M_p"', ["[[members]] 1: Mp", "must be positive"]),
        ('Mp = "M_p"', 'Mp = "M_p*(1 - s/L)"', ["reaches zero"]),
        ('Mp = "M_p"', "", ["[[members]] 1", "Mp"]),
        ('Mp = "M_p"', 'Mp = "M_p"\npins = ["B", "D"]', ["move the frame freely", "sideways"]),
        ('"pinned"', '"roller"', ["move the frame freely"]),
        ('right = "P/2"', 'right = "5*M_p/L"', ["dead load alone", "0.8 times"]),
        ('down = "P"', 'down = "P^2"', ["[[loads]] 2", "multiple of the unknown"]),
        ('down = "P"', 'down = "P +"', ["line 27: [[loads]] 2: down", "ends too soon"]),
        ('down = "P"', "down = P", ["line 27", "in quotes"]),
        ('down = "P"', 'down = "1e99*1e99*1e99*1e99*P"', ["[[loads]] 2", "size must lie"]),
        ('down = "P"', 'down = "(2^(1/63) + 3^(1/61))*P"', ["[[loads]] 2", "indices of its roots"]),
        ('down = "P"', "down = true", ["[[loads]] 2", "true or false"]),
        ('down = "P"', "down = nan", ["[[loads]] 2", "not a finite number"]),
        ('down = "P"', "down = 1,5", ["line 27", "comma"]),
        (
            'at = "C"\ndown = "P"',
            'over = ["A", "D"]\ndown = "P/L"',
            ["[[loads]] 2", "no straight stretch"],
        ),
        ('find = "P"', 'find = "Q"', ["find", 'unknown symbol "Q"']),
        ('find = "P"', 'find = "L"', ["unknown L is a coordinate"]),
        ("A = [0, 0]", "A = [0, 0, 5]", ["two values"]),
        (PORTAL, TRIANGLE, ["bending cannot collapse"]),
        (PORTAL, "", ["no nodes"]),
        (PORTAL, "a = " + "[" * 5000, ["nested too deeply"]),
    ],
    ids=lambda given: str(given)[:24],
)
def test_a_fault_in_the_file(tmp_path, old, new, words):
    assert old in PORTAL
    (path := tmp_path / "frame.toml").write_text(PORTAL.replace(old, new))
    status, out, err = run("solve", path, "--json")
    assert (status, out) == (2, "")
    assert err.startswith(f"symlimit: {path}: ")
    assert [word for word in words if word not in err] == []


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--set", "L"], "NAME=VALUE"),
        (["--set", "l=2"], 'did you mean "L"'),
        (["--set", "P=2"], "is the unknown"),
        (["--set", "L=-1"], "positive"),
        (["--set", "L=2*L"], "depends on itself"),
        (["--digits", "99"], "digits"),
        (["--rotation", r"\evil"], "not a symbol"),
        (["-o", "solution.docx"], "endings"),
        (["--figure", "frame"], "add -o"),
        (["--figure", "frames", "-o", "a.svg"], 'did you mean "frame"'),
    ],
)
def test_a_fault_in_the_flags(tmp_path, monkeypatch, flags, cause):
    monkeypatch.chdir(tmp_path)
    status, _, err = run("solve", case("portal-pinned"), *flags)
    assert status == 2
    assert cause in err
    assert not list(tmp_path.iterdir())


def test_a_file_that_is_not_there(tmp_path):
    status, _, err = run("solve", tmp_path / "absent.toml")
    assert status == 2
    assert "absent.toml: cannot read it" in err


def test_output_never_goes_over_the_input(tmp_path):
    (path := tmp_path / "portal.txt").write_text(PORTAL)
    assert run("solve", path, "-o", path).status == 2
    assert path.read_text() == PORTAL
