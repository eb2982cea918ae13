"""Whether the hinges give a mechanism, and what is odd about any of them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from symlimit.checking.advice import completions, rigid_pieces, undriven
from symlimit.checking.assessment import Assessment
from symlimit.checking.sites import Site
from symlimit.document.tree import Block, Figure, Inline, say, series
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.dimensions import LENGTH
from symlimit.explain.feedback.lines import at_own_scale
from symlimit.explain.figures.mechanism import draw_mechanism
from symlimit.explain.free_hinges import position
from symlimit.explain.words import agreeing, counted
from symlimit.kinematics.sliding import Ruler
from symlimit.model.critical import Hinge

_MOST_NAMED = 14
_FLAWS = {
    "pin": "{} is a real pin: it turns freely, with no plastic hinge and no work.",
    "tip": "{} is a free end: it carries no moment, so no hinge forms there.",
    "rigid": "The member at {} is rigid, so no hinge forms there.",
}


def notes(assessment: Assessment) -> list[str]:
    label, idle = assessment.layout.label, assessment.idle
    found = [_FLAWS[s.flaw].format(label(s)) for s in assessment.layout.sites if s.flaw]
    if idle:
        subject = f"The {agreeing(idle, 'hinge')} at {listed(map(label, idle))}"
        found.append(f"{subject} {agreeing(idle, 'does', 'do')} not turn in this motion.")
    return found


def whereabouts(context: Context, hinge: Hinge) -> list[Inline]:
    """Of a place inside a member."""
    distance = Ruler.along(context.structure.elements[hinge.element]).distance(hinge.t)
    return position(context, hinge.element, context.write.brief(distance, LENGTH))


def mechanism(context: Context, assessment: Assessment, hints: bool) -> Iterator[Block]:
    reading, names = assessment.reading, context.names
    remarks = "".join(f" {note}" for note in notes(assessment))
    if reading is None:
        yield say(*_no_mechanism(context, assessment, hints), remarks)
        return
    sites = [site for site in assessment.layout.sites if site.places]
    verb = agreeing(sites, "gives", "give")
    text: list[Inline] = [f"{_subject(assessment, sites)} {verb} a mechanism."]
    placed = [*zip(reading.mechanism.hinges, assessment.owners, strict=True)]
    placed += [(site.places[0], site) for site in assessment.idle if not site.is_free]
    inside = [
        (h, site) for h, site in placed if h.end is None and site and not (hints and site.is_free)
    ]
    if inside and len(inside) <= _MOST_NAMED:
        places = (
            [f"{names.letter(h)} is ", "best placed " * site.is_free, *whereabouts(context, h)]
            for h, site in inside
        )
        text += [" ", *series(places), "."]
    text += [] if hints else _ends_meant(context, assessment)
    yield say(*text, *_which_motion(assessment), remarks)
    if not hints:
        caption = ["The mechanism, at the scale of your ", context.write.theta, "."]
        caption = (
            caption if assessment.marking and assessment.marking.scale != 1 else ["The mechanism."]
        )
        yield Figure(
            "mechanism", caption, partial(draw_mechanism, at_own_scale(context, assessment))
        )


def _subject(assessment: Assessment, sites: list[Site]) -> str:
    places = listed(map(assessment.layout.label, sites), _MOST_NAMED)
    return f"A hinge at {places}" if len(sites) == 1 else f"Hinges at {places}"


def _ends_meant(context: Context, assessment: Assessment) -> list[str]:
    assert assessment.reading is not None
    placed = zip(assessment.reading.mechanism.hinges, assessment.owners, strict=True)
    ends = [
        context.names.place(hinge)
        for hinge, site in placed
        if site and len(site.places) > 1 and context.names.needs_member(hinge)
    ]
    return [f" Where members meet, the weakest reading is taken: {listed(ends)}."] if ends else []


def _which_motion(assessment: Assessment) -> list[str]:
    reading = assessment.reading
    assert reading is not None
    if reading.is_chosen:
        return [" They allow more than one motion, and your working shows which is meant."]
    if assessment.idle:
        return [" They are more than it needs, so the most critical motion is taken."]
    return []


def _no_mechanism(context: Context, assessment: Assessment, hints: bool) -> Iterator[Inline]:
    layout, frame = assessment.layout, assessment.collapse.frame
    sites = [site for site in layout.sites if site.places]
    subject = _subject(assessment, sites)
    if (motion := undriven(frame, layout)) is not None:
        yield f"{subject} {agreeing(sites, 'lets', 'let')} the {context.noun} move, but "
        if motion.external.is_zero:
            yield "the loads do no work in that motion"
        else:
            yield from ("that motion sets no limit on ", context.write.unknown)
        yield ", so it is not a way in which the loads can make it collapse."
    elif not sites:
        yield f"With no plastic hinge, the whole {context.noun} is still rigid."
    else:
        pieces = rigid_pieces(frame, layout)
        held = "is still held" if len(pieces) == 1 else "still hold each other"
        yield (
            f"{subject} {agreeing(sites, 'leaves', 'leave')} the {context.noun} rigid: the "
            f"{agreeing(pieces, 'part')} {listed(pieces)} {held} in place."
        )
        redundants = assessment.study.redundants
        if len(sites) <= redundants:
            yield (
                f" It has {counted(redundants, 'redundant')}, so a complete collapse takes "
                f"{redundants + 1} hinges; fewer will do only if they let one part fail on its own."
            )
    if not hints and (extra := completions(frame, layout)):
        places = (
            f"at {context.names.point(h)}"
            if h.end is not None
            else f"inside {context.names.element(h.element)}"
            for h in extra
        )
        yield from (
            " One more hinge, ",
            *series(dict.fromkeys(places), " or "),
            ", would give a mechanism.",
        )
