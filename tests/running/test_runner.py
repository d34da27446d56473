import json
import os
import shlex
import signal
import socket
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

import cav as package
from cav.claims.options import Options
from cav.claims.tally import Tally
from cav.running.processes.jobs import Job, Notice
from cav.running.processes.limits import Limits
from cav.running.processes.supervisor import supervise
from cav.running.processes.worker import forks

pytestmark = [pytest.mark.runner, pytest.mark.slow]
posix = pytest.mark.skipif(os.name != "posix", reason="it needs signals")

GOOD = """
    @claim(n=range(1, 4))
    def good(n):
        print("noise")
        return Equal(Z(n, x=1, t=0), 2 ** (n * (n - 1) // 2))
"""
STUCK_IN_FLINT = """
    @claim(n=range(1, 5))
    def stuck(n):
        import flint
        if n == 3:
            open("started", "w").close()
            flint.fmpz((2**521 - 1) * (2**607 - 1)).factor()
        return True
"""


def hearing_signals():
    """A job in the background ignores these."""
    for number in (signal.SIGINT, signal.SIGHUP, signal.SIGTSTP):
        signal.signal(number, signal.SIG_DFL)


def wait_for(path, process):
    while not path.exists():
        assert process.poll() is None
        time.sleep(0.05)


def wait_until_saved(path, cases, process):
    """Saving runs behind the worker. Once the file has all the cases that can end, nothing more is written."""
    wait_for(path, process)
    deadline = time.monotonic() + 60
    while cases != {
        each["id"]: sum(len(outcome["cases"].split()) for outcome in each["outcomes"])
        for each in json.loads(path.read_text())["checkpoints"]
    }:
        assert process.poll() is None
        if time.monotonic() > deadline:
            process.kill()
            pytest.fail(f"cases that had ended were not saved: {path.read_text()}")
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("os.abort()", "crashed"),
        ("os._exit(0)", "crashed"),
        ("raise SystemExit(0)", "mine.py:10: SystemExit"),
        ("return 1 / 0", "mine.py:10: ZeroDivisionError"),
        ("return Z([1, 0])", "mine.py:10: exits must be weakly increasing"),
        ("hoard = [b'x' * 10**7 for _ in range(150)]; time.sleep(30)", "ran out of memory"),
        ("return Equal(Z(12), 1)", "fits up to"),
    ],
)
def test_a_failing_claim_costs_only_its_own_verdict(cav, write, body, message):
    write(GOOD + f"\n    @claim\n    def bad():\n        {body}\n")
    done = cav("check", "mine.py", "--json", "--memory", "500M")
    assert (done.status, done.claims["good"]["verdict"], done.claims["bad"]["verdict"]) == (3, "holds", "error")
    assert message in done.claims["bad"]["message"]


def test_a_timeout_ends_a_flint_call_and_reports_what_held(cav, write):
    write(STUCK_IN_FLINT + GOOD)
    done = cav("check", "mine.py", "--json", "--timeout", 2, "--jobs", 1)
    assert (done.status, done.claims["good"]["verdict"]) == (3, "holds")
    assert [done.claims["stuck"][key] for key in ("verdict", "held", "cases")] == ["timeout", {"n": 2}, 2]


def test_a_mistake_in_one_file_leaves_the_others_running(cav, write):
    write(GOOD, "work/good.py")
    write("\ndef broken(:\n", "work/syntax.py")
    write("from _neighbour import nothing\n", "work/imports.py")
    write("\n\nundefined\n", "work/_neighbour.py")
    write("os.abort()\n", "work/crashes.py")
    write(GOOD + GOOD, "work/twice.py")
    done = cav("check", "work", "--json")
    assert (done.status, done.claims["good"]["verdict"]) == (3, "holds")
    assert done.claims["syntax.py"]["message"].startswith("syntax.py:3: SyntaxError")
    assert done.claims["imports.py"]["message"].startswith("_neighbour.py:4: NameError")
    assert "crashed" in done.claims["crashes.py"]["message"]
    assert "two claims have the id good" in done.claims["twice.py"]["message"]


def test_neighbours_with_one_name_are_kept_apart(cav, write):
    for value in (1, 2):
        write(f"VALUE = {value}\n", f"folder{value}/common.py")
        write(
            f"from common import VALUE\nclaim(id='is{value}')(lambda: Equal(VALUE, {value}))\n",
            f"folder{value}/mine.py",
        )
    assert [result.verdict for result in package.check("folder1", "folder2").claims] == ["holds", "holds"]


