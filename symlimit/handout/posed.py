"""A question with one variant's values: what its paper says, and what its key adds."""

from __future__ import annotations

from functools import cached_property, partial

from symlimit.document.tree import Block, Figure, Paragraph, Text
from symlimit.errors import place
from symlimit.explain.context import Context
from symlimit.explain.figures.frame import draw_frame
from symlimit.explain.statement import description
from symlimit.explain.style import Style
from symlimit.explain.writer import Writer
from symlimit.handout.choices import Values
from symlimit.handout.own_text import own_paragraphs, own_text
from symlimit.handout.parts.base import Part, Worked, Working
from symlimit.handout.parts.topics import TOPICS
from symlimit.handout.questions import Question
from symlimit.model.names import Names
from symlimit.model.reduction import reduce


class Posed:
    """All that a paper prints is made from the frame alone, before anything is solved.

    The problem's own title is left out: it may well name the mechanism.
    """

    def __init__(self, question: Question, values: Values, style: Style) -> None:
        self.question, self.values, self.frame = question, values, question.frame(values)
        structure = reduce(self.frame)
        self.context = Context(structure, Names(structure), Writer.of(structure, style))
        self.given = self._given()
        self.wordings = [self._wording(part) for part in question.parts]

    def _given(self) -> list[Block]:
        context, text = self.context, self.question.text
        words = own_paragraphs(context, text) if text else [Paragraph(description(context))]
        caption = f"The {context.noun} of question {self.question.number}."
        return [*words, Figure("frame", [caption], partial(draw_frame, context))]

    def _wording(self, part: Part) -> Text:
        with place(f"part {part.letter or part.ask}"):
            usual = TOPICS[part.ask].wording(self.context, part)  # which also checks that it fits
            return own_text(self.context, part.text) if part.text else usual

    @cached_property
    def working(self) -> Working:
        return Working(self.frame, self.context, self.question.parts)

    @cached_property
    def worked(self) -> list[Worked]:
        working, found = self.working, []
        for part in self.question.parts:
            with place(f"part {part.letter or part.ask}"):
                found.append(TOPICS[part.ask].work(working, part))
        return found
