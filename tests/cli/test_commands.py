import os
import shlex
import subprocess
import sys

import pytest
import sympy

from cav import Z
from cav.algebra.equality.compare import compare
from cav.cli import COMMANDS


@pytest.mark.parametrize(
    ("line", "out"),
    [
        ("z 2", "x1 + x2*t + x2"),
        ("z --exits 0 2 3 7 --x 1 --t 0", "875"),
        ("z --exits '[0, 2, 3, 7]' --x 1 --t 0 --factor", "5^3*7"),
        ("z --exits 0..1 --x 1 --t 0 --q q", "q + 1"),
        ("z 2 --x 1,2 --t 0.3", "18/5"),
        ("z 2 --x -1,-2 --t -1/2", "-2"),
        ("z 2 --sigma 2,1 --format latex", "x_{2} t"),
        ("z 2 --sigma 2,1 --t 0", "0"),
        ("z 2 --x 1/2,-1 --format latex", r"-t - \frac{1}{2}"),
        ("z 2 --x -2 --factor", "-2*(t + 2)"),
        ("z 1 --factor", "1"),
        ("z 2 --x 0 --t 0 --factor", "0"),
        ("z 2 --x -3/2 --t 2 --factor --format latex", r"-1 \cdot 2 \cdot 3"),
        ("z 2 --format sage", "R.<x1, x2, t> = ZZ[]\nZ = x1 + x2*t + x2"),
        ("z 3 --x 1 --t 0 --format mathematica", "8"),
        ("z 2 --t 0 --format json", '{"variables": ["x1", "x2"], "terms": [[[1, 0], "1"], [[0, 1], "1"]]}'),
        ("z 3 --x 1 --t 1 --format json", '{"variables": [], "terms": [[[], "35"]]}'),
        ("curve --alpha u --implicit --branch se", "SE: 4*x^2 + 4*x*y + y^2 - 4*y - 4 = 0"),
        (
            "curve --alpha 'p u' --set p=1 --branch SW --at -2/3",
            "X = 0.2222222222222222222222222\nY = -0.8888888888888888888888889",
        ),
    ],
)
def test_output(cav, line, out):
    assert cav(*shlex.split(line)) == (0, out + "\n", "")


@pytest.mark.parametrize("options", [[], ["--factor"]])
def test_a_streamed_polynomial_reads_back(cav, tmp_path, options):
    cav("z", "--exits", "1,1,2", "--t", "-2/3", "--q", "q", "-o", "z.txt", *options)
    assert compare(sympy.sympify((tmp_path / "z.txt").read_text()), Z([1, 1, 2], t=sympy.Rational(-2, 3), q=None)).equal


