"""Collects each claim as a test. pytest loads this in every project, so it imports nothing until it meets a claim."""

import fnmatch
import re
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from cav.running.loading.entries import Entry

_IMPORTS_CAV = re.compile(rb"\b(?:from|import)\b[\w ,.]*\bcav\b")
_MAKES_CLAIM = re.compile(rb"@(?:\w+\.)?claim\b|\bclaim(?:\(| +as\b)")


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("cav", "claims (cav)")
    group.addoption("--cav-max-n", type=int, metavar="N", help="check each claim up to n = N, not as declared")
    group.addoption("--cav-deep", action="store_true", help="use each claim's larger ranges")
    group.addoption("--cav-modular", action="store_true", help="use random points modulo primes")
    group.addoption("--cav-strict", action="store_true", help="fail on an erratum")
    group.addoption("--cav-seed", type=int, default=1, metavar="S", help="the seed of all random choices")
    group.addoption("--cav-timeout", type=float, default=600, metavar="S", help="seconds for each claim")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    """Collect a file of claims, whatever its name. It is recognised by its text, so no other file is ever run."""
    if file_path.suffix != ".py":
        return None
    try:
        source = file_path.read_bytes()
    except OSError:
        return None
    if b"cav" not in source or not _IMPORTS_CAV.search(source):
        return None
    # A file that pytest imports anyway may also make its claims in other ways than by the decorator.
    imported = parent.session.isinitpath(file_path) or any(
        fnmatch.fnmatch(file_path.name, pattern) for pattern in parent.config.getini("python_files")
    )
    if _MAKES_CLAIM.search(source) or (imported and b"claim" in source):
        return ClaimFile.from_parent(parent, path=file_path)
    return None


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makemodule(module_path: Path, parent: pytest.Collector) -> pytest.Module | None:
    """Keep pytest from importing a file of claims such as thm2.7.py, whose dot it would take for a package's."""
    if "." in module_path.stem and pytest_collect_file(module_path, parent):
        return _Unimported.from_parent(parent, path=module_path)
    return None


def pytest_collection_finish(session: pytest.Session) -> None:
    if entries := [item.entry for item in session.items if isinstance(item, ClaimItem)]:
        from cav.running.loading.registry import prepare_ahead

        prepare_ahead(entries)


class _Unimported(pytest.Module):
    def collect(self) -> Iterable[pytest.Item]:
        return []


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(obj: object) -> list[pytest.Item] | None:
    """Keep pytest from taking a claim called test_something for a test function as well."""
    claims = sys.modules.get("cav.claims.claim")
    return [] if claims and isinstance(obj, claims.Claim) else None


class ClaimFile(pytest.Module):
    def collect(self) -> Iterable[pytest.Item]:
        from cav.errors import InputError

        folder = self.config.invocation_params.dir
        shown = self.path.relative_to(folder) if self.path.is_relative_to(folder) else self.path
        try:
            entries = self._entries(str(shown))
        except InputError as error:
            raise self.CollectError(str(error)) from error
        return [ClaimItem.from_parent(self, name=entry.about.id, entry=entry) for entry in entries]

    def _entries(self, shown: str) -> list["Entry"]:
        from cav.papers.index import paper_above
        from cav.running.loading.discovery import readable
        from cav.running.loading.entries import Entry, claims_of, put_first
        from cav.running.loading.snapshot import Snapshot

        if "." in self.path.stem:
            return [replace(entry, target=f"{shown}::{entry.about.id}") for entry in readable([str(self.path)])]
        file = self.path.resolve()
        put_first(file.parent)
        sources = Snapshot.around(file)
        entries = [Entry.of(claim, file, f"{shown}::{claim.about.id}", sources) for claim in claims_of(self.obj)]
        paper = paper_above(file) if entries else None
        return [replace(entry, paper=paper) for entry in entries]


class ClaimItem(pytest.Item):
    def __init__(self, *, entry: "Entry", **arguments: Any) -> None:
        super().__init__(**arguments)
        self.entry = entry

    def runtest(self) -> None:
        from cav.claims.options import Options
        from cav.claims.relations.findings import WARNING
        from cav.running.processes.limits import Limits
        from cav.running.runner import Runner

        given = self.config.option
        options = Options(max_n=given.cav_max_n, deep=given.cav_deep, modular=given.cav_modular, seed=given.cav_seed)
        runner = Runner([self.entry], options, Limits(timeout=given.cav_timeout))
        runner.run()
        run = runner.snapshot()
        for warning in run.claims[0].warnings:
            self.warn(pytest.PytestWarning(warning.removeprefix(WARNING)))
        if run.status(strict=given.cav_strict):
            pytest.fail(repr(run), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.entry.start[1] - 1 if self.entry.start else 0, f"claim {self.name}"
