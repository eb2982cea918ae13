"""A question with one variant's values: what its paper says, and what its key adds."""

from __future__ import annotations

from functools import cached_property

from symlimit.document.tree import Text
from symlimit.errors import place
from symlimit.explain.style import Style
from symlimit.handout.choices import Values
from symlimit.handout.given import given_by, statement
from symlimit.handout.own_text import own_text
from symlimit.handout.parts.base import Part, Worked, Working
from symlimit.handout.parts.topics import TOPICS
from symlimit.handout.questions import Question


class Posed:
    """All that a paper prints is made here from the frame alone. It is solved only for the key."""

    def __init__(self, question: Question, values: Values, style: Style) -> None:
        self.question, self.values = question, values
        self.given = given_by(question.frame(values), style, (p.ask for p in question.parts))
        self.statement = statement(self.given, question.text)
        self.data = [self._data(part) for part in question.parts]
        self.wordings = list(map(self._wording, question.parts, self.data))

    def _data(self, part: Part) -> Text:
        with place(part.where):
            return TOPICS[part.ask].data(self.given)

    def _wording(self, part: Part, data: Text) -> Text:
        with place(part.where):
            usual = TOPICS[part.ask].wording(self.given, part)  # which also checks that it fits
            return [*data, *(own_text(self.given, part.text) if part.text else usual)]

    @property
    def warnings(self) -> list[str]:
        """For the lecturer."""
        crowded = "it is large, so check that its paper shows every load, length and strength"
        found = *self.working.solution.warnings, *[crowded] * self.given.is_large
        return [f"{self.question.file}: {warning}" for warning in found]

    @cached_property
    def working(self) -> Working:
        return Working(self.given.frame, self.given.style, self.question.parts)

    @cached_property
    def worked(self) -> list[Worked]:
        working, found = self.working, []
        for part in self.question.parts:
            with place(part.where):
                found.append(TOPICS[part.ask].work(working, part))
        return found