def test_an_edited_file_is_read_again(cav, write):
    for value, verdict in ((1, "holds"), (2, "refuted")):
        write(f"VALUE = {value}\n", "common.py")
        path = write("from common import VALUE\nclaim(lambda: Equal(VALUE, 1))\n")
        assert package.check(path).claims[0].verdict == verdict


def test_a_file_without_a_claim_does_not_pass(cav, write):
    write("def forgotten(): return True\n")
    assert cav("check", "mine.py").status == 3


@pytest.mark.parametrize("options", [[], ["--modular", "--seed", 9], ["--max-n", 6]])
def test_the_replay_command_gives_the_same_witness(cav, write, options):
    write(
        """
        @claim(n=range(1, 5), shape=lambda n: [(0,) * n, tuple(range(n))])
        def symmetric(n, shape, variables):
            x, t, q = variables(n)
            return Equal(Z(shape, x=x, t=t), Z(shape, x=x[::-1], t=t))
        """,
        "my file.py",
    )
    witness = cav("check", "my file.py", "--json", *options).claims["symmetric"]["witness"]
    again = cav(*shlex.split(witness["replay"])[1:], "--json")
    assert witness["case"] == {"n": 2, "shape": [0, 1]}
    assert (again.status, again.claims["symmetric"]["witness"], again.claims["symmetric"]["cases"]) == (1, witness, 1)


@posix
@pytest.mark.parametrize("how", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_an_interrupted_run_keeps_what_finished_and_leaves_no_worker(tmp_path, write, how):
    write(GOOD + STUCK_IN_FLINT)
    command = [sys.executable, "-m", "cav", "check", "mine.py", "--jobs", "1", "--save", "results.json"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        preexec_fn=hearing_signals,
    ) as process:
        wait_for(tmp_path / "started", process)
        wait_until_saved(tmp_path / "results.json", {"good": 3, "stuck": 2}, process)
        if how != "SIGKILL":  # The other signals can be caught, and make cav save once more.
            (tmp_path / "results.json").unlink()
        workers = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(getattr(signal, how))
        assert b"Traceback" not in process.communicate(timeout=30)[1]
    saved = json.loads((tmp_path / "results.json").read_text())
    assert (saved["partial"], saved["pending"], [claim["id"] for claim in saved["claims"]]) == (
        True,
        ["stuck"],
        ["good"],
    )
    assert process.returncode in (130, -signal.SIGKILL)
    assert workers and not list(tmp_path.glob(".*.tmp"))
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in psutil.wait_procs(workers, timeout=2)[1])


def test_a_local_run_opens_no_socket(cav, write, monkeypatch):
    write(GOOD)
    for name in ("bind", "connect", "listen"):
        monkeypatch.setattr(socket.socket, name, lambda *arguments: pytest.fail("a socket was used"))
    assert cav("check", "mine.py").status == 0


@posix
@pytest.mark.parametrize("how", ["SIGTSTP", "SIGSTOP"])
@pytest.mark.slow
def test_the_time_of_a_suspension_does_not_count(tmp_path, write, how):
    write(
        """
        @claim
        def patient():
            open("started", "w").close()
            while not os.path.exists("go"):
                time.sleep(0.01)
            return True
        """
    )
    command = [sys.executable, "-m", "cav", "check", "mine.py", "--timeout", "4"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, preexec_fn=hearing_signals) as process:
        wait_for(tmp_path / "started", process)
        process.send_signal(getattr(signal, how))
        time.sleep(4.2)
        stopped = [each.status() == psutil.STATUS_STOPPED for each in psutil.Process(process.pid).children()]
        process.send_signal(signal.SIGCONT)
        time.sleep(0.2)
        (tmp_path / "go").touch()
    assert (process.returncode, any(stopped)) == (0, how == "SIGTSTP")


def test_a_closed_pipe_is_no_refutation(tmp_path, write):
    write(GOOD)
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [sys.executable, "-m", "cav", "check", "mine.py"], cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE
    )
    os.close(writing)
    assert done.returncode not in (0, 1) and b"Traceback" not in done.stderr


HOARD = """
    def hoard(megabytes, seconds):
        held = b"x" * (megabytes * 10**6)
        time.sleep(seconds)
        return len(held) == megabytes * 10**6
"""


