"""Every example and a set of random frames compile cleanly, and no label covers anything."""

import pytest

import symlimit
from symlimit import Style
from tests.support import frames
from tests.support.equalities import check
from tests.support.overlap import overlaps
from tests.support.programs import CASES, EXAMPLES, case, needs, run, tex_faults

PROBLEMS = sorted([*EXAMPLES.glob("*.toml"), *CASES.glob("*.toml")])
BOTH = Style(method="both")


def faults(solution, style, folder):
    solution.save(folder / "solution.tex", style)
    document = solution._document(style)
    covered = [fault for figure in document.figures.values() for fault in overlaps(figure.drawing)]
    return covered + check(document)[1] + tex_faults(folder / "solution.tex")


@pytest.mark.parametrize("path", PROBLEMS, ids=lambda path: path.stem)
def test_an_example(tmp_path, path):
    assert faults(symlimit.solve(symlimit.load(path)), BOTH, tmp_path) == []


@pytest.mark.parametrize("seed", frames.solvable(200, 10))
def test_a_random_frame(tmp_path, seed):
    styles = [BOTH, Style(), Style(method="statical", digits=5), Style(detail="brief")]
    assert faults(frames.solved(seed), styles[seed % 4], tmp_path) == []


def test_a_fragment_and_a_figure_go_into_another_document(tmp_path):
    assert run("solve", case("gable"), "--fragment", "-o", tmp_path / "part.tex").status == 0
    assert run("solve", case("gable"), "--figure", "frame", "-o", tmp_path / "f.tikz").status == 0
    (tmp_path / "notes.tex").write_text(
        r"\documentclass{article}\usepackage[margin=1in]{geometry}"
        r"\usepackage{amsmath,amssymb,array,longtable,tikz}"
        r"\begin{document}\input{part}\par\input{f.tikz}\end{document}"
    )
    assert tex_faults(tmp_path / "notes.tex") == []


def test_a_pdf(tmp_path):
    needs("latexmk", "pdflatex", "tectonic")
    assert run("solve", case("propped-udl"), "-o", tmp_path / "beam.pdf").status == 0
    assert [path.read_bytes()[:5] for path in tmp_path.iterdir()] == [b"%PDF-"]


def test_without_tex_the_latex_is_kept(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "beam.tex").write_text("mine")
    status, _, err = run("solve", case("propped-udl"), "-o", tmp_path / "beam.pdf")
    assert status == 2
    assert "install TeX Live" in err
    assert (tmp_path / "beam.tex").read_text() == "mine"
    assert r"\begin{document}" in (tmp_path / "beam-1.tex").read_text()
