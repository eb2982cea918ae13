"""A problem with ratios left open, solved within a stated time or refused with the reason."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from symlimit.algebra import budget
from symlimit.errors import InputError, listed
from symlimit.model.problem import Problem
from symlimit.model.scale import Ratio
from symlimit.regimes.cells import OutOfReach
from symlimit.regimes.regime import Regimes
from symlimit.regimes.several import Candidates

SECONDS = 30  # of processor time


@contextmanager
def within_reach(ratios: list[Ratio], advice: str = "") -> Iterator[None]:
    try:
        with budget.within(SECONDS):
            yield
    except (OutOfReach, budget.OutOfTime) as error:
        names = listed(str(ratio.label).replace("**", "^") for ratio in ratios)
        example = f"{ratios[0].symbol}={ratios[0].unit / 2}".replace("**", "^")
        which = ratios[0].symbol if len(ratios) == 1 else "all but one of them"
        advice = advice or f'give {which} a value with --set, as in --set "{example}"'
        cause = str(error) or f"it takes more than {SECONDS} seconds"
        raise InputError(
            f"an answer in terms of {names} is out of reach: {cause}; {advice}"
        ) from None


def solve_open(problem: Problem, ratios: list[Ratio]) -> Regimes | Candidates:
    with within_reach(ratios):
        return Candidates.of(problem, ratios) if ratios[1:] else Regimes.of(problem, ratios[0])
