"""Papers, keys, handouts and quizzes, as their readers get them."""

import base64
import html
import re
import subprocess
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from symlimit.collapse.analysis import Collapse
from symlimit.handout.html import paper_html
from symlimit.handout.latex import paper_body
from symlimit.handout.pages import Pages
from symlimit.handout.sheet import read_sheet
from tests.handout.sheets import ON_BEAM, handout, posed_in, rows, sheet_in, written
from tests.support.programs import needs, tex_faults

AWKWARD = r"50% \input{x} & <b>$_#^~ ]]> /../ é"
ON_PORTAL = """[[questions]]\nproblem = "portal.toml"\nmarks = 20
choose = { h = 3, k = "1/2", M_p = 91 }\n"""  # P = 104


def words_of(path):
    page = re.sub(r"(?s)<(style|script).*?</\1>|<[^>]*>", " ", path.read_text(encoding="utf-8"))
    return " ".join(html.unescape(page).split())


def test_the_plainest_sheet_gives_papers_keys_and_right_answers(tmp_path):
    done = handout(sheet_in(tmp_path, "variants = 8\nseed = 7\n" + ON_BEAM))
    names = {f"{kind}-{k:02}.tex" for kind in ("paper", "key") for k in range(1, 9)}
    assert {path.name for path in (tmp_path / "out").glob("*-*.tex")} == names
    found = rows(tmp_path / "out" / "answers.csv")
    assert list(found[0]) == ["variant", "question", "values", "exact", "value"]
    assert [(row["variant"], row["question"]) for row in found] == [
        (str(k + 1), "1") for k in range(8)
    ]
    for row in found:
        span, strength = map(int, re.fullmatch(r"L=(\d+) M_p=(\d+)", row["values"]).groups())
        assert Fraction(row["exact"]) == Fraction(4 * strength, span) == float(row["value"])
    assert "only 6 different papers" in done.err


def test_a_paper_is_made_without_solving_anything(tmp_path, monkeypatch):
    monkeypatch.delattr(Collapse, "of")
    path = sheet_in(tmp_path, ON_PORTAL)
    paper = Pages(read_sheet(path), 1, posed_in(path)).paper()
    for source in (paper_body(paper), paper_html(paper)):
        assert "Question 1" in source
        assert "sway" not in source.lower()  # the problem's title names the mechanism


def test_exercises_keep_their_answers_for_the_end_and_examples_work_them(tmp_path):
    sheet = sheet_in(tmp_path, ON_PORTAL)
    for kind in ("exercises", "examples"):
        out = written(sheet, "--as", kind, "--html")
        assert tex_faults(out / f"{kind}-01.tex") == []
    questions, answers = words_of(out / "exercises-01.html").split(" Answers ")
    assert "104" in answers and "104" not in questions
    assert "Sway mechanism" in (examples := words_of(out / "examples-01.html"))
    assert "Marking scheme" not in examples


def test_own_text_has_the_values_of_its_variant(tmp_path):
    text = 'text = "A 100% {{rigid}} frame, {h/2} high, with {M_p=}, under {k*P}."\n'
    part = 'parts = [{ ask = "collapse", text = "How large can {P} be?", room = 0 }]'
    paper = (written(sheet_in(tmp_path, ON_PORTAL + text + part)) / "paper-01.tex").read_text()
    assert r"A 100\% \{rigid\} frame, $3/2$ high, with $M_p = 91$, under $P/2$." in paper
    assert r"\paperpart{}{How large can $P$ be?}{20}" in paper
    assert r"\paperroom{" not in paper


