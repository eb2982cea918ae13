"""The columns of work in a table of combinations."""

from __future__ import annotations

from collections.abc import Callable

from symlimit.algebra.poly import Real
from symlimit.document.formula import Formula, added, equal, negated
from symlimit.document.tree import Text
from symlimit.explain.context import Solved
from symlimit.explain.dimensions import WORK
from symlimit.kinematics.combination import Combination
from symlimit.kinematics.mechanism import Mechanism
from symlimit.model.structure import Amount

_MOST_ADDED = 5  # terms shown in a cell


class WorkColumns:
    """The parts of W_E and |W_I| that are not zero throughout, each under its own unit."""

    def __init__(self, solved: Solved, mechanisms: list[Mechanism]) -> None:
        self.write, notation = solved.write, solved.write.notation
        self.columns: list[tuple[bool, int]] = []
        self.header: list[Text] = []
        for internal, symbol in ((False, notation.external), (True, notation.internal)):
            works = [m.internal if internal else m.external for m in mechanisms]
            parts = [part for part in (1, 0) if any(work[part] for work in works)]
            for part in parts:
                note = [" (constant part)"] * (len(parts) > 1 and not part)
                self.columns.append((internal, part))
                self.header.append([self.write.per(symbol, WORK._replace(per_unknown=part)), *note])

    def cells(self, cell: Callable[[bool, int], Formula]) -> list[Text]:
        return [[cell(internal, part)] for internal, part in self.columns]

    def sum(self, combination: Combination) -> list[Text]:
        parts = [combination.part(k) for k in sorted(combination.factors)]
        saved = combination.saved

        def cell(internal: bool, part: int) -> Formula:
            terms = [self.write.simple(_work(m, internal)[part]) for m in parts]
            terms += [negated(self.write.simple(saved[part]))] if internal and saved[part] else []
            total = self.write.simple(_work(combination.mechanism, internal)[part])
            return equal(added(terms), total) if len(parts) <= _MOST_ADDED else total

        return self.cells(cell)

    def step(self, before: Mechanism, added_part: Mechanism, after: Mechanism) -> list[Text]:
        def cell(internal: bool, part: int) -> Formula:
            old, more, new = (_work(m, internal)[part] for m in (before, added_part, after))
            terms: list[Real] = [x for x in (old, more, new - old - more) if x]
            return equal(added(map(self.write.simple, terms)), self.write.simple(new))

        return self.cells(cell)


def _work(mechanism: Mechanism, internal: bool) -> Amount:
    return mechanism.internal if internal else mechanism.external
