import json
import pickle
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from pathlib import Path, PureWindowsPath

import psutil
import pytest

from cav.running.cluster import folder_archive

CLAIMS = """
    from pathlib import Path
    from helpers import LIMIT

    @claim(n=range(1, 40))
    def minimal(n):
        time.sleep(0.5 * (n == LIMIT))  # So that later counterexamples are found first.
        return n < int((Path(__file__).parent / "limit.txt").read_text())

    @claim(n=range(1, 4))
    def slow(n, variables):
        marker = Path(MARKER)
        if n == 2 and os.environ.get("ON_CLUSTER") and not marker.exists():
            marker.write_text(str(os.getpid()))
            time.sleep(600)
        x, t, q = variables(n)
        return Equal(Z(n, x=x, t=t), Z(n, x=x, t=t, colored=True))

    @claim(n=range(1, 3))
    def crashes(n):
        return n < 2 or os.abort()
"""


@pytest.fixture
def dask(tmp_path_factory, monkeypatch):
    """A scheduler and two workers on loopback, in a folder of their own."""
    folder, program = tmp_path_factory.mktemp("cluster"), str(Path(sys.executable).with_name("dask"))
    with ExitStack() as stack:

        def start(*words):
            process = psutil.Popen(
                [
                    program,
                    *words,
                    "--host",
                    "127.0.0.1",
                    "--no-dashboard",
                    "--dashboard-address",
                    "127.0.0.1:0",
                    "--scheduler-file",
                    "scheduler.json",
                ],
                cwd=folder,
                stderr=subprocess.DEVNULL,
            )
            stack.callback(process.wait)
            stack.callback(lambda: process.poll() is None and process.kill())
            return process

        with monkeypatch.context() as patch:
            patch.setenv("ON_CLUSTER", "1")
            scheduler = start("scheduler", "--port", "0")
            workers = [start("worker", "--nthreads", "3", "--no-nanny") for _ in range(2)]
        while not (folder / "scheduler.json").exists() or not (folder / "scheduler.json").read_text().endswith("}"):
            assert scheduler.poll() is None
            time.sleep(0.1)
        yield json.loads((folder / "scheduler.json").read_text())["address"], workers, scheduler


@pytest.mark.slow
def test_a_cluster_gives_the_local_results_although_a_worker_is_killed(cav, write, dask, tmp_path):
    (address, workers, _), marker, killed = dask, tmp_path / "marker", []
    write(CLAIMS.replace("MARKER", repr(str(marker))))
    write("LIMIT = 7\n", "helpers.py")
    (tmp_path / "limit.txt").write_text("7")

    def kill_the_busy_worker():
        while not (marker.exists() and marker.read_text()):
            time.sleep(0.05)
        busy = psutil.Process(int(marker.read_text()))
        killed.extend([busy, next(worker for worker in workers if worker.pid in [p.pid for p in busy.parents()])])
        killed[1].kill()

    local = cav("check", "mine.py", "jacobi_trudi", "--json", "--modular")
    threading.Thread(target=kill_the_busy_worker, daemon=True).start()
    spread = cav("check", "mine.py", "jacobi_trudi", "--json", "--modular", "--scheduler", address)
    found = spread.json
    expected = local.json
    for checkpoint in found["checkpoints"] + expected["checkpoints"]:
        del checkpoint["inputs"]["*"]  # The digest of the folder, into which only the cluster's run writes.
        for name in (str(marker), "$ON_CLUSTER", "_notation.py"):  # A local worker is a fork that has the last.
            checkpoint["inputs"].pop(name, None)
    assert (spread.status, found) == (1, expected)
    assert spread.claims["minimal"]["witness"]["case"] == {"n": 7}
    assert not killed[0].is_running() or killed[0].status() == psutil.STATUS_ZOMBIE


