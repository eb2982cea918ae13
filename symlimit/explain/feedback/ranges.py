"""The report on a hand calculation in which a ratio of symbols is left open."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from symlimit.checking.assessment import Assessment
from symlimit.collapse.study import Study
from symlimit.document.formula import equal
from symlimit.document.tree import Block, Document, Strong, Table, Text, say, series
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.dimensions import UNKNOWN
from symlimit.explain.feedback.report import NO_MECHANISM, assembled, context_of, where_wrong
from symlimit.explain.solution import solved_in
from symlimit.explain.style import Style
from symlimit.explain.words import capitalised
from symlimit.explain.writer import Writer


@dataclass(frozen=True, eq=False)
class Range:
    """Where one mechanism governs."""

    study: Study
    when: Callable[[Writer], Text]


def ranged_report(
    best: Assessment,
    verdict: str,
    ranges: Sequence[Range],
    right: Sequence[Range],
    style: Style,
    hints: bool,
) -> Document:
    """`best` is the assessment in the range that fits best. The working is `right` in some."""
    context, is_whole = context_of(best, style), verdict == "correct"
    is_settled = best.verdict in ("correct", "upper bound", "mistake") and len(ranges) > 1
    table = _table(ranges, right, style) if is_settled and not hints else ()
    last = _verdict(context, best, right, is_whole, hints)
    return assembled(context, best, hints, {"Where it holds": table}, last)


def _table(ranges: Sequence[Range], right: Sequence[Range], style: Style) -> Iterator[Block]:
    yield say("The mechanism that governs changes with the symbols:")
    rows: list[list[Text]] = []
    for one in ranges:
        collapse, solved = one.study.collapse, solved_in(style, one.study)
        write = solved.write.assuming(collapse.p)
        answer: Text = ["too long to print"]
        if write.can_print(collapse.p):
            answer = [equal(write.unknown, write.measured(write(collapse.p, UNKNOWN), UNKNOWN))]
        hinges = listed(map(solved.names.place, collapse.mechanism.hinges), 6)
        rows.append([one.when(write), [hinges], answer, ["yours"] if one in right else []])
    yield Table([["When"], ["Hinges"], ["Answer"], []], rows).without_empty_columns()


def _verdict(
    context: Context, best: Assessment, right: Sequence[Range], is_whole: bool, hints: bool
) -> Text:
    if best.verdict == "not a mechanism":
        return NO_MECHANISM
    if best.verdict == "mistake":
        return where_wrong(best)
    if best.verdict == "lower bound":
        return [Strong("In equilibrium."), " Give the symbols values to see what that proves."]
    if is_whole:
        return [Strong("Correct."), " It holds over the whole range of the symbols."]
    bound = Strong(f"{capitalised(context.kinematic_bound)}.")
    if not right:
        return [bound, " The working is right, but this mechanism governs nowhere."]
    if hints:
        return [bound, " It is right for some values of the symbols only. What governs elsewhere?"]
    whens = (one.when(solved_in(context.style, one.study).write) for one in right)
    return [bound, " It is right for ", *series(whens, ", and for "), ", but not elsewhere."]
