"""From a sheet to a folder of papers."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path

from symlimit.errors import InputError, unknown
from symlimit.files.lines import in_file
from symlimit.files.spreadsheet import csv_lines, inert
from symlimit.handout import answers, moodle
from symlimit.handout.folder import Folder
from symlimit.handout.press import PAGE_FORMATS, Press, Printed
from symlimit.handout.sheet import KINDS, read_sheet
from symlimit.handout.variants import plan_of
from symlimit.handout.workers import Progress, cores, mapped, silently

FORMATS = (*PAGE_FORMATS, "moodle")
_MOST_WARNINGS = 20  # each variant may word one differently


@dataclass(frozen=True)
class Handout:
    """Made by `write_handout`; its constructor is not part of the API."""

    files: tuple[Path, ...]
    variants: int
    notes: tuple[str, ...]


def write_handout(
    sheet: str | PathLike[str],
    folder: str | PathLike[str],
    *,
    formats: Iterable[str] = ("tex",),
    kind: str | None = None,
    jobs: int | None = 1,
    force: bool = False,
    progress: Progress = silently,
) -> Handout:
    """Write the papers, keys and answers of a sheet. If that fails, the folder is as it was.

    `formats` are any of "tex", "pdf", "html" and "moodle". `kind` is "exam", "examples" or
    "exercises", in place of the sheet's own. `jobs` is the number of processes, or None for one
    on each core. `force` replaces files that were edited or came from elsewhere. `progress`
    wraps the items of each long step, as `tqdm` does.
    """
    wanted = frozenset([formats] if isinstance(formats, str) else formats)
    for word in sorted(wanted - set(FORMATS)):
        raise unknown("format", word, FORMATS)
    if kind is not None and kind not in KINDS:
        raise unknown("kind", kind, KINDS)
    if jobs is not None and jobs < 1:
        raise InputError("jobs must be at least 1")
    with in_file(sheet):
        read = read_sheet(Path(sheet))
    press, processes = Press(read, kind or read.kind, wanted), jobs or cores()
    target = Folder(Path(folder), read.fingerprint, list(read.files), force)
    variants, names = range(1, read.variants + 1), _file_names(press)
    with target.writing(names) as draft, in_file(sheet):
        plan = plan_of(read, read.variants, processes, progress)
        job = partial(press.print, plan, draft)
        with mapped(job, variants, min(processes, read.variants)) as printed:
            tracked = progress(printed, desc="Writing", total=read.variants)
            warnings = _gather(press, draft, tracked)
        if "pdf" in wanted:
            papers = [f"{stem}.pdf" for stem in _stems(press) if not stem.startswith("key-")]
            _join(draft, progress(papers, desc="Joining", total=len(papers)), _print_file(press))
    files = tuple(target.path / name for name in names)
    return Handout(files, read.variants, (*read.notes, *plan.notes, *warnings, *target.notes))


def _print_file(press: Press) -> str:
    return f"all-{'papers' if press.kind == 'exam' else press.kind}.pdf"


def _stems(press: Press) -> list[str]:
    variants = range(1, press.sheet.variants + 1)
    return [stem for variant in variants for stem, _ in press.documents(variant)]


def _file_names(press: Press) -> list[str]:
    names = [name for stem in (*_stems(press), "answers") for name in press.file_names(stem)]
    optional = {
        "register.csv": bool(press.seats),
        "moodle.xml": "moodle" in press.formats,
        _print_file(press): "pdf" in press.formats,
    }
    return [*names, "answers.csv", "parts.csv", *(name for name in optional if optional[name])]


def _gather(press: Press, draft: Path, variants: Iterable[Printed]) -> list[str]:
    """Writes the files that all variants share, as each comes in. Returns their warnings."""
    entries, warnings = [], dict[str, None]()
    with ExitStack() as stack:
        table, parts, quiz = (
            stack.enter_context((draft / name).open("w", encoding="utf-8", newline=""))
            for name in ("answers.csv", "parts.csv", "moodle.xml")
        )
        table.write(csv_lines([answers.ANSWERS]))
        parts.write(csv_lines([answers.PARTS]))
        quiz.write(moodle.OPENING)
        for printed in variants:
            table.write(printed.answers)
            parts.write(printed.parts)
            quiz.write(printed.quiz)
            entries.append(printed.entries)
            warnings |= dict.fromkeys(printed.warnings)
        quiz.write(moodle.CLOSING)
    press.save(draft, "answers", answers.answer_table(press.sheet, entries))
    _write_register(press, draft / "register.csv")
    return list(warnings)[:_MOST_WARNINGS]


def _join(draft: Path, papers: Iterable[str], name: str) -> None:
    """With an even number of pages each, so that no two students share a sheet."""
    from pypdf import PdfWriter

    joined = PdfWriter()
    for paper in papers:
        joined.append(draft / paper)
        if len(joined.pages) % 2:
            joined.add_blank_page()
    joined.write(draft / name)


def _write_register(press: Press, path: Path) -> None:
    rows = (
        (inert(student.name), inert(student.id), variant, stem)
        for variant, seats in sorted(press.seats.items())
        for stem, student in seats
    )
    # Without a byte-order mark, Excel garbles the accents in names.
    path.write_bytes(csv_lines([answers.STUDENTS, *rows]).encode("utf-8-sig"))
