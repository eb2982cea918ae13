"""The values that each variant has.

Variant k depends on the sheet and its seed but not on how many variants there are, so adding a
student changes no paper, and marking one needs only the first k.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from math import lcm, prod
from typing import NamedTuple

from symlimit.algebra.budget import limited
from symlimit.api.functions import solve
from symlimit.errors import InputError, listed, place
from symlimit.explain.words import agreeing
from symlimit.handout.choices import Values, spelt_out
from symlimit.handout.conditions import Conditions, hinges_of
from symlimit.handout.questions import Question
from symlimit.handout.sheet import Sheet
from symlimit.handout.workers import Progress, mapped

MOST_TRIED = 10_000  # sets of values for one question
_POLLED = 24  # sets of values, whose commonest mechanism is the one that all must have


@contextmanager
def where(question: Question, values: Values) -> Iterator[None]:
    """Names the place of a refusal. What --set does for one problem, `choose` does for a sheet."""
    chosen = f" with {spelt_out(values)}" * bool(values)
    with place(f"[[questions]] {question.number}: {question.file}{chosen}"):
        try:
            with limited():
                yield
        except InputError as error:
            advice = r'with --set, as in --set "(\w+)=(.*?)"'
            raise InputError(
                re.sub(advice, r'under choose, as in choose = { \1 = "\2" }', str(error))
            ) from None


@dataclass(frozen=True)
class Plan:
    pools: Sequence[Sequence[Values]]  # for each question, the sets of values that qualify
    notes: tuple[str, ...]

    def values(self, variant: int) -> tuple[Values, ...]:
        """Each question runs through its pool, and slips a place whenever the paper would repeat.

        So papers differ until every combination has been used, and each set is used as often as
        any other.
        """
        chosen, period = [], 1
        for pool in self.pools:
            k = (variant - 1) % (period * len(pool))
            chosen.append(pool[(k + k // lcm(period, len(pool))) % len(pool)])
            period *= len(pool)
        return tuple(chosen)


def plan_of(sheet: Sheet, count: int, processes: int, progress: Progress) -> Plan:
    """For the first `count` variants."""
    pools, notes = [], []
    for question in sheet.questions:
        order = question.choices.shuffled(f"{sheet.seed}/{question.number}")
        if question.conditions == Conditions():
            pools.append(list(islice(order, count)))
            continue
        sieve = _Sieve(question)
        with mapped(partial(_tried, question), islice(order, MOST_TRIED), processes) as trials:
            found = islice(sieve.passing(trials), count)
            most = min(count, question.choices.count)
            pools.append(list(progress(found, desc=f"Choosing {question.number}", total=most)))
        if not pools[-1]:
            raise InputError(sieve.account(0))
        if len(pools[-1]) < count and (sieve.removed or question.choices.count > MOST_TRIED):
            notes.append(f"{sieve.account(len(pools[-1]))}; so some variants share this question")
    if (different := prod(map(len, pools))) < count:
        papers = agreeing(different, "1 paper", f"{different} different papers")
        notes.append(f"the choices give only {papers}, so the {count} variants repeat")
    return Plan(pools, tuple(notes))


class _Trial(NamedTuple):
    values: Values
    missed: str | None  # a condition
    hinges: tuple[str, ...] = ()
    answer: str = ""
    refusal: str = ""


def _tried(question: Question, values: Values) -> _Trial:
    try:
        study = solve(question.frame(values))._study
    except InputError as error:
        if question.conditions.solvable:
            return _Trial(values, "solvable", refusal=f"{spelt_out(values)}: {error}")
        with where(question, values):
            raise
    # Answers that agree to three digits are the same to someone who copies one.
    answer = f"{float(study.collapse.p):.3g}"
    return _Trial(values, question.conditions.missed_by(study), hinges_of(study), answer)


class _Sieve:
    """Keeps count of what each condition removes."""

    def __init__(self, question: Question) -> None:
        self.question, self.removed, self.refusal = question, Counter[str](), ""

    def passing(self, trials: Iterable[_Trial]) -> Iterator[Values]:
        conditions, answers = self.question.conditions, set[str]()
        fit = filter(self._is_fit, trials)
        polled = list(islice(fit, _POLLED if conditions.same_mechanism else 0))
        votes = Counter(trial.hinges for trial in polled)
        for trial in chain(polled, fit):
            if votes and trial.hinges != votes.most_common(1)[0][0]:
                self.removed["same_mechanism"] += 1
            elif conditions.different_answers and trial.answer in answers:
                self.removed["different_answers"] += 1
            else:
                answers.add(trial.answer)
                yield trial.values

    def _is_fit(self, trial: _Trial) -> bool:
        if trial.missed:
            self.removed[trial.missed] += 1
            self.refusal = self.refusal or trial.refusal
        return not trial.missed

    def account(self, passed: int) -> str:
        total = self.question.choices.count
        tried = f"the first {MOST_TRIED} of its" if total > MOST_TRIED else f"its {total}"
        reasons = listed(f"{name} removes {k}" for name, k in self.removed.most_common())
        return (
            f"[[questions]] {self.question.number}: {f'only {passed}' if passed else 'none'} of "
            f"{tried} {agreeing(total, 'set')} of values "
            f"{'qualify' if passed > 1 else 'qualifies'}"
            + f": {reasons}" * bool(reasons)
            + f" (as {self.refusal})" * bool(self.refusal)
        )
