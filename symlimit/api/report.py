"""What every result can do: print its working in each format, and give its JSON."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from symlimit.algebra import budget
from symlimit.explain.style import Style

if TYPE_CHECKING:
    from symlimit.document.tree import Document

USUAL = Style()


class Report(ABC):
    """A result with its working. Constructors of results are not part of the API."""

    @abstractmethod
    def _write(self, style: Style) -> Document:
        """The working. Its last block is the answer, which a command prints beside `-o`."""

    @abstractmethod
    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        """What `--json` prints."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return ()

    @cached_property
    def _documents(self) -> dict[Style, Document]:
        return {}

    def _document(self, style: Style = USUAL) -> Document:
        if style not in self._documents:
            with budget.limited():
                self._documents[style] = self._write(style)
        return self._documents[style]

    def text(self, style: Style = USUAL, *, width: int = 100, plain: bool = False) -> str:
        """The working for a terminal; with `plain`, in ASCII signs."""
        from symlimit.render.text import to_text

        return to_text(self._document(style), width, plain)

    def latex(self, style: Style = USUAL, *, fragment: bool = False) -> str:
        from symlimit.render.latex import to_latex

        return to_latex(self._document(style), fragment)

    def html(self, style: Style = USUAL, *, fragment: bool = False) -> str:
        from symlimit.render.html import to_html

        return to_html(self._document(style), fragment)

    def figures(self, style: Style = USUAL) -> tuple[str, ...]:
        """The names of the figures in the working."""
        return tuple(self._document(style).figures)

    def svg(self, figure: str, style: Style = USUAL) -> str:
        from symlimit.api.saving import figure_svg

        return figure_svg(self._document(style), figure)

    def tikz(self, figure: str, style: Style = USUAL) -> str:
        from symlimit.api.saving import figure_tikz

        return figure_tikz(self._document(style), figure)

    def save(
        self,
        path: str | PathLike[str],
        style: Style = USUAL,
        *,
        fragment: bool = False,
        figure: str | None = None,
    ) -> None:
        """Write the working, or one `figure` of it, in the format of the path's ending."""
        from symlimit.api.saving import save

        save(self._document(style), Path(path), fragment, figure)

    def __str__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return self.html(fragment=True)
