"""The outcome of checking a hand calculation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from symlimit.algebra.poly import Real
from symlimit.checking.bounds import Scaled, plastic_at, scaled
from symlimit.checking.layout import Layout
from symlimit.checking.ledger import Line
from symlimit.checking.marking import Marking
from symlimit.checking.motions import Reading, governs
from symlimit.checking.sites import Site
from symlimit.checking.vocabulary import Vocabulary
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.study import Study

Verdict: TypeAlias = Literal["correct", "upper bound", "lower bound", "mistake", "not a mechanism"]


@dataclass(frozen=True, eq=False)
class Assessment:
    study: Study
    layout: Layout
    vocabulary: Vocabulary
    lines: Sequence[Line]
    names_hinges: bool  # if not, its lines were compared with the mechanism that governs
    marking: Marking | None = None  # None with no mechanism, and for statical working alone
    statical: Scaled | None = None  # what the author's own field proves

    @property
    def collapse(self) -> Collapse:
        return self.study.collapse

    @property
    def reading(self) -> Reading | None:
        return self.marking.truth.reading if self.marking else None

    @property
    def wrong(self) -> list[str]:
        """The keys that hold a fresh mistake."""
        return [line.key for line in self.lines if line.status == "mistake"]

    @property
    def verdict(self) -> Verdict:
        """The two bounds are named after their theorems, in design too."""
        if self.names_hinges and self.reading is None:
            return "not a mechanism"
        if self.wrong:
            return "mistake"
        if self.reading is None:
            return "lower bound"
        return "correct" if self.reading.governs else "upper bound"

    def expected(self, line: Line) -> tuple[Real, ...]:
        """What a line should say, in the author's own variables."""
        if self.marking is None:
            return line.expected
        return tuple(self.marking.truth.as_asked(line.claim, x) for x in line.expected)

    @property
    def idle(self) -> list[Site]:
        """The hinges that could turn, and do not."""
        sites = self.layout.sites if self.marking and self.names_hinges else ()
        return [site for site in sites if site.places and site not in self.owners]

    @property
    def owners(self) -> list[Site | None]:
        """The site of each hinge of the mechanism."""
        return self.marking.truth.owners if self.marking else []

    @cached_property
    def scaled(self) -> Scaled | None:
        """The moments that go with the hinges, and the best that they prove."""
        if self.reading is None or not self.names_hinges:
            return self.statical
        collapse, best = self.collapse, self.reading.best
        if governs(collapse, best):
            return Scaled(collapse.field, collapse.p, collapse.openness.is_partial)
        return scaled(collapse, best.bound, plastic_at(collapse, best))

    @property
    def unsafe(self) -> Real | None:
        """The bound of the mechanism."""
        return self.reading.mechanism.near_bound if self.reading and self.names_hinges else None

    @property
    def bounds(self) -> tuple[Real | None, Real | None]:
        """Lower and upper."""
        safe = self.scaled.safe if self.scaled else None
        return (self.unsafe, safe) if self.collapse.structure.design else (safe, self.unsafe)
