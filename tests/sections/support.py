"""Small problems with units and sections, and the checks that every document must pass."""

import re

from symlimit import Style
from symlimit.files.problem import frame_from
from symlimit.files.text import parse_toml
from tests.support.equalities import check
from tests.support.overlap import overlaps

UNITS = '[units]\nlength = "m"\nforce = "kN"\n'
_ASSUMPTION = re.compile(r"[^=≈]* > |\w+ < [\d.]+ +\[")


def beam_text(member, load='down = "w"', span=6, ends=("fixed", "fixed"), rest=UNITS, find="w"):
    """A beam AB under a line load."""
    supports = "".join(f'{n} = "{kind}"\n' for n, kind in zip("AB", ends, strict=True) if kind)
    return (
        f'find = "{find}"\n{rest}\n[nodes]\nA = [0, 0]\nB = [{span}, 0]\n[supports]\n{supports}'
        f'[[members]]\nnodes = ["A", "B"]\n{member}\n[[loads]]\nover = ["A", "B"]\n{load}\n'
    )


def frame_of(text, **values):
    return frame_from(parse_toml(text), values)


def assert_sound(report, style=None):
    """Every printed equality holds, and no label covers anything."""
    document = report._document(style or Style())
    checked, false = check(document)
    # An assumption such as d > 2t is no identity, and the walker gives symbols arbitrary values.
    assert checked and [chain for chain in false if not _ASSUMPTION.match(chain)] == []
    assert [c for figure in document.figures.values() for c in overlaps(figure.drawing)] == []
