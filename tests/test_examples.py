"""Run what the docs show. A `python` or `latex` block that starts with a file name is written to that file."""

import doctest
import json
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from cav import __version__, check

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^```(python|latex|pycon|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TOUR = ROOT / "examples/tour.ipynb"
SLOW_PAGES = ("draft.md", "guessing.md", "tables.md", "tutorial.md")
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.slow] if page.name in SLOW_PAGES else [])
        for page in PAGES
        if BLOCK.search(page.read_text("utf-8"))
    ],
)
def test_the_examples_on_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names = {}
    for number, (kind, body) in enumerate(BLOCK.findall(page.read_text("utf-8"))):
        if kind in ("python", "latex"):
            Path(body.splitlines()[0].removeprefix("# ").removeprefix("% ")).write_text(body, encoding="utf-8")
        elif kind == "pycon":
            # doctest finds the source of a function by this name, so each block needs its own.
            test = doctest.DocTestParser().get_doctest(body, names, f"{page.name}-{number}", None, 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
            names = test.globs
        elif os.name == "posix":  # The commands are written for its shell.
            for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", body, re.MULTILINE):
                done = subprocess.run(command, shell=True, capture_output=True, text=True)
                assert doctest.OutputChecker().check_output(expected, done.stdout, FLAGS), done.stdout + done.stderr
                assert done.returncode == ("refuted" in expected), done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"(?<!\\)\]\((?!https?:|#)([^)#]+)", BLOCK.sub("", page.read_text("utf-8")))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_headings_lead_to_one(page):
    for name, anchor in re.findall(r"\]\(([\w./-]+\.md)?#([\w-]+)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
        assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES[1:], ids=lambda page: page.name)
def test_the_readme_lists_the_page(page):
    assert f"](docs/{page.name})" in PAGES[0].read_text("utf-8").partition("## The manual")[2]


def sources(*folders):
    return [file.read_text("utf-8") for folder in folders for file in (ROOT / folder).rglob("*.py")]


def test_the_pages_that_the_source_names_exist():
    texts = [*sources("cav", "proofs", "examples", "benchmarks"), TOUR.read_text("utf-8")]
    names = {name for text in texts for name in re.findall(r"docs/[\w-]+\.md", text)}
    assert names and [name for name in names if not (ROOT / name).exists()] == []


def test_every_environment_variable_is_in_the_table():
    names = {name for text in sources("cav") for name in re.findall(r"\bCAV_[A-Z_]+", text)}
    table = (ROOT / "docs/commands.md").read_text("utf-8")
    assert names and [name for name in names if f"| `{name}` |" not in table] == []


def test_the_tour_is_stored_with_its_outputs():
    """tests/test_notebooks.py runs it."""
    text = TOUR.read_text("utf-8")
    cells = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    assert {tuple(output["output_type"] for output in cell["outputs"]) for cell in cells} == {("execute_result",)}
    assert len(text) < 400_000 and not re.search(r"[ \"'`(]/(home|tmp|Users)/", text)


def test_the_citation_has_the_current_version():
    assert f"version: {__version__}" in (ROOT / "CITATION.cff").read_text("utf-8").splitlines()


@pytest.mark.slow
def test_the_pictures_of_the_model_can_be_drawn_again():
    script = runpy.run_path(str(ROOT / "examples/model_pictures.py"))
    figures = {name: picture() for name, picture in script["PICTURES"].items()}
    assert [name for name in figures if not (ROOT / "docs" / name).exists()] == []
    captions = [axes.texts[-1].get_text() for axes in figures["two-paths.png"].axes]
    assert captions == ["$x_1$", "$x_2$", r"$x_2\,t$"]


@pytest.mark.slow
def test_the_classics_at_small_sizes(cav):
    """`.ci/run` checks them in full."""
    run = check(ROOT / "examples/classics", max_n=2)
    assert run and len(run.claims) == 37 and run.paper.startswith("Classical")
    assert "paper.toml" not in cav("list", ROOT / "examples/classics", "--coverage").out


def test_the_false_conjecture_has_its_minimal_counterexample():
    assert check(ROOT / "examples/false_conjecture.py").claims[0].witness["case"] == {"n": 4, "k": 8}


@pytest.mark.parametrize("modular", [False, True])
def test_identities_that_divide(modular):
    run = check(ROOT / "examples/identities.py", modular=modular)
    assert [result.verdict for result in run.claims] == ["holds"] * 4
    assert not any("instead" in note for result in run.claims for note in result.notes)
