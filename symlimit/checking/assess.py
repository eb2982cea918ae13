"""Checking a hand calculation from start to finish."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from flint import arb

from symlimit.algebra.poly import Real
from symlimit.checking.assessment import Assessment
from symlimit.checking.bounds import plastic_at, scaled
from symlimit.checking.claims import Claim, claims_of
from symlimit.checking.fitting import fitted
from symlimit.checking.layout import Layout
from symlimit.checking.ledger import Ledger, Line
from symlimit.checking.marking import Marking
from symlimit.checking.motions import Reading, governs, readings
from symlimit.checking.quantity import Quantity, agree, is_tame, rational
from symlimit.checking.recall import Recall
from symlimit.checking.scales import best_marking, mistakes
from symlimit.checking.sites import Site, sites_of
from symlimit.checking.slips import Cause
from symlimit.checking.statical import Statics, at_collapse, form_of, meeting
from symlimit.checking.truth import Truth, basis_for
from symlimit.checking.vocabulary import Kind, Vocabulary
from symlimit.checking.working import STATICAL, Named, Working
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.places import Between, Finder
from symlimit.collapse.study import Study
from symlimit.errors import place
from symlimit.kinematics.sliding import Ruler
from symlimit.model.structure import Structure

_UNSAFE = Cause(
    "capacity", "At this value the moments exceed the plastic moment, so they do not prove it."
)


def assess(study: Study, working: Working) -> Assessment:
    collapse = study.collapse
    hinges = working.hinges if working.hinges is not None else _implied(collapse, working)
    named = _of_collapse(study) if hinges is None else hinges
    sites, vocabulary = sites_of(Vocabulary(collapse.structure), named)
    layout = Layout(collapse.structure, sites, collapse.p)
    claims = claims_of(working, vocabulary, layout)
    start = Assessment(study, layout, vocabulary, (), names_hinges=hinges is not None)
    if not (found := readings(collapse, sites)):
        for claim in claims:
            _refuse_unknown_points(claim, layout)
        return replace(start, lines=[Line(claim, "unchecked") for claim in claims])
    statical = [claim for claim in claims if claim.entry.topic in STATICAL]
    marking = _marked(start, found, [claim for claim in claims if claim not in statical])
    marked = replace(start, lines=marking.lines, marking=marking)
    if not statical:
        return marked
    if hinges is None and len(marking.lines) == 1 and marked.wrong:
        return _by_statics_alone(marked, statical)
    return _with_statics(marked, marking, statical)


def is_right(structure: Structure, text: str, value: Real, kind: Kind) -> bool:
    """Whether a typed value is this one, in any form or properly rounded."""
    vocabulary = Vocabulary(structure)
    given, true = vocabulary.read(text, kind).quantity(), Quantity.exact(value)
    return all(sample.agree(given, true) for sample in vocabulary.samples)


def _implied(collapse: Collapse, working: Working) -> tuple[Named, ...] | None:
    """The nodes whose rotations are given, if hinges there make a mechanism."""
    nodes = Finder(collapse.structure).at
    hinges = tuple(Named(entry.subject) for entry in working.about("rotation"))
    if not hinges or any(hinge.place not in nodes for hinge in hinges):
        return None
    sites, _ = sites_of(Vocabulary(collapse.structure), hinges)
    return hinges if readings(collapse, sites) else None


def _of_collapse(study: Study) -> list[Named]:
    names, found = study.names, []
    for hinge in study.collapse.hinges:
        element = names.structure.elements[hinge.element]
        ends = list(map(names.node, element.nodes))[:: -1 if Ruler.along(element).origin else 1]
        is_inside = hinge.end is None
        found.append(
            Named(Between(*ends), names.letter(hinge)) if is_inside else Named(names.point(hinge))
        )
    return found


def _refuse_unknown_points(claim: Claim, layout: Layout) -> None:
    if claim.entry.topic in STATICAL:
        form_of(claim, layout)
    elif claim.entry.topic in ("centre", "rotation", "displacement"):
        with place(claim.key):
            find = layout.points_of if claim.entry.topic == "centre" else layout.sites_named
            find(claim.entry.subject)


def _marked(start: Assessment, found: list[Reading], claims: Sequence[Claim]) -> Marking:
    """Against the most critical motion, unless the working describes another."""

    def marked(reading: Reading) -> Marking:
        return best_marking(
            start.study, Truth(reading, start.layout, start.vocabulary, claims), claims
        )

    def score(marking: Marking) -> tuple[int, int]:
        return mistakes(marking), mistakes(marking, "rotation")

    markings = []
    for reading in found:
        markings.append(marked(reading))
        if not mistakes(markings[-1]):
            return markings[-1]
    best = min(markings, key=score)
    if not start.names_hinges or any(claim.varies for claim in claims):
        return best
    fit = partial(fitted, start.collapse, start.layout.sites, reading=best.truth.reading)
    sizes, others = _sizes(best), []
    if sizes and mistakes(best, "rotation"):
        others += fit(sizes)
    elif replace(start, marking=best).idle:
        others += fit({})
    if sizes and (work := _driving_work(best)) is not None:
        others += fit(sizes, work=work)
    return min([best, *map(marked, others)], key=score)


def _driving_work(marking: Marking) -> arb | None:
    """The external work as it is given, if the internal work is there to bear it out."""
    claims, ledger = {claim.key: claim for claim in marking.claims}, marking.ledger
    if not {"external", "internal"} <= claims.keys():
        return None
    fixed, growing = (part.at(ledger.here[0]) for part in ledger.given(claims["external"]))
    work = fixed if marking.study.collapse.structure.design else growing
    return work if is_tame(work) and work > 0 else None


def _sizes(marking: Marking) -> dict[Site, arb]:
    """The rotations as they are given."""
    ledger, sizes = marking.ledger, {}
    for claim in (claim for claim in marking.claims if claim.entry.topic == "rotation"):
        size = ledger.given(claim)[0].at(ledger.here[0])
        if (
            is_tame(size)
            and len(sites := marking.truth.layout.sites_named(claim.entry.subject)) == 1
        ):
            sizes[sites[0]] = size
    return sizes


def _with_statics(marked: Assessment, marking: Marking, claims: Sequence[Claim]) -> Assessment:
    collapse, best = marked.collapse, marking.truth.reading.best
    is_critical = governs(collapse, best)
    plastic = [] if is_critical else plastic_at(collapse, best)
    family = at_collapse(collapse) if is_critical else meeting(collapse, best.bound, plastic)
    recall = Recall(basis_for(best, marked.layout.p), best.hinges, marking.answer)
    statics = Statics(collapse, family, recall, marked.vocabulary, is_critical)
    for claim in claims:
        statics.mark(claim, form_of(claim, marked.layout, best.hinges))
    own = (
        scaled(collapse, best.bound, plastic + statics.choices)
        if plastic and statics.choices
        else None
    )
    return replace(marked, lines=[*marked.lines, *statics.ledger.lines], statical=own)


def _by_statics_alone(marked: Assessment, claims: Sequence[Claim]) -> Assessment:
    """Moments at a load that is not the collapse load, which they may still prove safe."""
    collapse, [answer] = marked.collapse, marked.lines
    ledger = Ledger(marked.vocabulary.samples)
    written, rounded = (ledger.given(answer.claim, w)[0].at(ledger.here[0]) for w in (0, 1))
    if not (answer.claim.is_sound and is_tame(written) and written > 1e-100):
        assert marked.marking is not None
        return _with_statics(marked, marked.marking, claims)
    p = rational(written)
    recall = Recall(marked.study.at_collapse, (), Quantity.exact(p))
    statics = Statics(collapse, meeting(collapse, p, ()), recall, marked.vocabulary, False)
    for claim in claims:
        statics.mark(claim, form_of(claim, marked.layout, collapse.hinges))
    own = scaled(collapse, p, statics.choices)
    sense = collapse.structure.sense
    if own and (
        sense * (own.safe - p) >= 0 or agree(rounded, Quantity.exact(own.safe).at(ledger.here[0]))
    ):
        answer = Line(answer.claim, "right", (p,))
    else:
        answer = Line(answer.claim, "mistake", answer.expected, diagnose=lambda: _UNSAFE)
    return replace(marked, lines=[*statics.ledger.lines, answer], marking=None, statical=own)
