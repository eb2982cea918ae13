"""The whole working of a shakedown limit."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from math import isclose

from symlimit.algebra.poly import Poly, Real
from symlimit.document.tree import Block, Document, Figure, Inline, Table, Text, say, series
from symlimit.elastoplastic.loads import entries, ranges
from symlimit.elastoplastic.shakedown import Shaking
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.dimensions import PURE, UNKNOWN
from symlimit.explain.elastoplastic.answer import boxed
from symlimit.explain.elastoplastic.bounds import bounds, residual_rotations
from symlimit.explain.elastoplastic.elastic import (
    Load,
    elastic_analysis,
    load_names,
    stiffness_text,
)
from symlimit.explain.elastoplastic.figures import draw_envelope
from symlimit.explain.elastoplastic.limit import alternating, incremental, residual_moments
from symlimit.explain.elastoplastic.narrator import BENDING, MOST_ROWS, Narrator, numbered, rows_of
from symlimit.explain.solution import section_steps
from symlimit.explain.statement import statement
from symlimit.explain.style import Style
from symlimit.explain.words import capitalised
from symlimit.explain.writer import Writer
from symlimit.model.critical import Hinge

_MOST_LOADS = 4  # that have a column each


def _narrator(shaking: Shaking, style: Style) -> Narrator:
    write = Writer.of(shaking.structure, style)
    if not (shaking.is_exact and shaking.limits.plastic.is_exact and shaking.residual.is_exact):
        write = replace(write, known_digits=6)
    return Narrator(shaking.structure, shaking.names, write, shaking.sections, shaking.gauge)


def shakedown_steps(
    shaking: Shaking, style: Style, with_bounds: bool
) -> list[tuple[str, Iterable[Block]]]:
    """The key of an exam prints these too, without the bounds."""
    narrator = _narrator(shaking, style)
    at_limit = narrator.at(shaking.p)
    rotations = residual_rotations(at_limit, shaking) if with_bounds else ()
    return [
        ("The elastic envelope", _envelope(at_limit, shaking)),
        ("Incremental collapse", incremental(narrator, shaking)),
        ("Alternating plasticity", alternating(narrator, shaking)),
        ("Residual moments", residual_moments(at_limit, shaking)),
        ("Residual rotations", rotations),
        (
            "Bounds on dissipation and displacement",
            bounds(at_limit, shaking) if with_bounds else (),
        ),
        ("First yield, shakedown and collapse", _comparison(narrator, shaking)),
    ]


def worked_shakedown(shaking: Shaking, style: Style) -> Document:
    narrator = _narrator(shaking, style)
    steps = [*section_steps(narrator), *shakedown_steps(shaking, style, with_bounds=True)]
    title = shaking.structure.problem.title.strip() or f"Shakedown of a {narrator.noun}"
    stiffness = stiffness_text(narrator, narrator.elastic.flexures)
    asked = [*stiffness, *variation(narrator), *shakedown_question(narrator)]
    return Document(title, [*statement(narrator, asked, BENDING), *numbered(steps)])


def _names(context: Context) -> dict[str | None, str]:
    varying = list(ranges(context.structure))
    others = "the other loads" if varying else "the loads"
    return {None: others, **{e: f"the {name}" for e, name in load_names(context, varying).items()}}


def variation(context: Context) -> Text:
    """What is given. An exam paper prints it, so it holds nothing that is derived."""
    varying, names = ranges(context.structure), _names(context)
    if not varying:
        return ["No load varies, so the shakedown limit will be that of collapse. "]
    groups: dict[tuple[Inline, ...], list[str]] = {}
    for entry, ends in varying.items():
        low, high = (context.write.labelled(end, PURE) for end in ends)
        groups.setdefault((" between ", low, " and ", high), []).append(names[entry])
    clauses = series(([listed(loads, 4), *span] for span, loads in groups.items()), ", and ")
    lead = "These loads vary independently" if len(varying) > 1 else "One load varies"
    is_all = len(varying) == len(entries(context.structure))
    rest = ". " if is_all else "; the rest stay as they are. "
    return [f"{lead}, in multiples of what is given: ", *clauses, rest]


def shakedown_question(context: Context) -> Text:
    structure, unknown = context.structure, context.write.unknown
    what = (
        "least value of "
        if structure.design
        else "greatest factor "
        if structure.problem.is_factor
        else "greatest value of "
    )
    return [f"Find the {what}", unknown, f" for which the {context.noun} shakes down."]


def _envelope(narrator: Narrator, shaking: Shaking) -> Iterator[Block]:
    envelope, names, p = shaking.envelope, _names(narrator), shaking.p
    loads = [Load(names[case.entry], case.loaded, case.moments) for case in envelope.cases]
    named = shaking.hinged
    yield from elastic_analysis(narrator, loads, named)
    places = shaking.places
    for k in (k for k in named if places[k].end is None and len(places) <= MOST_ROWS):
        yield say(
            f"{narrator.section(k)} stands ",
            *narrator.whereabouts(places[k], shaking.is_exact),
            ", where a hinge will be found to form.",
        )
    if envelope.varying:
        yield say(
            "At each section the greatest moment comes when every load that adds to it is at its "
            "greatest and every other at its least. The least moment comes the other way about."
        )
    if len(places) <= MOST_ROWS:
        shown = (
            loads if 1 < len(loads) <= _MOST_LOADS or (envelope.varying and len(loads) == 1) else []
        )
        columns = [
            narrator.amounts([load.moments[h.element].where(h.t) for h in places.values()])
            for load in shown
        ]
        header: list[Text] = [[capitalised(load.name.removeprefix("the "))] for load in shown]
        for end, sub in ((1, "max"), (0, "min"))[: 1 + bool(envelope.varying)]:
            columns.append(narrator.amounts([shaking.extremes[k][end] for k in places]))
            header.append([narrator.letter("M", sub)] if envelope.varying else ["Elastic moment"])
        yield Table(
            [["Section"], *header],
            rows_of([[narrator.row_name(k, named)] for k in places], *columns),
        )

    def extremes(index: int, sense: int) -> list[Poly]:
        return [moment.at(p) for moment in envelope.extremes(index, sense, [p])]

    caption = "The elastic envelope at the shakedown limit. The plastic moments are dashed."
    yield Figure(
        "envelope",
        [caption],
        partial(draw_envelope, narrator, extremes, p, shaking.has_exact_moments),
    )


def _where(narrator: Narrator, hinge: Hinge) -> str:
    names = narrator.names
    return f"in {names.element(hinge.element)}" if hinge.end is None else f"at {names.place(hinge)}"


def _limits(narrator: Narrator, shaking: Shaking) -> Iterator[tuple[str, Real, bool, str]]:
    """Each with its value, whether that is exact, and a remark."""
    limits, worst, written = shaking.limits, shaking.worst, shaking.as_written
    given = "with the loads as given" * bool(shaking.envelope.varying)
    onsets = [("First yield", limits.first_yield, "")]
    onsets += [("First hinge", limits.first_hinge, "")] * limits.has_shape_factors
    first = limits.first_hinge_as_written
    if first and not (limits.first_hinge and _agree(first.p, limits.first_hinge.p)):
        onsets.append(("First hinge", first, f", {given}"))
    for name, found, remark in onsets:
        if found:
            yield name, found.p, shaking.envelope.is_exact, _where(narrator, found.hinge) + remark
    yield "Shakedown", shaking.p, shaking.is_exact, f"limited by {shaking.governs}"
    is_worst = worst and written and _agree(worst.p, written.p)
    if worst and not is_worst:
        yield "Collapse", worst.p, worst.proof.is_exact, "under the worst combination"
    if written:
        remark = f"{given}; no combination is worse" if is_worst and given else given
        yield "Collapse", written.p, written.proof.is_exact, remark


def _agree(a: Real, b: Real) -> bool:
    return isclose(float(a), float(b), rel_tol=1e-7)


def _comparison(narrator: Narrator, shaking: Shaking) -> Iterator[Block]:
    write, design = narrator.write, narrator.structure.design
    found = sorted(
        _limits(narrator, shaking),
        key=lambda row: float(f"{float(row[1]):.7g}") * narrator.structure.sense,
    )
    rows: list[list[Text]] = [
        [[name], [narrator.stated(write.unknown, p, UNKNOWN, is_exact)], [remark]]
        for name, p, is_exact, remark in found
    ]
    yield Table([["Limit"], ["Value"], ["Remark"]], rows)
    if shaking.limits.first_yield is None:
        yield say("Some section yields whatever ", write.unknown, " is.")
    elif not shaking.limits.has_shape_factors:
        yield say("With no shape factor given, a section first yields at its plastic moment.")
    if not shaking.limits.verifier.is_rigorous:
        yield say("The error in the elastic moments has no proved bound, so this is not certified.")
    lead = f"The residual moments show that this value is safe, and {shaking.governs} that no " + (
        "smaller one is, so it is the least that will do"
        if design
        else "greater one is, so it is the shakedown limit"
    )
    yield from boxed(write, shaking.answer, shaking.is_exact, lead)
