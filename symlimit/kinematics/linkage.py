"""A frame with hinges at given places: how it can move and, by virtual work, what it carries.

The equations of equilibrium are those of compatibility transposed, so one elimination serves both.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from symlimit.algebra.poly import ONE, Real, negated
from symlimit.algebra.sparse import Vector, add_multiple, awkwardness, generic
from symlimit.algebra.triangular import Triangular
from symlimit.model.critical import Hinge

if TYPE_CHECKING:
    from symlimit.kinematics.motion import Compatibility


class Linkage:
    def __init__(
        self, frame: Compatibility, hinges: Sequence[Hinge], still: Iterable[int] = ()
    ) -> None:
        """`still` are movements of nodes that are to stay zero."""
        self.structure, self.hinges = frame.structure, tuple(hinges)
        self._first = 3 * len(self.structure.nodes)  # the column of the first hinge
        rows = list(frame.rows)
        for column, hinge in enumerate(hinges, self._first):
            for row, share in frame.mismatch(hinge).items():
                rows[row] = {**rows[row], column: negated(share)}
        rows += ({key: ONE} for key in still)
        turns = range(self._first, self._first + len(hinges))
        self._system = Triangular(rows, [*frame.columns, *turns])

    @cached_property
    def freedoms(self) -> list[Vector]:
        """A basis of the hinges' rotations. Each has an entry of 1 where the others have none."""
        first = self._first
        return _reduced(
            {k - first: entry for k, entry in direction.items() if k >= first}
            for direction in self._system.nullspace()
        )

    def forces(self, loads: Vector, moments: Vector, spare: Vector | None = None) -> Vector:
        """The variables of `Equilibrium`, under loads on the nodes and moments at end hinges.

        They balance only if the loads and the moments do the same work in every freedom.
        """
        target = loads | {self._first + k: -moment for k, moment in moments.items()}
        for index, weight in (spare or {}).items():
            add_multiple(target, self._system.rows[index], -weight)
        return _as_forces(self._system.weights(target) | (spare or {}))

    def self_stress(self, idle: Collection[int]) -> Vector:
        """One that leaves the `idle` hinges without moment, and is non-zero wherever any is."""
        others = (k for k in range(len(self.hinges)) if k not in idle)
        balance = Triangular(self.freedoms, others)
        spare = [row for row in self._system.spare if not self._is_pin(row)]
        values = generic()
        moments = balance.solve(given=dict(zip(balance.free, values, strict=False)))
        return self.forces({}, moments or {}, dict(zip(spare, values, strict=False)))

    def _is_pin(self, row: int) -> bool:
        """The row of a pinned end is empty, though its moment is anything but open."""
        element, kind = divmod(row, 3)
        return kind > 0 and self.structure.elements[element].pinned[kind - 1]


def _as_forces(weights: Mapping[int, Real]) -> Vector:
    """An element's rows are its length and then its ends; its variables, its ends and tension."""
    return {
        row - 1 if row % 3 else row + 2: -weight if row % 3 == 1 else weight
        for row, weight in weights.items()
    }


def _reduced(vectors: Iterable[Vector]) -> list[Vector]:
    """Gauss-Jordan elimination. The result is in the order of its pivots."""
    basis: dict[int, Vector] = {}
    seen: set[int] = set()
    for vector in vectors:
        for pivot in [key for key in vector if key in basis]:
            add_multiple(vector, basis[pivot], -vector[pivot])
        if vector:
            pivot = min(vector, key=lambda key: (awkwardness(vector[key]), key))
            inverse = ONE / vector[pivot]
            vector = {key: entry * inverse for key, entry in vector.items()}
            for other in basis.values() if pivot in seen else ():
                if pivot in other:
                    add_multiple(other, vector, -other[pivot])
            basis[pivot] = vector
            seen.update(vector)
    return [basis[pivot] for pivot in sorted(basis)]
