import re
import shutil
from fractions import Fraction

import pytest

from cav import Z, markup
from cav.reports import polynomials

AWKWARD = r"""50% & a_b #1 { \ é α ~^$ <b>[bold]x[/bold] | `q` 漢 \input{x} ő ß ≤ -- """ + "W" * 90
TABLES = [[], ["--brief"], ["--errata"]]
CLAIMS = f"""
    TEXT = {AWKWARD!r}

    @claim(word=[TEXT], id=TEXT, where=TEXT, remarks={{TEXT: TEXT}}, statement=r"α ≤ 5% \\text{{é}} & #")
    def awkward(word):
        return {{TEXT: Equal(TEXT, Z(5).str())}}

    awkward.function.__doc__ = TEXT
    claim(id="[raises]")(lambda: int(TEXT))
"""


def wrapped(fragment, kind):
    packages = re.search(r"\\usepackage\{.*\}", fragment)[0]
    return f"\\documentclass{{{kind}}}{packages}\n\\begin{{document}}\n{fragment}\\end{{document}}\n"


@pytest.fixture
def registry_table(cav, tmp_path_factory):
    """Write a table of all the paper's claims. The tests of one process share a run."""
    results = tmp_path_factory.getbasetemp() / "registry.json"
    if not results.exists():
        assert cav("check", "all", "--save", "results.json").status == 0
        shutil.copyfile("results.json", results)
    return lambda *options: cav("table", "--from", results, *options).out


@pytest.mark.slow
def test_the_errata_page_is_current_and_only_a_proof_is_called_proved(registry_table, root):
    page = registry_table("--errata", "--format", "markdown", "--no-versions")
    assert page == (root / "docs/errata.md").read_text(encoding="utf-8"), "run `make errata`"
    for options in TABLES:
        lines = [line for line in registry_table(*options).splitlines() if re.search(r"\bprove[dn]\b", line)]
        assert all(line.startswith((r"Theorem~2.5", r"\noindent \textbf{Evidence.}")) for line in lines)
        assert len(lines) <= 2


@pytest.mark.slow
def test_the_registry_s_tables_compile(pdflatex, registry_table):
    fragments = "".join(registry_table(*options) for options in TABLES)
    for kind in ("article", "amsart"):
        pdflatex(wrapped(fragments, kind))


@pytest.mark.parametrize("options", TABLES)
def test_users_text_stays_text(cav, write, options):
    write(CLAIMS)
    done = cav("table", "mine.py", *options)
    assert done.status == 1
    assert r"50\% \& a\_" in done.out
    assert r"\input{" not in done.out.split("\n", 1)[1]
    text = cav("table", "mine.py", "--format", "markdown", *options).out
    assert "<b>" not in text
    assert {len(re.findall(r"(?<!\\)\|", line)) for line in text.splitlines() if line.startswith("|")} <= {6}


@pytest.mark.parametrize("options", TABLES)
def test_users_text_compiles(cav, write, pdflatex, options):
    write(CLAIMS)
    cav("check", "mine.py", "--save", "results.json")
    pdflatex(wrapped(cav("table", "--from", "results.json", *options).out, "amsart"))
    pdflatex(cav("table", "--from", "results.json", "--standalone", *options).out)


def test_terminal_markup_stays_text(cav, write):
    write(CLAIMS)
    assert "[bold]x[/bold]" in cav("check", "mine.py").out
    assert markup.printable("a\x1b[31m\nb") == "a [31m b"


def test_the_same_results_give_the_same_bytes(cav):
    cav("check", "thm-4.1", "--max-n", 2, "--save", "results.json", "--jobs", 1)
    assert cav("table", "--from", "results.json").out == cav("table", "thm-4.1", "--max-n", 2, "--jobs", 2).out


def test_a_partial_run_says_so_in_print(cav, root, tmp_path):
    text = (root / "tests/data/results-format-1.json").read_text().replace('"partial": false', '"partial": true')
    (tmp_path / "partial.json").write_text(text)
    for options in ([], ["--errata"], ["--format", "markdown"]):
        assert "Partial run" in cav("table", "--from", "partial.json", *options).out


@pytest.mark.parametrize("options", [["1..5"], ["1..9", "--x", "1"], ["2,9", "--x", "1", "--t", "1000/7"]])
def test_long_values_are_broken_across_lines(cav, pdflatex, options):
    pdflatex(wrapped(cav("table", "--values", *options).out, "amsart"))


def test_values_in_markdown(cav):
    assert "| 3 | $35$ |" in cav("table", "--values", "1..3", "--x", 1, "--t", 1, "--format", "markdown").out


@pytest.mark.parametrize("style", ["text", "latex", "json"])
@pytest.mark.parametrize("options", [{}, {"t": Fraction(-1, 2), "q": None}, {"t": -(10**30)}, {"x": 1}])
def test_a_long_polynomial_is_written_like_a_short_one(monkeypatch, style, options):
    value = Z(4, **options)
    expected = "".join(polynomials.pieces(value, style))
    monkeypatch.setattr(polynomials, "FEWEST_PACKED", 0)
    monkeypatch.setattr(polynomials, "TERMS_AT_ONCE", 7)
    assert "".join(polynomials.pieces(value, style)) == expected
    assert style != "text" or expected == str(value)


def test_a_table_of_an_interrupted_run_says_what_had_held(cav, root, tmp_path):
    text = (root / "tests/data/results-format-1.json").read_text()
    text = text.replace('"partial": false', '"partial": true, "held_so_far": {"long": "n=1..7"}')
    (tmp_path / "partial.json").write_text(text)
    assert "long has no verdict yet. It held for n=1..7." in cav("table", "--from", "partial.json").out
