import json
import shlex
import signal
import socket
import subprocess
import sys
import time

import psutil
import pytest

import cav as package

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
    memory = psutil.Process().memory_info().rss + 5 * 10**8
    done = cav("check", "mine.py", "--json", "--memory", f"{memory // 10**6}M")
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


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_run_keeps_what_finished_and_leaves_no_worker(tmp_path, write, how):
    write(GOOD + STUCK_IN_FLINT)
    command = [sys.executable, "-m", "cav", "check", "mine.py", "--jobs", "1", "--save", "results.json"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job ignores it.
    ) as process:
        while not (tmp_path / "started").exists():
            assert process.poll() is None
            time.sleep(0.05)
        workers = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(how)
        assert b"Traceback" not in process.communicate(timeout=30)[1]
    saved = json.loads((tmp_path / "results.json").read_text())
    assert (saved["partial"], saved["pending"], [claim["id"] for claim in saved["claims"]]) == (
        True,
        ["stuck"],
        ["good"],
    )
    assert process.returncode in (130, -signal.SIGKILL)
    assert workers
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in psutil.wait_procs(workers, timeout=2)[1])


def test_a_local_run_opens_no_socket(cav, write, monkeypatch):
    write(GOOD)
    for name in ("bind", "connect", "listen"):
        monkeypatch.setattr(socket.socket, name, lambda *arguments: pytest.fail("a socket was used"))
    assert cav("check", "mine.py").status == 0
