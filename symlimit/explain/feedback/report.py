"""The whole report on a hand calculation."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from symlimit.checking.advice import better
from symlimit.checking.assessment import Assessment
from symlimit.document.tree import Block, Document, Heading, Inline, Paragraph, Strong, Text, say
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.feedback.bounds import (
    between_bounds,
    field_and_bound,
    next_step,
    safe_side,
    value_of,
)
from symlimit.explain.feedback.hinges import mechanism
from symlimit.explain.feedback.lines import line_by_line, mention
from symlimit.explain.solution import solved_in, title_of
from symlimit.explain.style import Style
from symlimit.explain.words import agreeing, capitalised

NO_MECHANISM: Text = (Strong("Not a mechanism."), " These hinges give no bound.")


def context_of(assessment: Assessment, style: Style) -> Context:
    write = solved_in(style, assessment.study).write.assuming(assessment.collapse.p)
    return Context(assessment.layout.structure, assessment.layout.names, write)


def report(assessment: Assessment, style: Style, hints: bool = False) -> Document:
    context = context_of(assessment, style)
    proved = (_nudge if hints else _proved)(context, assessment)
    verdict = list(_verdict(context, assessment, hints))
    return assembled(context, assessment, hints, {"What it proves": proved}, verdict)


def assembled(
    context: Context,
    assessment: Assessment,
    hints: bool,
    more: Mapping[str, Iterable[Block]],
    verdict: Text,
) -> Document:
    steps = {
        "The mechanism": mechanism(context, assessment, hints) if assessment.names_hinges else (),
        "Line by line": line_by_line(context, assessment, hints),
        **more,
    }
    blocks: list[Block] = []
    for heading, step in steps.items():
        blocks += [Heading(heading), *found] if (found := list(step)) else []
    blocks += [Heading("Verdict"), Paragraph(verdict)]
    return Document(f"Check: {title_of(context)}", blocks)


def _proved(context: Context, assessment: Assessment) -> Iterator[Block]:
    reading, scaled, write = assessment.reading, assessment.scaled, context.write
    if reading is None:
        yield from _by_statics(context, assessment)
        return
    if not assessment.names_hinges:
        return
    lead = "Worked without a mistake, this" if assessment.wrong else "This"
    bound = value_of(write, reading.mechanism.near_bound)
    text: list[Inline] = [
        f"{lead} mechanism gives ",
        bound,
        f", which is {context.kinematic_bound}.",
    ]
    if reading.best.safety < reading.mechanism.safety:
        others = listed(map(context.names.place, reading.best.hinges))
        best = value_of(write, reading.best.near_bound)
        text += [
            f" Turning only at {others}, the same hinges give ",
            best,
            ", which is more critical.",
        ]
    if scaled is None:
        yield say(
            *text,
            " Its moments exceed a plastic moment that is given, whatever ",
            write.unknown,
            " is, so they prove no other bound.",
        )
        return
    if reading.governs and scaled.safe != reading.mechanism.near_bound:
        yield say(*text, " Its hinges are where they form at collapse, to the digits given.")
        return
    yield say(*text, " With the plastic moment at each hinge, equilibrium gives the other moments.")
    yield from field_and_bound(context, scaled, reading.best.hinges)
    if reading.governs:
        yield say("The two bounds are equal, so by the uniqueness theorem this is the answer.")
    if (own := assessment.statical) is not None and own.safe != scaled.safe:
        yield say(
            "Your own choice of the open values proves less: ", value_of(write, own.safe), "."
        )
    if scaled.overloads and (move := better(reading.best, scaled.overloads)):
        yield Paragraph(next_step(context, move))


def _by_statics(context: Context, assessment: Assessment) -> Iterator[Block]:
    if assessment.names_hinges:
        return
    unbalanced = [line for line in assessment.lines[:-1] if line.status != "right"]
    if unbalanced:
        yield say(
            "These values are not in equilibrium with the loads, so as they stand they prove "
            "nothing. What follows uses those that are free choices, and puts the others right."
        )
    else:
        yield say("These values are in equilibrium with the loads.")
    if assessment.scaled is None:
        yield say(
            "They take some moment past a plastic moment that is given, so they prove no bound."
        )
    else:
        yield from field_and_bound(context, assessment.scaled, ())


def _nudge(context: Context, assessment: Assessment) -> Iterator[Block]:
    scaled = assessment.scaled if assessment.verdict == "upper bound" else None
    if scaled is not None and scaled.overloads:
        member = context.names.element(scaled.overloads[0].at.element)
        yield say(f"Draw the moment diagram for this mechanism, and look closely at {member}.")
    elif scaled is not None:
        yield say("Must all of these hinges turn? Try another motion that they allow.")


def where_wrong(assessment: Assessment) -> Text:
    wrong = [mention(line.claim) for line in assessment.lines if line.status == "mistake"]
    return [Strong(agreeing(wrong, "A mistake", "Mistakes")), f" in {listed(wrong)}."]


def _verdict(context: Context, assessment: Assessment, hints: bool) -> Iterator[Inline]:
    verdict, reading, write = assessment.verdict, assessment.reading, context.write
    if verdict == "not a mechanism":
        yield from NO_MECHANISM
    elif verdict == "correct":
        subject = "This mechanism governs" if assessment.names_hinges else "That is the answer"
        answer: Text = [": ", value_of(write, assessment.collapse.p)] if not hints else []
        yield from (Strong("Correct."), f" {subject}")
        yield from [*answer, "."]
    elif verdict == "mistake":
        yield from where_wrong(assessment)
        if reading is not None and assessment.names_hinges:
            yield " The mechanism " + (
                "is the one that governs." if reading.governs else "does not govern."
            )
    elif verdict == "upper bound":
        yield Strong(f"{capitalised(context.kinematic_bound)}.")
        yield " The working is right, but this" if assessment.lines else " This"
        yield " mechanism does not govern."
    else:
        yield Strong(f"{capitalised(safe_side(context))}.")
        yield " The statics is right and safe, but it does not reach collapse."
    is_settled = reading is not None and reading.governs
    if not hints and not is_settled and any(x is not None for x in assessment.bounds):
        exact, decimal = (between_bounds(write, *assessment.bounds, exact=e) for e in (True, False))
        yield from (" Put right, it proves " if assessment.wrong else " It proves ", exact)
        yield from [", or ", decimal, "."] if decimal != exact else "."
