"""Section properties, against closed forms, published tables and a finite-element package."""

from math import cos, sin, tau
from random import Random

import pytest
import shapely
from sectionproperties.analysis import Section as Meshed
from sectionproperties.pre import Geometry, library
from sympy import Rational, pi, simplify, sqrt, symbols

from symlimit import InputError, Section, Style, section
from tests.sections.support import assert_sound
from tests.support.programs import EXAMPLES, run, tex_faults

ANGLE = [[0, 0], [80, 0], [80, 10], [10, 10], [10, 120], [0, 120]]
SQUARE, HOLE = [[0, 0], [10, 0], [10, 10], [0, 10]], [[2, 1], [8, 2], [5, 6]]
FLANGED = {"d": 200, "bf": 100, "tf": 12, "tw": 8}
THEIRS = {"d": 200, "b": 100, "t_f": 12, "t_w": 8}
SHARP, ROUND = {**THEIRS, "r": 0, "n_r": 1}, {**THEIRS, "r": 10, "n_r": 24}


def star(seed):
    random = Random(seed)
    radii = [random.randint(30, 100) for _ in range(random.randint(6, 12))]
    turns = [tau * k / len(radii) for k in range(len(radii))]
    return [[round(r * cos(a)), round(r * sin(a))] for r, a in zip(radii, turns, strict=True)]


def outline(points, holes=()):
    return Geometry(shapely.Polygon(points, holes))


def boxes(*rectangles):
    return Geometry(shapely.union_all([shapely.box(*corners) for corners in rectangles]))


SHAPES = {
    "rectangle": (Section("rectangle", b=30, d=70), library.rectangular_section(d=70, b=30)),
    "I": (Section("I", **FLANGED), library.i_section(**SHARP)),
    "I with fillets": (Section("I", **FLANGED, r=10), library.i_section(**ROUND)),
    "I, minor axis": (
        Section("I", **FLANGED, axis="minor"),
        library.i_section(**SHARP).rotate_section(90),
    ),
    "T, axis in the web": (Section("T", **FLANGED), library.tee_section(**SHARP)),
    "T, axis in the flange": (
        Section("T", **FLANGED | {"bf": 300}),
        library.tee_section(**SHARP | {"b": 300}),
    ),
    "channel": (Section("channel", **FLANGED, r=10), library.channel_section(**ROUND)),
    "channel, minor axis": (
        Section("channel", **FLANGED, axis="minor"),
        library.channel_section(**SHARP).rotate_section(90),
    ),
    "box": (
        Section("box", b=60, d=100, t=5),
        library.rectangular_hollow_section(d=100, b=60, t=5, r_out=0, n_r=1),
    ),
    "circle": (Section("circle", d=50), library.circular_section(d=50, n=400)),
    "tube": (Section("tube", d=50, t=8), library.circular_hollow_section(d=50, t=8, n=400)),
    "stacked plates": (
        Section("plates", plates=[[80, 20], [10, 100], [40, 10]]),
        boxes((-40, 110, 40, 130), (-5, 10, 5, 110), (-20, 0, 20, 10)),
    ),
    "placed plates": (
        Section("plates", plates=[[100, 10, 0, 85], [10, 80, -30, 40], [10, 60, 30, 50]]),
        boxes((-50, 80, 50, 90), (-35, 0, -25, 80), (25, 20, 35, 80)),
    ),
    "angle": (Section("polygon", points=ANGLE), outline(ANGLE)),
    "pierced": (Section("polygon", points=SQUARE, holes=[HOLE]), outline(SQUARE, [HOLE])),
    **{f"star {k}": (Section("polygon", points=star(k)), outline(star(k))) for k in range(4)},
}


@pytest.mark.parametrize("name", SHAPES)
def test_values_agree_with_sectionproperties(name):
    given, geometry = SHAPES[name]
    theirs = Meshed(geometry.create_mesh(0, coarse=True))
    theirs.calculate_geometric_properties()
    theirs.calculate_plastic_properties()
    bottom, ours = geometry.geom.bounds[1], section(given)
    found = ours.area, ours.centroid, ours.I, ours.W_el, ours.neutral_axis, ours.W_pl
    expected = (
        *(theirs.get_area(), theirs.get_c()[1] - bottom, theirs.get_ic()[0]),
        *(min(theirs.get_z()[:2]), theirs.get_pc()[1] - bottom, theirs.get_s()[0]),
    )
    curved = "r" in given.keys or given.shape in ("circle", "tube")  # they mesh a polygon
    assert list(map(float, found)) == pytest.approx(expected, rel=2e-4 if curved else 1e-5)
    assert_sound(ours)


def test_closed_forms_come_back_in_the_callers_symbols():
    b, d, t, w, fy, E = symbols("b d t w f_y E")
    rectangle = section(Section("rectangle", b=b, d=d, fy=fy, E=E))
    assert (rectangle.M_p, rectangle.M_y) == (fy * b * d**2 / 4, fy * b * d**2 / 6)
    assert (rectangle.shape_factor, rectangle.EI) == (Rational(3, 2), E * b * d**3 / 12)
    assert section(Section("circle", d=d)).shape_factor == 16 / (3 * pi)
    flanged = section(Section("I", d=d, bf=b, tf=t, tw=w))
    assert simplify(flanged.W_pl - b * t * (d - t) - w * (d - 2 * t) ** 2 / 4) == 0
    triangle = section(Section("polygon", points=[[0, 0], [b, 0], [b / 2, d]]))
    assert simplify(triangle.W_pl - b * d**2 * (2 - sqrt(2)) / 6) == 0
    diamond = section(Section("polygon", points=[[0, -d], [b, 0], [0, d], [-b, 0]]))
    assert diamond.shape_factor == 2
    for report in (rectangle, flanged, triangle, diamond):
        assert_sound(report)