def test_names_and_titles_stay_text(tmp_path):
    keys = "".join(f"{key} = '{AWKWARD}'\n" for key in ("title", "course", "instructions"))
    listing = f"name,id\n{AWKWARD},=1+1\n=SUM(A1),2\n@sum(a1),3\n"
    text = f"{keys}students = 'a.csv'\nvariants = 1\n{ON_BEAM}title = '{AWKWARD}'"
    out = written(sheet_in(tmp_path, text, a_csv=listing), "--html", "--moodle")
    register = rows(out / "register.csv")
    assert [row["name"] for row in register] == [AWKWARD, "'=SUM(A1)", "'@sum(a1)"]
    assert register[0]["id"] == "'=1+1"
    stems = ["paper-01-50-input-x-b-é", "paper-01-SUM-A1", "paper-01-sum-a1_2"]
    assert [row["paper"] for row in register] == stems
    assert tex_faults(out / f"{stems[0]}.tex") == []
    assert words_of(out / f"{stems[0]}.html").count(AWKWARD) == 8
    category = ElementTree.parse(out / "moodle.xml").findtext("question/category/text")
    assert AWKWARD.replace("/", "//") in category


@pytest.mark.parametrize("start", ["", "% \\documentclass{none}\n\\documentclass[12pt]{report}\n"])
def test_a_preamble_restyles_the_paper(tmp_path, start):
    own = start + r"\renewcommand{\papermarks}[1]{\typeout{Worth #1}}"
    out = written(sheet_in(tmp_path, 'preamble = "own.tex"\n' + ON_PORTAL, own_tex=own))
    assert tex_faults(out / "paper-01.tex") == []
    log = (out / "paper-01.log").read_text(errors="replace")
    assert "Worth 11" in log
    assert ("report.cls" in log) == bool(start)


def test_in_the_file_to_print_each_paper_starts_a_sheet(tmp_path):
    needs("pdflatex")
    out = written(sheet_in(tmp_path, "variants = 2\nroom = false\n" + ON_BEAM), "--pdf", "-j", "2")
    command = [needs("pdftotext"), out / "all-papers.pdf", "-"]
    pages = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split("\f")
    assert [re.findall(r"Variant (\d+)", page)[:1] for page in pages[:3]] == [["01"], [], ["02"]]
    assert (out / "key-02.pdf").read_bytes().startswith(b"%PDF")


def test_without_tex_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "no TeX was found" in handout(sheet_in(tmp_path, ON_BEAM), "--pdf").err
    assert not (tmp_path / "out").exists()


def test_the_answers_of_a_large_class_fit_one_page(tmp_path):
    sheet = sheet_in(tmp_path, "variants = 200\n" + (ON_BEAM + "marks = 1\n") * 3)
    out = written(sheet, "--as", "exercises")
    assert tex_faults(out / "answers.tex") == []
    assert re.findall(r"\[(\d+)\b", (out / "answers.log").read_text(errors="replace")) == ["1"]


def test_moodle_gets_numerical_questions_as_its_importer_reads_them(tmp_path):
    text = 'variants = 3\ntolerance = "2%"\n' + ON_PORTAL + 'parts = ["collapse"]'
    path = written(sheet_in(tmp_path, text), "--moodle") / "moodle.xml"
    assert path.read_bytes().startswith(b"<?xml")
    category, question = ElementTree.parse(path).getroot()  # the three variants are alike
    assert (category.get("type"), question.get("type")) == ("category", "numerical")
    assert question.findtext("name/text") and question.findtext("defaultgrade") == "20"
    [file] = question.findall("questiontext/file[@encoding='base64']")
    assert f'src="@@PLUGINFILE@@/{file.get("name")}"' in question.findtext("questiontext/text")
    assert ElementTree.fromstring(base64.b64decode(file.text)).tag.endswith("svg")
    assert "104" not in question.findtext("questiontext/text")

    def graded(response):
        """By the first answer that matches."""
        for answer in question.findall("answer"):
            value, tolerance = answer.findtext("text"), float(answer.findtext("tolerance"))
            if value == "*" or abs(response - float(value)) <= tolerance:
                return int(answer.get("fraction")), answer.findtext("feedback/text")
        raise AssertionError(response)

    assert [graded(response)[0] for response in (104, 106, 106.2, 0)] == [100, 100, 0, 0]