@pytest.mark.slow
def test_claims_share_the_memory_and_none_fails_for_another(cav, write, tmp_path):
    write(
        HOARD
        + """
    for name in "ab":
        @claim(id=name, n=range(2))
        def large(n):
            with open("log", "a") as log:
                log.write(f"{n}")
            return hoard(400 * n, 2 * n)
    """
    )
    done = cav("check", "mine.py", "--json", "--jobs", 2, "--memory", "700M")
    assert [(claim["verdict"], claim["cases"]) for claim in done.claims.values()] == [("holds", 2)] * 2
    assert sorted((tmp_path / "log").read_text()) == list("00111")  # One gave way, and went on from its last case.


def test_subprocesses_count_and_the_parent_does_not(cav, write):
    write(
        HOARD
        + """
    @claim
    def outsourced():
        import subprocess, sys
        code = "import time; a = b'x' * 4 * 10**8; time.sleep(30)"
        return not subprocess.run([sys.executable, "-c", code]).returncode

    claim(id="modest")(lambda: hoard(10, 0.5))
    """
    )
    ballast = b"x" * (4 * 10**8)
    done = cav("check", "mine.py", "--json", "--memory", "300M")
    assert ballast and done.claims["modest"]["verdict"] == "holds"
    assert "ran out of memory" in done.claims["outsourced"]["message"]


@pytest.mark.skipif(not forks(), reason="a worker that is no copy has to run the file")
def test_a_file_is_not_run_once_for_each_claim(cav, write, tmp_path):
    write('open("log", "a").write(".")\nfor i in range(30):\n    claim(id=f"c{i}")(lambda: True)\n')
    assert cav("check", "mine.py", "--jobs", 2).status == 0
    assert (tmp_path / "log").read_text() == "..."


@pytest.mark.parametrize(
    ("start", "claimed"),
    [
        ("seen = []", "Equal(seen.append(1) or seen, [1])"),
        ("import random; random.seed(5)", "Equal(random.randrange(10**9), random.Random(5).randrange(10**9))"),
        ("own = open(__file__, 'rb', 0)", "Equal(own.read(6), b'import')"),
        (
            "from concurrent.futures import *; pool = ThreadPoolExecutor(1); pool.submit(int).result()",
            "Equal(pool.submit(int).result(), 0)",
        ),
    ],
)
def test_each_claim_finds_the_file_as_it_was_run(cav, write, start, claimed):
    write(f"{start}\nfor name in 'abc':\n    claim(id=name)(lambda: {claimed})\n")
    assert cav("check", "mine.py", "--jobs", 1, "--timeout", 20).status == 0


def test_star_import_loads_nothing_heavy():
    code = (
        "import sys; from cav import *; print({'sympy', 'numpy', 'numba', 'matplotlib', 'networkx'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("method", ["spawn", None])
def test_a_claim_can_use_a_pool(cav, write, method):
    write("def cube(k): return k**3\n", "helper.py")
    write(
        f"""
        import multiprocessing, helper

        def square(k):
            return k * k

        @claim
        def pooled():
            open(__file__, "w").close()  # The pool runs what was read at the start.
            with multiprocessing.get_context({method!r}).Pool(2) as pool:
                return Equal(sum(pool.map(helper.cube, range(5))), pool.apply(square, [10]))
        """,
        "thm2.7.py",
    )
    assert cav("check", "thm2.7.py", "--timeout", 60).status == 0


def test_a_script_needs_no_main_guard(tmp_path, write):
    write(GOOD)
    write("from cav import check\nprint(check('mine.py', claim(id='own')(lambda: Equal(1, 1))))", "script.py")
    environment = os.environ | {"CAV_START_METHOD": "spawn"}
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.stdout == "good: holds (exact; n=1..3)\nown: holds (exact; as stated)\n", done.stderr


CELL = """
import flint, threading
from functools import cache
from cav import Equal, Z, claim
from cav.lattice import six_vertex

(y,) = flint.fmpz_mpoly_ctx.get(["y"], "lex").gens()
ice, lock = six_vertex(), threading.Lock()

@cache
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)

@claim(n=range(1, 5))
def counts(n):
    return Equal(ice.on(west=[1] * n, south=0, north=[1] * n, east=0).Z() * y, fibonacci(2 * n - 1) * y)

@claim(n=range(1, 4))
def stuck(n):
    return n < 3 or bool(flint.fmpz((2**521 - 1) * (2**607 - 1)).factor())

looped = []
for k in (0, 1):
    looped.append(claim(id="same")(lambda: Equal(k, 0)))

c = 0
changed = claim(id="changed")(lambda: Equal(c, 0))
c = 1
locked = claim(id="locked")(lambda: bool(lock))
"""


@pytest.mark.parametrize("method", ["", "spawn"])
def test_claims_from_a_cell(monkeypatch, method):
    monkeypatch.setenv("CAV_START_METHOD", method)
    exec(compile(CELL, "<cell>", "exec"), cell := {"__name__": "__main__"})
    run = package.check(cell["counts"], cell["looped"], cell["changed"], cell["locked"])
    locked = "holds" if forks() else "error"
    assert [result.verdict for result in run.claims] == ["refuted", "holds", "refuted", "undecided", locked]
    assert run.claims[0].witness["case"] == {"n": 3} and "replay" not in run.claims[0].witness
    assert "- left: $7 y$" in run._repr_markdown_() and "- reason: the file changes c" in run._repr_markdown_()
    (stuck,) = package.check(cell["stuck"], timeout=3).claims
    assert (stuck.verdict, stuck.held) == ("timeout", {"n": 2})


def test_a_function_that_is_no_claim_is_refused():
    with pytest.raises(package.InputError, match="@claim"):
        package.check(hearing_signals)


@pytest.mark.parametrize("word", ["my file.py::a", "shape=(0,1)", "C:\\my files\\a.py", "a&b", "it's"])
def test_a_replay_command_suits_every_shell(word):
    command = Options().replay(word, {})
    assert command == f'cav check "{word}"' and shlex.split(command)[2] == word


def test_a_claim_from_a_cell_sees_the_notebook_as_it_is(write, monkeypatch, tmp_path):
    write("VALUE = 1", "in_memory.py")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "in_memory", raising=False)
    cell = "import random, in_memory; from cav import *; in_memory.VALUE = 2; random.seed(5)\n"
    cell += "run = check(claim(lambda: Equal([in_memory.VALUE, random.randrange(10**9)], [2, 668835601])))"
    exec(cell, names := {"__name__": "__main__"})
    assert names["run"], names["run"]


