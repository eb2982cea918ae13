"""The working line by line, and each fresh mistake with the right line beside it."""

from __future__ import annotations

from collections.abc import Iterator

from symlimit.algebra.calculus import substitute
from symlimit.algebra.number import Number, is_variable
from symlimit.algebra.poly import Real
from symlimit.algebra.tokens import GREEK
from symlimit.checking.assessment import Assessment
from symlimit.checking.claims import Claim
from symlimit.checking.ledger import Line
from symlimit.document.formula import Formula, added, equal, is_rounded
from symlimit.document.tree import Block, Equation, Inline, Strong, Table, Text, say
from symlimit.errors import listed
from symlimit.explain import dimensions
from symlimit.explain.context import Context
from symlimit.explain.feedback.as_read import as_read
from symlimit.explain.feedback.hints import hint
from symlimit.explain.notation import valued
from symlimit.explain.numerals import symbol_named
from symlimit.explain.passage import Passage
from symlimit.explain.work import external_terms, internal_terms
from symlimit.explain.writer import Writer
from symlimit.kinematics.sliding import held
from symlimit.model.structure import Amount

DIMENSIONS = {
    "pure": dimensions.PURE,
    "length": dimensions.LENGTH,
    "angle": dimensions.ANGLE,
    "shift": dimensions.SHIFT,
    "force": dimensions.FORCE,
    "moment": dimensions.MOMENT,
    "work": dimensions.WORK,
    "unknown": dimensions.UNKNOWN,
}
_TITLES = {
    "centre": "Centre of {}",
    "rotation": "Rotation at {}",
    "displacement": "Displacement of {}",
    "external": "External work",
    "internal": "Internal work",
    "load": "Load",
    "position": "Best {}",
    "answer": "Answer",
    "reaction": "Reaction at {}",
    "moment": "Moment at {}",
}
_CERTAIN = ("dimension", "capacity", "no such part", "no such hinge")  # causes that are no guess
_MOST_ROWS, _MOST_TERMS = 40, 16


def title(claim: Claim) -> str:
    entry = claim.entry
    subject = (
        GREEK.get(entry.subject, entry.subject) if entry.topic == "position" else entry.subject
    )
    return _TITLES[entry.topic].format(subject) + f", {entry.way}" * bool(entry.way)


def mention(claim: Claim) -> str:
    """The title inside a sentence."""
    return f"the {title(claim)[0].lower()}{title(claim)[1:]}"


def reading(write: Writer, claim: Claim) -> Text:
    return _point([as_read(write, typed) for typed in claim.shown])


def _point(values: list[Formula]) -> Text:
    if len(values) == 2:
        return ["(", values[0], ", ", values[1], ")"]
    return values or ["at infinity"]


def right_value(write: Writer, assessment: Assessment, line: Line) -> Text:
    claim, dimension = line.claim, DIMENSIONS[line.claim.kind]
    if line.cause and line.cause.kind == "no such part":
        return []
    values, write = assessment.expected(line), _with_letters(write, assessment)
    if claim.kind == "work":
        return [write.amount(Amount(*values), dimension)]
    return _point([_in_full(write, x, claim) for x in values])


def _in_full(write: Writer, x: Real, claim: Claim) -> Formula:
    """With a decimal too, to as many digits as the author has, if the author has one."""
    dimension = DIMENSIONS[claim.kind]
    digits = [n.digits for typed in claim.shown for n in typed.numerals.values()]
    extra = min(max(digits, default=0), 12) - write.style.digits
    forms = [write(x, dimension)] if write.numerals.is_short(x) else []
    if not is_variable(x) and (digits or not forms or type(x) is Number):
        near = write.approximate(x, dimension, max(extra, 0))
        forms += [near] if not forms or is_rounded(near) else []
    return equal(*(write.measured(form, dimension) for form in forms))


