"""A long run loses nothing, and a resumed one says what an unbroken one would."""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import cav as package
from cav.running.resume import results_json
from cav.running.resume.checkpoints import Checkpoint

pytestmark = [pytest.mark.runner, pytest.mark.slow]

LOGGED = """
    from helper import square

    def log(*case):
        with open("log", "a") as stream:
            stream.write("".join(map(str, case)) + " ")
"""
CLAIMS = (
    LOGGED
    + """
    @claim(k=[1, 2], n=range(1, 4))
    def first(k, n):
        log("f", k, n)
        if n == 3 and os.path.exists(".stop/now"):
            os._exit(1)
        return Equal(square(n) * k, int(open("two.txt").read()) * n * n * k // 2)

    @claim(n=range(1, 3))
    def second(n):
        log("s", n)
        if n > 100:
            yield Equal(0, 1)
        yield Erratum(printed=Equal(n, 1), corrected=Equal(n, n + 0))
"""
)


@pytest.fixture
def resume(cav, write, tmp_path):
    """Run with --resume, and return what was printed and the cases that really ran."""
    write(CLAIMS)
    write("def square(n): return n * n\n", "helper.py")
    (tmp_path / "two.txt").write_text("2")

    def run(*words, target="mine.py"):
        (tmp_path / "log").write_text("")
        done = cav("check", target, "--resume", "results.json", "--jobs", 1, *words)
        return done, (tmp_path / "log").read_text().split()

    return run


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def saved():
    return results_json.read("results.json")


def test_a_run_goes_on_from_the_last_case_that_held(cav, resume, write):
    stop = write("", ".stop/now")  # What is in a hidden folder, and is not opened, is not seen.
    done, ran = resume()
    stop.unlink()
    assert (done.status, ran) == (3, ["f11", "f12", "f13", "s1", "s2"]) and "no saved run" in done.err
    done, ran = resume()
    assert (done.status, ran) == (0, ["f13", "f21", "f22", "f23"])
    assert "second: reused in full" in done.out and "first: reused from the saved run: k=1; n=1,2 (2 cases)" in done.out
    assert cav("check", "mine.py", "--json").json["claims"] == json.loads(Path("results.json").read_text())["claims"]


def test_a_higher_n_adds_only_the_new_cases(cav, resume):
    resume()
    done, ran = resume("--max-n", 4, "--json")
    assert ran == ["f14", "f24", "s3", "s4"]
    assert done.json["claims"] == cav("check", "mine.py", "--max-n", 4, "--json").json["claims"]
    assert [path.name for path in Path().glob("*.json")] == ["results.json"]
    assert resume("--max-n", 2)[1] == resume("--max-n", 4)[1] == []
    assert results_json.read("results.old1.json").claims[0].cases == 8


def test_a_refutation_is_reused_with_its_witness(resume):
    Path("two.txt").write_text("3")
    first, _ = resume("--json")
    again, ran = resume("--json")
    assert (again.status, ran, again.claims) == (1, [], first.claims)


@pytest.mark.parametrize(
    ("change", "words", "reason", "again"),
    [
        (
            ("mine.py", "* k // 2)", "* k // 2 + 1)"),
            [],
            "first, second: run again, since mine.py has changed",
            {"f", "s"},
        ),
        (("helper.py", "n * n", "n ** 3"), [], "helper.py has changed", {"f", "s"}),
        (("two.txt", "2", "4"), [], "first: run again, since two.txt has changed", {"f", "s"}),
        (("results.json", '"cav": "', '"cav": "0.0.1-'), [], "it was written with cav 0.0.1-", {"f", "s"}),
        (("results.json", '"engine": "', '"engine": "0'), [], "cav's own code has changed", {"f", "s"}),
        (None, ["--seed", 2], "it was run with --seed 1", {"f", "s"}),
        (None, ["--modular"], "it was run without --modular", {"f", "s"}),
    ],
)
def test_nothing_outdated_is_reused_and_the_old_file_is_kept(resume, change, words, reason, again):
    resume()
    if change:
        edit(*change)
    before = Path("results.json").read_text()
    done, ran = resume(*words)
    assert reason in done.err and {case[0] for case in ran} == again
    assert Path("results.old1.json").read_text() == before


