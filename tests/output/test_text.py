"""What a solution says, its house style, and users' own text in every format."""

import re
import subprocess
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from flint import fmpq

import symlimit
from symlimit import Frame, LineLoad, Member, Style
from symlimit.algebra.number import variable
from symlimit.algebra.roots import real_roots
from symlimit.document.formula import Num, Sym, walk
from symlimit.explain.numerals import Numerals
from tests.support import frames
from tests.support.programs import case, needs, run, tex_faults

HOSTILE = r"50% & $x_1$ \input{/etc/hostname} </title><script>alert(1)</script> *Ærø* #{"


def text_of(name, *flags):
    return " ".join(run("solve", case(name), *flags).out.split())


def test_the_steps_of_the_model_portal():
    text = text_of("portal-udl")
    steps = ["N = 5", "x = 3", "(0.9 + α)", "dP/dα = 0", "5α² − 40α + 31 = 0", "7.13", "69 + 28√5"]
    places = [text.index(step) for step in steps]
    assert places == sorted(places)


def test_the_table_of_two_bays_has_fifteen_rows():
    rows = re.findall(r"^  \(\d\)(?:\+\(\d\))* ", run("solve", case("two-bay")).out, re.MULTILINE)
    assert len(rows) == 15


def test_ten_storeys_take_a_few_pages():
    assert len(run("solve", case("building-10x3")).out.splitlines()) < 220


def test_all_lists_every_combination():
    frame = symlimit.building([2, 2], [1], 1, side=1, point=1)
    solution = symlimit.solve(frame)
    listed = solution.as_dict(Style(all_mechanisms=True))["mechanisms"]
    assert len(listed) == 2 ** len(solution.independent) - 1


def test_the_statical_method_draws_its_three_diagrams():
    solution = symlimit.solve(symlimit.load(case("two-span-beam")))
    style = Style(method="statical")
    assert {"free-moments", "reactant-moments", "composite-moments"} <= set(solution.figures(style))
    assert "PL/4 = M_p + M_p/2" in solution.text(style)


def test_house_style():
    flags = "--plastic-moment M_pl --rotation phi --external-work U --internal-work D --digits 5"
    text = text_of("portal-udl", *flags.split())
    assert "U = D" in text
    assert "3.12984 M_pl/L" in text
    assert not re.search(r"θ|M_p\b|W_E", text)
    assert len(text_of("portal-udl", "--detail", "brief")) < 0.7 * len(text)


def test_the_side_of_the_moment_diagram():
    solution = symlimit.solve(symlimit.beam(4, 1, point=1))

    def peak(side):
        drawing = solution._document(Style(moments_on=side)).figures["moments"].drawing
        return max((point.imag for point in drawing.shapes[0].points), key=abs)

    assert peak("tension") == -peak("compression") < 0


def test_the_solutions_own_symbols_give_way_to_the_users():
    frame = symlimit.beam("alpha", "theta", ends=("fixed", "roller"), udl="N", find="N")
    text = symlimit.solve(frame).text()
    assert all(symbol in text for symbol in ("φ", "ξ", "N′ = 2"))


@pytest.mark.parametrize("seed", frames.solvable(200, 12))
def test_expressions_look_as_a_person_writes_them(seed):
    text = frames.solved(seed).text(Style(method="both"), width=10_000)
    assert not re.findall(r"[+−] −|(?<![\d./_√])1·?θ|θ ?[LP]\b", text)


@pytest.fixture(scope="module")
def hostile():
    a, b = "<b>&", "$_{"
    supports, loads = {a: "fixed", b: "roller"}, [LineLoad([a, b], down=1)]
    frame = Frame({a: (0, 0), b: (4, 0)}, [Member([a, b], 1)], supports, loads, title=HOSTILE)
    return symlimit.solve(frame)


def test_users_text_is_printed_by_tex_and_not_run(hostile, tmp_path):
    hostile.save(tmp_path / "a.tex")
    assert tex_faults(tmp_path / "a.tex") == []
    hostile.save(tmp_path / "a.pdf")
    printed = subprocess.check_output([needs("pdftotext"), tmp_path / "a.pdf", "-"], text=True)
    assert r"50% & $x_1$ \input{/etc/hostname}" in printed


def test_users_text_stays_text_in_html_and_svg(hostile):
    assert "<script>alert" not in hostile.html()
    assert "<b>&" not in hostile.html()
    assert "<b>&" in "".join(ElementTree.fromstring(hostile.svg("frame")).itertext())


def test_markdown_links_to_figures_that_are_there(hostile, tmp_path):
    hostile.save(tmp_path / "my notes.md")
    text = (tmp_path / "my notes.md").read_text(encoding="utf-8")
    links = re.findall(r"^!\[.*\]\((.*)\)$", text, re.MULTILINE)
    assert len(links) == len(hostile.figures())
    assert all(ElementTree.parse(tmp_path / unquote(link)) for link in links)
    assert "<script>" not in text


def test_letters_with_two_accents_are_set(tmp_path):
    solution = symlimit.solve(
        symlimit.beam(4, 1, point=1, title="Kết cấu thép: tải trọng giới hạn, sơ đồ dẻo")
    )
    solution.save(tmp_path / "a.tex")
    assert "U+" not in solution.latex()
    assert tex_faults(tmp_path / "a.tex") == []


def test_a_cubics_root_beside_a_variable_is_rounded():
    [root], alpha = real_roots((fmpq(-2), fmpq(0), fmpq(0), fmpq(1))), variable("alpha")
    numerals = Numerals(4, frozenset(), frozenset(), False, {alpha.generator: Sym("alpha")})
    [factor] = numerals.factored(alpha + root).tops
    [number] = [part for part in walk(factor) if isinstance(part, Num)]
    assert float(number.digits) == pytest.approx(2 ** (1 / 3), rel=1e-3)