@pytest.mark.parametrize("width", [100, 300])
def test_a_symbolic_tee_has_a_formula_for_each_place_of_its_axis(width):
    letters = dict(zip(FLANGED, symbols("d b t w"), strict=True))
    general, sizes = section(Section("T", **letters)), FLANGED | {"bf": width}
    values = {letters[key]: size for key, size in sizes.items()}
    assert general.W_pl.subs(values) == section(Section("T", **sizes)).W_pl
    assert len(general.as_dict()["sections"]["section"]["cases"]) == 2


@pytest.mark.parametrize(
    ("name", "unit", "area", "W_pl"),  # from the makers' and AISC's tables
    [
        ("IPE 300", "cm", 53.8, 628.4),
        ("HE 200 B", "cm", 78.1, 642.5),
        ("457×191×67 UB", "cm", 85.5, 1471),
        ("upe200", "cm", 29.0, 220),
        ("W12X26", "in", 7.65, 37.2),
    ],
)
def test_rolled_sections_agree_with_their_tables(name, unit, area, W_pl):
    found = section(Section(name, grade="S355"), units={"length": unit, "force": "kN"})
    assert [float(found.area), float(found.W_pl)] == pytest.approx([area, W_pl], rel=5e-3)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setattr("symlimit.sections.rolled.find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"pip install .*\[rolled\]"):
        section(Section("HD 260x68.2"))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (Section("I", **FLANGED | {"tf": 101}), "flanges tf are thicker than the depth"),
        (Section("I", d="d", bf="d", tf="0.6d", tw="d/9"), "thicker than the depth"),
        (Section("I", **FLANGED | {"tw": 101}), "web tw is thicker than the flange"),
        (Section("I", **FLANGED, r=50), "root radius r does not fit"),
        (Section("T", **FLANGED | {"tf": 200}), "flange tf is thicker"),
        (Section("box", b=10, d=100, t=5), "thicker than the width"),
        (Section("tube", d=10, t=6), "thicker than the diameter"),
        (Section("rectangle", b=-1, d=2), "b must be positive"),
        (Section("rectangle", b=1, d=2, fy=0), "fy must be positive"),
        (Section("rectangle", b=1), "needs d"),
        (Section("rectangle", b=1, d=2, tw=1), "tw does not go with"),
        (Section("rectangle", b=1, d=2, h=2), "d is given twice"),
        (Section("rectangel", b=1, d=2), 'did you mean "rectangle"'),
        (Section("rectangle", b="1 kN", d=2), "b: .*a force, and a length is needed"),
        (Section("IPE 310"), "unknown rolled section"),
        (Section(Wpl=1, Wel=2), "Wel cannot be greater"),
        (Section(Wpl=1, grade="S999"), "unknown grade"),
        (Section("polygon", points=[[0, 0], [4, 4], [4, 0], [0, 4]]), "crosses itself"),
        (Section("polygon", points=[[0, 0], [6, 5], [4, 0], [0, 4]]), "crosses itself"),
        (Section("polygon", points=[[0, 0], [4, 0], [4, 2], [2, 2], [2, -1], [0, -1]]), "crosses"),
        (Section("polygon", points=[[0, 0], [1, 1], [2, 2]]), "no area"),
        (Section("polygon", points=[[0, 0], [4, 0], [2, 0], [2, 2]]), "doubles back"),
        (Section("polygon", points=[[0, 0], [1, 1]]), "three corners"),
        (Section("polygon", points=HOLE, holes=[SQUARE]), "holes: "),
        (Section("polygon", points=[["a", "b"], ["c", "d"], ["e", "f"], ["g", 0]]), "6 symbols"),
        (Section("plates", plates=[[4, 4, 0, 0], [4, 4, 1, 1]]), "overlap"),
    ],
)
def test_impossible_sections_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        section(given)


def test_the_command_takes_a_shape_or_a_file(tmp_path):
    given = run("section", "Wpl=155.75 cm³", "fy=330 MPa")
    assert given.out.endswith("M_p = 51.3975 kN m ≈ 51.40 kN m\n")
    listed = run("section", EXAMPLES / "sections" / "three-sections.toml", "tabulated", "--json")
    assert listed.json["sections"]["tabulated"]["M_p"] == {"exact": "20559/400", "value": 51.3975}
    triangle = run("section", "polygon", "points=[[0,0],[6,0],[0,6]]", "--json").json
    assert triangle["sections"]["section"]["I"]["exact"] == "36"
    assert run("section", "circle", "d=1", "-o", tmp_path / "circle.svg").status == 0
    assert run("section", EXAMPLES / "portal-sections.toml", "bean").status == 2


def test_the_working_compiles(tmp_path):
    tee = section(Section("T", d="d", bf="b", tf="t_f", tw="t_w"))
    rolled = section(Section("IPE 300", grade="S355", E="210 GPa"))
    assert_sound(tee)
    assert_sound(rolled, Style(digits=5))
    tee.save(tmp_path / "tee.tex")
    run("section", EXAMPLES / "sections" / "three-sections.toml", "-o", tmp_path / "three.tex")
    assert tex_faults(tmp_path / "tee.tex") + tex_faults(tmp_path / "three.tex") == []
