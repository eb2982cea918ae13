"""A document, saved in the format of a path's ending."""

from __future__ import annotations

from itertools import count
from pathlib import Path

from symlimit.document.tree import Document, Figure
from symlimit.errors import InputError, unknown
from symlimit.files.output import check_ending, write_whole
from symlimit.render.latex import to_latex
from symlimit.render.text import text_of, to_text
from symlimit.render.tikz import to_tikz


def _figure(document: Document, name: str) -> Figure:
    if name not in document.figures:
        raise unknown("figure", name, document.figures)
    return document.figures[name]


def _main_figure(document: Document) -> str:
    usual = ("collapse", "design-plane", "section")
    return next((name for name in usual if name in document.figures), usual[0])


def figure_svg(document: Document, name: str) -> str:
    from symlimit.render.svg import to_svg

    figure = _figure(document, name)
    return to_svg(figure.drawing, text_of(figure.caption)) + "\n"


def figure_tikz(document: Document, name: str) -> str:
    return to_tikz(_figure(document, name).drawing) + "\n"


def save(document: Document, path: Path, fragment: bool, figure: str | None) -> None:
    ending = check_ending(path, figure)
    if figure is not None or ending in (".svg", ".tikz"):
        printer = figure_svg if ending == ".svg" else figure_tikz
        write_whole({path: printer(document, figure or _main_figure(document))})
    elif ending == ".tex":
        write_whole({path: to_latex(document, fragment)})
    elif ending == ".html":
        from symlimit.render.html import to_html

        write_whole({path: to_html(document, fragment)})
    elif ending == ".md":
        from symlimit.render.markdown import to_markdown

        folder = path.with_name(f"{path.stem}-figures")
        text, figures = to_markdown(document, folder.name)
        write_whole({**{folder / name: svg for name, svg in figures.items()}, path: text})
    elif ending == ".pdf":
        _save_pdf(to_latex(document), path)
    else:
        write_whole({path: to_text(document)})


def _save_pdf(latex: str, path: Path) -> None:
    from symlimit.render.pdf import NoPdf, to_pdf

    try:
        write_whole({path: to_pdf(latex)})
    except NoPdf as error:
        # The caller did not ask for a .tex, so one that they may have edited is left alone.
        names = (path.with_name(f"{path.stem}{f'-{k}' * bool(k)}.tex") for k in count())
        kept = next(
            p for p in names if not p.exists() or (p.is_file() and p.read_bytes() == latex.encode())
        )
        write_whole({kept: latex})
        raise InputError(f"{path} was not written: {error}. The LaTeX is kept in {kept}") from None
