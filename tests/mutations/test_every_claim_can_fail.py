"""Break the library on purpose, one line at a time, in a copy. Every claim of the registry must notice some fault."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from cav.running.loading import registry

TABLE = tomllib.loads(Path(__file__).with_name("mutations.toml").read_text(encoding="utf-8"))
MUTATIONS = {mutation["name"]: mutation for mutation in TABLE["mutation"]}


def expected(mutation):
    return {name: verdict for verdict in ("refuted", "undecided") for name in mutation.get(verdict, [])}


def test_every_claim_is_named_by_a_mutation_or_is_pure_algebra():
    named = {name for mutation in MUTATIONS.values() for name in expected(mutation)}
    assert {entry.about.id for entry in registry.entries()} - named == set(TABLE["pure_algebra"])


@pytest.mark.parametrize("name", MUTATIONS)
def test_a_mutation_fits_one_place(name, root):
    for file, old, new in MUTATIONS[name]["edits"]:
        assert (root / "cav" / file).read_text(encoding="utf-8").count(old) == 1 and new != old


@pytest.mark.slow
@pytest.mark.parametrize("name", MUTATIONS)
def test_a_mutation_stops_its_claims_from_holding(name, root, tmp_path):
    """An error would not count: each claim has to run, and to find that its sides differ."""
    for folder in ("cav", "proofs"):
        shutil.copytree(root / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.pyc"))
    for file, old, new in MUTATIONS[name]["edits"]:
        path = tmp_path / "cav" / file
        path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    verdicts = expected(MUTATIONS[name])
    command = [sys.executable, "-m", "cav", "check", "--json", *verdicts]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True)
    assert {claim["id"]: claim["verdict"] for claim in json.loads(done.stdout)["claims"]} == verdicts