def test_a_warning_is_reused_with_its_case(cav, resume):
    resume()
    done, ran = resume("--json")
    assert ran == [] and done.claims == cav("check", "mine.py", "--json").claims
    assert "never reached" in done.claims["second"]["notes"][0]


@pytest.mark.parametrize(
    ("look", "name"),
    [
        ("glob.glob('case*.txt')", "case1.txt"),
        ("glob.glob('results*.txt')", "results.2.txt"),
        ("list(Path('data').glob('*'))", "data/1"),
        ("[1] * os.path.exists('data')", "data"),
    ],
)
def test_a_new_file_that_a_claim_would_find_is_noticed(resume, write, look, name):
    write(f"import glob\nfrom pathlib import Path\nclaim(lambda: Equal(len({look}), 0))")
    assert "reused in full" not in resume()[0].out and "reused in full" in resume()[0].out
    write("", name)
    assert resume()[0].status == 1


@pytest.mark.parametrize("look", ["os.path.isdir('data')", "(Path(__file__).parent / 'data').exists()"])
def test_a_folder_that_was_only_found_to_exist_is_missed_when_it_goes(resume, write, look):
    write(f"from pathlib import Path\nclaim(lambda: {look})")
    Path("data").mkdir()
    assert resume()[0].status == 0
    assert "reused in full" in resume()[0].out
    shutil.rmtree("data")
    done, _ = resume()
    assert done.status == 1 and "in its folder or in the working folder has changed" in done.err


def test_a_claim_s_own_scratch_folder_is_no_input(resume, write):
    write(
        """
        import tempfile

        @claim
        def scratch():
            folder = tempfile.mkdtemp(dir=".")
            yield os.path.isdir(folder)
            os.rmdir(folder)
        """
    )
    resume()
    assert "reused in full" in resume()[0].out


def test_a_database_and_another_working_folder(cav, resume, write, monkeypatch):
    write("import sqlite3\nclaim(lambda: Equal(sqlite3.connect('d').execute('pragma user_version').fetchone()[0], 0))")
    Path("d").touch()
    Path("elsewhere").mkdir()
    assert resume()[0].status == 0
    monkeypatch.chdir("elsewhere")
    with closing(sqlite3.connect("d")) as database:
        database.execute("pragma user_version = 1")
    assert cav("check", "../mine.py", "--resume", "../results.json").status == 1


def test_an_edit_takes_the_other_verdicts_of_its_file_along(resume):
    resume()
    edit("helper.py", "n * n", "n")
    resume(target="mine.py::second")
    assert [result.id for result in saved().claims] == ["second"]


@pytest.mark.parametrize("option", ["--save", "--resume"])
def test_a_syntax_error_loses_nothing_and_leaves_no_trace(cav, resume, option):
    resume()
    edit("mine.py", "def second", "def (second")
    cav("check", "mine.py", option, "results.json")
    assert max(sum(map(bool, results_json.read(path).claims)) for path in Path().glob("results*.json")) == 2
    edit("mine.py", "def (second", "def second")
    resume()
    assert [result.id for result in saved().claims] == ["first", "second"]


def test_claims_that_are_not_run_stay_in_the_file(resume):
    resume()
    assert resume("--max-n", 3, target="mine.py::second")[1] == ["s3"]
    assert {result.id: result.scope for result in saved().claims} == {"second": "n=1..3", "first": "k=1,2; n=1..3"}
    assert resume()[1] == []


def test_a_file_of_the_first_release_says_why_it_cannot_be_resumed(resume, root):
    shutil.copy(original := root / "tests/data/results-format-1.json", "results.json")
    done, ran = resume()
    assert done.status == 0 and len(ran) == 8 and "does not record which code" in done.err
    assert Path("results.old1.json").read_bytes() == original.read_bytes()


@pytest.mark.parametrize(
    ("old", "new"), [('"status": "holds"', '"status": "timeout"'), ('"code":', '"cod":'), ("{", "")]
)
def test_a_damaged_file_is_left_alone(resume, old, new):
    resume()
    edit("results.json", old, new)
    before = Path("results.json").read_text()
    done, ran = resume()
    assert (done.status, ran, Path("results.json").read_text()) == (2, [], before) and "damaged" in done.err


