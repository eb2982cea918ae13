"""Which mechanisms a solution lists, and under what names."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from symlimit.algebra.number import sign
from symlimit.algebra.poly import ZERO
from symlimit.collapse.study import Study
from symlimit.errors import listed
from symlimit.kinematics.combination import Combination
from symlimit.kinematics.mechanism import Mechanism

MOST_SHOWN = 16  # independent mechanisms in a table
MOST_TIES = 12
ALL_COMBINED = 10  # with `everything`: independent mechanisms for which all combinations are listed
ALL_SHOWN = 2000  # with `everything`: independent mechanisms in a table
MOST_STEPS = 60


@dataclass(frozen=True, eq=False)
class Listing:
    study: Study
    everything: bool = False

    @cached_property
    def independent(self) -> list[int]:
        """All of them, or else the most critical."""
        found = self.study.independent
        ranked = sorted(range(len(found)), key=lambda k: found[k].safety)
        return sorted(ranked[: ALL_SHOWN if self.everything else MOST_SHOWN])

    @cached_property
    def table(self) -> list[Combination]:
        if self.everything and 1 < len(self.study.independent) <= ALL_COMBINED:
            return list(self.study.combinations())
        return self.study.table

    @cached_property
    def ties(self) -> list[Combination]:
        """The mechanisms that give the same load as the one that is worked through."""
        return [self.study.resolve(mechanism) for _, mechanism in self.governing[1:]]

    @cached_property
    def governing(self) -> list[tuple[str, Mechanism]]:
        """That one and its ties, each with its title."""
        tied = self.study.collapse.tied[: None if self.everything else MOST_TIES]
        return [(self.study.title_of(mechanism), mechanism) for mechanism in tied]

    def hinges(self, mechanism: Mechanism, most: int = 8) -> str:
        names = self.study.names
        places = list(map(names.place, mechanism.hinges))
        if sum(map(len, places)) > 30:  # the nodes alone
            places = list(dict.fromkeys(map(names.spot, mechanism.hinges)))
        return listed(places, most)

    def recipe(self, combination: Combination, most: float = 6) -> str:
        """(1) + (3), with a minus for one that is reversed though the loads drive it.

        Empty if there are too many to read.
        """
        if len(combination.factors) > most:
            return ""
        text = ""
        for k in sorted(combination.factors, key=lambda k: (self._is_reversed(combination, k), k)):
            text += f" {'−' if self._is_reversed(combination, k) else '+'} ({k + 1})"
        return text.removeprefix(" + ").strip()

    def _is_reversed(self, combination: Combination, k: int) -> bool:
        idle = combination.basis.mechanisms[k].external.is_zero
        return sign(combination.factors[k]) < 0 and not idle

    def change(self, rival: Combination) -> str:
        """How a rival differs from the mechanism that governs."""
        own = self.study.governing.factors
        if recipe := self.recipe(rival):
            return recipe
        k, *others = (k for k in {**own, **rival.factors} if own.get(k) != rival.factors.get(k))
        if others:
            return "Another combination"
        way = (
            "Without" if k not in rival.factors else "With" if k not in own else "Another share of"
        )
        title = self.study.titles[k]
        return f"{way} {title[0].lower()}{title[1:]}"

    @cached_property
    def named(self) -> list[tuple[str, Mechanism]]:
        study = self.study
        rows = [(study.titles[k], study.independent[k].mechanism) for k in self.independent]
        rows += [
            (f"Combined {self.recipe(r, ALL_COMBINED)}", r.mechanism)
            for r in self.table
            if len(r.factors) > 1
        ]
        rows += [(f"Hinges at {self.hinges(r.mechanism)}", r.mechanism) for r in study.rivals]
        for title, found in self.governing:
            if not any(_alike(found, mechanism) for _, mechanism in rows):
                rows.append((title, found))
        return rows

    def build_up(self) -> list[tuple[list[int], Combination]]:
        """The governing mechanism as running sums, with the mechanisms that each one adds."""
        governing, found = self.study.governing, self.study.independent
        rank = {"sway": 0, "gable": 0, "panel": 0, "joint": 1}
        waiting = sorted(governing.factors, key=lambda k: (rank.get(found[k].kind, 2), k))
        running, steps = governing.basis.combined({}), []
        while waiting:
            if len(governing.factors) > MOST_STEPS:
                batch = [k for k in waiting if found[k].kind == found[waiting[0]].kind]
            else:
                closing = (
                    k
                    for k in waiting
                    if found[k].kind != "joint" and _closes(running, governing, k)
                )
                batch = [next(closing, waiting[0])]
            running = governing.basis.combined(
                running.factors | {k: governing.factors[k] for k in batch}
            )
            waiting = [k for k in waiting if k not in running.factors]
            steps.append((batch, running))
        return steps


def _closes(running: Combination, governing: Combination, k: int) -> bool:
    rotations = governing.basis.vectors[k].items()
    return any(
        not running.rotations.get(section, ZERO) + governing.factors[k] * rotation
        for section, rotation in rotations
        if section in running.rotations
    )


def _alike(a: Mechanism, b: Mechanism) -> bool:
    if len(a.hinges) != len(b.hinges):
        return False
    return all(
        (g.element, g.t) == (h.element, h.t) for g, h in zip(a.hinges, b.hinges, strict=True)
    )
