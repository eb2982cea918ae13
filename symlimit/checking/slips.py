"""The slips that people make in a work equation, each with the two works that it leads to."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from flint import fmpq

from symlimit.algebra.number import fingerprint
from symlimit.algebra.poly import HALF, ONE, ZERO, Real
from symlimit.checking.movement import LoadWork, Movement, Sweep
from symlimit.collapse.bound import moves_a_member
from symlimit.errors import listed
from symlimit.kinematics.combination import Basis
from symlimit.kinematics.mechanism import total
from symlimit.model.critical import Hinge, plastic_moment
from symlimit.model.geometry import length
from symlimit.model.problem import Problem
from symlimit.model.structure import Amount

_LARGEST_FACTOR = 3  # a decimal above this is a load, not a factor on one


@dataclass(frozen=True)
class Cause:
    kind: str  # one of those that the manual lists
    text: str  # a sentence


@dataclass(frozen=True)
class Slip:
    cause: Cause
    change: Amount  # what it adds to the right work


def _minus(a: Amount, b: Amount) -> Amount:
    return a.plus(b.times(-ONE))


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def external_slips(movement: Movement) -> Iterator[Slip]:
    loads = [load for load in movement.loads if not load.work.is_zero]
    yield from _through_the_peak(movement)
    for load in loads:
        left_out = Cause("load left out", f"{_capital(load.name)} is left out.")
        yield Slip(left_out, load.work.times(-ONE))
    for load in loads:
        text = f"The work of {load.name} has the wrong sign."
        yield Slip(Cause("sign", text), load.work.times(-2))
    external = movement.sliding.external
    if external.fixed and external.growing:
        yield Slip(
            Cause("load left out", "The constant loads are left out."), Amount(-external.fixed)
        )
    if len(loads) > 1:
        text = "The external work has the wrong sign: a load that moves with its arrow does work."
        yield Slip(Cause("sign", text), external.times(-2))
    for factor in _load_factors(movement.names.structure.problem):
        text = f"The loads are divided by the factor {float(factor):g}, not multiplied by it."
        yield Slip(Cause("factor divided", text), external.times(1 / factor**2 - 1))


def _load_factors(problem: Problem) -> Iterator[fmpq]:
    """The decimals a little above 1 that were typed, and that every load is a multiple of."""
    sizes = {abs(s.as_coeff_Mul()[0]) for load in problem.loads for s in load.sizes if s}
    for decimal in sorted(d for d in problem.decimals if 1 < d < _LARGEST_FACTOR):
        if all((size / decimal).q <= size.q for size in sizes):
            yield fmpq(*decimal.as_integer_ratio())


def _through_the_peak(movement: Movement) -> Iterator[Slip]:
    def peak(sweeps: Sequence[Sweep]) -> Amount:
        """All the load on these pieces, moved as far as their point that moves the most."""
        shifts = (shift / length(sweep.direction) for sweep in sweeps for shift in sweep.shifts)
        most = max(shifts, key=lambda shift: abs(movement.near(shift)))
        return total(total(sweep.loads).times(length(sweep.direction) * most) for sweep in sweeps)

    def change(load: LoadWork) -> Amount:
        moving = [sweep for sweep in load.sweeps if any(sweep.shifts)]
        return _minus(peak(moving), load.work) if moving else Amount()

    changes = {load.name: change(load) for load in movement.loads if load.sweeps}
    changes = {name: amount for name, amount in changes.items() if not amount.is_zero}
    if len(changes) > 1:
        changes = {"each line load": total(changes.values()), **changes}
    for name, amount in changes.items():
        text = f"{_capital(name)} is worked through the peak displacement, not the mean."
        yield Slip(Cause("peak displacement", text), amount)


def internal_slips(movement: Movement, basis: Basis, theta: Real = ONE) -> Iterator[Slip]:
    """`theta` is the rotation that the author calls θ."""
    sliding, names = movement.sliding, movement.names
    works = _alike(map(names.place, movement.mechanism.hinges), sliding.dissipations())
    yield from _cancelled(movement, basis)
    yield from _wrong_strengths(movement)
    same = Cause("same rotation", "Every hinge is given the same rotation.")
    yield Slip(same, _minus(total(sliding.capacities()).times(theta), sliding.internal))
    for place, work in works:
        yield Slip(Cause("hinge left out", f"The hinge at {place} is left out."), work.times(-ONE))
    for k, capacity in enumerate(sliding.capacities()):
        for cause, size in rotation_slips(movement, k):
            yield Slip(cause, capacity.times(size - movement.sizes[k]))
    for place, work in works:
        text = f"The work at {place} is subtracted; a hinge absorbs work whichever way it turns."
        yield Slip(Cause("sign", text), work.times(-2))
    yield from _pins_counted(movement)


def _alike(places: Iterable[str], works: Iterable[Amount]) -> list[tuple[str, Amount]]:
    """Hinges that do the same work cannot be told apart, so they are named together: A or D."""
    groups: dict[object, tuple[list[str], Amount]] = {}
    for place, work in zip(places, works, strict=True):
        groups.setdefault(tuple(map(fingerprint, work)), ([], work))[0].append(place)
    return [(" or ".join(listed(at, 4).rsplit(" and ", 1)), work) for at, work in groups.values()]


def rotation_slips(movement: Movement, k: int) -> Iterator[tuple[Cause, Real]]:
    """Wrong sizes for the rotation of hinge k."""
    sides, place = movement.sides(k), movement.names.place(movement.mechanism.hinges[k])
    if len(sides) != 2:
        return
    both = " and ".join(map(movement.part_name, sides))
    for part in sides:
        text = (
            f"The hinge at {place} is given the rotation of {movement.part_name(part)} alone, "
            f"but {both} both turn."
        )
        yield Cause("one side only", text), movement.size(part.rotation)
    a, b = (part.rotation for part in sides)
    rule = "opposite ways, so their rotations add"
    if movement.sliding.sign(a * b) > 0:
        rule = "the same way, so their rotations subtract"
    yield Cause("sign", f"At {place}, {both} turn {rule}."), movement.size(a + b)


def _cancelled(movement: Movement, basis: Basis) -> Iterator[Slip]:
    mechanism, names, sections = movement.mechanism, movement.names, basis.sections
    combination = basis.resolve(mechanism)
    parts = [part for part in map(combination.part, combination.factors) if moves_a_member(part)]
    spent: dict[int, Amount] = {}
    for hinge in (hinge for part in parts for hinge in part.hinges):
        if (found := sections.find(hinge)) and found[0] in combination.closed:
            work = plastic_moment(names.structure, hinge).times(abs(hinge.rotation))
            spent[found[0]] = spent.get(found[0], Amount()).plus(work)
    closed = {k: names.section(sections.all[k]) for k in sorted(spent)}
    if len(closed) > 1:
        text = (
            f"The hinges at {listed(closed.values())} cancel when the mechanisms are combined, "
            "but their work is still counted."
        )
        apart = total(part.internal for part in parts)
        yield Slip(Cause("cancelled hinge", text), _minus(apart, mechanism.internal))
    for share in (ONE, HALF):
        for k, name in closed.items():
            text = f"The hinge at {name} cancels in the combination, but is still counted."
            yield Slip(Cause("cancelled hinge", text), spent[k].times(share))


def _wrong_strengths(movement: Movement) -> Iterator[Slip]:
    names, mechanism = movement.names, movement.mechanism
    structure, p = names.structure, mechanism.near_bound
    strongest: list[Amount] = []
    for hinge, size in zip(mechanism.hinges, movement.sizes, strict=True):
        own, place = plastic_moment(structure, hinge), names.point(hinge)
        gains = [(_minus(other, own), index) for other, index in _neighbours(movement, hinge)]
        gains = sorted((g for g in gains if g[0].at(p) > 0), key=lambda g: -float(g[0].at(p)))
        strongest += [gain.times(size) for gain, _ in gains[:1]]
        for gain, index in gains:
            text = (
                f"The plastic moment of {names.element(index)} is used at {place}, but the hinge "
                f"forms in the weaker {names.element(hinge.element)}."
            )
            yield Slip(Cause("stronger member", text), gain.times(size))
        other = structure.elements[hinge.element].capacity(-hinge.sense).where(hinge.t)
        does, used = ("sags", "hogging") if hinge.sense > 0 else ("hogs", "sagging")
        text = f"The {used} plastic moment is used at {place}, where the hinge {does}."
        yield Slip(Cause("wrong strength", text), _minus(other, own).times(size))
    if len(strongest) > 1:
        text = "The stronger member's plastic moment is used at each joint, not the weaker's."
        yield Slip(Cause("stronger member", text), total(strongest))
    least = min(movement.sliding.capacities(), key=lambda c: movement.near(c.at(p)))
    text = "Every hinge is given the same plastic moment, but the members differ."
    change = _minus(least.times(sum(movement.sizes)), movement.sliding.internal)
    yield Slip(Cause("wrong strength", text), change)


def _neighbours(movement: Movement, hinge: Hinge) -> Iterator[tuple[Amount, int]]:
    """The plastic moment of each other member at a hinge's node, as it would bend there."""
    structure = movement.names.structure
    if hinge.end is not None:
        for index, end in structure.bending_ends(
            structure.elements[hinge.element].nodes[hinge.end]
        ):
            if index != hinge.element and structure.elements[index].strength:
                sense = hinge.sense * (1 if end != hinge.end else -1)
                yield structure.elements[index].capacity(sense).where(ONE * end), index


