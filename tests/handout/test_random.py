"""On random frames, every key is true, and the working that it describes earns full marks."""

from random import Random

import pytest

import symlimit
from symlimit.document.tree import Document
from symlimit.errors import InputError
from symlimit.handout import questions
from symlimit.handout.run import write_handout
from tests.checking.support import Author, decimal
from tests.handout.sheets import posed_in, printed_blocks, sheet_in
from tests.support.equalities import check
from tests.support.frames import build, random_table

TOPICS = ["redundancy", "mechanisms", "collapse", "reactions"]


def right_working(frame, solution, seed):
    loads = [mechanism.load for mechanism in solution.independent if mechanism.load is not None]
    reactions = {
        node: {way: decimal(x, 6) for way, x in reaction._asdict().items() if x is not None}
        for node, reaction in solution.reactions.items()
    }
    return Author(frame, solution.mechanism, seed).work() | {
        "sections": len(solution.critical_sections),
        "redundancy": solution.redundants,
        "independent": len(solution.independent),
        "mechanisms": [decimal(load, 6) for load in loads],
        "reactions": {node: ways for node, ways in reactions.items() if ways},
    }


@pytest.mark.parametrize("seed", range(8))
def test_right_working_earns_full_marks(tmp_path, monkeypatch, seed):
    frame = build(table := random_table(seed))
    try:
        solution = symlimit.solve(frame)
    except InputError:
        pytest.skip("it has no collapse load")
    monkeypatch.setattr(questions, "parse_toml", lambda _: table)
    parts = Random(seed).sample(TOPICS, len(TOPICS))
    sheet = sheet_in(tmp_path, f'[[questions]]\nproblem = "beam.toml"\nparts = {parts}')
    write_handout(sheet, tmp_path / "out", formats=["tex", "moodle"])
    assert check(Document("", list(printed_blocks(*posed_in(sheet)))))[1] == []
    [marked] = symlimit.mark(sheet, right_working(frame, solution, seed)).as_dict()["questions"]
    assert [line for line in marked["scheme"] if line["outcome"] != "right"] == []
