"""Each load combination solved on its own, and the one that governs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import sympy

from symlimit.algebra.convert import Converter, quotient
from symlimit.algebra.parse import symbol
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.refusals import NeverFails
from symlimit.errors import InputError, place
from symlimit.model.combinations import LoadCombination
from symlimit.model.problem import Problem
from symlimit.model.reduction import reduce_problem


def collapse_of(problem: Problem) -> Collapse:
    """Enclosed, if some plastic moment is not a polynomial in s."""
    if not all(run.is_polynomial for run in problem.runs):
        from symlimit.model.enclosed import enclosed

        problem = enclosed(problem)
    return Collapse.of(reduce_problem(problem))


@dataclass(frozen=True)
class Outcome:
    combination: LoadCombination
    collapse: Collapse | None  # None if the frame carries it whatever the unknown is


@dataclass(frozen=True, eq=False)
class Cases:
    problem: Problem  # with the loads as they were given
    outcomes: tuple[Outcome, ...]

    @classmethod
    def of(cls, problem: Problem) -> Cases:
        outcomes, refusals = [], []
        for combination in problem.combinations:
            with place(f"under {combination.name}"):
                try:
                    outcomes.append(Outcome(combination, _collapse(problem.under(combination))))
                except NeverFails as refusal:
                    outcomes.append(Outcome(combination, None))
                    refusals.append(refusal)
        if len(refusals) == len(outcomes):
            raise refusals[0]
        return cls(problem, tuple(outcomes))

    @cached_property
    def solved(self) -> list[Collapse]:
        return [outcome.collapse for outcome in self.outcomes if outcome.collapse]

    @cached_property
    def governing(self) -> Collapse:
        """The first, if several tie. Of enclosures, the one whose safe end is worst."""
        unit, sense = self.solved[0].structure.scale.unknown, self.solved[0].structure.sense
        if any(quotient(one.structure.scale.unknown, unit).free_symbols for one in self.solved):
            raise InputError(
                "which combination governs depends on a ratio of symbols; give them values with "
                "--set, or choose one combination with --case"
            )

        def safety(one: Collapse) -> object:
            return sense * one.p * Converter()(quotient(one.structure.scale.unknown, unit))

        return min(self.solved, key=safety)  # type: ignore[arg-type]


def _collapse(problem: Problem) -> Collapse:
    find: sympy.Symbol = symbol(problem.find)
    sizes = [size for load in problem.loads for size in load.sizes]
    strengths = [value for run in problem.runs for value in run.strength or ()]
    if problem.is_factor or any(value.has(find) for value in (*sizes, *strengths)):
        return collapse_of(problem)
    # Dead load alone: it sets no limit on the unknown, but the frame must still carry it.
    alone = collapse_of(replace(problem, is_factor=True))
    if alone.structure.scale.unknown.free_symbols:
        raise InputError(
            f"it has no {find}, and whether the frame carries it depends on "
            f"{alone.structure.scale.unknown}; give the symbols values with --set"
        )
    if alone.p <= 1:
        raise InputError(
            f"it has no {find}, and the frame collapses at {float(alone.p):.4g} times its loads"
        )
    raise NeverFails(f"find: no load or plastic moment depends on {find}")
