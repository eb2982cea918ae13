"""Every snippet in the manual runs, in order, in a folder that holds a copy of examples/.

A `toml` block whose first line is `# NAME.toml` is saved under that name. The lines shown under
a `$ symlimit` command must occur in its output, and so must those under a `>>>` prompt.
"""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.support.programs import EXAMPLES, ROOT, needs, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def _squeezed(text):
    return " ".join(text.split())


def _run_commands(block):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        program, *arguments = shlex.split(command, comments=True)
        assert program == "symlimit"
        if "pdf" in command:
            needs("latexmk", "pdflatex", "tectonic")
        expanded = [p for a in arguments for p in (sorted(Path().glob(a)) if "*.t" in a else [a])]
        status, out, err = run(*expanded)
        assert status != 2 or shown.startswith("symlimit: "), f"{command}: {err}"
        for part in (part for line in shown.splitlines() for part in line.split("...")):
            assert _squeezed(part) in _squeezed(out + err), command


def _run_python(block, names):
    if not block.startswith(">>>"):
        exec(block, names)
        return
    examples = doctest.DocTestParser().get_doctest(block, names, "snippet", None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    assert not runner.run(examples, clear_globs=False).failed
    names.update(examples.globs)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_snippets_run(page, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    names = {}
    for language, block in FENCE.findall(page.read_text(encoding="utf-8")):
        if saved := re.match(r"# (\S+\.(?:toml|csv))\n", block):
            Path(saved[1]).parent.mkdir(exist_ok=True)
            Path(saved[1]).write_text(block[saved.end() :], encoding="utf-8")
        elif language == "console":
            _run_commands(block)
        elif language in ("python", "pycon"):
            _run_python(block, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    links = re.findall(
        r"\]\((?!https?:|#)([^)#]+)", FENCE.sub("", page.read_text(encoding="utf-8"))
    )
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_ci_runs_the_readmes_test_command():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    command = next(line for line in readme.splitlines() if line.endswith("pytest"))
    assert command in (ROOT / ".ci" / "run").read_text().splitlines()
