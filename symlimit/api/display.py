"""Frames and mechanisms as a notebook shows them."""

from __future__ import annotations

from symlimit.document.tree import Document
from symlimit.errors import InputError
from symlimit.explain.context import Context
from symlimit.explain.derivation import derivation
from symlimit.explain.figures.frame import draw_frame
from symlimit.explain.passage import Passage
from symlimit.explain.style import Style
from symlimit.explain.writer import Writer
from symlimit.kinematics.mechanism import Mechanism
from symlimit.model.frame import Frame
from symlimit.model.names import Names
from symlimit.model.ratios import open_ratios
from symlimit.model.reduction import reduce
from symlimit.model.scale import OpenRatio
from symlimit.model.structure import Structure
from symlimit.render.html import to_html
from symlimit.render.svg import to_svg


def _context(names: Names) -> Context:
    return Context(names.structure, names, Writer.of(names.structure, Style()))


def frame_svg(frame: Frame) -> str | None:
    """None for a frame that `solve` would refuse to read."""
    try:
        return to_svg(draw_frame(_context(Names(_to_draw(frame)))), frame.title)
    except InputError:
        return None


def _to_draw(frame: Frame) -> Structure:
    try:
        return reduce(frame)
    except OpenRatio:
        from symlimit.regimes.domain import as_drawn

        return as_drawn(frame._problem, open_ratios(frame._problem))


def mechanism_html(name: str, mechanism: Mechanism, names: Names) -> str:
    passage = Passage.of(_context(names), mechanism, is_best=False)
    return to_html(Document("", list(derivation(passage, name, "mechanism", None))), fragment=True)
