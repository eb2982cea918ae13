"""What every part of one solution needs."""

from __future__ import annotations

from dataclasses import dataclass

from symlimit.collapse.analysis import Collapse
from symlimit.collapse.listing import Listing
from symlimit.collapse.study import Study
from symlimit.explain.style import Style
from symlimit.explain.writer import Writer
from symlimit.model.names import Names
from symlimit.model.structure import Structure

# Above this many elements a frame is summed up, where a smaller one is worked in full.
LARGE = 24


@dataclass(frozen=True, eq=False)
class Context:
    structure: Structure
    names: Names
    write: Writer

    @property
    def style(self) -> Style:
        return self.write.style

    @property
    def is_large(self) -> bool:
        return len(self.structure.elements) > LARGE

    @property
    def is_beam(self) -> bool:
        return not any(element.step[1] for element in self.structure.elements)

    @property
    def noun(self) -> str:
        return "beam" if self.is_beam else "frame"

    @property
    def kinematic_bound(self) -> str:
        """What a mechanism gives; in design the bounds swap sides."""
        return "a lower bound" if self.structure.design else "an upper bound"

    @property
    def best(self) -> str:
        return "greatest" if self.structure.design else "least"


@dataclass(frozen=True, eq=False)
class Solved(Context):
    listing: Listing

    @property
    def study(self) -> Study:
        return self.listing.study

    @property
    def collapse(self) -> Collapse:
        return self.study.collapse
