"""Every simple mechanism that turns given hinges only in given senses."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from symlimit.algebra.number import sign
from symlimit.algebra.sparse import Vector, combine
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Compatibility
from symlimit.model.critical import Hinge

# Alternatives at separate joints multiply, so the list has to stop somewhere.
MOST_RAYS = 256


def mechanisms_within(
    frame: Compatibility, hinges: Sequence[Hinge]
) -> tuple[list[Mechanism], bool]:
    """The edges of the cone of such motions (double description), and whether that is all."""
    senses = [hinge.sense for hinge in hinges]
    rays = [{k: r * senses[k] for k, r in v.items()} for v in frame.linkage(hinges).freedoms]
    holders = Counter(k for ray in rays for k in ray)
    own = [next(k for k in ray if holders[k] == 1) for ray in rays]
    rays = [combine((sign(ray[k]), ray)) for ray, k in zip(rays, own, strict=True)]
    settled, most, complete = set(own), MOST_RAYS + len(rays), True
    while wrong := {k for ray in rays for k, r in ray.items() if k not in settled and sign(r) < 0}:
        if stuck := wrong - {k for ray in rays for k in ray.keys() & wrong if sign(ray[k]) > 0}:
            rays = [ray for ray in rays if stuck.isdisjoint(ray)]  # nothing can cancel these
            continue
        holders = Counter(k for ray in rays for k in ray)
        settled |= holders.keys() - wrong
        k = min(wrong, key=lambda k: (holders[k], k))
        rays = _cut(rays, k, settled, most + 1)
        settled.add(k)
        complete &= len(rays) <= most
    rotations = ({k: r * senses[k] for k, r in ray.items()} for ray in rays)
    return [Mechanism.turning(frame, hinges, ray) for ray in rotations], complete


def _cut(rays: list[Vector], k: int, settled: set[int], most: int) -> list[Vector]:
    """The edges that remain, and those that appear, when entry k may not be negative."""
    sides = [sign(ray[k]) if k in ray else 0 for ray in rays]
    supports = [sum(1 << key for key in ray if key in settled) for ray in rays]
    kept = [ray for ray, side in zip(rays, sides, strict=True) if side >= 0]
    above, below = ([i for i, side in enumerate(sides) if side == s] for s in (1, -1))
    for i, j in ((i, j) for j in below for i in above):
        if len(kept) >= most:
            break
        outside = ~(supports[i] | supports[j])
        if sum(not support & outside for support in supports) == 2:
            kept.append(combine((-rays[j][k], rays[i]), (rays[i][k], rays[j])))
    return kept
