"""A saved verdict is reused only if all that it may have read is unchanged."""

import os
import py_compile
import subprocess
import sys
from pathlib import Path

import pytest

from cav.running.resume import digests, results_json

pytestmark = [pytest.mark.runner, pytest.mark.slow]

BY_PATH = """
def read(name):
    spec = importlib.util.spec_from_file_location("formulas", name)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module.VALUE
"""
APPENDING = """
def read(name):
    with open(name, "a+") as table:
        table.seek(0)
        return len(table.read()) - 9
"""
PLAIN = "from cav import Equal, claim\nclaim(n=range(3), id='plain')(lambda n: Equal(len(open('data').read()), 1))\n"


def resumed(cav, *words):
    return cav("check", "mine.py", "--resume", "results.json", *words)


@pytest.mark.parametrize(
    ("start", "value", "name"),
    [
        ("import importlib.util" + BY_PATH, "read('my-formulas.py')", "my-formulas.py"),
        ("import importlib.util" + BY_PATH, "read('../my-formulas.py')", "../my-formulas.py"),
        (APPENDING, "read('data')", "data"),
        (APPENDING, "read('../data')", "../data"),
        ("", "os.path.getsize('data') - 9", "data"),
        ("", "os.lstat('deep/down/data').st_size - 9", "deep/down/data"),
        ("", "os.path.getsize('.data') - 9", ".data"),
        ("", "len(os.read(os.open('../data', os.O_RDWR), 99)) - 9", "../data"),
        ("import subprocess, sys", "len(subprocess.check_output([sys.executable, '-c', PRINT])) - 9", "data"),
    ],
)
def test_an_edit_is_noticed_however_the_file_was_read(cav, write, tmp_path, monkeypatch, start, value, name):
    printing = "PRINT = \"import sys; sys.stdout.buffer.write(open('data', 'rb').read())\""
    write(f"{start}\n{printing}\nclaim(n=range(2))(lambda n: Equal({value}, 1))", "work/mine.py")
    monkeypatch.chdir("work")
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(b"VALUE = 1\n")
    if name.endswith(".py"):
        py_compile.compile(name)
    assert resumed(cav).status == 0
    Path(name).write_bytes(b"VALUE = 22\n")
    assert resumed(cav).status == 1


@pytest.mark.parametrize("look", ["os.access('new', os.R_OK)", "os.path.lexists('new')", "os.listdir('../other')"])
def test_a_new_file_is_noticed_in_the_working_folder_too(cav, write, monkeypatch, look):
    write(f"claim(lambda: not {look})", "claims/mine.py")
    for name in ("here", "other"):
        os.mkdir(name)
    monkeypatch.chdir("here")
    command = ["check", "../claims/mine.py", "--resume", "results.json"]
    assert cav(*command).status == 0 and "reused in full" in cav(*command).out
    Path("../other/new" if "other" in look else "new").touch()
    assert cav(*command).status == 1


def test_a_variable_of_the_environment_that_the_claim_reads(cav, write, monkeypatch):
    write("claim(lambda: Equal(os.getenv('CAV_TEST_' + 'value'.upper(), '1'), '1'))")
    resumed(cav)
    monkeypatch.setenv("CAV_TEST_OTHER", "2")
    assert "reused in full" in resumed(cav).out
    monkeypatch.setenv("CAV_TEST_VALUE", "2")
    assert resumed(cav).status == 1


def test_other_files_do_not_matter_to_a_claim_that_can_only_open_them(cav):
    Path("mine.py").write_text(PLAIN)
    Path("data").write_text("1")
    resumed(cav)
    Path("paper.aux").touch()
    assert "reused in full" in resumed(cav).out
    Path("data").write_text("22")
    assert resumed(cav).status == 1


def test_the_output_of_a_run_and_other_results_files_are_no_input(cav, write, tmp_path):
    write("claim(n=range(2))(lambda n: True)")
    for name in ("job1.out", "job2.out"):
        with open(name, "w") as log:
            command = [sys.executable, "-m", "cav", "check", "mine.py", "--resume", "results.json"]
            subprocess.run(command, stdout=log, check=True)
        cav("check", "mine.py", "--modular", "--save", "modular.json")
    assert "reused in full" in Path("job2.out").read_text()


def test_a_folder_that_cannot_be_compared_counts_as_changed(cav, write, monkeypatch):
    monkeypatch.setattr(digests, "MOST_FILES", 0)
    write("claim(lambda: True)")
    assert "cannot be resumed" in resumed(cav).err
    done = resumed(cav)
    assert "too many files" in done.err and "reused" not in done.out


def test_a_case_that_reads_what_a_skipped_one_wrote_starts_the_claim_again(cav, write):
    write(
        """
        @claim(n=range(1, 3))
        def relay(n):
            if n == 1:
                return open("note", "w").write("1") == 1
            return Equal(open("note").read(), "1")
        """
    )
    resumed(cav, "--max-n", 1)
    Path("note").write_text("2")
    done = resumed(cav)
    assert (done.status, "reused" in done.out) == (0, False)


def test_two_files_of_one_name_keep_their_own_results(cav, write):
    for folder, value in (("a", 1), ("b", 2)):
        write(f"claim(id='same')(lambda: Equal({value}, 1))", f"{folder}/mine.py")
    for folder in "abab":
        done = cav("check", f"{folder}/mine.py", "--resume", "results.json")
    assert "reused in full" in done.out and not Path("results.old1.json").exists()
    saved = results_json.read("results.json").claims
    assert {result.path: result.verdict for result in saved} == {"a/mine.py": "holds", "b/mine.py": "refuted"}


@pytest.mark.parametrize("name", ["mine.py", "data"])
def test_a_table_from_saved_results_warns_of_an_edit(cav, name):
    Path("mine.py").write_text(PLAIN)
    Path("data").write_text("1")
    assert cav("table", "mine.py", "--save", "results.json", "-o", "table.tex").status == 0
    before = cav("table", "--from", "results.json")
    assert (before.out, before.err) == (Path("table.tex").read_text(), "")
    Path(name).write_text("# An edit.")
    for options in ([], ["--brief"], ["--format", "markdown"]):
        done = cav("table", "--from", "results.json", *options)
        assert f"{name} has changed" in done.err and "has changed" in done.out


DRAFT = r"""\documentclass{article}\newcommand\two{2}\InputIfFileExists{macros}{}{}\begin{document}
\begin{equation}\label{double} n + n = \two n \end{equation}\input{checks}\end{document}"""


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("draft.tex", DRAFT.replace("{2}", "{3}")),
        ("claims/draft.tex", DRAFT.replace("{2}", "{3}")),
        ("macros.tex", r"\renewcommand\two{3}"),
    ],
)
def test_an_edit_to_a_draft_is_seen_and_its_own_table_is_none(cav, name, text):
    os.mkdir("claims")
    source = "from cav import *\ndraft = Draft('draft.tex')\nclaim(n=range(3))(lambda n: draft['double'](n=n))"
    Path("claims/mine.py").write_text(source)
    Path("draft.tex").write_text(DRAFT)
    command = ["claims/mine.py", "--resume", "results.json"]
    assert cav("table", *command, "-o", "checks.tex").status == 0
    assert cav("table", "--from", "results.json").err == ""
    assert "reused from the saved run: n=0..2" in cav("check", *command, "--max-n", 3).out
    Path(name).write_text(text)
    assert f"{Path(name).name} has changed" in cav("table", "--from", "results.json").err
    assert cav("check", *command).status == 1