@pytest.mark.parametrize("words", [["n=1..2"], ["n=1,2"], ["n=1", "n=2"], ["n = [1, 2]"]])
def test_several_cases_can_be_chosen(cav, write, words):
    write(GOOD)
    chosen = [word for each in words for word in ("--case", each)]
    assert cav("check", "mine.py", "--json", *chosen).claims["good"]["scope"] == "n=1,2"


def test_check_has_the_options_of_the_command(write, tmp_path):
    path = write(GOOD + "\n    claim(id='large', n=[2])(lambda n: Equal(Z(9), 1))")
    good, large = package.check(path, case={"n": 2}, memory="300M", save=tmp_path / "results.json").claims
    assert (good.scope, large.verdict) == ("n=2", "error") and "300 MB" in large.message
    assert len(json.loads((tmp_path / "results.json").read_text())["claims"]) == 2
    for options in (
        {"scheduler": "nonsense://127.0.0.1"},
        {"timeout": 0},
        {"save": "a", "resume": "b"},
        {"save": path},
    ):
        with pytest.raises(package.InputError):
            package.check(path, **options)


def test_the_scope_of_an_undecided_claim_is_what_was_decided(cav, write):
    write(
        """
        from flint import arb
        from cav import Close
        claim(n=range(1, 9), id="wide")(lambda n: Close(arb(1, int(n > 2)), 1))
        """
    )
    result = cav("check", "mine.py", "--json").claims["wide"]
    assert (result["verdict"], result["scope"], result["cases"]) == ("undecided", "n=1,2", 2)
    assert "undecided: n=3..8" in result["notes"]


def test_an_interrupted_run_reports_what_had_held_and_how_to_go_on(cav, write, monkeypatch):
    def add(self, outcome, original=Tally.add):
        if outcome.case == {"n": 3}:
            raise KeyboardInterrupt
        original(self, outcome)

    monkeypatch.setattr(Tally, "add", add)
    write(GOOD)
    done = cav("check", "mine.py", "--save", "results.json")
    assert done.out.splitlines()[-2:] == [
        "good: no verdict yet. It held for n=1,2.",
        "Interrupted: 1 claim had not finished.",
    ]
    assert done.status == 130 and "--resume results.json" in done.err


def test_time_counts_although_the_supervisor_is_kept_waiting():
    messages = supervise([Job(partial(map, time.sleep, [0, 60]))], Limits(timeout=2))
    next(message for _, message in messages if message is None)
    time.sleep(2.1)
    assert [getattr(message, "failure", message) for _, message in messages] == ["timeout", Notice.TICK]
