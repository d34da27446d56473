"""The code that ran is the code reported, and what did not run is said."""

import importlib
import os
import sys
import time

import pytest

import cav as package

pytestmark = pytest.mark.runner


def notes(done):
    return {name: claim["notes"] for name, claim in done.claims.items()}


def test_an_edit_during_the_run_changes_nothing(cav, write):
    write("VALUE = 1\n", "early.py")
    write("VALUE = 1\n", "package/late.py")
    write("VALUE = 1\n", "elsewhere/far.py")
    write(
        """
        from pathlib import Path
        import early, sys
        sys.path.insert(0, "elsewhere")

        @claim
        def editor():
            for path in map(Path, ("mine.py", "early.py", "package/late.py", "elsewhere/far.py")):
                path.write_text(path.read_text().replace("VALUE = 1", "VALUE = 2"))
            return True

        VALUE = 1

        @claim
        def edited():
            from package import late
            import far
            return Equal([VALUE, early.VALUE, late.VALUE, far.VALUE], [1] * 4)
        """
    )
    assert cav("check", "mine.py", "--jobs", 1).status == 0
    assert cav("check", "mine.py::edited", "--json").claims["edited"]["witness"]["left"] == "[2, 2, 2, 2]"


def test_data_that_changes_during_the_run_is_noticed(cav, write, tmp_path):
    (tmp_path / "data.txt").write_text("1")
    write(
        """
        DATA = open("data.txt").read()
        claim(id="editor")(lambda: open("data.txt", "w").write("22") > 0)
        claim(id="ends_its_worker")(lambda: os._exit(0))
        claim(id="reads")(lambda: Equal(DATA, "22"))
        claim(id="reads_late")(lambda: Equal(open("data.txt").read(), "22"))
        claim(id="states", statement=DATA)(lambda: Equal(DATA, "22"))
        """
    )
    done = cav("check", "mine.py", "--jobs", 1, "--json")
    assert notes(done)["reads"] == notes(done)["reads_late"] == ["warning: data.txt has changed since the run began"]
    assert done.claims["states"]["verdict"] == "error"


@pytest.mark.parametrize("resume", [None, "results.json"])
def test_data_is_hashed_only_for_a_run_that_can_be_resumed_and_its_change_is_always_noticed(write, tmp_path, resume):
    data = tmp_path / "data.txt"
    data.write_text("1")
    tomorrow = time.time() + 86400
    os.utime(data, (tomorrow, tomorrow))
    path = write(
        f"""
        import hashlib

        @claim
        def hashes():
            calls, digest = [], hashlib.sha256
            hashlib.sha256 = lambda *arguments: calls.append(1) or digest(*arguments)
            open({str(data)!r}).close()
            return Equal(min(len(calls), 1), {1 if resume else 0})
        """
    )
    (result,) = package.check(path, resume=resume and tmp_path / resume).claims
    assert result and result.notes == ["warning: data.txt has changed since the run began"]


@pytest.mark.parametrize("marker", ["helpers/__init__.py", "helpers/unrelated.py"])
def test_a_notebook_s_copies_of_helper_packages_are_not_used(write, tmp_path, monkeypatch, marker):
    write("", marker)
    write("VALUE = 1\n", "helpers/deep/values.py")
    path = write("from helpers.deep.values import VALUE\nclaim(lambda: Equal(VALUE, 1))\n")
    monkeypatch.syspath_prepend(tmp_path)
    try:
        assert importlib.import_module("helpers.deep.values").VALUE == 1
        write("VALUE = 2\n", "helpers/deep/values.py")  # Of the same size, and within the second of the .pyc file.
        assert package.check(path).claims[0].verdict == "refuted"
    finally:
        for name in ("helpers", "helpers.deep", "helpers.deep.values"):
            del sys.modules[name]


def test_claims_made_in_a_loop_keep_their_own_values(cav, write):
    write(
        """
        def count(n):
            return Z(n, x=1, t=t)

        for t, top in ((1, 3), (0, 1)):
            claim(n=range(2, 4), id=f"global_{t}")(lambda n: Equal(count(n), 2 ** (n * (n - 1) // 2)))
            claim(n=[1], k=lambda n: range(top), id=f"range_{top}")(lambda n, k: Equal(k, 0))

        def make():
            for c in (1, 0):
                claim(id=f"closure_{c}")(lambda: Equal(c, 0))

        make()
        """
    )
    done = cav("check", "mine.py", "--json")
    assert [name for name, claim in done.claims.items() if claim["verdict"] != "holds"] == [
        "global_1",
        "range_3",
        "closure_1",
    ]
    assert {claim["verdict"] for claim in done.claims.values()} == {"holds", "refuted"}


