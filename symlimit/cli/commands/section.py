"""symlimit section: the properties of a cross-section, step by step."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from symlimit.cli import options as shared
from symlimit.cli.progress import working
from symlimit.errors import InputError, place
from symlimit.files.lines import in_file
from symlimit.files.text import parse_toml, read_text

if TYPE_CHECKING:
    from symlimit.api.section import SectionProperties

_EXAMPLES = (
    "examples: symlimit section frame.toml beam; symlimit section T d=200mm bf=150mm tf=12mm "
    "tw=8mm fy=355MPa; symlimit section IPE300 grade=S355"
)


def register(add_parser: Callable[..., ArgumentParser]) -> None:
    parser = add_parser("section", help="derive the properties of a section", epilog=_EXAMPLES)
    parser.set_defaults(command=run)
    add = parser.add_argument
    add("source", metavar="FILE|SHAPE", help="a file with [sections], a shape, or a rolled section")
    add(
        "words", nargs="*", metavar="NAME|KEY=VALUE", help="sections of the file; keys of the shape"
    )
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="give a symbol a value")
    add("--units", metavar="FORCE,LENGTH", help="of bare numbers and results, as kN,m (no FILE)")
    shared.add_output(parser)
    shared.add_style(parser)


def run(options: Namespace) -> None:
    style, path = shared.style_of(options), Path(options.source)
    has_keys = any("=" in word for word in (options.source, *options.words))
    is_file = not has_keys and (path.suffix.lower() == ".toml" or path.is_file())
    shared.check_outputs(options, *[path] * is_file)
    with working("Working"):
        sections = _from_file(path, options) if is_file else _from_words(options)
        from symlimit.api.section import Sections

        report = Sections(sections)
    shared.deliver(report, style, options)


def _from_file(path: Path, options: Namespace) -> list[SectionProperties]:
    if options.units:
        raise InputError("--units is for a shape on the command line; a file has its [units]")
    values = shared.settings(options.set)
    with in_file(path):
        data = parse_toml(read_text(path))
        from symlimit.api.section import named, sections_alone, sections_of
        from symlimit.files.problem import frame_from, sections_from

        if alone := sections_from(data):
            title, units, given = alone
            found = sections_alone(given, units, values, title)
        else:
            found = sections_of(frame_from(data, values)._problem)
        if not found:
            raise InputError("it has no [sections.NAME]")
        return [named(found, name) for name in dict.fromkeys(options.words or found)]


def _from_words(options: Namespace) -> list[SectionProperties]:
    words = [options.source, *options.words]
    keys: dict[str, object] = {}
    if shape := " ".join(word for word in words if "=" not in word):
        keys["shape"] = shape
    for key, _, value in (word.partition("=") for word in words if "=" in word):
        if key in keys:
            raise InputError(f"{key} is given twice")
        with place(key):
            keys[key] = parse_toml(f"list = {value}")["list"] if "[" in value else value
    units = None
    if options.units:
        force, _, length = options.units.partition(",")
        units = {"length": length, "force": force}
    from symlimit.api.section import sections_alone
    from symlimit.files.problem import section_from

    found = sections_alone({"": section_from(keys)}, units, shared.settings(options.set))
    return [found[""]]
