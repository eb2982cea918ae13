"""Output files, written whole or not at all."""

from __future__ import annotations

import os
import shutil
from collections.abc import Mapping
from pathlib import Path

from symlimit.errors import InputError, listed

DOCUMENTS = (".tex", ".pdf", ".html", ".md", ".txt")
FIGURES = (".svg", ".tikz", ".tex")


def check_ending(path: Path, figure: str | None) -> str:
    ending, known = path.suffix.lower(), FIGURES if figure else (*DOCUMENTS, *FIGURES[:2])
    if ending not in known:
        what = "a figure" if figure else "the output"
        raise InputError(f"{path}: the endings for {what} are {listed(known)}")
    return ending


def write_whole(files: Mapping[Path, str | bytes]) -> None:
    """Each file is finished under another name before any takes its place."""
    drafts: dict[Path, Path] = {}
    path = None
    try:
        for path, content in files.items():
            target = path.resolve()
            target.parent.mkdir(parents=True, exist_ok=True)
            drafts[target] = target.with_name(f".symlimit-{os.getpid()}-{len(drafts)}.part")
            drafts[target].write_bytes(
                content.encode(errors="replace") if isinstance(content, str) else content
            )
            if target.is_file():
                shutil.copymode(target, drafts[target])
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
