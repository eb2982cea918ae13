"""The independent mechanisms, recognised as beam, cantilever, sway, gable and joint."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from symlimit.algebra import sparse
from symlimit.algebra.number import sign
from symlimit.algebra.poly import MINUS_ONE, ONE, ZERO, Real
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Compatibility
from symlimit.kinematics.skeleton import Skeleton, Span
from symlimit.model.critical import ENDS, Hinge, Sections, is_joint
from symlimit.model.parts import ROTATION, X, Y
from symlimit.model.structure import Structure

KINDS = ("beam", "cantilever", "sway", "gable", "panel", "joint")


class Independent(NamedTuple):
    kind: str
    nodes: tuple[int, ...]  # a beam's two ends, or a joint
    section: int | None  # where a beam or cantilever breaks
    mechanism: Mechanism
    is_idle: bool = False  # the loads plainly do no work, as in a joint with no couple on it

    @property
    def safety(self) -> float:
        return inf if self.is_idle else self.mechanism.safety


class _Candidate(NamedTuple):
    kind: str
    kinks: list[Hinge]
    nodes: tuple[int, ...] = ()
    section: int | None = None


def independent_mechanisms(
    frame: Compatibility, skeleton: Skeleton, sections: Sections
) -> list[Independent]:
    """A basis of all mechanisms, each in the sense in which the loads drive it."""
    has_rigid = any(element.strength is None for element in frame.structure.elements)
    candidates = [
        (candidate, sections.rotations(candidate.kinks))
        for candidate in _candidates(frame, skeleton, sections, has_rigid)
    ]
    # Without rigid members every candidate is a mechanism, and together they are all of them.
    if has_rigid:
        candidates = [pair for pair in candidates if frame.motion(sections.hinges(pair[1]))]
    kept = map(candidates.__getitem__, sparse.independent([pair[1] for pair in candidates]))
    found = [_finished(frame, sections, *pair) for pair in kept]
    return sorted(found, key=lambda one: KINDS.index(one.kind))


def _finished(
    frame: Compatibility, sections: Sections, candidate: _Candidate, rotations: sparse.Vector
) -> Independent:
    kind, kinks, nodes, section = candidate
    # A rigid member has no section to kink at, so it turns with the joint and its loads move.
    turns_alone = kind == "joint" and len(kinks) == len(rotations)
    if turns_alone and (nodes[0], ROTATION) not in frame.structure.forces:
        return Independent(kind, nodes, section, Mechanism(frame, tuple(kinks)), is_idle=True)
    return Independent(kind, nodes, section, _driven(frame, sections, rotations))


def _driven(frame: Compatibility, sections: Sections, rotations: sparse.Vector) -> Mechanism:
    mechanism = Mechanism(frame, sections.hinges(rotations))
    if sign(mechanism.driving or mechanism.external.fixed) >= 0:
        return mechanism
    return Mechanism(frame, sections.hinges({k: -r for k, r in rotations.items()}))


def _candidates(
    frame: Compatibility, skeleton: Skeleton, sections: Sections, has_rigid: bool
) -> Iterator[_Candidate]:
    structure = frame.structure
    for span in skeleton.spans:
        for flexible in skeleton.flexible_parts(span) if has_rigid else ():
            yield from _beams(flexible, sections)
        yield from _beams(span, sections)
    for number, section in enumerate(sections.all if skeleton.cantilevers else ()):
        if any(element in skeleton.cantilevers for element, _, _ in section.sides):
            yield _Candidate("cantilever", [sections.hinge(number, -ONE)], section=number)
    yield from _sways(skeleton)
    for node in range(len(structure.nodes)):
        if is_joint(structure, node) and not structure.nodes[node].holds.rotation:
            kinks = [Hinge(e, ENDS[end], (ONE, MINUS_ONE)[end]) for e, end in structure.ends[node]]
            yield _Candidate("joint", kinks, (node,))
    if has_rigid:
        every = [sections.hinge(number, ONE) for number in range(len(sections))]
        for places in ([hinge for hinge in every if hinge.end is not None], every):
            for rotations in sorted(frame.freedoms(places), key=len):  # the simplest first
                yield _other(Mechanism.turning(frame, places, rotations), skeleton)


def _other(mechanism: Mechanism, skeleton: Skeleton) -> _Candidate:
    """A mechanism that rigid members have given an unusual shape."""
    motion = mechanism.motion
    ends = [node for span in skeleton.spans for node in (span.nodes[0], span.nodes[-1])]
    moved = any(any(motion.shift(node)) for node in ends)
    return _Candidate("sway" if moved else "beam", list(mechanism.hinges))


def _end_kinks(span: Span, turns: tuple[Real, Real], structure: Structure) -> list[Hinge]:
    """The kinks between a span whose ends turn so, and joints that do not turn."""
    kinks = []
    for k in (0, -1):
        end = structure.elements[index := span.elements[k]].nodes.index(span.nodes[k])
        kinks.append(Hinge(index, ENDS[end], -turns[k] if end else turns[k]))
    return kinks


def _beams(span: Span, sections: Sections) -> Iterator[_Candidate]:
    """One for each place inside the span where it can break."""
    structure = sections.structure
    if len(span.elements) == 1 and not sections.inside(span.elements[0]):
        return
    start, axis = structure.nodes[span.nodes[0]].point, X if span.step[X] else Y
    for index, node in zip(span.elements, span.nodes[1:], strict=True):
        end = structure.elements[index].nodes.index(node)
        places = [sections.all[number].t for number in sections.inside(index)]
        for t in places + ([] if node == span.nodes[-1] else [ENDS[end]]):
            point = structure.nodes[node].point if t is ENDS[end] else structure.point(index, t)
            share = (point[axis] - start[axis]) / span.step[axis]
            # The break opens by 1, so nothing is divided by an awkward number.
            kink = Hinge(index, t, ONE if end else MINUS_ONE)
            kinks = [kink, *_end_kinks(span, (share - ONE, share), structure)]
            found = sections.find(kink)
            yield _Candidate("beam", kinks, (span.nodes[0], span.nodes[-1]), found and found[0])


def _sways(skeleton: Skeleton) -> Iterator[_Candidate]:
    ridges = skeleton.ridges()
    rafters = {k for pair in ridges for k in pair}
    for chords in skeleton.sways(rafters) + (skeleton.sways(set()) if rafters else []):
        spans = [skeleton.spans[k] for k in chords]
        if any(chords.get(a, ZERO) != chords.get(b, ZERO) for a, b in ridges):
            kind = "gable"
        elif any(span.is_steep for span in spans):
            kind = "sway"
        else:
            kind = "panel" if spans[1:] else "beam"
        kinks = [
            kink
            for span, turn in zip(spans, chords.values(), strict=True)
            for kink in _end_kinks(span, (-turn, -turn), skeleton.structure)
        ]
        shown = next((span for span in spans if span.is_steep), spans[0])
        yield _Candidate(kind, kinks, (shown.nodes[0], shown.nodes[-1]))