@pytest.fixture
def interrupted_at_f22(monkeypatch):
    def add(self, outcome, original=Checkpoint.add):
        if outcome.case == {"k": 2, "n": 2}:
            raise KeyboardInterrupt
        original(self, outcome)

    return lambda patch: patch.setattr("cav.running.resume.checkpoints.Checkpoint.add", add)


def test_save_keeps_the_old_verdicts_until_the_new_run_ends(cav, resume, interrupted_at_f22, monkeypatch):
    resume("--seed", 2)
    before = Path("results.json").read_text()
    with monkeypatch.context() as patch:
        interrupted_at_f22(patch)
        done = cav("check", "mine.py", "--save", "results.json", "--jobs", 1)
    assert (done.status, Path("results.json").read_text()) == (130, before) and "results.partial.json" in done.err
    assert resume()[1] == ["f22", "f23", "s1", "s2"]
    assert not saved().partial and not Path("results.partial.json").exists()


@pytest.mark.parametrize("option", ["--save", "--resume"])
def test_an_unfinished_run_is_copied_before_it_would_be_lost(cav, resume, interrupted_at_f22, monkeypatch, option):
    resume()
    interrupted_at_f22(monkeypatch)
    cav("check", "mine.py", "--save", "results.json", "--jobs", 1, "--seed", 2)
    unfinished = Path("results.partial.json").read_text()
    cav("check", "mine.py", option, "results.json", "--jobs", 1, "--seed", 3)
    assert unfinished in [path.read_text() for path in Path().glob("results.old*.json")]


def test_an_interrupted_resume_keeps_the_verdicts_that_it_had_not_reached(resume, interrupted_at_f22, monkeypatch):
    resume()
    interrupted_at_f22(monkeypatch)
    assert resume("--max-n", 4)[0].status == 130
    assert saved().partial and [(result.id, result.cases) for result in saved().claims] == [("first", 6), ("second", 2)]


@pytest.mark.parametrize("option", ["--save", "--resume"])
def test_an_interrupt_during_the_last_save_loses_nothing(cav, resume, monkeypatch, option):
    def save(run, path, original=results_json.save):
        if not run.partial:
            monkeypatch.setattr(results_json, "save", original)
            raise KeyboardInterrupt
        original(run, path)

    monkeypatch.setattr(results_json, "save", save)
    done = cav("check", "mine.py", option, "results.json", "--jobs", 1)
    assert results_json.save is not save
    assert (done.status, saved().partial, [result.id for result in saved().claims]) == (0, False, ["first", "second"])


def test_an_interrupt_leaves_no_half_of_a_copy(resume, monkeypatch):
    def copy(source, target, *_, original=shutil.copyfileobj):
        monkeypatch.setattr(shutil, "copyfileobj", original)
        target.write(source.read(10))
        raise KeyboardInterrupt

    resume()
    before = Path("results.json").read_text()
    monkeypatch.setattr(shutil, "copyfileobj", copy)
    resume("--seed", 2)
    assert shutil.copyfileobj is not copy
    assert [path.read_text() for path in Path().glob("results.old*.json")] == [before]


@pytest.mark.parametrize("name", ["results.json", "results.partial.json"])
def test_the_next_run_clears_away_a_save_that_was_killed(resume, name):
    code = f"import os; from cav.files import replacing\nwith replacing({name!r}): os._exit(0)"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert list(Path().glob(".*.tmp"))
    assert resume()[0].status == 0 and not list(Path().glob(".*.tmp"))


def test_a_failed_save_loses_neither_the_run_nor_the_report(cav, write, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    write("import shutil\nclaim(id='a')(lambda: not shutil.rmtree('out', True))\nclaim(id='b')(lambda: True)")
    Path("out").mkdir()
    done = cav("check", "mine.py", "--save", "out/results.json", "--jobs", 1)
    assert done.status == 2 and "2 claims: 2 hold" in done.out and "cannot write out" in done.err
    (rescued,) = tmp_path.glob("cav-*results.json")
    assert str(rescued) in done.err and len(results_json.read(rescued).claims) == 2


def test_the_registry_and_python(tmp_path):
    package.check("t0_product", max_n=3, resume=tmp_path / "results.json")
    run = package.check("t0_product", max_n=4, resume=tmp_path / "results.json")
    assert run.resumed == ["t0_product: reused from the saved run: n=1..3."]
