"""The load cases, their combinations, and which governs."""

from __future__ import annotations

from collections.abc import Iterator

from symlimit.collapse.analysis import Collapse
from symlimit.design.cases import Cases, Outcome
from symlimit.document.tree import Block, Strong, Table, Text, say
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.design.loading import factors_text, table_of_loads
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.writer import Writer
from symlimit.model.names import Names


def load_combinations(context: Context, cases: Cases) -> Iterator[Block]:
    yield from table_of_loads(context, cases.problem)
    unknown, governing = context.write.unknown, cases.governing.structure.problem.case
    assert governing is not None
    yield say(
        "Collapse loads do not add up as elastic stresses do, so each combination is solved on "
        f"its own. The one that gives the {context.best} ",
        unknown,
        " governs.",
    )
    rows = [_row(context, outcome, cases.governing) for outcome in cases.outcomes]
    yield Table([["Combination"], ["Loads"], ["Hinges"], [unknown]], rows).without_empty_columns()
    yield say(f"The rest of the working is for {governing.name}.")


def _row(context: Context, outcome: Outcome, governing: Collapse) -> list[Text]:
    one, collapse = outcome.combination, outcome.collapse
    name: list[Text] = [[one.name], factors_text(context, one) if one.is_named else []]
    if collapse is None:
        return [*name, ["none"], ["no limit" if not context.structure.design else "any"]]
    names, write = Names(collapse.structure), Writer.of(collapse.structure, context.style)
    places = (
        f"inside {names.element(h.element)}" if h.end is None else names.point(h)
        for h in collapse.mechanism.hinges
    )
    mark: Text = [" ", Strong("governs")] if collapse is governing else []
    value = write.labelled(collapse.p, UNKNOWN)
    return [*name, [listed(dict.fromkeys(places), 6)], [value, *mark]]
