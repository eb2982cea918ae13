"""Frames that have no collapse load, each with its own reason."""

from __future__ import annotations

from symlimit.collapse.proof import NothingYields, Proof, prove
from symlimit.errors import InputError, listed
from symlimit.kinematics.motion import Compatibility, Motion
from symlimit.model.names import Names
from symlimit.optimise.program import Infeasible, Unbounded


class NeverFails(InputError):
    """The frame carries its loads whatever the unknown is."""


def proved(frame: Compatibility) -> Proof:
    """The proof of the collapse load, or the reason why there is none."""
    structure = frame.structure
    if not structure.design and structure.has_dead_load:
        _check_dead_load(frame)
    try:
        return prove(frame)
    except Unbounded:
        raise cannot_collapse() from None
    except (Infeasible, NothingYields) as error:
        refuse_free_motion(frame)
        find = structure.problem.find
        if isinstance(error, Infeasible):
            raise InputError(
                f"no value of {find} is enough: the members whose plastic moment is given "
                "collapse under these loads on their own"
            ) from None
        if any(p.fixed for element in structure.elements for p in element.strength or ()):
            raise NeverFails(
                f"the frame carries these loads however small {find} is, on the members whose "
                "plastic moment is given"
            ) from None
        raise cannot_collapse() from None


def cannot_collapse() -> InputError:
    return NeverFails(
        "bending cannot collapse this frame: the loads do no work in any mechanism, as in a "
        "triangulated frame loaded at its joints, or under loads that act along members or "
        "straight into supports"
    )


def _check_dead_load(frame: Compatibility) -> None:
    alone = Compatibility(frame.structure.dead_load_alone())
    try:
        proof = prove(alone)
    except Unbounded:
        return
    except NothingYields:
        refuse_free_motion(frame)
        raise
    if proof.field.p <= 1:
        names = Names(alone.structure)
        hinges = listed(names.place(hinge) for hinge in proof.mechanism.hinges)
        raise InputError(
            f"the dead load alone collapses the frame, before {frame.structure.problem.find} "
            f"acts: it fails at {float(proof.field.p):.4g} times the dead load, with hinges at "
            f"{hinges}"
        )


def refuse_free_motion(frame: Compatibility) -> None:
    for motion in frame.free_motions():
        if not frame.free_work(motion).is_zero:
            raise InputError(
                f"the loads move the frame freely, with no plastic hinge: {_described(motion)}; "
                "add a support or remove a pin"
            )


def _described(motion: Motion) -> str:
    nodes = motion.structure.nodes
    shifts = {node.name: motion.shift(k) for k, node in enumerate(nodes) if any(motion.shift(k))}
    if not shifts:
        return f"nothing stops {nodes[min(motion.nodes) // 3].name} from turning"
    sideways, vertical = (not any(shift[axis] for shift in shifts.values()) for axis in (1, 0))
    way = " sideways" if sideways else " up or down" if vertical else ""
    return f"nothing stops {listed(shifts)} from moving{way}"