def _with_letters(write: Writer, assessment: Assessment) -> Writer:
    letters = {}
    for site, number in assessment.marking.truth.letters.items() if assessment.marking else ():
        assert site.variable is not None
        letter: Formula = symbol_named(site.variable.symbol.name)
        is_length = assessment.vocabulary.variables[site.variable.symbol] != 1
        letters[number.generator] = write.per(letter, dimensions.LENGTH) if is_length else letter
    return write.naming(letters)


def line_by_line(context: Context, assessment: Assessment, hints: bool) -> Iterator[Block]:
    write, lines = context.write, assessment.lines
    shown = [line for line in lines if len(lines) <= _MOST_ROWS or line.status != "right"]
    rows = [
        [
            [title(line.claim)],
            reading(write, line.claim),
            _result(line),
            right_value(write, assessment, line)
            if line.status in ("mistake", "carried") and not hints
            else [],
        ]
        for line in shown
    ]
    if rows:
        yield Table(
            [["Line"], ["Read as"], ["Result"], ["Should be"]], rows
        ).without_empty_columns()
    if len(shown) < len(lines):
        yield say(
            f"{len(lines) - len(shown)} of the {len(lines)} lines are right, and are not listed."
        )
    for line in (line for line in lines if line.status == "mistake"):
        yield from _mistake(context, assessment, line, hints)


def _result(line: Line) -> Text:
    if line.status == "mistake":
        return [Strong("mistake")]
    words = {"carried": "carried forward", "unchecked": "not checked"}
    return [words.get(line.status, "a free choice" if line.is_choice else "right")]


def _mistake(context: Context, assessment: Assessment, line: Line, hints: bool) -> Iterator[Block]:
    text: list[Inline] = [Strong(f"{title(line.claim)}.")]
    working = None if hints else _working(context, assessment, line)
    if hints:
        text.append(f" {hint(line)}")
    elif line.cause and line.cause.kind in _CERTAIN:
        text.append(f" {line.cause.text}")
    elif line.cause:
        text.append(f" Likely cause: {line.cause.text[0].lower()}{line.cause.text[1:]}")
    later = [mention(other.claim) for other in assessment.lines if line.key in other.follows]
    carried = [f" The mistake is carried forward into {listed(later)}."] if later else []
    if working:
        yield from (say(*text, *carried, " The line should be"), Equation([working]))
        return
    if not hints and (right := right_value(context.write, assessment, line)):
        text += [" One value that will do is " if line.is_choice else " It should be ", *right, "."]
    yield say(*text, *carried)


def at_own_scale(context: Context, assessment: Assessment) -> Passage:
    """The mechanism, as far as the author's θ moves it."""
    marking = assessment.marking
    assert marking is not None
    sliding = marking.movement.sliding
    places = {free.alpha.generator: free.value for free in sliding.free}
    turn = substitute(sliding.motion.hinges[0].rotation * marking.scale, places)
    return Passage(
        context, held(sliding.mechanism.times(turn / sliding.mechanism.hinges[0].rotation))
    )


def _working(context: Context, assessment: Assessment, line: Line) -> Formula | None:
    """The right line of a work, term by term."""
    claim, write = line.claim, context.write
    if claim.kind != "work" or claim.varies:
        return None
    passage, total = at_own_scale(context, assessment), Amount(*assessment.expected(line))
    if claim.entry.topic == "external":
        symbol, terms = write.notation.external, external_terms(write, passage.sliding.motion)
    else:
        symbol, terms = write.notation.internal, internal_terms(write, passage)
    steps = [added(terms)] if len(terms) <= _MOST_TERMS else []
    return equal(
        valued(symbol, _precise(write, total)), *steps, write.amount(total, dimensions.WORK)
    )


def _precise(write: Writer, work: Amount) -> Formula:
    units = dimensions.WORK, dimensions.WORK._replace(per_unknown=1)
    return added(write.precise(x, unit) for x, unit in zip(work, units, strict=True) if x)
