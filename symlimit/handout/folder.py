"""The output folder: a run takes effect whole or not at all, and only on files that are its own.

Files are finished in a draft folder and then moved into place. A record of their digests tells
the next run which files it wrote, and which of those have been edited since.
"""

from __future__ import annotations

import hashlib
import json
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from symlimit.errors import InputError, listed

RECORD = ".symlimit-handout.json"
_DRAFT = ".symlimit-draft-"


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _is_there(path: Path) -> bool:
    return path.is_symlink() or path.exists()


@dataclass
class Folder:
    path: Path
    fingerprint: str  # of the inputs; files made from the same ones still belong together
    inputs: Sequence[Path]
    force: bool
    notes: list[str] = field(default_factory=list)

    def _record(self) -> tuple[object, dict[str, str]]:
        """The earlier fingerprint, and by name the digests of the files that are still there."""
        try:
            record = json.loads((self.path / RECORD).read_bytes())
            present = {entry.name for entry in self.path.iterdir()}
            return record["inputs"], {n: d for n, d in record["files"].items() if n in present}
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return None, {}

    def _is_input(self, path: Path) -> bool:
        return path.exists() and any(path.samefile(i) for i in self.inputs if i.exists())

    def _is_own(self, name: str, digests: dict[str, str]) -> bool:
        path = self.path / name
        plain = name in digests and path.is_file() and not path.is_symlink()
        return plain and _digest(path) == digests[name] and not self._is_input(path)

    def _check(self, names: Iterable[str], digests: dict[str, str]) -> None:
        taken = [n for n in names if _is_there(self.path / n) and not self._is_own(n, digests)]
        for path in (self.path / name for name in taken):
            if path.is_dir() or self._is_input(path):
                kind = "a folder" if path.is_dir() else "an input"
                raise InputError(f"{path} is {kind}; choose another folder for the output")
        if taken and not self.force:
            raise InputError(
                f"{self.path}: {listed(taken, 4)} would be replaced, but did not come from this "
                "command or changed since; choose another folder, or use --force"
            )

    @contextmanager
    def writing(self, names: Sequence[str]) -> Iterator[Path]:
        """A draft folder. Its files of these names take their places if the block ends well."""
        new_folders = [p for p in (self.path, *self.path.parents) if not _is_there(p)]
        draft = None
        try:
            if self.path.exists() and not self.path.is_dir():
                raise InputError(f"{self.path} is a file; the output needs a folder")
            self._check(names, self._record()[1])
            self.path.mkdir(parents=True, exist_ok=True)
            draft = Path(tempfile.mkdtemp(prefix=_DRAFT, dir=self.path))
            yield draft
            self._commit(draft, names)
            for left in self.path.glob(f"{_DRAFT}*"):  # by a run that was killed
                shutil.rmtree(left, ignore_errors=True)
        except OSError as error:
            raise InputError(f"{self.path}: cannot write there: {error.strerror}") from None
        finally:
            if draft:
                shutil.rmtree(draft, ignore_errors=True)
            for folder in new_folders:
                with suppress(OSError):  # it is empty only if the run failed
                    folder.rmdir()

    def _commit(self, draft: Path, names: Sequence[str]) -> None:
        fingerprint, earlier = self._record()
        self._check(names, earlier)
        digests = {name: _digest(draft / name) for name in names}
        others = {name: digest for name, digest in earlier.items() if name not in digests}
        outdated = []
        if fingerprint == self.fingerprint:
            digests |= others
        else:
            outdated = [name for name in others if self._is_own(name, earlier)]
            self._tell(outdated, [name for name in others if name not in outdated])
        record = {"inputs": self.fingerprint, "files": digests}
        (draft / RECORD).write_text(json.dumps(record, indent=1, sort_keys=True), encoding="utf-8")
        (aside := draft / "earlier").mkdir()
        moves = [(self.path / name, aside / name) for name in outdated]
        for name in (*names, RECORD):
            moves += [(self.path / name, aside / name)] if _is_there(self.path / name) else []
            moves.append((draft / name, self.path / name))
        _move_all(moves)

    def _tell(self, removed: list[str], edited: list[str]) -> None:
        if removed:
            self.notes.append(f"removed, as made from an earlier sheet: {listed(removed, 4)}")
        if edited:
            self.notes.append(f"kept, as edited, though from an earlier sheet: {listed(edited, 4)}")


def _move_all(moves: Sequence[tuple[Path, Path]]) -> None:
    """Makes every move, or else takes back those that were made."""
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not _is_there(source):
                with suppress(OSError):
                    target.replace(source)
        raise