@pytest.mark.parametrize(
    ("setting", "value", "helpers"),
    [
        ("t = v", "later()", "def later(): return t"),
        ("t = v", "Model().value()", "class Model:\n    def value(self): return t"),
        ("t = v; f = functools.partial(early, 1)", "f()", ""),
        ("P['t'] = v", "P['t']", ""),
    ],
)
def test_however_they_reach_them(cav, write, setting, value, helpers):
    loop = f"for v in (1, 0):\n    {setting}\n    claim(id=f'is{{v}}')(lambda: Equal({value}, 0))\n"
    write(f"import functools\nP = {{}}\ndef early(_): return t\n{loop}{helpers}\n")
    assert [claim["verdict"] for claim in cav("check", "mine.py", "--json").claims.values()] == ["refuted", "holds"]


def test_a_name_that_is_assigned_again_is_not_guessed_at(cav, write):
    write(
        """
        def side(): return 1
        TABLE, calls = None, 0
        claim(id="ambiguous")(lambda: Equal(side(), 1))
        claim(id="filled_later")(lambda: Equal(TABLE[0], 5))
        claim(id="defined_later")(lambda: Equal(later, 7))
        def side(): return 2
        TABLE, later = [5], 7
        """
    )
    done = cav("check", "mine.py", "--json")
    assert [claim["verdict"] for claim in done.claims.values()] == ["undecided", "holds", "holds"]
    assert "changes side after" in done.claims["ambiguous"]["message"]
    assert ("changes TABLE after" in notes(done)["filled_later"][0], notes(done)["defined_later"]) == (True, [])


def test_max_n_says_where_it_did_not_apply(cav, write):
    write(
        """
        claim(N=range(1, 4), id="capital")(lambda N: N < 5)
        claim(n=[2, 3], id="primes")(lambda n: Equal((2**n - 2) % n, 0))
        claim(k=[2], n=lambda k: range(k), id="dependent")(lambda k, n: n < k)
        claim(n=range(2), id="applied")(lambda n: True)
        """
    )
    done = cav("check", "mine.py", "--max-n", 8, "--json")
    assert done.status == 0
    assert [any("--max-n" in note for note in found) for found in notes(done).values()] == [True, True, True, False]


@pytest.mark.slow
def test_what_became_of_the_claims_that_one_uses(cav, write):
    write("lemma = claim(id='lemma')(lambda: Equal(1, 0))\n", "_lemmas.py")
    write(
        """
        from _lemmas import lemma as imported
        claim(id="lemma")(lambda: True)
        claim(id="false")(lambda: False)
        for name, used in dict(a=imported, b="lemma", c="false", d="lema", e="thm-2.7").items():
            claim(id=name, uses=[used])(lambda: True)
        """
    )
    assert [notes(cav("check", "mine.py", "--json"))[name] for name in "abcde"] == [
        ["it uses lemma, which was not run"],
        [],
        ["warning: it uses false, whose verdict is refuted"],
        ["warning: it uses lema, and cav knows no claim of that name"],
        ["it uses thm-2.7, which was not run"],
    ]
    assert "b: it uses lemma, which was not run" in cav("check", "mine.py::b").out


@pytest.mark.parametrize("command", [["check"], ["table"], ["table", "--format", "markdown"], ["table", "--errata"]])
def test_a_printed_form_that_was_not_refuted_is_not_shown_as_a_misprint(cav, write, command):
    write("for truth in (True, False): claim(id=f'is{truth}', printed='ACCUSED', statement='a')(lambda: truth)\n")
    assert "ACCUSED" not in cav(*command, "mine.py").out
    assert "printed= was not checked" in cav("check", "mine.py").out


def test_an_error_inside_flint_names_the_user_s_line(cav, write):
    write("import flint\nclaim(lambda: Equal(flint.fmpz(1) / 2, 0))\n")
    assert cav("check", "mine.py", "--json").claims["<lambda>"]["message"].startswith("mine.py:3: DomainError")


def test_warnings_reach_pytest(pytester):
    pytester.makepyfile(mine="from cav import Equal, claim\n@claim\ndef forgetful():\n    Equal(1, 2)\n    return True")
    pytester.runpytest_subprocess("mine.py").assert_outcomes(passed=1, warnings=1)