def test_very_long_numbers_are_printed(cav):
    assert len(cav("z", 5, "--x", "1e500", "--t", 0).out) == 5005


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("z --exits 2,1", "weakly increasing"),
        ("z --exits -1,0", "negative"),
        ("z 3 --sigma 1,1,2", "permutation"),
        ("z 3 --x 1,2", "3 rows"),
        ("z 3 --t abc", "--t: cannot read"),
        ("z 3 --exits 0,1", "either N"),
        ("z", "either N"),
        ("z -3", "at least 1"),
        ("z three", "whole number"),
        ("z 30", "fits up to n = "),
        ("z 99999999999999999999999", "limit"),
        ("z 3 --memory lots", "memory size"),
        ("z 3 -o missing/z.txt", "does not exist"),
        ("check", "required"),
        ("check thm-2.77", "Did you mean"),
        ("check missing.py", "no file"),
        ("check .", "has a claim"),
        ("check all --jobs 0", "at least 1"),
        ("check all --timeout nan", "positive"),
        ("check all --case 5", "NAME=VALUE"),
        ("check all --save mine.py", "will not write over"),
        ("table --from missing.json", "cannot read"),
        ("table all --from results.json", "only one of"),
        ("table --values 1..2 --errata", "only one of --errata and --values"),
        ("table --values 1..9", "too large"),
        ("new notes.txt", ".py"),
        ("curve --alpha 1-u", "decreases"),
        ("curve --alpha 9^9^9", "exponent"),
        ("curve --alpha u --q-scaled 0", "positive"),
        ("curve --alpha u --branch NW --at 1", "SW, SE"),
        ("curve --alpha u --branch SW --at 1", "(-inf, 0]"),
        ("curve --alpha u --at 1", "--branch"),
        ("curve --alpha 2u --t 0.3", "domain wall only"),
        ("curve --alpha u --t 0.3 --q-scaled 2", "q_scaled = 1 only"),
        ("curve --alpha u --t 0.3 --q-scaled q", "q_scaled = 1 only"),
        ("curve --alpha u --t 0.3 --q-scaled 1 2 -o plot.png", "--q-scaled 1 only"),
        ("curve --alpha u --t 0.3 --non-intersecting", "only at t = 0"),
        ("curve --alpha u --t 0.3 1", "needs t < 1"),
        ("curve --alpha u --t -0.3", "not negative"),
        ("curve --alpha u --t nan", "cannot read"),
        ("curve --alpha u --t 0,3", "write 0.3"),
        ("curve --alpha u --t 0.3 --implicit", "need t = 0"),
        ("curve --alpha u --t 0.3 --branch SE --at 2", "need t = 0"),
        ("curve --alpha u --t 0.3 --max-n 9", "at least 10"),
        ("curve --alpha u --t 0.3 --max-n 23", "memory"),
        ("curve --alpha u --t 0.3 --max-n 99", "out of reach"),
        ("curve --alpha u --t 0.3 -o plot.gif", ".png"),
        ("curve --alpha u --max-n 12", "needs a --t"),
        ("curve --alpha 'p u' -o plot.png", "number for p"),
        ("curve --alpha u -o plot.gif", ".png"),
        ("sample 5 --t -1", "0 or more"),
        ("sample 5 --q 0", "positive"),
        ("sample 5000", "at most"),
        ("sample 100 -o paths.tex", "TikZ"),
        ("frobnicate", "invalid choice"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(cav, tmp_path, line, cause):
    done = cav(*shlex.split(line))
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert cause in done.err
    assert list(tmp_path.iterdir()) == []


def test_an_erratum_fails_only_a_strict_run(cav):
    assert [cav("check", "jacobi_trudi", *options).status for options in ([], ["--strict"])] == [0, 1]


@pytest.mark.parametrize("line", ["check thm-4.1 parabolas --max-n 1", "list", "list --coverage", "show thm-2.9"])
def test_reports_fit_80_columns(cav, line):
    lines = cav(*line.split()).out.splitlines()
    assert len(lines) > 5
    assert [text for text in lines if len(text) > 80 and not text.startswith(("  replay", "  source"))] == []


def test_show_tells_where_a_claim_stands(cav):
    shown = cav("show", "thm-2.7").out
    assert all(
        part in shown for part in ("Theorem 2.7", "n=1..7", "sliding_bijection", "s23_touching_paths.py", r"\prod")
    )


def test_new_writes_a_working_file_once(cav, tmp_path):
    assert [cav("new", "mine.py").status, cav("check", "mine.py").status] == [0, 0]
    (tmp_path / "mine.py").write_text("precious")
    assert (cav("new", "mine.py").status, (tmp_path / "mine.py").read_text()) == (2, "precious")


def test_json_of_curves_and_samples(cav):
    assert (
        cav("curve", "--alpha", "u", "--q-scaled", 2, "--branch", "SE", "--at", "inf", "--json")
        .json["Y"]
        .startswith("-1.000000")
    )
    assert cav("curve", "--alpha", "u", "--implicit", "--json").json["SW"] == "4*x**2 - 4*x*y - 8*x + y**2"
    assert cav("curve", "--alpha", "u on 0..3/4; u + 1 on 3/4..1", "--json").json["t_star"] == ["9/4"]
    assert cav("sample", 3, "--q", "1e100", "--count", 2, "--json").json["samples"] == [[[], [1], [2, 2]]] * 2
    assert cav("sample", 3, "--alpha", "2u", "--t", "5^(1/3)", "--json").json["exits"] == [0, 2, 4]


def test_the_chain_says_that_it_is_approximate(cav):
    done = cav("sample", 30, "--t", 0.5, "--sweeps", 3, "--seed", 1)
    assert "approximate" in done.out
    assert "have not met" in done.err


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_in_the_reference(cav, capfd, root, command):
    with pytest.raises(SystemExit):
        cav(command, "--help")
    options = {word.strip("[],") for word in capfd.readouterr().out.split() if word.lstrip("[").startswith("--")}
    reference = "".join((root / "docs" / page).read_text(encoding="utf-8") for page in ("commands.md", "tables.md"))
    assert [option for option in options - {"--help", "--output"} if f"`{option}" not in reference] == []


@pytest.mark.parametrize(
    ("words", "unwanted"), [(["--help"], "flint rich"), (["z", "3"], "rich"), (["sample", "4"], "rich")]
)
def test_small_jobs_import_nothing_heavy(words, unwanted):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "cav", *words], capture_output=True, text=True, check=True
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "cav.cli" in imported
    assert not imported & {"sympy", "numpy", "numba", "networkx", "matplotlib", *unwanted.split()}


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("z 2 --x 0,5 --t 1", "--x 0,5 was read as the two values 0 and 5. For one number, write 0.5"),
        ("z 3 --x 0,5", "not 2 values. --x 0,5 was read as"),
        ("curve --alpha u --q-scaled 1,5 -o c.csv", "--q-scaled 1,5 was read as the two values"),
        ("sample 2 --x 1,5", "--x 1,5 was read as"),
        ("sample 2 --q-scaled 1,5", "1.5"),
        ("z 2 --t 0,5", "A decimal takes a point, as in 0.5"),
    ],
)
def test_a_possible_decimal_comma_is_pointed_out(cav, line, said):
    done = cav(*line.split())
    assert said in done.err and done.err.count("\n") == 1


@pytest.mark.parametrize("line", ["z 10000", "z 10000 --t 0", "z --exits 1 --entries 10000"])
def test_huge_jobs_are_refused(cav, line):
    assert cav(*line.split()).status == 2


def test_redirected_output_is_utf_8(write, tmp_path):
    write('claim(id="α≤ő")(lambda: True)')
    command = [sys.executable, "-m", "cav", "table", "mine.py", "--format", "markdown"]
    output = subprocess.check_output(command, cwd=tmp_path, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "α≤ő" in output.decode("utf-8")