@pytest.mark.slow
def test_a_lost_scheduler_is_named_and_the_report_is_given(write, dask, tmp_path):
    """The second claim also shows that a task which nobody waits for any more is ended."""
    write(
        f"""
        claim(id="quick")(lambda: True)

        @claim(n=range(2))
        def abandoned(n):
            if n:
                open({str(tmp_path / "abandoned")!r}, "w").write(str(os.getpid()))
                time.sleep(600)
            while not os.path.exists({str(tmp_path / "abandoned")!r}):
                time.sleep(0.1)
            return False

        @claim
        def endless():
            time.sleep(600)
        """
    )
    command = [sys.executable, "-m", "cav", "check", "mine.py", "--scheduler", dask[0], "--save", "saved.json"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        while not (tmp_path / "saved.json").exists() or '"refuted",' not in (tmp_path / "saved.json").read_text():
            assert process.poll() is None
            time.sleep(0.1)
        while (
            psutil.pid_exists(pid := int((tmp_path / "abandoned").read_text()))
            and psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        ):
            time.sleep(0.1)
        dask[2].kill()
        out, err = process.communicate(timeout=60)
    assert [line for line in err.splitlines() if "%" not in line] == [
        "cav: the connection to the Dask scheduler was lost",
        "cav: to go on from here, give the same command with --resume saved.json in the place of --save",
    ]
    assert process.returncode == 1 and "2 claims: 1 holds, 1 refuted" in out


def test_paths_and_backslashes_cross_between_systems():
    sent = folder_archive.portable_pickle({PureWindowsPath(r"C:\Users\me\mine.py"): r"\frac{1}{2}"})
    assert pickle.loads(sent) == {Path("/Users/me/mine.py"): r"\frac{1}{2}"}


def test_a_malformed_address_is_refused(cav):
    done = cav("check", "figure_1", "--scheduler", "nonsense://127.0.0.1")
    assert (done.status, "cannot reach a Dask scheduler" in done.err) == (2, True)


LOOKS = {
    "beside": "glob.glob('work/case*.json')",
    "from_the_file": "list(Path(__file__).parent.glob('*/*.json'))",
    "in_the_working_folder": "glob.glob('case*.json')",
    "above": "list(Path(__file__).parents[1].glob('data/*'))",
    "exists": "[name for name in ['case2.json'] if os.path.exists(name)]",
    "hidden": "glob.glob('work/.cache/*')",
}


@pytest.mark.slow
def test_a_claim_sees_its_whole_folder_or_gets_no_verdict(cav, write, dask):
    claims = "".join(f"@claim\ndef {name}(): return Equal(len({look}), 0)\n" for name, look in LOOKS.items())
    write(f"import glob\nfrom pathlib import Path\n{claims}", "work/mine.py")
    for name in ("work/case1.json", "work/more/case3.json", "work/.cache/4", "case2.json", "data/5"):
        write("", name)
    assert [each["verdict"] for each in cav("check", "work/mine.py", "--json").claims.values()] == ["refuted"] * 6
    spread = cav("check", "work/mine.py", "--json", "--scheduler", dask[0]).claims
    assert [each["verdict"] for each in spread.values()] == ["refuted"] * 2 + ["error"] * 4
    assert all("is sent to the cluster" in each["message"] for each in list(spread.values())[2:])


def test_hidden_files_and_environments_are_not_sent(write, tmp_path):
    for name in ("mine.py", "data/values.txt", ".secret", "env/pyvenv.cfg", "../outside.txt"):
        write("", f"work/{name}")
    (tmp_path / "work/data/again").symlink_to(tmp_path / "work")
    sent = folder_archive.pack(tmp_path / "work").contents
    assert {path.relative_to(tmp_path / "work").as_posix() for path in sent} == {"mine.py", "data", "data/values.txt"}


def test_a_large_folder_is_refused_before_anything_is_sent(cav, write, monkeypatch):
    write("claim(lambda: True)\n" + "#" * 1000)
    monkeypatch.setattr(folder_archive, "MOST_BYTES", 1000)
    done = cav("check", "mine.py", "--scheduler", "nonsense://127.0.0.1")
    assert (done.status, "too large to send" in done.err) == (2, True)


@pytest.mark.slow
def test_a_claim_with_state_is_not_split_and_one_without_is(cav, write, dask, tmp_path_factory):
    log = tmp_path_factory.mktemp("logs") / "processes"
    write(
        f"""
        seen = []
        claim(id="in_memory", n=range(1, 9))(lambda n: Equal(seen.count(n * n % 7), seen.append(n * n % 7) or 0))
        claim(id="on_disk", n=range(1, 9))(lambda n: not (open("m", "w").close() if n < 8 else os.path.exists("m")))
        claim(id="plain", n=range(4))(lambda n: print(os.getpid(), file=open({str(log)!r}, "a")) is None)
        """
    )
    spread = cav("check", "mine.py", "--json", "--scheduler", dask[0]).claims
    assert len(set(log.read_text().split())) == 4
    assert spread == cav("check", "mine.py", "--json").claims
    assert [claim["witness"] and claim["witness"]["case"] for claim in spread.values()] == [{"n": 4}, {"n": 8}, None]


@pytest.mark.slow
def test_reach_on_a_cluster(cav, write, dask):
    write("claim(id='c', n=range(2))(lambda n: time.sleep(60 * (n == 9)) is None)")
    result = cav("check", "mine.py", "--json", "--reach", 3, "--scheduler", dask[0]).claims["c"]
    assert (result["verdict"], result["scope"]) == ("holds", "n=0..8")


@pytest.mark.slow
def test_another_environment_on_the_cluster_gives_no_verdict(cav, write, dask, monkeypatch):
    write("claim(id='c', n=range(2))(lambda n: os.getenv('CAV_TEST_SHIFT') is None)")
    monkeypatch.setenv("CAV_TEST_SHIFT", "1")
    result = cav("check", "mine.py", "--json", "--scheduler", dask[0]).claims["c"]
    assert result["verdict"] == "error" and "$CAV_TEST_SHIFT" in result["message"]
