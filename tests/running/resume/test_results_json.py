import json
import os
import signal
import subprocess
import sys

import pytest

from cav import InputError, check
from cav.files import replacing, write_text
from cav.running.resume import results_json


@pytest.fixture
def saved(root):
    """A file as the first release wrote it. It must stay readable, and must never be written anew."""
    return root / "tests/data/results-format-1.json"


def assert_nothing_is_lost(run, saved):
    written, original = json.loads(results_json.to_json(run)), json.loads(saved.read_text())
    assert all(
        new.items() >= old.items() for new, old in zip(written.pop("claims"), original.pop("claims"), strict=True)
    )
    assert written.items() >= original.items()


def test_format_1_opens_whole(saved):
    run = results_json.read(saved)
    assert [result.verdict for result in run.claims] == ["holds", "erratum", "refuted"]
    assert_nothing_is_lost(run, saved)


def test_format_2_opens_whole(root):
    """It is written only for a run that format 1 cannot hold."""
    saved = root / "tests/data/results-format-2.json"
    run = results_json.read(saved)
    assert [(r.evidence, r.shown_verdict) for r in run.claims] == [("asserted", "holds"), ("exact", "holds as amended")]
    assert_nothing_is_lost(run, saved)


def test_format_3_opens_whole(root):
    saved = root / "tests/data/results-format-3.json"
    run = results_json.read(saved)
    assert run.claims[0].as_printed[0]["latex"] == run.claims[0].statement
    assert_nothing_is_lost(run, saved)


def test_results_come_back_as_they_were_saved(tmp_path):
    run = check("thm-4.1", max_n=1)
    results_json.save(run, tmp_path / "results.json")
    assert results_json.read(tmp_path / "results.json") == run


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_editor_may_add_a_mark_and_crlf(saved, tmp_path, encoding):
    (tmp_path / "edited.json").write_text(saved.read_text(), encoding=encoding, newline="\r\n")
    assert results_json.read(tmp_path / "edited.json") == results_json.read(saved)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 4', "newer"),
        ('"format": 1', '"formula": 1', "not a results file"),
        ('"claims": [', '"claims": ', "damaged"),
        ('"verdict": "holds"', '"verdict": "proved"', "impossible verdict"),
        ('"verdict": "refuted"', '"verdict": "holds"', "do not go together"),
        ('"evidence": "exact"', '"evidence": null', "without evidence"),
        ('"partial": false', '"partial": "no"', "impossible partial"),
        ('"case": {', '"cases": {', "malformed witness"),
    ],
)
def test_a_damaged_file_gets_a_clear_message(saved, tmp_path, old, new, message):
    (tmp_path / "damaged.json").write_text(saved.read_text().replace(old, new, 1))
    with pytest.raises(InputError, match=message):
        results_json.read(tmp_path / "damaged.json")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "kept").write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "kept") as stream:
        stream.write("new")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("kept", "old")]


@pytest.mark.skipif(os.name != "posix", reason="it needs signals")
@pytest.mark.parametrize("how", ["SIGTERM", "SIGHUP", "SIGKILL"])
def test_a_signal_during_a_write_leaves_no_scratch_file(tmp_path, how):
    (tmp_path / "kept").write_text("old")
    code = (
        "import signal; from cav.files import replacing; signal.signal(signal.SIGHUP, signal.SIG_DFL)\n"
        f"with replacing('kept') as stream: stream.write('new'); signal.raise_signal(signal.{how})"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == -getattr(signal, how)
    assert (tmp_path / "kept").read_text() == "old"
    if how == "SIGKILL":  # Nothing can be done until the next write.
        write_text(tmp_path / "kept", "newer")
    assert [path.name for path in tmp_path.iterdir()] == ["kept"]
