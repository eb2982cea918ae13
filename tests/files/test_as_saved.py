"""Files as people save and type them give the result of the clean file."""

from random import Random

import pytest

from tests.support.programs import case, run

CLEAN = case("portal-pinned").read_text().replace("pinned bases", "pinned bases, café")
NUMBERED = str.maketrans("ABCDE", "12345")

TYPED = {
    "capitals": lambda t: (
        t.replace("[nodes]", "[NODES]").replace("down", "Down").replace("Mp =", "MP =")
    ),
    "singular": lambda t: t.replace("[[loads]]", "[[load]]", 1).replace(
        "[[members]]", "[[member]]"
    ),
    "synonyms": lambda t: t.replace('"pinned"', '"Pin"', 1).replace('"pinned"', '"hinged"'),
    "numbered nodes": lambda t: t.translate(NUMBERED).replace('"1", "2", "3"', "1, 2, 3"),
    "curly quotes": lambda t: t.replace('"P/2"', "“P/2”").replace('"pinned"', "‘pinned’"),
    "decimal": lambda t: t.replace('"P/2"', '"0.5P"'),
    "signs": lambda t: t.replace('right = "P/2"', 'left = "−½·P × L²/(L L)"'),
    "markdown fence": lambda t: f"```toml\n{t}```\n",
    "full-width letters": lambda t: t.replace('"pinned"', '"ｐｉｎｎｅｄ"'),
}


def answer(folder, data):
    (folder := folder / "cours d'été 2").mkdir(exist_ok=True)
    (folder / "portique.toml").write_bytes(data)
    return run("solve", folder / "portique.toml", "--json")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_as_saved(tmp_path, encoding, ending):
    found = answer(tmp_path, CLEAN.replace("\n", ending).encode(encoding))
    assert found.json["exact"] == "16*M_p/(3*L)"
    assert "café" in run("solve", next(tmp_path.rglob("*.toml"))).out


@pytest.mark.parametrize("way", TYPED)
def test_as_typed(tmp_path, way):
    assert TYPED[way](CLEAN) != CLEAN
    assert answer(tmp_path, TYPED[way](CLEAN).encode()).json["exact"] == "16*M_p/(3*L)"


def test_greek_letters_keep_their_spelling(tmp_path):
    text = CLEAN.replace("L", "λ").replace('"λ", 0', '"lambda", 0')
    assert answer(tmp_path, text.encode()).json["exact"] == "16*M_p/(3*λ)"


def test_a_decimal_comma_in_a_list_is_refused_with_its_line(tmp_path):
    status, _, err = answer(tmp_path, CLEAN.replace("A = [0, 0]", "A = [0,5, 0]").encode())
    assert status == 2
    assert "line 7" in err
    assert "comma" in err


SCRAPS = [
    *("0", "-1", "1.5", "1e400", "inf", "true", "[]", "[[1]]", "{}", "{ a = 1 }", "2026-01-01"),
    *(
        '""',
        '"A"',
        '"Z"',
        '"P"',
        '"s"',
        '"0"',
        '"rigid"',
        '["A"]',
        '["A", "A"]',
        '["A", "E"]',
        "[1, 2]",
    ),
    *('"1/s"', '"sqrt(-L)"', '"3 kN"', '"k"', '{ sagging = 1, hogging = "P" }'),
]
KEYS = ["Mp", "pins", "EI", "at", "over", "per", "vary", "normal", "clockwise", "nodes"]
KEYS += ["find", "title", "section", "units", "A", "F"]


def mutated(rng, text):
    lines = text.splitlines()
    for _ in range(rng.randint(1, 2)):
        k = rng.randrange(len(lines))
        lines[k : k + 1] = rng.choice(
            [
                [],
                [lines[k]] * 2,
                [lines[k], f"{rng.choice(KEYS)} = {rng.choice(SCRAPS)}"],
                *[[f"{lines[k].partition('=')[0]}= {rng.choice(SCRAPS)}"]] * 3,
                [lines[k].replace(rng.choice('"[],='), rng.choice(["", "'", "\\", "\0"]), 1)],
            ]
        )
    return "\n".join(lines)


@pytest.mark.parametrize("name", ["portal-pinned", "two-span-udl", "tapered-beam"])
def test_any_damaged_file_is_solved_or_refused(tmp_path, name):
    rng, text = Random(name), case(name).read_text()
    statuses = {answer(tmp_path, mutated(rng, text).encode()).status for _ in range(120)}
    assert statuses == {0, 2}
