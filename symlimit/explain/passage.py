"""One mechanism about to be worked through: its parts, and the names of all that is in it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from string import ascii_lowercase
from typing import Literal, TypeAlias

from symlimit.algebra import poly
from symlimit.algebra.calculus import substitute
from symlimit.algebra.poly import Real
from symlimit.document.formula import Formula, Sym
from symlimit.explain.context import Context
from symlimit.explain.dimensions import ANGLE
from symlimit.explain.writer import Writer
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.parts import Part, Spot, reference, rigid_parts
from symlimit.kinematics.route import Route, route
from symlimit.kinematics.sliding import FreeHinge, Sliding, held, slide
from symlimit.model.critical import Hinge

MOST_FREE = 6  # free hinges that are carried through the working as variables
MOST_PARTS = 10  # moving parts whose centres are found one by one


Reason: TypeAlias = Literal["symmetry", "alignment", "number", "no turning point", "trial"]


def _slid(mechanism: Mechanism, is_best: bool) -> Sliding | Reason | None:
    count = sum(hinge.end is None for hinge in mechanism.hinges)
    if not count:
        return None
    if not mechanism.is_driven or (count > 1 and not is_best):
        return "trial"
    is_enclosed = mechanism.frame.structure.problem.slack  # its polynomials are only stand-ins
    if is_enclosed or count > MOST_FREE or len(mechanism.hinges) > 4 * MOST_FREE:
        return "number" if is_best else "trial"
    sliding = slide(mechanism)
    if sliding is None or count > 1:
        return sliding or "alignment"
    if _is_symmetric(sliding):
        return "symmetry"
    if not sliding.stationary:
        return "trial"
    if is_best or not poly.value(sliding.stationary, sliding.free[0].value):
        return sliding
    return "trial" if sliding.best() else "no turning point"


def _is_symmetric(sliding: Sliding) -> bool:
    """A uniformly loaded beam that is as strong at one end as at the other."""
    free, structure = sliding.free[0], sliding.motion.structure
    hinge = sliding.mechanism.hinges[free.index]
    mirrored = {free.alpha.generator: free.ruler.reach - free.alpha}
    return (
        2 * hinge.t == 1
        and structure.across(hinge.element).degree < 1
        and not any(any(sliding.motion.shift(n)) for n in structure.elements[hinge.element].nodes)
        and substitute(sliding.bound, mirrored) == sliding.bound
    )


@dataclass(frozen=True, eq=False)
class Passage:
    context: Context
    sliding: Sliding
    held_by: Reason | None = None  # why the hinges inside members are not variables

    @classmethod
    def of(cls, context: Context, mechanism: Mechanism, is_best: bool) -> Passage:
        """`is_best` says that its free hinges are known to stand at their best places."""
        found = _slid(mechanism, is_best)
        if isinstance(found, Sliding):
            return cls(context, found)
        return cls(context, held(mechanism), found)

    @property
    def inside(self) -> list[Hinge]:
        return [hinge for hinge in self.mechanism.hinges if hinge.end is None]

    @property
    def mechanism(self) -> Mechanism:
        return self.sliding.mechanism

    def alpha(self, free: FreeHinge) -> Sym:
        alpha = self.context.write.notation.alpha
        if len(self.sliding.free) == 1:
            return alpha
        return replace(alpha, sub=str(1 + [f.index for f in self.sliding.free].index(free.index)))

    @cached_property
    def write(self) -> Writer:
        """With each α free."""
        return self.context.write.naming(
            {f.alpha.generator: self.alpha(f) for f in self.sliding.free}
        )

    @cached_property
    def write_at_best(self) -> Writer:
        """With each α standing for its best value, and the unknown for the bound there."""
        write = self.context.write
        letters = {
            f.alpha.generator: replace(self.alpha(f), value=write.precise(f.value))
            for f in self.sliding.free
        }
        return write.naming(letters).assuming(self.mechanism.near_bound)

    def size(self, x: Real) -> Real:
        return x * self.sliding.sign(x)

    @cached_property
    def parts(self) -> list[Part]:
        return rigid_parts(self.sliding.motion)

    @cached_property
    def moving(self) -> list[Part]:
        return [part for part in self.parts if part.moves]

    @cached_property
    def first(self) -> Part | None:
        unit = [p for p in self.moving if p.pivot and p.pieces and self.size(p.rotation) == 1]
        return unit[0] if unit else reference(self.parts, has_free_hinge=True)

    @cached_property
    def route(self) -> Route | None:
        if self.first is None or len(self.moving) > MOST_PARTS:
            return None
        return route(self.context.structure, self.parts, self.first)

    @cached_property
    def is_plain(self) -> bool:
        """Whether every part turns through θ about a fixed point, or does not turn."""
        turning = [part for part in self.moving if part.rotation]
        return all(part.pivot and self.size(part.rotation) == 1 for part in turning)

    def hinge_at(self, spot: Spot) -> Hinge | None:
        if isinstance(spot.key, int):
            return None
        return self.mechanism.motion.inside[spot.key[0]][spot.key[1]]

    def spot_name(self, spot: Spot) -> str:
        names, hinge = self.context.names, self.hinge_at(spot)
        return names.letter(hinge) if hinge else names.node(spot.key)  # type: ignore[arg-type]

    def part_name(self, part: Part) -> str:
        spots = [self.spot_name(spot) for spot in part.spots]
        if not part.pieces:
            return f"joint {spots[0]}"
        run = self.context.names.run(spots)
        return run if len(run) <= 16 else self.context.names.run(spots[:2]) + "…"

    @cached_property
    def centres(self) -> dict[Part, str]:
        """Names for the centres that are no point of their own part."""
        remote = [part for part in self.moving if part.rotation and not part.pivot and part.pieces]
        return dict(zip(remote, self.context.names.centres(len(remote)), strict=True))

    def centre_name(self, part: Part) -> str:
        return self.spot_name(part.pivot) if part.pivot else self.centres[part]

    def angle(self, part: Part) -> Formula:
        """The symbol for the size of a part's rotation."""
        write, size = self.write, self.size(part.rotation)
        if (part is self.first or self.is_plain or not part.pieces) and size == 1:
            return write.theta
        name = self.centres.get(part) or self.part_name(part)
        if not name.isalnum() or len(name) > 4:
            name = ascii_lowercase[[p for p in self.moving if p.rotation].index(part) % 26]
        return write.notation.indexed(write.notation.theta.base, name, write.precise(size, ANGLE))

    def rotation(self, k: int) -> Real:
        """The size of the rotation of hinge k."""
        return self.sliding.motion.hinges[k].rotation * self.mechanism.hinges[k].sense
