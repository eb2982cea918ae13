"""What a sheet may require of its variants, so that they are fair and pleasant."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from typing import Any

from flint import fmpq

from symlimit.algebra.poly import ONE, Real
from symlimit.collapse.bound import best_mechanism
from symlimit.collapse.study import Study
from symlimit.document.formula import is_rounded
from symlimit.errors import InputError
from symlimit.explain.numerals import rounded
from symlimit.files.tables import keys_of
from symlimit.handout import settings
from symlimit.model.critical import Hinge

ROUND_DIGITS = 3


def _step(value: object) -> bool | Fraction:
    if isinstance(value, bool):
        return value
    if (step := settings.number(value)) <= 0:
        raise InputError("it must be true, or the positive step that answers are multiples of")
    return step


def _margin(value: object) -> float:
    return 0.0 if value in (0, False) else settings.share(value)


_READERS: dict[str, Any] = {
    "solvable": settings.flag,
    "mechanism": settings.text,
    "same_mechanism": settings.flag,
    "round": _step,
    "margin": _margin,
    "different_answers": settings.flag,
}


@dataclass(frozen=True)
class Conditions:
    solvable: bool = False  # values that leave no collapse load are passed over, not refused
    mechanism: str = ""  # how the name of the one that governs begins
    same_mechanism: bool = False
    round: bool | Fraction = False
    margin: float = 0.0
    different_answers: bool = False

    def changed_by(self, table: object) -> Conditions:
        keys = keys_of(table, _READERS)
        return replace(self, **settings.read_each(keys, _READERS))

    def missed_by(self, study: Study) -> str | None:
        """The first of those that a variant can miss on its own; the cheapest come first."""
        title = study.title(study.governing) if self.mechanism else ""
        if not title.lower().startswith(self.mechanism.lower()):
            return "mechanism"
        if self.round and not (study.collapse.proof.is_exact and self._is_round(study.collapse.p)):
            return "round"
        # The runner-up is compared in floats, and a margin that is met exactly is met.
        if self.margin and margin_of(study) < self.margin * (1 - 1e-9):
            return "margin"
        return None

    def _is_round(self, x: Real) -> bool:
        if type(x) is not fmpq:
            return False
        if isinstance(self.round, bool):
            return not is_rounded(rounded(x, ROUND_DIGITS))
        return Fraction(int(x.p), int(x.q)) % self.round == 0


def hinges_of(study: Study) -> tuple[str, ...]:
    """What makes two mechanisms the same: a hinge inside a member may stand anywhere in it."""
    names = study.names
    places = (
        names.place(hinge) if hinge.end is not None else f"inside {names.element(hinge.element)}"
        for hinge in study.collapse.hinges
    )
    return tuple(sorted(places))


def margin_of(study: Study) -> float:
    """How far the runner-up lies from the answer, as a share of the answer."""
    if len(study.collapse.tied) > 1:
        return 0.0
    answer = float(study.collapse.p)
    return min((abs(value / answer - 1) for value in _runners_up(study)), default=inf)


def _runners_up(study: Study) -> Iterator[float]:
    """The other independent mechanisms, and the best that lacks each governing hinge in turn."""
    for k, one in enumerate(study.independent):
        if one.mechanism.value is not None and study.governing.factors.keys() != {k}:
            yield one.mechanism.value
    sections, frame = study.sections, study.collapse.frame
    for barred in study.governing.rotations:
        others = [section for k, section in enumerate(sections.all) if k != barred]
        fixed, free = (
            [
                Hinge(element, t, ONE)
                for section in others
                for element, t, _ in section.sides
                if (section.node is None) == inside and frame.structure.elements[element].strength
            ]
            for inside in (False, True)
        )
        for places in ((fixed, free), ([*fixed, *free], [])):
            try:
                value = best_mechanism(frame, *places).value
            except InputError:  # it is rigid, or a free hinge has run to the end of its member
                continue
            yield from () if value is None else (value,)
            break
