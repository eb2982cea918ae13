"""How much of each line of a marking scheme a student's working earns."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

from symlimit.algebra.poly import Real
from symlimit.checking.assess import is_right
from symlimit.checking.assessment import Assessment
from symlimit.checking.ledger import Line
from symlimit.checking.quantity import is_tame, rational
from symlimit.checking.vocabulary import Kind, Vocabulary
from symlimit.errors import place
from symlimit.handout import settings
from symlimit.model.critical import Hinge
from symlimit.model.names import Names
from symlimit.model.structure import Structure

Outcome: TypeAlias = Literal["right", "carried", "implied", "partly right", "wrong", "not given"]


class Earned(NamedTuple):
    share: float
    outcome: Outcome


RIGHT, CARRIED, IMPLIED = Earned(1, "right"), Earned(1, "carried"), Earned(1, "implied")
WRONG, MISSING = Earned(0, "wrong"), Earned(0, "not given")


@dataclass(frozen=True)
class Script:
    """One student's working for one question."""

    structure: Structure
    results: Mapping[str, Any]  # the keys that only a sheet's parts ask for
    assessment: Assessment | None  # of all the other keys

    def typed(self, key: str) -> list[str]:
        """The values under a key: none, one or a list."""
        given = self.results.get(key, [])
        with place(key):
            return list(map(settings.value_as_typed, given if isinstance(given, list) else [given]))

    def agrees(self, key: str, text: str, value: Real, kind: Kind) -> bool:
        with place(key):
            return is_right(self.structure, text, value, kind)

    def says(self, key: str, value: Real, kind: Kind) -> bool:
        texts = self.typed(key)
        return len(texts) == 1 and self.agrees(key, texts[0], value, kind)

    def value(self, key: str, kind: Kind) -> Real | None:
        """As it is written, right or wrong, for a later line to follow from."""
        return self._value(key, self.typed(key), kind)

    @property
    def answer(self) -> Real | None:
        """Likewise."""
        texts = [line.claim.entry.values[0] for line in self.lines("answer")]
        return self._value("answer", texts, "unknown")

    def _value(self, key: str, texts: Sequence[str], kind: Kind) -> Real | None:
        vocabulary = Vocabulary(self.structure)
        for text in texts:
            with place(key):
                typed = vocabulary.read(text, kind)
            number = typed.quantity(0).at(vocabulary.samples[0])
            if vocabulary.is_sound(typed) and is_tame(number):
                return rational(number)
        return None

    def lines(self, topic: str) -> list[Line]:
        lines = self.assessment.lines if self.assessment else ()
        return [line for line in lines if line.claim.entry.topic == topic]

    @property
    def is_astray(self) -> bool:
        """Whether its lines belong to a mechanism that does not govern."""
        reading = self.assessment.reading if self.assessment else None
        return reading is not None and not reading.governs


Judge: TypeAlias = Callable[[Script], Earned]
Followed: TypeAlias = Callable[[Script], Real | None]


def of(good: int, needed: int, given: int, is_carried: bool = False) -> Earned:
    """Each value has an equal share, and listing more than are needed gains nothing."""
    if not given or not good:
        return WRONG if given else MISSING
    if good < max(needed, given):
        return Earned(good / max(needed, given), "partly right")
    return CARRIED if is_carried else RIGHT


def result(key: str, value: Real, kind: Kind, followed: Followed | None = None) -> Judge:
    """`followed` is the value that the student's earlier results lead to."""

    def judge(script: Script) -> Earned:
        if script.says(key, value, kind):
            return RIGHT
        if followed and (own := followed(script)) is not None and script.says(key, own, kind):
            return CARRIED
        return WRONG if script.typed(key) else MISSING

    return judge


def results_among(key: str, values: Sequence[Real], needed: int) -> Judge:
    """Any `needed` of these values of the unknown will do, in any order."""

    def judge(script: Script) -> Earned:
        left, texts = list(values), script.typed(key)
        for text in texts:
            matching = (k for k, x in enumerate(left) if script.agrees(key, text, x, "unknown"))
            if (k := next(matching, None)) is not None:
                del left[k]
        return of(len(values) - len(left), needed, len(texts))

    return judge


def spellings(names: Names, hinge: Hinge) -> set[str]:
    """What a student may call a place. One inside a member may go by the member's name."""
    member = [names.element(hinge.element)] * (hinge.end is None)
    found = names.point(hinge), names.spot(hinge), names.place(hinge), *member
    return {name.casefold() for name in found}


def of_lines(script: Script, lines: Sequence[Line], needed: int) -> Earned:
    good = [line for line in lines if line.status in ("right", "carried")]
    is_carried = script.is_astray or any(line.status == "carried" for line in good)
    return of(len(good), needed, len(lines), is_carried)


def hinges(script: Script) -> Earned:
    if script.assessment is None or not script.assessment.names_hinges:
        return MISSING
    return RIGHT if script.assessment.reading and not script.is_astray else WRONG


def step(topic: str, *implied_by: str) -> Judge:
    """A line that is left out earns its marks if a later one that needs it is right."""

    def judge(script: Script) -> Earned:
        reading = script.assessment.reading if script.assessment else None
        needed = len(reading.mechanism.hinges) if reading and topic == "rotation" else 1
        lines = [line for line in script.lines(topic) if not _is_nought(line)]
        earned, later = of_lines(script, lines, needed), _each(script, implied_by)
        is_sound = all(line.status == "right" for line in lines)
        if earned.share < 1 and is_sound and any(line.status == "right" for line in later):
            return IMPLIED
        return earned

    return judge


def _each(script: Script, topics: Sequence[str]) -> Iterator[Line]:
    return (line for topic in topics for line in script.lines(topic))


def _is_nought(line: Line) -> bool:
    return line.status == "right" and not any(line.expected)


def answer(value: Real) -> Judge:
    """The true answer earns its marks whatever led to it."""

    def judge(script: Script) -> Earned:
        lines = script.lines("answer")
        if any(script.agrees("answer", x.claim.entry.values[0], value, "unknown") for x in lines):
            return RIGHT
        if script.assessment and script.assessment.verdict == "lower bound":
            return WRONG
        return of_lines(script, lines, 1)

    return judge


def reactions(needed: int) -> Judge:
    def judge(script: Script) -> Earned:
        lines = script.lines("reaction")
        if not needed and not lines:  # statics determines none
            return IMPLIED if hinges(script) == RIGHT else MISSING
        telling = [line for line in lines if not _is_nought(line) and not line.is_choice]
        return of_lines(script, telling if needed else lines, needed)

    return judge


def moments(needed: int, at_hinges: bool) -> Judge:
    """`needed` are in the key. In another mechanism, as many as the student's own has."""

    def judge(script: Script) -> Earned:
        if (assessment := script.assessment) is None:
            return MISSING
        own = len(assessment.reading.mechanism.hinges) if assessment.reading else needed
        lines = [
            line
            for line in script.lines("moment")
            if bool(assessment.layout.sites_named(line.claim.entry.subject)) == at_hinges
        ]
        return of_lines(script, lines, min(needed, own) if at_hinges else needed)

    return judge


def proof(*steps: Judge) -> Judge:
    """The moments prove the answer only if all of them are there, and all are the true ones."""

    def judge(script: Script) -> Earned:
        found = {one(script) for one in steps}
        return RIGHT if found == {RIGHT} else MISSING if MISSING in found else WRONG

    return judge
