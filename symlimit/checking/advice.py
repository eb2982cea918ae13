"""What to try next: a hinge to add where there is no mechanism, or one to move."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from flint import fmpq

from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO
from symlimit.checking.bounds import Overload
from symlimit.checking.layout import Layout
from symlimit.checking.movement import Movement
from symlimit.checking.sites import spins
from symlimit.collapse.bound import (
    StillRigid,
    best_mechanism,
    in_order,
    moves_a_member,
    one_to_a_section,
)
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Compatibility
from symlimit.kinematics.sliding import held
from symlimit.model.critical import Hinge

_STEPS = 10_000  # along a member, for the place of the next guess
_MOST_SECTIONS = 60  # of a frame in which each is tried as one more hinge


@dataclass(frozen=True)
class Move:
    closed: list[Hinge]
    opened: list[Hinge]
    mechanism: Mechanism  # that results


def better(mechanism: Mechanism, overloads: Sequence[Overload]) -> Move | None:
    """A more critical mechanism, with hinges where the moment is exceeded the most."""
    worst = [o for o in overloads if float(o.ratio) > float(overloads[0].ratio) * (1 - 1e-9)]
    for more in (worst, overloads):
        with suppress(StillRigid):
            new = best_mechanism(
                mechanism.frame, [*mechanism.hinges, *(_near(o.at) for o in more)], []
            )
            if new.safety < mechanism.safety:
                return Move(_without(mechanism, new), _without(new, mechanism), new)
    return None


def _near(hinge: Hinge) -> Hinge:
    """A peak's own place can be a long surd, and this is only the next guess."""
    t = approximate(hinge.t, 60)
    return hinge._replace(t=t if t.q <= _STEPS else fmpq((t * _STEPS).round(), _STEPS))


def _without(mechanism: Mechanism, other: Mechanism) -> list[Hinge]:
    taken = [(hinge.element, hinge.t) for hinge in other.hinges]
    return [hinge for hinge in mechanism.hinges if (hinge.element, hinge.t) not in taken]


def undriven(frame: Compatibility, layout: Layout) -> Mechanism | None:
    """A motion of hinges that give no bound. A joint that is named alone does not count as one."""
    places = one_to_a_section(layout.structure, layout.places)
    motions = [Mechanism.turning(frame, places, freedom) for freedom in frame.freedoms(places)]
    named_alone = [
        at for site in layout.sites if spins(layout.structure, site) for at in site.places
    ]
    for motion in motions:
        if moves_a_member(motion) or motion.hinges[0].turned(ONE) not in named_alone:
            return motion
    return None


def rigid_pieces(frame: Compatibility, layout: Layout) -> list[str]:
    """The names of the parts that the hinges cut the frame into."""
    still = Mechanism(frame, tuple(at.turned(ZERO) for at in in_order(layout.places)))
    movement = Movement(held(still), layout.names)
    return [movement.part_name(part) for part in movement.parts if part.pieces]


def completions(frame: Compatibility, layout: Layout) -> list[Hinge]:
    """The sections at each of which one more hinge would give a mechanism that the loads drive."""
    sections, found = layout.sections, []
    for number in range(len(sections)) if len(sections) <= _MOST_SECTIONS else ():
        extra = sections.hinge(number, ONE)
        places = one_to_a_section(layout.structure, [*layout.places, extra])
        motions = (Mechanism.turning(frame, places, freedom) for freedom in frame.freedoms(places))
        if any(motion.driving for motion in motions) and (
            extra.end is not None or extra not in layout.places
        ):
            found.append(extra)
    return found
