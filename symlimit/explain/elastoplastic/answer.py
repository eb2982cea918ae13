"""The last line of a solution, in the best form that the answer has."""

from __future__ import annotations

from collections.abc import Iterator

from symlimit.collapse.answer import Answer
from symlimit.document.formula import equal
from symlimit.document.tree import Block, Equation, say
from symlimit.elastoplastic.arithmetic import is_manageable
from symlimit.explain.conclusion import closed_form
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.writer import Writer


def boxed(write: Writer, answer: Answer, is_exact: bool, lead: str) -> Iterator[Block]:
    p = answer.collapse.p
    write = write.assuming(p)
    if is_exact and write.numerals.is_short(p):
        yield say(f"{lead}:")
        yield Equation([write.result(write.unknown, p, UNKNOWN, extra=1)], boxed=True)
        return
    closed, definitions = (
        closed_form(write, answer) if is_exact and is_manageable(p) else (None, [])
    )
    forms = [] if closed is None or definitions else [closed]
    if forms:
        yield say(f"{lead}:")
    elif is_exact:
        yield say(f"{lead}. It is known exactly, in a form that is too long to print:")
    else:
        yield say(f"{lead}. It has no closed form within reach:")
    forms.append(write.approximate(p, UNKNOWN, extra=1))
    yield Equation([equal(write.unknown, *(write.measured(f, UNKNOWN) for f in forms))], boxed=True)
