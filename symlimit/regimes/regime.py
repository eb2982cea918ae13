"""The regimes of one open ratio: its cells, joined wherever the same mechanism goes on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq

from symlimit.algebra import budget, poly
from symlimit.algebra.number import Generator, approximate, has_closed_form, is_open
from symlimit.algebra.poly import Real
from symlimit.algebra.ratio import Elsewhere, breaks
from symlimit.collapse.analysis import Collapse
from symlimit.errors import InputError
from symlimit.model.problem import Problem
from symlimit.model.scale import Ratio
from symlimit.regimes.cells import Cell, OutOfReach, cell_in
from symlimit.regimes.drawing import drawn
from symlimit.regimes.stretch import Stretch
from symlimit.regimes.sweep import Sweep, sweep

_SECONDS_FOR_A_FIGURE = 3


@dataclass(frozen=True, eq=False)
class Regime:
    cells: tuple[Cell, ...]
    includes: tuple[bool, bool] = (True, True)  # each of its two ends

    @property
    def stretch(self) -> Stretch:
        return self.cells[0].stretch | self.cells[-1].stretch

    @cached_property
    def cell(self) -> Cell:
        """The one that stands for them all."""
        middle = self.stretch.typical if self.stretch else self.stretch.low
        return min(self.cells, key=lambda cell: abs(float(cell.sample - middle)))

    def holds(self, x: Real) -> bool:
        ends = self.stretch.ends
        at_end = any(
            has and end is not None and x == end
            for has, end in zip(self.includes, ends, strict=True)
        )
        return at_end or self.stretch.holds(x)


def value_at(cell: Cell, x: Real) -> Real | None:
    """The answer at a value in or at the end of a cell; None where it grows without bound."""
    p, structure = cell.collapse.p, cell.collapse.structure
    if not is_open(p):
        return p
    with suppress(ArithmeticError):
        return Elsewhere({cell.ratio.generator: x})(p)
    if _runs_away(cell, x):
        return None
    # The formula is 0/0 there, by an accident of the way that it is written.
    with suppress(ArithmeticError):
        return 1 / Elsewhere({cell.ratio.generator: x})(1 / p)
    with suppress(InputError):
        return Collapse.of(drawn(structure.problem, dict.fromkeys(structure.ratios, x))).p
    return None


def value_beside(cell: Cell, x: Real, share: fmpq) -> float:
    """The answer just inside the cell from x, where its formula is sure to have a value."""
    near = approximate(x, 200)
    inside = near + (cell.stretch.typical - near) * share
    return float(Elsewhere({cell.ratio.generator: inside})(cell.collapse.p))


def _runs_away(cell: Cell, x: Real) -> bool:
    far, near = (value_beside(cell, x, fmpq(1, 10**digits)) for digits in (12, 24))
    return near > 10 * far


@dataclass(frozen=True, eq=False)
class Regimes:
    problem: Problem
    ratio: Ratio
    sweep: Sweep
    all: list[Regime]

    @classmethod
    def of(cls, problem: Problem, ratio: Ratio) -> Regimes:
        found = sweep(problem, ratio)
        regimes = cls(problem, ratio, found, [])
        return replace(regimes, all=regimes._with_ends(list(regimes._joined())))

    def at(self, x: Real) -> Collapse:
        """The frame solved at one value of the ratio."""
        return Collapse.of(drawn(self.problem, {self.ratio: x}))

    def typical_cell(self, regime: Regime) -> Cell:
        """A cell whose sample is a simple value well inside the regime, for its figures."""
        if not regime.stretch or regime.cell.sample == regime.stretch.typical:
            return regime.cell
        try:
            with budget.within(_SECONDS_FOR_A_FIGURE):
                cell = cell_in(self.problem, self.ratio, regime.stretch)
        except (OutOfReach, budget.OutOfTime):
            return regime.cell
        return cell if _goes_on(regime.cell, cell) else regime.cell

    def _joined(self) -> Iterator[Regime]:
        first, *others = self.sweep.cells
        growing = Regime((first,))
        for cell in others:
            last, x = growing.cells[-1], cell.stretch.low
            jump = self._jump(last, cell)
            if jump is None and not _is_infinite(last, x):
                if _goes_on(last, cell):
                    growing = replace(growing, cells=(*growing.cells, cell))
                    continue
                yield growing
                growing = Regime((cell,))
                continue
            yield replace(growing, includes=(growing.includes[0], False))
            if jump is not None:
                yield Regime((Cell(x, x, jump, Stretch(x, x), Stretch(x, x)),))
            growing = Regime((cell,), (False, True))
        yield growing

    def _jump(self, before: Cell, after: Cell) -> Collapse | None:
        """The collapse just where two cells meet, if it is not the limit of theirs.

        Moments are bounded, so a proof reaches the end of its cell unless axial forces grow
        without bound, as they do when a triangle goes flat.
        """
        x = after.stretch.low
        bent = any(is_open(d) for e in before.collapse.structure.elements for d in e.step)
        if not bent or not all(
            _has_pole(c.collapse.proof.field.x.values(), x) for c in (before, after)
        ):
            return None
        try:
            there = self.at(x)
        except InputError:
            return None
        return None if there.p == value_at(before, x) else there

    def _with_ends(self, regimes: list[Regime]) -> list[Regime]:
        """An end belongs to the range if [symbols] sets it, and the frame stands there."""
        whole, stated = self.sweep.stretch, self.sweep.stated
        low = bool(whole.low) and whole.low == stated.low and self._stands(whole.low)
        regimes[0] = replace(regimes[0], includes=(low, regimes[0].includes[1]))
        high = whole.high is not None and whole.high == stated.high and self._stands(whole.high)
        regimes[-1] = replace(regimes[-1], includes=(regimes[-1].includes[0], high))
        return regimes

    def _stands(self, x: Real) -> bool:
        cell = self.sweep.cells[0 if x == self.sweep.stretch.low else -1]
        try:
            return bool(self.at(x).p == value_at(cell, x))
        except InputError:
            return False


def _has_pole(numbers: Iterable[Real], x: Real) -> bool:
    seen = set[Generator]()
    return any(not poly.value(p, x) for number in numbers for p in breaks(number, seen))


def _is_infinite(cell: Cell, x: Real) -> bool:
    return _has_pole([cell.collapse.p], x) and _runs_away(cell, x)


def _goes_on(before: Cell, after: Cell) -> bool:
    """Whether two cells have the same hinges and the same formula."""
    return _hinge_nodes(before.collapse) == _hinge_nodes(after.collapse) and _same_formula(
        before, after
    )


def _same_formula(before: Cell, after: Cell) -> bool:
    p, other = before.collapse.p, after.collapse.p
    if is_open(p) and is_open(other) and not has_closed_form(p) and not has_closed_form(other):
        return True  # neither has a formula to print, and each cell keeps its own root
    try:
        moved = Elsewhere({before.ratio.generator: after.ratio})(p) if is_open(p) else p
    except ArithmeticError:
        return False
    return abs(float(moved) / float(other) - 1) < 1e-9 and bool(moved == other)


def _hinge_nodes(collapse: Collapse) -> list[str]:
    nodes, elements = collapse.structure.nodes, collapse.structure.elements
    return sorted(
        "" if h.end is None else nodes[elements[h.element].nodes[h.end]].name
        for h in collapse.hinges
    )
