"""The bound that chosen hinges give: the collapse load of a frame that is rigid elsewhere."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from symlimit.algebra import poly
from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.roots import turning_points
from symlimit.algebra.sparse import dot
from symlimit.collapse.formulation import only_at
from symlimit.collapse.refusals import refuse_free_motion
from symlimit.errors import InputError
from symlimit.kinematics.cone import mechanisms_within
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Compatibility
from symlimit.kinematics.parts import normalised, rigid_parts
from symlimit.model.critical import Hinge, Sections
from symlimit.model.structure import HOGGING, SAGGING, Structure
from symlimit.optimise.cutting import Relaxation
from symlimit.optimise.program import Contact, Infeasible, Touch, Unbounded, Vertex
from symlimit.optimise.tangency import locate
from symlimit.statics.equilibrium import Equilibrium

_STEPS = 7


class StillRigid(InputError):
    def __init__(self) -> None:
        super().__init__("these hinges do not give a mechanism: the frame is still rigid")


def best_mechanism(
    frame: Compatibility, fixed: Sequence[Hinge], free: Sequence[Hinge]
) -> Mechanism:
    """The most critical motion that these hinges allow, with the `free` ones at their best."""
    refuse_free_motion(frame)
    equilibrium = Equilibrium(frame.structure)
    found = _weakest(equilibrium, [*fixed, *free])
    if found is None:
        return _idle(frame, [*fixed, *free])
    hinges, vertex = found
    moving = [h for h in hinges if any((h.element, h.t) == (f.element, f.t) for f in free)]
    if moving:
        hinges = _relocated(equilibrium, [h for h in hinges if h not in moving], moving, vertex)
    mechanisms, _ = mechanisms_within(frame, in_order(hinges))
    return normalised(min(mechanisms, key=lambda mechanism: mechanism.safety))


def tied_with(best: Mechanism, places: Sequence[Hinge]) -> list[Mechanism]:
    """Every simple motion of these hinges that gives the same bound as the `best` one.

    By duality they turn only where one field at that bound is plastic.
    """
    frame, equilibrium = best.frame, Equilibrium(best.frame.structure)
    if len(one_to_a_section(frame.structure, places)) == len(best.hinges):
        return [best]
    found = _weakest(equilibrium, places)
    assert found is not None
    plastic = [
        place.turned(ONE * sense)
        for place in places
        for sense in (SAGGING, HOGGING)
        if not dot(equilibrium.reserve(place.element, sense).at(place.t), found[1].x)
    ]
    mechanisms, _ = mechanisms_within(frame, one_to_a_section(frame.structure, plastic))
    return [normalised(mechanism) for mechanism in mechanisms if mechanism.is_driven] or [best]


def in_order(hinges: Iterable[Hinge]) -> list[Hinge]:
    return sorted(hinges, key=lambda hinge: (hinge.element, hinge.t))


def one_to_a_section(structure: Structure, places: Sequence[Hinge]) -> list[Hinge]:
    """Where two members simply meet, hinges in both would only let the node spin between them."""
    sections, kept = Sections(structure, ONE), dict[object, Hinge]()
    for k, place in enumerate(in_order(places)):
        if place.end is None:
            kept["inside", k] = place
        elif found := sections.find(place):
            kept.setdefault(found[0], place)
    return list(kept.values())


def _weakest(
    equilibrium: Equilibrium, places: Sequence[Hinge]
) -> tuple[list[Hinge], Vertex] | None:
    sites = [place.turned(sense) for place in places for sense in (ONE, -ONE)]
    try:
        vertex = Relaxation(only_at(equilibrium, sites).program).exact_vertex()
    except Unbounded:
        return None
    except Infeasible:
        raise InputError("with these hinges the frame fails whatever the unknown is") from None
    turning = [
        sites[k].turned(sites[k].rotation * w) for k, w in vertex.weights.items() if k < len(sites)
    ]
    return (turning, vertex) if turning else None


def _idle(frame: Compatibility, places: Sequence[Hinge]) -> Mechanism:
    places = one_to_a_section(frame.structure, places)
    motions = [Mechanism.turning(frame, places, freedom) for freedom in frame.freedoms(places)]
    if not motions:
        raise StillRigid
    return normalised(next(filter(moves_a_member, motions), motions[0]))


def moves_a_member(mechanism: Mechanism) -> bool:
    """Whether it is more than a joint that turns on its own."""
    return any(part.pieces and part.moves for part in rigid_parts(mechanism.motion))


def _relocated(
    equilibrium: Equilibrium, fixed: list[Hinge], moving: list[Hinge], vertex: Vertex
) -> list[Hinge]:
    """Move each free hinge to the peak of the moment until it settles, then place it exactly."""
    for _ in range(_STEPS):
        peaks = [h._replace(t=_peak(equilibrium, h, vertex)) for h in moving]
        found = _weakest(equilibrium, [*fixed, *peaks])
        if found is None or len(found[0]) != len(fixed) + len(moving):
            break
        moving, vertex = peaks, found[1]
    sites = [hinge.turned(ONE * hinge.sense) for hinge in fixed]
    formulation = only_at(equilibrium, sites, [(h.element, h.sense) for h in moving])
    touches = tuple(Touch(k, hinge.t, abs(hinge.rotation)) for k, hinge in enumerate(moving))
    tangency = locate(formulation.program, Contact(tuple(range(len(sites))), touches), vertex.x)
    if tangency is None:
        raise InputError(
            "no exact best place was found inside its member for each free hinge; give the "
            "hinge a distance, or put it at a node"
        )
    return formulation.hinges(tangency.contact)


def _peak(equilibrium: Equilibrium, hinge: Hinge, vertex: Vertex) -> Real:
    reserve = equilibrium.reserve(hinge.element, hinge.sense).under(vertex.x)
    places = turning_points(reserve, 40)
    return min(places, key=lambda t: approximate(poly.value(reserve, t), 60), default=hinge.t)
