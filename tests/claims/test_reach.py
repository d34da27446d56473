import shlex

import pytest

import cav as package
from cav.running.processes.worker import forks

pytestmark = pytest.mark.runner


def reach(cav, *words):
    done = cav("check", "mine.py", "--json", "--jobs", 8, "--reach", *words)
    return done, done.claims


def test_the_verdict_is_on_the_cases_that_ended(cav, write):
    write(
        """
        def holds_until(stop):
            return time.sleep(60 * stop) or Equal(1, 1)

        claim(id="further", n=range(1, 3))(lambda n: holds_until(n == 6))
        claim(id="whole_n", k=[1, 2], n=range(2, 5, 2))(lambda k, n: holds_until((k, n) == (2, 8)))
        claim(id="short", n=range(1, 9))(lambda n: holds_until(n == 3))
        claim(id="nothing", n=range(1, 9))(lambda n: holds_until(True))
        claim(id="listed", n=[1, 2])(lambda n: True)
        """
    )
    done, claims = reach(cav, 3 if forks() else 12)  # Enough to start the workers on a busy machine.
    assert {name: (claim["verdict"], claim["scope"], claim["cases"]) for name, claim in claims.items()} == {
        "further": ("holds", "n=1..5", 5),
        "whole_n": ("holds", "k=1,2; n=2,4,6", 6),
        "short": ("holds", "n=1,2", 2),
        "nothing": ("timeout", "", 0),
        "listed": ("holds", "n=1,2", 2),
    }
    assert claims["further"]["notes"] == ["--reach stopped at n=6: the time was up"]
    assert all(claims[name]["notes"][0].startswith("warning: --reach") for name in ("short", "listed"))


def test_a_case_that_cannot_fit_ends_it_but_an_error_is_an_error(write):
    path = write(
        """
        claim(id="large", n=range(1, 3))(lambda n: Equal(Z(30 if n > 3 else n), Z(n)))
        claim(id="declared", n=range(1, 5))(lambda n: Equal(Z(30 if n > 3 else n), Z(n)))
        claim(id="table", n=range(2))(lambda n: Equal([0, 1][n], n))
        """
    )
    run = package.check(path, reach=60)
    assert [(each.verdict, each.scope) for each in run.claims] == [
        ("holds", "n=1..3"),
        ("error", "n=1..3"),
        ("error", "n=0,1"),
    ]


@pytest.mark.parametrize("state", ["0", "seen.append(0) or len(seen)"])
def test_a_counterexample_past_the_range_is_found_and_replayed(cav, write, state):
    write(f"seen = []\nclaim(id='c', k=[1, 2], n=range(3))(lambda k, n: Equal([{state}] * (n * k >= 10), []))")
    done, claims = reach(cav, "1min")
    witness = claims["c"]["witness"]
    assert (done.status, witness["case"]) == (1, {"k": 2, "n": 5})
    assert cav(*shlex.split(witness["replay"])[1:], "--json").claims["c"]["witness"] == witness


def test_it_ends_at_max_n_and_goes_on_when_resumed(cav, write):
    write("claim(id='c', k=[1, 2], n=range(1, 3))(lambda k, n: True)")
    assert reach(cav, "inf", "--max-n", 4, "--resume", "r.json")[1]["c"]["cases"] == 8
    done, claims = reach(cav, "inf", "--max-n", 5, "--resume", "r.json")
    assert claims["c"]["cases"] == 10 and "n=1..4 (8 cases)" in done.json["resumed"][0]
    assert reach(cav, "inf", "--case", "n=7")[1]["c"]["scope"] == "k=1,2; n=7"
