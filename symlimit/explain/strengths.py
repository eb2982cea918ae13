"""A member's plastic moment in words, for the statement and the figure."""

from __future__ import annotations

from symlimit.algebra.number import variable
from symlimit.algebra.poly import ONE
from symlimit.document.formula import Formula, Sym
from symlimit.document.tree import Text
from symlimit.explain.context import Context
from symlimit.explain.dimensions import LENGTH, MOMENT
from symlimit.explain.numerals import from_sympy
from symlimit.model.structure import Profile

DISTANCE = Sym("s")


def _formula(context: Context, index: int, strength: Profile) -> Formula:
    write = context.write
    if strength.degree > 0:
        s = variable("s")
        write = write.naming({s.generator: write.per(DISTANCE, LENGTH)})
        element = context.structure.elements[index]
        return write.amount(strength.where((s - element.start) / element.length), MOMENT)
    return write.measured(write.amount(strength.where(ONE), MOMENT), MOMENT)


def strength_text(context: Context, index: int) -> Text:
    """The name of its section, if it has one: the plastic moment is then still to be found."""
    run, strength = (
        context.structure.elements[index].run,
        context.structure.elements[index].strength,
    )
    if run and run.section:
        return [run.section.given.rolled or f"section {run.section.given.name}"]
    if strength is None:
        return ["rigid"]
    if run and run.formula:
        sagging, hogging = map(from_sympy, run.formula)
    else:
        sagging, hogging = (_formula(context, index, profile) for profile in strength)
    return [sagging] if sagging == hogging else [sagging, " sagging, ", hogging, " hogging"]
