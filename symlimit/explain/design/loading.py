"""Load cases and their factors, as they were given."""

from __future__ import annotations

from collections.abc import Iterator

from symlimit.document.tree import Block, Inline, Table, Text, say, series
from symlimit.explain.context import Context
from symlimit.explain.sections.measures import Measures
from symlimit.model.combinations import LoadCombination
from symlimit.model.problem import Applied, Problem, lever
from symlimit.model.units import NUMBER, Kind
from symlimit.sections.description import WorkingUnits

_MOST_ROWS = 30


def measures_of(context: Context) -> Measures:
    units = WorkingUnits.of_problem(context.structure.problem.units)
    return Measures(units, context.write.notation, context.style)


def factors_text(context: Context, combination: LoadCombination) -> Text:
    """As 1.35 G + 1.5 Q. The names of cases are words, not symbols."""
    write, text = measures_of(context), list[Inline]()
    for case, factor in combination.factors:
        negative = factor.could_extract_minus_sign()
        text.append((" − " if negative else " + ") if text else "−" * negative)
        size = -factor if negative else factor
        brackets = ("(", ") ") if size.is_Add else ("", " ")
        text += [case] if size == 1 else [brackets[0], write(size, NUMBER), brackets[1] + case]
    return text


def under(context: Context, combination: LoadCombination) -> Text:
    """The start of a sentence."""
    factors = factors_text(context, combination)
    if combination.is_named:
        return [f"Under {combination.name} (", *factors, "), "]
    return ["Under ", *factors, ", "]


def table_of_loads(context: Context, problem: Problem) -> Iterator[Block]:
    if len(problem.loads) <= _MOST_ROWS:
        yield say("Before they are factored, the loads are:")
        order = list(dict.fromkeys(load.case for load in problem.loads))
        loads = sorted(problem.loads, key=lambda load: order.index(load.case))
        yield Table([["Case"], ["Load"], ["Where"]], [_row(context, load) for load in loads])


def _row(context: Context, load: Applied) -> list[Text]:
    write, kind = measures_of(context), Kind(1 - lever(load), 1)
    sizes = series((write.labelled(size, kind) for size in dict.fromkeys(load.sizes)), " to ")
    where = f"{'on' if load.nodes[1:] else 'at'} {context.names.run(load.nodes)}"
    case = "every one, unfactored" if load.case is None else load.case
    return [[case], [*sizes, f" {load.direction}"], [where + ", projected" * load.projected]]
