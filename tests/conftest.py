import json
import os
import shutil
import subprocess
import textwrap
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from cav.cli import main
from cav.running.loading import entries, registry

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


class Finished(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def claims(self):
        return {claim["id"]: claim for claim in self.json["claims"]}


@pytest.fixture
def root():
    return Path(__file__).parents[1]


@pytest.fixture
def cav(capfd, tmp_path, monkeypatch):
    """Run the command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("CAV_DEBUG", "1")

    def run(*words):
        status = main([str(word) for word in words])
        return Finished(status, *capfd.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    """Write a file of claims, with the usual imports on its first line."""

    def write(source, name="mine.py"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(
            "import os, time; from cav import Equal, Erratum, Z, claim\n" + textwrap.dedent(source), "utf-8"
        )
        return path

    return write


@pytest.fixture
def registered():
    """Return a claim of the registry, to be called in this process."""

    def find(name):
        (entry,) = registry.named(name, registry.entries())
        return entries.find(entry.file, entry.about.id)

    return find


@pytest.fixture
def pdflatex(tmp_path):
    """Compile a document, and fail on an error or on anything that sticks out of the page.

    Without pdflatex the whole test is skipped, so checks on the text belong in another.
    """
    if not shutil.which("pdflatex") and (os.environ.get("CAV_WITHOUT_LATEX") or not os.environ.get("CI")):
        pytest.skip("pdflatex is not installed")

    def run(source):
        (tmp_path / "document.tex").write_text(source, encoding="utf-8")
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "document.tex"]
        for _ in range(2):  # longtable settles its widths on the second pass.
            done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
            assert done.returncode == 0, done.stdout[-2000:]
        log = (tmp_path / "document.log").read_text(errors="replace")
        assert [line for line in log.splitlines() if line.startswith(("Overfull", "Missing character"))] == []

    return run