def _pins_counted(movement: Movement) -> Iterator[Slip]:
    structure, works = movement.names.structure, dict[str, Amount]()
    for node, ends in enumerate(structure.ends):
        index, end = ends[0]
        element, bending = structure.elements[index], structure.bending_ends(node)
        is_seated = structure.nodes[node].support and not structure.nodes[node].holds.rotation
        if element.strength and (len(bending) < len(ends) or (len(ends) == 1 and is_seated)):
            turn = max(pin_rotations(movement, Hinge(index, ONE * end, ONE)), key=movement.near)
            if turn:
                works[movement.names.node(node)] = element.strength[0].where(ONE * end).times(turn)
    groups = [list(works)] * (len(works) > 1) + [[name] for name in works]
    for group in groups:
        text = f"Work is counted at {listed(group)}, but a real pin turns without any."
        yield Slip(Cause("pin counted", text), total(works[name] for name in group))


def pin_rotations(movement: Movement, place: Hinge) -> list[Real]:
    """The sizes of the rotations between the members at a node, and the ground at a support."""
    spot, parts = movement.spot(place)
    turns = [part.rotation for part in parts if part.pieces]
    if isinstance(spot.key, int) and movement.names.structure.nodes[spot.key].support:
        turns.append(ZERO)
    return [movement.size(a - b) for a, b in combinations(turns, 2)] or [ZERO]
