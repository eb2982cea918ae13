"""Sheets for tests, and what a run makes of them."""

import csv
import shutil

from symlimit.document.tree import Paragraph
from symlimit.handout.layout import Furniture
from symlimit.handout.posed import Posed
from symlimit.handout.sheet import read_sheet
from symlimit.handout.variants import plan_of
from symlimit.handout.workers import silently
from tests.support.programs import case, run

# Simply supported, so that it is quick: P = 4M_p/L.
BEAM = """
find = "P"
nodes = { A = [0, 0], B = ["L/2", 0], C = ["L", 0] }
supports = { A = "pinned", C = "roller" }
members = [{ nodes = ["A", "B", "C"], Mp = "M_p" }]
loads = [{ at = "B", down = "P" }]
"""
# Pinned bases, span 4 and height h, with P at midspan and kP sideways. By hand, P/M_p is 2 for the
# beam, 2/(kh) for sway and 4/(2 + kh) for the two combined.
PORTAL = """
title = "The portal that fails by swaying"
find = "P"
nodes = { A = [0, 0], B = [0, "h"], C = [2, "h"], D = [4, "h"], E = [4, 0] }
supports = { A = "pinned", E = "pinned" }
members = [{ nodes = ["A", "B", "C", "D", "E"], Mp = "M_p" }]
loads = [{ at = "C", down = "P" }, { at = "B", right = "k*P" }]
"""
ON_BEAM = '[[questions]]\nproblem = "beam.toml"\nchoose = { L = [2, 4, 5], M_p = [90, 120] }\n'


def sheet_in(folder, text, *cases, **files):
    """The sheet, beside the two problems above, these published cases, and files as a_csv=..."""
    for name in cases:
        shutil.copy(case(name), folder)
    for name, content in {"beam_toml": BEAM, "portal_toml": PORTAL, **files}.items():
        data = content.encode() if isinstance(content, str) else content
        (folder / name.replace("_", ".")).write_bytes(data)
    (folder / "sheet.toml").write_text(text, encoding="utf-8")
    return folder / "sheet.toml"


def handout(sheet, *flags):
    """Into the folder `out` beside it."""
    return run("handout", sheet, "-o", sheet.parent / "out", "-j", "1", *flags)


def written(sheet, *flags):
    done = handout(sheet, *flags)
    assert done.status == 0, done.err
    return sheet.parent / "out"


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {str(p.relative_to(folder)): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


def planned(path):
    """The plan, and each variant's values as one dictionary for each question."""
    sheet = read_sheet(path)
    plan = plan_of(sheet, sheet.variants, 1, silently)
    return plan, [list(map(dict, plan.values(k + 1))) for k in range(sheet.variants)]


def posed_in(path, variant=1):
    sheet = read_sheet(path)
    values = plan_of(sheet, variant, 1, silently).values(variant)
    return [Posed(q, v, sheet.style) for q, v in zip(sheet.questions, values, strict=True)]


def printed_blocks(posed):
    """The ordinary blocks of a question's key, with its summaries and its scheme."""
    yield from posed.statement
    for worked in posed.worked:
        yield from (piece for piece in worked.pieces if not isinstance(piece, Furniture))
        yield from map(Paragraph, (worked.summary, *(point.text for point in worked.points)))
